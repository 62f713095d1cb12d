"""The syntax tree of a formula, whether a cell's or a limit state's."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from lsdxl.formula.operands import Array, Omitted
from lsdxl.formula.values import Cell

THIS_BOOK = "[0]"
"""Before a name, it means the workbook's and not the sheet's."""

Bound: TypeAlias = tuple[int, bool]
"""A row or a column, and whether it stays when the formula is copied."""


@dataclass(slots=True)
class Constant:
    value: Cell | Array | Omitted


@dataclass(slots=True)
class Range:
    sheet: str
    top: Bound
    left: Bound
    bottom: Bound
    right: Bound
    is_cell: bool
    relative: bool


@dataclass(slots=True)
class Name:
    """A defined name, a variable, or a table with whatever follows it in brackets."""

    sheet: str
    name: str


@dataclass(slots=True)
class Apply:
    """A function by its name in capitals, "unary -", or an operator on references. "()" calls its first argument."""

    name: str
    args: tuple["Tree", ...]


@dataclass(slots=True)
class Chain:
    """Operators that are applied from left to right, as in a*b+c, so that a long sum is no deep tree."""

    first: "Tree"
    rest: list[tuple[str, "Tree"]]


Tree: TypeAlias = Constant | Range | Name | Apply | Chain


def parts(tree: Tree) -> Iterator[Tree]:
    """The tree and everything in it."""
    waiting = [tree]
    for each in waiting:
        yield each
        if isinstance(each, Apply):
            waiting += each.args
        elif isinstance(each, Chain):
            waiting += [each.first, *(operand for _, operand in each.rest)]
