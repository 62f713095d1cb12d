"""One fit, and the ranking of several."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite
from lsdxl.errors import LsdError
from lsdxl.probability.distributions import DISTRIBUTIONS, Distribution
from lsdxl.probability.fitting import kolmogorov
from lsdxl.probability.fitting.estimators import STANDARDS, gamma_shape
from lsdxl.text import shown, suggest

MIN_SAMPLES = 5
MAX_SAMPLES = 1_000_000

CANDIDATES = ("normal", "lognormal", "gumbel", "frechet", "weibull", "gamma")
"""Ranked by default. Uniform and exponential fits put a bound next to the data, so they must be asked for."""

_OF_LOGARITHM = {"lognormal": "normal", "frechet": "gumbel", "weibull": "gumbel"}


@dataclass(frozen=True)
class Fit:
    distribution: Distribution
    n: int
    ks: float
    """The Kolmogorov-Smirnov distance."""
    p_value: float
    """Of `ks`, allowing for the fitted parameters. Never below 0.00025, the simulation's resolution."""
    aic: float
    """Akaike's criterion: the smaller, the likelier. Differences below 2 mean little."""

    @property
    def rejected(self) -> bool:
        """At the 5% level."""
        return self.p_value <= 0.05


@dataclass(frozen=True)
class Ranking:
    fits: tuple[Fit, ...]
    """The likeliest first."""
    unfitted: Mapping[str, str]
    """For each family that cannot describe the sample, why not."""


def checked_sample(samples: ArrayLike, name: str = "samples") -> Array:
    """The values in rising order, so that no result depends on their order."""
    x = finite(samples, name)
    if x.ndim != 1:
        raise LsdError(f"{name}: must be one list of values, but has the shape {x.shape}")
    if x.size < MIN_SAMPLES:
        raise LsdError(f"{name}: needs at least {MIN_SAMPLES} values, but has {x.size}")
    if x.size > MAX_SAMPLES:
        raise LsdError(f"{name}: there are {x.size:,} values; the limit is {MAX_SAMPLES:,}")
    x = np.sort(x)
    size = max(-x[0], x[-1])
    if size and not 1e-60 < size < 1e60:
        raise LsdError(f"{name}: values of the size {size:g} are out of range; give them in another unit")
    if x[-1] - x[0] <= 1e-8 * size:
        raise LsdError(f"{name}: all the values are {x[0]:g}, so they show no scatter")
    return x


def _mean_and_sd(x: Array, kind: str) -> tuple[float, float]:
    if kind in STANDARDS:
        standard = STANDARDS[kind]
        location, scale = (part.item() for part in standard.estimate(x))
        return location + standard.mean * scale, standard.sd * scale
    if x[0] <= 0:
        raise LsdError(f"it needs positive values, but the least is {x[0]:g}")
    if x[-1] > 1e30 * x[0]:
        raise LsdError("the values span more than 30 powers of ten")
    if kind == "gamma":
        return float(x.mean()), float(x.mean()) / math.sqrt(gamma_shape(x).item())
    sign = -1 if kind == "weibull" else 1
    location, scale = (part.item() for part in STANDARDS[_OF_LOGARITHM[kind]].estimate(sign * np.log(x[::sign])))
    if kind == "frechet" and scale >= 0.499:
        raise LsdError(f"its tail would be so heavy (shape {1 / scale:.3g}) that it had no sd")
    if scale > 4:
        raise LsdError("its COV would be far beyond any load's or strength's")
    if kind == "lognormal":
        log_mean, log_spread = scale**2 / 2, scale**2
    else:
        power = -sign * scale
        log_mean = math.lgamma(1 + power)
        if scale > 1e-4:
            log_spread = math.lgamma(1 + 2 * power) - 2 * log_mean
        else:  # the series, since that difference cancels
            log_spread = power**2 * float(scipy.special.zeta(2) - 2 * scipy.special.zeta(3) * power)
    mean = math.exp(sign * location + log_mean)
    return mean, mean * math.sqrt(math.expm1(log_spread))


def _fit(x: Array, kind: str) -> Fit:
    fitted = Distribution(kind, *_mean_and_sd(x, kind))
    gap = kolmogorov.distance_from(fitted.cdf, x)
    shape = (fitted.mean / fitted.sd) ** 2 if kind == "gamma" else 1
    p_value = kolmogorov.p_value(gap, x.size, _OF_LOGARITHM.get(kind, kind), shape)
    return Fit(fitted, x.size, gap, p_value, 4 - 2 * float(fitted.logpdf(x).sum()))


def rank_fits(samples: ArrayLike, kinds: Iterable[str] = CANDIDATES) -> Ranking:
    """Fit and test each family, and order them by likelihood. Raises if none can be fitted.

    Estimates are by maximum likelihood, except that normal and lognormal ones divide by n − 1, as STDEV.S does,
    and uniform and exponential ones are unbiased.
    """
    x = checked_sample(samples)
    known = [kind for kind in DISTRIBUTIONS if kind != "constant"]
    fits, unfitted = [], {}
    for kind in kinds:
        if kind not in known:
            raise LsdError(f"distribution: {shown(kind)} cannot be fitted; {suggest(str(kind), known)}")
        try:
            fits.append(_fit(x, kind))
        except LsdError as error:
            unfitted[kind] = str(error)
    if not fits:
        reasons = "; ".join(f"a {kind} distribution does not fit: {why}" for kind, why in unfitted.items())
        raise LsdError(f"samples: {reasons or 'no distribution was named'}")
    return Ranking(tuple(sorted(fits, key=lambda one: one.aic)), MappingProxyType(unfitted))


def fit(samples: ArrayLike, kind: str) -> Fit:
    """One family, fitted and tested as in `rank_fits`."""
    return rank_fits(samples, [kind]).fits[0]
