"""The terms of the failure margin Σ effect·load − resistance, each for an effect of 1."""

import functools
from collections.abc import Sequence

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.factors.loads import Load
from lsdxl.probability.distributions import Distribution

U_MAX = 10.0
_STEP = 0.0025
_U = np.linspace(-U_MAX, U_MAX, round(2 * U_MAX / _STEP) + 1)


class Term:
    """A load's maximum over its period, tabulated against the standard normal u so that every family is quick."""

    def __init__(self, distribution: Distribution, years: float) -> None:
        self.distribution, self.years = distribution, years
        self._x = x = self.at(_U)
        self._slope = np.gradient(x, _STEP)
        self._rises = np.diff(x, append=x[-1]), np.diff(self._slope, append=self._slope[-1])
        low, self.median, high = (float(value) for value in self.at(np.array([-1.0, 0.0, 1.0])))
        self.spread = (high - low) / 2
        self.is_heavy = bool(self.slope(np.array(4.0)) > 1.05 * self.slope(np.array(2.0)))
        """Whether the upper tail is longer than a normal one, so that it can make a design point of its own."""
        # ∫ from the median to x of P(beyond x)·d|x − median|^k, from which clipped moments follow
        beyond, middle = scipy.special.ndtr(-np.abs(_U)), len(_U) // 2
        self._partial = []
        for power in (x - self.median, (x - self.median) ** 2):
            pieces = np.diff(power) * (beyond[1:] + beyond[:-1]) / 2
            self._partial.append(np.r_[-np.cumsum(pieces[:middle][::-1])[::-1], 0, np.cumsum(pieces[middle:])])

    def at(self, u: Array) -> Array:
        return self.distribution.from_normal(u, self.years)

    def logcdf(self, x: Array) -> Array:
        return self.distribution.logcdf(x, self.years)

    def slope(self, u: Array) -> Array:
        return self.interpolate(u)[1]

    def interpolate(self, u: Array) -> tuple[Array, Array]:
        """x(u) and dx/du to about six digits, for |u| ≤ U_MAX."""
        position = (u + U_MAX) * (1 / _STEP)
        index = position.astype(np.intp)
        position = position - index
        return self._x[index] + position * self._rises[0][index], self._slope[index] + position * self._rises[1][index]

    def clipped_moments(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The first two moments about the median, of the term clipped to a range that holds its median."""
        first, second = (np.interp(low, self._x, p) + np.interp(high, self._x, p) for p in self._partial)
        return first, second


_term = functools.lru_cache(maxsize=128)(Term)


def terms_of(loads: Sequence[Load], years: float) -> list[Term]:
    return [_term(load.ratio, load.period(years)) for load in loads]


def period_statistics(term: Term) -> tuple[float, float]:
    """The mean and COV of a term, by quadrature where it is a maximum over several years."""
    if term.years == 1 or term.distribution.is_constant:
        return term.distribution.mean, term.distribution.sd / term.distribution.mean
    u = np.linspace(-9, 36, 451)
    x, weights = term.at(u), np.exp(-u * u / 2)
    mean = float(np.average(x, weights=weights))
    return mean, float(np.sqrt(np.average((x - mean) ** 2, weights=weights)) / abs(mean))
