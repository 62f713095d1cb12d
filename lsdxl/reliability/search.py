"""The points of a region that are nearer to the origin than their neighbours: all that can be found.

Long rays, along each variable, at random and through the formula's landmarks, show where the region begins. Descents
start from there, and from points outside. What they cannot settle (steps, unknown kinks) is settled without gradients,
and where there are such, the rest of the region is also looked for by annealing.
"""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.reliability.annealing import gathered
from lsdxl.reliability.descent import descend, linearise, normalised, repeats
from lsdxl.reliability.problem import Function, Problem, Region, State
from lsdxl.reliability.rays import grid, trace
from lsdxl.reliability.space import directions, lengths

FARTHEST = 37.0
"""Normal probabilities beyond this radius are too small for floating point."""

_NUDGES = np.array([1e-8, 1e-6, 1e-4, 1e-3])
_MOST_ALONE, _MOST_CORNERS = 8, 32
_SEED = 20_160_301  # fixed, so that the design points do not depend on the caller's seed


@dataclass(frozen=True)
class Point:
    """A point on a region's boundary, in the region's space, and the unit vector that leads into the region.

    `functions` are all negative in the piece of the region that it belongs to, if that is known. A point that is not
    `minimal` is only the nearest of its piece. One that is not `settled` may have nearer neighbours.
    A region that holds the origin has a point there.
    """

    region: Region
    u: Array
    inward: Array
    functions: Sequence[Function] = ()
    settled: bool = True
    minimal: bool = True

    @property
    def distance(self) -> float:
        return float(np.linalg.norm(self.u))


def search(problem: Problem, state: State) -> list[Point]:
    """Each part's points, nearest first. The safe region is no union of parts, and is searched whole."""
    groups = [problem.parts] if state == "safe" else [[part] for part in problem.parts]
    points = []
    for done, parts in enumerate(groups):
        progress.report(f"searching for design points: {done} of {len(groups)} limit states")
        if problem.used_by(parts):
            points += _search(Region(problem, state, parts), np.random.default_rng(_SEED))
    return sorted(points, key=lambda point: point.distance)


def beside_origin(size: int) -> Array:
    """A point that stands for the origin, where g may be 0/0."""
    return np.asarray(1e-9 * np.sin(np.arange(1.0, size + 1))[:, None])


def _explore(region: Region, rng: np.random.Generator) -> tuple[Array, Array]:
    """Points just inside the region where rays enter it, nearest first; and the landmarks. Points are rows."""
    space = region.space
    size = space.dimension
    origin = 0.01 * rng.standard_normal((1, size))
    marks = [origin]
    for function in region.landmarks():
        sign = -1.0 if function(space.values(space.normals(origin.T)))[0] < 0 else 1.0
        marks.append(descend(region, [lambda x: sign * function(x)], origin, iterations=30).points)  # noqa: B023
    landmarks = np.vstack(marks)
    axes = space.factor.T + (1e-3 * rng.standard_normal(space.factor.T.shape) if size > 1 else 0)
    aims = np.hstack([axes, -axes, landmarks[1:].T, rng.standard_normal((size, min(24 * (size - 1), 96)))])
    rays = directions(aims[:, lengths(aims) > 0])
    step = 0.1 if size < 4 else 0.4
    entries = _entries(region, rays, grid(0, 10, step))
    if len(entries) < 16 or size > 12:
        entries = np.vstack([entries, _entries(region, rays, grid(10, FARTHEST - 2, 2.5 * step))])
    return entries[np.argsort(lengths(entries.T))], landmarks


def _entries(region: Region, rays: Array, radii: Array) -> Array:
    found = trace(region, rays, radii)
    radius = found.low + np.minimum((found.high - found.low) / 2, 2e-3)
    return np.asarray((rays[:, found.ray] * radius)[:, found.low > 0].T)


def _search(region: Region, rng: np.random.Generator) -> list[Point]:
    size = region.space.dimension
    entries, landmarks = _explore(region, rng)
    branches = region.branches()
    most = max(int(min(160, 2e6 / size**2) / len(branches) ** 0.5), size + 24) if branches else 0
    points: list[Point] = []
    loose, cornered, explained = [entries[:0]], [entries[:0]], np.zeros(len(entries), dtype=bool)
    alone = functools.cache(lambda member: _search(member, rng)[:_MOST_ALONE])
    for functions, members in zip(branches, region.members(), strict=True):
        own = np.ones(len(entries), dtype=bool)
        if len(branches) > 1 and len(entries):
            own &= (region.evaluate(functions, region.space.values(region.space.normals(entries.T))) <= 0).all(axis=0)
        outside = rng.standard_normal((min(4 * size, 12), size)) * min(2, 4 / size**0.5)
        corners = list(_corners(region, [found for member in members if (found := alone(member))], rng))
        if region.is_rough and (aims := [corner for corner in corners if corner.any()]):  # descents slide off a step
            cornered.append(_entries(region, directions(np.transpose(aims)), grid(0, FARTHEST - 2, 0.5)))
        ends = descend(region, functions, np.vstack([*corners, landmarks, _varied(entries[own], most), outside]))
        for u, inward in zip(ends.points[ends.converged], ends.inward[ends.converged], strict=True):
            new = not points or not repeats(u[None], np.array([point.u for point in points]), 0.05)[0]
            if new and inward.any() and region.contains((u + _NUDGES[:, None] * inward).T).any():
                points.append(Point(region, u, inward, functions))
        if not ends.converged.all():
            loose.append(_entries(region, directions(ends.points[~ends.converged].T), grid(0, FARTHEST - 2, 0.5)))
        explained |= own
    nearest = min((point.distance for point in points), default=np.inf)
    if region.contains(beside_origin(size))[0]:
        points.append(Point(region, np.zeros(size), np.zeros(size)))
    else:
        loose.append(entries[~explained | (lengths(entries.T) < nearest - 1e-3)])
        points += _settle(region, np.vstack([*loose, *cornered]), points, rng)
        points += _unsettled(region, np.vstack(cornered), points)
        for _ in range(3 * region.is_rough):
            points += (more := _overlooked(region, points, rng))
            if not more:
                break
    return _marked(sorted(points, key=lambda point: point.distance), rng)


def _corners(region: Region, members: list[list[Point]], rng: np.random.Generator) -> Iterator[Array]:
    """Where the tangent planes meet, for each choice of a design point from every member of a parallel system.

    No ray may ever hit such a corner, and a descent finds it only from the right side of each member's poles and hills.
    """
    choices: Iterable[Sequence[Point]] = itertools.product(*members) if members else ()
    if math.prod(map(len, members)) > _MOST_CORNERS:
        drawn = ([own[rng.integers(len(own))] for own in members] for _ in range(_MOST_CORNERS))
        choices = [[own[0] for own in members], *drawn]
    for chosen in choices:
        u = np.array([point.region.space.basis @ point.u for point in chosen]) @ region.space.basis
        yield np.linalg.lstsq(u, np.square(u).sum(axis=1), rcond=1e-3)[0]


def _unsettled(region: Region, corners: Array, known: list[Point]) -> list[Point]:
    """The corners that may matter but that there was no time to settle, so that sampling still knows of them."""
    if not known or not len(corners):
        return []
    corners = corners[lengths(corners.T) < min(point.distance for point in known) + 2]
    new = corners[~repeats(corners, np.array([point.u for point in known]), 0.5)]
    return [Point(region, u, u / np.linalg.norm(u), settled=False) for u in new]


def _overlooked(region: Region, known: list[Point], rng: np.random.Generator) -> list[Point]:
    """Design points of what lies in front of the known ones' tangent planes, found without slopes."""
    size = region.space.dimension
    probes = rng.standard_normal((size, 100))
    wide = [point for point in known if region.contains(point.u[:, None] + probes).mean() > 0.1]
    planes = np.array([point.u for point in wide]).reshape(-1, size)
    ahead = np.array([point.distance * (point.distance - 1e-3) for point in wide])[:, None]
    u = gathered(lambda u: region.contains(u) & (planes @ u < ahead).all(axis=0), size, rng, 0.3)
    if not u.size:
        return []
    entries = _entries(region, directions(u), grid(0, min(float(lengths(u).max()), FARTHEST - 2), 0.2))
    return _settle(region, np.vstack([entries, u.T]), known, rng, most=2)


def _varied(points: Array, most: int) -> Array:
    """The nearest of these sorted points, and then those whose directions differ most from the chosen."""
    if len(points) <= most:
        return points
    unit = directions(points.T).T
    chosen = list(range(max(most // 2, most - 24)))
    likeness = (unit @ unit[chosen].T).max(axis=1)
    while len(chosen) < most:
        chosen.append(int(likeness.argmin()))
        likeness = np.maximum(likeness, unit @ unit[chosen[-1]])
    return points[chosen]


def _settle(region: Region, loose: Array, known: list[Point], rng: np.random.Generator, most: int = 8) -> list[Point]:
    """The design points below the most promising of the loose points, which lie in the region."""
    found: list[Point] = []
    loose = loose[np.argsort(lengths(loose.T))]
    for _ in range(most):
        for point in known + found:  # those behind its tangent plane, and close by, will only lead back to it
            behind = (loose - point.u) @ point.inward > -0.05
            cosine = directions(loose.T).T @ point.u / max(point.distance, 1e-9)
            loose = loose[~(behind & (cosine > 0.5) & (lengths(loose.T) > point.distance - 1e-3))]
        nearest = min((point.distance for point in known + found), default=np.inf)
        if not len(loose) or np.linalg.norm(loose[0]) > nearest + 2 + region.space.dimension**0.5:
            break
        point, loose = _evolve(region, loose[0], rng), loose[1:]
        others = [other for other in known + found if np.linalg.norm(other.u - point.u) < 0.3]
        if all(other.distance > point.distance + 1e-3 for other in others):
            found.append(point)
    return found


def _evolve(region: Region, start: Array, rng: np.random.Generator) -> Point:
    """An evolution strategy on the distance at which rays near the start enter the region."""
    size = len(start)
    count = 60 + 6 * size
    best, centre, spread = start, start, np.eye(size) * min(0.5, float(np.linalg.norm(start)) / size**0.5)
    radii = []
    for _ in range(min(40 + 6 * size, 150)):
        radii.append(radius := float(np.linalg.norm(best)))
        if radius < 1e-9:  # the boundary passes through the origin
            return Point(region, best, directions(start[:, None])[:, 0])
        rays = directions(np.column_stack([best, centre[:, None] + spread @ rng.standard_normal((size, count))]))
        reach = min(4 * float(np.linalg.norm(spread)) + 1e-4, radius)
        found = trace(region, rays, grid(radius - reach, radius + reach, reach / 3))
        entry = np.full(count + 1, np.inf)
        np.minimum.at(entry, found.ray, np.maximum(found.low, radius - reach))
        order = np.argsort(entry)[: min(count // 4, np.count_nonzero(entry < np.inf))]
        elite = rays[:, order] * entry[order]
        if len(order) and entry[order[0]] < radius:
            best = elite[:, 0]
        if len(order) < 6:
            centre, spread = best, spread / 3
        else:
            away = elite - centre[:, None]  # from the old centre, so that the spread grows while the centre travels
            share = min(len(order) / (4 * size), 0.7)
            covariance = (1 - share) * spread @ spread.T + share * away @ away.T / len(order)
            centre, spread = elite.mean(axis=1), np.linalg.cholesky(covariance + 1e-14 * np.eye(size))
            if len(order) == count // 4 and entry[order[-1]] - np.linalg.norm(best) < 2e-5:
                return Point(region, best, directions(best[:, None])[:, 0])
    at_rest = radii[-20] - np.linalg.norm(best) < 2e-4 and size <= 12  # in more dimensions it may only be slow
    return Point(region, best, directions(best[:, None])[:, 0], settled=bool(at_rest))


def _marked(points: list[Point], rng: np.random.Generator) -> list[Point]:
    """Mark the points, other than the nearest, that have a nearer neighbour in the region."""
    for i, point in enumerate(points[1:], 1):
        noise = directions(rng.standard_normal((len(point.u), 64)))
        around = directions(point.u[:, None] + 0.05 * noise) * (point.distance - 1e-4)
        if point.distance and point.region.contains(around).any():
            points[i] = Point(point.region, point.u, point.inward, point.functions, point.settled, minimal=False)
    return points


@np.errstate(all="ignore")
def slopes(point: Point) -> Array:
    """The lengths of the gradients of a point's functions there; infinite for one that has none."""
    return normalised(*linearise(point.region, point.functions, point.u[None]))[2].ravel()
