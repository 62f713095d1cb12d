"""Estimators of location and scale, for many sorted samples at once: one sample a row."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.distributions import Distribution

TRIALS = 3999
LARGEST_SIMULATED = 200


def _normal(x: Array) -> tuple[Array, Array]:
    return x.mean(-1, keepdims=True), x.std(-1, ddof=1, keepdims=True)


def _gumbel(x: Array) -> tuple[Array, Array]:
    """Maximum likelihood: the scale s solves s = mean(x) − Σ x·exp(−x/s) / Σ exp(−x/s)."""
    least = x[..., :1]
    unit = (x - least).mean(-1, keepdims=True)
    z = (x - least) / unit
    low, high, scale = np.zeros_like(unit), np.ones_like(unit), np.full_like(unit, 0.5)
    for _ in range(100):  # Newton's method on a rising function, kept inside its bracket
        weight = np.exp(-z / scale)
        total = weight.mean(-1, keepdims=True)
        weight *= z
        first = weight.mean(-1, keepdims=True) / total
        variance = (weight * z).mean(-1, keepdims=True) / total - first**2
        residual = scale + first - 1
        if np.abs(residual).max() < 1e-12:
            break
        low, high = np.where(residual < 0, scale, low), np.where(residual > 0, scale, high)
        step = scale - residual / (1 + variance / scale**2)
        scale = np.where((step >= low) & (step <= high), step, (low + high) / 2)
    return least - unit * scale * np.log(total), unit * scale


def _uniform(x: Array) -> tuple[Array, Array]:
    """Unbiased, since maximum likelihood would put the bounds on the sample's own extremes."""
    gap = (x[..., -1:] - x[..., :1]) / (x.shape[-1] - 1)
    return x[..., :1] - gap, gap * (x.shape[-1] + 1)


def _exponential(x: Array) -> tuple[Array, Array]:
    """Unbiased, for the same reason."""
    n = x.shape[-1]
    scale = (x - x[..., :1]).sum(-1, keepdims=True) / (n - 1)
    return x[..., :1] - scale / n, scale


def gamma_shape(x: Array) -> Array:
    """Maximum likelihood: ln k − ψ(k) = ln mean(x) − mean(ln x), from Thom's estimate."""
    ratio = x / x.mean(-1, keepdims=True)
    gap = (ratio - 1 - np.log(ratio)).mean(-1, keepdims=True)
    thom = shape = (1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap)
    for _ in range(12):  # Newton's method in 1/k
        k = np.minimum(shape, 1e4)
        slope = k - k**2 * scipy.special.polygamma(1, k)
        shape = 1 / (1 / k + (np.log(k) - scipy.special.digamma(k) - gap) / slope)
        shape = np.where(thom > 1e3, thom, shape)  # there Thom's is the more exact
    return np.asarray(shape)


@dataclass(frozen=True)
class Standard:
    """A family of location and scale: its estimator, and the mean, sd and distribution of its standard member."""

    estimate: Callable[[Array], tuple[Array, Array]]
    mean: float
    sd: float
    cdf: Callable[[Array], Array]


STANDARDS = {
    "normal": Standard(_normal, 0, 1, lambda z: np.asarray(scipy.special.ndtr(z))),
    "gumbel": Standard(_gumbel, np.euler_gamma, math.pi / math.sqrt(6), lambda z: np.exp(-np.exp(-z))),
    "uniform": Standard(_uniform, 0.5, math.sqrt(1 / 12), lambda z: z),
    "exponential": Standard(_exponential, 1, 1, lambda z: -np.expm1(-z)),
}


def distance(cdf: Array) -> Array:
    """The largest gap between the sample's steps and the fitted `cdf`, given at the sorted values."""
    n = cdf.shape[-1]
    return np.asarray(np.abs(cdf - (np.arange(n) + 0.5) / n).max(-1) + 0.5 / n)


@functools.lru_cache(maxsize=128)
def simulated_fits(family: str, n: int) -> tuple[Array, Array, Array]:
    """The `distance`, location and scale fitted to each of `TRIALS` samples of a key of `STANDARDS`."""
    standard, scores = STANDARDS[family], np.random.default_rng(0).standard_normal((TRIALS, n))
    x = Distribution(family, standard.mean, standard.sd).from_normal(np.sort(scores))
    location, scale = standard.estimate(x)
    return distance(standard.cdf((x - location) / scale)), location, scale
