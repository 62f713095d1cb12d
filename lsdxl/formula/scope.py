"""Where and how a piece of a formula is evaluated, and the table of worksheet functions."""

import dataclasses
import datetime
import functools
import random
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias, TypeVar

from lsdxl.formula.areas import Area
from lsdxl.formula.operands import OMITTED, Areas, Array, Data, Failed, Unevaluable, Value, as_array
from lsdxl.formula.syntax import Tree
from lsdxl.formula.values import Cell, CellError
from lsdxl.formula.varying import Choice, single, spread_shapes
from lsdxl.formula.workbook import Workbook
from lsdxl.text import tr

F = TypeVar("F", bound=Callable[..., Any])

MAX_ARGUMENTS = 10_000


class Context(Protocol):
    book: Workbook
    random: random.Random
    now: datetime.datetime
    positional: bool
    """Set by whatever gives a result that depends on the calling cell."""

    def evaluate(self, tree: Tree, scope: "Scope") -> Value: ...

    def operand(self, tree: Tree, scope: "Scope") -> Data: ...

    def operate(self, sign: str, args: Sequence[Data]) -> Data: ...

    def across(self, name: str, kinds: str, values: list[Any], scope: "Scope") -> Value: ...


@dataclass(slots=True)
class Scope:
    context: Context
    cells: Area
    """The formula's cell, or the range of a fixed array formula."""
    shift: tuple[int, int]
    arrays: bool
    """False in a plain formula, where a range given for one value means its cell in the formula's row or column."""
    variables: Mapping[str, Value] = field(default_factory=dict)
    within: tuple[int | None, str] | None = None
    """The defined name whose formula this is, by its sheet and its name."""

    @property
    def book(self) -> Workbook:
        return self.context.book

    def with_arrays(self) -> "Scope":
        return self if self.arrays else Scope(self.context, self.cells, self.shift, True, self.variables, self.within)

    def with_variables(self, variables: Mapping[str, Value]) -> "Scope":
        return dataclasses.replace(self, variables={**self.variables, **variables})

    def inside(self, name: tuple[int | None, str]) -> "Scope":
        """A name is evaluated as an array, and its relative references are written as from A1."""
        return Scope(self.context, self.cells, (self.cells.top - 1, self.cells.left - 1), arrays=True, within=name)

    def value(self, tree: Tree) -> Value:
        return self.context.evaluate(tree, self)

    def operand(self, tree: Tree) -> Data:
        return self.context.operand(tree, self)

    def call(self, name: str, *values: Any) -> Value:
        """Another worksheet function."""
        return self.context.across(name, argument_kinds(WORKSHEET[name].kinds, len(values)) or "", [*values], self)

    def one(self, value: Any) -> Data:
        """For a place that takes one value, or works through an array one value at a time."""
        if type(value) is Choice and value.shaped:
            return spread_shapes(self.one, [value])  # type: ignore[no-any-return]
        return self.data(self.intersected(value) if type(value) is Area and not self.arrays else value)

    def intersected(self, area: Area) -> Area | CellError:
        if area.is_cell:
            return area
        self.context.positional = True
        row = area.top if area.height == 1 else self.cells.top
        column = area.left if area.width == 1 else self.cells.left
        if row in area.rows and column in area.columns:
            return Area(area.sheet, row, column, row, column)
        return CellError(
            "#VALUE!",
            tr(
                f"the range {area.ref} stands where one value is needed, and has no cell in line with the formula; "
                "enter it as an array formula",
                f"値が 1 つ必要な箇所に範囲 {area.ref} があり、数式と同じ行や列のセルもありません。"
                "配列数式として入力してください",
            ),
        )

    def data(self, value: Any) -> Data:
        """The values that a reference points to."""
        if type(value) is Area:
            return self.book.at(*value[:3]) if value.is_cell else self.book.array(value)
        if type(value) is Choice and value.shaped:
            return spread_shapes(self.data, [value])  # type: ignore[no-any-return]
        if type(value) is Areas:
            raise Unevaluable(
                tr(
                    "several ranges are given where lsdxl can take only one",
                    "lsdxl では範囲を 1 つしか指定できない箇所に、複数の範囲があります",
                )
            )
        if callable(value):
            return CellError("#CALC!", tr("a LAMBDA is not called", "LAMBDA が呼び出されていません"))
        return None if value is OMITTED else value

    def cell(self, value: Value) -> Cell:
        """The first of the values."""
        return single(self.data(value))  # type: ignore[no-any-return]

    def array(self, value: Value) -> Array:
        if isinstance(value, CellError):
            raise Failed(value)
        return as_array(self.data(value))

    def cells_of(self, value: Value) -> list[Cell]:
        """The cells of one or more ranges that are not blank, row by row."""
        parts = value.parts if isinstance(value, Areas) else (value,)
        counted = (pair for part in parts for pair in self.array(part).counted())
        return [c for row, count in counted for c in [cell for cell in row if cell is not None] * count]


@dataclass(frozen=True)
class Function:
    """A worksheet function. Each letter of `kinds` is an argument:

    n, t, b, v: one number, text, TRUE or FALSE, or value of any kind; an error value there is the result.
    m, i, d: the same for a number that may not be TRUE or FALSE, a number that is cut to a whole one, and a date.
    e: one value, which may be an error. Given an array, all of these are applied to each of its values.
    r: a range, an array or a value, as it is. a: the same, and evaluated as an array even in a plain formula.

    Those after "|" are optional, and those in brackets repeat.
    """

    kinds: str
    body: Callable[..., Value]
    scoped: bool = False
    """Whether the body's first argument is the scope."""
    defaults: Mapping[int, Cell] = field(default_factory=dict)
    """By their place from 0, the arguments that take a default, and are no blank, when they are left empty."""

    @property
    def required(self) -> int:
        return len(re.split(r"[|(]", self.kinds)[0])

    def omitted(self, place: int, kind: str) -> Any:
        if place in self.defaults:
            return self.defaults[place]
        if kind == "m" and place < self.required:
            return CellError("#N/A", tr("an argument that is needed is left empty", "必要な引数が空です"))
        return OMITTED if self.scoped else None


@functools.cache
def argument_kinds(kinds: str, count: int) -> str | None:
    """A letter for each of this many arguments, or None if the function does not take as many."""
    required, optional, repeated = re.findall(r"^(\w*)\|?(\w*)\(?(\w*)", kinds)[0]
    extra = count - len(required + optional)
    if count < len(required) or (extra > 0 and (not repeated or extra % len(repeated))):
        return None
    return str(required + optional + repeated * count)[:count]


Form: TypeAlias = Callable[[Scope, Sequence[Tree]], Value]
"""A function that decides for itself which of its arguments to evaluate."""

WORKSHEET: dict[str, Function] = {}
FORMS: dict[str, tuple[Form, range]] = {}


def worksheet(names: str, kinds: str, defaults: Mapping[int, Cell] | None = None) -> Callable[[F], F]:
    """Declare a worksheet function whose body takes the scope and then its arguments, which may be OMITTED."""

    def declare(body: F) -> F:
        WORKSHEET.update(dict.fromkeys(names.split(), Function(kinds, body, True, defaults or {})))
        return body

    return declare


def plain_functions(functions: Mapping[str, tuple[Any, ...]]) -> None:
    """Declare functions of single values, by their kinds, their body and any defaults. ValueError gives #NUM!."""
    for names, (kinds, body, *defaults) in functions.items():
        WORKSHEET.update(dict.fromkeys(names.split(), Function(kinds, body, False, *defaults)))


def form(name: str, fewest: int, most: int = MAX_ARGUMENTS) -> Callable[[Form], Form]:
    def declare(body: Form) -> Form:
        FORMS[name] = body, range(fewest, most + 1)
        return body

    return declare
