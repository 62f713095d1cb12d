"""The Kolmogorov-Smirnov test of a distribution that was fitted to the same sample.

Fitting pulls the distribution towards the sample, so the textbook p-value is far too large. The statistic's
own distribution is simulated instead (Lilliefors's method), refitting every simulated sample.
"""

import functools
import math

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.fitting.estimators import LARGEST_SIMULATED, TRIALS, distance, gamma_shape, simulated_fits

__all__ = ["distance", "p_value"]

_LARGEST_SHAPE = 1000.0  # a gamma distribution is then as good as normal


def _scaled(gap: Array | float, n: int) -> Array:
    """Bol'shev's form of the statistic, whose distribution hardly depends on n."""
    return np.asarray((n * gap + 1 / 6) / math.sqrt(n))


@functools.lru_cache(maxsize=128)
def _gamma_distances(n: int, shape: float) -> Array:
    x = np.sort(np.maximum(np.random.default_rng(0).standard_gamma(shape, (TRIALS, n)), 1e-300))
    k = gamma_shape(x)
    return distance(scipy.special.gammainc(k, k * x / x.mean(-1, keepdims=True)))


def p_value(gap: float, n: int, family: str, shape: float = 1) -> float:
    """The chance of so large a `gap` in a sample of `family`: a key of `STANDARDS`, or gamma with its `shape`."""
    size, near_shape = min(n, LARGEST_SIMULATED), float(f"{min(shape, _LARGEST_SHAPE):.1e}")
    simulated = _gamma_distances(size, near_shape) if family == "gamma" else simulated_fits(family, size)[0]
    return (1 + int(np.count_nonzero(_scaled(simulated, size) >= _scaled(gap, n)))) / (1 + TRIALS)
