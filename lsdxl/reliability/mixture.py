"""Mixtures of normal densities, as densities of points and of the directions in which those points lie."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lsdxl.arrays import Array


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
    """A normal density. Its sd is `scale`, times `stretch` along each of the orthonormal columns of `axes`."""

    mean: Array
    scale: float = 1.0
    axes: Array | None = None
    stretch: Array | None = None

    def _times(self, points: Array, power: int) -> Array:
        if self.axes is not None and self.stretch is not None:
            points = points + self.axes @ ((self.stretch**power - 1)[:, None] * (self.axes.T @ points))
        return points * self.scale**power

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self.mean[:, None] + self._times(rng.standard_normal((len(self.mean), count)), 1)

    def quadratic(self, unit: Array) -> tuple[Array | float, Array, float, float]:
        """A, B, C and L such that the density at r·unit is exp(−(A·r² − 2B·r + C)/2 − L), less a constant factor."""
        volume = len(self.mean) * float(np.log(self.scale))
        if self.stretch is None:
            a = self.scale**-2
            return a, a * self.mean @ unit, a * float(self.mean @ self.mean), volume
        white, centre = self._times(unit, -1), self._times(self.mean[:, None], -1)[:, 0]
        volume += float(np.log(self.stretch).sum())
        return np.einsum("ij,ij->j", white, white), centre @ white, float(centre @ centre), volume

    def placed(self, basis: Array) -> "Normal":
        """In the larger space in which its own has this basis; standard in the other directions."""
        size = basis.shape[1]
        if self.scale == 1 or size == len(basis):
            return Normal(basis @ self.mean, self.scale, None if self.axes is None else basis @ self.axes, self.stretch)
        axes, stretch, _ = np.linalg.svd(self._times(np.eye(size), 1))
        return Normal(basis @ self.mean, 1.0, basis @ axes, stretch)


def fitted(points: Array, weights: Array, widen: float) -> Normal:
    """The normal density of weighted points, with all the variances that differ only by chance made equal."""
    size = len(points)
    weights = weights / weights.sum()
    mean = points @ weights
    away = points - mean[:, None]
    variances, axes = np.linalg.eigh((away * weights) @ away.T)
    variances = np.maximum(variances, 1e-10)
    chance = min(float(np.sqrt(size * (weights @ weights))), 0.8)  # Marchenko and Pastur's law
    ratio = variances / np.median(variances)
    alike = (ratio > 0.9 * (1 - chance) ** 2) & (ratio < 1.1 * (1 + chance) ** 2)
    usual = float(variances[alike].mean()) if alike.any() else 1.0
    stretch = np.sqrt(variances[~alike] / usual)
    return Normal(mean, usual**0.5 * (1 + widen / size), axes[:, ~alike], stretch * (1 + widen / 4))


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
            elif c == 0:
                row[:] = -size * np.log(a) / 2 - volume
            else:
                t = b / np.sqrt(a)
                row[:] = log_radial(t, size) + (t * t - c - size * np.log(a)) / 2 - (volume + uniform)
        return rows

    def log_ratio(self, unit: Array, radius: Array | None = None) -> Array:
        """The same for the whole mixture, as Okuda's eq. (34) must be read."""
        rows = self.log_ratios(unit, radius)
        rows += np.log(np.maximum(self.weights / self.weights.sum(), 1e-300))[:, None]
        top = rows.max(axis=0)
        rows -= top
        return np.asarray(top + np.log(np.exp(np.maximum(rows, -50)).sum(axis=0)))
