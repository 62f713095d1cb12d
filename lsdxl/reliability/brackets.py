"""Roots and dips of many functions of one number at once. `f(items, r)` gives the values of those items at r."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array

Indices: TypeAlias = NDArray[np.intp]
Batch: TypeAlias = Callable[[Indices, Array], Array]

GAP = 1e-9
"""How far from a pole or a jump to look. A bracket that is only a few of these wide is left as it is."""


def roots(f: Batch, low: Array, high: Array, f_low: Array, f_high: Array, tolerance: float) -> tuple[Array, Array]:
    """Narrow brackets around a change between f ≤ 0 and f > 0, by Chandrupatla's method, which copes with jumps.

    The tolerance is relative to the distance from the nearer first end, so a root close to one is found as closely.
    """
    first, last = low.copy(), high.copy()
    items = np.flatnonzero(high - low > 4 * GAP)
    a, b, fa, fb = low, high, _, _ = low[items], high[items], f_low[items], f_high[items]
    with np.errstate(all="ignore"):
        t = np.clip(np.nan_to_num(fa / (fa - fb), nan=0.5), 0.02, 0.98)
    for _ in range(60):
        if not len(items):
            break
        x = a + t * (b - a)
        fx = f(items, x)
        same = (fx <= 0) == (fa <= 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        first[items], last[items] = a, b
        with np.errstate(all="ignore"):
            least = (tolerance * np.minimum(a - low, high - a) + 1e-12) / np.abs(b - a) / 2
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            t = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            t = np.clip(np.where((phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi), t, 0.5), least, 1 - least)
        wide = least < 0.5
        if not wide.all():
            items = items[wide]
            a, b, fa, fb, t, low, high = (each[wide] for each in (a, b, fa, fb, t, low, high))
    return np.minimum(first, last), np.maximum(first, last)


def dips(f: Batch, middle: Array, step: float, before: Array, at: Array, after: Array) -> tuple[Indices, Array, Array]:
    """Follow positive local minima of f, sampled `step` apart, for as long as they might reach zero.

    Returns the items that did, with where, and f there.
    """
    items = np.arange(len(middle))
    found = [(items[:0], middle[:0], at[:0])]
    for halving in range(30):
        if not len(items):
            break
        step /= 2
        left, right = f(items.repeat(2), (middle[:, None] + [-step, step]).ravel()).reshape(-1, 2).T
        row = np.array([before, left, at, right, after])
        best, column = 1 + np.argmin(row[1:4], axis=0), np.arange(len(items))
        before, at, after = row[best - 1, column], row[best, column], row[best + 1, column]
        middle = middle + (best - 2) * step
        reached = at <= 0
        found.append((items[reached], middle[reached], at[reached]))
        # A convex function falls below its middle value by less than it rises to a neighbour.
        going = ~reached & (at < np.maximum(before, after) * (0.999 if halving < 1 else 0.8))
        items, middle, before, at, after = (each[going] for each in (items, middle, before, at, after))
    items, middle, at = map(np.concatenate, zip(*found, strict=True))
    return items, middle, at
