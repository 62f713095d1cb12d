"""Zhao and Ono's fourth-moment index: β from the Pearson distribution that has the margin's four moments.

The standardized density obeys f′/f = −(Az + B)/(C + Bz + Dz²). The gamma (III) and inverse gamma (V) types lie on
the borders between the beta (I), beta prime (VI) and fourth types, and are taken as their limits.
"""

import numpy as np
import scipy

from lsdxl.arrays import Array

_STEP = 0.125
_DISTANCES = np.exp(np.arange(-26, 12, _STEP))


def _real_roots(z: Array, a: Array, b: Array, c: Array, d: Array) -> Array:
    """Types I and VI, for b ≥ 0: the density is a product of powers of the distances to the two roots."""
    gap = np.sqrt(np.maximum(b * b - 4 * c * d, 1e-10 * b * b))
    near, far = -2 * c / (b + gap), -(b + gap) / (2 * d)
    first = 1 - (a * near + b) / (d * (near - far))
    second = np.where(d < 0, 1 - (a * far + b) / (d * (far - near)), a / d - 1)
    x = np.where(z <= near, 0, np.minimum((z - near) / np.where(d < 0, far - near, z - far), 1))
    below, above = scipy.special.betainc(first, second, x), scipy.special.betaincc(first, second, x)
    return np.where(below < above, -scipy.special.ndtri(below), scipy.special.ndtri(above))


def _complex_roots(z: Array, a: Array, b: Array, c: Array, d: Array) -> Array:
    """Type IV, by the trapezoid rule in the logarithm of the distance from where each integral starts."""
    centre, width, mode = -b / (2 * d), np.sqrt(4 * c * d - b * b) / (2 * d), -b / a
    power, twist = a / (2 * d), (b + a * centre) / (d * width)

    def log_tail(start: Array, side: Array | float) -> Array:
        y = (start + side * _DISTANCES[:, None] - centre) / width
        log_density = -power * np.log1p(y * y) - twist * np.arctan(y)
        return np.asarray(log_density[0] + np.log(_DISTANCES @ np.exp(log_density - log_density[0])))

    side = np.where(z < mode, -1.0, 1.0)
    whole = np.logaddexp(log_tail(mode, -1), log_tail(mode, 1))
    return np.asarray(side * scipy.special.ndtri_exp(log_tail(z, side) - whole))


def pearson(b: Array, a3: Array, a4: Array) -> Array:
    """Infinite where the distribution has a bound on the far side of zero."""
    beta = b + a3 * (b * b - 1) / 6 - (a4 - 3) * b * (b * b - 3) / 24  # kept where the margin is all but normal
    skewed = np.maximum(np.abs(a3), np.abs(a4 - 3)) * (1 + b * b) > 1e-4
    side = np.where(a3 < 0, -1.0, 1.0)
    square = a3 * a3
    d = 2 * a4 - 3 * square - 6
    d = np.where(np.abs(d) < 1e-8, -1e-8, d)
    a4 = (d + 3 * square + 6) / 2
    terms = np.stack([-side * b, 10 * a4 - 12 * square - 18, np.abs(a3) * (a4 + 3), 4 * a4 - 3 * square, d])
    fourth_type = 4 * terms[3] * d > terms[2] ** 2 * (1 + 1e-10)
    for chosen, index in ((skewed & fourth_type, _complex_roots), (skewed & ~fourth_type, _real_roots)):
        beta[chosen] = side[chosen] * index(*terms[:, chosen])
    return np.asarray(beta)
