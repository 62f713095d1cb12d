"""The lognormal variable that stands in for a load: Mori (2002), sections 2.3 and 4.2."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.errors import LsdError
from lsdxl.factors.coefficients import FRECHET_SWITCH, TABLE_1, TABLE_5
from lsdxl.probability.distributions import Distribution
from lsdxl.text import shown

PRACTICAL_METHODS = ("aij", "improved")
MIN_COV, MAX_COV = 0.1, 1.0
USE_EXACT = "use the method 'exact'"

_TABLE_1 = {(row.distribution, row.years, row.high_target): row for row in TABLE_1}
_TABLE_5 = {key[:2]: [row.b for row in TABLE_5 if (row.distribution, row.years) == key[:2]] for key in _TABLE_1}


@dataclass(frozen=True)
class EquivalentLognormal:
    """`mean_ratio` is its mean ÷ the mean of the load's annual maximum."""

    mean_ratio: Array
    log_sd: Array
    cov: Array


def cubic(c: Sequence[Any], x: Any) -> Any:
    """The form of Mori's eqs. (17), (18), (28) and (29)."""
    return c[0] + x * (c[1] + x * (c[2] + x * c[3]))


def cov_from_log_sd(log_sd: Array) -> Array:
    """Mori eq. (19)."""
    return np.sqrt(np.expm1(log_sd * log_sd))


def log_sd_from_cov(cov: Array) -> Array:
    """Mori eqs. (9) and (27)."""
    return np.sqrt(np.log1p(cov * cov))


def improved_cov(distribution: str, years: int, cov: float, beta_t: Array) -> Array:
    """Mori eq. (28), with its coefficients from eq. (29)."""
    inverse = 1 / beta_t
    return np.asarray(cubic([cubic(b, inverse) for b in _TABLE_5[distribution, years]], cov))


def aij_log_sd(distribution: str, years: int, cov: float, beta_t: Array) -> Array:
    """Mori eq. (18)."""
    low = _TABLE_1[distribution, years, False]
    high = _TABLE_1.get((distribution, years, True), low)
    log_sd: Array = np.where(beta_t > FRECHET_SWITCH, cubic(high.s, cov), cubic(low.s, cov))
    return log_sd


def log_median(distribution: str, years: int, cov: float) -> float:
    """Mori eq. (17): the mean of ln(load ÷ mean annual maximum)."""
    return float(cubic(_TABLE_1[distribution, years, False].e, cov))


def is_used_as_it_is(distribution: str, cov: float, years: float) -> bool:
    return cov == 0 or (years == 1 and (distribution == "lognormal" or cov < MIN_COV))


def check_target(beta_t: Array, method: str) -> None:
    require((beta_t >= 1) & (beta_t <= 3), beta_t, "beta_t", f"must be 1 to 3 for '{method}' (otherwise {USE_EXACT})")


def _check_range(distribution: str, cov: float, years: float, beta_t: Array, method: str) -> None:
    if years not in (1, 50):
        raise LsdError(f"the method '{method}' covers only 1 or 50 years, not {years:g}; {USE_EXACT}")
    if cov > MAX_COV:
        raise LsdError(f"the method '{method}' covers a COV up to {MAX_COV:g}, not {cov:g}; {USE_EXACT}")
    if is_used_as_it_is(distribution, cov, years):
        return
    if (distribution, years) not in _TABLE_5:
        raise LsdError(f"the method '{method}' has no coefficients for a {distribution} load; {USE_EXACT}")
    if cov < MIN_COV:
        raise LsdError(f"the method '{method}' covers 50 years from a COV of {MIN_COV:g}, not {cov:g}; {USE_EXACT}")
    if method == "improved" and years == 1 and distribution != "frechet" and cov > 0.6 and (beta_t < 1.5).any():
        raise LsdError(
            f"below a target β of 1.5, the method 'improved' covers an annual {distribution} load "
            f"up to a COV of 0.6, not {cov:g}; {USE_EXACT}"
        )


def approximate(distribution: str, cov: float, years: float, beta_t: Array, method: str) -> EquivalentLognormal:
    """`equivalent_lognormal` for arguments that have been checked. Its fields broadcast against `beta_t`."""
    _check_range(distribution, cov, years, beta_t, method)
    if is_used_as_it_is(distribution, cov, years):
        equivalent_cov = np.array(float(cov))
        log_sd = log_sd_from_cov(equivalent_cov)
    elif method == "aij":
        log_sd = aij_log_sd(distribution, int(years), cov, beta_t)
        equivalent_cov = cov_from_log_sd(log_sd)
    else:
        equivalent_cov = improved_cov(distribution, int(years), cov, beta_t)
        log_sd = log_sd_from_cov(equivalent_cov)
    if years == 1 or cov == 0:  # an annual maximum keeps its own mean
        return EquivalentLognormal(np.array(1.0), log_sd, equivalent_cov)
    mean_ratio = np.exp(log_median(distribution, 50, cov) + log_sd * log_sd / 2)  # eq. (20)
    return EquivalentLognormal(mean_ratio, log_sd, equivalent_cov)


def equivalent_lognormal(
    distribution: str, cov: float, *, years: float = 50, beta_t: ArrayLike | None = None, method: str | None = None
) -> EquivalentLognormal:
    """The lognormal for the maximum over `years` of a load whose annual maximum has this distribution and COV.

    `method` is 'improved' if `beta_t` is given, and otherwise 'aij', which needs it only for a Fréchet load.
    """
    Distribution(distribution, 1, cov)
    method = method or ("aij" if beta_t is None else "improved")
    if method not in PRACTICAL_METHODS:
        raise LsdError(f"method: only 'aij' and 'improved' use an equivalent lognormal, not {shown(method)}")
    needs_target = method == "improved" or distribution == "frechet"
    if beta_t is None and needs_target and not is_used_as_it_is(distribution, cov, years):
        raise LsdError(f"beta_t: the method '{method}' needs the target β for a {distribution} load")
    target = finite(1 if beta_t is None else beta_t, "beta_t")
    check_target(target, method)
    found = approximate(distribution, cov, years, target, method)
    return EquivalentLognormal(*np.broadcast_arrays(found.mean_ratio, found.log_sd, found.cov, target)[:3])
