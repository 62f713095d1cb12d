"""A load as standards give it: by its values at return periods, or by the slope of its hazard curve."""

import functools
import math
import re
from collections.abc import Mapping

import numpy as np
import scipy

from lsdxl.errors import LsdError
from lsdxl.input.stated import Stated, as_ratio
from lsdxl.input.words import squash
from lsdxl.probability.distributions import NAMES, Distribution
from lsdxl.probability.parameters import check_agreement
from lsdxl.text import Text, tr

COLUMNS = {
    "second return period": "return period 2|2nd return period|第2再現期間|再現期間2",
    "ratio": "value ratio|比|比率",
    "hazard slope": "slope|ハザード勾配|ハザード曲線の勾配",
    "hazard exponent": "ハザード指数",
}
_VALUE_AT = re.compile(
    r"(\d{1,6})(?:years?|yrs?|y)(?:return)?(?:period)?(?:value|load|level)?|(?:return|value|rp)(\d{1,6})|"
    r"(?:再現期間)?(\d{1,6})年(?:の値|値|再現期待値|期待値|再現値)"
)
_COVS = np.geomspace(1e-3, 1e2, 41)  # among which two values' COV is bracketed
_BY_VALUE = Text("{:g}-year value {:.4g}", "{:g} 年再現期待値 {:.4g}")

Numbers = Mapping[str, float]


def years_of(heading: str) -> float | None:
    """500 for '500-year value'."""
    found = _VALUE_AT.fullmatch(squash(heading))
    return float(found[found.lastindex or 0]) if found else None


def _chance(years: float, power: float) -> float:
    """That the maximum of `power` annual maxima stays below the value of this return period."""
    if years <= 1:
        raise LsdError(tr("the return period must be above 1 year", "再現期間は 1 年より長くしてください"))
    return float((1 - 1 / years) ** power)


def _shape(kind: str, numbers: Numbers) -> float:
    """k, where the annual rate of exceeding x falls as x^−k."""
    if kind != "frechet":
        raise LsdError(
            tr(
                "a hazard slope or exponent describes a frechet load; choose frechet, or clear it",
                "ハザード勾配やハザード指数で表せるのはフレシェ分布です。分布をフレシェにするか、この値を消してください",
            )
        )
    slopes = [numbers[key] for key in ("hazard slope", "shape", "k") if key in numbers]
    if "hazard exponent" in numbers:
        slopes.insert(0, 1 / (numbers["hazard exponent"] or math.inf))
    if abs(slopes[0]) <= 1:
        raise LsdError(
            tr(
                "a hazard slope must be above 1 (3 in EN 1998), and a hazard exponent below 1 (0.54 in "
                "(r/100)^0.54), or the load has no mean; give each under its own heading",
                "ハザード勾配は 1 より大きく(EN 1998 では 3)、ハザード指数は 1 より小さく((r/100)^0.54 の 0.54)"
                "なければ、荷重の平均が存在しません。それぞれの見出しの列に入力してください",
            )
        )
    for other in slopes[1:]:
        check_agreement("hazard slope", abs(other), abs(slopes[0]), abs(other))
    return abs(slopes[0])  # a falling curve's slope is written with either sign


@functools.lru_cache(maxsize=256)
def _through(
    kind: str, numbers: tuple[tuple[str, float], ...], chances: tuple[float, ...], ratio: float
) -> Distribution:
    """The distribution that is 1 at the first chance and `ratio` at the second."""

    def with_scatter(key: str, value: float) -> Distribution:
        return as_ratio(kind, {**dict(numbers), "fractile": chances[0], key: value}, 1.0).distribution

    def miss(cov: float) -> float:
        try:
            return float(with_scatter("cov", cov).quantile(chances[1])) - ratio
        except LsdError:
            return math.nan

    if kind == "frechet" and not numbers:  # it may have no COV
        return with_scatter("shape", math.log(math.log(chances[0]) / math.log(chances[1])) / math.log(ratio))
    misses = np.array([miss(cov) for cov in _COVS])
    if np.isnan(misses).all():
        with_scatter("cov", 0.3)  # names what else is wrong
    for i in np.flatnonzero(misses[:-1] * misses[1:] <= 0):
        return with_scatter("cov", scipy.optimize.brentq(miss, _COVS[i], _COVS[i + 1], rtol=1e-12))
    raise LsdError(
        tr(
            f"no {kind} load with a positive mean has values in the ratio {ratio:.4g} at these return periods; "
            "choose a longer tail, such as lognormal or frechet",
            f"平均が正の{NAMES[kind].ja}分布では、この 2 つの再現期間の値の比は {ratio:.4g} になりません。"
            "対数正規やフレシェなど、裾の長い分布を選んでください",
        )
    )


def _by_values(kind: str, numbers: dict[str, float], points: Mapping[float, float], power: float) -> Distribution:
    """In the unit of `points`, which maps return periods to values. The two longest fix it, and the rest must agree."""
    ordered = sorted(points.items())
    chances = [_chance(years, power) for years, _ in ordered]
    sizes = [value for _, value in ordered]
    if sizes[0] <= 0 or sizes != sorted(set(sizes)):
        raise LsdError(
            tr(
                "the value at the longer return period must be the larger, and both must be positive",
                "再現期間が長いほうの値を大きく、どちらも正の値にしてください",
            )
        )
    if len(sizes) == 1:
        return as_ratio(kind, {**numbers, "fractile": chances[0]}, sizes[0]).distribution.scaled(sizes[0])
    extras: dict[str, float] = {key: numbers[key] for key in ("shape", "zeros", "skewness") if key in numbers}
    extras |= {key: numbers[key] / sizes[-2] for key in ("shift", "lower", "upper") if key in numbers}
    found = _through(kind, tuple(extras.items()), tuple(chances[-2:]), sizes[-1] / sizes[-2]).scaled(sizes[-2])
    for (years, size), chance in zip(ordered, chances, strict=True):
        check_agreement(f"{years:g}-year value", size, float(found.quantile(chance)), size)
    return found


def _pair(numbers: dict[str, float], size: float) -> dict[float, float]:
    """The nominal and `ratio` times it, by return period."""
    keys = "return period", "second return period", "ratio"
    if not all(key in numbers for key in keys) or numbers[keys[0]] == numbers[keys[1]]:
        raise LsdError(
            tr(
                "give the return period, a different second return period and the ratio together, "
                "or clear the last two",
                "再現期間、それと異なる第2再現期間、比の 3 つをそろえて入力するか、後の 2 つを消してください",
            )
        )
    return {numbers[keys[0]]: size, numbers.pop(keys[1]): size * numbers.pop(keys[2])}


def as_load(kind: str, typed: Numbers, values: Mapping[float, float], nominal: float | None, power: float) -> Stated:
    """The load ÷ its nominal. `values` are by return period; the statistics are those of `power` annual maxima."""
    numbers, points = dict(typed), {years: abs(value) for years, value in values.items()}
    if {"hazard slope", "hazard exponent"} & numbers.keys():
        numbers["shape"] = _shape(kind, numbers)
        if 0 in (numbers.get("cov"), numbers.get("sd")):
            raise LsdError(
                tr(
                    "a load with a hazard slope scatters; clear the cov or sd of 0",
                    "ハザード勾配のある荷重にはばらつきがあります。変動係数や標準偏差の 0 を消してください",
                )
            )
        numbers = {key: value for key, value in numbers.items() if key not in ("hazard slope", "hazard exponent", "k")}
    if {"second return period", "ratio"} & numbers.keys():
        points = _pair(numbers, points.get(numbers.get("return period", 0), abs(nominal or 1))) | points
    if not points:
        if "return period" in numbers and power != 1 and not {"bias", "mean", "fractile"} & numbers.keys():
            numbers["fractile"] = _chance(numbers.pop("return period"), power)
        return as_ratio(kind, numbers, nominal)
    years = numbers.pop("return period", None)
    found = _by_values(kind, {key: value for key, value in numbers.items() if key != "nominal"}, points, power)
    if years is None and not nominal and 1 not in points.values():
        raise LsdError(
            tr(
                "give the nominal, or its return period, beside the values at return periods",
                "再現期待値のほかに、公称値かその再現期間を入力してください",
            )
        )
    size = abs(nominal or 1) if years is None else float(found.quantile(_chance(years, power)))
    found = found.scaled(1 / size)
    implied = {"bias": found.mean, "cov": found.sd / found.mean}
    implied |= {"mean": found.mean * nominal, "sd": found.sd * abs(nominal)} if nominal else {}
    for key in implied.keys() & numbers.keys():
        check_agreement(key, numbers[key], implied[key], abs(numbers[key]))
    parts = [NAMES[kind], *(_BY_VALUE.format(period, value / size) for period, value in sorted(points.items()))]
    reading = Text("; ".join(part.en for part in parts), "、".join(part.ja for part in parts))
    return Stated(found, nominal, Text("{} (÷ nominal)", "{}(公称値に対する比)").format(reading))
