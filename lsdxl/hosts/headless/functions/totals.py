"""Functions of many cells. formualizer does the long sums; here it is given only what Excel would count."""

import bisect
import functools
import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from lsdxl.cells.values import CellError
from lsdxl.hosts.headless.areas import Area
from lsdxl.hosts.headless.functions.positions import reference
from lsdxl.hosts.headless.grid import within
from lsdxl.hosts.headless.operands import (
    Areas,
    Array,
    Failed,
    Value,
    check_size,
    given,
    lift,
    logical,
    no_error,
    number,
)
from lsdxl.hosts.headless.scope import WORKSHEET, Scope, worksheet
from lsdxl.hosts.headless.syntax import called

_SHORT = 32
"""A range of up to this many cells is quicker to read here than to hand over."""
_STATISTICS = """SUMSQ PRODUCT AVERAGE MEDIAN STDEV STDEV.S STDEVP STDEV.P VAR VAR.S VARP VAR.P AVEDEV DEVSQ GEOMEAN
    HARMEAN SKEW SKEW.P KURT"""
_PERCENTILES = "LARGE SMALL PERCENTILE.INC QUARTILE.INC PERCENTILE.EXC QUARTILE.EXC"
_BY_CODE = f"AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP MEDIAN MODE {_PERCENTILES}".split()


def _parts(values: Sequence[Value]) -> Iterator[Value]:
    return itertools.chain.from_iterable(value.parts if isinstance(value, Areas) else (value,) for value in values)


def _counted(scope: Scope, value: Value) -> list[tuple[float, int]]:
    """Each number, and how often it stands. Text counts only if it is given directly."""
    if not isinstance(value, Area | Array):
        return [(number(scope.data(value)), 1)]  # type: ignore[arg-type]
    data = scope.data(value)
    rows = data.counted() if isinstance(data, Array) else [([data], 1)]
    return [(cell, count) for row, count in rows for cell in map(no_error, row) if type(cell) is float]


def _numbers(scope: Scope, values: Sequence[Value]) -> list[float]:
    pairs = [pair for part in _parts(values) for pair in _counted(scope, part)]
    check_size(sum(count for _, count in pairs), 1)
    return [cell for cell, count in pairs for _ in range(count)]


def _sample(scope: Scope, value: Value) -> Value:
    if isinstance(value, Area):
        return value
    return Array.of([[*_numbers(scope, [value])] or [None]])


def _statistic(name: str, scope: Scope, *values: Value) -> Value:
    return scope.context.engine.call(name, [_sample(scope, part) for part in _parts(values)])


def _with_text(name: str, scope: Scope, *values: Value) -> Value:
    samples = [part if isinstance(part, Array) else _sample(scope, part) for part in _parts(values)]
    return scope.context.engine.call(name, samples)


def _reduced(name: str, reduce: Callable[[list[tuple[float, int]]], float], scope: Scope, *values: Value) -> Value:
    long = [part for part in _parts(values) if isinstance(part, Area) and part.size > _SHORT]
    pairs = [pair for part in _parts(values) if part not in long for pair in _counted(scope, part)]
    short = [reduce(pairs)] if pairs else []
    return scope.context.engine.call(name, [*long, *short]) if long else (short or [0.0])[0]


for _name in _STATISTICS.split():
    worksheet(_name, "r(r)")(functools.partial(_statistic, _name))
for _name in ("MAXA", "MINA", "AVERAGEA"):
    worksheet(_name, "r(r)")(functools.partial(_with_text, _name))
worksheet("SUM", "r(r)")(functools.partial(_reduced, "SUM", lambda pairs: math.fsum(x * count for x, count in pairs)))
worksheet("MAX", "r(r)")(functools.partial(_reduced, "MAX", lambda pairs: max(pairs)[0]))
worksheet("MIN", "r(r)")(functools.partial(_reduced, "MIN", lambda pairs: min(pairs)[0]))


def _whole_numbers(combine: Callable[..., int], scope: Scope, *values: Value) -> Value:
    cells = [number(cell) for value in values for cell in scope.cells_of(value)]
    total = int(combine is math.lcm)
    for cell in cells:
        if cell < 0 or (total := combine(total, int(cell))) >= 2**53:
            raise ValueError
    return float(total)


worksheet("GCD", "a(a)")(functools.partial(_whole_numbers, math.gcd))
worksheet("LCM", "a(a)")(functools.partial(_whole_numbers, math.lcm))


def _logic(decide: Callable[[int, int], bool], scope: Scope, *values: Value) -> Value:
    flags: list[tuple[bool, int]] = []
    for part in _parts(values):
        if isinstance(part, Area | Array):
            cells = ((cell, count) for row, count in scope.array(part).counted() for cell in row)
            flags += [(logical(cell), count) for cell, count in cells if not isinstance(cell, str | None)]
        else:
            flags.append((logical(scope.data(part)), 1))  # type: ignore[arg-type]
    if not flags:
        raise Failed("#VALUE!", "AND, OR and XOR need at least one TRUE, FALSE or number")
    return decide(sum(count for flag, count in flags if flag), sum(count for _, count in flags))


worksheet("AND", "r(r)")(functools.partial(_logic, lambda true, count: true == count))
worksheet("OR", "r(r)")(functools.partial(_logic, lambda true, count: true > 0))
worksheet("XOR", "r(r)")(functools.partial(_logic, lambda true, count: true % 2 == 1))


def _aligned(scope: Scope, values: Sequence[Value], code: str) -> Iterator[tuple[Any, int]]:
    """The cells that stand at the same place in each array, where all are numbers."""
    arrays = list(map(scope.array, values))
    if len({(array.height, array.width) for array in arrays}) > 1:
        raise Failed(code, "the arrays differ in size")
    stored = max(len(array.rows) for array in arrays)
    for index in range(stored):
        for cells in zip(*(array.row(index) for array in arrays), strict=True):
            if all([type(no_error(cell)) is float for cell in cells]):  # noqa: C419 (every error must be met)
                yield cells, arrays[0].height - index if index == stored - 1 else 1


def _summed(term: Callable[[Any], float], code: str, scope: Scope, *values: Value) -> Value:
    return math.fsum(term(cells) * count for cells, count in _aligned(scope, values, code))


worksheet("SUMPRODUCT", "a(a)")(functools.partial(_summed, math.prod, "#VALUE!"))
worksheet("SUMXMY2", "aa")(functools.partial(_summed, lambda pair: (pair[0] - pair[1]) ** 2, "#N/A"))
worksheet("SUMX2MY2", "aa")(functools.partial(_summed, lambda pair: pair[0] ** 2 - pair[1] ** 2, "#N/A"))
worksheet("SUMX2PY2", "aa")(functools.partial(_summed, lambda pair: pair[0] ** 2 + pair[1] ** 2, "#N/A"))


def _ascending(scope: Scope, value: Value) -> list[float]:
    if not isinstance(value, Area | Areas | Array):
        return _numbers(scope, [value])
    return scope.context.grid.remembered((value, "sorted"), lambda: sorted(_numbers(scope, [value])))


def _extreme(largest: bool, scope: Scope, value: Value, which: Any) -> Value:
    numbers, which = _ascending(scope, value), given(which, 0.0)
    if not 1 <= which <= len(numbers):
        raise ValueError
    return numbers[int(len(numbers) + 1 - which if largest else which) - 1]


def _rank(average: bool, scope: Scope, cell: Any, value: Value, ascending: Any = 0) -> Value:
    numbers = _ascending(scope, value)
    below, up_to = bisect.bisect_left(numbers, given(cell, 0)), bisect.bisect_right(numbers, given(cell, 0))
    if below == up_to:
        raise Failed("#N/A", "the number to rank is not in the list")
    return (below if given(ascending, 0) else len(numbers) - up_to) + 1 + average * (up_to - below - 1) / 2


worksheet("LARGE", "an")(functools.partial(_extreme, True))
worksheet("SMALL", "an")(functools.partial(_extreme, False))
worksheet("RANK RANK.EQ", "nr|n")(functools.partial(_rank, False))
worksheet("RANK.AVG", "nr|n")(functools.partial(_rank, True))


@worksheet("MODE MODE.SNGL", "a(a)")
def _mode(scope: Scope, *values: Value) -> Value:
    """Of equally frequent numbers, the first."""
    for cell, count in Counter(_numbers(scope, values)).most_common(1):
        if count > 1:
            return cell
    return CellError("#N/A", "no number occurs twice")


@worksheet("FREQUENCY", "aa")
def _frequency(scope: Scope, value: Value, limits: Value) -> Value:
    numbers, bins = _ascending(scope, value), [*_numbers(scope, [limits]), math.inf]
    edges = sorted(set(bins))
    totals = [0, *(bisect.bisect_right(numbers, edge) for edge in edges)]
    counts = {edge: float(high - low) for edge, low, high in zip(edges, totals, totals[1:], strict=False)}
    return Array.of([[counts.pop(edge, 0.0)] for edge in bins])  # a repeated limit counts nothing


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
    name = _BY_CODE[int(code) - 1]
    body = WORKSHEET[name].body
    return body(scope, *args) if body else scope.context.engine.call(name, args)


@worksheet("SUBTOTAL", "ir(r)")
def _subtotal(scope: Scope, code: Any, *values: Value) -> Value:
    if given(code, 0) not in (*range(1, 12), *range(101, 112)):
        raise Failed("#VALUE!", "SUBTOTAL has no function of that number")
    areas = [reference(part, "SUBTOTAL") for part in _parts(values)]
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
        return _by_number(scope, code, list(map(keep, _parts(values))))
    sample = keep(values[0])
    return lift(lambda which: scope.data(_by_number(scope, code, [sample, number(which)])), [scope.data(values[1])])
