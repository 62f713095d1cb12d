"""A workbook's calls, as xlwings Lite would hand them over."""

import math

import pytest

from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine import recalculate
from lsdxl.input.values import CellError


def calls_of(book):
    return [call for call in recalculate(book).calls if not FUNCTIONS[call.function].volatile]


def as_lite_passes(call, blank):
    """`blank` is what this build of Excel makes of a blank cell. Lite makes None of empty text."""

    def passed(cell):
        return blank if cell is None else None if cell == "" else cell.code if isinstance(cell, CellError) else cell

    tables = [arg if isinstance(arg, list | tuple) or arg is None else [[arg]] for arg in call.arguments]
    tables += [None] * (len(FUNCTIONS[call.function].args) - len(tables))
    return [rows and [[passed(cell) for cell in row] for row in rows] for rows in tables]


def assert_same(rows, wanted, tolerance=1e-9):
    """Lite's rows hold NaN for an error."""
    for row, known in zip(rows, wanted if isinstance(wanted, list) else [[wanted]], strict=True):
        for cell, value in zip(row, known, strict=True):
            if isinstance(value, CellError):
                assert math.isnan(cell)
            else:
                assert cell == (value if isinstance(value, str) else pytest.approx(value, rel=tolerance, abs=1e-12))
