"""LSD_FIT and LSD_QUANTILE."""

import numpy as np

from lsdxl.arrays import Array
from lsdxl.cells.registry import Example, cell_function
from lsdxl.input import values, words
from lsdxl.input.arguments import Arg
from lsdxl.input.samples import Samples, read_samples
from lsdxl.input.values import Cell, Rows
from lsdxl.probability.distributions import Distribution
from lsdxl.probability.fitting import CANDIDATES, Ranking, rank_fits
from lsdxl.text import Text

__all__ = ["LSD_FIT", "LSD_QUANTILE"]

RETURN_PERIODS = (50, 100, 500)
LANG = Arg("lang", words.language, Text("Of the words: en (default) or ja.", "文言の言語: en(既定)か ja。"), "en")


def cautions(samples: Samples, ranking: Ranking) -> list[Text]:
    """What a result that rests on these fits must say."""
    rejected = Text(
        "Every distribution is rejected, so trust neither their tails nor the confidence limits of β.",
        "どの分布も棄却されました。分布の裾と β の信頼区間は信用できません。",
    )
    return [*samples.notes, *[rejected] * all(fit.rejected for fit in ranking.fits)]


def unfitted(ranking: Ranking) -> dict[str, list[str]]:
    """For each reason, the families that it kept from being fitted."""
    return {why: [kind for kind, own in ranking.unfitted.items() if own == why] for why in ranking.unfitted.values()}


def fit_rows(x: Array, ranking: Ranking) -> Rows:
    """The table of LSD_FIT, without its header and notes."""

    def statistics(name: str, mean: float, sd: float) -> list[Cell]:
        return [name, mean, sd, sd / abs(mean) if abs(mean) > 1e-9 * sd else None, x.size]

    rows: Rows = []
    for fit in ranking.fits:
        of = fit.distribution
        test: list[Cell] = [fit.ks, fit.p_value, "rejected" if fit.rejected else "accepted", fit.aic]
        rows.append([*statistics(of.kind, of.mean, of.sd), *test, *of.quantile(1 - 1 / np.array(RETURN_PERIODS))])
    return [*rows, [*statistics("sample", x.mean(), x.std(ddof=1)), *[None] * (4 + len(RETURN_PERIODS))]]


@cell_function(
    Text(
        "Fits distributions to observations and ranks them, with mean, COV, a test of fit and return values.",
        "観測値に分布を当てはめて順位をつけ、平均、変動係数、適合度検定、再現期待値を返します。",
    ),
    Arg(
        "samples",
        read_samples,
        Text(
            "One column or row of values, with or without a heading. Blanks are skipped.",
            "1 列または 1 行の観測値(見出しは任意)。空白は飛ばします。",
        ),
    ),
    Arg(
        "distribution",
        words.distribution,
        Text(
            "The one distribution to fit. Omitted: normal, lognormal, gumbel, frechet, weibull and gamma.",
            "当てはめる分布。省略すると正規、対数正規、グンベル、フレシェ、ワイブル、ガンマ。",
        ),
        default=None,
    ),
    example=Example({"samples": [[2], [4], [4], [5], [7], [8]], "distribution": "normal"}, 4.8**0.5, at=(1, 2)),
    spills=True,
    cached=True,
)
def LSD_FIT(samples: Samples, distribution: str | None) -> Rows:
    """A table with a row for each distribution, the likeliest first, and a last row for the `sample` itself.

    - `distribution`, `mean` and `cov` (or `sd`) go into a loads or variables table. Each distribution has its own,
      by maximum likelihood.
    - `ks` is the Kolmogorov-Smirnov distance. Its `p_value` allows for the fitted parameters, and `test` says
      `rejected` at 0.05 or less. A fit that is `accepted` is not proved: with few values, nearly all are.
    - `aic` sets the order. Differences below 2 mean little.
    - `return_50`, `return_100` and `return_500` are exceeded once in that many years, if the values are annual maxima.
    - `n` counts the values used. The last row's `note` names flagged values such as `15.9 ]`, which are left out,
      and any distribution that could not be fitted. Delete a flag to use its value.
    """
    ranking = rank_fits(samples.values, [distribution] if distribution else CANDIDATES)
    notes = [note.en for note in samples.notes]
    notes += [f"No fit of {', '.join(kinds)}: {why}." for why, kinds in unfitted(ranking).items()]
    *fits, sample = fit_rows(samples.values, ranking)
    returns = [f"return_{years}" for years in RETURN_PERIODS]
    header: Rows = [["distribution", "mean", "sd", "cov", "n", "ks", "p_value", "test", "aic", *returns, "note"]]
    return [*header, *fits, [*sample, " ".join(notes)]]


@cell_function(
    Text(
        "The value that is not exceeded with probability p: a fractile, or a return value.",
        "非超過確率 p に対応する値(分位点、再現期待値)。",
    ),
    Arg("distribution", words.distribution, Text("The distribution's name.", "分布の名前。")),
    Arg("mean", values.number, Text("Its mean.", "平均。")),
    Arg("sd", values.number, Text("Its standard deviation (mean × COV).", "標準偏差(平均 × 変動係数)。")),
    Arg(
        "p",
        values.numbers,
        Text(
            "Probability of not being exceeded, or a range of them. For a 100-year value, 1-1/100.",
            "非超過確率(範囲も可)。100 年再現期待値なら 1-1/100。",
        ),
    ),
    Arg(
        "years",
        values.number,
        Text(
            "Take the largest of this many independent values, such as annual maxima. Default 1.",
            "この年数の最大値を対象にします。省略すると 1。",
        ),
        default=1,
    ),
    example=Example({"distribution": "gumbel", "mean": 1, "sd": 0.4, "p": 0.99}, 1 + 3.1367 * 0.4),
    spills=True,
)
def LSD_QUANTILE(distribution: str, mean: float, sd: float, p: Array, years: float) -> float | Array:
    """The 5% fractile of a strength has `p` = 0.05, and the T-year value of an annual maximum has `p` = 1 − 1/T.

    With `years`, the mean and sd describe one year and the fractile is that of the largest value in `years`.
    """
    quantiles = Distribution(distribution, mean, sd).quantile(p, years)
    return quantiles.item() if quantiles.size == 1 else quantiles
