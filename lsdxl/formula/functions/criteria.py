"""COUNTIF, SUMIF and their kin."""

import functools
import math
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.lines import identity, wildcard
from lsdxl.formula.functions.positions import reference
from lsdxl.formula.functions.totals import added
from lsdxl.formula.functions.vectors import ALL, Vector, places_of
from lsdxl.formula.operands import Failed, Value, given, no_error, numeral
from lsdxl.formula.operators import divide, sort_key
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import STORED_ERRORS, Cell, CellError
from lsdxl.formula.workbook import Workbook
from lsdxl.text import tr

Tests = list[tuple[Area, Any]]
"""Each range with its criterion."""
Total = Callable[[str, Workbook, Area | None, Tests], Any]

SIGNS = ("<=", ">=", "<>", "<", ">", "=", "")
_FEW = 16
"""When more than one cell in this many matches, it is quicker to compare them all."""
_CRITERION = re.compile(f"({'|'.join(SIGNS)})(.*)", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_WORDS: dict[str, Cell] = {"TRUE": True, "FALSE": False} | {code: CellError(code) for code in STORED_ERRORS}


def meets(cells: Vector, criterion: Cell) -> Any:
    sign, wanted = read(criterion)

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


def read(criterion: Cell) -> tuple[str, Cell]:
    """A comparison's sign and its value. A blank cell is 0, and a sign alone compares with a blank."""
    if not isinstance(criterion, str):
        return "=", 0.0 if criterion is None else criterion
    sign, rest = _CRITERION.findall(criterion)[0] if criterion.startswith(("<", ">", "=")) else ("", criterion)
    value = numeral(rest)
    return sign, _WORDS.get(rest.upper(), rest or None) if value is None else value


def _narrowest(book: Workbook, tests: Tests) -> tuple[Any, Tests]:
    """The places that pass the narrowest test of equality, so that a total for each name does not cost rows²."""
    at, rest, fewest = ALL, tests, tests[0][0].size // _FEW + 1
    for index, (area, criterion) in enumerate(tests):
        sign, wanted = read(criterion)
        if sign in ("", "=") and wanted is not None and not (isinstance(wanted, str) and wildcard(wanted)):
            places, count = places_of(book, area, wanted)
            if count <= fewest:
                at, rest, fewest = places[:count], tests[:index] + tests[index + 1 :], count  # type: ignore[assignment]
    return at, rest


def cut_to_size(book: Workbook, summed: Area | None, tests: Tests) -> tuple[Area | None, Tests, int]:
    """The ranges without their empty end, and the number of cells in that end."""
    areas = [area for area, _ in tests] + ([summed] if summed else [])
    whole, height, width = (areas[0].height, areas[0].width), 1, 1
    for area in areas:
        if (area.height, area.width) != whole or not area.on_sheet:
            raise Failed(
                "#VALUE!", tr("the ranges to test and to add differ in size", "条件範囲と集計範囲の大きさが異なります")
            )
    for area in areas:
        book.settle(area)
        if (height, width) != whole:
            used = book.used(area)
            height, width = max(height, used.height), max(width, used.width)
    if (height, width) == whole:
        return summed, tests, 0
    tests = [(area.resized(height, width), test) for area, test in tests]
    return summed and summed.resized(height, width), tests, areas[0].size - height * width


def _total(name: str, book: Workbook, summed: Area | None, tests: Tests) -> float:
    summed, tests, blanks = cut_to_size(book, summed, tests)
    at, rest = _narrowest(book, tests)
    if not rest and not summed:
        return len(at)
    if summed and not rest and len(at) <= _FEW:
        sheet, top, left, width = *summed[:3], summed.width
        cells = [no_error(book.at(sheet, top + place // width, left + place % width)) for place in at]
        numbers = [cell for cell in cells if type(cell) is float]
    else:
        at = at if at is ALL else np.array(at, np.intp)
        met = functools.reduce(operator.and_, (meets(Vector(book, area, at), test) for area, test in rest), True)
        if summed is None:
            return int(np.count_nonzero(met)) + (blanks if blanks and all(meets_blank(t) for _, t in tests) else 0)
        numbers = Vector(book, summed, at).summands(met).tolist()
    if name in ("MAX", "MIN"):
        return (max if name == "MAX" else min)(numbers, default=0.0)
    return divide(added(numbers), len(numbers) if name == "AVERAGE" else 1)


def meets_blank(criterion: Cell) -> bool:
    sign, wanted = read(criterion)
    return sign not in _ORDERS and (wanted is None) != (sign == "<>")


def _many(name: str, total: Total, scope: Scope, *args: Any) -> Any:
    summed, args = (None, args) if name == "COUNT" else (reference(args[0], name + "IFS"), args[1:])
    tests = [(reference(args[i], name + "IFS"), given(args[i + 1], None)) for i in range(0, len(args), 2)]
    key = name, summed, *[(area, identity(test)) for area, test in tests]
    return scope.book.remembered(key, lambda: [total(name, scope.book, summed, tests)])[0]


def _one(name: str, total: Total, scope: Scope, value: Value, criterion: Any, *rest: Value) -> Any:
    """Of the range to add, only its first cell counts."""
    tested = reference(value, name + "IF")
    summed = reference(given(rest[0], tested) if rest else tested, name + "IF")
    return _many(name, total, scope, summed.resized(tested.height, tested.width), tested, criterion)


CONDITIONAL: dict[str, tuple[str, Callable[..., Value]]] = {
    "COUNTIF": ("re", functools.partial(_many, "COUNT")),
    "COUNTBLANK": ("r", lambda total, scope, value: _many("COUNT", total, scope, value, "")),
    "COUNTIFS": ("re(re)", functools.partial(_many, "COUNT")),
    **{name + "IF": ("re|r", functools.partial(_one, name)) for name in ("SUM", "AVERAGE")},
    **{name + "IFS": ("rre(re)", functools.partial(_many, name)) for name in ("SUM", "AVERAGE", "MAX", "MIN")},
}
"""Each takes first the function that works out the total."""
for _name, (_kinds, _body) in CONDITIONAL.items():
    worksheet(_name, _kinds)(functools.partial(_body, _total))
