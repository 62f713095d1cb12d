"""The least positive root of many functions at once. `miss(items, sizes)` gives those items' values at those sizes."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array

Items = NDArray[np.intp]
Miss = Callable[[Items, Array], Array]

_SCAN = np.logspace(-12, 15, 27 * 6 + 1)[:, None]
"""Where a root is looked for: so wide that any units serve, and so fine that a parabola's two roots are told apart."""
_AROUND = np.array([[0.7], [1.4]])
"""Where it is looked for first, as multiples of an earlier root."""
_AT_ONCE = 500
"""Items in one scan, which bounds its memory."""
_CLOSE = 1e-13
"""Relative. The factors' derivatives are differences of these roots."""
_MAX_STEPS = 200


def _bracket(miss: Miss, items: Items, sizes: Array) -> Array:
    """The first change of sign in each column of `sizes`: its two ends and their values, or NaN."""
    values = miss(np.tile(items, len(sizes)), sizes.ravel()).reshape(sizes.shape)
    changes = np.sign(values[:-1]) * np.sign(values[1:]) <= 0
    ends = np.argmax(changes, axis=0) + np.array([[0], [1]]), np.arange(len(items))
    return np.where(changes.any(axis=0), np.vstack([sizes[ends], values[ends]]), np.nan)


@np.errstate(all="ignore")
def least_roots(miss: Miss, count: int, near: Array | None) -> Array:
    """By the Illinois rule, which ends at once where the function is linear. NaN where there is no root."""
    items = np.arange(count)
    ends = np.full((4, count), np.nan) if near is None else _bracket(miss, items, near * _AROUND)
    lost = np.flatnonzero(np.isnan(ends[0]))
    for start in range(0, len(lost), _AT_ONCE):
        some = lost[start : start + _AT_ONCE]
        ends[:, some] = _bracket(miss, some, np.tile(_SCAN, len(some)))
    (a, b, fa, fb), found = ends, np.full(count, np.nan)
    for _ in range(_MAX_STEPS):
        found[items] = at = np.where(fa == fb, b, b - fb * (b - a) / (fb - fa))
        going = np.abs(at - b) > _CLOSE * at
        if not going.any():
            break
        items, a, b, fa, fb, at = (each[going] for each in (items, a, b, fa, fb, at))
        value = miss(items, at)
        crossed = np.sign(value) * np.sign(fb) < 0
        a, fa, b, fb = np.where(crossed, b, a), np.where(crossed, fb, fa / 2), at, value
    return found
