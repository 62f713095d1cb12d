"""Each method's β from b = mean/sd, the skewness a3 and the kurtosis a4 of the margin (Wasa's Table 1).

The arguments are flat arrays of possible moments. Outside a method's range the result is NaN, and NumPy's
warnings are the caller's to silence.
"""

import math

import numpy as np
import scipy

from lsdxl.arrays import Array

MAX_CUBIC_KURTOSIS = 12.0


def _off_zero(a3: Array) -> Array:
    """A skewness that may be divided by. The third-moment formulas reach their limit b smoothly."""
    return np.where(np.abs(a3) < 1e-100, 1e-100, a3)


def lognormal(b: Array, a3: Array, a4: Array) -> Array:
    """The three-parameter lognormal distribution that has the first three moments."""
    v = 2 * np.sinh(np.arcsinh(_off_zero(a3) / 2) / 3)
    zeta = np.sign(v) * np.sqrt(np.log1p(v * v))
    return np.where(v * b < 1, -zeta / 2 - np.log1p(-v * b) / zeta, np.nan)


def zhao_ono(b: Array, a3: Array, a4: Array) -> Array:
    """Zhao and Ono's third-moment index."""
    v = _off_zero(a3) / 3
    return np.where(v * b < 1, -v / 2 - np.log1p(-v * b) / v, np.nan)


def ono_idota(b: Array, a3: Array, a4: Array, slack: Array | float = 0.0) -> Array:
    """Ono and Idota's fourth-moment index.

    It is a parabola in b, and past its vertex a larger margin gives a smaller β. There it is NaN, once it has
    turned back by more than `slack`.
    """
    slope = 3 * (a4 - 1)
    divisor = np.sqrt((9 * a4 - 5 * a3**2 - 9) * (a4 - 1))
    rise = slope + 2 * a3 * b
    turned = (rise < 0) & (rise**2 > 4 * np.abs(a3) * divisor * slack)
    return np.where(turned, np.nan, (slope * b + a3 * (b * b - 1)) / divisor)


def edgeworth(b: Array, a3: Array, a4: Array) -> Array:
    """The Edgeworth series for Pf. The smaller tail is taken in logarithms, so that a large β keeps its digits."""
    side = np.where(b < 0, -1.0, 1.0)
    z, a3 = -side * b, side * a3
    h2, h3, h5 = z**2 - 1, z * (z**2 - 3), z * (z**4 - 10 * z**2 + 15)
    mills = math.sqrt(math.pi / 2) * scipy.special.erfcx(-z / math.sqrt(2))
    series = mills - (a3 * h2 / 6 + (a4 - 3) * h3 / 24 + a3**2 * h5 / 72)
    return np.asarray(-side * scipy.special.ndtri_exp(np.log(series) - (z**2 + math.log(2 * math.pi)) / 2))


def cubic(b: Array, a3: Array, a4: Array) -> Array:
    """Zhao and Lu: the margin as −l1 + k1·u + l1·u² + k2·u³ of a normal u, solved on the rising branch.

    With c = b − l1 and β = −u = c/t, the equation is t³ − k1·t² + l1·c·t − k2·c² = 0. Its largest root is the one
    nearest u = 0, and has a closed form that stays exact as k2 and l1 pass through zero.
    """
    root = 6 * a4 - 8 * a3 * a3 - 14
    l2 = (np.sqrt(np.maximum(root, 0)) - 2) / 36
    l1 = a3 / (6 + 36 * l2)
    common, square = 1 + l1 * l1, l2 * l2
    k1, k2 = (1 - 3 * l2) / (common - square), l2 / (common + 12 * square)
    c, third = b - l1, k1 / 3
    linear = l1 * c
    p = third * third - linear / 3
    q = third * (third * third - linear / 2) + k2 * c * c / 2
    discriminant = q * q - p * p * p
    cube = np.cbrt(q + np.copysign(np.sqrt(np.abs(discriminant)), q))
    t = cube + p / cube
    (three_roots,) = np.nonzero(discriminant < 0)
    radius = np.sqrt(p[three_roots])
    cosine = np.clip(q[three_roots] / (radius * radius * radius), -1, 1)
    t[three_roots] = 2 * radius * np.cos(np.arccos(cosine) / 3)
    t += third
    beta = c / t
    # Where the polynomial dips and rises again, the root may lie beyond the dip.
    beyond = (k2 > 0) & (l1 * l1 > 3 * k1 * k2) & (linear > 0) & (3 * k2 * np.abs(beta) > np.abs(l1))
    beta[(root < -1e-12) | (a4 > MAX_CUBIC_KURTOSIS) | (t <= 0) | beyond] = np.nan
    return np.asarray(beta)
