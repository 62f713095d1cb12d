"""Each family's formulas, from its mean and sd. `Distribution` is the checked, public face of these.

Tails go through logarithms and complements, so that they keep their digits at probabilities of 1e-300.
`scipy.special` is reached as an attribute, which loads it on first use.
"""

import abc
import math

import numpy as np
import scipy

from lsdxl.arrays import Array

_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


def _log_ndtr(u: Array) -> Array:
    return np.asarray(scipy.special.log_ndtr(u))


def _log_minus_log_ndtr(u: Array) -> Array:
    """ln(−ln Φ(u)), also where Φ(u) rounds to 1."""
    value = np.asarray(np.log(-_log_ndtr(u)))
    return np.where(u > 30, _log_ndtr(-u), value) if (u > 30).any() else value


def _log1mexp(x: Array) -> Array:
    """ln(1 − exp(−x)) for x ≥ 0."""
    return np.where(x > 0.7, np.log1p(-np.exp(-x)), np.log(-np.expm1(-x)))


class Family(abc.ABC):
    positive = False
    skewness = 0.0
    kurtosis = 3.0

    def __init__(self, mean: float, sd: float) -> None:
        self.mean, self.sd = mean, sd

    @abc.abstractmethod
    def from_normal(self, u: Array) -> Array: ...

    @abc.abstractmethod
    def logcdf(self, x: Array) -> Array: ...

    @abc.abstractmethod
    def logpdf(self, x: Array) -> Array: ...


class Constant(Family):
    def from_normal(self, u: Array) -> Array:
        return np.full(u.shape, self.mean)

    def logcdf(self, x: Array) -> Array:
        return np.where(x >= self.mean, 0.0, -np.inf)

    def logpdf(self, x: Array) -> Array:
        return np.where(x == self.mean, np.inf, -np.inf)


class Normal(Family):
    def from_normal(self, u: Array) -> Array:
        return self.mean + self.sd * u

    def logcdf(self, x: Array) -> Array:
        return _log_ndtr((x - self.mean) / self.sd)

    def logpdf(self, x: Array) -> Array:
        return -0.5 * ((x - self.mean) / self.sd) ** 2 - math.log(self.sd) - _LOG_ROOT_2PI


class Lognormal(Family):
    positive = True

    def __init__(self, mean: float, sd: float) -> None:
        v2 = (sd / mean) ** 2
        self.log = Normal(math.log(mean) - math.log1p(v2) / 2, math.sqrt(math.log1p(v2)))
        self.skewness = math.sqrt(v2) * (3 + v2)
        self.kurtosis = 3 + v2 * (16 + v2 * (15 + v2 * (6 + v2)))

    def from_normal(self, u: Array) -> Array:
        return np.exp(self.log.from_normal(u))

    def logcdf(self, x: Array) -> Array:
        return self.log.logcdf(np.log(np.maximum(x, 0)))

    def logpdf(self, x: Array) -> Array:
        return np.where(x > 0, self.log.logpdf(np.log(x)) - np.log(x), -np.inf)


class Gumbel(Family):
    """Type I, of largest values."""

    skewness = 1.1395470994046486  # 12·√6·ζ(3)/π³
    kurtosis = 5.4

    def __init__(self, mean: float, sd: float) -> None:
        self.scale = sd * math.sqrt(6) / math.pi
        self.mode = mean - np.euler_gamma * self.scale

    def from_normal(self, u: Array) -> Array:
        return self.mode - self.scale * _log_minus_log_ndtr(u)

    def logcdf(self, x: Array) -> Array:
        return -np.exp((self.mode - x) / self.scale)

    def logpdf(self, x: Array) -> Array:
        return (self.mode - x) / self.scale + self.logcdf(x) - math.log(self.scale)


def _excess_moment(order: int, power: float) -> float:
    """E[X^order]/E[X]^order − 1 for X = E^power, E unit exponential; infinite where it does not exist."""
    if order * power <= -1:
        return math.inf
    if abs(power) < 0.02:  # the series of ln Γ(1+t), since the direct difference cancels
        k = np.arange(2.0, 18.0)
        return math.expm1(np.sum(scipy.special.zeta(k) * (-power) ** k * (order**k - order) / k))
    return math.expm1(math.lgamma(1 + order * power) - order * math.lgamma(1 + power))


class _PowerOfExponential(Family):
    """X = scale·E^power: Weibull for a positive power, Fréchet for a negative one. The shape is 1/|power|."""

    positive = True
    _extreme_power: float

    def __init__(self, mean: float, sd: float) -> None:
        cov = sd / mean
        self.power = power = scipy.optimize.brentq(
            lambda t: math.sqrt(_excess_moment(2, t)) - cov, 0.0, self._extreme_power, xtol=1e-300, maxiter=500
        )
        self.scale = mean / math.gamma(1 + power)
        m2, m3, m4 = (_excess_moment(order, power) for order in (2, 3, 4))
        self.skewness = (m3 - 3 * m2) / m2**1.5
        self.kurtosis = (m4 - 4 * m3 + 6 * m2) / m2**2 if math.isfinite(m4) else math.inf

    def _exponential(self, x: Array) -> Array:
        return np.asarray((np.maximum(x, 0) / self.scale) ** (1 / self.power))

    def logpdf(self, x: Array) -> Array:
        log_e = np.log(x / self.scale) / self.power
        return np.where(x > 0, log_e - np.exp(log_e) - np.log(x * abs(self.power)), -np.inf)


class Frechet(_PowerOfExponential):
    """Type II, of largest values, with its lower bound at zero."""

    _extreme_power = -0.5 + 1e-12

    def from_normal(self, u: Array) -> Array:
        return self.scale * np.exp(self.power * _log_minus_log_ndtr(u))

    def logcdf(self, x: Array) -> Array:
        return -self._exponential(x)


class Weibull(_PowerOfExponential):
    """Type III, of smallest values, with its lower bound at zero."""

    _extreme_power = 30.0

    def from_normal(self, u: Array) -> Array:
        return self.scale * np.exp(self.power * _log_minus_log_ndtr(-u))

    def logcdf(self, x: Array) -> Array:
        return _log1mexp(self._exponential(x))


class Gamma(Family):
    positive = True

    def __init__(self, mean: float, sd: float) -> None:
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


class Uniform(Family):
    kurtosis = 1.8

    def __init__(self, mean: float, sd: float) -> None:
        self.low, self.width = mean - math.sqrt(3) * sd, math.sqrt(12) * sd

    def from_normal(self, u: Array) -> Array:
        return np.asarray(self.low + self.width * scipy.special.ndtr(u))

    def logcdf(self, x: Array) -> Array:
        return np.log(np.clip((x - self.low) / self.width, 0, 1))

    def logpdf(self, x: Array) -> Array:
        return np.where((x >= self.low) & (x <= self.low + self.width), -math.log(self.width), -np.inf)


class Exponential(Family):
    """Shifted to start at mean − sd, so at zero when the two are equal."""

    skewness, kurtosis = 2.0, 9.0

    def from_normal(self, u: Array) -> Array:
        return self.mean - self.sd - self.sd * _log_ndtr(-u)

    def logcdf(self, x: Array) -> Array:
        return _log1mexp(np.maximum((x - self.mean) / self.sd + 1, 0))

    def logpdf(self, x: Array) -> Array:
        z = (x - self.mean) / self.sd + 1
        return np.where(z >= 0, -z - math.log(self.sd), -np.inf)


FAMILIES: dict[str, type[Family]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gumbel": Gumbel,
    "frechet": Frechet,
    "weibull": Weibull,
    "gamma": Gamma,
    "uniform": Uniform,
    "exponential": Exponential,
    "constant": Constant,
}
