"""The stretches of rays from the origin that lie in a region.

A ray may enter and leave any number of times. Besides at fixed radii, it is examined on both sides of every pole, jump
and kink that the formula's text reveals, and at the bottom of every dip, so that thin bands are not stepped over.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.reliability.brackets import GAP, Indices, dips, roots
from lsdxl.reliability.problem import Region

_CACHED_VALUES = 60_000
_HELD_VALUES = 2_000_000


@dataclass(frozen=True)
class Stretches:
    """`ray` rises. A stretch that reaches the first or last radius is taken to go on to zero or infinity."""

    ray: Indices
    low: Array
    high: Array


def grid(low: float, high: float, step: float) -> Array:
    """Even radii that reach past both ends, and avoid round numbers, where formulas tend to be singular."""
    return np.arange(low - 0.6180339 * step, high + step, step)


def trace(region: Region, directions: Array, radii: Array, tolerance: float = 1e-3) -> Stretches:
    """`directions` has a unit vector in each column, and `radii` comes from `grid`."""
    most = max(_HELD_VALUES // (len(radii) * (region.count + len(region.guards) + region.space.dimension // 8)), 1)
    found = []
    for start in range(0, directions.shape[1], most):
        ray, low, high = _Rays(region, directions[:, start : start + most], radii).stretches(tolerance)
        ahead = high > 0
        found.append((ray[ahead] + start, np.maximum(low[ahead], 0), high[ahead]))
    return Stretches(*map(np.concatenate, zip(*found, strict=True)))


def _minima(values: Array) -> tuple[Indices, ...]:
    """Where, along the last axis, positive values have a local minimum."""
    flat = values.ravel()
    falls = flat[1:] < flat[:-1]
    row, ray, node = _places(falls[:-1] & ~falls[1:] & (flat[1:-1] > 0), values, 2)
    return row, ray, node + 1


def _places(mask: NDArray[np.bool_], values: Array, ahead: int) -> tuple[Indices, ...]:
    """Where a mask over the flattened values holds, but for the last nodes of each ray, which look at the next ray."""
    found = np.flatnonzero(mask)
    return np.unravel_index(found[found % values.shape[2] < values.shape[2] - ahead], values.shape)


class _Rays:
    def __init__(self, region: Region, directions: Array, radii: Array) -> None:
        self.region, self.radii = region, radii
        self.z = region.space.normals(directions)
        count = directions.shape[1]
        self.margins = np.empty((region.count, count, len(radii)))
        self.guards = np.empty((len(region.guards), count, len(radii)))
        most = max(_CACHED_VALUES // (len(radii) * min(len(self.z), 12)), 1)
        for start in range(0, count, most):
            some = slice(start, start + most)
            x = region.space.values((self.z[:, some, None] * radii).reshape(len(self.z), -1))
            self.margins[:, some] = region.margins(x).reshape(region.count, -1, len(radii))
            for row, guard in zip(self.guards, region.guards, strict=True):
                row[some] = guard(x).reshape(-1, len(radii))

    def _x(self, ray: Indices, r: Array) -> Array:
        return self.region.space.values(self.z.take(ray, axis=1) * r)

    def _least(self, ray: Indices, r: Array) -> Array:
        return np.asarray(self.region.margins(self._x(ray, r)).min(axis=0))

    def _margin(self, row: Indices, ray: Indices, r: Array) -> Array:
        return self.region.margins(self._x(ray, r))[row, np.arange(len(r))]

    def _guard(self, row: Indices, ray: Indices, r: Array) -> Array:
        x, values = self._x(ray, r), np.empty(len(r))
        for j in np.flatnonzero(np.bincount(row)):
            own = row == j
            values[own] = self.region.evaluate([self.region.guards[j]], x[:, own])[0]
        return values

    def _dips(self, values: Array, f: Callable[[Indices, Indices, Array], Array], signed: bool) -> tuple[Any, ...]:
        """For each dip to zero or past it: its row, ray and node, and the radius and value at its bottom."""
        row, ray, node = _minima(np.abs(values) if signed else values)
        three = values[row, ray, node + np.arange(-1, 2)[:, None]]
        sign = np.sign(three[1])
        even = (np.sign(three) == sign).all(axis=0)
        row, ray, node, sign, three = row[even], ray[even], node[even], sign[even], np.abs(three[:, even])
        step = float(self.radii[1] - self.radii[0])
        i, r, value = dips(lambda i, r: sign[i] * f(row[i], ray[i], r), self.radii[node], step, *three)
        return row[i], ray[i], node[i], r, sign[i] * value

    def _beside_guards(self) -> tuple[Indices, Array]:
        """Rays and radii just before and after each zero of a guard."""
        values, radii = self.guards, self.radii
        below, above = values.ravel() <= 0, values.ravel() > 0
        row, ray, node = _places((below[:-1] & above[1:]) | (above[:-1] & below[1:]), values, 1)
        brackets = [(row, ray, radii[node], radii[node + 1], values[row, ray, node], values[row, ray, node + 1])]
        row, ray, node, r, value = self._dips(values, self._guard, True)
        brackets.append((row, ray, radii[node - 1], r, values[row, ray, node - 1], value))
        brackets.append((row, ray, r, radii[node + 1], value, values[row, ray, node + 1]))
        row, ray, low, high, at_low, at_high = map(np.concatenate, zip(*brackets, strict=True))
        low, high = roots(lambda i, r: self._guard(row[i], ray[i], r), low, high, at_low, at_high, GAP)
        return np.concatenate([ray, ray]), np.concatenate([low - GAP, high + GAP])

    def _nodes(self) -> tuple[Indices, Array, Array]:
        """Ray, radius and least margin of every point examined, in order."""
        count, radii = self.z.shape[1], self.radii
        ray, r, least = np.arange(count).repeat(len(radii)), np.tile(radii, count), self.margins.min(axis=0).ravel()
        _, more_ray, _, more_r, _ = self._dips(self.margins, self._margin, False)
        if len(self.guards):
            more_ray, more_r = map(np.concatenate, zip((more_ray, more_r), self._beside_guards(), strict=True))
        if not len(more_r):
            return ray, r, least
        order = np.lexsort((more_r, more_ray))
        more_ray, more_r = more_ray[order], more_r[order]
        at = more_ray * len(radii) + np.searchsorted(radii, more_r)
        more_least = self._least(more_ray, more_r)
        return np.insert(ray, at, more_ray), np.insert(r, at, more_r), np.insert(least, at, more_least)

    def stretches(self, tolerance: float) -> tuple[Indices, Array, Array]:
        ray, r, least = self._nodes()
        inside, joined = least <= 0, ray[1:] == ray[:-1]
        cell = np.flatnonzero((inside[1:] != inside[:-1]) & joined)
        crossed = ray[cell]
        ends = r[cell], r[cell + 1], least[cell], least[cell + 1]
        crossing = np.mean(roots(lambda i, at: self._least(crossed[i], at), *ends, tolerance), axis=0)
        carried = inside[1:] & inside[:-1] & joined
        opens = np.flatnonzero(inside & ~np.append(False, carried))
        closes = np.flatnonzero(inside & ~np.append(carried, False))
        entered = inside[cell + 1]
        low, high = np.zeros(len(opens)), np.full(len(opens), np.inf)
        low[np.searchsorted(opens, cell[entered] + 1)] = crossing[entered]
        high[np.searchsorted(closes, cell[~entered])] = crossing[~entered]
        return ray[opens], low, high
