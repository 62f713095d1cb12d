"""Functions that choose what to evaluate: IF and its kin."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from lsdxl.formula.operands import (
    OMITTED,
    Array,
    Data,
    Failed,
    Value,
    as_array,
    given,
    lift,
    logical,
    number,
)
from lsdxl.formula.scope import Scope, form
from lsdxl.formula.syntax import Constant, Tree
from lsdxl.formula.values import CellError
from lsdxl.formula.varying import Choice, as_number, as_truth, caught, choose, outcomes, spread, spread_shapes, varies
from lsdxl.text import tr

Option = Tree | Callable[[], Value]
_FALSE = Constant(False)


def _branch(scope: Scope, test: Any, pick: Callable[[Any], Any], options: Sequence[Option]) -> Any:
    """The option that `pick` chooses for the test, or for each of its values. No other is evaluated."""

    def chosen(index: float) -> Value:
        option = options[int(index)]
        value = option() if callable(option) else scope.value(option)
        return 0.0 if value is OMITTED else value

    if isinstance(test, Choice) and test.shaped:
        return spread_shapes(lambda case: _branch(scope, case, pick, options), [test])
    if not isinstance(test, Array):
        return _picked(pick(test), chosen)
    picks = as_array(lift(pick, [test]))
    used = {index for row in picks.rows for cell in row for index in outcomes(cell) if isinstance(index, float)}
    values = [scope.data(chosen(index)) if index in used else None for index in range(len(options))]

    def each_cell(*cases: Data) -> Data:
        return lift(lambda index, *cells: _picked(index, lambda i: cells[int(i)]), [picks, *cases])

    return spread_shapes(each_cell, values)


def _picked(index: Any, option: Callable[[float], Any]) -> Any:
    if type(index) is float:
        return option(index)
    return spread(lambda each: option(number(each)), [index])


def _if_true(cell: Any) -> Any:
    """0 for TRUE and 1 for FALSE."""
    if not varies(cell):
        return 0.0 if logical(cell) else 1.0
    return spread(_if_true, [cell]) if isinstance(cell, Choice) else choose("IF", as_truth(cell), (0.0, 1.0))


@form("IF", 2, 3)
def _if(scope: Scope, args: Sequence[Tree]) -> Any:
    test, options = scope.operand(args[0]), (*args[1:], _FALSE)
    if type(test) is bool:  # `_branch` for the commonest case
        return given(scope.value(options[not test]), 0.0)
    return _branch(scope, test, _if_true, options)


def _first_met(scope: Scope, cases: Iterable[tuple[Data, Tree]], otherwise: Callable[[], Value]) -> Any:
    """A later test is evaluated only if an earlier one may fail. A loop, since there may be hundreds."""
    reached = []
    for test, option in cases:
        reached.append((test, option))
        if not any(varies(cell) or lift(_if_true, [cell]) == 1 for row in as_array(test).rows for cell in row):
            break
    rest: Option = otherwise
    for test, option in reversed(reached):
        try:
            value = _branch(scope, test, _if_true, (option, rest))
        except Failed as failed:
            value = failed.error
        rest = functools.partial(lambda known: known, value)
    return value


def _no_case() -> Value:
    return CellError(
        "#N/A", tr("none of the conditions of IFS or SWITCH is met", "IFS または SWITCH の条件がどれも成り立ちません")
    )


@form("IFS", 2)
def _ifs(scope: Scope, args: Sequence[Tree]) -> Any:
    return _first_met(scope, zip(map(scope.operand, args[:-1:2]), args[1::2], strict=True), _no_case)


@form("SWITCH", 3)
def _switch(scope: Scope, args: Sequence[Tree]) -> Any:
    subject = scope.operand(args[0])
    tests = (scope.context.operate("same", [subject, scope.operand(tree)]) for tree in args[1:-1:2])
    otherwise = _no_case if len(args) % 2 else lambda: scope.value(args[-1])
    return _first_met(scope, zip(tests, args[2::2], strict=True), otherwise)


@form("CHOOSE", 2)
def _choose(scope: Scope, args: Sequence[Tree]) -> Any:
    def pick(cell: Any) -> Any:
        if isinstance(cell, Choice):
            return spread(pick, [cell])
        if varies(cell):
            return choose("CHOOSE", as_number(cell), list(map(float, range(len(args) - 1))))
        if not 1 <= number(cell) < len(args):
            raise Failed(
                "#VALUE!",
                tr(f"CHOOSE has no value number {number(cell):g}", f"CHOOSE に {number(cell):g} 番目の値がありません"),
            )
        return int(number(cell)) - 1.0

    return _branch(scope, scope.operand(args[0]), pick, args[1:])


def _catch(code: str, scope: Scope, args: Sequence[Tree]) -> Any:
    def is_caught(cell: Any) -> float:
        return float(isinstance(cell, CellError) and cell.code.startswith(code))

    def pick(cell: Any) -> Any:
        return caught(cell, is_caught) if varies(cell) else is_caught(cell)

    def rescued(case: Any) -> Any:
        return case if varies(case) else _branch(scope, case, pick, (lambda: case, args[1]))

    value = scope.operand(args[0])
    return caught(value, rescued) if varies(value) else rescued(value)


form("IFERROR", 2, 2)(functools.partial(_catch, ""))
form("IFNA", 2, 2)(functools.partial(_catch, "#N/A"))
