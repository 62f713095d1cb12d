"""Searching without slopes, for steps and kinks: all that is asked of a point is whether it is in the set.

With every variable's scatter made several times wider, even a rare set is hit. The scatter is then narrowed step by
step, while the hits are resampled and stirred, so that they gather where the probability is. An evolution strategy
takes the nearest of them to a design point.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.reliability.descent import End
from lsdxl.reliability.rays import grid, trace
from lsdxl.reliability.search import WIDTHS, Point, Search, measured, unexplained
from lsdxl.reliability.space import beside_origin, directions, lengths

TRIALS, PARTICLES, STIRS = 5000, 400, 6  # samples at a width, hits followed, and their moves between two narrowings
ACCEPTED, FEW = 0.4, 0.2  # the step is tuned to this share of moves. Half of them change few variables, maybe freer
NARROWEST, ROUNDS = 0.3, 3  # the scatter at which hits stand for a design point, and times that one is looked for
GENERATIONS = 150  # of the evolution strategy, which needs about ten for each variable
EVEN, AT_REST = 2e-5, 2e-4  # it has settled when its best rays differ by the first, or gain the second in 20 rounds
FEW_VARIABLES = 12  # with more, a strategy that gains nothing may only be slow


def gathered(search: Search, known: Sequence[Point], end: float) -> Array:
    """Columns that are about normal, with the sd `end`, in what `known` leaves unexplained; none if it is never hit."""

    def contains(u: Array) -> NDArray[np.bool_]:
        return search.region.contains(u) & unexplained(u, known)

    size, rng = search.region.space.dimension, search.rng
    u, width, step = np.empty((size, 0)), 1.0, 0.5
    for wider in WIDTHS[1::2]:
        tried = wider * rng.standard_normal((size, TRIALS))
        if (hits := tried[:, contains(tried)]).size > 2 * u.size:
            u, width = hits, wider
        if u.shape[1] > PARTICLES / 4:
            break
    for _ in range(GENERATIONS):
        if not u.size or width <= end:
            break
        energy = lengths(u) ** 2 / 2
        cooled = min(1 / (energy.std() + 1e-9), 0.5 / width**2, 1.001 * end**-2 - width**-2)  # weights stay even enough
        weights = np.cumsum(np.exp(cooled * (energy.min() - energy)))
        u = u[:, np.searchsorted(weights, (np.arange(PARTICLES) + rng.random()) * weights[-1] / PARTICLES)]
        width = (width**-2 + cooled) ** -0.5
        for _ in range(STIRS):
            steps = np.minimum(step * np.exp(rng.uniform(-1, 1, PARTICLES)), 1)
            moved = rng.random(u.shape) < rng.choice([1, FEW], PARTICLES)
            tried = np.where(moved, np.sqrt(1 - steps**2) * u + steps * width * rng.standard_normal(u.shape), u)
            accepted = contains(tried)
            u = np.where(accepted, tried, u)
            step = min(step * float(np.exp(accepted.mean() - ACCEPTED)), 1)
    return u


def _evolved(search: Search, start: Array) -> End:
    """An evolution strategy on the distance at which rays near the start enter the region. The best quarter breed."""
    size, region = len(start), search.region
    count = 60 + 6 * size
    best, centre, spread = start, start, np.eye(size) * min(0.5, float(np.linalg.norm(start)) / size**0.5)
    radii, settled, inside = [], False, region.contains(start[:, None] + beside_origin(size))[0]
    while not settled and len(radii) < GENERATIONS:
        radii.append(radius := float(np.linalg.norm(best)))
        if radius < 1e-9:  # the boundary passes through the origin
            settled, best = True, 1e-12 * start
            break
        rays = directions(np.column_stack([best, centre[:, None] + spread @ search.rng.standard_normal((size, count))]))
        reach = min(4 * float(np.linalg.norm(spread)) + AT_REST, radius)
        found = trace(region, rays, grid(radius - reach, radius + reach, reach / 3))
        entry = np.full(count + 1, np.inf)
        np.minimum.at(entry, found.ray, np.maximum(found.low, radius - reach))
        order = np.argsort(entry)[: min(count // 4, np.count_nonzero(entry < np.inf))]
        elite = rays[:, order] * entry[order]
        if len(order) and (entry[order[0]] < radius or not inside):
            best, inside = elite[:, 0], True
        if len(order) < STIRS:
            centre, spread = best, spread / 3
        else:
            away = elite - centre[:, None]  # from the old centre, so that the spread grows while the centre travels
            share = min(len(order) / (4 * size), 0.7)
            covariance = (1 - share) * spread @ spread.T + share * away @ away.T / len(order)
            centre, spread = elite.mean(axis=1), np.linalg.cholesky(covariance + 1e-14 * np.eye(size))
            settled = len(order) == count // 4 and entry[order[-1]] - np.linalg.norm(best) < EVEN
        settled |= size <= FEW_VARIABLES and len(radii) >= 40 and radii[-20] - np.linalg.norm(best) < AT_REST
    inward = directions(best[:, None])[:, 0]
    return region.cuts((best + AT_REST * inward)[:, None])[0], best, inward, bool(settled)


def settled(search: Search) -> list[Point]:
    """The search's points, with the loose ones taken to design points, and with those that slopes overlooked."""
    points = [point for point in search.points if point.settled]
    if any(not point.inward.any() for point in points):  # the origin is inside
        return points

    def settle(start: Array) -> bool:
        """Whether it leads to a new point."""
        if not (found := measured(search.region, [_evolved(search, start)])):
            return False
        near = [other for other in points if np.linalg.norm(other.u - found[0].u) < NARROWEST]
        if new := all(other.distance > found[0].distance + 5 * AT_REST for other in near):
            points[:] = sorted([*(each for each in points if each not in near), *found], key=lambda p: p.distance)
        return new

    for start in search.points:
        nearest = points[0].distance if points else np.inf
        worth = start.distance < nearest + 2 + len(start.u) ** 0.5 and unexplained(start.u[:, None], points)[0]
        if not start.settled and (worth or start.distance < nearest):
            settle(start.u)
    for _ in range(ROUNDS if search.stalled else 0):
        if not (u := gathered(search, points, NARROWEST)).size or not settle(u[:, lengths(u).argmin()]):
            break
    return points
