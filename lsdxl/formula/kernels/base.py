"""What a kernel is, and the helpers that kernels share."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

Numbers: TypeAlias = Any
"""A float for each point, or one NumPy float for all. NaN stands for an error value, and passes on as errors do."""


class Kernel(NamedTuple):
    """A worksheet function of single numbers. `kinds` and `defaults` are as in `scope.Function`."""

    kinds: str
    apply: Callable[..., Numbers]
    divides_by_zero: Callable[..., object] | None = None
    """Whether the error for these arguments is #DIV/0!, and not #NUM!."""
    defaults: Mapping[int, float] = {}
    one: Callable[..., float] | None = None
    """A quicker way for one point. For rounding it is the definition, to which `apply` turns in any doubt."""


def table(kernels: Mapping[str, Kernel]) -> dict[str, Kernel]:
    """A key may hold several names."""
    return {name: kernel for names, kernel in kernels.items() for name in names.split()}


def finite_or_nan(value: Numbers) -> Numbers:
    infinite = np.isinf(value)
    return np.where(infinite, np.nan, value) if np.count_nonzero(infinite) else value


def only(valid: Any, value: Numbers) -> Numbers:
    """An error where the arguments are outside the function's range."""
    return np.where(valid, value, np.nan)


def unless_error(value: Numbers, *args: Numbers) -> Numbers:
    """For a function that would otherwise swallow a NaN: nought times NaN is NaN."""
    for arg in args:
        value = value + 0.0 * arg
    return value


def settled(quick: Numbers, doubtful: Any, one: Callable[..., float], *args: Numbers) -> Numbers:
    """The quick result, with each distinct doubtful case worked out by the definition."""
    if not np.count_nonzero(doubtful):
        return quick
    result = np.array(quick, dtype=np.float64)
    doubtful = np.broadcast_to(doubtful, result.shape)
    cases = list(zip(*(np.broadcast_to(arg, result.shape)[doubtful].tolist() for arg in args), strict=True))
    exact = {case: one(*case) for case in set(cases)}
    result[doubtful] = list(map(exact.__getitem__, cases))
    return result


def stacked(values: tuple[Numbers, ...]) -> Numbers:
    """A row for each value, and a column for each point."""
    rows = np.empty((len(values), max(map(np.size, values))))
    for index, value in enumerate(values):
        rows[index] = value
    return rows
