"""Functions of many cells. formualizer computes the statistics, from just the numbers that Excel would count."""

import bisect
import functools
import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeGuard

from lsdxl.engine.areas import Area
from lsdxl.engine.functions.vectors import filled_part
from lsdxl.engine.operands import (
    Areas,
    Array,
    Failed,
    Value,
    as_array,
    check_size,
    given,
    lift,
    logical,
    no_error,
    number,
    rounded,
)
from lsdxl.engine.operators import divide
from lsdxl.engine.scope import Scope, worksheet
from lsdxl.input.values import CellError

_SHORT = 32
"""A range of up to this many cells is quicker to read here than as a vector."""
_NOTHING = Array.of([[None, None]])  # the engine would take a single blank for 0
_STATISTICS = """SUMSQ PRODUCT MEDIAN STDEV STDEV.S STDEVP STDEV.P VAR VAR.S VARP VAR.P AVEDEV DEVSQ GEOMEAN
    HARMEAN SKEW SKEW.P KURT"""
_FRACTILES = """PERCENTILE PERCENTILE.INC PERCENTILE.EXC QUARTILE QUARTILE.INC QUARTILE.EXC TRIMMEAN PERCENTRANK
    PERCENTRANK.INC PERCENTRANK.EXC"""
_PAIRED = "CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR COVARIANCE.P COVARIANCE.S FORECAST FORECAST.LINEAR"


def parts_of(values: Sequence[Value]) -> Iterator[Value]:
    return itertools.chain.from_iterable(value.parts if isinstance(value, Areas) else (value,) for value in values)


def _counted(scope: Scope, value: Value, *, texts: bool = False) -> list[tuple[float, int]]:
    """Each number, and how often it stands. Text counts if it is given directly, or as 0 with `texts`."""
    data = scope.data(value)
    if not isinstance(data, Array) and not isinstance(value, Area):
        return [(number(data), 1)]
    cells = ((no_error(cell), count) for row, count in as_array(data).counted() for cell in row)
    if texts:
        return [(0.0 if isinstance(c, str) else number(c), count) for c, count in cells if c is not None]
    return [(cell, count) for cell, count in cells if type(cell) is float]


def _is_long(value: Value) -> TypeGuard[Area]:
    return isinstance(value, Area) and value.size > _SHORT


def _numbers(scope: Scope, values: Sequence[Value], *, texts: bool = False) -> list[float]:
    numbers: list[float] = []
    for part in parts_of(values):
        if _is_long(part) and not texts:
            numbers += filled_part(scope.context.grid, part).summands().tolist()
        else:
            pairs = _counted(scope, part, texts=texts)
            check_size(sum(count for _, count in pairs), 1)
            numbers += [cell for cell, count in pairs for _ in range(count)]
        check_size(len(numbers), 1)
    return numbers


def _reusing(function: Callable[..., Value]) -> Callable[..., Value]:
    """For a function of long ranges that may stand, unchanged, in every row."""

    def reused(scope: Scope, *args: Value) -> Value:
        if not any(map(_is_long, args)) or not all(isinstance(arg, Area) or type(arg) is float for arg in args):
            return function(scope, *args)
        return scope.context.grid.remembered((function, *args), lambda: [function(scope, *args)])[0]

    return reused


def _declare(name: str, kinds: str, body: Callable[..., Value], *leading: Any) -> None:
    worksheet(name, kinds)(_reusing(functools.partial(body, *leading)))


def _sample(scope: Scope, *values: Value, texts: bool = False) -> Array:
    return Array.of([[*numbers]]) if (numbers := _numbers(scope, values, texts=texts)) else _NOTHING


def _statistic(name: str, texts: bool, scope: Scope, *values: Value) -> Value:
    return scope.context.engine.call(name, [_sample(scope, *values, texts=texts)])


def _fractile(name: str, scope: Scope, value: Value, *rest: Any) -> Value:
    return scope.context.engine.call(name, [_sample(scope, value), *rest])


def _paired(name: str, scope: Scope, *args: Any) -> Value:
    """The last two arguments are lists of equal length, in which only pairs of numbers count."""
    one, other = map(scope.array, args[-2:])
    if one.width != other.width:
        one, other = (Array.of([[cell] for cell in array.cells()]) for array in (one, other))
    pairs = [cells for cells, count in _aligned(scope, [one, other], "#N/A") for _ in range(count)]
    lists = [Array.of([list(cells)]) for cells in zip(*pairs, strict=True)] or [_NOTHING] * 2
    return scope.context.engine.call(name, [*args[:-2], *lists])


def _reduced(name: str, scope: Scope, *values: Value) -> Value:
    """A long range is first cut down to its sum, or to its largest or smallest number."""
    pairs: list[tuple[float, int]] = []
    count = 0
    for part in parts_of(values):
        if not _is_long(part):
            pairs += (found := _counted(scope, part))
            count += sum(times for _, times in found)
            continue
        cells = filled_part(scope.context.grid, part)
        totals = cells.totals()
        if totals.has_errors:
            cells.summands()  # raises the first
        if totals.numbers:
            pairs.append(({"MAX": totals.max, "MIN": totals.min}.get(name, totals.sum), 1))
            count += totals.numbers
    if name in ("MAX", "MIN"):
        return (max if name == "MAX" else min)(pairs, default=[0.0])[0]
    return divide(math.fsum(cell * times for cell, times in pairs), count if name == "AVERAGE" else 1)


def _count(anything: bool, scope: Scope, *values: Value) -> Value:
    total = 0
    for part in parts_of(values):
        if _is_long(part):
            totals = filled_part(scope.context.grid, part).totals()
            total += totals.filled if anything else totals.numbers
        elif isinstance(part, Area | Array):
            rows = scope.array(part).counted()
            total += sum(n for row, n in rows for c in row if type(c) is float or (anything and c is not None))
        else:
            total += anything or not isinstance(lift(number, [scope.data(part)]), CellError)
    return float(total)


for _name in ("SUM", "AVERAGE", "MAX", "MIN"):
    _declare(_name, "r(r)", _reduced, _name)
for _name in ("COUNT", "COUNTA"):
    _declare(_name, "r(r)", _count, _name == "COUNTA")
for _name in ("MAXA", "MINA", "AVERAGEA", "STDEVA", "STDEVPA", "VARA", "VARPA"):
    _declare(_name, "r(r)", _statistic, _name.removesuffix("A"), True)
for _name in _STATISTICS.split():
    _declare(_name, "r(r)", _statistic, _name, False)
for _name in _FRACTILES.split():
    _declare(_name, "an|i" if "RANK" in _name else "an", _fractile, _name)
for _name in _PAIRED.split():
    _declare(_name, "naa" if "FORECAST" in _name else "aa", _paired, _name)


@worksheet("NPV", "nr(r)")
def _present_value(scope: Scope, rate: Any, *values: Value) -> Value:
    return math.fsum(divide(cash, (1 + given(rate, 0)) ** i) for i, cash in enumerate(_numbers(scope, values), 1))


@worksheet("NETWORKDAYS", "dd|a")
def _working_days(scope: Scope, start: Any, end: Any, *holidays: Value) -> Value:
    return scope.context.engine.call("NETWORKDAYS", [start, end, *(_sample(scope, days) for days in holidays)])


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
    for part in parts_of(values):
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


_declare("SUMPRODUCT", "a(a)", _summed, math.prod, "#VALUE!")
worksheet("SUMXMY2", "aa")(functools.partial(_summed, lambda pair: (pair[0] - pair[1]) ** 2, "#N/A"))
worksheet("SUMX2MY2", "aa")(functools.partial(_summed, lambda pair: pair[0] ** 2 - pair[1] ** 2, "#N/A"))
worksheet("SUMX2PY2", "aa")(functools.partial(_summed, lambda pair: pair[0] ** 2 + pair[1] ** 2, "#N/A"))


def _ascending(scope: Scope, value: Value) -> list[float]:
    if not isinstance(value, Area | Areas | Array):
        return _numbers(scope, [value])
    return scope.context.grid.remembered((value, "sorted"), lambda: sorted(_numbers(scope, [value])))


def _extreme(largest: bool, scope: Scope, value: Value, which: Any) -> Value:
    numbers, which = _ascending(scope, value), rounded(given(which, 0.0))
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
