"""Distributions and Bessel functions from SciPy: formualizer's lose their tails, and fail for large parameters."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from lsdxl.engine.scope import plain_functions


def _special(name: str) -> Callable[..., float]:
    """SciPy's function, which is imported only when a workbook calls it."""
    return lambda *args: float(getattr(scipy.special, name)(*args))


def _law(name: str, method: str, x: float, *shape: float, **scale: float) -> float:
    """Parameters outside their range give NaN, which becomes #NUM!."""
    with np.errstate(all="ignore"):
        return float(getattr(getattr(scipy.stats, name), method)(x, *shape, **scale))


def _value(name: str, cumulative: bool, x: float, *shape: float, **scale: float) -> float:
    density = "pmf" if name in ("poisson", "binom") else "pdf"
    return _law(name, "cdf" if cumulative else density, x, *shape, **scale)


def _from_zero(x: float, top: float = math.inf) -> Any:
    """Outside a distribution's range, Excel gives #NUM! and not 0 or 1."""
    if not 0 <= x <= top:
        raise ValueError
    return x


def _t_tails(x: float, freedom: float, tails: float = 2) -> float:
    return tails * _law("t", "sf", _from_zero(x), freedom) if tails in (1, 2) else math.nan


def _t_two_tailed(p: float, freedom: float) -> float:
    return _law("t", "isf", _from_zero(p, 1) / 2, freedom)


plain_functions(
    {
        "GAMMA": ("n", math.gamma),
        "BESSELI": ("ni", lambda x, order: _special("iv")(_from_zero(order), x)),
        "BESSELJ": ("ni", lambda x, order: _special("jv")(_from_zero(order), x)),
        "BESSELK": ("ni", lambda x, order: _special("kv")(_from_zero(order), x)),
        "BESSELY": ("ni", lambda x, order: _special("yv")(_from_zero(order), x)),
        "GAMMA.DIST GAMMADIST": ("nnnb", lambda x, a, b, total: _value("gamma", total, _from_zero(x), a, scale=b)),
        "GAMMA.INV GAMMAINV": ("nnn", lambda p, a, b: _law("gamma", "ppf", p, a, scale=b)),
        "CHISQ.DIST": ("nib", lambda x, freedom, total: _value("chi2", total, _from_zero(x), freedom)),
        "CHISQ.DIST.RT CHIDIST": ("ni", lambda x, freedom: _law("chi2", "sf", _from_zero(x), freedom)),
        "CHISQ.INV": ("ni", lambda p, freedom: _law("chi2", "ppf", p, freedom)),
        "CHISQ.INV.RT CHIINV": ("ni", lambda p, freedom: _law("chi2", "isf", p, freedom)),
        "T.DIST": ("nib", lambda x, freedom, total: _value("t", total, x, freedom)),
        "T.DIST.RT": ("ni", lambda x, freedom: _law("t", "sf", x, freedom)),
        "T.DIST.2T": ("ni", _t_tails),
        "TDIST": ("nii", _t_tails),
        "T.INV": ("ni", lambda p, freedom: _law("t", "ppf", p, freedom)),
        "T.INV.2T TINV": ("ni", _t_two_tailed),
        "F.DIST": ("niib", lambda x, a, b, total: _value("f", total, _from_zero(x), a, b)),
        "F.DIST.RT FDIST": ("nii", lambda x, a, b: _law("f", "sf", _from_zero(x), a, b)),
        "F.INV": ("nii", lambda p, a, b: _law("f", "ppf", p, a, b)),
        "F.INV.RT FINV": ("nii", lambda p, a, b: 0.0 if p == 1 and min(a, b) > 0 else 1 / _law("f", "ppf", p, b, a)),
        "POISSON.DIST POISSON": ("inb", lambda k, mean, total: _value("poisson", total, _from_zero(k), mean)),
        "BINOM.DIST BINOMDIST": ("iinb", lambda k, n, p, total: _value("binom", total, _from_zero(k, n), n, p)),
    }
)
