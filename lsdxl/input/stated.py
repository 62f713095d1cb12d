"""What the numbers of one row mean together: the distribution that they state, and how they were read."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from lsdxl.errors import LsdError
from lsdxl.input.letters import ROUNDING, translated
from lsdxl.input.readings import reading, unused_cell
from lsdxl.input.tables import Row
from lsdxl.probability.distributions import NAMES, POSITIVE, Distribution
from lsdxl.probability.parameters import OWN, check_agreement, disagreement, distribution_from
from lsdxl.text import Text, tr

_NO_SCATTER = Text(
    "the cov or sd is blank; give one of them", "変動係数と標準偏差がどちらも空欄です。一方を入力してください"
)

_NEAR = 0.1
"""Sds between a stated fractile and the one that the other numbers, which are rounded, give."""
_SOLVED = 1e-11
"""Of a fractile, relative to the variable's size."""
_MOST_BIAS = 20.0
"""No nominal is so far from its mean, or its inverse."""
_MOST_SDS_OFF = 50.0
"""Nor so many sds from it."""
_FOR_ALL = "shift", "skewness", "shape", "lower", "upper", "zeros"
_WITH_UNIT = "mean", "sd", "median", "shift", "lower", "upper", "mode", "location", "scale", "log_mean"
_PLACE = {"lognormal": "log_mean", "triangular": "mode", "beta": "shape2"} | dict.fromkeys(
    ("frechet", "weibull", "gamma", "exponential"), "scale"
)
"""The own parameter that says where a family lies, if that is not its location."""


@dataclass(frozen=True)
class Stated:
    distribution: Distribution
    nominal: float | None
    reading: Text
    notes: tuple[Text, ...] = ()
    """On cells that were not used, or that are doubtful."""

    def placed(self, row: Row) -> "Stated":
        """With the row named in each note."""
        if not self.notes:
            return self
        name = f" ({row.raw('name')})" if row.has("name") else ""
        place = Text("{}, row {}{}: {}", "{}, {} 行目{}: {}")
        return replace(self, notes=tuple(place.format(row.table.place, row.line, name, note) for note in self.notes))


def _sd_of(numbers: Mapping[str, float], mean: float | None) -> float | None:
    """From `sd` or `cov`. Where both are given they must agree, within rounding."""
    sd, cov = numbers.get("sd"), numbers.get("cov")
    if cov is None or mean is None:
        return sd
    if sd is None and mean == 0 and cov:
        raise LsdError(
            tr(
                "a cov means nothing when the mean is 0; give the sd",
                "平均が 0 のとき変動係数は意味をもちません。標準偏差を与えてください",
            )
        )
    implied = cov * abs(mean)
    if sd is not None and not math.isclose(sd, implied, rel_tol=ROUNDING):
        raise LsdError(
            tr(
                f"sd {sd:g} and cov {cov:g} disagree (that cov means an sd of {implied:g}); clear one",
                f"標準偏差 {sd:g} と変動係数 {cov:g} が一致しません(この変動係数なら標準偏差は {implied:g})。"
                "一方を消してください",
            )
        )
    return implied if sd is None else sd


def _fractile(kind: str, numbers: Mapping[str, float], nominal: float | None) -> float | None:
    """The probability of a value below the nominal. A T-year value of minima, or a negative one, is a low value."""
    if "return period" in numbers:
        if numbers["return period"] <= 1:
            raise LsdError(tr("the return period must be above 1 year", "再現期間は 1 年より長くなければなりません"))
        rare = 1 / numbers["return period"]
        return rare if kind == "gumbel_min" or (nominal or 0) < 0 else 1 - rare
    p = numbers.get("fractile")
    if p is not None and not 0 < p < 1:
        raise LsdError(
            tr(
                f"the fractile must lie between 0 and 1, such as 0.05 for 5%, but is {p:g}",
                f"非超過確率 (fractile) には 0 と 1 の間の値(5% なら 0.05)が必要ですが、{p:g} です",
            )
        )
    return p


def _built(kind: str, numbers: Mapping[str, float]) -> Distribution:
    mean, given = numbers.get("mean"), {key: numbers.get(key) for key in (*_FOR_ALL, *OWN.get(kind, ()))}
    found = distribution_from(kind, mean=mean, sd=_sd_of(numbers, mean), **given)
    if mean is None and "cov" in numbers and found.mean:
        check_agreement("cov", numbers["cov"], found.sd / abs(found.mean), numbers["cov"])
    return found


def _through(kind: str, numbers: Mapping[str, float], p: float, value: float) -> Distribution:
    """The distribution whose fractile `p` is `value`, by the secant rule on its mean, or on its scale or location."""
    key, start = "mean", value
    if "sd" not in numbers and "cov" not in numbers and kind in ("frechet", "gev"):  # it may have no mean
        key, start = ("scale", value - numbers.get("shift", 0)) if kind == "frechet" else ("location", value)
    elif kind in ("beta", "triangular") and "lower" in numbers and "upper" in numbers:
        start = (numbers["lower"] + numbers["upper"]) / 2
    found = _built(kind, {**numbers, key: start})
    at, miss, step = start, float(found.quantile(p)) - value, 0.01 * found.spread
    for _ in range(60):
        if abs(miss) <= _SOLVED * (abs(value) + found.spread):
            return found
        try:
            found = _built(kind, {**numbers, key: at + step})
        except LsdError:  # past the means that the family can have
            step /= 2
            continue
        at, before, miss = at + step, miss, float(found.quantile(p)) - value
        if miss == before:
            break
        step *= miss / (before - miss)
    raise LsdError(
        tr(
            f"no {kind} variable with these numbers has {value:g} as its {p:g} fractile; give its mean or bias instead",
            f"この数値の{NAMES[kind].ja}分布では、非超過確率 {p:g} の値が {value:g} になりません。"
            "平均かバイアスを与えてください",
        )
    )


def _mean_from_bias(numbers: dict[str, float], nominal: float) -> None:
    bias = numbers["bias"]
    if bias <= 0:
        raise LsdError(
            tr(
                f"the bias (mean ÷ nominal) must be positive, but is {bias:g}; "
                "a load that counteracts has a negative nominal and mean",
                f"バイアス(平均 ÷ 公称値)は正でなければなりませんが、{bias:g} です。"
                "逆向きの荷重は公称値と平均を負にします",
            )
        )
    if not math.isclose(numbers.setdefault("mean", nominal * bias), nominal * bias, rel_tol=ROUNDING):
        implied = numbers["mean"] / nominal if nominal else math.inf
        raise LsdError(
            tr(
                f"bias {bias:g} and the mean disagree (mean ÷ nominal is {implied:g}); clear one",
                f"バイアス {bias:g} と平均が一致しません(平均 ÷ 公称値は {implied:g})。一方を消してください",
            )
        )


def _has_ends(kind: str, numbers: Mapping[str, float]) -> bool:
    """Whether lower and upper are the family's own ends, and do not truncate it."""
    return kind in ("beta", "triangular") or (kind == "uniform" and not {"sd", "cov"} & numbers.keys())


def _is_placed(kind: str, numbers: Mapping[str, float]) -> bool:
    """Whether the numbers say where the variable lies, without its nominal."""
    return bool({"mean", _PLACE.get(kind, "location")} & numbers.keys()) or (
        kind == "uniform" and _has_ends(kind, numbers)
    )


def _distribution(kind: str, given: Mapping[str, float], nominal: float | None) -> Distribution:
    """The first of these fixes the size: mean or bias, own parameters, fractile, median. The others must agree."""
    numbers, p = dict(given), _fractile(kind, given, nominal)
    points = [("fractile", p, nominal)] if p and nominal is not None else []
    points += [("median", 0.5, numbers["median"])] if "median" in numbers else []
    if "bias" in numbers and nominal is not None:
        _mean_from_bias(numbers, nominal)
    if kind == "constant" and nominal is not None:
        numbers.setdefault("mean", nominal)
    if kind == "exponential" and not {"sd", "cov", "shift", "lower", "scale", "zeros"} & numbers.keys():
        numbers["cov"] = 1.0  # the plain exponential, from 0
    if kind != "constant" and not {"sd", "cov", "shift", "lower", *OWN.get(kind, ())} & numbers.keys():
        raise LsdError(_NO_SCATTER.now())
    if _is_placed(kind, numbers):
        found = _built(kind, numbers)
    elif points:
        found = _through(kind, numbers, *points.pop(0)[1:])
    elif nominal is None:
        raise LsdError(
            tr(
                "the mean is blank; give it, or a nominal with its bias or fractile",
                "平均が空欄です。平均か、公称値とそのバイアスまたは非超過確率を与えてください",
            )
        )
    else:
        raise LsdError(
            tr(
                "the bias or mean is blank; give one of them (a bias of 1 if the nominal is the mean), or the fractile",
                "バイアスと平均がどちらも空欄です。一方(公称値が平均ならバイアスは 1)か、非超過確率を与えてください",
            )
        )
    for key, chance, value in points:
        if not found.is_constant and not math.isclose(found.quantile(chance), value, abs_tol=_NEAR * found.spread):
            if key == "fractile":
                raise disagreement(key, chance, float(found.cdf(value)))
            raise disagreement(key, value, float(found.quantile(chance)))
    if "kurtosis" in numbers and not found.is_constant:
        check_agreement("kurtosis", numbers["kurtosis"], found.kurtosis, numbers["kurtosis"])
    return found


def _divided(numbers: Mapping[str, float], by: float) -> dict[str, float]:
    """The numbers of the variable ÷ `by`. For a negative nominal, the family describes the size, whatever its sign."""
    found = dict(numbers)
    for key in numbers.keys() & _WITH_UNIT:
        if key == "log_mean":
            found[key] -= math.log(abs(by))
        else:
            found[key] /= abs(by) if key in ("sd", "scale") else by
    if by < 0:
        found = {{"lower": "upper", "upper": "lower"}.get(key, key): value for key, value in found.items()}
    return found


def _stated(
    kind: str,
    found: Distribution,
    numbers: Mapping[str, float],
    unused: list[str],
    nominal: float | None,
    *,
    mirrored: bool = False,
) -> Stated:
    truncated = bool({"lower", "upper"} & numbers.keys()) and not _has_ends(kind, numbers)
    words = reading(kind, numbers, truncated=truncated, mirrored=mirrored)
    return Stated(found, nominal, words, (*(unused_cell(kind, key) for key in unused), *_doubts(found, numbers)))


def _check_bias(numbers: Mapping[str, float]) -> None:
    """Refuse a bias that is a percentage, and an sd that is plainly that of the bias."""
    bias, sd = numbers.get("bias", 1.0), numbers.get("sd", 0.0)
    if bias > _MOST_BIAS:
        raise LsdError(
            tr(
                f"a bias (mean ÷ nominal) of {bias:g} is ambiguous; for {bias:g}% type {bias / 100:g}, "
                "and otherwise give the mean instead",
                f"バイアス(平均 ÷ 公称値){bias:g} は百分率かどうか判別できません。{bias:g}% なら {bias / 100:g} とし、"
                "そうでなければ代わりに平均を与えてください",
            )
        )
    if 0 < sd < 1 and abs((bias - 1) * numbers.get("nominal", 0.0)) > _MOST_SDS_OFF * sd:
        raise LsdError(
            tr(
                f"the sd is in the nominal's unit, but {sd:g} looks like that of the bias; if so give a cov of "
                f"{sd / bias:.4g} instead, and otherwise the mean instead of the bias",
                f"標準偏差は公称値と同じ単位ですが、{sd:g} はバイアスの標準偏差のようです。その場合は代わりに変動係数 "
                f"{sd / bias:.4g} を、そうでなければバイアスの代わりに平均を与えてください",
            )
        )


def _doubts(found: Distribution, numbers: Mapping[str, float]) -> Iterator[Text]:
    """On numbers that are possible, but more likely slips."""
    mean, nominal = numbers.get("mean"), numbers.get("nominal")
    if mean and nominal and not 1 / _MOST_BIAS < mean / nominal < _MOST_BIAS:
        yield Text(
            "The mean {:g} is far from the nominal {:g}. If it is their ratio, it belongs under 'bias'.",
            "平均 {:g} が公称値 {:g} から大きく離れています。両者の比であれば列「バイアス」に与えてください。",
        ).format(mean, nominal)
    if mean is not None and not numbers.get("lower", mean) <= mean <= numbers.get("upper", mean):
        yield Text(
            "The bounds leave out the mean {:g}, and move it to {:.4g}. They are in the mean's unit.",
            "平均 {:g} が上下限の外にあり、打ち切り後の平均は {:.4g} です。上下限は平均と同じ単位で与えます。",
        ).format(mean, found.mean)


def as_stated(kind: str, typed: Mapping[str, float]) -> Stated:
    """A variable in its own units. A `cell` is the nominal if there is no other, and the mean if nothing else is."""
    given = dict(typed)
    if "cell" in given:
        given.setdefault("nominal", given["cell"])
    numbers, unused = translated(kind, given)
    nominal = numbers.get("nominal")
    if "cell" in given and not (
        _is_placed(kind, numbers) or {"bias", "fractile", "return period", "median"} & numbers.keys()
    ):
        numbers["bias"] = 1.0
    for key in ("bias", "fractile", "return period"):
        if nominal is None and key in numbers and not (key == "bias" and numbers[key] == 1 and "mean" in numbers):
            raise LsdError(
                tr(
                    f"the {key} describes a nominal, but there is none; give the nominal in a column 'nominal', "
                    f"or give the mean and clear the {key}",
                    f"{key} は公称値に対する値ですが、公称値がありません。列「公称値」に公称値を与えるか、"
                    f"平均を与えて {key} を消してください",
                )
            )
    is_negative = nominal is not None and nominal < 0 and "mean" not in numbers
    is_of_size = bool({"bias", "return period"} & numbers.keys())
    if is_negative and is_of_size and kind in ("gumbel", "gev", "exponential") and _sd_of(numbers, 1) != 0:
        raise LsdError(
            tr(
                f"with a negative nominal it is unclear on which side the long tail of a {kind} variable lies; give "
                "the mean instead of the bias for a tail towards +, or choose 'gumbel min' for one towards −",
                f"公称値が負のため、{NAMES[kind].ja}分布の長い裾がどちら側か判別できません。正の側ならバイアスの代わりに"
                "平均を与え、負の側なら「最小値グンベル」を選んでください",
            )
        )
    if is_negative and numbers.get("fractile", 0) > 0.5 and (kind in POSITIVE or "cov" in numbers):
        p = numbers["fractile"]
        raise LsdError(
            tr(
                f"the fractile is the chance of a lower value, so {p:g} makes a negative nominal a small load; if its "
                f"size is rarely exceeded, type {1 - p:g}. Otherwise give the mean or bias",
                f"非超過確率は公称値を下回る確率のため、負の公称値に {p:g} では絶対値の小さい側の値になります。"
                f"絶対値の大きい側の値なら {1 - p:g} とし、そうでなければ平均かバイアスを与えてください",
            )
        )
    _check_bias(numbers)
    mirrored = is_negative and kind in POSITIVE and not {"shift", "skewness"} & numbers.keys()
    if mirrored and nominal:
        opposite = _divided(numbers, -1.0)
        if "fractile" in opposite:
            opposite["fractile"] = 1 - opposite["fractile"]
        found = _distribution(kind, opposite, -nominal).scaled(-1)
    else:
        found = _distribution(kind, numbers, nominal)
    return _stated(kind, found, numbers, unused, nominal, mirrored=mirrored)


def as_ratio(kind: str, typed: Mapping[str, float], nominal: float | None) -> Stated:
    """A variable ÷ its nominal."""
    numbers, unused = translated(kind, {**typed, "nominal": nominal or 1.0})
    if not nominal:
        for key, instead in (("mean", "bias"), ("sd", "cov")):
            if key in numbers and instead in numbers:
                del numbers[key]
        for key in (key for key in _WITH_UNIT if numbers.get(key)):
            instead = {"mean": "bias", "sd": "cov"}.get(key, "")
            advice = (
                tr(f"or give the {instead} instead", f"または代わりに {instead} を与えてください")
                if instead
                else tr(
                    "make it 1 if the numbers are ratios to it", "数値が公称値に対する比なら、公称値を 1 にしてください"
                )
            )
            article = "an" if key in ("sd", "upper") else "a"
            raise LsdError(
                tr(
                    f"{article} {key} needs a nominal that is not zero or blank; {advice}",
                    f"{key} を使うには 0 でも空欄でもない公称値が必要です。{advice}",
                )
            )
    else:
        _check_as_typed(numbers, nominal)
    found = _distribution(kind, _divided(numbers, nominal or 1.0), 1.0)
    return _stated(kind, found, numbers, unused, nominal)


def _check_as_typed(given: Mapping[str, float], nominal: float) -> None:
    """Before the numbers become ratios, so that a message quotes them as they were typed."""
    numbers = dict(given)
    if "mean" in numbers:
        numbers.setdefault("bias", numbers["mean"] / nominal)
    if "bias" in numbers:
        _mean_from_bias(numbers, nominal)
        _sd_of(numbers, numbers["mean"])
