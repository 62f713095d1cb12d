"""Searching without slopes, for steps and kinks: all that is asked of a point is whether it is in the set.

With every variable's scatter made several times wider, even a rare set is hit. The scatter is then narrowed step by
step, while the hits are resampled and stirred. At the true scatter they lie where the probability is, and as it
vanishes they gather at a design point.
"""

from collections.abc import Sequence

import numpy as np

from lsdxl.arrays import Array
from lsdxl.reliability.search import ALIKE, WIDTHS, Point, Search, unexplained
from lsdxl.reliability.space import directions, lengths

TRIALS, PARTICLES = 5000, 400  # samples at a width, and hits that are followed
STIRS, NARROWINGS = 4, 200  # moves between two narrowings, and one more for two variables; and the most narrowings
LEAST_STEP, FEW = 0.02, 0.2  # steps lie between this share of the scatter and all. Half move this share of the axes
FROZEN = 0.004  # the scatter at which hits stand for a design point
AT_REST = 1e-3  # it has settled if the hits' distances differ by less
ROUNDS, BEHIND = 3, 3.0  # further design points that are sought; and how far behind the nearest a loose one may be


def _narrowed(search: Search, known: Sequence[Point], u: Array, width: float, end: float) -> Array:
    """Metropolis moves, by turns a Crank–Nicolson step and the gap between two hits, which follows a thin set."""
    rng = search.rng
    for _ in range(NARROWINGS):
        energy = lengths(u) ** 2 / 2  # the next two limits keep the weights even enough
        cooled = min(1 / (energy.std() + 1e-12), 1 / width**2, 1.001 / end**2 - 1 / width**2)
        weights = np.cumsum(np.exp(cooled * (energy.min() - energy)))
        u = u[:, np.searchsorted(weights, (np.arange(PARTICLES) + rng.random()) * weights[-1] / PARTICLES)]
        width = (width**-2 + cooled) ** -0.5
        for stir in range(STIRS + len(u) // 2):
            step, moved = LEAST_STEP ** rng.random(PARTICLES), rng.random(u.shape) < rng.choice([1, FEW], PARTICLES)
            if stir % 2:
                tried = u + moved * step * (rng.permutation(u, axis=1) - rng.permutation(u, axis=1))
                likely = lengths(tried) ** 2 - lengths(u) ** 2 < 2 * width**2 * rng.standard_exponential(PARTICLES)
            else:
                tried = np.where(moved, np.sqrt(1 - step**2) * u + step * width * rng.standard_normal(u.shape), u)
                likely = np.ones(PARTICLES, dtype=bool)
            u = np.where(likely & search.region.contains(tried) & unexplained(tried, known), tried, u)
        if width <= end:
            break
    return u


def gathered(search: Search, known: Sequence[Point]) -> Array:
    """Columns that are about standard normal in what `known` leaves unexplained; none if that is never hit."""
    u, width = np.empty((search.region.space.dimension, 0)), 1.0
    for wider in WIDTHS[1::2]:
        tried = wider * search.rng.standard_normal((len(u), TRIALS))
        if (hits := tried[:, search.region.contains(tried) & unexplained(tried, known)]).size > 2 * u.size:
            u, width = hits, wider
        if u.shape[1] > PARTICLES / 4:
            break
    return _narrowed(search, known, u, width, 1) if u.size else u


def settled(search: Search) -> list[Point]:
    """The search's points, with the loose ones taken to design points, and with those that slopes overlooked."""
    region, points = search.region, [point for point in search.points if point.settled]
    if any(not point.inward.any() for point in points):  # the origin is inside
        return points

    def settle(u: Array) -> bool:
        """Whether these hits lead to a new point."""
        if not u.size:
            return False
        u = _narrowed(search, [], u, 1, FROZEN)
        best, inward = u[:, lengths(u).argmin()], directions(u.mean(axis=1, keepdims=True))[:, 0]
        if any(np.linalg.norm(point.u - best) < ALIKE for point in points):
            return False
        points.append(Point(region, region.cuts(u[:, :1])[0], best, inward, lengths(u).std() < AT_REST, wide=True))
        return True

    for start in search.points:
        nearest = min((point.distance for point in points), default=np.inf)
        if not start.settled and start.distance < nearest + BEHIND and unexplained(start.u[:, None], points)[0]:
            u = start.u[:, None] + search.rng.standard_normal((len(start.u), TRIALS)) * np.geomspace(1e-6, 1, TRIALS)
            settle(u[:, region.contains(u)])
    for _ in range(ROUNDS if search.stalled else 0):
        if not settle(gathered(search, points)):
            break
    return sorted(points, key=lambda point: point.distance)
