"""The gamma and beta families, whose inverses take iterations, and the table that makes them fast."""

import math

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.families import MAX_SCORE, Family

_TINY = 1e-300
_KNOTS = 3001


class Gamma(Family):
    support = (0.0, math.inf)

    def __init__(self, mean: float, sd: float) -> None:
        super().__init__(mean, sd)
        self.shape, self.scale = (mean / sd) ** 2, sd * (sd / mean)
        self.skewness, self.kurtosis = 2 * sd / mean, 3 + 6 / self.shape

    def from_normal(self, u: Array) -> Array:
        tail, upper = np.asarray(scipy.special.ndtr(-np.abs(u))), u > 0
        x = np.empty(u.shape)
        x[upper] = scipy.special.gammainccinv(self.shape, tail[upper])
        x[~upper] = scipy.special.gammaincinv(self.shape, tail[~upper])
        return self.scale * x

    def logcdf(self, x: Array) -> Array:
        z = np.maximum(x, 0) / self.scale
        upper = scipy.special.gammaincc(self.shape, z)
        return np.where(upper < 0.5, np.log1p(-upper), np.log(scipy.special.gammainc(self.shape, z)))

    def logpdf(self, x: Array) -> Array:
        z = x / self.scale
        return np.where(x > 0, (self.shape - 1) * np.log(z) - z - math.lgamma(self.shape) - np.log(self.scale), -np.inf)

    def fast(self) -> Family:
        return _Interpolated(self)

    def unbounded(self, u: Array) -> Array:
        """ln x."""
        return np.log(np.maximum(self.from_normal(u), _TINY))

    def bounded(self, y: Array) -> Array:
        return np.exp(y)


def _beta_inverse(a: float, b: float, tail: Array) -> Array:
    """Where SciPy's iteration gives up, far out, the leading term x^a / (a·B(a, b)) of the tail is exact."""
    x = scipy.special.betaincinv(a, b, tail)
    leading = np.exp((np.log(tail) + math.log(a) + scipy.special.betaln(a, b)) / a)
    return np.where(np.isnan(x) | (leading * (1 + b) < 1e-16), leading, x)


class Beta(Family):
    """Between 0 and 1, with a density in proportion to x^(a−1)·(1−x)^(b−1)."""

    support = (0.0, 1.0)

    def __init__(self, a: float, b: float) -> None:
        self.a, self.b, n = a, b, a + b
        super().__init__(a / n, math.sqrt(a * b / (n + 1)) / n)
        self.skewness = 2 * (b - a) * math.sqrt((n + 1) / (a * b)) / (n + 2)
        self.kurtosis = 3 + 6 * ((a - b) ** 2 * (n + 1) - a * b * (n + 2)) / (a * b * (n + 2) * (n + 3))

    def _from_ends(self, u: Array) -> tuple[Array, Array]:
        """x and 1 − x. The one in the tail of u is solved for, and keeps its digits."""
        tail, upper = np.asarray(scipy.special.ndtr(-np.abs(u))), u > 0
        near = np.empty(u.shape)
        near[upper] = _beta_inverse(self.b, self.a, tail[upper])
        near[~upper] = _beta_inverse(self.a, self.b, tail[~upper])
        return np.where(upper, 1 - near, near), np.where(upper, near, 1 - near)

    def from_normal(self, u: Array) -> Array:
        return self._from_ends(u)[0]

    def logcdf(self, x: Array) -> Array:
        z = np.clip(x, 0, 1)
        upper = scipy.special.betainc(self.b, self.a, 1 - z)
        return np.where(upper < 0.5, np.log1p(-upper), np.log(scipy.special.betainc(self.a, self.b, z)))

    def logpdf(self, x: Array) -> Array:
        powers = scipy.special.xlogy(self.a - 1, x) + scipy.special.xlog1py(self.b - 1, -x)
        return np.where((x >= 0) & (x <= 1), powers - scipy.special.betaln(self.a, self.b), -np.inf)

    def fast(self) -> Family:
        return _Interpolated(self)

    def unbounded(self, u: Array) -> Array:
        """ln(x / (1 − x))."""
        below, above = self._from_ends(u)
        return np.asarray(np.log(np.maximum(below, _TINY)) - np.log(np.maximum(above, _TINY)))

    def bounded(self, y: Array) -> Array:
        return np.asarray(scipy.special.expit(y))


class _Interpolated(Family):
    """A cubic spline through the family's inverse, on a scale that has no ends. It is good to about eight digits."""

    def __init__(self, exact: Gamma | Beta) -> None:
        super().__init__(exact.mean, exact.sd)
        scores = np.linspace(-MAX_SCORE, MAX_SCORE, _KNOTS)
        self.exact, self.spline = exact, scipy.interpolate.CubicSpline(scores, exact.unbounded(scores))

    def from_normal(self, u: Array) -> Array:
        return self.exact.bounded(self.spline(np.clip(u, -MAX_SCORE, MAX_SCORE)))

    def logcdf(self, x: Array) -> Array:
        return self.exact.logcdf(x)

    def logpdf(self, x: Array) -> Array:
        return self.exact.logpdf(x)
