"""The array type of the method packages, and the check that guards their arguments."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsdxl.errors import LsdError

Array = NDArray[np.float64]


def finite(values: ArrayLike, name: str) -> Array:
    """`values` as floats, refusing anything that is not a finite number."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise LsdError(f"{name}: must be a number or an array of numbers") from None
    if array.ndim or not math.isfinite(array):
        require(np.isfinite(array), array, name, "must be a finite number")
    return array


def require(holds: NDArray[np.bool_] | np.bool_, values: Array, name: str, rule: str) -> None:
    """Raise unless `holds` everywhere, naming the first value that breaks `rule` and its position from 1."""
    if holds.all() if holds.ndim else holds:
        return
    first = np.unravel_index(np.argmin(holds), holds.shape)
    place = f", item {', '.join(str(i + 1) for i in first)}" if holds.size > 1 else ""
    raise LsdError(f"{name}{place}: {rule}, but is {np.broadcast_to(values, holds.shape)[first]:g}")
