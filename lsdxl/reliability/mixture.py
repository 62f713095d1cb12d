"""Mixtures of normal densities, as densities of points and of the directions in which those points lie."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lsdxl.arrays import Array

WIDER = 0.35  # a fit is widened by this, shared among its axes: too narrow a density gives heavy weights
MARGIN = 0.1  # by which variances may pass the limits of chance and still be taken as equal


def _laplace(t: Array, d: int) -> tuple[Array, Array]:
    """Laplace's approximation of `log_radial`, and a number between 0 and 1 on which its error depends smoothly."""
    root = np.sqrt(t * t + 4 * d) + np.abs(t)
    peak = np.where(t > 0, root / 2, 2 * d / root)
    squared = peak * peak
    return d * np.log(peak) - d * d / (2 * squared) - np.log(squared + d) / 2, squared / (squared + d)


@functools.lru_cache(maxsize=32)
def _correction(d: int) -> Array:
    """What Laplace's approximation lacks, at even steps of its second result, by the trapezoidal rule in ln r."""
    level = np.linspace(1e-9, 1 - 1e-9, 513)[:, None]
    squared = d * level / (1 - level)
    s = np.arange(-10 - 20 / d, 8, 0.3) / np.sqrt(squared + d)
    grown = np.expm1(s)
    return np.asarray(np.log(0.3 * np.exp(d * (s - grown) - squared * grown * grown / 2).sum(axis=1)))


def log_radial(t: Array, d: int) -> Array:
    """ln ∫ r^(d−1)·exp(−(r−t)²/2) dr over r > 0: the sum in Okuda's eq. (28), to six digits for any t."""
    approximate, level = _laplace(t, d)
    table = _correction(d)
    place = np.minimum(level * (len(table) - 1), len(table) - 1.000001)
    below = place.astype(np.intp)
    return np.asarray(approximate + table[below] + (place - below) * np.diff(table)[below])


@dataclass(frozen=True, eq=False)
class Normal:
    """A normal density: that of mean + root·u for a standard u. `root` is a number or a matrix."""

    mean: Array
    root: Array | float = 1.0

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        u = rng.standard_normal((len(self.mean), count))
        return np.asarray(self.mean[:, None] + (self.root @ u if isinstance(self.root, np.ndarray) else self.root * u))

    def quadratic(self, unit: Array) -> tuple[Array | float, Array, float, float]:
        """A, B, C and L such that the density at r·unit is exp(−(A·r² − 2B·r + C)/2 − L), less a constant factor."""
        if not isinstance(self.root, np.ndarray):
            a = self.root**-2
            return a, a * self.mean @ unit, a * float(self.mean @ self.mean), len(unit) * float(np.log(self.root))
        inverse, volume = np.linalg.inv(self.root), float(np.linalg.slogdet(self.root)[1])
        white, centre = inverse @ unit, inverse @ self.mean
        return np.einsum("ij,ij->j", white, white), centre @ white, float(centre @ centre), volume


def effective(weights: Array) -> float:
    """The number of equal weights that would serve as well."""
    return float(weights.sum() ** 2 / (weights @ weights)) if weights.any() else 0.0


def fitted(points: Array, log_weights: Array, wanted: float) -> Normal:
    """A normal density a little wider than the weighted points, without the correlations that arise by chance.

    The weights are flattened as little as gives them the effective number `wanted`.
    """
    size = len(points)
    for power in 0.8 ** np.arange(25):
        weights = np.exp(power * (log_weights - log_weights.max()))
        if (count := effective(weights)) >= wanted:
            break
    weights /= weights.sum()
    mean = points @ weights
    away = points - mean[:, None]
    covariance = (away * weights) @ away.T
    sd = np.sqrt(np.maximum(np.diag(covariance), 1e-10))
    variances, axes = np.linalg.eigh(covariance / np.outer(sd, sd))
    variances = np.maximum(variances, 1e-9)
    chance = min(np.sqrt(size / count), 0.8)  # Marchenko and Pastur's law
    ratio = variances / np.median(variances)
    alike = (ratio > (1 - MARGIN) * (1 - chance) ** 2) & (ratio < (1 + MARGIN) * (1 + chance) ** 2)
    variances[alike] = variances[alike].sum() / max(np.count_nonzero(alike), 1)
    widen = 1 + WIDER / np.where(alike, size, np.sqrt(size - np.count_nonzero(alike) + 2))
    return Normal(mean, sd[:, None] * axes * np.sqrt(variances) * widen)


@dataclass(frozen=True)
class Mixture:
    normals: Sequence[Normal]
    weights: Array

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Points as columns, in a random order."""
        counts = rng.multinomial(count, self.weights / self.weights.sum())
        drawn = np.hstack([normal.draw(rng, n) for normal, n in zip(self.normals, counts, strict=True) if n])
        return drawn if len(self.normals) == 1 else drawn.take(rng.permutation(count), axis=1)

    def log_ratios(self, unit: Array, radius: Array | None = None) -> Array:
        """A row for each normal: ln of its density over the standard one's, at the points radius·unit.

        Without radii, the same for the density of directions: ln(h/f) of Okuda's eqs. (5) and (28).
        """
        size = len(unit)
        rows = np.empty((len(self.normals), unit.shape[1]))
        uniform = log_radial(np.zeros(1), size) if radius is None else 0.0
        for row, normal in zip(rows, self.normals, strict=True):
            a, b, c, volume = normal.quadratic(unit)
            if radius is not None:
                row[:] = ((1 - a) * radius / 2 + b) * radius - c / 2 - volume
            else:
                t = b / np.sqrt(a)
                row[:] = log_radial(t, size) + (t * t - c - size * np.log(a)) / 2 - (volume + uniform)
        return rows

    def log_ratio(self, unit: Array, radius: Array | None = None) -> Array:
        """The same for the whole mixture, as Okuda's eq. (34) must be read."""
        rows = self.log_ratios(unit, radius) + np.log(np.maximum(self.weights / self.weights.sum(), 1e-300))[:, None]
        top = rows.max(axis=0)
        return np.asarray(top + np.log(np.exp(np.maximum(rows - top, -50)).sum(axis=0)))
