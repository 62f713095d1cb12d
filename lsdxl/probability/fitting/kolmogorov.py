"""The Kolmogorov-Smirnov test of a distribution that was fitted to the same sample.

Fitting pulls the distribution towards the sample, so the textbook p-value is far too large. The statistic's
own distribution is simulated instead (Lilliefors's method), refitting every simulated sample.
"""

import functools
import math

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.distributions import Distribution
from lsdxl.probability.fitting.estimators import STANDARDS, gamma_shape

_TRIALS = 3999
_LARGEST_SIMULATED = 200
_LARGEST_SHAPE = 1000.0  # a gamma distribution is then as good as normal


def distance(cdf: Array) -> Array:
    """The largest gap between the sample's steps and the fitted `cdf`, given at the sorted values."""
    n = cdf.shape[-1]
    return np.asarray(np.abs(cdf - (np.arange(n) + 0.5) / n).max(-1) + 0.5 / n)


def _scaled(gap: Array | float, n: int) -> Array:
    """Bol'shev's form of the statistic, whose distribution hardly depends on n."""
    return np.asarray((n * gap + 1 / 6) / math.sqrt(n))


@functools.lru_cache(maxsize=128)
def _simulated(family: str, n: int, shape: float) -> Array:
    rng = np.random.default_rng(0)
    if family == "gamma":
        x = np.sort(np.maximum(rng.standard_gamma(shape, (_TRIALS, n)), 1e-300))
        k = gamma_shape(x)
        return _scaled(distance(scipy.special.gammainc(k, k * x / x.mean(-1, keepdims=True))), n)
    x = Distribution(family, 0, 1).from_normal(np.sort(rng.standard_normal((_TRIALS, n))))
    location, scale = STANDARDS[family].estimate(x)
    return _scaled(distance(STANDARDS[family].cdf((x - location) / scale)), n)


def p_value(gap: float, n: int, family: str, shape: float = 1) -> float:
    """The chance of so large a `gap` in a sample of `family`: a key of `STANDARDS`, or gamma with its `shape`."""
    near_shape = float(f"{min(shape, _LARGEST_SHAPE):.1e}")
    simulated = _simulated(family, min(n, _LARGEST_SIMULATED), near_shape)
    return (1 + int(np.count_nonzero(simulated >= _scaled(gap, n)))) / (1 + _TRIALS)
