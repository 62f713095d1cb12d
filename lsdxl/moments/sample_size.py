"""β from test data: Wasa's blend of a steady method and an exact one, by sample size."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.moments import formulas
from lsdxl.moments.indices import check_method, index_or_nan, out_of_range
from lsdxl.moments.margin import margin_moments
from lsdxl.probability.fitting import checked_sample
from lsdxl.probability.point_estimates import Moments, sample_moments


def blend_weight(n: ArrayLike, n0: float = 20) -> Array:
    """The weight w of Wasa's eq. (6). This form, N²/(N² + N0²), is ours: 0 at N = 0, a half at N0, 1 in the limit."""
    size, half = finite(n, "n"), finite(n0, "n0")
    require(size > 0, size, "n", "must be positive")
    require(half >= 0, half, "n0", "cannot be negative")
    return np.asarray((size / np.hypot(size, half)) ** 2)


def higher_index(margin: Moments, weight: float, method: str) -> Array:
    """The higher-moment β that eq. (6) takes from samples' moments, or NaN where the method has none.

    By chance alone, small samples often lie a little past the vertex of Ono and Idota's parabola. That is
    allowed while it lowers the blend by less than 5% of the second-moment index.
    """
    b = margin.mean / margin.sd
    if method != "ono-idota":
        return index_or_nan(method, b, margin.skew, margin.kurt)
    with np.errstate(all="ignore"):
        return formulas.ono_idota(b, margin.skew, margin.kurt, 0.05 * np.abs(b) / weight)


def blend(second: Array, higher: Array, weight: float) -> Array:
    """Wasa's eq. (6)."""
    return second + weight * (higher - second)


@dataclass(frozen=True)
class Blend:
    """The terms of eq. (6) for one pair of samples."""

    beta: float
    second: float
    higher: float
    weight: float
    margin: Moments


def blend_samples(r: Array, s: Array, method: str, n0: float) -> Blend:
    """Eq. (6) for two checked samples. Raises where the higher method has no index for them."""
    check_method(method)
    margin, weight = margin_moments(sample_moments(r), sample_moments(s)), float(blend_weight(min(r.size, s.size), n0))
    second, higher = margin.mean / margin.sd, higher_index(margin, weight, method)
    if np.isnan(higher):
        raise out_of_range(method, float(second), float(margin.skew), float(margin.kurt))
    return Blend(float(blend(second, higher, weight)), float(second), float(higher), weight, margin)


def beta_fmn(resistance: ArrayLike, load: ArrayLike, *, method: str = "ono-idota", n0: float = 20) -> float:
    """β of R − S from a sample of each, with N the smaller size. `method` is any third- or fourth-moment method."""
    r, s = checked_sample(resistance, "resistance_samples"), checked_sample(load, "load_samples")
    return blend_samples(r, s, method, n0).beta
