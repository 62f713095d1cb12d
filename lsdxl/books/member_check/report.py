"""The report of a member check: its summary, and the order of its pages."""

from collections import Counter

from lsdxl.books.kit import Column, Page, Report, Styled, charts, look
from lsdxl.books.kit.look import Tone
from lsdxl.books.member_check import findings, pages
from lsdxl.books.member_check.pages import Run
from lsdxl.books.member_check.sheets import DESIGNER, PROJECT
from lsdxl.cells.members import ERROR, HEADINGS, NG, OK
from lsdxl.engine import Call, Recalculation
from lsdxl.input.values import CellError, Rows, is_blank
from lsdxl.text import Text

MAX_LISTED = 25
"""Members on the summary, in its table and in its charts."""

_TITLE = Text("Member check: calculation report", "部材検定 計算書")
_METHODS = {
    "aij": Text(
        "aij: the guideline's practical method (Mori 2002, eqs. 17–20)", "aij: 指針案の略算法(森 2002 式17~20)"
    ),
    "improved": Text(
        "improved: the practical method of Mori (2002), eqs. 28, 29", "improved: 森(2002)の改良略算法(式28、29)"
    ),
    "form": Text("form: factors from the first-order design point", "form: 一次信頼性法の設計点による係数"),
    "exact": Text("exact: factors whose true β is the target", "exact: 真の β が目標に一致する係数"),
}


def _checks(workbook: Recalculation) -> list[tuple[Call, Rows]]:
    calls = (call for call in workbook.calls if call.function == "LSD_CHECK")
    return [(call, call.result[1:]) for call in calls if not isinstance(call.result, CellError)]


def _verdict(rows: Rows) -> tuple[Text, Tone]:
    counts = Counter(row[1] for row in rows)
    if counts[OK] == len(rows):
        return Text("OK: all {:,} members pass", "OK: 全 {:,} 部材が合格").format(len(rows)), "good"
    words = Text(
        "Of {:,} members, {:,} fail (NG) and {:,} could not be checked (ERROR)",
        "{:,} 部材のうち、不合格(NG)が {:,}、検定できないもの(ERROR)が {:,}",
    )
    return words.format(len(rows), counts[NG], counts[ERROR]), "bad"


def _lines(rows: Rows) -> list[str]:
    failing = [row for row in rows if row[1] == NG]
    lines = [f"{NG} {row[0]}: utilisation {row[2]:.3f} in {row[3]}" for row in failing[:MAX_LISTED]]
    return lines + [f"... and {len(failing) - MAX_LISTED:,} more"] * (len(failing) > MAX_LISTED)


def not_ok(workbook: Recalculation) -> list[str]:
    """What a command prints about members that do not pass; nothing if all do."""
    rows = [row for _, result in _checks(workbook) for row in result]
    verdict, tone = _verdict(rows)
    return [] if tone == "good" else [verdict.en, *_lines(rows)]


def _critical(page: Page, run: Run) -> None:
    """Failures first, then the highest utilisations."""
    failing = sum(row[1] != OK for row in run.rows)
    listed = run.order[: min(max(failing, 10), MAX_LISTED)]
    page.heading(
        Text("Members that fail, and the next most used", "不合格の部材と検定比の大きい部材")
        if failing
        else Text("Most used members", "検定比の大きい部材")
    )
    picked = (0, 1, 2, 3, 6, 7, 8, 9)
    rows = [[pages.styled(run, i)[j] for j in picked] for i in listed]
    page.table([pages.COLUMNS[j] for j in picked], rows)
    if failing > len(listed):
        page.note(
            Text("{:,} more fail: see the results.", "ほかに {:,} 部材が不合格です(検定結果を参照)。").format(
                failing - len(listed)
            ),
            "bad",
        )


def _charts(page: Page, run: Run, results: Page) -> None:
    """They draw on the first rows of the results page."""
    block, lang = pages.results(results, run), page.report.lang
    top = block.top + len(run.outcome.members.faults)
    block = block._replace(top=top, bottom=min(block.bottom, top + MAX_LISTED - 1))
    if block.bottom < block.top:
        return
    names, nameless = block.column(0), charts.Axis()
    used = charts.Series(HEADINGS[2], names, block.column(2))
    title = Text("Utilisation (the limit is 1), highest first", "検定比(限界は 1)、大きい順")
    failing = int((run.outcome.check.utilisation > 1).sum())
    chart = charts.bars(lang, title, nameless, charts.Axis(number="0.0", low=0, high=None if failing else 1), [used])
    charts.highlight(chart, range(min(failing, MAX_LISTED)), "bad")
    page.chart(chart)
    betas = [
        charts.Series(HEADINGS[9], names, block.column(8)),
        charts.Series(HEADINGS[8], names, block.column(7), colour=look.SERIES[1]),
    ]
    title = Text("Achieved and target β in the governing case", "決定ケースの達成 β と目標 β")
    page.chart(charts.bars(lang, title, nameless, charts.Axis(number="0.0"), betas))


def _by_case(page: Page, run: Run) -> None:
    check = run.outcome.check
    rows = []
    for index, case in enumerate(run.outcome.members.schedule.cases):
        if (own := check.case == index).any():
            highest, lowest = float(check.utilisation[own].max()), float(check.achieved_beta[own].min())
            tone = "bad" if highest > 1 else ""
            rows.append([case.name, int(own.sum()), Styled(highest, tone), case.beta_t, min(lowest, 30)])
    columns = [
        Column(Text("load case", "荷重ケース")),
        Column(Text("members", "部材数"), "#,##0", style="center"),
        Column(Text("highest utilisation", "最大の検定比"), "0.000", style="center"),
        pages.COLUMNS[8],
        Column(Text("lowest β", "最小の β"), "0.00", style="center"),
    ]
    page.heading(Text("Governing load cases", "決定ケースの内訳"))
    page.table(columns, rows, spans=[3, 1, 2, 1, 1])


def write_report(workbook: Recalculation, report: Report) -> None:
    """Nothing is written if no LSD_CHECK gave a result. With several, each gets pages of its own."""
    checks = _checks(workbook)
    if not checks:
        return
    all_rows = [row for _, rows in checks for row in rows]
    report.lines += _lines(all_rows)
    runs = [Run.of(call, report.lang, f" {n}" if len(checks) > 1 else "") for n, (call, _) in enumerate(checks, 1)]
    facts: list[tuple[Text, object]] = [
        (label, cells[0][0])
        for label, name in ((Text("Project", "物件"), PROJECT), (Text("Designer", "設計者"), DESIGNER))
        if (cells := workbook.named(name)) and not is_blank(cells[0][0])
    ]
    facts += [(run.named(Text("Method", "方法")), _METHODS[run.method]) for run in runs]
    page = report.summary(_TITLE, [15, 9, 11, 25, 12, 12, 9, 11], *_verdict(all_rows), facts)
    for run in runs:
        if run.suffix:
            page.heading(f"{run.suffix.strip()}: {run.call.sheet}!{run.call.address}")
        _critical(page, run)
        if found := list(findings.warnings(run.outcome, run.method)):
            page.heading(Text("Warnings", "注意"))
        for words, urgent in found:
            page.note(words, "warning" if urgent else "")
            report.lines += [f"Warning: {words.en}"] * urgent
        _by_case(page, run)
        _charts(page, run, pages.results_page(report, run))
        pages.inputs(report, run)
        pages.calculation(report, run)
