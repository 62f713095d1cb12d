"""The table of rules, and what they share."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from lsdxl.formula import graph
from lsdxl.formula.graph import ERROR, NA, ONE, ZERO, Node, call
from lsdxl.formula.operands import Array, Unevaluable
from lsdxl.formula.values import CellError
from lsdxl.formula.varying import VARYING, Maybe, Worded, as_number, fold, guarded
from lsdxl.text import tr

F = TypeVar("F", bound=Callable[..., Any])

RULES: dict[str, Callable[..., Maybe]] = {}
"""Each takes the scope and the function's arguments, of which those that take one value are no `Choice`."""

HUGE = graph.number(1e300)
"""Stands for a cell that MIN passes over, and its negative for one that MAX does."""
_IN_ORDER = 8  # constants that a sum adds in their places, as a cell does; more are added up beforehand


def rule(names: str) -> Callable[[F], F]:
    def declare(body: F) -> F:
        RULES.update(dict.fromkeys(names.split(), body))
        return body

    return declare


def refusal(name: str) -> Unevaluable:
    return Unevaluable(
        tr(
            f"{name} cannot take a value that depends on a random variable in this way; rewrite the formula",
            f"{name} には、確率変数に依存する値をこの形では渡せません。数式を書き換えてください",
        )
    )


def holds_varying(value: Maybe) -> bool:
    if type(value) is Array:
        return any(not VARYING.isdisjoint(map(type, row)) for row in value.rows)
    return type(value) in VARYING


def counted(cell: Maybe, absent: Node) -> Node:
    """A cell of a range as a total takes it: `absent` where it is text, TRUE, FALSE or blank."""

    def leaf(outcome: Maybe) -> Node:
        if isinstance(outcome, float | Node | CellError):
            return as_number(outcome)
        return guarded(absent, outcome.number) if isinstance(outcome, Worded) else absent

    return fold(cell, leaf)


def exactly(sign: str, a: Node, b: Node) -> Node:
    """Look-ups and criteria compare every bit, and not 15 digits."""
    return call(sign, a if b is ZERO else graph.difference(a, b), ZERO)


def joined(op: str, nodes: Iterable[Node]) -> Node:
    """SUM, PRODUCT, MIN or MAX, which gives 0 for nothing."""
    neutral = {"SUM": ZERO, "PRODUCT": ONE}.get(op)
    given = list(nodes)
    terms = [node for node in given if node is not neutral] or given[:1] or [ZERO]
    fixed = [node for node in terms if node.op == "number"]
    if len(fixed) > (_IN_ORDER if neutral else 1):
        terms = [*(node for node in terms if node.op != "number"), call(op, *fixed)]
    return call(op, *terms)


def unless(condition: Node, value: Node, *, missing: bool = False) -> Node:
    """The value, but an error (#N/A if `missing`) where the condition holds."""
    return call("IF", condition, NA if missing else ERROR, value)
