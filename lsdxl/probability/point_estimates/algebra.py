"""Four moments, and how those of independent terms and factors combine."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array


class Moments(NamedTuple):
    """Kurtosis is plain (normal = 3). Where sd is 0, skew is 0 and kurt is 3."""

    mean: Array
    sd: Array
    skew: Array
    kurt: Array


def from_cumulants(k: Array) -> Moments:
    """The moments that have the four cumulants along the first axis of `k`."""
    variance = np.where(k[1] > 0, k[1], np.inf)
    return Moments(k[0], np.sqrt(np.maximum(k[1], 0)), k[2] / variance**1.5, 3 + k[3] / variance**2)


def from_power_sums(sums: Array) -> Moments:
    """From Σ weight·yᵏ for k = 0 to 4 along the first axis. To keep the digits, y must be roughly standardized."""
    mean, s2, s3, s4 = sums[1:] / sums[0]
    variance = s2 - mean**2
    fourth = s4 - 4 * mean * s3 + 6 * mean**2 * s2 - 3 * mean**4 - 3 * variance**2
    return from_cumulants(np.stack([mean, variance, s3 - 3 * mean * s2 + 2 * mean**3, fourth]))


def cumulants(values: Array, weights: Array | float) -> Array:
    """Kojima's eqs. (1) to (3) along the last axis, as four cumulants along the first."""
    mean = (weights * values).sum(-1)
    deviation = values - mean[..., None]
    square = deviation * deviation
    weighted = weights * square
    m2, m3, m4 = weighted.sum(-1), (weighted * deviation).sum(-1), (weighted * square).sum(-1)
    return np.stack([mean, m2, m3, m4 - 3 * m2**2])


def multiply(a: Array, b: Array) -> Array:
    """Kojima's eqs. (6), (7): the cumulants of a product of two independent factors, from theirs.

    The paper multiplies moments about zero, which loses all digits at a small COV; this is the same rule expanded.
    """
    (x, a2, a3, a4), (y, b2, b3, b4) = a, b
    variance = x**2 * b2 + y**2 * a2 + a2 * b2
    third = x**3 * b3 + y**3 * a3 + a3 * b3 + 3 * (x * a2 * b3 + y * b2 * a3) + 6 * x * y * a2 * b2
    a4, b4 = a4 + 3 * a2**2, b4 + 3 * b2**2
    fourth = x**4 * b4 + y**4 * a4 + a4 * b4 + 4 * (x * a3 * b4 + y * b3 * a4) + 6 * (x**2 * a2 * b4 + y**2 * b2 * a4)
    fourth = fourth + 12 * x * y * (x * a2 * b3 + y * b2 * a3 + a3 * b3) + 6 * (x * y) ** 2 * a2 * b2
    return np.stack([x * y, variance, third, fourth - 3 * variance**2])


def rescaled(moments: Moments, origin: Array | float, unit: Array | float) -> Moments:
    """The moments of origin + unit·Y from those of Y, for a positive unit."""
    return Moments(origin + unit * moments.mean, unit * moments.sd, moments.skew, moments.kurt)


def sample_moments(samples: ArrayLike) -> Moments:
    """Wasa's eq. (2), along the last axis. The sd divides by n − 1; skewness and kurtosis are the sample's own."""
    x = np.asarray(samples, dtype=np.float64)
    n, origin = x.shape[-1], x[..., 0]
    unit = np.ptp(x, axis=-1)
    unit = np.where(unit > 0, unit, 1)
    own = rescaled(from_cumulants(cumulants((x - origin[..., None]) / unit[..., None], 1 / n)), origin, unit)
    return own._replace(sd=own.sd * np.sqrt(n / max(n - 1, 1)))
