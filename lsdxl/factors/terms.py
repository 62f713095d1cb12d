"""The terms of the failure margin Σ effect·load − resistance, each for an effect of 1."""

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.factors.loads import Load
from lsdxl.factors.model_factor import Product
from lsdxl.probability.distributions import Distribution

U_MAX = 10.0
_STEP = 0.0025
_CORNER = 40  # steps each way, over which the slope turns where a share of zeros ends, so that a search can rest there
_U = np.linspace(-U_MAX, U_MAX, round(2 * U_MAX / _STEP) + 1)


class Curve:
    """A value against the standard normal u, tabulated so that every family is quick."""

    def __init__(self, at: Callable[[Array], Array], has_corner: bool) -> None:
        self.at = at
        self.x = x = at(_U)
        self._slope = np.gradient(x, _STEP)
        if has_corner:
            window = np.hanning(2 * _CORNER + 1)
            self._slope = np.convolve(np.pad(self._slope, _CORNER, "edge"), window / window.sum(), "valid")
        self._rises = np.diff(x, append=x[-1]), np.diff(self._slope, append=self._slope[-1])
        at_median, near, far = self.interpolate(np.array([0.0, 2.0, 4.0]))[1]
        self.has_own_point = bool(far > 1.05 * near or at_median < 0.5 * near)
        """Whether it can make a design point of its own: its upper tail is longer than a normal one, or it is mostly
        zero and rises only further out."""

    def interpolate(self, u: Array) -> tuple[Array, Array]:
        """x(u) and dx/du to about six digits, for |u| ≤ U_MAX."""
        position = (u + U_MAX) * (1 / _STEP)
        index = position.astype(np.intp)
        position = position - index
        return self.x[index] + position * self._rises[0][index], self._slope[index] + position * self._rises[1][index]


class Term:
    """A load's maximum over its period, whose distribution function is F^power, times its model factor."""

    def __init__(self, ratio: Distribution, power: float, model_bias: float, model_cov: float) -> None:
        self.ratio, self.power, self.model_bias, self.model_cov = ratio, power, model_bias, model_cov
        self._product = Product(ratio, power, model_bias, model_cov) if model_cov else None
        self.curve = Curve(self._product.first_order if self._product else self.at, ratio.zeros > 0)
        """What a first-order design takes the term to be."""
        self._x = x = self.at(_U) if self._product else self.curve.x
        low, self.median, high = (float(value) for value in self.at(np.array([-1.0, 0.0, 1.0])))
        self.spread = (high - low) / 2
        # ∫ from the median to x of P(beyond x)·d|x − median|^k, from which clipped moments follow
        beyond, middle = scipy.special.ndtr(-np.abs(_U)), len(_U) // 2
        self._partial = []
        for moment in (x - self.median, (x - self.median) ** 2):
            pieces = np.diff(moment) * (beyond[1:] + beyond[:-1]) / 2
            self._partial.append(np.r_[-np.cumsum(pieces[:middle][::-1])[::-1], 0, np.cumsum(pieces[middle:])])

    def at(self, u: Array) -> Array:
        if self._product:
            return self._product.from_normal(u)
        return self.model_bias * self.ratio.from_normal(u, self.power)

    def logcdf(self, x: Array) -> Array:
        if self._product:
            return self._product.logcdf(x)
        return self.ratio.logcdf(x if self.model_bias == 1 else x / self.model_bias, self.power)

    def clipped_moments(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The first two moments about the median, of the term clipped to a range that holds its median."""
        first, second = (np.interp(low, self._x, p) + np.interp(high, self._x, p) for p in self._partial)
        return first, second

    @functools.cached_property
    def statistics(self) -> tuple[float, float]:
        """The mean and COV, which may be infinite. By quadrature, where the maximum is not the one stated."""
        mean, sd = self.ratio.mean, self.ratio.sd
        if self.power != 1 and sd and math.isfinite(mean):
            u = np.linspace(-9, 36, 451)
            x, weights = self.ratio.from_normal(u, self.power), np.exp(-u * u / 2)
            mean = float(np.average(x, weights=weights))
            sd = math.sqrt(np.average((x - mean) ** 2, weights=weights)) if math.isfinite(sd) else sd
        cov = sd / abs(mean) if mean and math.isfinite(sd) else math.inf
        return mean * self.model_bias, math.hypot(cov, self.model_cov * math.hypot(1, cov)) if cov < math.inf else cov


_term = functools.lru_cache(maxsize=128)(Term)


def terms_of(loads: Sequence[Load], years: float) -> list[Term]:
    return [_term(load.ratio, load.power(load.period(years)), load.model_bias, load.model_cov) for load in loads]
