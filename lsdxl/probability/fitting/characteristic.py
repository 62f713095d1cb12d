"""A fractile from a few tests, which allows for how few they are (EN 1990, Annex D)."""

import math

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.arrays import finite, require
from lsdxl.errors import LsdError
from lsdxl.probability.fitting.fits import checked_sample
from lsdxl.text import shown, tr

FEWEST_TESTS = 3
"""With an unknown COV. Table D1 begins there."""


def characteristic_value(
    samples: ArrayLike, p: float = 0.05, kind: str = "lognormal", cov: float | None = None
) -> float:
    """mean + k·sd, of the logarithms for a lognormal variable, with k = t(p, n − 1)·√(1 + 1/n).

    With a known `cov`, the normal fractile replaces Student's. These k are those of Tables D1 (p = 0.05) and D2
    (0.001).
    """
    chance = finite(p, "p")
    require((chance > 0) & (chance < 1), chance, "p", tr("must lie between 0 and 1", "0 と 1 の間の値が必要です"))
    if kind not in ("normal", "lognormal"):
        raise LsdError(
            tr(
                f"distribution: Annex D covers normal and lognormal, not {shown(kind)}",
                f"distribution: 附属書 D が扱うのは normal と lognormal で、{shown(kind)} は使えません",
            )
        )
    x = finite(samples, "samples").ravel()
    if x.size < (FEWEST_TESTS if cov is None else 1):
        raise LsdError(
            tr(
                f"samples: needs at least {FEWEST_TESTS} values, or one and a known cov, but has {x.size}",
                f"samples: {FEWEST_TESTS} 個以上の値(cov が既知なら 1 個以上)が必要ですが、{x.size} 個です",
            )
        )
    if kind == "lognormal" and x.min() <= 0:
        raise LsdError(
            tr(
                f"samples: a lognormal variable is positive, but one value is {x.min():g}; "
                "correct it, or choose normal",
                f"samples: 対数正規分布の値は正ですが、{x.min():g} があります。修正するか、normal を選んでください",
            )
        )
    y = np.log(x) if kind == "lognormal" else x
    if cov is None:
        checked_sample(x, least=FEWEST_TESTS)
        fractile, sd = scipy.special.stdtrit(x.size - 1, p), y.std(ddof=1)
    else:
        require(np.bool_(cov >= 0), np.array(cov), "cov", tr("cannot be negative", "負の値にはできません"))
        fractile = scipy.special.ndtri(p)
        sd = math.sqrt(math.log1p(cov**2)) if kind == "lognormal" else cov * abs(y.mean())
    value = y.mean() + fractile * math.sqrt(1 + 1 / x.size) * sd
    with np.errstate(over="ignore"):
        return float(np.exp(value) if kind == "lognormal" else value)
