"""The stretches of rays from the origin that lie in a region.

A ray may enter and leave any number of times. It is examined at fixed radii, and at the bottom of every dip between
them, so that thin bands are not stepped over.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.reliability.problem import Region

Indices: TypeAlias = NDArray[np.intp]
Stretches: TypeAlias = tuple[Indices, Array, Array]  # each one's ray, and its first and last radius
Batch: TypeAlias = Callable[[Indices, Array], Array]  # many functions of one number: the values of these items at r

TOLERANCE = 0.02  # of a root, as a share of its distance from the nearer end of its bracket: a thin band is right
MAX_HALVINGS = 40  # enough to take a step down to round-off
FLAT = 0.8  # a dip is left once its bottom is above this share of its sides: a convex one cannot then reach zero
_HELD_VALUES, _HANDLING = 1_200_000, 25  # in one array, which bounds the memory; and a point's work besides g


def trace(region: Region, directions: Array, radii: Array) -> Stretches:
    """`directions` has a unit vector in each column, and `radii` rise. Nothing is taken to change past their ends."""
    most = max(_HELD_VALUES // (len(radii) * (len(region.conditions) + region.space.dimension)), 64)
    found = []
    for start in range(0, directions.shape[1], most):
        ray, low, high = _stretches(region, region.space.normals(directions[:, start : start + most]), radii)
        found.append((ray + start, low, high))
    ray, low, high = map(np.concatenate, zip(*found, strict=True))
    return ray[high > 0], np.maximum(low[high > 0], 0), high[high > 0]


def _stretches(region: Region, z: Array, radii: Array) -> Stretches:
    def margins(ray: Indices, r: Array) -> Array:
        region.problem.work += _HANDLING * len(r)
        return region.margins(region.at(region.space.values(z.take(ray, axis=1) * r)))

    ray, r = np.arange(z.shape[1]).repeat(len(radii)), np.tile(radii, z.shape[1])
    values = margins(ray, r)
    least, joined = values.min(axis=0), ray[1:] == ray[:-1]
    falls = values[:, 1:] < values[:, :-1]
    way, node = np.nonzero(falls[:, :-1] & ~falls[:, 1:] & (joined[:-1] & joined[1:] & (least[1:-1] > 0)))
    if len(node):
        three = node + np.arange(3)[:, None]
        dipped = ray[node]
        i, bottom = _dips(lambda i, at: margins(dipped[i], at)[way[i], np.arange(len(i))], r[three], values[way, three])
        if len(i):
            ray, r = np.append(ray, dipped[i]), np.append(r, bottom)
            order = np.lexsort((r, ray))
            ray, r, least = ray[order], r[order], np.append(least, margins(dipped[i], bottom).min(axis=0))[order]
            joined = ray[1:] == ray[:-1]

    inside = least <= 0
    cell = np.flatnonzero((inside[1:] != inside[:-1]) & joined)
    crossed, ends = ray[cell], cell + np.arange(2)[:, None]
    crossing = _roots(lambda i, at: margins(crossed[i], at).min(axis=0), r[ends], least[ends])
    carried = inside[1:] & inside[:-1] & joined
    opens = np.flatnonzero(inside & ~np.append(False, carried))
    closes = np.flatnonzero(inside & ~np.append(carried, False))
    entered = inside[cell + 1]
    low, high = np.zeros(len(opens)), np.full(len(opens), np.inf)
    low[np.searchsorted(opens, cell[entered] + 1)] = crossing[entered]
    high[np.searchsorted(closes, cell[~entered])] = crossing[~entered]
    return ray[opens], low, high


@np.errstate(all="ignore")
def _roots(f: Batch, ends: Array, values: Array) -> Array:
    """Where f changes between ≤ 0 and > 0 in each bracket, by Chandrupatla's method, which copes with jumps."""
    (low, high), (a, b), (fa, fb) = ends, ends, values
    found, items = np.empty(len(low)), np.arange(len(low))
    t = np.fmin(np.fmax(fa / (fa - fb), 0.02), 0.98)  # the secant, kept off the ends
    for _ in range(MAX_HALVINGS):
        if not len(items):
            break
        x = a + t * (b - a)
        fx = f(items, x)
        same = (fx <= 0) == (fa <= 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        least = (TOLERANCE * np.minimum(a - low, high - a) + 1e-12) / np.abs(b - a) / 2
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        t = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        smooth = (phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi)
        t = np.where(smooth, t, 0.5)
        found[items] = a + t * (b - a)
        going = (least < 0.5) & ~(smooth & (t < least))
        t = np.clip(t, least, 1 - least)
        items, a, b, fa, fb, t, low, high = (each[going] for each in (items, a, b, fa, fb, t, low, high))
    return found


def _dips(f: Batch, r: Array, values: Array) -> tuple[Indices, Array]:
    """Follow positive local minima of f for as long as they might reach zero. Returns the items that did, and where.

    Each item has a column of three places and of three values, the least in the middle.
    """
    items = np.arange(r.shape[1])
    found = [(items[:0], r[1, :0])]
    for _ in range(MAX_HALVINGS):
        if not len(items):
            break
        between = (r[:-1] + r[1:]) / 2
        r = np.insert(r, [1, 2], between, axis=0)
        values = np.insert(values, [1, 2], f(np.tile(items, 2), between.ravel()).reshape(2, -1), axis=0)
        around = np.argmin(values[1:4], axis=0) + np.arange(3)[:, None]
        r, values = np.take_along_axis(r, around, 0), np.take_along_axis(values, around, 0)
        reached = values[1] <= 0
        found.append((items[reached], r[1, reached]))
        going = ~reached & (values[1] < FLAT * values.max(axis=0))
        items, r, values = items[going], r[:, going], values[:, going]
    return np.concatenate([items for items, _ in found]), np.concatenate([bottoms for _, bottoms in found])
