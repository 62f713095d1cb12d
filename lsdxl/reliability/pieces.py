"""What a formula's text tells about its shape: where it jumps or bends, and the smooth pieces between."""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from lsdxl.probability.expression import Expression
from lsdxl.probability.expression.tree import COMPARISONS, LOGICAL, Node, difference, negative, number

MAX_BRANCHES = 512
MAX_GUARDS = 24
_EFFORT = 3000  # nodes visited while splitting a formula, for each branch that is allowed

Branch = tuple[Node, ...]
"""The points where each of these smooth formulas is at most zero."""

_SWITCHES = ("MIN", "MAX", "ABS", "IF", "SIGN", *LOGICAL)
_STEPS = (
    "INT",
    "MOD",
    "TRUNC",
    "ROUND",
    "ROUNDUP",
    "ROUNDDOWN",
    "FLOOR",
    "CEILING",
    "IFERROR",
    "MEDIAN",
    "TAN",
    "ATAN2",
)
_ONE_SIDED = ("SQRT", "LN", "LOG", "LOG10", "GAMMALN", "NORMSINV", "NORM.S.INV")


def rewritten(node: Node, change: Callable[[Node], Node | None]) -> Node:
    """The formula with each outermost part that `change` gives a replacement for replaced, and constants worked out."""
    if (changed := change(node)) is not None:
        return changed
    if not node.args:
        return node
    args = tuple(rewritten(arg, change) for arg in node.args)
    if node.op == "IF" and not args[0].used and not np.isnan(condition := constant(args[0])):
        return args[1] if condition else (*args, number(0))[2]
    return Node(node.op, args)


def constant(node: Node) -> float:
    return node.value if node.op == "number" else float(Expression(node)(np.empty((0, 1)))[0])


def series(node: Node) -> list[Node]:
    """The formulas of which this is the least."""
    return [part for arg in node.args for part in series(arg)] if node.op == "MIN" else [node]


def _nodes(node: Node) -> Iterator[Node]:
    waiting = [node]
    for each in waiting:
        if each.used:
            yield each
            waiting.extend(each.args)


def _exponent(node: Node) -> float:
    return np.nan if node.args[1].used else constant(node.args[1])


def _factors(node: Node) -> list[Node]:
    """Formulas one of which is zero where this one is."""
    if node.op == "PRODUCT":
        return [each for arg in node.args if arg.op != "reciprocal" for each in _factors(arg)]
    if node.op in ("negative", "ABS", "SQRT") or (node.op == "POWER" and _exponent(node) > 0):
        return _factors(node.args[0])
    return [node] if node.used else []


def _distinct(nodes: list[Node]) -> list[Node]:
    return [node for node in dict.fromkeys(nodes) if node.used]


def domains(node: Node) -> list[Node]:
    """Formulas whose negative values may leave this one undefined."""
    found = []
    for each in _nodes(node):
        if each.op in _ONE_SIDED or (each.op == "POWER" and _exponent(each) % 1 != 0):
            found.append(each.args[0])
        if each.op in ("ASIN", "ACOS", "ATANH", "NORMSINV", "NORM.S.INV"):
            found.append(difference(number(1), each.args[0]))
        if each.op in ("ASIN", "ACOS", "ATANH", "ACOSH"):
            found.append(difference(each.args[0], number(1 if each.op == "ACOSH" else -1)))
    return _distinct(found)


def guards(node: Node) -> list[Node]:
    """Formulas that change sign where this one jumps, ends or has a valley with a sharp floor; the jumps first."""
    jumps, kinks = [], []
    for each in _nodes(node):
        if each.op == "reciprocal" or (each.op == "POWER" and _exponent(each) < 0):
            jumps += _factors(each.args[0])
        elif each.op in COMPARISONS:
            jumps.append(difference(*each.args))
        elif each.op == "SIGN":
            jumps.append(each.args[0])
        elif each.op == "TAN":
            jumps.append(Node("COS", each.args))
        elif each.op == "ABS":
            kinks.append(each.args[0])
        elif each.op == "MAX" and len(each.args) <= 4:
            kinks += itertools.starmap(difference, itertools.combinations(each.args, 2))
    edges = [factor for each in domains(node) for factor in _factors(each)]
    return _distinct(jumps + edges + (kinks if len(kinks) <= MAX_GUARDS else []))


def peaks(node: Node) -> list[Node]:
    """Formulas that come nearest to zero where this one may have a bump too narrow to be felt from afar."""
    return _distinct([each.args[0] for each in _nodes(node) if each.op == "EXP"])


class _TooHard(Exception):
    pass


def is_linear(node: Node) -> bool:
    varying = [arg for arg in node.args if arg.used]
    if node.op in ("SUM", "negative", "AVERAGE") or (node.op == "PRODUCT" and len(varying) == 1):
        return all(map(is_linear, varying))
    return not varying


def is_rough(node: Node) -> bool:
    """Whether the formula may have steps or kinks, at which a slope says little about what lies beyond."""
    return any(each.op in _SWITCHES or each.op in _STEPS for each in _nodes(node))


def branches(node: Node, most: int, *, strict: bool) -> list[Branch]:
    """Where the formula is below zero (or at it, unless `strict`), as a union of intersections of smooth parts.

    A formula that has more than `most` is left whole.
    """
    try:
        return _Splitter(most).below(node, strict)
    except (_TooHard, RecursionError):
        return [(node,)]


def _first_switch(node: Node, sign: float = 1) -> tuple[Node, float, Callable[[Node], Node]] | None:
    """An outermost switch; whether the formula rises (1) or falls (−1) with it, if known; and a way to replace it."""
    if not node.used:
        return None
    if node.op in _SWITCHES or (node.op == "MEDIAN" and len(node.args) % 2):
        return node, sign, lambda other: other
    if node.op == "negative":
        sign = -sign
    elif node.op == "PRODUCT" and sum(bool(arg.used) for arg in node.args) == 1:
        sign *= float(np.nan_to_num(np.prod([np.sign(constant(arg)) for arg in node.args if not arg.used])))
    elif node.op != "SUM":
        sign = 0
    for i, arg in enumerate(node.args):
        if found := _first_switch(arg, sign):
            before, put, after = node.args[:i], found[2], node.args[i + 1 :]
            return found[0], found[1], lambda other: Node(node.op, (*before, put(other), *after))  # noqa: B023
    return None


class _Splitter:
    def __init__(self, most: int) -> None:
        self.most, self.effort = most, 0

    def _spend(self, effort: int) -> None:
        self.effort += effort
        if self.effort > _EFFORT * self.most:
            raise _TooHard

    def _either(self, *unions: list[Branch]) -> list[Branch]:
        joined = list({frozenset(branch): branch for union in unions for branch in union}.values())
        if len(joined) > self.most:
            raise _TooHard
        return joined

    def _both(self, *unions: list[Branch]) -> list[Branch]:
        joined: list[Branch] = [()]
        for union in unions:
            self._spend(10 * len(joined) * len(union))
            joined = self._either([tuple(dict.fromkeys(one + other)) for one in joined for other in union])
        return joined

    def _halves(self, count: int, chosen: int) -> list[tuple[int, ...]]:
        if math.comb(count, chosen) > self.most:
            raise _TooHard
        return list(itertools.combinations(range(count), chosen))

    def below(self, node: Node, strict: bool) -> list[Branch]:
        self._spend(3 * node.size + 60)
        if not node.used:
            value = constant(node)
            return [()] if value < 0 or (value == 0 and not strict) else []
        found = _first_switch(node)
        if found is None:
            return [(node,)]
        switch, sign, put = found
        if sign and switch.op in ("MIN", "MAX", "ABS"):
            join = self._either if (switch.op == "MIN") == (sign > 0) else self._both
            return join(*(self.below(put(option), strict) for option in self._options(switch)))
        if sign and switch.op == "MEDIAN":  # where most of its arguments would do
            each = [self.below(put(option), strict) for option in switch.args]
            majorities = self._halves(len(each), len(each) // 2 + 1)
            return self._either(*(self._both(*(each[i] for i in chosen)) for chosen in majorities))
        unions = []
        for where, old, new in self._cases(switch):
            if where:
                unions.append(self._both(where, self.below(rewritten(node, {old: new}.get), strict)))
        return self._either(*unions)

    @staticmethod
    def _options(switch: Node) -> tuple[Node, ...]:
        return (switch.args[0], negative(switch.args[0])) if switch.op == "ABS" else switch.args

    def _cases(self, switch: Node) -> Iterator[tuple[list[Branch], Node, Node]]:
        """Where each case holds, and what then takes the place of what."""
        if switch.op in ("MIN", "MAX", "ABS"):
            options = self._options(switch)
            for i, option in enumerate(options):
                pairs = [
                    (option, other)[:: 1 if switch.op == "MIN" else -1] for other in options[:i] + options[i + 1 :]
                ]
                yield self._both(*(self.below(difference(*pair), False) for pair in pairs)), switch, option
        elif switch.op == "MEDIAN":
            for i, option in enumerate(switch.args):
                others = switch.args[:i] + switch.args[i + 1 :]
                for lower in self._halves(len(others), len(others) // 2):
                    pairs = [(other, option)[:: 1 if j in lower else -1] for j, other in enumerate(others)]
                    yield self._both(*(self.below(difference(*pair), False) for pair in pairs)), switch, option
        elif switch.op == "SIGN":
            yield self.below(switch.args[0], True), switch, number(-1)
            yield self.below(negative(switch.args[0]), True), switch, number(1)
        else:
            condition = switch.args[0] if switch.op == "IF" else switch
            for holds in (True, False):
                yield self._where(condition, holds), condition, number(float(holds))

    def _where(self, condition: Node, holds: bool) -> list[Branch]:
        if not condition.used:
            return [()] if (constant(condition) != 0) == holds else []
        if condition.op == "NOT":
            return self._where(condition.args[0], not holds)
        if condition.op in ("AND", "OR"):
            join = self._both if (condition.op == "AND") == holds else self._either
            return join(*(self._where(arg, holds) for arg in condition.args))
        if condition.op not in ("<", "<=", ">", ">="):
            raise _TooHard
        ordered = condition.args[:: 1 if ("<" in condition.op) == holds else -1]
        return self.below(difference(*ordered), ("=" not in condition.op) == holds)
