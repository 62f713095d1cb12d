"""Where `dis` sends its rays: a mixture made from the design points, and then improved from what the rays met.

However it is improved, part of it stays as it began and part stays uniform. So it can be only so much worse than the
first guess, and no direction is left out.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.reliability.mixture import Mixture, Normal, fitted
from lsdxl.reliability.search import Point, slopes
from lsdxl.reliability.space import directions, lengths

_UNIFORM = 0.1
_KEPT = 0.3
_MOST_POINTS = 400
_MOST_NEW = 12


def _tempered(log_weights: Array, wanted: float) -> Array:
    """The weights, flattened as little as gives them the effective number `wanted`."""
    for power in 0.7 ** np.arange(14):
        weights = np.exp(power * (log_weights - log_weights.max()))
        if weights.sum() ** 2 >= wanted * (weights @ weights):
            break
    return np.asarray(weights)


def _outline(point: Point, rng: np.random.Generator) -> Normal | None:
    """The shape of a piece that a standard normal at its design point seldom hits: an island, a band or a corner.

    The cross-entropy method shrinks that normal onto it.
    """
    region, space = point.region, point.region.space
    start = normal = Normal(point.u)
    if region.contains(start.draw(rng, 64)).mean() > 0.15:
        return None
    count = 400 + 60 * space.dimension
    slope = slopes(point)[:, None] if point.functions else None
    for _ in range(20):
        u = normal.draw(rng, count)
        if slope is None:  # nothing tells how near a miss is, but the point itself is on the boundary
            miss = np.where(region.contains(u), 0, lengths(u - point.u[:, None]))
        else:
            with np.errstate(all="ignore"):
                values = region.evaluate(point.functions, space.values(space.normals(u)))
                miss = np.nan_to_num(np.where(np.isinf(slope), values > 0, values / slope), nan=1e9).max(axis=0)
        level = max(np.quantile(miss, 0.2), 0)
        u = u[:, miss <= level]
        own, target = Mixture([normal, start], np.ones(2)).log_ratios(directions(u), lengths(u))
        normal = fitted(u, _tempered((0 if level == 0 else target) - own, u.shape[1] / 3), 0.4)
        if level == 0:
            return normal
    return None


def first_guess(points: Sequence[Point], size: int, rng: np.random.Generator) -> Mixture:
    """The uniform directions; then each design point, half by Okuda's eq. (33) and half evenly among those in doubt.

    Φ(−β) can be wrong by any factor, but no piece holds more than all that lies outside its sphere.
    """
    points = points[:_MOST_POINTS]
    if not points:
        return Mixture([Normal(np.zeros(size))], np.ones(1))
    distance = np.array([point.distance for point in points])
    level = scipy.special.log_ndtr(-distance)
    first_order = np.exp(level - level[0])
    bound = np.array([point.region.space.outside(point.distance) for point in points])
    normals, paper, even = [], [], []
    guess = 0.0
    for point, share, most in zip(points, first_order, bound, strict=True):
        if most < 1e-3 * guess and share < 1e-3:
            continue
        outline = _outline(point, rng)
        if outline is None:
            guess = max(guess, float(share * np.exp(level[0])))
        for normal in filter(None, [Normal(point.u), outline]):
            normals.append(normal.placed(point.region.space.basis))
            paper.append(share)
            even.append(1.0 if share > 0.01 else 0.3)
    weights = (1 - _UNIFORM) * (0.75 * np.divide(paper, sum(paper)) + 0.25 * np.divide(even, sum(even)))
    wide = Normal(np.zeros(size), float(np.sqrt(1 + distance[0] ** 2 / size)))
    return Mixture([wide, *normals], np.append(_UNIFORM, weights))


def _new_normals(mixture: Mixture, points: Array, values: Array) -> list[Normal]:
    """Normals fitted to all the points, and to those nearest each component or each unexpectedly heavy ray."""
    size, unit = len(points), directions(points)
    seeds: list[Normal] = []
    for i in np.argsort(-values)[:40]:
        heavy = values[i] ** 2 > 0.02 * (values @ values)
        if heavy and len(seeds) < 6 and all(np.linalg.norm(s.mean - points[:, i]) > 1 + size**0.5 / 2 for s in seeds):
            seeds.append(Normal(points[:, i]))
    both = Mixture([*mixture.normals, *seeds], np.append(mixture.weights, np.full(len(seeds), 0.02)))
    owner = np.argmax(both.log_ratios(unit) + np.log(both.weights)[:, None], axis=0)
    load = np.bincount(owner, values)
    groups = [owner == k for k in np.argsort(-load)[:_MOST_NEW] if load[k] > 0.02 * load.sum()]
    fits = []
    for own in [owner >= 0, *groups[: len(groups) * (len(groups) > 1)]]:
        count = np.count_nonzero(own)
        if count >= 8 + 3 * size:
            fits.append(fitted(points[:, own], _tempered(np.log(values[own]), min(10 + 6 * size, count / 2)), 0.4))
    return fits + seeds


def improved(first: Mixture, mixture: Mixture, points: Array, values: Array, log_ratio: Array) -> Mixture:
    """The mixture that would have given these rays the least variance.

    Each ray has a point in the region, its estimate of the probability, and the log ratio that it was drawn with.
    """
    values = values / values.max()
    normals = [*mixture.normals, *_new_normals(mixture, points, np.maximum(values, 1e-200))]
    floor = np.zeros(len(normals))
    floor[: len(first.normals)] = _KEPT * first.weights
    floor[0] = _UNIFORM
    free = np.full(len(normals), (1 - floor.sum()) / len(normals))
    ratios = np.exp(np.clip(Mixture(normals, free).log_ratios(directions(points)) - log_ratio, -200, 200))
    for _ in range(25):
        gain = ratios @ np.square(values / ((floor + free) @ ratios))
        free *= np.sqrt(gain / gain.max()) + 1e-12
        free *= (1 - floor.sum()) / free.sum()
    weights = floor + free
    weights[: len(mixture.normals)] = 0.8 * weights[: len(mixture.normals)] + 0.2 * mixture.weights
    kept = np.flatnonzero((floor > 0) | (weights > 0.004))
    return Mixture([normals[i] for i in kept], weights[kept] / weights[kept].sum())
