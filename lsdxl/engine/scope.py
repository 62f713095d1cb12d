"""Where and how a piece of a formula is evaluated, and the table of worksheet functions."""

import dataclasses
import functools
import random
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias, TypeVar

from lsdxl.engine.areas import Area
from lsdxl.engine.book import Book
from lsdxl.engine.engine import Engine
from lsdxl.engine.grid import Grid
from lsdxl.engine.operands import OMITTED, Areas, Array, Data, Failed, Unevaluable, Value, as_array
from lsdxl.engine.syntax import Node
from lsdxl.input.values import Cell, CellError

F = TypeVar("F", bound=Callable[..., Any])


class Context(Protocol):
    book: Book
    grid: Grid
    engine: Engine
    random: random.Random
    positional: bool
    """Set by whatever gives a result that depends on the calling cell."""

    def evaluate(self, node: Node, scope: "Scope") -> Value: ...


@dataclass(frozen=True, slots=True)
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

    def with_arrays(self) -> "Scope":
        return self if self.arrays else dataclasses.replace(self, arrays=True)

    def value(self, node: Node) -> Value:
        return self.context.evaluate(node, self)

    def operand(self, node: Node) -> Data:
        """For a place that takes one value, or works through an array one value at a time."""
        value = self.context.evaluate(node, self)
        if type(value) is float:
            return value
        return self.data(self.intersected(value) if isinstance(value, Area) and not self.arrays else value)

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
            f"the range {area.ref} stands where one value is needed, and has no cell in line with the formula; "
            "enter it as an array formula",
        )

    def data(self, value: Value) -> Data:
        """The values that a reference points to."""
        if isinstance(value, Area):
            return self.context.grid.cell(value) if value.is_cell else self.context.grid.array(value)
        if isinstance(value, Areas):
            raise Unevaluable("several ranges are given where lsdxl can take only one")
        if callable(value):
            return CellError("#CALC!", "a LAMBDA is not called")
        return None if value is OMITTED else value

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
    i, w, d: the same for a number that is cut to a whole one, a number that is not negative, and a date.
    e: one value, which may be an error. Given an array, all of these are applied to each of its values.
    r: a range, an array or a value, as it is. a: the same, and evaluated as an array even in a plain formula.

    Those after "|" are optional, and those in brackets repeat. Without a `body`, formualizer computes it.
    """

    kinds: str
    body: Callable[..., Value] | None = None
    scoped: bool = False
    """Whether the body's first argument is the scope."""


@functools.cache
def argument_kinds(kinds: str, count: int) -> str | None:
    """A letter for each of this many arguments, or None if the function does not take as many."""
    required, optional, repeated = re.findall(r"^(\w*)\|?(\w*)\(?(\w*)", kinds)[0]
    extra = count - len(required + optional)
    if count < len(required) or (extra > 0 and (not repeated or extra % len(repeated))):
        return None
    return str(required + optional + repeated * count)[:count]


Form: TypeAlias = Callable[[Scope, Sequence[Node]], Value]
"""A function that decides for itself which of its arguments to evaluate."""

WORKSHEET: dict[str, Function] = {}
FORMS: dict[str, tuple[Form, range]] = {}


def worksheet(names: str, kinds: str) -> Callable[[F], F]:
    """Declare a worksheet function whose body takes the scope and then its arguments, which may be OMITTED."""

    def declare(body: F) -> F:
        WORKSHEET.update(dict.fromkeys(names.split(), Function(kinds, body, scoped=True)))
        return body

    return declare


def plain_functions(functions: Mapping[str, tuple[str, Callable[..., Any]]]) -> None:
    """Declare functions of single values, to which an omitted argument is a blank. ValueError gives #NUM!."""
    for names, (kinds, body) in functions.items():
        WORKSHEET.update(dict.fromkeys(names.split(), Function(kinds, body)))


def form(name: str, fewest: int, most: int = 255) -> Callable[[Form], Form]:
    def declare(body: Form) -> Form:
        FORMS[name] = body, range(fewest, most + 1)
        return body

    return declare
