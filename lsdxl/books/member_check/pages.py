"""The pages that follow the summary of a member check: results, inputs and the worked calculation."""

from dataclasses import dataclass
from typing import Any

from lsdxl.books.kit import Column, Page, Report, Styled
from lsdxl.books.kit.report import Block
from lsdxl.books.member_check import worked
from lsdxl.books.member_check.sheets import RESULT_COLUMNS
from lsdxl.books.standard import ROLES
from lsdxl.cells.members import ERROR, HEADINGS, OK, Outcome, check_members, result_rows
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine import Call
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.input import values
from lsdxl.input.values import Rows, is_blank
from lsdxl.text import Lang, Text

MAX_WORKED = 100
"""Members whose every equation is shown. The results page has eq. (1) for all."""

COLUMNS = [Column(heading, c.number, style=c.style) for heading, c in zip(HEADINGS, RESULT_COLUMNS, strict=True)]
_COMBINATION = 4
"""The column that eq. (1) with its numbers replaces on the results page."""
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


@dataclass(frozen=True)
class Run:
    """One LSD_CHECK. `order` lists the members with errors first and then by falling utilisation."""

    call: Call
    method: str
    outcome: Outcome
    rows: Rows
    order: list[int]
    position: dict[int, int]
    """Of a member without a fault, in the outcome's arrays."""
    suffix: str

    @classmethod
    def of(cls, call: Call, lang: Lang, suffix: str) -> "Run":
        given = FUNCTIONS["LSD_CHECK"].read(call.arguments)
        outcome = check_members(*(given[name] for name in ("members", "loads", "cases", "materials", "method")))
        ranked = (-outcome.check.utilisation).argsort(kind="stable").tolist()
        order = [*sorted(outcome.members.faults), *(outcome.sound[k] for k in ranked)]
        position = {i: k for k, i in enumerate(outcome.sound)}
        return cls(call, given["method"], outcome, result_rows(outcome, lang), order, position, suffix)

    def named(self, name: Text) -> Text:
        return Text(name.en + self.suffix, name.ja + self.suffix)


def styled(run: Run, i: int) -> list[Any]:
    """A member's row under `COLUMNS`."""
    row: list[Any] = list(run.rows[i])
    if row[1] == ERROR:
        return [row[0], Styled(ERROR, "bad"), *[None] * 8, Styled(row[10], "bad")]
    row[1] = Styled(row[1], "good" if row[1] == OK else "bad")
    if run.outcome.check.short_case[run.position[i]] >= 0:
        row[1], row[10] = Styled(OK, "warning"), Styled(row[10], "warning")
    if round(row[9], 2) < row[8]:
        row[9] = Styled(row[9], "bad")
    return row


def results_page(report: Report, run: Run) -> Page:
    title = Text("Results: failures first, then by utilisation", "検定結果(不合格、検定比の大きい順)")
    widths = [11, 7, 9, 21, 7, 10, 10, 7, 9, 50, 26]
    return report.page(run.named(Text("Results", "検定結果")), title, widths, landscape=True)


def results(page: Page, run: Run) -> Block:
    def row(i: int) -> list[Any]:
        *cells, note = styled(run, i)
        del cells[_COMBINATION]
        return [*cells, worked.requirement(run.outcome, run.position[i]) if i in run.position else None, note]

    equation = Column(Text("required Rn = Σ γ·Sn ÷ φ (eq. 1)", "必要耐力 = Σ γ·Sn ÷ φ(式1)"))
    return page.table(
        [*COLUMNS[:_COMBINATION], *COLUMNS[_COMBINATION + 1 : -1], equation, Column(HEADINGS[-1], style="wrap")],
        map(row, run.order),
        long=True,
    )


def _as_given(cells: Any) -> tuple[list[Any], Rows]:
    """The header and rows of a small table, without its title and its empty columns."""
    rows = [list(row) for row in values.grid(cells, "") if sum(not is_blank(cell) for cell in row) > 2]
    kept = [j for j in range(len(rows[0])) if any(not is_blank(row[j]) for row in rows)]
    header, *body = ([row[j] for j in kept] for row in rows)
    return header, body


def inputs(report: Report, run: Run) -> None:
    tables = [_as_given(cells) for cells in run.call.arguments[1:4]]
    width = max(len(header) for header, _ in tables) + 2
    title = Text("Loads, load cases and materials", "荷重、荷重ケース、材料")
    page = report.page(run.named(Text("Inputs", "設計条件")), title, [28, *[15] * (width - 1)], landscape=True)
    headings = (
        Text("Loads (annual maxima)", "荷重(年最大値)"),
        Text("Load cases", "荷重ケース"),
        Text("Resistance", "耐力"),
    )
    for heading, (header, body) in zip(headings, tables, strict=True):
        wordy = any(len(str(row[-1] or "")) > 20 for row in body)
        columns = [
            Column(str(cell or ""), "0.0##" if j else "", style="center" if j else "") for j, cell in enumerate(header)
        ]
        columns[-1] = Column(columns[-1].heading) if wordy else columns[-1]
        shown = [
            [Styled(cell, number="0") if isinstance(cell, float) and cell.is_integer() else cell for cell in row]
            for row in body
        ]
        page.heading(heading)
        page.table(columns, shown, spans=[*[1] * (len(header) - 1), width - len(header) + 1 if wordy else 1])
    table = run.outcome.members.table
    kept = [j for j, cell in enumerate(table.header) if not is_blank(cell)]
    widths = [min(max(_width(row[j]) for row in table.cells[:500]), 40) for j in kept]
    title = Text("Members as given", "部材リスト(入力)")
    page = report.page(run.named(Text("Members", "部材")), title, [*widths, 6], landscape=True)
    columns = [
        *(Column(str(table.header[j]), style="center" if j > 1 else "") for j in kept),
        Column(Text("row", "行"), style="note"),
    ]
    page.table(
        columns,
        ([*(row[j] for j in kept), line] for line, row in zip(table.lines, table.cells, strict=True)),
        long=True,
    )


def _width(cell: Any) -> int:
    return max(len(cell.encode("cp932", "replace")) + 2, 10) if isinstance(cell, str) else 12


def _member(page: Page, run: Run, i: int) -> None:
    given, check, k = run.outcome.members.schedule, run.outcome.check, run.position[i]
    case, (name, *_, beta, note) = given.cases[check.case[k]], run.rows[i]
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
                    bias,
                    cov,
                    effect * bias,
                    abs(effect) * bias * cov,
                    float(check.alpha[k, j]),
                    float(check.gamma[k, j]),
                ]
            )
    page.table([*columns, Column("α", "0.000"), Column("γ", "0.000")], rows)
    found: list[list[Any]] = [
        [label, text, f"({number})" if number else ""]
        for label, text, number in worked.steps(run.outcome, k, run.method)
    ]
    found[-1][2] = styled(run, i)[1]
    true_beta = f"{beta:.2f} {'≥' if round(beta, 2) >= case.beta_t else '<'} {case.beta_t:g}"  # type: ignore[arg-type]
    found.append([Text("true β", "真の β"), f"{true_beta}    {note}".strip(), "(22, 25)"])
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
        with page.together():
            _member(page, run, i)
