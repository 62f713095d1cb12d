"""Samples from a CSV file, in place of those in the workbook."""

import itertools
from collections.abc import Sequence

from lsdxl.books.test_data import example
from lsdxl.books.test_data.wording import LOAD, RESISTANCE
from lsdxl.cells import words
from lsdxl.cells.samples import first_values, is_heading
from lsdxl.cells.tables import MAX_TITLE_ROWS, split_heading
from lsdxl.cells.values import Cell, Rows, is_blank
from lsdxl.errors import LsdError
from lsdxl.hosts.headless import Recalculation
from lsdxl.text import shown

_USUAL = words.Words(
    "column",
    {
        RESISTANCE: "resistance|resistances|resistance samples|strength|strengths|capacity|R|耐力|強度|抵抗強度",
        LOAD: "load|loads|load samples|load effect|demand|S|荷重|荷重効果",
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


def _columns(rows: Rows, workbook: Recalculation) -> dict[str, Rows]:
    """Values keep their row numbers in the file."""
    own = {name: _own_heading(workbook, name) for name in (RESISTANCE, LOAD)}
    lines = itertools.islice((i for i, row in enumerate(rows) if _filled(row)), MAX_TITLE_ROWS + 2)
    for top, below in itertools.pairwise(lines):
        if len(_filled(rows[top])) == 1 and sum(map(is_heading, rows[below])) > 1:
            continue  # a title above the header
        found = {name: columns for name in own if (columns := _matches(rows[top], name, own[name]))}
        used = [j for columns in found.values() for j in columns]
        if len(used) > len(found) or len(set(used)) < len(used):
            listed = ", ".join(shown(rows[top][j]) for j in used)
            raise LsdError(f"row {top + 1}: the headings {listed} do not say which column is which; rename one")
        if found:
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
