"""β from the moments of the safety margin, with the checks that keep each method inside its range."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.errors import LsdError
from lsdxl.moments import formulas
from lsdxl.moments.pearson import pearson
from lsdxl.text import Text, shown, suggest, tr

_BLOCK = 8192  # values at a time, so that a formula's temporaries stay in the processor's cache


class _Method(NamedTuple):
    formula: Callable[[Array, Array, Array], Array]
    order: int
    limit: Text


_BOUNDED = Text("its distribution has a bound, and zero lies beyond it", "分布に限界があり、0 がその外にある")
_TURNS = Text("its polynomial turns back before it reaches zero", "多項式が 0 に達する前に折り返す")
_TURNED = Text(
    "its formula has turned back, so a larger margin would lower β", "式が頂点を過ぎ、余裕が増すほど β が下がる"
)
_IMPROPER = Text("its series gives a probability outside 0 to 1", "級数による確率が 0~1 の外になる")
_PLAIN = Text(" (normal = 3; add 3 to Excel's KURT)", "(正規分布は 3。Excel の KURT には 3 を加えます)")
_METHODS = {
    "cubic": _Method(formulas.cubic, 4, _TURNS),
    "pearson": _Method(pearson, 4, _BOUNDED),
    "ono-idota": _Method(formulas.ono_idota, 4, _TURNED),
    "edgeworth": _Method(formulas.edgeworth, 4, _IMPROPER),
    "lognormal": _Method(formulas.lognormal, 3, _BOUNDED),
    "zhao-ono": _Method(formulas.zhao_ono, 3, _BOUNDED),
}
THIRD_MOMENT_METHODS = tuple(name for name, method in _METHODS.items() if method.order == 3)
FOURTH_MOMENT_METHODS = tuple(name for name, method in _METHODS.items() if method.order == 4)


def check_method(method: str, known: Collection[str] = _METHODS) -> None:
    if method not in known:
        advice = suggest(str(method), known)
        raise LsdError(
            tr(
                f"method: {shown(method)} is not one of these moment methods; {advice}",
                f"method: {shown(method)} はここで使えるモーメント法ではありません。{advice}",
            )
        )


def index_or_nan(method: str, b: Array, a3: Array, a4: Array) -> Array:
    """β in the arguments' common shape, and NaN outside the method's range."""
    b, a3, a4 = np.broadcast_arrays(b, a3, a4)
    beta, flat = np.empty(b.size), [part.reshape(-1) for part in (b, a3, a4)]
    with np.errstate(all="ignore"):
        for start in range(0, b.size, _BLOCK):
            block = _METHODS[method].formula(*(part[start : start + _BLOCK] for part in flat))
            block[np.isinf(block)] = np.nan
            beta[start : start + _BLOCK] = block
    return beta.reshape(b.shape)


def out_of_range(method: str, b: float, a3: float, a4: float, place: str = "") -> LsdError:
    """The refusal for these moments: why, and which methods do have a value."""
    order, why = _METHODS[method].order, _METHODS[method].limit.now()
    least, hint = (7 + 4 * a3 * a3) / 3, ""
    if method == "cubic" and not least <= a4 <= formulas.MAX_CUBIC_KURTOSIS:
        why = tr(
            f"it needs a kurtosis of at least (7 + 4·skew²)/3 = {least:.4g} and at most 12",
            f"尖度が (7 + 4·歪度²)/3 = {least:.4g} 以上 12 以下でない",
        )
        hint = _PLAIN.now() if a4 < least else ""
    at = np.array(b), np.array(a3), np.array(a4)
    others = [name for name in _METHODS if not np.isnan(index_or_nan(name, *at))]
    if alike := [name for name in others if _METHODS[name].order == order]:
        cure = tr(f"method {shown(alike[0])}", f"手法 {shown(alike[0])}")
    else:
        cure = "BETA_SM" if order == 4 else tr("BETA_FM with method 'ono-idota'", "BETA_FM の手法 'ono-idota'")
    given = f"mean/sd {b:.4g}, skew {a3:.4g}" + (f", kurt {a4:.4g}" if order == 4 else "")
    return LsdError(
        tr(
            f"method{place}: {shown(method)} has no β for {given}, since {why}{hint}; "
            f"use {cure}, or LSD_PF if the distributions are known",
            f"method{place}: {given} では、{why}ため {shown(method)} の β はありません{hint}。"
            f"{cure} か、分布が既知なら LSD_PF を使ってください",
        )
    )


def _checked_index(method: str, b: Array, a3: Array, a4: Array) -> Array:
    beta = index_or_nan(method, b, a3, a4)
    if (undefined := np.isnan(beta)).any():
        first = np.unravel_index(np.argmax(undefined), beta.shape)
        item = ", ".join(str(i + 1) for i in first)
        place = tr(f", item {item}", f"、{item} 番目") if beta.size > 1 else ""
        b, a3, a4 = (np.broadcast_to(part, beta.shape) for part in (b, a3, a4))
        raise out_of_range(method, float(b[first]), float(a3[first]), float(a4[first]), place)
    return beta[()]


def _moments(**given: ArrayLike) -> list[Array]:
    """mean/sd, followed by the higher moments given."""
    mean, sd, *higher = arrays = [finite(values, name) for name, values in given.items()]
    try:
        np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = (" × ".join(map(str, array.shape or (1,))) for array in arrays)
        sizes = ", ".join(
            tr(f"{name} is {shape}", f"{name} は {shape}") for name, shape in zip(given, shapes, strict=True)
        )
        raise LsdError(
            tr(f"the arguments' sizes do not match: {sizes}", f"引数の大きさが合いません: {sizes}")
        ) from None
    require(sd > 0, sd, "sd", tr("must be positive", "正の値が必要です"))
    with np.errstate(over="ignore"):
        b = finite(mean / sd, "mean/sd")
        if len(higher) == 2:
            skew, kurt = higher
            rule = (
                tr("must exceed 1 + skew² as every distribution's does", "どの分布でも 1 + 歪度² より大きい値です")
                + _PLAIN.now()
            )
            require(kurt > 1 + skew * skew, kurt, "kurt", rule)
    return [b, *higher]


def beta_sm(mean: ArrayLike, sd: ArrayLike) -> Array:
    """The second-moment index, mean/sd of the margin."""
    return _moments(mean=mean, sd=sd)[0][()]


def beta_tm(mean: ArrayLike, sd: ArrayLike, skew: ArrayLike, *, method: str = "lognormal") -> Array:
    """The third-moment index, by one of `THIRD_MOMENT_METHODS`."""
    check_method(method, THIRD_MOMENT_METHODS)
    b, a3 = _moments(mean=mean, sd=sd, skew=skew)
    return _checked_index(method, b, a3, np.array(np.nan))


def beta_fm(mean: ArrayLike, sd: ArrayLike, skew: ArrayLike, kurt: ArrayLike, *, method: str = "cubic") -> Array:
    """The fourth-moment index, by one of `FOURTH_MOMENT_METHODS`. Kurtosis is plain (normal = 3)."""
    check_method(method, FOURTH_MOMENT_METHODS)
    return _checked_index(method, *_moments(mean=mean, sd=sd, skew=skew, kurt=kurt))
