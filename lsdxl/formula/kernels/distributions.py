"""Probability distributions. Outside a distribution's range, Excel gives #NUM! and not 0 or 1."""

import math
from typing import Any

import numpy as np
import scipy

from lsdxl.formula.kernels.base import Kernel, Numbers, finite_or_nan, only, table, unless_error
from lsdxl.formula.kernels.elementary import special

_MOST_TRIALS = 2**31 - 1  # Excel's limit in BINOM.DIST
_ndtr, _ndtri = special("ndtr"), special("ndtri")


def _positive(a: Numbers) -> Numbers:
    return only(a > 0, a)


def _from_zero(a: Numbers, top: Numbers = math.inf) -> Numbers:
    return only((a >= 0) & (a <= top), a)


def _either(cumulative: Numbers, total: Numbers, density: Numbers) -> Numbers:
    return unless_error(np.where(cumulative, total, density), cumulative)


def _phi(z: Numbers) -> Numbers:
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def _normal(x: Numbers, mean: Numbers, sd: Numbers, cumulative: Numbers) -> Numbers:
    z = (x - mean) / _positive(sd)
    return _either(cumulative, _ndtr(z), _phi(z) / sd)


def _lognormal(x: Numbers, mean: Numbers, sd: Numbers, cumulative: Numbers = 1.0) -> Numbers:
    return _normal(np.log(_positive(x)), mean, sd, cumulative) / np.where(cumulative, 1.0, x)


def _weibull(x: Numbers, shape: Numbers, scale: Numbers, cumulative: Numbers) -> Numbers:
    z = _from_zero(x) / _positive(scale)
    hazard = unless_error(z**shape, z, _positive(shape))
    return _either(cumulative, -np.expm1(-hazard), shape / scale * z ** (shape - 1) * np.exp(-hazard))


def _law(name: str, method: str, x: Numbers, *shape: Numbers, **scale: Numbers) -> Numbers:
    """SciPy gives NaN for parameters outside their range, but for degrees of freedom these are cut first."""
    if name in ("chi2", "t", "f"):
        shape = tuple(map(np.trunc, shape))
    with np.errstate(all="ignore"):
        return finite_or_nan(getattr(getattr(scipy.stats, name), method)(x, *shape, **scale))


def _value(name: str, cumulative: Numbers, x: Numbers, *shape: Numbers, **scale: Numbers) -> Numbers:
    methods = "cdf", "pmf" if name in ("poisson", "binom") else "pdf"
    if np.ndim(cumulative) == 0:
        return unless_error(_law(name, methods[not cumulative], x, *shape, **scale), cumulative)
    return _either(cumulative, *(_law(name, method, x, *shape, **scale) for method in methods))


def _t_tails(x: Numbers, freedom: Numbers, tails: Numbers = 2.0) -> Numbers:
    tails = np.trunc(tails)
    return only((tails == 1) | (tails == 2), tails * _law("t", "sf", _from_zero(x), freedom))


def _f_from_the_right(p: Numbers, a: Numbers, b: Numbers) -> Numbers:
    """By the reciprocal, which keeps a small tail."""
    return np.where((p == 1) & (np.minimum(a, b) >= 1), 0.0, 1 / _law("f", "ppf", p, b, a))


def _binomial(k: Numbers, n: Numbers, p: Numbers, cumulative: Numbers) -> Numbers:
    n = np.trunc(_from_zero(n, _MOST_TRIALS))
    return _value("binom", cumulative, _from_zero(np.trunc(_from_zero(k)), n), n, p)


def _beta(x: Numbers, a: Numbers, b: Numbers, cumulative: Numbers, low: Numbers = 0.0, high: Numbers = 1.0) -> Numbers:
    width = _positive(high - low)
    return _value("beta", cumulative, _from_zero(x - low, width), a, b, scale=width)


def _beta_inverse(p: Numbers, a: Numbers, b: Numbers, low: Numbers = 0.0, high: Numbers = 1.0) -> Numbers:
    return low + _positive(high - low) * _law("beta", "ppf", _positive(p), a, b)


def _confidence(quantile: Any) -> Kernel:
    def apply(alpha: Numbers, sd: Numbers, size: Numbers) -> Numbers:
        size = _positive(np.trunc(size))
        return quantile(only((alpha > 0) & (alpha < 1), alpha) / 2, size) * _positive(sd) / np.sqrt(size)

    return Kernel("nnn", apply, lambda alpha, sd, size: 0 < alpha < 1 and sd > 0 and 1 <= size < 2)


KERNELS = table(
    {
        "PHI": Kernel("n", _phi),
        "GAUSS": Kernel("n", lambda z: special("erf")(z / math.sqrt(2)) / 2),
        "NORMSDIST": Kernel("n", _ndtr),
        "NORM.S.DIST": Kernel("nb", lambda z, total: _either(total, _ndtr(z), _phi(z))),
        "NORMSINV NORM.S.INV": Kernel("n", _ndtri),
        "NORM.DIST NORMDIST": Kernel("nnnb", _normal),
        "NORM.INV NORMINV": Kernel("nnn", lambda p, mean, sd: mean + _positive(sd) * _ndtri(p)),
        "STANDARDIZE": Kernel("nnn", lambda x, mean, sd: (x - mean) / _positive(sd)),
        "LOGNORM.DIST": Kernel("nnnb", _lognormal),
        "LOGNORMDIST": Kernel("nnn", _lognormal),
        "LOGNORM.INV LOGINV": Kernel("nnn", lambda p, mean, sd: np.exp(mean + _positive(sd) * _ndtri(p))),
        "WEIBULL.DIST WEIBULL": Kernel("nnnb", _weibull),
        "EXPON.DIST EXPONDIST": Kernel("nnb", lambda x, rate, total: _weibull(x, 1.0, 1 / _positive(rate), total)),
        "CONFIDENCE CONFIDENCE.NORM": _confidence(lambda p, size: -_ndtri(p)),
        "CONFIDENCE.T": _confidence(lambda p, size: _law("t", "isf", p, size - 1)),
        "BETA.DIST": Kernel("nnnb|nn", _beta, defaults={5: 1.0}),
        "BETA.INV BETAINV": Kernel("nnn|nn", _beta_inverse, defaults={4: 1.0}),
        "GAMMA.DIST GAMMADIST": Kernel(
            "nnnb", lambda x, a, b, total: _value("gamma", total, _from_zero(x), a, scale=b)
        ),
        "GAMMA.INV GAMMAINV": Kernel("nnn", lambda p, a, b: _law("gamma", "ppf", p, a, scale=b)),
        "CHISQ.DIST": Kernel("nnb", lambda x, freedom, total: _value("chi2", total, _from_zero(x), freedom)),
        "CHISQ.DIST.RT CHIDIST": Kernel("nn", lambda x, freedom: _law("chi2", "sf", _from_zero(x), freedom)),
        "CHISQ.INV": Kernel("nn", lambda p, freedom: _law("chi2", "ppf", p, freedom)),
        "CHISQ.INV.RT CHIINV": Kernel("nn", lambda p, freedom: _law("chi2", "isf", p, freedom)),
        "T.DIST": Kernel("nnb", lambda x, freedom, total: _value("t", total, x, freedom)),
        "T.DIST.RT": Kernel("nn", lambda x, freedom: _law("t", "sf", x, freedom)),
        "T.DIST.2T": Kernel("nn", _t_tails),
        "TDIST": Kernel("nnn", _t_tails),
        "T.INV": Kernel("nn", lambda p, freedom: _law("t", "ppf", p, freedom)),
        "T.INV.2T TINV": Kernel("nn", lambda p, freedom: _law("t", "isf", _from_zero(p, 1) / 2, freedom)),
        "F.DIST": Kernel("nnnb", lambda x, a, b, total: _value("f", total, _from_zero(x), a, b)),
        "F.DIST.RT FDIST": Kernel("nnn", lambda x, a, b: _law("f", "sf", _from_zero(x), a, b)),
        "F.INV": Kernel("nnn", lambda p, a, b: _law("f", "ppf", p, a, b)),
        "F.INV.RT FINV": Kernel("nnn", _f_from_the_right),
        "POISSON.DIST POISSON": Kernel(
            "nnb", lambda k, mean, total: _value("poisson", total, np.trunc(_from_zero(k)), mean)
        ),
        "BINOM.DIST BINOMDIST": Kernel("nnnb", _binomial),
    }
)
