"""Samples from a CSV file, in place of those in the workbook."""

import itertools
from collections.abc import Sequence

from lsdxl.books.test_data import example
from lsdxl.books.test_data.wording import LOAD, RESISTANCE
from lsdxl.engine import Recalculation
from lsdxl.errors import LsdError
from lsdxl.input import words
from lsdxl.input.samples import first_values, is_heading, known_unit
from lsdxl.input.tables import MAX_TITLE_ROWS, split_heading
from lsdxl.input.values import Cell, Rows, is_blank
from lsdxl.text import shown

_USUAL = words.Words(
    "column",
    {
        RESISTANCE: "resistance|resistances|resistance samples|strength|strengths|capacity|R|耐力|強度|抵抗強度",
        LOAD: "load|loads|load samples|load effect|demand|S|荷重|荷重効果",
    },
)
_SUMMARIES = words.Words(
    "row",
    {
        "total": "totals|sum|subtotal|合計|小計|総計|計",
        "mean": "average|avg|ave|median|平均|平均値|中央値",
        "sd": "std|stdev|std dev|standard deviation|cov|cv|標準偏差|変動係数",
    },
)


def _bare(cell: Cell) -> str:
    return words.squash(split_heading(cell)[0]) if isinstance(cell, str) else ""


def _own_heading(workbook: Recalculation, name: str) -> Cell:
    rows = workbook.named(name) or []
    return next((row[0] for row in reversed(rows[: first_values(rows)]) if not is_blank(row[0])), None)


def _filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if not is_blank(cell)]


def _matches(row: Sequence[Cell], name: str, own: Cell) -> list[int]:
    """The columns headed as the workbook's is, or else by a usual word."""
    same = [j for j, cell in enumerate(row) if _bare(cell) and _bare(cell) == _bare(own)]
    return same or [j for j, cell in enumerate(row) if _USUAL.find(_bare(cell)) == name]


def _refuse_other_rows(rows: Rows, top: int, columns: Sequence[int]) -> None:
    """Words in place of a first value would pass for a heading, and a row of averages for a specimen."""
    for j in columns:
        i = next((i for i in range(top + 1, len(rows)) if not is_blank(rows[i][j])), top)
        cell = str(rows[i][j])
        if i > top and is_heading(cell) and not (known_unit(cell) or _USUAL.find(_bare(cell)) or cell[0] in "(["):
            raise LsdError(f"row {i + 1}: {shown(cell)}, below {shown(rows[top][j])}, is not a number")
    for line, row in enumerate(rows[top + 1 :], top + 2):
        label = next((cell for cell in row if cell is not None), None)
        if _SUMMARIES.find(_bare(label)) and not all(is_blank(row[j]) for j in columns):
            raise LsdError(f"row {line}: {shown(label)} is not an observation; delete such rows from the file")


def _columns(rows: Rows, workbook: Recalculation) -> dict[str, Rows]:
    """Values keep their row numbers in the file."""
    own = {name: _own_heading(workbook, name) for name in (RESISTANCE, LOAD)}
    lines = list(itertools.islice((i for i, row in enumerate(rows) if _filled(row)), MAX_TITLE_ROWS + 2))
    for top, below in itertools.zip_longest(lines, lines[1:]):
        if len(_filled(rows[top])) == 1 and below and sum(map(is_heading, rows[below])) > 1:
            continue  # a title above the header
        found = {name: columns for name in own if (columns := _matches(rows[top], name, own[name]))}
        used = [j for columns in found.values() for j in columns]
        if len(used) > len(found) or len(set(used)) < len(used):
            listed = ", ".join(shown(rows[top][j]) for j in used)
            raise LsdError(f"row {top + 1}: the headings {listed} do not say which column is which; rename one")
        if found:
            if below is None and not any(map(_filled, rows[top + 1 :])):
                raise LsdError(f"there are no values below the headings in row {top + 1}")
            _refuse_other_rows(rows, top, used)
            return {
                name: [[row[j] if i >= top else None] for i, row in enumerate(rows)] for name, (j,) in found.items()
            }
    raise LsdError(
        f"no column is headed 'resistance' or 'load', or as those of the workbook are ({shown(own[RESISTANCE])}, "
        f"{shown(own[LOAD])}); type the file's heading above the workbook's column"
    )


def from_csv(rows: Rows, workbook: Recalculation) -> dict[str, Rows]:
    """A sample that the file lacks stays as it is in the workbook, unless it is still the illustrative one."""
    untouched = (name for name, values in example.SAMPLES.items() if example.leftovers(workbook, name) == len(values))
    cleared: dict[str, Rows] = {name: [[None]] for name in untouched}
    return cleared | _columns(rows, workbook)
