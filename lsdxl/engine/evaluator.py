"""The value of one formula, given the cells that are known so far."""

import dataclasses
import difflib
import math
import random
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from lsdxl.cells import registry
from lsdxl.engine import functions as _functions  # noqa: F401 (fills the tables)
from lsdxl.engine import operands, references
from lsdxl.engine.areas import Area
from lsdxl.engine.book import Book
from lsdxl.engine.engine import Engine
from lsdxl.engine.grid import Grid
from lsdxl.engine.operands import OMITTED, Array, Data, Failed, Traced, Unevaluable, Value, lift
from lsdxl.engine.operators import OPERATORS, last_sum
from lsdxl.engine.scope import FORMS, WORKSHEET, Function, Scope, argument_kinds
from lsdxl.engine.syntax import THIS_BOOK, Apply, Constant, Name, Node, Range, function_name, parse, variable
from lsdxl.input.values import CellError, Cells, Rows
from lsdxl.text import shown

MAX_STEPS = 2_000_000
"""Functions and operators applied in one formula. Only a LAMBDA that loops can come near."""

_SMALL_RANGE = 256
_COERCIONS: dict[str, Callable[[Any], Any]] = {
    "n": operands.number,
    "i": operands.whole,
    "w": operands.natural,
    "d": lambda cell: operands.natural(cell, operands.LAST_DAY),
    "t": operands.text,
    "b": operands.logical,
    "v": operands.no_error,
    "e": lambda cell: cell,
}


class Made(NamedTuple):
    """One call of an lsdxl function."""

    function: str
    arguments: tuple[Cells, ...]
    result: Rows | CellError


class Evaluator:
    """`call(function, arguments)` runs an lsdxl function. `given` replaces workbook-level names."""

    def __init__(
        self,
        book: Book,
        grid: Grid,
        call: Callable[[str, tuple[Cells, ...]], Rows | CellError],
        given: Mapping[str, Array],
    ) -> None:
        self.book, self.grid, self._call, self._given = book, grid, call, given
        self.engine = Engine(date1904=book.decoder.date1904)
        self.random = random.Random(0)  # the same workbook always gives the same values
        self.positional = False
        self._steps = 0
        self._open_names: list[tuple[int | None, str]] = []
        self._names: dict[tuple[int | None, str, int], Value] = {}
        self._names_here: dict[tuple[int | None, str, int], Value] = {}

    def result(self, node: Node, scope: Scope) -> Data:
        """The value of a whole formula. Raises `Waiting` or `Unevaluable`."""
        self._steps, self._open_names, self._names_here = 0, [], {}
        try:
            if isinstance(node, Apply) and node.name in ("+", "-"):
                return lift(last_sum, [*map(scope.operand, node.args), 1.0 if node.name == "+" else -1.0])
            return scope.operand(node)
        except RecursionError:
            raise Unevaluable("its names or LAMBDAs call one another too deeply") from None

    def named(self, name: str, scope: Scope) -> Value:
        """What a workbook-level name stands for."""
        self._steps, self._open_names, self._names_here = 0, [], {}
        try:
            return self._defined((None, name.lower()), scope)
        except RecursionError:
            raise Unevaluable("its names or LAMBDAs call one another too deeply") from None

    def evaluate(self, node: Node, scope: Scope) -> Value:
        try:
            if isinstance(node, Range):
                if not (node.top[1] and node.left[1] and node.bottom[1] and node.right[1]):
                    self.positional = True
                return references.locate(self.book, node, scope.cells.sheet, scope.shift)
            if isinstance(node, Constant):
                return node.value
            if isinstance(node, Name):
                return self._name(node, scope)
            self._steps += 1
            if self._steps > MAX_STEPS:
                raise Unevaluable(f"it takes more than the limit of {MAX_STEPS:,} steps")
            if node.name in OPERATORS:
                return lift(OPERATORS[node.name], list(map(scope.operand, node.args)))
            return self._apply(node.name, node.args, scope)
        except Failed as failed:
            return failed.error

    def _apply(self, name: str, args: Sequence[Node], scope: Scope) -> Value:
        if name in registry.FUNCTIONS:
            return self._lsdxl(name, args, scope)
        if name in WORKSHEET and (kinds := argument_kinds(WORKSHEET[name].kinds, len(args))) is not None:
            return self._worksheet(name, WORKSHEET[name], kinds, args, scope)
        if name in FORMS and len(args) in FORMS[name][1]:
            return FORMS[name][0](scope, args)
        if name in WORKSHEET or name in FORMS:
            raise Unevaluable(f"{name} does not take {len(args)} arguments")
        if name in (":", " ", ","):
            values = list(map(scope.value, args))
            return next((v for v in values if isinstance(v, CellError)), None) or references.combine(name, values)
        if name == "()":
            callee, args = scope.value(args[0]), args[1:]
        else:
            defined = variable(name) in scope.variables or self._definition(Name("", name), scope)
            callee = self._name(Name("", name), scope) if defined else None
        if not callable(callee):
            raise Unevaluable(_unknown(name), "#NAME?")
        return callee(list(map(scope.with_arrays().value, args)))

    def _worksheet(self, name: str, function: Function, kinds: str, args: Sequence[Node], scope: Scope) -> Value:
        values: list[Any] = []
        single = []
        for index, (kind, node) in enumerate(zip(kinds, args, strict=True)):
            if isinstance(node, Constant) and node.value is OMITTED:
                values.append(OMITTED if function.scoped or not function.body else _COERCIONS.get(kind, _none)(None))
            elif kind in _COERCIONS:
                values.append(scope.operand(node))
                single.append(index)
            else:
                values.append((scope.with_arrays() if kind == "a" else scope).value(node))

        def once(*cells: Data) -> Any:
            for index, cell in zip(single, cells, strict=True):
                values[index] = _COERCIONS[kinds[index]](cell)
            if function.body is None:
                return self.engine.call(name, values)
            try:
                result: Any = function.body(scope, *values) if function.scoped else function.body(*values)
                if type(result) in (int, float) and not math.isfinite(result := float(result)):
                    raise OverflowError
                return result
            except (ValueError, ArithmeticError):
                raise Failed("#NUM!", f"{name} gives #NUM!: a number is outside the range that it accepts") from None

        given = [values[index] for index in single]
        if any(isinstance(value, Array) and value.height * value.width > 1 for value in given):
            return lift(lambda *cells: scope.data(_not_nested(name, once(*cells))), given)
        result: Value = once(*map(operands.first, given))
        return result

    def _lsdxl(self, name: str, args: Sequence[Node], scope: Scope) -> Data:
        inner = scope.with_arrays() if self.book.uncalculated else scope
        arguments = tuple(self._raw(inner.value(node), scope) for node in args)
        self.positional = True  # each cell's call is recorded
        result = self._call(name, arguments)
        if isinstance(result, CellError):
            return _blamed(name, result, arguments)
        if len(result) == len(result[0]) == 1:
            return result[0][0]
        return Array.of(result)

    def _raw(self, value: Value, scope: Scope) -> Cells:
        """An argument as every host passes it. A large range comes without its empty end."""
        if isinstance(value, Area) and value.size > _SMALL_RANGE:
            self.grid.settle(value)
            return self.grid.array(self.grid.trimmed(value, above=_SMALL_RANGE)).rows
        data = scope.data(value)
        if isinstance(data, Array):
            empty_end = data.height > _SMALL_RANGE and all(cell in (None, "") for cell in data.rows[-1])
            return data.rows if empty_end else data.full()
        return data

    def _definition(self, node: Name, scope: Scope) -> tuple[int | None, str] | None:
        """A sheet's own name hides the workbook's. Inside a name's formula, the sheet is that name's own."""
        sheet: int | None = scope.within[0] if scope.within else scope.cells.sheet
        if node.sheet:
            sheet = None if node.sheet == THIS_BOOK else references.sheet_number(self.book, node.sheet)
        name = node.name.lower()
        keys = (sheet, name), (None, name), (sheet, "_xlnm." + name)
        return next((key for key in keys if key in self.book.names), None)

    def _name(self, node: Name, scope: Scope) -> Value:
        if scope.variables and not node.sheet and variable(node.name) in scope.variables:
            return scope.variables[variable(node.name)]
        key = self._definition(node, scope)
        if key is not None:
            return self._defined(key, scope)
        if "[" in node.name or node.name.lower() in self.book.tables:
            self.positional = True
            return references.structured(self.book, node.name, scope.cells)
        if node.name.lower().startswith("_xleta."):  # a function given by name, as in BYROW(A1:C9, SUM)
            name = function_name(node.name)
            return lambda values: self._apply_to(name, values, scope)
        raise Unevaluable(f"the name {shown(node.name)} is not defined", "#NAME?")

    def _apply_to(self, name: str, values: Sequence[Value], scope: Scope) -> Value:
        variables = {str(index): value for index, value in enumerate(values)}
        node = Apply(name, tuple(Name("", key) for key in variables))
        return dataclasses.replace(scope, arrays=True, variables=variables).value(node)

    def _defined(self, key: tuple[int | None, str], scope: Scope) -> Value:
        """A name is evaluated as an array, and its relative references are written as from A1."""
        if key[0] is None and key[1] in self._given:
            return self._given[key[1]]
        slot = (*key, scope.cells.sheet)
        if slot in self._names:
            return self._names[slot]
        if slot not in self._names_here:
            if key in self._open_names:
                raise Unevaluable(f"the name {shown(key[1])} is defined by itself")
            self._open_names.append(key)
            before, self.positional = self.positional, False
            inner = Scope(self, scope.cells, (scope.cells.top - 1, scope.cells.left - 1), arrays=True, within=key)
            value = inner.value(parse(self.book.names[key]))
            self._open_names.pop()
            if not self.positional and not callable(value):
                self._names[slot], self.positional = value, before
                return value
            self._names_here[slot] = value
        self.positional = True
        return self._names_here[slot]


def _not_nested(name: str, value: Value) -> Value:
    """Other functions give the first cell of each result, but these give Excel's hidden arrays of ranges."""
    if name in ("OFFSET", "INDIRECT") and isinstance(value, Area) and not value.is_cell:
        raise Unevaluable(f"{name} is given an array, and so stands for several ranges at once")
    return value


def _none(_: object) -> None:
    return None


def _blamed(name: str, error: CellError, arguments: Sequence[Cells]) -> CellError:
    """The function's own reason, traced to the error value in its arguments if that is what it refused."""
    reason = f"{name}: {error.reason}"
    if "holds the error" in reason:
        for argument in arguments:
            for row in argument if isinstance(argument, list) else [[argument]]:
                for cell in row:
                    if isinstance(cell, CellError) and f"holds the error {cell.code}" in reason:
                        if isinstance(cell, Traced):
                            return Traced(error.code, reason, cell.origin, cell.cause)
                        return CellError(error.code, f"{reason} ({cell.reason})")
    return CellError(error.code, reason)


def _unknown(name: str) -> str:
    if name == "()":
        return "something that is not a LAMBDA is called"
    near = difflib.get_close_matches(variable(name)[:100], registry.FUNCTIONS, n=1, cutoff=0.75)
    if near and "!" not in name:
        return f"there is no function {shown(name)}; did you mean {near[0]}?"
    return f"lsdxl does not know the function {shown(name)}, and runs no macro or other add-in"
