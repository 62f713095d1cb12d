"""An oracle that shares nothing with lsdxl: SciPy's distributions, and plain quadrature."""

import functools
import json
import math
from pathlib import Path

import numpy as np
from scipy import optimize, special, stats

CASES = json.loads((Path(__file__).parents[1] / "data" / "factors.json").read_text(encoding="utf-8"))
HEADER = ["name", "distribution", "nominal", "bias", "cov", "role"]


def _shape(cov, sign):
    def miss(k):
        return special.gammaln(1 + 2 * sign / k) - 2 * special.gammaln(1 + sign / k) - math.log1p(cov**2)

    return optimize.brentq(miss, 2.0001 if sign < 0 else 0.2, 500)


@functools.cache
def frozen(kind, mean, cov):
    sd = mean * cov
    if kind == "lognormal":
        return stats.lognorm(math.sqrt(math.log1p(cov**2)), scale=mean / math.hypot(1, cov))
    if kind == "gumbel":
        scale = sd * math.sqrt(6) / math.pi
        return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    if kind == "frechet":
        return stats.invweibull(k := _shape(cov, -1), scale=mean / math.gamma(1 - 1 / k))
    if kind == "weibull":
        return stats.weibull_min(k := _shape(cov, 1), scale=mean / math.gamma(1 + 1 / k))
    return {
        "normal": stats.norm(mean, sd),
        "gamma": stats.gamma(cov**-2, scale=mean * cov**2),
        "uniform": stats.uniform(mean - sd * math.sqrt(3), sd * math.sqrt(12)),
        "exponential": stats.expon(mean - sd, sd),
    }[kind]


def maximum_at(annual, years, u, zeros=0.0):
    """The maximum of `years` values of a SciPy distribution, with a share of zeros, at the standard normal value u."""
    log_p = np.maximum(special.log_ndtr(u) / years, -700)
    above = -np.expm1(log_p) / (1 - zeros)
    if zeros:
        return np.where(above < 1, annual.isf(np.minimum(above, 1)), 0)
    return np.where(log_p < -0.7, annual.ppf(np.exp(log_p)), annual.isf(above))


def effect_at(load, years, u):
    """The load's effect, as its maximum over the period, at the standard normal value u."""
    if not load.cov:
        return np.full(np.shape(u), load.nominal * load.bias)
    ratio = frozen(load.distribution, load.bias, load.cov)
    return load.nominal * maximum_at(ratio, years if load.role == "primary" else 1, u)


def nodes(count=321):
    """Values and weights of the trapezoid rule in normal space."""
    u = np.linspace(-8, 8, count)
    density = np.exp(-(u**2) / 2)
    return u, density / density.sum()


def combined(operation, one, other, size):
    """Values and weights of the sum or product of two variables, gathered into narrow bins, each at its own mean."""
    values, weight = operation.outer(one[0], other[0]).ravel(), np.outer(one[1], other[1]).ravel()
    bins = np.round(np.arcsinh(values / size * 10) * 300).astype(int)
    mass, moment = (np.bincount(bins - bins.min(), w) for w in (weight, weight * values))
    return moment[mass > 0] / mass[mass > 0], mass[mass > 0]


@functools.lru_cache(maxsize=4)
def _sum_of(loads, years):
    (u, weight), total = nodes(), (np.zeros(1), np.ones(1))
    for load in loads:
        total = combined(np.add, total, (effect_at(load, years, u), weight), max(abs(each.nominal) for each in loads))
    return total


def beta_against(total, mean_r, cov_r):
    """From P(R < total), with the lognormal resistance's distribution function inside the sum."""
    log_sd = math.sqrt(math.log1p(cov_r**2))
    z = (np.log(np.maximum(total[0], 1e-200) / np.asarray(mean_r)[..., None]) + log_sd**2 / 2) / log_sd
    return -special.ndtri(special.ndtr(z) @ total[1])


def true_beta(loads, mean_r, cov_r, years):
    return beta_against(_sum_of(tuple(loads), years), mean_r, cov_r)


def first_order_beta(loads, mean_r, cov_r, years):
    """The distance to the failure surface, by a general optimiser from several starts."""
    log_sd = math.sqrt(math.log1p(cov_r**2))

    def distance(u):
        total = sum(effect_at(load, years, value) for load, value in zip(loads, u, strict=True))
        return u @ u + ((math.log(max(total, 1e-9) / mean_r) + log_sd**2 / 2) / log_sd) ** 2

    starts = 2 * np.eye(len(loads))
    return math.sqrt(min(optimize.minimize(distance, x, bounds=[(-7, 7)] * len(x)).fun for x in starts))
