"""The distributions that a sample leaves plausible: a parametric bootstrap within each family, weighted by likelihood.

Each family is one of location and scale after a transform of the values, so the errors of its estimates have a
distribution that depends on nothing unknown. Undoing each simulated error gives one plausible member.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.probability.distributions import Distribution
from lsdxl.probability.fitting import MIN_SAMPLES
from lsdxl.probability.fitting.estimators import LARGEST_SIMULATED, STANDARDS, TRIALS, simulated_fits


class _Transform(NamedTuple):
    forward: Callable[[Array], Array]
    inverse: Callable[[Array], Array]
    log_slope: Callable[[Array], Array]
    sign: int = 1


_SAME = _Transform(np.positive, np.positive, np.zeros_like)
_LOG = _Transform(lambda x: np.log(np.maximum(x, 0)), np.exp, lambda x: -np.log(x))
_MINUS_LOG = _Transform(lambda x: -_LOG.forward(x), lambda y: np.exp(-y), _LOG.log_slope, -1)
_CUBE_ROOT = _Transform(np.cbrt, lambda y: y * y * y, lambda x: -math.log(3) - 2 / 3 * np.log(x))

_FAMILIES = {
    "normal": ("normal", _SAME),
    "gumbel": ("gumbel", _SAME),
    "lognormal": ("normal", _LOG),
    "frechet": ("gumbel", _LOG),
    "weibull": ("gumbel", _MINUS_LOG),
    "gamma": ("normal", _CUBE_ROOT),  # Wilson and Hilferty's approximation
}


@dataclass(frozen=True)
class Members:
    """Distributions of one family, one a row: transform(X) = location + scale·Z."""

    standard: Distribution
    transform: _Transform
    location: Array
    scale: Array
    zeros: Array | None = None
    """The share of the values that are 0, where the family describes only the others."""

    def rows(self, chosen: NDArray[np.bool_]) -> "Members":
        zeros = None if self.zeros is None else self.zeros[chosen]
        return Members(self.standard, self.transform, self.location[chosen], self.scale[chosen], zeros)

    def from_normal(self, u: Array) -> Array:
        if self.zeros is None:
            return self._from_normal(u)
        above = scipy.special.ndtr(-u) / (1 - self.zeros)
        return np.where(above < 1, self._from_normal(-scipy.special.ndtri(np.minimum(above, 1))), 0)

    def logcdf(self, x: Array) -> Array:
        if self.zeros is None:
            return self._logcdf(x)
        return np.where(x < 0, -np.inf, np.log1p((1 - self.zeros) * np.expm1(self._logcdf(x))))

    def _from_normal(self, u: Array) -> Array:
        return self.transform.inverse(self.location + self.scale * self.standard.from_normal(self.transform.sign * u))

    def _logcdf(self, x: Array) -> Array:
        log_below = self.standard.logcdf((self.transform.forward(x) - self.location) / self.scale)
        if self.transform.sign > 0:
            return log_below
        return np.where(log_below < -1, np.log1p(-np.exp(log_below)), np.log(-np.expm1(log_below)))

    @functools.cached_property
    def spread(self) -> Array:
        return np.asarray(np.ptp(self.from_normal(np.array([-2.0, 2.0])), axis=1))


def plausible_members(x: Array, rng: np.random.Generator) -> list[tuple[float, Members]]:
    """For each family that can describe the sorted sample: its probability, and `TRIALS` of its members."""
    found, log_likelihoods, zeros = [], [], None
    if x[0] == 0 and np.unique(rest := x[x > 0]).size > 1 and rest.size >= MIN_SAMPLES:  # Jeffreys's posterior
        x, zeros = rest, rng.beta(x.size - rest.size + 0.5, rest.size + 0.5, (TRIALS, 1))
    for kind, transform in _FAMILIES.values():
        if x[0] <= 0 and transform is not _SAME:
            continue
        family, y = STANDARDS[kind], transform.forward(x[:: transform.sign])
        standard = Distribution(kind, family.mean, family.sd)
        location, scale = family.estimate(y)
        log_likelihoods.append(np.sum(standard.logpdf((y - location) / scale) - np.log(scale) + transform.log_slope(x)))
        size = min(x.size, LARGEST_SIMULATED)
        _, shifts, ratios = simulated_fits(kind, size)
        drawn, shrink = rng.permutation(TRIALS), math.sqrt(size / x.size)
        scales = scale / ratios[drawn] ** shrink
        found.append(Members(standard, transform, location - scales * shifts[drawn] * shrink, scales, zeros))
    odds = np.exp(np.array(log_likelihoods) - max(log_likelihoods))
    return list(zip(odds / odds.sum(), found, strict=True))
