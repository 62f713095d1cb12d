"""COUNTIF, SUMIF and their kin. formualizer miscounts blanks in whole columns, and adds up around error values."""

import array
import contextlib
import functools
import math
import operator
import re
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from lsdxl.cells.values import Cell, CellError
from lsdxl.hosts.headless.areas import Area
from lsdxl.hosts.headless.functions.lookups import identity, wildcard
from lsdxl.hosts.headless.functions.positions import reference
from lsdxl.hosts.headless.grid import Grid
from lsdxl.hosts.headless.operands import Failed, Unevaluable, Value, given, no_error, number
from lsdxl.hosts.headless.operators import divide, sort_key
from lsdxl.hosts.headless.scope import Scope, worksheet
from lsdxl.hosts.headless.stored import STORED_ERRORS

_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_WORDS: dict[str, Cell] = {"TRUE": True, "FALSE": False} | {code: CellError(code) for code in STORED_ERRORS}


class _Columns:
    """A range's cells, row by row. It can grow, so that A$1:A2, A$1:A3 and so on are each read only once."""

    def __init__(self) -> None:
        self.numbers = array.array("d")
        """NaN where the cell holds no number."""
        self.codes = array.array("i")
        """0 for a number. Other cells share a code if they are equal."""
        self.known: dict[Hashable, int] = {}
        self.examples: list[Cell] = [0.0]
        self.numerals: dict[float, list[int]] = {}
        """The codes of texts that read as numbers."""
        self.errors: list[int] = []

    def __len__(self) -> int:
        return len(self.codes)

    def extended(self, grid: Grid, area: Area) -> "_Columns":
        if len(self) < area.size:
            rows = grid.values(area._replace(top=area.top + len(self) // area.width))
            self.numbers.extend([cell if type(cell) is float else math.nan for row in rows for cell in row])
            self.codes.extend([0 if type(cell) is float else self._code(cell) for row in rows for cell in row])
        return self

    def _code(self, cell: Cell) -> int:
        code = self.known.setdefault(identity(cell), len(self.examples))
        if code == len(self.examples):
            self.examples.append(cell)
            if isinstance(cell, CellError):
                self.errors.append(code)
            elif isinstance(cell, str):
                with contextlib.suppress(Failed, Unevaluable):
                    self.numerals.setdefault(number(cell), []).append(code)
        return code

    def meets(self, criterion: Cell, size: int) -> Any:
        """Which of the first `size` cells meet it."""
        numbers, codes = np.frombuffer(self.numbers)[:size], np.frombuffer(self.codes, np.intc)[:size]
        sign, wanted = _read(criterion)

        def among(test: Callable[[Any], object], kind: type) -> Any:
            return np.array([type(cell) is kind and bool(test(cell)) for cell in self.examples])[codes]

        if sign in _ORDERS and type(wanted) is float:
            return _ORDERS[sign](numbers, wanted)
        if sign in _ORDERS and isinstance(wanted, str | bool):
            return among(lambda cell: _ORDERS[sign](sort_key(cell), sort_key(wanted)), type(wanted))
        if sign in _ORDERS:
            return np.zeros(size, bool)
        if type(wanted) is float:
            equal = numbers == wanted
            for code in self.numerals.get(wanted, ()) if sign != "<>" else ():
                equal |= codes == code
        elif isinstance(wanted, str) and (pattern := wildcard(wanted)):
            equal = among(lambda cell: pattern.match(cell.lower()), str)
        else:
            equal = codes == self.known.get(identity(wanted), -1)
            if criterion == "":
                equal |= codes == self.known.get("", -1)
        return ~equal if sign == "<>" else equal


def _read(criterion: Cell) -> tuple[str, Cell]:
    """A comparison's sign and its value. A blank cell is 0, and a sign alone compares with a blank."""
    if not isinstance(criterion, str):
        return "=", 0.0 if criterion is None else criterion
    sign, rest = _CRITERION.findall(criterion)[0]
    try:
        return sign, number(rest)
    except Failed:
        return sign, _WORDS.get(rest.upper(), rest or None)


def _total(name: str, grid: Grid, summed: Area | None, tests: list[tuple[Area, Cell]]) -> float:
    areas = [area for area, _ in tests] + ([summed] if summed else [])
    if len({(area.height, area.width) for area in areas}) > 1 or not areas[-1].on_sheet:
        raise Failed("#VALUE!", "the ranges to test and to add differ in size")
    for area in areas:
        grid.settle(area)
    used = list(map(grid.used, areas))
    height, width = max(area.height for area in used), max(area.width for area in used)

    def cells(area: Area) -> _Columns:
        part = area.resized(height, width)
        key = part._replace(bottom=height.bit_length()), "criteria"  # so that none more than doubles unnoticed
        return grid.remembered(key, lambda: _Columns().extended(grid, part)).extended(grid, part)

    met = functools.reduce(operator.and_, (cells(area).meets(test, height * width) for area, test in tests))
    if summed is None:
        blanks = areas[0].size - height * width
        return float(np.count_nonzero(met) + (blanks if blanks and all(_meets_blank(t) for _, t in tests) else 0))
    values, where = cells(summed), np.flatnonzero(met)
    if values.errors and len(failed := where[np.isin(np.frombuffer(values.codes, np.intc)[where], values.errors)]):
        row, column = divmod(int(failed[0]), width)
        no_error(grid.peek(summed.sheet, summed.top + row, summed.left + column))
    numbers = np.frombuffer(values.numbers)[where]
    numbers = numbers[~np.isnan(numbers)]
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
worksheet("COUNTIFS", "re(re)")(functools.partial(_many, "COUNT"))
for _name in ("SUM", "AVERAGE"):
    worksheet(_name + "IF", "re|r")(functools.partial(_one, _name))
for _name in ("SUM", "AVERAGE", "MAX", "MIN"):
    worksheet(_name + "IFS", "rre(re)")(functools.partial(_many, _name))
