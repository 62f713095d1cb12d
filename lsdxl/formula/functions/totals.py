"""Functions of many cells, from just the numbers that Excel would count."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeGuard

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.vectors import filled_part, totals_of
from lsdxl.formula.kernels.statistics import OF_A_SAMPLE, PAIRED, STATISTICS
from lsdxl.formula.operands import (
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
    strict_number,
)
from lsdxl.formula.operators import divide
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import CellError
from lsdxl.text import tr

_SHORT = 32
"""A range of up to this many cells is quicker to read here than as a vector."""
WITH_TEXTS = ("MAXA", "MINA", "AVERAGEA", "STDEVA", "STDEVPA", "VARA", "VARPA")


def parts_of(values: Sequence[Value]) -> Iterator[Value]:
    return itertools.chain.from_iterable(value.parts if isinstance(value, Areas) else (value,) for value in values)


def _counted(scope: Scope, value: Value, *, texts: bool = False) -> list[tuple[float, int]]:
    """Each number, and how often it stands. Text counts if it is given directly, or as 0 with `texts`."""
    if type(data := scope.data(value)) is float:
        return [(data, 1)]
    if not isinstance(data, Array) and not isinstance(value, Area):
        return [(number(data), 1)]
    cells = ((no_error(cell), count) for row, count in as_array(data).counted() for cell in row)
    if texts:
        return [(0.0 if isinstance(c, str) else number(c), count) for c, count in cells if c is not None]
    return [(cell, count) for cell, count in cells if type(cell) is float]


def _is_long(value: Value) -> TypeGuard[Area]:
    return isinstance(value, Area) and value.size > _SHORT


def numbers_of(scope: Scope, values: Sequence[Value], *, texts: bool = False) -> list[float]:
    numbers: list[float] = []
    for part in parts_of(values):
        if _is_long(part) and not texts:
            numbers += filled_part(scope.book, part).summands().tolist()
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
        return scope.book.remembered((function, *args), lambda: [function(scope, *args)])[0]

    return reused


def _declare(name: str, kinds: str, body: Callable[..., Value], *leading: Any) -> None:
    worksheet(name, kinds)(_reusing(functools.partial(body, *leading)))


def added(numbers: Iterable[float]) -> float:
    """In order, as Excel adds."""
    return functools.reduce(operator.add, numbers, 0.0)


@np.errstate(all="ignore")
def statistic(name: str, samples: Sequence[Sequence[float]], *singles: Any) -> float:
    each = STATISTICS[name]
    if len(samples[0]) >= each.least:
        columns = [np.asarray(sample)[:, None] for sample in samples]
        if math.isfinite(result := each.apply(*columns, *(np.array([given(n, 0.0)]) for n in singles))[0]):
            return float(result)
    raise Failed(
        each.error,
        tr(
            f"{name} gives {each.error}: it has too few numbers, or numbers that it does not accept",
            f"{name} の結果が {each.error} です: 数値が足りないか、使えない数値があります",
        ),
    )


def _of_a_sample(name: str, scope: Scope, *values: Value) -> Value:
    return statistic(name, [numbers_of(scope, values)])


def _with_texts(name: str, scope: Scope, *values: Value) -> Value:
    return scope.call(name, Array.of([[*numbers_of(scope, values, texts=True), None]]))


def _paired(name: str, scope: Scope, *args: Any) -> Value:
    """The last two arguments are lists of equal length, in which only pairs of numbers count."""
    pairs = [cells for cells, count in _aligned(scope, as_lists(scope, args[-2:]), "#N/A") for _ in range(count)]
    return statistic(name, list(zip(*pairs, strict=True)) or [[]], *args[:-2])


def as_lists(scope: Scope, values: Sequence[Value]) -> list[Array]:
    """A row may be paired with a column."""
    one, other = map(scope.array, values)
    if one.width == other.width:
        return [one, other]
    return [Array.of([[cell] for cell in array.cells()]) for array in (one, other)]


def _reduced(name: str, scope: Scope, *values: Value) -> Value:
    """A long range is first cut down to its sum, or to its largest or smallest number."""
    numbers: list[float] = []
    count = 0
    for part in values if Areas not in map(type, values) else parts_of(values):
        if type(part) is float:
            numbers.append(part)
            count += 1
        elif not _is_long(part):
            for cell, times in _counted(scope, part):
                numbers.append(cell if name in ("MAX", "MIN") else cell * times)
                count += times
        elif (totals := totals_of(scope.book, part)).error:
            raise Failed(totals.error)
        elif totals.numbers:
            numbers.append(totals.max if name == "MAX" else totals.min if name == "MIN" else totals.sum)
            count += totals.numbers
    if name in ("MAX", "MIN"):
        return (max if name == "MAX" else min)(numbers, default=0.0)
    return divide(added(numbers), count if name == "AVERAGE" else 1)


def _count(anything: bool, scope: Scope, *values: Value) -> Value:
    total = 0
    for part in parts_of(values):
        if _is_long(part):
            totals = totals_of(scope.book, part)
            total += totals.filled if anything else totals.numbers
        elif isinstance(part, Area | Array):
            rows = scope.array(part).counted()
            total += sum(n for row, n in rows for c in row if type(c) is float or (anything and c is not None))
        else:
            total += anything or not isinstance(lift(number, [scope.data(part)]), CellError)
    return float(total)


for _name in ("SUM", "AVERAGE", "MAX", "MIN"):
    worksheet(_name, "r(r)")(functools.partial(_reduced, _name))
for _name in ("COUNT", "COUNTA"):
    worksheet(_name, "r(r)")(functools.partial(_count, _name == "COUNTA"))
for _name in WITH_TEXTS:
    _declare(_name, "r(r)", _with_texts, _name.removesuffix("A"))
for _name in OF_A_SAMPLE:
    _declare(_name, "r(r)", _of_a_sample, _name)
for _name, _each in PAIRED.items():
    _declare(_name, "n" * _each.singles + "aa", _paired, _name)
_declare("SUMSQ", "r(r)", lambda scope, *values: added(x * x for x in numbers_of(scope, values)))
_declare("PRODUCT", "r(r)", lambda scope, *values: math.prod(numbers_of(scope, values) or [0.0]))


@worksheet("NPV", "nr(r)")
def _present_value(scope: Scope, rate: Any, *values: Value) -> Value:
    return added(divide(cash, (1 + given(rate, 0)) ** i) for i, cash in enumerate(numbers_of(scope, values), 1))


def _whole_numbers(combine: Callable[..., int], scope: Scope, *values: Value) -> Value:
    cells = [strict_number(cell) for value in values for cell in scope.cells_of(value)]
    if not cells:
        raise Failed("#VALUE!", tr("GCD and LCM need at least one number", "GCD と LCM には数値が 1 つ以上必要です"))
    total = int(combine is math.lcm)
    for cell in cells:
        if cell < 0 or (total := combine(total, int(cell))) >= 2**53:
            raise ValueError
    return float(total)


worksheet("GCD", "a(a)")(functools.partial(_whole_numbers, math.gcd))
worksheet("LCM", "a(a)")(functools.partial(_whole_numbers, math.lcm))


def is_word(cell: object) -> bool:
    """Text that AND, OR and XOR pass over, even when it is given directly."""
    return isinstance(cell, str) and cell.upper() not in ("TRUE", "FALSE")


def _logic(decide: Callable[[int, int], bool], scope: Scope, *values: Value) -> Value:
    flags: list[tuple[bool, int]] = []
    for part in parts_of(values):
        if type(part) is bool:
            flags.append((part, 1))
        elif isinstance(part, Area | Array):
            cells = ((cell, count) for row, count in scope.array(part).counted() for cell in row)
            flags += [(logical(cell), count) for cell, count in cells if not isinstance(cell, str | None)]
        elif not is_word(cell := scope.cell(part)):
            flags.append((logical(cell), 1))
    if not flags:
        raise Failed(
            "#VALUE!",
            tr(
                "AND, OR and XOR need at least one TRUE, FALSE or number",
                "AND、OR、XOR には TRUE、FALSE または数値が 1 つ以上必要です",
            ),
        )
    return decide(sum(count for flag, count in flags if flag), sum(count for _, count in flags))


worksheet("AND", "r(r)")(functools.partial(_logic, lambda true, count: true == count))
worksheet("OR", "r(r)")(functools.partial(_logic, lambda true, count: true > 0))
worksheet("XOR", "r(r)")(functools.partial(_logic, lambda true, count: true % 2 == 1))


def _aligned(scope: Scope, values: Sequence[Value], code: str) -> Iterator[tuple[Any, int]]:
    """The cells that stand at the same place in each array, where all are numbers."""
    arrays = list(map(scope.array, values))
    if len({(array.height, array.width) for array in arrays}) > 1:
        raise Failed(code, tr("the arrays differ in size", "配列の大きさが異なります"))
    stored = max(len(array.rows) for array in arrays)
    for index in range(stored):
        for cells in zip(*(array.row(index) for array in arrays), strict=True):
            if all([type(no_error(cell)) is float for cell in cells]):  # noqa: C419 (every error must be met)
                yield cells, arrays[0].height - index if index == stored - 1 else 1


def _sum_of_products(scope: Scope, *values: Value) -> Value:
    arrays = list(map(scope.array, values))
    if all(array.height == array.width == 1 for array in arrays) and str in (type(a.rows[0][0]) for a in arrays):
        raise Failed(
            "#VALUE!",
            tr(
                "SUMPRODUCT is given a single cell that holds text",
                "SUMPRODUCT に文字列のセルが 1 つだけ渡されています",
            ),
        )
    return added(math.prod(cells) * count for cells, count in _aligned(scope, arrays, "#VALUE!"))


def _sum_of_squares(term: Callable[[float, float], float], scope: Scope, *values: Value) -> Value:
    terms = [term(*pair) * count for pair, count in _aligned(scope, as_lists(scope, values), "#N/A")]
    return (
        added(terms)
        if terms
        else CellError("#DIV/0!", tr("the two lists have no pair of numbers", "2 つの範囲に数値の組がありません"))
    )


_declare("SUMPRODUCT", "a(a)", _sum_of_products)
worksheet("SUMXMY2", "aa")(functools.partial(_sum_of_squares, lambda x, y: (x - y) ** 2))
worksheet("SUMX2MY2", "aa")(functools.partial(_sum_of_squares, lambda x, y: x**2 - y**2))
worksheet("SUMX2PY2", "aa")(functools.partial(_sum_of_squares, lambda x, y: x**2 + y**2))
