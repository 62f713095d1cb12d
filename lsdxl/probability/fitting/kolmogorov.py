"""The Kolmogorov-Smirnov test of a distribution that was fitted to the same sample.

Fitting pulls the distribution towards the sample, so the textbook p-value is far too large. The statistic's
own distribution is simulated instead (Lilliefors's method), refitting every simulated sample.
"""

import functools
import math
from collections.abc import Callable

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.fitting.estimators import LARGEST_SIMULATED, TRIALS, distance, gamma_shape, simulated_fits
from lsdxl.probability.fitting.l_moments import gev_parameters, gev_variate

__all__ = ["distance", "distance_from", "gev_p_value", "p_value"]

_STRETCH = 32
_LARGEST_SHAPE = 1000.0  # a gamma distribution is then as good as normal


def distance_from(cdf: Callable[[Array], Array], x: Array) -> float:
    """`distance(cdf(x))`, without calling `cdf` in the stretches of the sorted sample that cannot hold the maximum."""
    steps, ends = (np.arange(x.size) + 0.5) / x.size, np.append(np.arange(0, x.size - 1, _STRETCH), x.size - 1)
    fitted, own = cdf(x[ends]), steps[ends]
    gap = np.abs(fitted - own).max()
    bounds = np.maximum(fitted[1:] - own[:-1], own[1:] - fitted[:-1])
    (inside,) = np.nonzero(np.repeat(bounds > gap, np.diff(ends)))
    return float(np.abs(cdf(x[inside]) - steps[inside]).max(initial=gap) + 0.5 / x.size)


def _scaled(gap: Array | float, n: int) -> Array:
    """Bol'shev's form of the statistic, whose distribution hardly depends on n."""
    return np.asarray((n * gap + 1 / 6) / math.sqrt(n))


def _share_beyond(gap: float, n: int, simulated: Array, size: int) -> float:
    return (1 + int(np.count_nonzero(_scaled(simulated, size) >= _scaled(gap, n)))) / (1 + TRIALS)


@functools.lru_cache(maxsize=128)
def _gamma_distances(n: int, shape: float) -> Array:
    x = np.sort(np.maximum(np.random.default_rng(0).standard_gamma(shape, (TRIALS, n)), 1e-300))
    k = gamma_shape(x)
    return distance(scipy.special.gammainc(k, k * x / x.mean(-1, keepdims=True)))


def p_value(gap: float, n: int, family: str, shape: float = 1) -> float:
    """The chance of so large a `gap` in a sample of `family`: a key of `STANDARDS`, or gamma with its `shape`."""
    size, near_shape = min(n, LARGEST_SIMULATED), float(f"{min(shape, _LARGEST_SHAPE):.1e}")
    simulated = _gamma_distances(size, near_shape) if family == "gamma" else simulated_fits(family, size)[0]
    return _share_beyond(gap, n, simulated, size)


def _gev_distance(x: Array) -> Array:
    with np.errstate(over="ignore"):
        return distance(np.exp(-np.exp(-gev_variate(x, *gev_parameters(x)))))


@functools.lru_cache(maxsize=128)
def _gev_distances(n: int, shape: float) -> Array:
    gumbel = np.sort(np.random.default_rng(0).gumbel(size=(TRIALS, n)))
    return _gev_distance(np.expm1(shape * gumbel) / shape if shape else gumbel)


def gev_p_value(x: Array) -> float:
    """The same for a GEV that is fitted to the sorted sample by L-moments."""
    size, near_shape = min(x.size, LARGEST_SIMULATED), round(gev_parameters(x)[2].item(), 2)
    return _share_beyond(float(_gev_distance(x)), x.size, _gev_distances(size, near_shape), size)
