"""From design points to a first mixture: the size and shape of each part of a region.

Φ(−β) can be wrong by any factor, and in a system one part that is easy to sample would hide the errors in another.
So each part is measured alone, in its own few variables, until its own estimate is sound or it cannot matter.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.reliability.dis import Sampler
from lsdxl.reliability.mixture import Mixture, Normal, effective, fitted
from lsdxl.reliability.problem import Region
from lsdxl.reliability.proposal import UNIFORM
from lsdxl.reliability.rays import grid, trace
from lsdxl.reliability.search import Point, slopes
from lsdxl.reliability.space import directions, lengths

_PROBES = 256
_MOST_OUTLINES = 16
_NEGLIGIBLE = 1e-4
_MANY = 16
"""In more dimensions, uniform directions no longer make up for a part that the probes took for easy by luck."""
_NARROW, _UNSEEN = 0.1, 0.03  # shares of the probes around a design point that lie in the region


@dataclass(frozen=True)
class Survey:
    sampler: Sampler
    unmeasured: tuple[int, ...]
    """The modes that could matter, but whose probability no sampling could fix."""


def _inside(region: Region, u: Array, density: Mixture) -> tuple[Array, Array]:
    """The points that are in the region, and their log weights."""
    u = u[:, region.contains(u)]
    return u, -density.log_ratio(directions(u), lengths(u))


def _alone(normal: Normal) -> Mixture:
    return Mixture([normal], np.ones(1))


def _scales(point: Point, rng: np.random.Generator) -> Array:
    """How much each of a point's functions changes in one step: its slope, or its scatter where that is far greater.

    At the bottom of a bowl the slope is nothing, and would not tell a near miss from a far one. Infinite if unknown.
    """
    space, slope = point.region.space, slopes(point)
    with np.errstate(all="ignore"):
        values = point.region.evaluate(point.functions, space.values(space.normals(Normal(point.u).draw(rng, _PROBES))))
        scatter = np.subtract(*np.quantile(values, [0.75, 0.25], axis=1))
    return np.where(scatter > 10 * np.where(np.isinf(slope), 0, slope), scatter, slope)


def _shrunk(point: Point, rng: np.random.Generator, count: int) -> Normal | None:
    """A standard normal at a design point, shrunk by the cross-entropy method onto an island, a band or a corner."""
    region, space = point.region, point.region.space
    start = normal = Normal(point.u)
    slope = _scales(point, rng)[:, None] if point.functions else None
    for _ in range(25):
        u = normal.draw(rng, count)
        if slope is None:  # nothing tells how near a miss is, but the point itself is on the boundary
            miss = np.where(region.contains(u), 0, lengths(u - point.u[:, None]))
        else:
            with np.errstate(all="ignore"):
                values = region.evaluate(point.functions, space.values(space.normals(u)))
                miss = np.nan_to_num(np.where(np.isinf(slope), values > 0, values / slope), nan=1e9).max(axis=0)
            miss *= 1 + 1e-9 * lengths(u - point.u[:, None])  # on a plateau, the nearer miss is the better
        level = max(np.quantile(miss, 0.2), 0)
        u = u[:, miss <= level]
        own, target = Mixture([normal, start], np.ones(2)).log_ratios(directions(u), lengths(u))
        normal = fitted(u, (0 if level == 0 else target) - own, u.shape[1] / 2)
        if level == 0:
            return normal
    return None


def _outline(point: Point, rng: np.random.Generator) -> list[Normal]:
    """Normals that fit the region at a design point, and where its probability lies, which may be far from there."""
    count = 500 + 80 * len(point.u)
    normal = _shrunk(point, rng, count)
    if normal is None:
        return []
    near, best, most, stale = normal, normal, 0.0, 0
    for _ in range(25):
        u, log_weights = _inside(point.region, normal.draw(rng, count), _alone(normal))
        if u.shape[1] < 10 + 2 * len(u):
            break
        worth = effective(np.exp(log_weights - log_weights.max()))
        stale = 0 if worth > 1.2 * most or worth < 20 else stale + 1
        if worth > most or most < 20:
            best, most = normal, worth
        if stale > 1 or worth > count / 5:
            break
        normal = fitted(u, log_weights, u.shape[1] / 3)
    return [near, best]


def _covers(normal: Normal, u: Array) -> bool:
    white = np.linalg.solve(np.asarray(normal.root), u - normal.mean)
    return bool(white @ white < len(u) + 2 * np.sqrt(2 * len(u)))


def _is_crossed(point: Point, rng: np.random.Generator) -> bool:
    """Whether most rays that pass near a point meet the region there, as they do a band that is too thin for probes."""
    rays = directions(Normal(point.u).draw(rng, _PROBES))
    found = trace(point.region, rays, grid(max(point.distance - 0.5, 0), point.distance + 1.5, 0.1))
    return len(np.unique(found.ray)) > _PROBES / 2


def _evened(shares: Array, even: float) -> Array:
    """Shares that sum to 1, with a part spread evenly in case they are wrong."""
    shares = shares / shares.sum() if shares.any() else np.full(len(shares), 1 / len(shares))
    spread = np.where(shares > 1e-3 * shares.max(), 1.0, 0.2)
    return np.asarray((1 - even) * shares + even * spread / spread.sum())


def _defended(normals: Sequence[Normal], weights: Array, size: int, distance: float) -> Mixture:
    wide = Normal(np.zeros(size), float(np.sqrt(1 + distance**2 / size)))
    return Mixture([wide, *normals], np.append(UNIFORM, (1 - UNIFORM) * weights))


class _Look(NamedTuple):
    mixture: Mixture
    mass: float
    """A rough probability."""
    easy: bool
    """Whether standard normals at the design points sufficed."""
    patchy: bool
    """Whether the mixture all but misses the region at some design point, which the others would then hide."""


def _first_look(points: Sequence[Point], rng: np.random.Generator, spent: Callable[[], bool]) -> _Look:
    """At the points of one part."""
    region = points[0].region
    normals = [Normal(point.u) for point in points]
    together = Mixture(tuple(normals), np.ones(len(points)))
    masses = []
    hard: list[tuple[Point, float]] = []
    rest: list[tuple[Point, float]] = []
    for point, normal in zip(points, normals, strict=True):
        u, log_weights = _inside(region, normal.draw(rng, _PROBES), together)
        masses.append(float(np.exp(log_weights).sum()) / _PROBES / len(points))
        worth = effective(np.exp(log_weights - log_weights.max(initial=-np.inf)))
        (hard if worth < _PROBES / (4 + 5 * point.distance) else rest).append((point, u.shape[1] / _PROBES))
    many = region.space.dimension > _MANY
    if many:
        hard += rest
    total = sum(masses)
    hard = [each for each in hard if region.space.outside(each[0].distance) > _NEGLIGIBLE * total]
    outlines: list[Normal] = []
    missed = []
    for point, hits in hard:
        known = hits >= _NARROW and (len(outlines) > 8 or any(_covers(normal, point.u) for normal in outlines))
        wanted = not known and len(outlines) < 2 * _MOST_OUTLINES and not spent()
        outlines += (own := _outline(point, rng) if wanted else [])
        if hits < (_NARROW if many else _UNSEEN) and not own:
            missed.append(point)
    least = 1e-3 * scipy.special.ndtr(-points[0].distance)
    patchy = len(points) > 1 and any(
        scipy.special.ndtr(-point.distance) > least
        and not any(_covers(normal, point.u) for normal in outlines)
        and not _is_crossed(point, rng)
        for point in missed
    )
    weights = _evened(np.array(masses), 0.2)
    if outlines:
        weights = np.append(0.3 * weights, np.resize([0.2, 0.5], len(outlines)) * 2 / len(outlines))
    mixture = _defended(normals + outlines, weights, region.space.dimension, points[0].distance)
    return _Look(mixture, total, not hard, patchy)


def survey(region: Region, points: Sequence[Point], rng: np.random.Generator, spent: Callable[[], bool]) -> Survey:
    """`points` come from the search, nearest first."""
    parts: dict[Region, list[Point]] = {}
    for point in points:
        parts.setdefault(point.region, []).append(point)
    masses: list[float] = []
    mixtures, doubtful, rays, fineness = [], [], 0, 1
    for part, own in parts.items():
        bound = float(part.space.outside(own[0].distance))
        if bound < _NEGLIGIBLE * sum(masses):
            continue
        mixture, mass, easy, unsound = _first_look(own, rng, spent)
        easy &= region.space.dimension <= _MANY or part.space.dimension == 1
        if not easy and len(parts) > 1:
            alone = Sampler(part, mixture, mass / 10 or 1e-6 * bound, rng)
            alone.prepare(0.02, spent)
            mixture, mass = alone.mixture, max(alone.trial.mean, 0)
            rays, fineness = rays + alone.rays, max(fineness, alone.fineness)
            unsound |= alone.trial.cov > 0.25
        if unsound:
            doubtful.append((part.parts[0].mode, min(bound, 1e4 * mass or bound)))
        start = int(easy or len(parts) == 1)  # without its own uniform directions
        shares = mixture.weights[start:] / mixture.weights[start:].sum()
        mixtures.append(Mixture([normal.placed(part.space.basis) for normal in mixture.normals[start:]], shares))
        masses.append(mass)
    size, total = region.space.dimension, sum(masses)
    if not points:
        return Survey(Sampler(region, _alone(Normal(np.zeros(size))), 1e-8, rng), ())
    weights = np.concatenate([a * m.weights for a, m in zip(_evened(np.array(masses), 0.15), mixtures, strict=True)])
    normals = list(itertools.chain.from_iterable(mixture.normals for mixture in mixtures))
    guess = min(total or 1, float(scipy.special.ndtr(-points[0].distance))) / 3
    sampler = Sampler(region, _defended(normals, weights, size, points[0].distance), guess, rng)
    sampler.rays, sampler.fineness = rays, fineness
    return Survey(sampler, tuple(mode for mode, most in doubtful if most > 0.01 * total))
