"""The least and the greatest value that a node can take, as far as its operations tell."""

import itertools
import math

from lsdxl.formula import graph
from lsdxl.formula.graph import LOGICAL, Node

Span = tuple[float, float]

_ANY: Span = (-math.inf, math.inf)
_RISING = ("INT", "whole", "digits", "ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC", "CEILING", "FLOOR")


class Bounds:
    """It keeps what it has found, so that many questions about one graph cost no more than the graph."""

    def __init__(self) -> None:
        self._known: dict[Node, Span] = {}

    def of(self, root: Node) -> Span:
        for node in graph.walk(root, stop=self._known.__contains__):
            if node not in self._known:
                self._known[node] = _span(node, [self._known[arg] for arg in node.args])
        return self._known[root]


def _span(node: Node, args: list[Span]) -> Span:
    op, lows, highs = node.op, [low for low, _ in args], [high for _, high in args]
    if op in ("ERROR", "NA"):
        return math.inf, -math.inf
    if op == "number" or (op == "reciprocal" and not node.used and not node.fallible):
        return graph.constant(node), graph.constant(node)
    if op in LOGICAL:
        return 0, 1
    if op in ("IF", "CHOOSE", "IFERROR", "MEDIAN"):
        first = int(op in ("IF", "CHOOSE"))
        return min(lows[first:]), max(highs[first:])
    if any(low > high for low, high in args):
        return math.inf, -math.inf
    if op in ("SUM", "MIN", "MAX"):
        join = {"SUM": sum, "MIN": min, "MAX": max}[op]
        return join(lows), join(highs)  # type: ignore[operator]
    if op == "negative":
        return -highs[0], -lows[0]
    if op == "PRODUCT":
        span: Span = (1, 1)
        for arg in args:
            corners = [a * b if a and b else 0 for a, b in itertools.product(span, arg)]
            span = min(corners), max(corners)
        return span
    if op == "ABS":
        return 0, max(highs[0], -lows[0])
    if op == "MOD" and lows[1] > 0:
        return 0, highs[1]
    if op in _RISING and not any(arg.used for arg in node.args[1:]) and min(lows[1:], default=0) >= 0:
        low, high = (_at(node, end) for end in args[0])
        return low, high
    return _ANY


def _at(node: Node, end: float) -> float:
    value = graph.constant(node.with_args([graph.number(end), *node.args[1:]]))
    return end if math.isnan(value) else value
