"""Likely points of a set of which nothing is known but whether a point is in it.

With every variable's scatter made several times wider, even a rare set is hit. The scatter is then narrowed step by
step, while the hits are resampled and stirred, so that they gather where the probability is.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.reliability.space import lengths

_WIDTHS = 1.5, 2.5, 4.0, 8.0
_TRIALS = 5000
_PARTICLES = 400
_STIRS = 6
_MOST_STEPS = 120


def gathered(contains: Callable[[Array], NDArray[np.bool_]], size: int, rng: np.random.Generator, end: float) -> Array:
    """Columns that are about normal within the set, with the sd `end`; none if the set is never hit."""
    u, width = np.empty((size, 0)), 1.0
    for wider in _WIDTHS:
        tried = wider * rng.standard_normal((size, _TRIALS))
        if (hits := tried[:, contains(tried)]).size > 2 * u.size:
            u, width = hits, wider
        if u.shape[1] > _PARTICLES / 4:
            break
    step = 0.5
    for _ in range(_MOST_STEPS):
        if not u.size or width <= end:
            break
        energy = lengths(u) ** 2 / 2
        cooled = min(1 / (energy.std() + 1e-9), 0.5 / width**2)
        weights = np.cumsum(np.exp(cooled * (energy.min() - energy)))
        u = u[:, np.searchsorted(weights, (np.arange(_PARTICLES) + rng.random()) * weights[-1] / _PARTICLES)]
        width = (width**-2 + cooled) ** -0.5
        for _ in range(_STIRS):
            steps = np.minimum(step * np.exp(rng.uniform(-1, 1, _PARTICLES)), 1)
            moved = rng.random(u.shape) < rng.choice([1, 0.2], _PARTICLES)  # some variables may be freer than others
            tried = np.where(moved, np.sqrt(1 - steps**2) * u + steps * width * rng.standard_normal(u.shape), u)
            accepted = contains(tried)
            u = np.where(accepted, tried, u)
            step = min(step * float(np.exp(accepted.mean() - 0.4)), 1)
    return u
