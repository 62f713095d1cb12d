"""Functions of a sorted list, which is sorted once however many rows use it."""

import bisect
import decimal
import functools
import math
from collections import Counter
from typing import Any

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.totals import numbers_of, statistic
from lsdxl.formula.kernels.digits import to_places
from lsdxl.formula.kernels.statistics import FRACTILES
from lsdxl.formula.operands import (
    Areas,
    Array,
    Failed,
    Value,
    given,
)
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import CellError
from lsdxl.text import tr


def _ascending(scope: Scope, value: Value) -> list[float]:
    if not isinstance(value, Area | Areas | Array):
        return numbers_of(scope, [value])
    return scope.book.remembered((value, "sorted"), lambda: sorted(numbers_of(scope, [value])))


def _rank(average: bool, scope: Scope, cell: Any, value: Value, ascending: Any = 0) -> Value:
    numbers = _ascending(scope, value)
    below, up_to = bisect.bisect_left(numbers, given(cell, 0)), bisect.bisect_right(numbers, given(cell, 0))
    if below == up_to:
        raise Failed("#N/A", tr("the number to rank is not in the list", "順位を求める数値が一覧にありません"))
    return (below if given(ascending, 0) else len(numbers) - up_to) + 1 + average * (up_to - below - 1) / 2


def _percent_rank(ends: int, scope: Scope, value: Value, cell: Any, digits: float = 3) -> Value:
    """With `ends` 1, the share is as if there were one more number at either end."""
    numbers, cell = _ascending(scope, value), given(cell, 0.0)
    if not numbers or digits < 1:
        raise ValueError
    if not numbers[0] <= cell <= numbers[-1]:
        raise Failed("#N/A", tr("the number to rank is not in the list", "順位を求める数値が一覧にありません"))
    below = bisect.bisect_left(numbers, cell)
    back = (numbers[below] - cell) / (numbers[below] - numbers[below - 1]) if numbers[below] > cell else 0
    share = (below - back + ends) / (len(numbers) - 1 + 2 * ends) if len(numbers) > 1 else 1.0
    return float(to_places(share, digits, decimal.ROUND_DOWN))


def _fractile(name: str, scope: Scope, value: Value, which: Any) -> Value:
    def column() -> Any:
        return np.array(_ascending(scope, value))

    sample = scope.book.remembered((value, "column"), column) if isinstance(value, Area | Array) else column()
    return statistic(name, [sample], which)


for _name in FRACTILES:
    worksheet(_name, "an")(functools.partial(_fractile, _name))
worksheet("PERCENTRANK PERCENTRANK.INC", "an|i", {2: 3.0})(functools.partial(_percent_rank, 0))
worksheet("PERCENTRANK.EXC", "an|i", {2: 3.0})(functools.partial(_percent_rank, 1))
worksheet("RANK RANK.EQ", "nr|n")(functools.partial(_rank, False))
worksheet("RANK.AVG", "nr|n")(functools.partial(_rank, True))


@worksheet("MODE MODE.SNGL", "a(a)")
def _mode(scope: Scope, *values: Value) -> Value:
    """Of equally frequent numbers, the first."""
    if any(isinstance(value, str | bool) for value in values):
        raise Failed("#VALUE!", tr("MODE takes no text, TRUE or FALSE", "MODE に文字列や TRUE、FALSE は指定できません"))
    for cell, count in Counter(numbers_of(scope, values)).most_common(1):
        if count > 1:
            return cell
    return CellError("#N/A", tr("no number occurs twice", "2 回以上現れる数値がありません"))


@worksheet("FREQUENCY", "aa")
def _frequency(scope: Scope, value: Value, limits: Value) -> Value:
    numbers, bins = _ascending(scope, value), [*(numbers_of(scope, [limits]) or [0.0]), math.inf]
    edges = sorted(set(bins))
    totals = [0, *(bisect.bisect_right(numbers, edge) for edge in edges)]
    counts = {edge: float(high - low) for edge, low, high in zip(edges, totals, totals[1:], strict=False)}
    return Array.of([[counts.pop(edge, 0.0)] for edge in bins])  # a repeated limit counts nothing
