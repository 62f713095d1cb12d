"""Functions that choose what to evaluate: IF and its kin, LET, and LAMBDA with its helpers."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

from lsdxl.engine.functions.positions import part, shaped
from lsdxl.engine.operands import (
    OMITTED,
    Array,
    Data,
    Failed,
    Unevaluable,
    Value,
    check_size,
    each,
    first,
    lift,
    logical,
    number,
)
from lsdxl.engine.operators import equal
from lsdxl.engine.scope import Scope, form, worksheet
from lsdxl.engine.syntax import Constant, Name, Node, variable
from lsdxl.input.values import Cell, CellError

_NO_CASE = Constant(CellError("#N/A", "none of the conditions of IFS or SWITCH is met"))


def _branch(
    scope: Scope, test: Data, pick: Callable[[Cell], int], options: Sequence[Node | Callable[[], Value]]
) -> Value:
    """The option that `pick` chooses for the test, or for each of its values. No other is evaluated."""

    def chosen(index: int) -> Value:
        option = options[index]
        value = option() if callable(option) else scope.value(option)
        return 0.0 if value is OMITTED else value

    if not isinstance(test, Array):
        return chosen(pick(test))
    picks = lift(lambda cell: float(pick(cell)), [test])
    assert isinstance(picks, Array)
    used = {cell for row in picks.rows for cell in row if isinstance(cell, float)}
    values = [scope.data(chosen(index)) if index in used else None for index in range(len(options))]
    return lift(lambda index, *cells: cells[int(number(index))], [picks, *values])


@form("IF", 2, 3)
def _if(scope: Scope, args: Sequence[Node]) -> Value:
    return _branch(scope, scope.operand(args[0]), lambda cell: not logical(cell), [*args[1:], Constant(False)])


@form("IFS", 2)
def _ifs(scope: Scope, args: Sequence[Node]) -> Value:
    if len(args) < 2:
        return _NO_CASE.value
    options = args[1], lambda: _ifs(scope, args[2:])
    return _branch(scope, scope.operand(args[0]), lambda cell: not logical(cell), options)


@form("SWITCH", 3)
def _switch(scope: Scope, args: Sequence[Node]) -> Value:
    subject = scope.operand(args[0])

    def cases(rest: Sequence[Node]) -> Value:
        if len(rest) < 2:
            return scope.value(rest[0] if rest else _NO_CASE)
        test = lift(equal, [subject, scope.operand(rest[0])])
        return _branch(scope, test, lambda cell: not logical(cell), (rest[1], lambda: cases(rest[2:])))

    return cases(args[1:])


@form("CHOOSE", 2)
def _choose(scope: Scope, args: Sequence[Node]) -> Value:
    def pick(cell: Cell) -> int:
        if not 1 <= number(cell) < len(args):
            raise Failed("#VALUE!", f"CHOOSE has no value number {number(cell):g}")
        return int(number(cell)) - 1

    return _branch(scope, scope.operand(args[0]), pick, args[1:])


def _catch(scope: Scope, args: Sequence[Node], code: str) -> Value:
    value = scope.operand(args[0])
    options = Constant(value), args[1]
    return _branch(scope, value, lambda cell: isinstance(cell, CellError) and cell.code.startswith(code), options)


form("IFERROR", 2, 2)(lambda scope, args: _catch(scope, args, ""))
form("IFNA", 2, 2)(lambda scope, args: _catch(scope, args, "#N/A"))


def _key(node: Node) -> str:
    if not isinstance(node, Name):
        raise Unevaluable("LET or LAMBDA is given something that cannot name a variable", "#NAME?")
    return variable(node.name)


@form("LET", 3)
def _let(scope: Scope, args: Sequence[Node]) -> Value:
    if len(args) % 2 == 0:
        raise Unevaluable("LET lacks its last argument, the calculation")
    for name, node in zip(args[:-1:2], args[1::2], strict=True):
        scope = dataclasses.replace(scope, variables={**scope.variables, _key(name): scope.value(node)})
    return scope.value(args[-1])


@form("LAMBDA", 1)
def _lambda(scope: Scope, args: Sequence[Node]) -> Value:
    keys = list(map(_key, args[:-1]))

    def call(values: Sequence[Value]) -> Value:
        if len(values) > len(keys):
            raise Failed("#VALUE!", "a LAMBDA is given too many arguments")
        given = dict.fromkeys(keys, OMITTED) | dict(zip(keys, values, strict=False))
        return dataclasses.replace(scope, arrays=True, variables={**scope.variables, **given}).value(args[-1])

    return call


worksheet("ISOMITTED", "r")(lambda scope, value: value is OMITTED)


def _called(function: Value, *values: Value) -> Value:
    if not callable(function):
        raise Failed(function if isinstance(function, CellError) else "#VALUE!", "a LAMBDA is needed")
    return function(values)


def _one(scope: Scope, function: Value, *values: Value) -> Cell:
    result = scope.data(_called(function, *values))
    if isinstance(result, Array) and result.height * result.width > 1:
        raise Failed("#CALC!", "a LAMBDA gives an array for each value, and arrays cannot be nested")
    return first(result)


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
        raise Failed("#VALUE!", "MAKEARRAY needs at least one row and one column")
    check_size(height, width)
    rows = Array.of([[row + 1.0] for row in range(int(height))])
    return _map(scope, rows, Array.of([[column + 1.0 for column in range(int(width))]]), function)
