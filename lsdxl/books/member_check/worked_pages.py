"""The pages of a member check that show its calculation, member by member."""

import math
from typing import Any

from lsdxl.books.kit import Column, Page, Report, Styled
from lsdxl.books.member_check import worked
from lsdxl.books.member_check.pages import styled, toned
from lsdxl.books.member_check.run import Run
from lsdxl.books.standard import ROLES
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.input.values import is_blank
from lsdxl.text import Text

MAX_WORKED = 100
"""Members whose every equation is shown. The results page has eq. (1) for all."""

_BASIS = Text(
    "Each member is checked in every load case, for both signs of its forces unless its direction is given; the case "
    "with the highest utilisation governs and is worked here. A reversible load acts against the member, and any other "
    "variable load is left out where it would help. The resistance is lognormal, the loads are independent, and the "
    "primary load takes its maximum over the reference period (Turkstra's rule). The true β comes from the convolution "
    "of these distributions (eqs. 22, 25). Equation numbers are those of Y. Mori (2002), Practical method for load and "
    "resistance factors for use in limit state design, J. Struct. Constr. Eng., AIJ, No. 559, 39–46.",
    "各部材を全荷重ケースで、方向の指定がなければ正負両方について検定し、検定比が最大のケースの計算を示します。"
    "正負交番の荷重は不利な向きに作用させ、その他の変動荷重は有利に働く場合は除きます。耐力は対数正規分布、荷重は互いに独立とし、"
    "主の荷重は基準期間の最大値をとります(Turkstra 則)。真の β はこれらの分布の畳み込みで求めます(式22、25)。"
    "式番号は、森保宏「限界状態設計法における荷重・耐力係数の実用的算定法」日本建築学会構造系論文集 第559号 "
    "39–46(2002)によります。",
)
_CONDITION = ("φ·Rn = Σ γ·Sn", "1")
_PRACTICAL = (
    ("φ = (μR/Rn) · exp(−αR·βT·σlnR) ÷ √(1 + VR²),   σln = √ln(1 + V²)", "2, 9"),
    ("γ = (μ/Sn) · exp(α·βT·σln) ÷ √(1 + V²)", "3"),
    ("αR = u·σ̃R ÷ σM,   α = u·σ ÷ σM,   σM = √(σ̃R² + Σσ²),   σ̃R = VR·Σμ,   u = 1.05", "13, 14"),
    (Text("With one load: αR = σlnR ÷ σlnM,   α = σln ÷ σlnM", "単一荷重: αR = σlnR ÷ σlnM,   α = σln ÷ σlnM"), "6"),
)
_EQUIVALENT = Text(
    "μ/Sn and V are those of the load's equivalent lognormal, with the coefficients of {}. Some of those were "
    "recomputed; the template 'coefficients' marks them.",
    "μ/Sn と V は荷重の等価対数正規分布の値で、係数は{}によります。"
    "一部の係数は再計算値です(テンプレート coefficients に明示)。",
)
_TABLES = {"aij": (Text("Table 1", "表1"), "17–20"), "improved": (Text("Tables 1 and 5", "表1、表5"), "17, 20, 28, 29")}
_DESIGN_POINT = Text(
    "By 'form' and 'exact', R* and S* are the design point, found by iteration: 'form' puts it at the distance βT, "
    "and 'exact' takes that of the resistance whose true β is βT.",
    "'form' と 'exact' の R*、S* は反復計算で求めた設計点です。'form' は距離 βT の点、"
    "'exact' は真の β が βT となる耐力の設計点です。",
)


def _finite(value: float) -> float | Styled:
    """A heavy tail may have no mean or no variance."""
    return value if math.isfinite(value) else Styled("∞", "right")


def _loads(page: Page, run: Run, i: int) -> None:
    given, check, k = run.outcome.members.schedule, run.outcome.check, run.position[i]
    case, name = given.cases[check.case[k]], run.rows[i][0]
    table = run.outcome.members.table
    material, unit = (
        table.cells[i][c.index] if (c := table.columns.get(key)) else None for key in ("material", "unit")
    )
    page.heading(f"{name}")
    facts = Text(
        "{}: βT = {:g} for {:g} year(s), {} direction. {}: μR/Rn = {:.3f}, VR = {:.3f}.{}",
        "{}: βT = {:g}({:g} 年)、{}方向。{}: μR/Rn = {:.3f}、VR = {:.3f}。{}",
    )
    sense = Text("positive", "正") if check.sense[k] > 0 else Text("negative", "負")
    units = "" if is_blank(unit) else Text(f" Unit: {unit}.", f"単位: {unit}。")
    page.note(
        facts.format(case.name, case.beta_t, case.years, sense, material, given.bias_r[i], given.cov_r[i], units), ""
    )
    columns = [Column(Text("load", "荷重")), Column(Text("role", "役割"), style="center"), Column("Sn", "#,##0.00")]
    columns += [Column("μ/Sn", "0.000"), Column("V", "0.000"), Column("μ", "#,##0.00"), Column("σ", "#,##0.00")]
    rows = []
    for j, role in case.roles.items():
        if effect := float(check.effects[k, j]):
            bias, cov = float(check.bias[k, j]), float(check.cov[k, j])
            rows.append(
                [
                    given.loads[j].name,
                    ROLES[role],
                    effect,
                    *map(_finite, (bias, cov, effect * bias, abs(effect) * bias * cov)),
                    float(check.alpha[k, j]),
                    float(check.gamma[k, j]),
                ]
            )
    page.table([*columns, Column("α", "0.000"), Column("γ", "0.000")], rows)


def _steps(page: Page, run: Run, i: int) -> None:
    k, (*_, target, beta, note) = run.position[i], run.rows[i]
    found: list[list[Any]] = [
        [label, text, f"({number})" if number else ""]
        for label, text, number in worked.steps(run.outcome, k, run.method)
    ]
    found[-1][2] = styled(run, i)[1]
    true_beta = f"{beta:.2f} {'≥' if round(beta, 2) >= target else '<'} {target:g}"
    found.append([Text("true β", "真の β"), f"{true_beta}    {note}".strip(), "(22, 25)"])
    if run.code and isinstance((code := run.code[i]).utilisation, float):
        ratio = f"{worked.figure(abs(code.force))} ÷ {worked.figure(code.resistance)} = {code.utilisation:.3f}"
        by_code = f"{ratio}    ({code.combination}: {code.expression})"
        found.append([Text("by the code", "規準の検定比"), by_code, toned(code.verdict)])
    page.table([Column(style="label"), Column(), Column(style="center note")], found, spans=[1, 7, 1])


def calculation(report: Report, run: Run) -> None:
    name = Text("Calculation", "計算過程")
    page = report.page(run.named(name), name, [13, *[12.5] * 8])
    page.note(_BASIS, "")
    equations: list[tuple[Any, str]] = [_CONDITION]
    if run.method in PRACTICAL_METHODS:
        tables, numbers = _TABLES[run.method]
        equations += [*_PRACTICAL, (_EQUIVALENT.format(tables), numbers)]
    if run.method not in PRACTICAL_METHODS or run.outcome.check.by_exact.any():
        equations.append((_DESIGN_POINT, ""))
    page.gap()
    rows = [(text, f"({numbers})" if numbers else "") for text, numbers in equations]
    page.table([Column(), Column(style="center note")], rows, spans=[8, 1])
    sound = [i for i in run.order if i in run.position]
    if len(sound) > MAX_WORKED:
        words = Text(
            "The {} most used members are worked here. The results page has eq. (1) for every member.",
            "検定比の大きい {} 部材を示します。全部材の式1 は「検定結果」にあります。",
        )
        page.note(words.format(MAX_WORKED))
    for i in sound[:MAX_WORKED]:
        for part in (_loads, _steps):
            with page.together():
                part(page, run, i)
    page.even_out()
