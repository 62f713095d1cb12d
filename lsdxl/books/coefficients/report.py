"""The report of the `coefficients` template: the worked example and the look-up tables, as calculated."""

from lsdxl.books.coefficients import lookup, worked
from lsdxl.books.kit import Column, Page, Report, Styled, charts
from lsdxl.books.kit.look import Tone
from lsdxl.books.standard import LOADS
from lsdxl.engine import Recalculation
from lsdxl.factors.design import AUTO
from lsdxl.factors.review import BETA_SLACK
from lsdxl.input.values import Cell, Rows, is_blank, is_blank_row
from lsdxl.text import Text


def _filled(rows: Rows) -> Rows:
    return [row for row in rows if not is_blank_row(row)]


def _is_short(achieved: Cell, target: Cell) -> bool:
    return isinstance(achieved, float) and isinstance(target, float) and achieved < target - BETA_SLACK


def _example(report: Report, blocks: dict[str, Rows]) -> None:
    compared = _filled(blocks[worked.COMPARISON])
    (_, phi, _), (_, target, achieved) = compared[0], compared[-1]
    words = Text("φ = {:.3f}; true β = {:.2f} for a target of {:g}", "φ = {:.3f}、真の β = {:.2f}(目標 {:g})")
    tone: Tone = "warning" if _is_short(achieved, target) else "good"
    title = Text("Load and resistance factors: calculation report", "荷重・耐力係数 計算書")
    page = report.summary(title, [44, *[12] * 6], words.format(phi, achieved, target), tone)
    page.heading(Text("Inputs", "入力"))
    page.table([Column(style="label"), Column(style="center")], blocks[worked.SETTINGS])
    page.gap()
    page.table(lookup.LOAD_COLUMNS, _filled(blocks[worked.LOADS])[1:])
    page.heading(Text("Results", "結果"))
    page.table(worked.COMPARED, compared, spans=[1, 2, 2])
    page.new_page()
    page.heading(Text("The practical method (Mori 2002)", "略算法(森 2002)"))
    steps = blocks[worked.STEPS]
    width = max(j + 1 for j, cell in enumerate(steps[0]) if not is_blank(cell))
    columns = [Column(style="label"), *[Column(style="center")] * (width - 1)]
    for above, row in zip([[], *steps], steps, strict=False):
        if is_blank_row(above):
            page.table([Column(str(cell or "")) for cell in row[:width]], [])
        elif not is_blank_row(row):
            cells = [
                Styled(x, number="0.0000") if isinstance(x, float) and x != round(x, 4) else x for x in row[:width]
            ]
            page.table(columns, [cells], spans=[1, width - 1] if is_blank_row(row[2:]) else None)


def _factors(page: Page, title: Text, loads: Rows, factors: Rows) -> None:
    header, *rows = factors
    block = (len(header) - 2) // 2
    betas = 1 + block, 1 + 2 * block
    page.heading(title)
    page.table(lookup.LOAD_COLUMNS, _filled(loads)[1:])
    page.gap()
    page.table([Column(), *map(Column, lookup.PERIODS.values())], [], spans=[2, block, block])
    marked = [
        [Styled(cell, "warning") if j in betas and _is_short(cell, row[0]) else cell for j, cell in enumerate(row)]
        for row in rows
    ]
    table = page.table([Column(str(heading), "0.00", style="center") for heading in header], marked)
    series = [
        *(
            charts.Series(name, table.column(0), table.column(j), "points")
            for name, j in zip(lookup.PERIODS.values(), betas, strict=True)
        ),
        charts.Series(Text("target", "目標"), table.column(0), table.column(0), "dashes"),
    ]
    axes = charts.Axis(str(header[0]), "0.0"), charts.Axis(str(header[-1]), "0.0")
    page.chart(charts.scatter(page.report.lang, Text("True against target β", "目標 β と真の β"), *axes, series))


def write_report(workbook: Recalculation, report: Report) -> None:
    """With a failed cell or a deleted part, nothing is written, and the general report lists every formula."""
    cases = LOADS[1:]
    wanted = [worked.LOADS, worked.SETTINGS, worked.STEPS, worked.COMPARISON, lookup.METHOD]
    wanted += [name for primary in cases for name in lookup.names(primary)]
    blocks = {name: rows for name in wanted if (rows := workbook.named(name))}
    if workbook.failures or len(blocks) < len(wanted) or not isinstance(blocks[worked.COMPARISON][-1][-1], float):
        return
    _example(report, blocks)
    title = Text("Look-up tables, by the method '{}'", "早見表(方法 '{}')").format(blocks[lookup.METHOD][0][0] or AUTO)
    page = report.page(Text("Look-up", "早見表"), title, [9, 12, *[10] * 10])
    page.note(lookup.CAUTION)
    for primary in cases:
        if primary != cases[0]:
            page.new_page()
        _factors(page, lookup.case_title(primary), *(blocks[name] for name in lookup.names(primary)))
