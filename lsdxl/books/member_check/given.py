"""The pages of a member check that show its input: as it was typed, and as it was read."""

from collections.abc import Sequence
from typing import Any

from lsdxl.books.kit import Column, Page, Report, Styled
from lsdxl.books.member_check.inputs import SOURCE
from lsdxl.books.member_check.pages import text_width
from lsdxl.books.member_check.run import Run
from lsdxl.input import values
from lsdxl.input.values import CellError, Cells, Rows, is_blank
from lsdxl.text import Text

_PROSE = 24
"""A column with a longer text, such as the source, goes to the end of the row, where there is room."""


def _as_given(cells: Cells) -> Rows:
    """A small table with its header, less its title and its empty columns. The last column holds all its prose."""
    rows = [list(row) for row in values.grid(cells, "") if sum(not is_blank(cell) for cell in row) > 2]
    kept = [j for j in range(len(rows[0])) if any(not is_blank(row[j]) for row in rows[1:])]
    prose = [j for j in kept[1:] if any(isinstance(row[j], str) and text_width(row[j]) > _PROSE for row in rows[1:])]
    prose = prose or [j for j in kept[1:] if rows[0][j] in (SOURCE.en, SOURCE.ja)]
    return [
        [*(row[j] for j in kept if j not in prose), "; ".join(str(row[j]) for j in prose if not is_blank(row[j]))]
        for row in rows
    ]


def _table(page: Page, heading: Text, rows: Rows) -> None:
    if not rows[0][-1]:
        rows = [row[:-1] for row in rows]
        spans = [1] * len(rows[0])
    else:
        spans = [*[1] * (len(rows[0]) - 1), len(page.widths) - len(rows[0]) + 1]
    header, *body = rows
    columns = [
        Column(str(cell or ""), "0.0##", style="center" if j and span == 1 else "")
        for j, (cell, span) in enumerate(zip(header, spans, strict=True))
    ]
    shown = [[Styled(x, number="0") if isinstance(x, float) and x.is_integer() else x for x in row] for row in body]
    with page.together():
        page.heading(heading)
        page.table(columns, shown, spans=spans)


def _page(report: Report, name: Text, title: Text, found: Sequence[tuple[Text, Any]]) -> None:
    shown = [(heading, _as_given(cells)) for heading, cells in found if cells and not isinstance(cells, CellError)]
    width = max(len(rows[0]) for _, rows in shown)
    page = report.page(name, title, [25, 14.5, *[11] * (width - 3), 24, 24], landscape=True)
    for heading, rows in shown:
        _table(page, heading, rows)
    page.even_out()


def tables(report: Report, run: Run) -> None:
    """With the code's combinations there is too much for one page."""
    _, loads, cases, materials = run.call.arguments[:4]
    name, resistance = run.named(Text("Inputs", "設計条件")), (Text("Resistance", "耐力"), materials)
    found: list[tuple[Text, Any]] = [
        (Text("Loads", "荷重"), loads),
        (Text("Loads as they were read (annual maxima)", "荷重の読取り結果(年最大値)"), run.loads_as_read),
        (Text("Load cases", "荷重ケース"), cases),
    ]
    if run.code_call is None:
        _page(report, name, Text("Loads, load cases and materials", "荷重、荷重ケース、材料"), [*found, resistance])
        return
    _page(report, name, Text("Loads and load cases", "荷重と荷重ケース"), found)
    combinations = Text("The code's combinations", "規準の組合せ"), run.code_call.arguments[4]
    name = Text("Combinations and materials", "組合せと材料")
    _page(report, run.named(name), name, [combinations, resistance])


def members(report: Report, run: Run) -> None:
    table = run.outcome.members.table
    headed = [j for j, cell in enumerate(table.header) if not is_blank(cell)]
    kept = [j for j in headed if any(not is_blank(row[j]) for row in table.cells)]
    widths = [min(max(text_width(row[j]) for row in table.cells[:500]), 40) for j in kept]
    title = Text("Members as given", "部材リスト(入力)")
    if run.stations:
        title = Text("Members as given, each at its worst station", "部材リスト(入力、最も厳しい位置)")
    page = report.page(run.named(Text("Members", "部材")), title, [*widths, 6], landscape=True)
    columns = [
        *(Column(str(table.header[j]), style="center" if j > 1 else "") for j in kept),
        Column(Text("row", "行"), style="note"),
    ]
    rows = ([*(row[j] for j in kept), line] for line, row in zip(table.lines, table.cells, strict=True))
    page.table(columns, rows, long=True, spread=len(table))
