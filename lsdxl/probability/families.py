"""Each family's formulas. `Distribution` is the checked, public face of these.

Tails go through logarithms and complements, so that they keep their digits at probabilities of 1e-300.
`scipy.special` is reached as an attribute, which loads it on first use.
"""

import abc
import math
from typing import Self

import numpy as np
import scipy

from lsdxl.arrays import Array

MAX_SCORE = 37.5
"""Beyond this normal score, a tail's probability is too small for a float."""
_POSITIVE = (0.0, math.inf)
_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


def _log_ndtr(u: Array) -> Array:
    return np.asarray(scipy.special.log_ndtr(u))


def _log_minus_log_ndtr(u: Array) -> Array:
    """ln(−ln Φ(u)), also where Φ(u) rounds to 1."""
    value = np.asarray(np.log(-_log_ndtr(u)))
    return np.where(u > 30, _log_ndtr(-u), value) if (u > 30).any() else value


def log1mexp(x: Array) -> Array:
    """ln(1 − exp(−x)) for x ≥ 0."""
    return np.where(x > 0.7, np.log1p(-np.exp(-x)), np.log(-np.expm1(-x)))


class Family(abc.ABC):
    """A moment that does not exist is infinite. Two members with the same parameters are equal."""

    skewness = 0.0
    kurtosis = 3.0
    support = (-math.inf, math.inf)
    zeros = 0.0
    """The probability of exactly 0, beside a density."""
    power_tail = 0
    """1 if the upper tail falls as a power of x, −1 if the lower does."""

    def __init__(self, mean: float, sd: float) -> None:
        self.mean, self.sd = mean, sd

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash((type(self), self.mean, self.sd))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value}' for name, value in vars(self).items())})"

    def fast(self) -> "Family":
        """The same, with `from_normal` interpolated if it is slow."""
        return self

    @abc.abstractmethod
    def from_normal(self, u: Array) -> Array: ...

    @abc.abstractmethod
    def logcdf(self, x: Array) -> Array: ...

    @abc.abstractmethod
    def logpdf(self, x: Array) -> Array: ...


class Constant(Family):
    def __init__(self, mean: float, sd: float) -> None:
        super().__init__(mean, sd)
        self.support = (mean, mean)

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
    support = _POSITIVE

    def __init__(self, mean: float, sd: float) -> None:
        super().__init__(mean, sd)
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
        super().__init__(mean, sd)
        self.scale = sd * math.sqrt(6) / math.pi
        self.mode = mean - np.euler_gamma * self.scale

    def from_normal(self, u: Array) -> Array:
        return self.mode - self.scale * _log_minus_log_ndtr(u)

    def logcdf(self, x: Array) -> Array:
        return -np.exp((self.mode - x) / self.scale)

    def logpdf(self, x: Array) -> Array:
        return (self.mode - x) / self.scale + self.logcdf(x) - math.log(self.scale)


def excess_moment(order: int, power: float) -> float:
    """E[X^order]/E[X]^order − 1 for X = E^power, E unit exponential; infinite where it does not exist."""
    if order * power <= -1:
        return math.inf
    if abs(power) < 0.02:  # the series of ln Γ(1+t), since the direct difference cancels
        k = np.arange(2.0, 18.0)
        return math.expm1(np.sum(scipy.special.zeta(k) * (-power) ** k * (order**k - order) / k))
    return math.expm1(math.lgamma(1 + order * power) - order * math.lgamma(1 + power))


def power_moments(power: float) -> tuple[float, float, float]:
    """The COV, skewness and kurtosis of E^power."""
    m2, m3, m4 = (excess_moment(order, power) for order in (2, 3, 4))
    skewness = (m3 - 3 * m2) / m2**1.5 if math.isfinite(m3) else math.inf
    return math.sqrt(m2), skewness, (m4 - 4 * m3 + 6 * m2) / m2**2 if math.isfinite(m4) else math.inf


class PowerOfExponential(Family):
    """X = scale·E^power: Weibull for a positive power, Fréchet for a negative one. The shape is 1/|power|."""

    support = _POSITIVE
    _extreme_power: float

    def __init__(self, scale: float, power: float) -> None:
        self.scale, self.power = scale, power
        cov, self.skewness, self.kurtosis = power_moments(power)
        mean = scale * math.gamma(1 + power) if power > -1 else math.inf
        super().__init__(mean, mean * cov)

    @classmethod
    def of_moments(cls, mean: float, sd: float) -> Self:
        power = scipy.optimize.brentq(
            lambda t: math.sqrt(excess_moment(2, t)) - sd / mean, 0.0, cls._extreme_power, xtol=1e-300, maxiter=500
        )
        return cls(mean / math.gamma(1 + power), power)

    def _exponential(self, x: Array) -> Array:
        return np.asarray((np.maximum(x, 0) / self.scale) ** (1 / self.power))

    def logpdf(self, x: Array) -> Array:
        log_e = np.log(x / self.scale) / self.power
        return np.where(x > 0, log_e - np.exp(log_e) - np.log(x * abs(self.power)), -np.inf)


class Frechet(PowerOfExponential):
    """Type II, of largest values, with its lower bound at zero."""

    power_tail = 1
    _extreme_power = -0.5 + 1e-12

    def from_normal(self, u: Array) -> Array:
        return self.scale * np.exp(self.power * _log_minus_log_ndtr(u))

    def logcdf(self, x: Array) -> Array:
        return -self._exponential(x)


class Weibull(PowerOfExponential):
    """Type III, of smallest values, with its lower bound at zero."""

    _extreme_power = 30.0

    def from_normal(self, u: Array) -> Array:
        return self.scale * np.exp(self.power * _log_minus_log_ndtr(-u))

    def logcdf(self, x: Array) -> Array:
        return log1mexp(self._exponential(x))


class Uniform(Family):
    kurtosis = 1.8

    def __init__(self, mean: float, sd: float) -> None:
        super().__init__(mean, sd)
        self.low, self.width = mean - math.sqrt(3) * sd, math.sqrt(12) * sd
        self.support = (self.low, self.low + self.width)

    def from_normal(self, u: Array) -> Array:
        return np.asarray(self.low + self.width * scipy.special.ndtr(u))

    def logcdf(self, x: Array) -> Array:
        return np.log(np.clip((x - self.low) / self.width, 0, 1))

    def logpdf(self, x: Array) -> Array:
        return np.where((x >= self.low) & (x <= self.low + self.width), -math.log(self.width), -np.inf)


class Exponential(Family):
    """Shifted to start at mean − sd, so at zero when the two are equal."""

    skewness, kurtosis = 2.0, 9.0

    def __init__(self, mean: float, sd: float) -> None:
        super().__init__(mean, sd)
        self.support = (mean - sd, math.inf)

    def from_normal(self, u: Array) -> Array:
        return self.mean - self.sd - self.sd * _log_ndtr(-u)

    def logcdf(self, x: Array) -> Array:
        return log1mexp(np.maximum((x - self.mean) / self.sd + 1, 0))

    def logpdf(self, x: Array) -> Array:
        z = (x - self.mean) / self.sd + 1
        return np.where(z >= 0, -z - math.log(self.sd), -np.inf)


class Triangular(Family):
    kurtosis = 2.4

    def __init__(self, low: float, mode: float, high: float) -> None:
        self.support, self.mode = (low, high), mode
        self.rise = rise = (mode - low) / (high - low)
        squares = 1 - rise + rise**2
        super().__init__((low + mode + high) / 3, (high - low) * math.sqrt(squares / 18))
        self.skewness = math.sqrt(2) * (1 - 2 * rise) * (1 + rise) * (2 - rise) / (5 * squares**1.5)

    def from_normal(self, u: Array) -> Array:
        low, high = self.support
        below, above = scipy.special.ndtr(u), scipy.special.ndtr(-u)
        rising = low + (high - low) * np.sqrt(below * self.rise)
        return np.where(below <= self.rise, rising, high - (high - low) * np.sqrt(above * (1 - self.rise)))

    def _fractions(self, x: Array) -> tuple[Array, Array]:
        """The distances of x from the two ends, over the width."""
        low, high = self.support
        return np.clip((x - low) / (high - low), 0, 1), np.clip((high - x) / (high - low), 0, 1)

    def logcdf(self, x: Array) -> Array:
        left, right = self._fractions(x)
        value = np.where(x < self.mode, np.log(left**2 / self.rise), np.log1p(-(right**2) / (1 - self.rise)))
        return np.select([left == 0, right == 0], [-np.inf, 0.0], value)

    def logpdf(self, x: Array) -> Array:
        (low, high), (left, right) = self.support, self._fractions(x)
        height = np.fmin(left / self.rise, right / (1 - self.rise))
        return np.where((x >= low) & (x <= high), np.log(2 * height / (high - low)), -np.inf)
