"""What each numerical function means, once, in NumPy: a cell applies it to one point and a program to many."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from lsdxl.formula.kernels import digits, distributions, elementary, matrices
from lsdxl.formula.kernels.base import Kernel, Numbers, only, stacked, unless_error
from lsdxl.formula.kernels.statistics import FRACTILES, STATISTICS

KERNELS: dict[str, Kernel] = elementary.KERNELS | digits.KERNELS | distributions.KERNELS
"""The worksheet functions of single numbers."""

JUMPS = frozenset(
    {*digits.KERNELS, "IFERROR", "CHOOSE", "STEP", "whole", "SIGN", "DELTA", "GESTEP", "ATAN2"}
    | {"TAN", "COT", "SEC", "CSC", "COTH", "CSCH", "FACT", "FACTDOUBLE", "COMBIN", "PERMUT"}
    | {"POISSON", "POISSON.DIST", "BINOMDIST", "BINOM.DIST"}
)
"""Besides IF and the logical operations, those whose value can jump."""
KINKS = frozenset({"MIN", "MAX", "ABS", "MEDIAN", "AVEDEV", *FRACTILES})
"""Those that are continuous, but have corners."""


def _truth(a: Numbers) -> Numbers:
    return np.abs(np.sign(a))


def _pick(index: Numbers, count: int) -> tuple[Any, Any]:
    """Where an index from 1 is in range, and that index from 0."""
    valid = (index >= 1) & (index < count + 1)
    return valid, np.where(valid, index, 1.0).astype(np.intp) - 1


def choose(index: Numbers, *options: Numbers) -> Numbers:
    rows = stacked((*options, index))
    valid, place = _pick(rows[-1], len(options))
    return only(valid, rows[place, np.arange(len(place))])


def look_up(options: Any, index: Numbers) -> Numbers:
    """`choose` among constants."""
    valid, place = _pick(index, len(options))
    return only(valid, options[place])


def step(breakpoints: Any, key: Numbers) -> Numbers:
    return unless_error(np.searchsorted(breakpoints, key) + np.searchsorted(breakpoints, key, "right") + 1.0, key)


FOLDS: dict[str, Callable[[Numbers, Numbers], Numbers]] = {
    "SUM": np.add,
    "PRODUCT": np.multiply,
    "MIN": np.minimum,
    "MAX": np.maximum,
    "AND": lambda a, b: _truth(a) * _truth(b),
    "OR": lambda a, b: np.sign(np.abs(a) + np.abs(b)),
    "XOR": lambda a, b: np.abs(_truth(a) - _truth(b)),
}
"""Operations of any number of arguments, which take them two at a time."""

_COMPARISONS: dict[str, np.ufunc] = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
_COMPARISONS |= {"=": np.equal, "<>": np.not_equal}

OPERATIONS: dict[str, Callable[..., Numbers]] = {
    **{name: kernel.apply for name, kernel in KERNELS.items()},
    **{name: statistic.step for name, statistic in STATISTICS.items()},
    "negative": np.negative,
    "reciprocal": np.reciprocal,
    "whole": np.trunc,
    "digits": digits.rounded_all,
    "POWER": elementary.power,
    **{sign: functools.partial(digits.compared, holds) for sign, holds in _COMPARISONS.items()},
    "NOT": lambda a: 1 - _truth(a),
    "ISERROR": lambda a: np.isnan(a) + 0.0,
    "IF": lambda test, then, otherwise: np.where(test, then, otherwise) + 0.0 * test,
    "IFERROR": lambda a, otherwise: np.where(np.isnan(a), otherwise, a),
    "CHOOSE": choose,
    "MMULT": matrices.product,
    "MINVERSE": matrices.inverse,
    "MDETERM": matrices.determinant,
}
"""The other operations of a graph, but for those that have a parameter: see `program`."""
