"""SUBTOTAL and AGGREGATE, which leave out hidden rows, errors or other subtotals."""

import functools
from collections.abc import Sequence
from typing import Any

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.positions import reference
from lsdxl.formula.functions.totals import parts_of
from lsdxl.formula.operands import (
    Array,
    Failed,
    Value,
    given,
)
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import CellError
from lsdxl.formula.varying import caught, varies
from lsdxl.text import tr

_PERCENTILES = "LARGE SMALL PERCENTILE.INC QUARTILE.INC PERCENTILE.EXC QUARTILE.EXC"
_BY_CODE = f"AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP MEDIAN MODE {_PERCENTILES}".split()


def _visible(scope: Scope, value: Value, *, hidden: bool, nested: bool, errors: bool) -> Value:
    """The value, less the kinds of cell that are to be left out. Rows that a filter hides always are."""
    rows, skipped = scope.book.left_out(value, hidden=hidden, subtotals=nested) if isinstance(value, Area) else ((), ())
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
    if errors:
        cells = [caught(cell, _blank_for_error) if varies(cell) else cell for cell in cells]
    return Array.of([cells or [None]])


def _blank_for_error(cell: Any) -> Any:
    return None if isinstance(cell, CellError) else cell


def _by_number(scope: Scope, code: float, args: Sequence[Value]) -> Value:
    return scope.call(_BY_CODE[int(code) - 1], *args)


@worksheet("SUBTOTAL", "ir(r)")
def _subtotal(scope: Scope, code: Any, *values: Value) -> Value:
    if given(code, 0) not in (*range(1, 12), *range(101, 112)):
        raise Failed(
            "#VALUE!", tr("SUBTOTAL has no function of that number", "SUBTOTAL にその番号の集計方法はありません")
        )
    areas = [reference(part, "SUBTOTAL") for part in parts_of(values)]
    return _by_number(
        scope, code % 100, [_visible(scope, a, hidden=code > 100, nested=True, errors=False) for a in areas]
    )


@worksheet("AGGREGATE", "iia(a)")
def _aggregate(scope: Scope, code: Any, option: Any, *values: Value) -> Value:
    code, option = given(code, 0), int(given(option, 0))
    if not (1 <= code <= len(_BY_CODE) and 0 <= option <= 7) or (code > 13 and len(values) != 2):
        raise Failed(
            "#VALUE!",
            tr(
                "AGGREGATE has no such function or option, or lacks its last argument",
                "AGGREGATE の集計方法かオプションが誤っているか、最後の引数がありません",
            ),
        )
    keep = functools.partial(_visible, scope, hidden=bool(option & 1), nested=option < 4, errors=bool(option & 2))
    if code <= 13:
        return _by_number(scope, code, list(map(keep, parts_of(values))))
    return _by_number(scope, code, [keep(values[0]), scope.data(values[1])])
