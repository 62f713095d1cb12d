"""What the report's summary warns of, gathered over all members."""

from collections.abc import Iterator

import numpy as np

from lsdxl.cells.members import Outcome
from lsdxl.factors import review
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.factors.schedule import Indices
from lsdxl.input.loads import load_key
from lsdxl.input.schedule import needed_columns
from lsdxl.text import Text, shown

_SHORT = Text(
    "These members pass by '{method}', but their true β is below the target (by up to {gap:.2f}): {names}. "
    "The method 'exact' fails them.",
    "次の部材は '{method}' では合格ですが、真の β が目標を下回ります(最大 {gap:.2f}): {names}。"
    "'exact' では不合格です。",
)
_BY_EXACT = Text(
    "A permanent load counteracts, which '{method}' does not cover, so 'exact' was used for: {names}.",
    "固定荷重が有利に働き '{method}' の適用範囲外のため、次の部材は 'exact' で計算しました: {names}。",
)
_WEAK = Text(
    "The primary load is weak (r_σ < 4, Mori eq. 21), where the practical method and Turkstra's rule are less "
    "accurate, for: {names}.",
    "次の部材は主の荷重の支配性が弱く(r_σ < 4、森 式21)、略算法と Turkstra 則の精度が下がります: {names}。",
)
_UNUSED = Text(
    "The load {} is in no load case, so it was not checked.", "荷重 {} はどの荷重ケースにも含まれず、検定していません。"
)
_IGNORED = Text(
    "The members' column {} holds numbers but is not a load, so it was not used.",
    "部材リストの列 {} には数値がありますが、荷重名ではないため使用していません。",
)


def _names(outcome: Outcome, which: Indices) -> Text:
    listed = ", ".join(outcome.members.names[outcome.sound[k]][:40] for k in which[:10])
    return (
        Text("{} and {:,} more", "{} ほか {:,} 部材").format(listed, len(which) - 10)
        if len(which) > 10
        else Text(listed, listed)
    )


def warnings(outcome: Outcome, method: str) -> Iterator[tuple[Text, bool]]:
    """Each with whether it calls for action."""
    given, table, check = outcome.members.schedule, outcome.members.table, outcome.check
    if len(short := np.flatnonzero(check.short_case >= 0)):
        gaps = np.array([case.beta_t for case in given.cases])[check.short_case[short]] - check.short_beta[short]
        yield _SHORT.format(method=method, gap=gaps.max(), names=_names(outcome, short[np.argsort(-gaps)])), True
    used = needed_columns(given.loads, given.cases)[0]
    for load in given.loads:
        if load_key(load) not in used:
            yield _UNUSED.format(load.name), True
    for index, heading in table.other_columns():
        if any(isinstance(row[index], float) for row in table.cells):
            yield _IGNORED.format(shown(heading) if heading else index + 1), True
    for cov_r in np.unique(given.cov_r[outcome.sound]):
        if outside := review.cov_r_outside(cov_r, method):
            yield Text(f"{outside.en[0].upper()}{outside.en[1:]}.", f"{outside.ja}。"), False
    if check.by_exact.any():
        yield _BY_EXACT.format(method=method, names=_names(outcome, np.flatnonzero(check.by_exact))), False
    weak = np.flatnonzero((check.dominance < review.WEAK_PRIMARY) & ~check.by_exact & (check.required_rn > 0))
    if method in PRACTICAL_METHODS and len(weak):
        yield _WEAK.format(names=_names(outcome, weak)), False
