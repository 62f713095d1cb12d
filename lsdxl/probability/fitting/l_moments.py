"""L-moments, and the parameters that they give (Hosking 1990, Tables 1 and 2). One sorted sample a row."""

import math

import numpy as np
import scipy

from lsdxl.arrays import Array

_LOG_2, _LOG_3 = math.log(2), math.log(3)
_LEAST_SHAPE = 1e-7
"""A GEV's formulas divide by its shape, so a smaller one is rounded up to this."""


def l_moments(x: Array) -> tuple[Array, Array, Array]:
    """λ1, λ2 and λ3, from the unbiased probability-weighted moments."""
    n, mean = x.shape[-1], x.mean(-1, keepdims=True)
    rank, centred = np.arange(n, dtype=np.float64), x - mean
    b1 = (centred * rank / (n - 1)).mean(-1, keepdims=True)
    b2 = (centred * rank * (rank - 1) / ((n - 1) * (n - 2))).mean(-1, keepdims=True)
    return mean, 2 * b1, 6 * (b2 - b1)


def _off_zero(shape: Array) -> Array:
    return np.where(np.abs(shape) < _LEAST_SHAPE, _LEAST_SHAPE, shape)


def gev_parameters(x: Array) -> tuple[Array, Array, Array]:
    """Location, scale and ξ, which solves τ3 = 2(3^ξ − 1)/(2^ξ − 1) − 3 by bisection."""
    l1, l2, l3 = l_moments(x)
    low, high = np.full_like(l1, -5), np.full_like(l1, 1 - 1e-6)
    for _ in range(45):
        shape = _off_zero((low + high) / 2)
        below = 2 * np.expm1(shape * _LOG_3) / np.expm1(shape * _LOG_2) - 3 < l3 / l2
        low, high = np.where(below, shape, low), np.where(below, high, shape)
    gamma = scipy.special.gamma(1 - shape)
    scale = l2 * shape / (np.expm1(shape * _LOG_2) * gamma)
    return l1 - scale * (gamma - 1) / shape, scale, shape


def gev_variate(x: Array, location: Array | float, scale: Array | float, shape: Array | float) -> Array:
    """−ln(−ln F), which is infinite beyond the distribution's bound."""
    xi = _off_zero(np.asarray(shape))
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(np.maximum(xi * (x - location) / scale, -1)) / xi)


def _gamma_shape(ratio: float) -> float:
    """λ2/λ1 = Γ(k + ½)/(√π·Γ(k + 1))."""

    def excess(log_k: float) -> float:
        k = math.exp(log_k)
        return float(scipy.special.poch(k, 0.5)) / (k * math.sqrt(math.pi)) - ratio

    return math.exp(scipy.optimize.brentq(excess, -80, 50))


def parameters(x: Array, kind: str) -> dict[str, float]:
    """Those of a family of two, as `distribution_from` takes them. Families that start at 0 need positive values."""
    l1, l2, _ = (part.item() for part in l_moments(x))
    sd_per_l2 = {"normal": math.sqrt(math.pi), "gumbel": math.pi / math.sqrt(6) / _LOG_2}
    sd_per_l2 |= {"uniform": math.sqrt(3), "exponential": 2.0}
    if kind in sd_per_l2:
        return {"mean": l1, "sd": sd_per_l2[kind] * l2}
    ratio = min(l2 / l1, 1 - 1e-9)
    if kind == "lognormal":
        return {"mean": l1, "log_sd": 2 * float(scipy.special.erfinv(ratio))}
    if kind == "gamma":
        return {"mean": l1, "shape": _gamma_shape(ratio)}
    return {"mean": l1, "shape": _LOG_2 / (math.log1p(ratio) if kind == "frechet" else -math.log1p(-ratio))}
