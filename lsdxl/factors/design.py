"""Factors, required resistance and true β, by any method, for any number of members."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.errors import LsdError
from lsdxl.factors import convolution, exact, sphere
from lsdxl.factors.loads import Load, check_combination
from lsdxl.factors.lognormal import PRACTICAL_METHODS, log_sd_from_cov
from lsdxl.factors.practical import Factors, check_adding, practical_factors
from lsdxl.factors.terms import period_statistics, terms_of
from lsdxl.text import shown, suggest

METHODS = (*PRACTICAL_METHODS, "form", "exact")
MAX_BETA_T = 8.0
MAX_COV_R = 1.0
_BLOCK = 10_000  # members at a time: stays in the processor's cache


@dataclass(frozen=True)
class Design:
    """Fields have the broadcast shape of the arguments; those of the loads have one more axis, last.

    `bias` and `cov` describe each load as the method sees it: its equivalent lognormal for 'aij' and
    'improved', its own maximum over the period otherwise. `required_rn` is 0 where the loads need no resistance.
    """

    phi: Array
    gamma: Array
    required_rn: Array
    alpha_r: Array
    alpha: Array
    bias: Array
    cov: Array


class _Members(NamedTuple):
    """The arguments, checked and flattened to a column per member. Effects are divided by `scale`."""

    shape: tuple[int, ...]
    effects: Array
    scale: Array
    given: Array
    cov_r: Array
    bias_r: Array


def _members(
    loads: Sequence[Load], effects: ArrayLike | None, given: Array, cov_r: ArrayLike, bias_r: ArrayLike, years: float
) -> _Members:
    check_combination(loads, years)
    nominal = finite([load.nominal for load in loads] if effects is None else effects, "effects")
    if nominal.shape[-1:] != (len(loads),):
        raise LsdError(f"effects: the last axis needs one value for each of the {len(loads)} loads")
    cov, bias = finite(cov_r, "cov_r"), finite(bias_r, "bias_r")
    require((cov >= 0) & (cov <= MAX_COV_R), cov, "cov_r", f"must be a fraction from 0 to {MAX_COV_R:g}")
    require(bias > 0, bias, "bias_r", "must be positive")
    try:
        shape = np.broadcast(nominal[..., 0], given, cov, bias).shape
    except ValueError:
        raise LsdError("the arguments' shapes do not broadcast: give one value, or one for each member") from None
    columns = np.empty((*shape, len(loads) + 3))
    columns[..., 0], columns[..., 1], columns[..., 2], columns[..., 3:] = given, cov, bias, nominal
    rows = np.ascontiguousarray(columns.reshape(-1, len(loads) + 3).T)
    scale = np.ldexp(0.5, np.frexp(np.abs(rows[3:]).max(axis=0))[1])  # a power of two loses no digit
    return _Members(shape, rows[3:] / scale, scale, rows[0], rows[1], rows[2])


def _target(beta_t: ArrayLike, method: str) -> Array:
    if method not in METHODS:
        raise LsdError(f"method: {shown(method)} is not a method; {suggest(str(method), METHODS)}")
    target = finite(beta_t, "beta_t")
    require((target > 0) & (target <= MAX_BETA_T), target, "beta_t", f"must be above 0 and at most {MAX_BETA_T:g}")
    return target


def _factors(loads: Sequence[Load], m: _Members, years: float, method: str, u: float | None) -> Factors:
    if method in PRACTICAL_METHODS:
        check_adding(loads, m.effects * m.scale, method)
        return practical_factors(loads, m.effects, m.given, m.cov_r, years, method, u)
    terms, log_sd_r, beta = terms_of(loads, years), log_sd_from_cov(m.cov_r), m.given
    if method == "exact":
        mean_r = exact.mean_resistance(terms, m.effects, log_sd_r, beta)
        beta = sphere.index_of(terms, m.effects, log_sd_r, mean_r, beta)
    point = sphere.design_point(terms, m.effects, log_sd_r, beta)
    bias, cov = (np.broadcast_to(x[:, None], m.effects.shape) for x in np.transpose([*map(period_statistics, terms)]))
    gamma, phi = sphere.load_factors(terms, point, beta), point.phi
    if method == "exact":  # so that eq. (1) gives the exact resistance to the last digit
        needed = (mean_r > 0) & (point.demand > 0)
        phi = np.where(needed, point.demand / np.where(needed, mean_r, 1), np.inf)
    return Factors(phi, gamma, point.alpha[0], point.alpha[1:], bias, cov)


def design(
    loads: Sequence[Load],
    beta_t: ArrayLike,
    cov_r: ArrayLike,
    *,
    bias_r: ArrayLike = 1,
    years: float = 50,
    method: str = "improved",
    u: float | None = None,
    effects: ArrayLike | None = None,
) -> Design:
    """φ, γ and the nominal resistance that Mori's eq. (1) then requires.

    `effects`, of shape (..., loads), replaces the loads' nominal values. `u` is the safety factor on α of
    eqs. (13) and (14), which 'form' and 'exact' do not use; by default 1.05, or 1 where only one load acts.
    """
    m = _members(loads, effects, _target(beta_t, method), cov_r, bias_r, years)
    if u is not None and not 0.5 <= u <= 2:
        raise LsdError(f"u: must be 0.5 to 2 (the paper recommends 1.05), but is {u:g}")
    found = _factors(loads, m, years, method, u)
    required = np.maximum((found.gamma * m.effects).sum(axis=0), 0) * m.scale / (found.phi * m.bias_r)
    phi = np.where(required > 0, found.phi, 1 / np.hypot(1, m.cov_r)) * m.bias_r
    phi, required, alpha_r = (x.reshape(m.shape) for x in (phi, required, found.alpha_r))
    gamma, alpha, bias, cov = (
        x.T.reshape(*m.shape, len(loads)) for x in (found.gamma, found.alpha, found.bias, found.cov)
    )
    return Design(phi, gamma, required, alpha_r, alpha, bias, cov)


def required_resistance(
    loads: Sequence[Load],
    beta_t: ArrayLike,
    cov_r: ArrayLike,
    *,
    bias_r: ArrayLike = 1,
    years: float = 50,
    method: str = "improved",
    effects: ArrayLike | None = None,
) -> Array:
    """`design(...).required_rn`, without the cost of the factors."""
    m = _members(loads, effects, _target(beta_t, method), cov_r, bias_r, years)
    mean_r = np.empty(len(m.scale))
    if method in PRACTICAL_METHODS:
        check_adding(loads, m.effects * m.scale, method)
    for start in range(0, len(mean_r), _BLOCK):
        some = slice(start, start + _BLOCK)
        part, target, cov = np.ascontiguousarray(m.effects[:, some]), m.given[some], m.cov_r[some]
        if method in PRACTICAL_METHODS:
            found = practical_factors(loads, part, target, cov, years, method, None)
            mean_r[some] = (found.gamma * part).sum(axis=0) / found.phi
        else:
            problem = terms_of(loads, years), part, log_sd_from_cov(cov), target
            mean_r[some] = (
                exact.mean_resistance(*problem) if method == "exact" else sphere.design_point(*problem).mean_r
            )
    return (np.maximum(mean_r, 0) * m.scale / m.bias_r).reshape(m.shape)


def achieved_beta(
    loads: Sequence[Load],
    nominal_r: ArrayLike,
    cov_r: ArrayLike,
    *,
    bias_r: ArrayLike = 1,
    years: float = 50,
    effects: ArrayLike | None = None,
) -> Array:
    """The true index −Φ⁻¹(Pf) of a nominal resistance (Mori eqs. 22 and 25). Beyond ±30 it is infinite."""
    resistance = finite(nominal_r, "nominal_r")
    require(resistance >= 0, resistance, "nominal_r", "cannot be negative")
    m = _members(loads, effects, resistance, cov_r, bias_r, years)
    with np.errstate(over="ignore"):
        mean_r = np.minimum(m.given * m.bias_r / m.scale, 1e140)
    margin = convolution.Margin(terms_of(loads, years), m.effects, mean_r, log_sd_from_cov(m.cov_r))
    return convolution.true_beta(margin)[0].reshape(m.shape)
