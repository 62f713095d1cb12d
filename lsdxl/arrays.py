"""The array type of the method packages, and the check that guards their arguments."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsdxl.errors import LsdError
from lsdxl.text import tr

Array = NDArray[np.float64]


def finite(values: ArrayLike, name: str) -> Array:
    """`values` as floats, refusing anything that is not a finite number."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise LsdError(
            tr(f"{name}: must be a number or an array of numbers", f"{name}: 数値または数値の配列が必要です")
        ) from None
    if array.ndim or not math.isfinite(array):
        require(np.isfinite(array), array, name, tr("must be a finite number", "有限の数値が必要です"))
    return array


def require(holds: NDArray[np.bool_] | np.bool_, values: Array, name: str, rule: str) -> None:
    """Raise unless `holds` everywhere, naming the first value that breaks `rule` and its position from 1."""
    if holds.all() if holds.ndim else holds:
        return
    first = np.unravel_index(np.argmin(holds), holds.shape)
    item, value = ", ".join(str(i + 1) for i in first), np.broadcast_to(values, holds.shape)[first]
    place = tr(f"{name}, item {item}", f"{name}、{item} 番目") if holds.size > 1 else name
    raise LsdError(tr(f"{place}: {rule}, but is {value:g}", f"{place}: {rule}(値は {value:g})"))
