"""The load cases and the materials of a member check."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from lsdxl.errors import LsdError
from lsdxl.factors.design import MAX_BETA_T, MAX_COV_R
from lsdxl.factors.loads import check_combination
from lsdxl.factors.schedule import Case, variants
from lsdxl.input import statistics, values, words
from lsdxl.input.load_columns import read_by_load
from lsdxl.input.loads import Loads, Noted
from lsdxl.input.stated import as_ratio
from lsdxl.input.tables import Row, Table, read_table
from lsdxl.input.values import Cells
from lsdxl.text import Text, plain, shown, tr

MAX_CASES = 100

NAME = words.STATISTICS["name"]
MATERIAL_FACTORS = {
    "phi": "φ|ϕ|resistance factor|耐力係数",
    "gamma_m": "γM|partial factor|材料係数",
    "long-term": "長期",
    "short-term": "短期",
}
"""The code's factors on a material's resistance. `gamma_m` divides it, and the others multiply it."""

_CASE_COLUMNS = words.Words(
    "column",
    {
        "name": f"{NAME}|case|load case|ケース|荷重ケース|ケース名",
        "limit state": "限界状態",
        "beta_t": "target β|target beta|βT|target|目標β|目標信頼性指標",
        "years": "period|reference period|年数|基準期間",
    },
)
_FACTOR = re.compile(r"^(psi|ψ|gamma|γ)|(load|combination)factor|荷重係数|組合せ係数")
_PARTS = {
    "strength bias": "強度のバイアス",
    "strength cov": "強度の変動係数",
    "model bias": "耐力式のバイアス|モデルバイアス",
    "model cov": "耐力式の変動係数|モデル変動係数",
}
_STATED = "nominal", "bias", "mean", "fractile", "cov", "sd"
_MATERIAL_COLUMNS = words.Words(
    "column",
    {key: statistics.COLUMNS[key] for key in ("distribution", *_STATED)}
    | {
        "name": f"{NAME}|material|材料|材料名",
        "bias": f"{statistics.COLUMNS['bias']}|bias_r",
        "cov": f"{statistics.COLUMNS['cov']}|cov_r|VR",
    }
    | _PARTS
    | MATERIAL_FACTORS,
)
_LIMIT_STATE = words.Words(
    Text("limit state", "限界状態"),
    {"ultimate": "uls|終局", "serviceability": "sls|使用"},
    endings=("limit state", "限界", "限界状態"),
)
_USUAL_BIAS = 0.5, 3.0  # of a resistance: JCSS's widest is 1.4 for the model, times the strength's
_LEAST_USUAL_TARGET = 0.5  # below it, a number is more likely a failure probability
_ODD_BIAS = Text(
    "{}, {}: the bias {:g} is unusual for mean ÷ nominal.",
    "{}, {}: バイアス {:g} は平均値 ÷ 公称値として異例の値です。",
)
_ODD_TARGET = Text(
    "{}, {}: the target {:g} was taken as β, and not as a failure probability.",
    "{}, {}: 目標 {:g} は破壊確率ではなく β として扱いました。",
)
_NOTHING = ("-", "―", "—", "ー")


class Material(NamedTuple):
    """`row` is kept for the code's factors, which only the code check reads."""

    name: str
    bias: float
    cov: float
    row: Row


def first_filled(row: Row, keys: list[str]) -> str | None:
    """The first of these columns whose cell is neither blank nor a dash."""
    return next((key for key in keys if row.has(key) and plain(str(row.raw(key))) not in _NOTHING), None)


def check_count(table: Table) -> None:
    if len(table) > MAX_CASES:
        raise LsdError(
            tr(
                f"{table.place}: there are {len(table):,} load cases; the limit is {MAX_CASES}",
                f"{table.place}: 荷重ケースが {len(table):,} 個あります(上限 {MAX_CASES} 個)",
            )
        )


def _case(row: Row, name: str, loads: Loads, keys: Mapping[int, list[str]]) -> Case:
    roles = {i: row.read(key, words.role) for i in keys if (key := first_filled(row, keys[i]))}
    case = Case(name, row.read("limit state", _LIMIT_STATE), row.number("beta_t"), row.number("years"), roles)
    with row.blamed():
        if not roles:
            raise LsdError(tr("no load has a role in this case", "このケースには役割をもつ荷重がありません"))
        if not 0 < case.beta_t <= MAX_BETA_T:
            raise LsdError(
                tr(
                    f"the target β must be above 0 and at most {MAX_BETA_T:g}, but is {case.beta_t:g}",
                    f"目標 β は 0 より大きく {MAX_BETA_T:g} 以下にしてください(入力値 {case.beta_t:g})",
                )
            )
        _, chosen = next(variants(name, roles, loads.loads, loads.groups))
        groups = [loads.groups[i] for i in chosen if loads.groups[i]]
        if mixed := next((group for group in groups if groups.count(group) > 1), None):
            raise LsdError(
                tr(
                    f"the loads of the group {shown(mixed)} never act together; "
                    "give them the same role, or a case each",
                    f"グループ {shown(mixed)} の荷重は同時には作用しません。同じ役割にするか、ケースを分けてください",
                )
            )
        check_combination([replace(loads.loads[i], role=role) for i, role in chosen.items()], case.years)
    return case


def read_cases(cells: Cells, place: str, loads: Loads) -> Noted[Case]:
    """As typed: a case still holds all of its alternatives."""
    table, keys = read_by_load(cells, place, loads, _CASE_COLUMNS, _CASE_COLUMNS.keys, every_load=True)
    check_count(table)
    for index, heading in table.other_columns():
        if any(isinstance(row[index], str) and words.role.find(row[index]) for row in table.cells):
            raise LsdError(
                tr(
                    f"{place}: the column {shown(heading)} holds roles, but the loads table has no such load",
                    f"{place}: 列 {shown(heading)} に役割がありますが、荷重表にその荷重がありません",
                )
            )
    table.refuse_unread(_FACTOR, _CASE_COLUMNS)
    cases = [_case(row, name, loads, keys) for name, row in zip(table.names(), table, strict=True)]
    odd = [_ODD_TARGET.format(place, case.name, case.beta_t) for case in cases if case.beta_t < _LEAST_USUAL_TARGET]
    return Noted(cases, [*table.notes(), *odd[:1]])


def _statistics(row: Row) -> dict[str, float]:
    """The row's numbers. The strength's and the model's stand in for a bias or cov that is blank."""

    def number(key: str) -> float:
        return row.number(key, values.cov if key.endswith("cov") else values.number)

    found = {key: number(key) for key in _STATED if row.has(key)}
    if not {"bias", "mean", "fractile"} & found.keys() and row.has("strength bias"):
        found["bias"] = number("strength bias") * number("model bias")
    if not {"cov", "sd"} & found.keys() and row.has("strength cov"):
        found["cov"] = math.hypot(number("strength cov"), number("model cov"))
    return found


def _material(row: Row, name: str) -> Material:
    numbers = _statistics(row)
    kind = row.read("distribution", words.distribution) if row.has("distribution") else "lognormal"
    with row.blamed():
        if kind not in ("lognormal", "constant"):
            raise LsdError(
                tr(
                    f"a member's resistance is lognormal, not {kind}; clear the distribution, or use LSD_PF",
                    f"部材の耐力は対数正規分布に限られます(入力値 {kind})。分布を消すか、LSD_PF を使ってください",
                )
            )
        ratio = as_ratio(kind, numbers, numbers.get("nominal")).distribution
        cov = numbers.get("cov", ratio.sd / ratio.mean)
        if cov > MAX_COV_R:
            raise LsdError(
                tr(
                    f"the cov must be a fraction from 0 to {MAX_COV_R:g}, but is {cov:g}",
                    f"変動係数は 0~{MAX_COV_R:g} の小数にしてください(入力値 {cov:g})",
                )
            )
    return Material(name, ratio.mean, cov, row)


def read_materials(cells: Cells, place: str) -> Noted[Material]:
    required = [["name"], ["bias", "mean", "fractile", "strength bias"], ["cov", "sd", "strength cov"]]
    table = read_table(cells, place, _MATERIAL_COLUMNS.find, required)
    if not {"strength bias", "strength cov"} & table.columns.keys():
        for key in ("model bias", "model cov"):
            if any(row.has(key) for row in table):
                heading = table.columns[key].heading
                raise LsdError(
                    tr(
                        f"{place}: the column {shown(heading)} may or may not be part of the bias and cov; to have it "
                        f"added, head those 'strength bias' and 'strength cov'; if it is, head it 'note: {heading}'",
                        f"{place}: 列 {shown(heading)} がバイアスと変動係数に含まれているか判別できません。合成するなら"
                        f"それらの見出しを「強度のバイアス」「強度の変動係数」に、含まれているなら「備考: {heading}」"
                        "にしてください",
                    )
                )
    table.refuse_unread(statistics.MEANINGFUL, _MATERIAL_COLUMNS)
    table.same_unit("nominal", "mean", "sd")
    materials = [_material(row, name) for name, row in zip(table.names(), table, strict=True)]
    low, high = _USUAL_BIAS
    odd = [_ODD_BIAS.format(place, each.name, each.bias) for each in materials if not low <= each.bias <= high]
    return Noted(materials, [*table.notes(), *odd[:1]])
