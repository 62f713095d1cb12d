"""Values as COM carries them between Excel and Python."""

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

from lsdxl.cells import registry
from lsdxl.hosts.wizard import clipped
from lsdxl.input.values import CellError, Cells, Rows

MAX_TABLE_TEXT = 255
"""Excel turns a VBA function's whole table into #VALUE! if one text in it is longer."""

ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}
"""The numbers that VBA's CVErr takes."""

_ERROR_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
_ERROR_BASE = 0x800A0000 - 2**32  # CVErr(n) arrives as the integer _ERROR_BASE + n; a cell's number is a float
_OMITTED = 0x80020004 - 2**32


def _cell(value: Any) -> Any:
    if type(value) is not int:
        return value
    if value == _OMITTED:
        return None
    if 0 <= value - _ERROR_BASE <= 0xFFFF:
        return CellError(_ERROR_CODES.get(value - _ERROR_BASE, "#VALUE!"))
    return float(value)


def cells(value: Any) -> Cells:
    """An argument for the registry. COM gives one row of an array constant as a flat sequence."""
    if not isinstance(value, list | tuple):
        return _cell(value)
    rows = value if value and isinstance(value[0], list | tuple) else [value]
    return [[_cell(cell) for cell in row] if int in map(type, row) else row for row in rows]


def answer(name: str, args: Sequence[Any], caller: str, error: Callable[[CellError], object]) -> list[list[Any]]:
    """A call from VBA that cannot read formulas."""
    return shown_rows(name, registry.call(name, [cells(arg) for arg in args], caller), error)


def shown_rows(name: str, result: Rows | CellError, error: Callable[[CellError], object]) -> list[list[Any]]:
    """The rows to return to Excel, with `error(cell)` in place of each error value."""
    if isinstance(result, CellError):
        return [[error(result)]]
    if name == "LSD_WHY":  # a reason ends with its cure, which must not be cut off
        return [[line] for row in result for line in textwrap.wrap(str(row[0]), MAX_TABLE_TEXT)]
    return [
        [error(c) if isinstance(c, CellError) else clipped(c, MAX_TABLE_TEXT) if isinstance(c, str) else c for c in row]
        for row in result
    ]
