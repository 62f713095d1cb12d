"""LSD_CHECK: a verdict for every member of a schedule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lsdxl.cells.factors import METHOD
from lsdxl.cells.registry import Example, cell_function
from lsdxl.factors import schedule
from lsdxl.factors.convolution import MAX_BETA
from lsdxl.factors.schedule import Case, Check
from lsdxl.input import words
from lsdxl.input.arguments import Arg
from lsdxl.input.loads import load_key
from lsdxl.input.schedule import (
    Loads,
    Material,
    Members,
    needed_columns,
    read_cases,
    read_materials,
    read_members,
    read_schedule_loads,
)
from lsdxl.input.values import Cell, CellError, Cells, Rows, is_blank
from lsdxl.text import Lang, Text

__all__ = ["LSD_CHECK"]

OK, NG, ERROR = "OK", "NG", "ERROR"
HEADINGS = (
    Text("member", "部材"),
    Text("verdict", "判定"),
    Text("utilisation", "検定比"),
    Text("governing case", "決定ケース"),
    Text("combination", "荷重の組合せ"),
    Text("φ", "φ"),
    Text("required Rn", "必要耐力"),
    Text("provided Rn", "公称耐力"),
    Text("target β", "目標 β"),
    Text("achieved β", "達成 β"),
    Text("note", "備考"),
)
_BY_EXACT = Text("a permanent load counteracts, so 'exact' was used", "固定荷重が有利に働くため 'exact' で計算")
_SHORT = Text("true β {:.2f} is below the target {:g} in '{}'", "「{2}」の真の β {0:.2f} が目標 {1:g} 未満")
_UNUSED = Text("{} is in no load case", "{} はどの荷重ケースにも含まれていません")


class Outcome(NamedTuple):
    """`check` has a row for each member without a fault, and `sound` that member's index."""

    members: Members
    sound: list[int]
    check: Check


def check_members(members: Cells, loads: Loads, cases: list[Case], materials: list[Material], method: str) -> Outcome:
    given = read_members(members, "members", loads, cases, materials)
    sound = [i for i in range(len(given.names)) if i not in given.faults]
    return Outcome(given, sound, schedule.check(given.schedule.members(np.array(sound, dtype=np.intp)), method))


def _combinations(outcome: Outcome) -> Iterator[str]:
    """Such as '1.05 D + 0.53 L ± 1.32 W'. A load that is zero or was left out is not shown."""
    given = outcome.members.schedule
    signs = ["±" if reversible else "+" for reversible in given.reversible]
    for gammas, effects in zip(outcome.check.gamma.tolist(), outcome.check.effects.tolist(), strict=True):
        parts = zip(signs, gammas, given.loads, effects, strict=True)
        terms = (f"{sign} {gamma:.2f} {load.name}" for sign, gamma, load, effect in parts if effect)
        yield " ".join(terms).removeprefix("+ ")


def _notes(outcome: Outcome, lang: Lang) -> Iterator[str]:
    given, table, check = outcome.members.schedule, outcome.members.table, outcome.check
    used = needed_columns(given.loads, given.cases)[0]
    unused = [(load.name, column) for load in given.loads if (column := table.columns.get(load_key(load)))]
    unused = [(name, column) for name, column in unused if column not in map(table.columns.get, used)]
    for k, i in enumerate(outcome.sound):
        notes = []
        if check.short_case[k] >= 0:
            case = given.cases[check.short_case[k]]
            notes.append(_SHORT.of(lang).format(check.short_beta[k], case.beta_t, case.name))
        if check.by_exact[k]:
            notes.append(_BY_EXACT.of(lang))
        for name, column in unused:
            if not is_blank(force := table.cells[i][column.index]) and force != 0:
                notes.append(_UNUSED.of(lang).format(name))
        yield "; ".join(notes)


def result_rows(outcome: Outcome, lang: Lang) -> Rows:
    """A row per member, under `HEADINGS`. Where a member has a fault, its numbers are error values."""
    given, check = outcome.members, outcome.check
    rows: Rows = [[] for _ in given.names]
    for i, fault in given.faults.items():
        failed = CellError("#VALUE!", fault.en)
        rows[i] = [given.names[i], ERROR, failed, "", "", failed, failed, failed, failed, failed, fault.of(lang)]
    achieved = np.clip(check.achieved_beta, -MAX_BETA, MAX_BETA)
    numbers = np.column_stack([check.utilisation, check.phi, check.required_rn, check.provided_rn, achieved]).tolist()
    texts = zip(_combinations(outcome), _notes(outcome, lang), strict=True)
    for i, index, found, (combination, note) in zip(outcome.sound, check.case.tolist(), numbers, texts, strict=True):
        utilisation, *resistance, beta = found
        case, verdict = given.schedule.cases[index], OK if utilisation <= 1 else NG
        rows[i] = [given.names[i], verdict, utilisation, case.name, combination, *resistance, case.beta_t, beta, note]
    return rows


@cell_function(
    Text(
        "Checks every member in every load case: verdict, utilisation, governing case, factors and achieved β.",
        "全部材を全荷重ケースで検定: 判定、検定比、決定ケース、係数、達成される β。",
    ),
    Arg(
        "members",
        lambda cells, _: cells,
        Text(
            "Table: name, material, a force under each load's name, ultimate resistance, serviceability resistance, "
            "and optionally direction (both, positive, negative).",
            "表: 名前、材料、荷重名ごとの部材力、終局耐力、使用限界耐力、(任意)方向(両方、正、負)。",
        ),
    ),
    Arg(
        "loads",
        read_schedule_loads,
        Text(
            "Table: name, distribution, bias, cov, and optionally reversible (yes for wind and earthquake).",
            "表: 名前、分布、バイアス、変動係数、(任意)正負交番(風と地震は「はい」)。",
        ),
    ),
    Arg(
        "cases",
        read_cases,
        Text(
            "Table: name, limit state, beta_t, years, and under each load's name its role or a blank.",
            "表: 名前、限界状態、目標 β、年数、荷重名ごとの役割(含めない荷重は空白)。",
        ),
        needs="loads",
    ),
    Arg(
        "materials",
        read_materials,
        Text("Table: name, and the bias and cov of the resistance.", "表: 名前、耐力のバイアスと変動係数。"),
    ),
    METHOD,
    Arg(
        "lang",
        words.language,
        Text("Language of the headings and notes: en (default) or ja.", "見出しと備考の言語: en(既定)か ja。"),
        "en",
    ),
    example=Example(
        {
            "members": [["name", "material", "D", "L", "S", "resistance"], ["G1", "steel", 100, 60, 120, 400]],
            "loads": [
                ["name", "distribution", "bias", "cov"],
                ["D", "normal", 1.0, 0.1],
                ["L", "lognormal", 0.45, 0.4],
                ["S", "gumbel", 0.39, 0.5],
            ],
            "cases": [
                ["name", "limit state", "beta_t", "years", "D", "L", "S"],
                ["snow", "ultimate", 2.5, 50, "permanent", "secondary", "primary"],
            ],
            "materials": [["name", "bias", "cov"], ["steel", 1.1, 0.15]],
        },
        366.67,
        at=(1, 6),
    ),
    spills=True,
    cached=True,
)
def LSD_CHECK(
    members: Cells, loads: Loads, cases: list[Case], materials: list[Material], method: str, lang: Lang
) -> Rows:
    """A header and a row per member: member, verdict (OK, NG or ERROR), utilisation, governing case, combination,
    φ, required Rn, provided Rn, target β, achieved β and note. The achieved β is the true β of the provided
    resistance in the governing case, shown up to ±30.

    Forces are signed, and both signs are checked unless `direction` says otherwise. A reversible load always acts
    against the member; any other variable load is left out where it would help. A member with a blank or unusable
    cell gets ERROR, error values for its numbers, and the cause as its note.
    """
    headings: list[Cell] = [heading.of(lang) for heading in HEADINGS]
    return [headings, *result_rows(check_members(members, loads, cases, materials, method), lang)]
