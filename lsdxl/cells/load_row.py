"""From annual maxima to a row for the loads table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lsdxl.cells import fitting
from lsdxl.errors import LsdError
from lsdxl.input import values
from lsdxl.input.samples import Samples
from lsdxl.probability.fitting import Fit, Ranking
from lsdxl.text import LANGUAGES, Lang, Text, fold, tr

_AS_LIKELY = 2.0
"""A smaller difference in AIC means little."""
_SHORT_RECORD = 30
_SPEED = re.compile(r"風速|wind ?speed|gust|^wsf[125gim]$|^awnd$|m/s(?![2²^/])|km/h|\b(mph|knots?|kt)\b")
_WIND, _SNOW = re.compile(r"風|wind"), re.compile(r"雪|snow|^(snwd|ems[dn]|wesd)$")


@dataclass(frozen=True)
class LoadRow:
    """`basis` says what the bias refers to. `notes` are those on the sample, and `own_notes` those on the row alone."""

    name: str
    description: str
    distribution: Text
    cov: float
    bias: float
    reversible: bool
    basis: tuple[Text, ...]
    notes: tuple[Text, ...]
    own_notes: tuple[Text, ...]

    def cells(self, lang: Lang) -> list[values.Cell]:
        cov = self.cov if self.cov <= values.MAX_COV else f"{100 * self.cov:.6g}%"  # else a table takes it for a slip
        reversible = Text("yes", "はい") if self.reversible else Text("no", "いいえ")
        source = " ".join(words.of(lang) for words in (*self.basis, *self.notes, *self.own_notes))
        stated = self.name, self.description, self.distribution.of(lang), cov, self.bias, reversible.of(lang), source
        return [*stated, None, None, None, None, 1]


def _chosen(ranking: Ranking) -> Fit:
    """Gumbel, as the standards assume, unless the record speaks against it or has zeros."""
    best = ranking.fits[0]
    gumbel = next((fit for fit in ranking.fits if fit.distribution.kind == "gumbel"), best)
    keep = gumbel.aic < best.aic + _AS_LIKELY and not gumbel.rejected and not gumbel.distribution.zeros
    return gumbel if keep else best


def _basis(ranking: Ranking, fit: Fit, years: float, nominal: float | None, power: float) -> Iterator[Text]:
    def value(of: Fit) -> float:
        return float(of.distribution.quantile(1 - 1 / years) ** (1 / power))

    if nominal is None:
        words = Text("Nominal = the {:g}-year value, {:.4g}.", "基本値 = {:g} 年再現期待値 {:.4g}。")
        yield words.format(years, value(fit))
    else:
        words = Text("Nominal = {:g}; the {:g}-year value is {:.4g}.", "基本値 = {:g}({:g} 年再現期待値は {:.4g})。")
        yield words.format(nominal, years, value(fit))
    yield Text("Fitted to {} annual maxima.", "年最大値 {} 個に当てはめ。").format(fit.n)
    if power != 1:
        yield Text(
            "The load is taken as the value to the power {:g}.", "荷重は値の {:g} 乗に比例するものとしました。"
        ).format(power)
    alike = [value(each) for each in ranking.fits if each.aic < ranking.fits[0].aic + _AS_LIKELY]
    if len(alike) > 1:
        words = Text("Fits about as likely give {:.4g} to {:.4g}.", "同程度に確からしい分布では {:.4g}~{:.4g}。")
        yield words.format(min(alike), max(alike))


def load_row(
    samples: Samples,
    name: str | None = None,
    distribution: str | None = None,
    years: float = 100,
    nominal: float | None = None,
    power: float | None = None,
    estimator: str = "likelihood",
) -> LoadRow:
    fitting.require_annual(samples)
    for place, number, low, high in (
        ("years", years, 2, 1e6),
        ("power", power, 0.5, 4),
        ("nominal", nominal, 1e-60, 1e60),
    ):
        if number is not None and not low <= number <= high:
            raise LsdError(
                tr(
                    f"{place}: must lie between {low:g} and {high:g}, but is {number:g}",
                    f"{place}: {low:g}~{high:g} の値が必要ですが、{number:g} です",
                )
            )
    if samples.values[0] < 0:
        raise LsdError(
            tr(
                f"{samples.place}: the annual maxima of a load cannot be negative, but one is {samples.values[0]:g}",
                f"{samples.place}: 荷重の年最大値は負になりませんが、{samples.values[0]:g} があります",
            )
        )
    heading, notes = fold(samples.heading), []
    speed = bool(_SPEED.search(heading))
    wind = speed or bool(_WIND.search(heading))
    if power is None and wind and not speed and not samples.unit and "圧" not in heading and "pressure" not in heading:
        notes.append(
            Text(
                "If these are speeds, the load goes with their square: give a power of 2, or put (m/s) in the heading.",
                "値が風速なら荷重はその 2 乗に比例します。power に 2 を指定するか、見出しに (m/s) をつけてください。",
            )
        )
    power = power or (2 if speed else 1)
    loads = replace(samples, values=samples.values**power)
    ranking = fitting.ranked(loads, distribution, estimator)
    fit = _chosen(ranking)
    basic = nominal**power if nominal else float(fit.distribution.quantile(1 - 1 / years))
    if basic <= 0:
        raise LsdError(
            tr(
                f"years: the {years:g}-year value is zero; give a longer period",
                f"years: {years:g} 年再現期待値は 0 です。もっと長い再現期間にしてください",
            )
        )
    notes += fitting.return_notes(samples)
    if fit.n < _SHORT_RECORD:
        words = Text(
            "{} years are a short record, so the COV is uncertain.", "{} 年は記録として短く、変動係数は不確かです。"
        )
        notes.append(words.format(fit.n))
    basis = tuple(_basis(ranking, fit, years, nominal, power))
    usual = "W" if wind else "S" if _SNOW.search(heading) else "Q"
    of, said = fit.distribution, tuple(fitting.cautions(loads, ranking))
    kind = Text(*(fitting.fitted_name(of, fit.shape, lang) for lang in LANGUAGES))
    return LoadRow(
        name or usual, samples.heading, kind, of.sd / of.mean, of.mean / basic, wind, basis, said, tuple(notes)
    )
