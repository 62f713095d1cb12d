"""Where a template's table formulas live.

LibreOffice discards the stored values of an array formula, so without the add-in it would show #NAME? for a whole
table. Such formulas therefore stand on a sheet of their own, and the other sheets show them through plain formulas,
whose stored values every viewer keeps.
"""

import re
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs, xl_rowcol_to_cell

from lsdxl.hosts import archives
from lsdxl.text import Text

SHEET = Text("Formulas", "数式")
NOTE = Text(
    "The formulas that return tables stand here, and the other sheets show their results. Leave this sheet as it is.",
    "表を返す数式はこのシートにあり、他のシートはその結果を表示しています。このシートは変更しないでください。",
)
TOP = 3
UNBOUNDED_ROWS = 2000
"""LibreOffice does not let an array grow, so it gets this many rows of a table that has no set height."""
_LAST_ROW = 2**20 - 1
_BLANK_RESULT = re.compile(rb"<f>[^<]*</f><v(/>|></v>)")
_COPY = re.compile(r'=IF\((ISERROR\([^()]+!.*IF\(ISNA\(.*&""\)\)\)|IFERROR\(LEN\([^()]+!.*>0,FALSE(\(\))?\),.*)$')
_PASSED_ON = re.compile(rb"ISERROR\(([^()]+)\),\1,")


class Spill(NamedTuple):
    """A formula at row `TOP` and column `left` of the sheet, which is shown at `shown_at`."""

    sheet: str
    formula: str
    shown_at: str
    left: int
    width: int
    rows: int

    def cell(self, row: int, column: int, *, fixed: bool = False) -> str:
        """The reference to a cell of the result, counted from 0."""
        return f"{quote_sheetname(self.sheet)}!{xl_rowcol_to_cell(TOP + row, self.left + column, fixed, fixed)}"

    def column(self, index: int) -> str:
        """All of a column of the result, however long."""
        column = self.left + index
        return f"{quote_sheetname(self.sheet)}!{xl_range_abs(TOP, column, _LAST_ROW - 1, column)}"

    def has_row(self, row: int) -> str:
        cells = "&".join(self.cell(row, column) for column in range(min(self.width, 2)))
        return f"IFERROR(LEN({cells})>0,FALSE)"

    def copy(self, row: int, column: int) -> str:
        """A failed table is an error in every cell, since a blank text would pass a comparison.

        LibreOffice fills an array's spare cells with #N/A, and finds its text equal to nothing until & renews it.
        """
        first, cell = self.cell(0, 0, fixed=True), self.cell(row, column)
        return f'IF(ISERROR({first}),{first},IF(ISNA({cell}),"",IF(ISNUMBER({cell}),{cell},{cell}&"")))'

    def rest(self, row: int) -> str:
        """The result from this row on, as one array."""
        last = f"INDEX({self.column(self.width - 1)},COUNTA({self.column(0)}))"
        return f'IF({self.has_row(row)},INDEX({self.column(0)},{row + 1}):{last},"")'


def is_copy(formula: str) -> bool:
    """Whether `Spill.copy` or `Spill.rest` made this formula."""
    return _COPY.match(formula) is not None


def _quiet(found: re.Match[bytes]) -> bytes:
    return _PASSED_ON.sub(rb'ISERROR(\1),IF(ERROR.TYPE(\1)=5,"",\1),', found[0])


def for_libreoffice(workbook: bytes, part: str, spills: list[Spill]) -> bytes:
    """The calculated workbook, with each array's stored range as large as its table may grow.

    LibreOffice also recalculates every copy that is blank, so those stay blank where the add-in is missing.
    """
    parts = archives.unzipped(workbook)
    for spill in spills:
        first = xl_rowcol_to_cell(TOP, spill.left)
        room = xl_range(TOP, spill.left, TOP + spill.rows - 1, spill.left + spill.width - 1)
        stored = rf'(<f [^>]*ref="){first}(:[A-Z]+[0-9]+)?"'
        parts[part] = re.sub(stored.encode(), rf'\g<1>{room}"'.encode(), parts[part], count=1)
    return archives.zipped({name: _BLANK_RESULT.sub(_quiet, data) for name, data in parts.items()})
