"""What a cell can hold."""

from dataclasses import dataclass
from typing import TypeAlias

MAX_CELLS = 5_000_000
"""Cells in one argument, not counting blank rows at its end."""
MAX_TEXT = 32_767
"""Characters in one cell, as in Excel."""
STORED_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
"""The file format has no others. Excel too stores #SPILL! and #CALC! as #VALUE!."""


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error value such as #N/A, going in or coming out."""

    code: str = "#VALUE!"
    reason: str = ""


Cell: TypeAlias = float | str | bool | CellError | None
Rows: TypeAlias = list[list[Cell]]
