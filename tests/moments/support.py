import math

import numpy as np

from lsdxl.probability import Distribution, Variable
from lsdxl.probability.joint import JointDistribution


def joint(*rows, correlation=None, **named):
    """Variables from (distribution, mean, sd); those without a name are x1, x2, ..."""
    rows = {f"x{i}": row for i, row in enumerate(rows, 1)} | named
    return JointDistribution([Variable(name, Distribution(*row)) for name, row in rows.items()], correlation)


def equal_correlation(n, rho):
    return rho + (1 - rho) * np.eye(n)


def lognormal_moments(mean, log_variance):
    w, spread = math.exp(log_variance), math.sqrt(math.expm1(log_variance))
    return mean, mean * spread, (w + 2) * spread, w**4 + 2 * w**3 + 3 * w**2 - 3


def table(**rows):
    return [["name", "distribution", "mean", "sd"], *([name, *row] for name, row in rows.items())]


def column(values):
    return [[value] for value in np.asarray(values, dtype=object).tolist()]


def draw(kind, mean, sd, size, seed=0):
    return Distribution(kind, mean, sd).from_normal(np.random.default_rng(seed).standard_normal(size))
