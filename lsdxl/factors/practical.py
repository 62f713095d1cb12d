"""The practical method: factors in closed form, from equivalent lognormals. Mori (2002), sections 2.1 and 2.2.

Arrays have a row per load and a column per member.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.factors.loads import Load
from lsdxl.factors.lognormal import USE_EXACT, approximate, check_target, log_sd_from_cov

SEVERAL_LOADS_U = 1.05


class Factors(NamedTuple):
    """`phi` is for a bias of 1. `bias` and `cov` are the loads' statistics as the method sees them."""

    phi: Array
    gamma: Array
    alpha_r: Array
    alpha: Array
    bias: Array
    cov: Array


def factor(bias: Array | float, log_sd: Array, u: Array) -> Array:
    """Mori eqs. (2) and (3), with u = ∓α·β_T. Here 1/√(1+V²) is written exp(−σ²/2)."""
    return bias * np.exp(log_sd * (u - log_sd / 2))


def sensitivities(scatter_r: Array, scatter: Array) -> tuple[Array, Array]:
    """Mori eq. (6) when given log-sds, and eqs. (13), (14) when given sds; both before the factor u."""
    total = np.sqrt(scatter_r * scatter_r + (scatter * scatter).sum(axis=0))
    total[total == 0] = np.inf
    return scatter_r / total, scatter / total


def default_u(effects: Array) -> Array:
    return np.where((effects != 0).sum(axis=0) > 1, SEVERAL_LOADS_U, 1.0)


def practical_factors(
    loads: Sequence[Load], effects: Array, beta_t: Array, cov_r: Array, years: float, method: str, u: float | None
) -> Factors:
    check_target(beta_t if len(beta_t) > 1 and np.ptp(beta_t) else beta_t[:1], method)
    if effects.min(initial=0) < 0:
        member, load = np.argwhere(effects.T < 0)[0]
        place = f"effects, member {member + 1}" if effects.shape[1] > 1 else "loads"
        raise LsdError(
            f"{place}: {loads[load].name} counteracts ({effects[load, member]:g}), "
            f"but the method '{method}' covers only loads that add; {USE_EXACT}"
        )
    bias, log_sd, cov = np.empty((3, *effects.shape))
    for i, each in enumerate(loads):
        try:
            found = approximate(each.distribution, each.cov, each.period(years), beta_t, method)
        except LsdError as error:
            raise LsdError(f"loads, {each.name}: {error}") from None
        bias[i], log_sd[i], cov[i] = each.bias * found.mean_ratio, found.log_sd, found.cov
    log_sd_r, acts, means = log_sd_from_cov(cov_r), effects != 0, effects * bias
    several = acts.sum(axis=0) > 1
    shares = means / np.where(several, means.sum(axis=0), 1)  # σ̃_R = V_R·Σμ, and all is divided by Σμ
    alpha_r, alpha = sensitivities(np.where(several, cov_r, log_sd_r), np.where(several, shares * cov, acts * log_sd))
    margin = default_u(effects) if u is None else u
    alpha_r, alpha = alpha_r * margin, alpha * margin
    phi, gamma = factor(1, log_sd_r, -alpha_r * beta_t), factor(bias, log_sd, alpha * beta_t)
    return Factors(phi, gamma, alpha_r, alpha, bias, cov)
