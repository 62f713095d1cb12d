"""SUBTOTAL and AGGREGATE, which leave out hidden rows, errors or other subtotals."""

import functools
from collections.abc import Sequence
from typing import Any

from lsdxl.engine.areas import Area
from lsdxl.engine.functions.positions import reference
from lsdxl.engine.functions.totals import parts_of
from lsdxl.engine.grid import within
from lsdxl.engine.operands import (
    Array,
    Failed,
    Value,
    given,
    lift,
    number,
)
from lsdxl.engine.scope import WORKSHEET, Scope, worksheet
from lsdxl.engine.syntax import called
from lsdxl.input.values import CellError

_PERCENTILES = "LARGE SMALL PERCENTILE.INC QUARTILE.INC PERCENTILE.EXC QUARTILE.EXC"
_BY_CODE = f"AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP MEDIAN MODE {_PERCENTILES}".split()


def _subtotals(scope: Scope, sheet: int) -> dict[int, list[int]]:
    """The rows of the cells that hold subtotals, by column."""
    found: dict[int, list[int]] = {}
    for (row, column), formula in scope.context.book.sheets[sheet].formulas.items():
        if not called(formula.text).isdisjoint(("SUBTOTAL", "AGGREGATE")):
            found.setdefault(column, []).append(row)
    return found


def _visible(scope: Scope, value: Value, *, hidden: bool, nested: bool, errors: bool) -> Value:
    """The value, less the kinds of cell that are to be left out. Rows that a filter hides always are."""
    grid, skipped, rows = scope.context.grid, set(), set()
    if isinstance(value, Area):
        sheet = grid.sheets[value.sheet]
        subtotals = grid.remembered((value.sheet, "subtotals"), lambda: _subtotals(scope, sheet.index))
        skipped = {(row, c) for c, found in within(subtotals, value) for row in found if nested and row in value.rows}
        rows = {row for row in sheet.hidden_rows if hidden or any(row in area.rows for area in sheet.filters)}
    if not (skipped or rows or errors):
        return value
    top, left = value[1:3] if isinstance(value, Area) else (0, 0)
    array = scope.array(value)
    cells = [
        cell
        for row, line in enumerate(array.rows if isinstance(value, Area) else array.full(), top)
        for column, cell in enumerate(line, left)
        if row not in rows and (row, column) not in skipped and not (errors and isinstance(cell, CellError))
    ]
    return Array.of([cells or [None]])


def _by_number(scope: Scope, code: float, args: Sequence[Value]) -> Value:
    body: Any = WORKSHEET[_BY_CODE[int(code) - 1]].body
    result: Value = body(scope, *args)
    return result


@worksheet("SUBTOTAL", "ir(r)")
def _subtotal(scope: Scope, code: Any, *values: Value) -> Value:
    if given(code, 0) not in (*range(1, 12), *range(101, 112)):
        raise Failed("#VALUE!", "SUBTOTAL has no function of that number")
    areas = [reference(part, "SUBTOTAL") for part in parts_of(values)]
    return _by_number(
        scope, code % 100, [_visible(scope, a, hidden=code > 100, nested=True, errors=False) for a in areas]
    )


@worksheet("AGGREGATE", "iia(a)")
def _aggregate(scope: Scope, code: Any, option: Any, *values: Value) -> Value:
    code, option = given(code, 0), int(given(option, 0))
    if not (1 <= code <= len(_BY_CODE) and 0 <= option <= 7) or (code > 13 and len(values) != 2):
        raise Failed("#VALUE!", "AGGREGATE has no such function or option, or lacks its last argument")
    keep = functools.partial(_visible, scope, hidden=bool(option & 1), nested=option < 4, errors=bool(option & 2))
    if code <= 13:
        return _by_number(scope, code, list(map(keep, parts_of(values))))
    sample = keep(values[0])
    return lift(lambda which: scope.data(_by_number(scope, code, [sample, number(which)])), [scope.data(values[1])])
