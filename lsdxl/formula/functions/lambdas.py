"""LET, and LAMBDA with its helpers."""

from collections.abc import Sequence
from typing import Any

from lsdxl.formula.functions.positions import part, shaped
from lsdxl.formula.operands import (
    OMITTED,
    Array,
    Failed,
    Unevaluable,
    Value,
    check_size,
    each,
    first,
    lift,
)
from lsdxl.formula.saved import variable
from lsdxl.formula.scope import Scope, form, worksheet
from lsdxl.formula.syntax import Name, Tree
from lsdxl.formula.values import Cell, CellError
from lsdxl.text import tr


def _key(tree: Tree) -> str:
    if not isinstance(tree, Name):
        raise Unevaluable(
            tr(
                "LET or LAMBDA is given something that cannot name a variable",
                "LET または LAMBDA に、変数名として使えないものが指定されています",
            ),
            "#NAME?",
        )
    return variable(tree.name)


@form("LET", 3)
def _let(scope: Scope, args: Sequence[Tree]) -> Value:
    if len(args) % 2 == 0:
        raise Unevaluable(tr("LET lacks its last argument, the calculation", "LET の最後の引数(計算式)がありません"))
    for name, tree in zip(args[:-1:2], args[1::2], strict=True):
        scope = scope.with_variables({_key(name): scope.value(tree)})
    return scope.value(args[-1])


@form("LAMBDA", 1)
def _lambda(scope: Scope, args: Sequence[Tree]) -> Value:
    keys = list(map(_key, args[:-1]))

    def call(values: Sequence[Value]) -> Value:
        if len(values) > len(keys):
            raise Failed("#VALUE!", tr("a LAMBDA is given too many arguments", "LAMBDA に渡す引数が多すぎます"))
        given = dict.fromkeys(keys, OMITTED) | dict(zip(keys, values, strict=False))
        return scope.with_arrays().with_variables(given).value(args[-1])

    return call


worksheet("ISOMITTED", "r")(lambda scope, value: value is OMITTED)


def _called(function: Value, *values: Value) -> Value:
    if not callable(function):
        raise Failed(
            function if isinstance(function, CellError) else "#VALUE!", tr("a LAMBDA is needed", "LAMBDA が必要です")
        )
    return function(values)


def _one(scope: Scope, function: Value, *values: Value) -> Cell:
    result = scope.data(_called(function, *values))
    if isinstance(result, Array) and result.height * result.width > 1:
        raise Failed(
            "#CALC!",
            tr(
                "a LAMBDA gives an array for each value, and arrays cannot be nested",
                "LAMBDA が値ごとに配列を返していますが、配列は入れ子にできません",
            ),
        )
    return scope.cell(result)


@worksheet("MAP", "aa(a)")
def _map(scope: Scope, *args: Value) -> Value:
    return lift(lambda *cells: _one(scope, args[-1], *cells), list(map(scope.data, args[:-1])))


@worksheet("BYROW", "aa")
def _by_row(scope: Scope, value: Value, function: Value) -> Value:
    source = shaped(scope, value)
    cells = each(lambda row: _one(scope, function, part(source, row + 1, 0)), range(source.height))
    return Array.of([[cell] for cell in cells])


@worksheet("BYCOL", "aa")
def _by_column(scope: Scope, value: Value, function: Value) -> Value:
    source = shaped(scope, value)
    return Array.of([each(lambda column: _one(scope, function, part(source, 0, column + 1)), range(source.width))])


@worksheet("REDUCE", "aaa")
def _reduce(scope: Scope, total: Value, source: Value, function: Value) -> Value:
    for cell in scope.array(source).cells():
        total = cell if total is OMITTED else _called(function, total, cell)
    return total


@worksheet("SCAN", "aaa")
def _scan(scope: Scope, start: Value, source: Value, function: Value) -> Value:
    total: Any = start

    def step(cell: Cell) -> Cell:
        nonlocal total
        total = cell if total is OMITTED else first(lift(lambda: _one(scope, function, total, cell), []))
        return first(total)

    return lift(step, [Array.of(scope.array(source).full())])


@worksheet("MAKEARRAY", "nna")
def _make_array(scope: Scope, height: Value, width: Value, function: Value) -> Value:
    if not (isinstance(height, float) and isinstance(width, float) and min(height, width) >= 1):
        raise Failed(
            "#VALUE!",
            tr("MAKEARRAY needs at least one row and one column", "MAKEARRAY には 1 以上の行数と列数が必要です"),
        )
    check_size(height, width)
    rows = Array.of([[row + 1.0] for row in range(int(height))])
    return _map(scope, rows, Array.of([[column + 1.0 for column in range(int(width))]]), function)
