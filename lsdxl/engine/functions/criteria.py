"""COUNTIF, SUMIF and their kin. formualizer miscounts blanks in whole columns, and adds up around error values."""

import bisect
import functools
import math
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from lsdxl.engine.areas import Area
from lsdxl.engine.functions.lookups import identity, wildcard
from lsdxl.engine.functions.positions import reference
from lsdxl.engine.functions.vectors import ALL, Vector
from lsdxl.engine.grid import Grid
from lsdxl.engine.operands import Failed, Value, given, number
from lsdxl.engine.operators import divide, sort_key
from lsdxl.engine.scope import Scope, worksheet
from lsdxl.engine.stored import STORED_ERRORS
from lsdxl.input.values import Cell, CellError

_FEW = 16
"""When more than one cell in this many matches, it is quicker to compare them all."""
_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_WORDS: dict[str, Cell] = {"TRUE": True, "FALSE": False} | {code: CellError(code) for code in STORED_ERRORS}


def _meets(cells: Vector, criterion: Cell) -> Any:
    sign, wanted = _read(criterion)

    def among(test: Callable[[Any], object], kind: type) -> Any:
        return np.array([type(cell) is kind and bool(test(cell)) for cell in cells.examples])[cells.codes]

    if sign in _ORDERS:
        if isinstance(wanted, str | bool):
            return among(lambda cell: _ORDERS[sign](sort_key(cell), sort_key(wanted)), type(wanted))
        return _ORDERS[sign](cells.numbers, wanted if type(wanted) is float else math.nan)
    if isinstance(wanted, str) and (pattern := wildcard(wanted)):
        equal = among(lambda cell: pattern.match(cell.lower()), str)
    else:
        equal = cells.equal_to(wanted)
    if sign == "<>":
        return ~equal
    if type(wanted) is float and cells.spelling(wanted):
        return equal | np.isin(cells.codes, cells.spelling(wanted))
    return equal | cells.equal_to("") if criterion == "" else equal


def _read(criterion: Cell) -> tuple[str, Cell]:
    """A comparison's sign and its value. A blank cell is 0, and a sign alone compares with a blank."""
    if not isinstance(criterion, str):
        return "=", 0.0 if criterion is None else criterion
    sign, rest = _CRITERION.findall(criterion)[0]
    try:
        return sign, number(rest)
    except Failed:
        return sign, _WORDS.get(rest.upper(), rest or None)


def _candidates(grid: Grid, tests: list[tuple[Area, Cell]]) -> Any:
    """The positions that pass the narrowest test of equality, so that a total for each name does not cost rows²."""
    found = []
    for area, criterion in tests:
        sign, wanted = _read(criterion)
        if sign in ("", "=") and wanted is not None and not (isinstance(wanted, str) and wildcard(wanted)):
            found.append(Vector(grid, area).positions(wanted))
    size = tests[0][0].size
    fewest = min(found, key=len, default=None)
    if fewest is None or len(fewest) > size // _FEW:
        return ALL
    return np.array(fewest[: bisect.bisect_left(fewest, size)], np.intp)


def _total(name: str, grid: Grid, summed: Area | None, tests: list[tuple[Area, Cell]]) -> float:
    areas = [area for area, _ in tests] + ([summed] if summed else [])
    if len({(area.height, area.width) for area in areas}) > 1 or not areas[-1].on_sheet:
        raise Failed("#VALUE!", "the ranges to test and to add differ in size")
    for area in areas:
        grid.settle(area)
    used = list(map(grid.used, areas))
    height, width = max(area.height for area in used), max(area.width for area in used)
    tests = [(area.resized(height, width), test) for area, test in tests]
    at = _candidates(grid, tests)
    met = functools.reduce(operator.and_, (_meets(Vector(grid, area, at), test) for area, test in tests))
    if summed is None:
        blanks = areas[0].size - height * width
        return float(np.count_nonzero(met) + (blanks if blanks and all(_meets_blank(t) for _, t in tests) else 0))
    numbers = Vector(grid, summed.resized(height, width), at).summands(met)
    if name in ("MAX", "MIN"):
        return float(getattr(numbers, name.lower())()) if len(numbers) else 0.0
    with np.errstate(all="ignore"):
        return divide(float(numbers.sum()), len(numbers) if name == "AVERAGE" else 1)


def _meets_blank(criterion: Cell) -> bool:
    sign, wanted = _read(criterion)
    return sign not in _ORDERS and (wanted is None) != (sign == "<>")


def _many(name: str, scope: Scope, *args: Any) -> Value:
    summed, args = (None, args) if name == "COUNT" else (reference(args[0], name + "IFS"), args[1:])
    tests = [(reference(r, name + "IFS"), given(test, None)) for r, test in zip(args[::2], args[1::2], strict=True)]
    key = name, summed, *((area, identity(test)) for area, test in tests)
    return scope.context.grid.remembered(key, lambda: [_total(name, scope.context.grid, summed, tests)])[0]


def _one(name: str, scope: Scope, value: Value, criterion: Any, *rest: Value) -> Value:
    """Of the range to add, only its first cell counts."""
    tested = reference(value, name + "IF")
    summed = reference(given(rest[0], tested) if rest else tested, name + "IF")
    return _many(name, scope, summed.resized(tested.height, tested.width), tested, criterion)


worksheet("COUNTIF", "re")(functools.partial(_many, "COUNT"))
worksheet("COUNTBLANK", "r")(lambda scope, value: _many("COUNT", scope, value, ""))
worksheet("COUNTIFS", "re(re)")(functools.partial(_many, "COUNT"))
for _name in ("SUM", "AVERAGE"):
    worksheet(_name + "IF", "re|r")(functools.partial(_one, _name))
for _name in ("SUM", "AVERAGE", "MAX", "MIN"):
    worksheet(_name + "IFS", "rre(re)")(functools.partial(_many, _name))
