"""Improving the mixture that `dis` draws its directions from, by what its rays have met.

Part of it always stays as it began, and part stays uniform. So it can be only so much worse than the first guess, and
no direction is left out.
"""

import numpy as np

from lsdxl.arrays import Array
from lsdxl.reliability.mixture import Mixture, Normal, fitted
from lsdxl.reliability.space import directions

UNIFORM = 0.1
"""The share of the first normal, which lies at the origin."""
_KEPT = 0.25
_MOST_NEW = 12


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
            fits.append(fitted(points[:, own], np.log(values[own]), min(10 + 6 * size, count / 2)))
    return fits + seeds


def improved(first: Mixture, mixture: Mixture, points: Array, values: Array, log_ratio: Array) -> Mixture:
    """The mixture that would have given these rays the least variance.

    Each ray has a point in the region, its estimate of the probability, and the log ratio that it was drawn with.
    """
    values = values / values.max()
    normals = [*mixture.normals, *_new_normals(mixture, points, np.maximum(values, 1e-200))]
    floor = np.zeros(len(normals))
    floor[: len(first.normals)] = _KEPT * first.weights
    floor[0] = UNIFORM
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
