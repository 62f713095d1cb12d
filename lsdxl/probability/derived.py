"""A family that is made from another: moved and scaled, cut off at bounds, or mixed with a share of zeros."""

import copy
import math

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.families import MAX_SCORE, Family, log1mexp

_STEP = 0.04
"""Of the trapezoidal rule in the normal score, which is exact to rounding for a smooth variable."""
_LEAST_CHANCE = 1e-307


class _Derived(Family):
    parent: Family

    def fast(self) -> Family:
        twin = copy.copy(self)
        twin.parent = self.parent.fast()
        return twin

    def _take_moments(self, mean: float, central: list[float]) -> None:
        """From the second, third and fourth central moments."""
        m2, m3, m4 = central
        if math.isnan(m2):
            raise OverflowError
        self.mean, self.sd = mean, math.sqrt(m2)
        self.skewness = m3 / m2**1.5 if math.isfinite(m3) else math.copysign(math.inf, self.power_tail)
        self.kurtosis = m4 / m2**2 if math.isfinite(m4) else math.inf


class Linear(_Derived):
    """offset + factor·parent. A negative factor mirrors it."""

    def __init__(self, parent: Family, offset: float, factor: float) -> None:
        self.parent, self.offset, self.factor = parent, offset, factor
        super().__init__(offset + factor * parent.mean, abs(factor) * parent.sd)
        self.sign = 1 if factor > 0 else -1
        self.skewness, self.kurtosis = self.sign * parent.skewness, parent.kurtosis
        low, high = sorted(offset + factor * end for end in parent.support)
        self.support, self.power_tail = (low, high), self.sign * parent.power_tail
        self.zeros = 0.0 if offset else parent.zeros

    def from_normal(self, u: Array) -> Array:
        return self.offset + self.factor * self.parent.from_normal(u if self.sign > 0 else np.asarray(-u))

    def logcdf(self, x: Array) -> Array:
        own = np.asarray((x - self.offset) / self.factor)
        if self.sign > 0:
            return self.parent.logcdf(own)
        return log1mexp(-self.parent.logcdf(np.nextafter(own, -np.inf) if self.parent.zeros else own))

    def logpdf(self, x: Array) -> Array:
        return self.parent.logpdf(np.asarray((x - self.offset) / self.factor)) - math.log(abs(self.factor))


def _chances(family: Family, x: Array) -> tuple[Array, Array]:
    """Of a value at or below x, and of one above it."""
    log = family.logcdf(x)
    return np.exp(log), -np.expm1(log)


def _log_below(below: Array, above: Array) -> Array:
    return np.where(above < 0.5, np.log1p(-above), np.log(below))


def _tails(u: Array) -> tuple[Array, Array]:
    """Φ(u) and Φ(−u)."""
    tail = scipy.special.ndtr(-np.abs(u))
    return np.where(u < 0, tail, 1 - tail), np.where(u < 0, 1 - tail, tail)


def _score(below: Array, above: Array) -> Array:
    """The normal score with these two tails, from the smaller."""
    score = scipy.special.ndtri(np.maximum(np.minimum(below, above), _LEAST_CHANCE))
    return np.where(below < above, score, -score)


def chance_between(family: Family, lower: float, upper: float) -> float:
    with np.errstate(all="ignore"):
        below, above = _chances(family, np.array([lower, upper]))
    return float(below[1] - below[0] if below[0] < 0.5 else above[0] - above[1])


class Truncated(_Derived):
    """The parent, given that it lies between `lower` and `upper`."""

    def __init__(self, parent: Family, lower: float, upper: float) -> None:
        self.parent, self.support = parent, (max(lower, parent.support[0]), min(upper, parent.support[1]))
        self.power_tail = parent.power_tail if math.isinf(upper if parent.power_tail > 0 else lower) else 0
        self.kept = chance_between(parent, lower, upper)
        with np.errstate(all="ignore"):
            below, above = _chances(parent, np.array([lower, upper]))
            self.cut_below, self.cut_above = float(below[0]), float(above[1])
            self._integrate()

    def _integrate(self) -> None:
        """A tail that is left whole keeps the parent's infinite moments."""
        parent = self.parent
        own = parent.mean, parent.sd, parent.skewness, parent.kurtosis
        exists = [not self.power_tail or math.isfinite(moment) for moment in own]
        u = np.arange(-MAX_SCORE + 1, MAX_SCORE - 1, _STEP)
        weights, x = _STEP * np.exp(-u * u / 2) / math.sqrt(2 * math.pi), self.from_normal(u)
        mean = float(weights @ x) if exists[0] else parent.mean
        central = [
            float(np.sum((weights ** (1 / k) * (x - mean)) ** k)) if exists[k - 1] else math.inf for k in (2, 3, 4)
        ]
        self._take_moments(mean, central)

    def from_normal(self, u: Array) -> Array:
        below, above = _tails(u)
        score = _score(self.cut_below + self.kept * below, self.cut_above + self.kept * above)
        return np.asarray(np.clip(self.parent.from_normal(score), *self.support))

    def logcdf(self, x: Array) -> Array:
        below, above = _chances(self.parent, x)
        below, above = (np.clip(p / self.kept, 0, 1) for p in (below - self.cut_below, above - self.cut_above))
        return np.select([x <= self.support[0], x >= self.support[1]], [-np.inf, 0.0], _log_below(below, above))

    def logpdf(self, x: Array) -> Array:
        inside = (x >= self.support[0]) & (x <= self.support[1])
        return np.where(inside, self.parent.logpdf(x) - math.log(self.kept), -np.inf)


class WithZeros(_Derived):
    """0 with the probability `zeros`, and otherwise the parent. `logpdf` is the density beside that atom."""

    def __init__(self, parent: Family, zeros: float) -> None:
        self.parent, self.zeros, self.power_tail = parent, zeros, parent.power_tail
        self.support = (min(parent.support[0], 0.0), max(parent.support[1], 0.0))
        rest, sd = 1 - zeros, parent.sd
        mean, gap = rest * parent.mean, zeros * parent.mean
        m2, m3, m4 = sd**2, parent.skewness * sd**3, parent.kurtosis * sd**4
        about_mean = m2 + gap**2, m3 + 3 * m2 * gap + gap**3, m4 + 4 * m3 * gap + 6 * m2 * gap**2 + gap**4
        central = [rest * moment + zeros * (-mean) ** k for k, moment in enumerate(about_mean, 2)]
        self._take_moments(mean, [moment if math.isfinite(moment) else math.inf for moment in central])

    def from_normal(self, u: Array) -> Array:
        (below, above), rest = _tails(u), 1 - self.zeros
        negative, positive = (rest * chance for chance in _chances(self.parent, np.zeros(())))
        own_below = np.where(below < negative, below, below - self.zeros) / rest
        own_above = np.where(above < positive, above, above - self.zeros) / rest
        x = self.parent.from_normal(_score(own_below, own_above))
        return np.where((below < negative) | (above < positive), x, 0.0)

    def logcdf(self, x: Array) -> Array:
        below, above = ((1 - self.zeros) * chance for chance in _chances(self.parent, x))
        return _log_below(below + np.where(x >= 0, self.zeros, 0), above + np.where(x < 0, self.zeros, 0))

    def logpdf(self, x: Array) -> Array:
        return self.parent.logpdf(x) + math.log1p(-self.zeros)
