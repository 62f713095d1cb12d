"""Failure as a fault tree: gates over conditions that are as smooth as the formula allows.

A condition is a node, and holds where it is at most zero. `R-MAX(S1,S2)` fails if either of two conditions holds, and
`IF(a>b,-1,1)` if `b-a` is negative. Every rule here is exact, and a formula that no rule fits is one condition.
"""

import functools
import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from lsdxl.arrays import Array
from lsdxl.formula.graph import COMPARISONS, LOGICAL, Node, call, constant, negative, number, substitute, walk
from lsdxl.formula.steps import in_order

MAX_DEPTH = 48  # switches within switches that are taken apart
MAX_CASES = 64  # a sum of several switches has the product of their cases, and stays whole if that is more
MAX_POLES, MAX_LIFTED = 3, 8  # denominators that a condition is multiplied by; and cases of the IFs deep inside it
_BY_DIGITS = ("ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC", "INT")
ROUNDINGS = (*_BY_DIGITS, "CEILING", "FLOOR", "MROUND", "CEILING.MATH", "FLOOR.MATH")
_TINY = number(1e-200)  # added to a margin, it turns "below zero" into "at most zero"


@dataclass(frozen=True, eq=False)
class Gate:
    """Holds where at least `need` of its members do."""

    need: int
    members: tuple["Event", ...]


Event: TypeAlias = Node | Gate
ALWAYS, NEVER, ZERO, ONE = number(-1), number(1), number(0), number(1)


def at_least(need: int, events: Iterable[Event]) -> Event:
    members = list(events)
    need -= members.count(ALWAYS)
    members = [member for member in members if member not in (ALWAYS, NEVER)]
    if not 0 < need <= len(members):
        return ALWAYS if need <= 0 else NEVER
    if need in (1, len(members)):
        flat: dict[Event, None] = {}
        for member in members:
            alike = isinstance(member, Gate) and member.need == (1 if need == 1 else len(member.members))
            flat |= dict.fromkeys(member.members if isinstance(member, Gate) and alike else [member])
        members, need = list(flat), 1 if need == 1 else len(flat)
    return Gate(need, tuple(members)) if len(members) > 1 else members[0]


def any_of(*events: Event) -> Event:
    return at_least(1, events)


def all_of(*events: Event) -> Event:
    return at_least(len(events), events)


def within(event: Event) -> list[Event]:
    """Each distinct gate and condition, members before their gates."""
    return in_order([event], lambda each: each.members if isinstance(each, Gate) else ())


def conditions(event: Event) -> list[Node]:
    return [each for each in within(event) if isinstance(each, Node)]


def margins(order: Sequence[Event], values: Array) -> dict[Event, Array]:
    """For everything `within` an event, numbers that are at most zero where it holds; from a row for each condition."""
    found: dict[Event, Array] = {}
    own = iter(values)
    for each in order:
        if isinstance(each, Node):
            found[each] = next(own)
        elif each.need in (1, len(each.members)):
            join = np.minimum if each.need == 1 else np.maximum
            found[each] = functools.reduce(join, [found[member] for member in each.members])
        else:
            found[each] = np.sort([found[member] for member in each.members], axis=0)[each.need - 1]
    return found


def whole(node: Node, strict: bool) -> Node:
    """The condition that a formula is at most zero, or with `strict` below it."""
    return call("SUM", node, _TINY) if strict else node


def _gap(left: Node, right: Node) -> Node:
    """Their difference, which is zero where Excel takes them as equal."""
    return call("SUM", left, negative(right), value=1)


def _is_linear(node: Node) -> bool:
    scaled = node.op == "PRODUCT" and sum(bool(arg.used) for arg in node.args) == 1
    return scaled or (node.op in ("SUM", "negative") and bool(node.used))


class _Sum:
    """A formula as a constant plus multiples of terms."""

    def __init__(self, node: Node) -> None:
        self.node, self.terms, self.offset = node, {node: 1.0}, 0.0
        self._steps = [each for each in walk(node, stop=lambda each: not _is_linear(each)) if _is_linear(each)]
        for step in reversed(self._steps):
            factor = -self.terms.pop(step) if step.op == "negative" else self.terms.pop(step)
            numbers = [constant(arg) for arg in step.args if not arg.used]
            if step.op == "PRODUCT":
                factor *= math.prod(numbers)
            else:
                self.offset += factor * sum(numbers)
            for arg in step.args:
                if arg.used:
                    self.terms[arg] = self.terms.get(arg, 0.0) + factor

    def put(self, replacements: dict[Node, Node]) -> Node:
        """The formula with terms replaced in the sum, but not where other terms use them."""
        made = dict(replacements)
        for step in self._steps:
            made[step] = step.with_args(tuple(made.get(arg, arg) for arg in step.args))
        return made.get(self.node, self.node)


def options(switch: Node) -> Sequence[Node]:
    """The formulas of which a switch takes one; none if it is no switch."""
    if switch.op in ("MIN", "MAX"):
        parts = walk(switch, stop=lambda each: each.op != switch.op)
        return [arg for each in parts if each.op == switch.op for arg in each.args if arg.op != switch.op]
    if switch.op == "IF" or (switch.op == "MEDIAN" and len(switch.args) % 2):
        return switch.args[switch.op == "IF" :]
    if switch.op == "ABS":
        return switch.args[0], negative(switch.args[0])
    if switch.op == "SIGN":
        return number(-1), call(">", switch.args[0], ZERO)
    caught = switch.op == "IFERROR" and switch.args[0].op in LOGICAL and switch.args[1] == ZERO
    return (ONE, ZERO) if switch.op in LOGICAL or caught else ()


def _lifted(node: Node) -> Node | None:
    """The formula with its outermost IF or look-up lifted to the top, if they make few cases and catch no error."""
    found = [each for each in walk(node) if each.op in ("IF", "CHOOSE", "IFERROR", "ISERROR")]
    if any(arg.op in LOGICAL for each in walk(node) if each.op == "SUM" for arg in each.args):
        return None  # a count would still jump
    steps = {each.args[0]: len(each.args[0].value) + 1 for each in found if each.args[0].op == "STEP"}
    tests = {each.args[0]: 2 for each in found if each.op == "IF"} | steps
    if not found or any(each.args[0] not in tests for each in found) or math.prod(tests.values()) > MAX_LIFTED:
        return None
    if (key := found[-1].args[0]) not in steps:
        return call("IF", key, *(substitute(node, {found[-1]: option}) for option in found[-1].args[1:]))
    *cases, lifted = every = [substitute(node, {key: number(k + 1)}) for k in range(2 * steps[key] - 1)]
    for k in reversed([k for k, case in enumerate(cases) if case is not every[k + 1]]):  # odd ones are at a key
        lifted = call("IF", call("<=" if k % 2 else "<", *key.args, number(key.value[k // 2])), cases[k], lifted)
    return lifted


def denominators(*nodes: Node) -> list[Node]:
    """The factors that divide these formulas' terms."""

    def reached(ops: tuple[str, ...], *roots: Node) -> list[Node]:
        inner = [each for each in walk(*roots, stop=lambda each: each.op not in ops) if each.op in ops]
        ends = dict.fromkeys([*roots, *(arg for each in inner for arg in each.args)])
        return [each for each in ends if each.used and each.op not in ops]

    terms = reached(("SUM", "PRODUCT", "negative"), *nodes)
    divisors = [each.args[0] for each in terms if each.op == "reciprocal"]
    divisors += [call("COS", *each.args) for each in terms if each.op == "TAN"]
    return [each for each in reached(("PRODUCT", "negative"), *divisors) if each.op != "reciprocal"]


class Reader:
    """Takes `most` formulas apart, and leaves the rest whole. `poles` are the denominators that take both signs.

    A `sparing` one takes apart only a lone MIN, MAX or verdict, whose cases do not multiply.
    """

    def __init__(self, poles: Collection[Node], most: int, *, sparing: bool) -> None:
        self._poles, self._depth, self.left, self._sparing = poles, 0, most, sparing
        self._read: dict[tuple[Node, bool, bool], Event] = {}

    def _once(self, rule: Callable[[Node, bool], Event], node: Node, flag: bool, otherwise: Event) -> Event:
        if (key := (node, flag, rule == self._below)) not in self._read and self.left and self._depth < MAX_DEPTH:
            self._depth, self.left = self._depth + 1, self.left - 1
            self._read[key] = rule(node, flag)
            self._depth -= 1
        return self._read.get(key, otherwise)

    def below(self, node: Node, strict: bool = False) -> Event:
        """Where a formula is at most zero, or with `strict` below it."""
        if not node.used:
            return ALWAYS if constant(whole(node, strict)) <= 0 else NEVER
        return self._once(self._below, node, strict, whole(node, strict))

    def where(self, test: Node, holds: bool) -> Event:
        """Where a formula is true, or else false."""
        flag = call("IF", test, *((ALWAYS, NEVER) if holds else (NEVER, ALWAYS)))
        return self._once(self._where, test, holds, flag) if test.used else self.below(flag)

    def _below(self, node: Node, strict: bool) -> Event:
        total = _Sum(node)
        terms, factors = list(total.terms), list(total.terms.values())
        if not all(0 < abs(factor) < math.inf for factor in factors) or not math.isfinite(total.offset):
            return whole(node, strict)
        cases = {term: own for term in terms if (own := options(term))}
        if all(cases.get(term) == (ONE, ZERO) for term in terms) and len(set(map(abs, factors))) == 1:
            need = round(total.offset / abs(factors[0]), 9) + sum(factor > 0 for factor in factors)  # a count
            members = (self.where(term, factor < 0) for term, factor in total.terms.items())
            return at_least(math.floor(need) + 1 if strict else math.ceil(need), members)
        few = len(cases) == 1 or (cases and math.prod(map(len, cases.values())) <= MAX_CASES and not self._sparing)
        if few and not (self._sparing and any(t.op == "IF" and t.args[1].used and t.args[2].used for t in cases)):
            switch, own = next(iter(cases.items()))
            each = [self.below(total.put({switch: option}), strict) for option in own]
            return self._switched(switch, total.terms[switch] > 0, each)
        if len(terms) == 1 and (event := self._inverted(total, terms[0], strict)):
            return event
        if not self._sparing and (lifted := _lifted(node)) and lifted is not node:
            return self.below(lifted, strict)
        if 0 < len(poles := [each for each in denominators(node) if each in self._poles]) <= MAX_POLES:
            divisor, cleared = call("PRODUCT", *poles), call("PRODUCT", node, *poles)  # smooth on either side
            above = all_of(negative(divisor), whole(cleared, strict))
            return any_of(above, all_of(divisor, whole(negative(cleared), strict)))
        return whole(node, strict)

    def _switched(self, switch: Node, rising: bool, each: list[Event]) -> Event:
        """From the event for each option of a switch, with which the formula rises or else falls."""
        if switch.op == "MEDIAN":
            return at_least(len(each) // 2 + 1, each)
        if switch.op in ("MIN", "MAX", "ABS"):
            return any_of(*each) if (switch.op == "MIN") == rising else all_of(*each)
        test = switch.args[0] if switch.op == "IF" else call("<", *switch.args, ZERO) if switch.op == "SIGN" else switch
        return any_of(all_of(self.where(test, True), each[0]), all_of(self.where(test, False), each[1]))

    def _inverted(self, total: _Sum, term: Node, strict: bool) -> Event | None:
        """Where a sum of one term is at most zero, told by the term's arguments."""
        factor = total.terms[term]
        limit, order = -total.offset / factor, 1 if factor > 0 else -1

        def beyond(level: float, strict: bool) -> Event:
            return self.below(_gap(*(term.args[0], number(level))[::order]), strict)

        if term.op == "EXP":
            return beyond(math.log(limit), strict) if limit > 0 else NEVER if factor > 0 else ALWAYS
        if term.op in ROUNDINGS and not any(arg.used for arg in term.args[1:]):  # try each quarter of the steps nearby
            size = constant(term.args[1]) if term.args[1:] else float(term.op not in _BY_DIGITS)
            step = 10 ** -np.trunc(np.clip(size, -99, 99)) if term.op in _BY_DIGITS else abs(size) or 1
            places = (np.round(limit / step) + np.arange(-6, 7)[::order] / 4) * step
            tried = (total.put({term: term.with_args([number(x), *term.args[1:]])}) for x in places)
            holds = [self.below(each, strict) is ALWAYS for each in tried]
            if holds[0] and not holds[-1]:  # it jumps at a half step, and those have the even places
                return beyond(places[sum(holds) // 2 * 2], sum(holds) % 2 == 0)
        if term.op == "reciprocal" and limit == 0:
            return beyond(0, True)
        if term.op == "PRODUCT" and limit == 0:  # by the signs of its factors
            first, rest = term.args[0], call("PRODUCT", number(order), *term.args[1:])
            signs = (first, negative(rest)), (negative(first), rest)
            return any_of(*(all_of(self.below(one, strict), self.below(other, strict)) for one, other in signs))
        return None

    def _where(self, test: Node, holds: bool) -> Event:
        op, args = test.op, test.args
        if op == "NOT":
            return self.where(args[0], not holds)
        if op in ("AND", "OR"):
            return at_least(len(args) if (op == "AND") == holds else 1, (self.where(arg, holds) for arg in args))
        if op == "IF":
            return self._switched(test, True, [self.where(arg, holds) for arg in args[1:]])
        if op == "IFERROR":
            instead = all_of(self.where(call("ISERROR", args[0]), True), self.where(args[1], holds))
            return any_of(self.where(args[0], holds), instead)
        if op in LOGICAL and op not in COMPARISONS:
            return _gap(*(number(0.5), test)[:: 1 if holds else -1])
        op, gap = (op, _gap(*args)) if op in COMPARISONS else ("<>", test)
        if op not in ("=", "<>"):
            return self.below(gap if ("<" in op) == holds else negative(gap), ("=" not in op) == holds)
        if (op == "=") == holds:
            return all_of(self.below(gap), self.below(negative(gap)))
        return any_of(self.below(gap, True), self.below(negative(gap), True))


def switches(formulas: Sequence[Node], reader: Reader, edges: Sequence[Node] = ()) -> list[Event]:
    """Both sides of each test and look-up inside the formulas, and their bumps' tops; and past the `edges`."""
    nodes = walk(*formulas)[::-1]
    inner = {arg for node in nodes if node.op in LOGICAL for arg in node.args}
    tests = [node for node in nodes if node.op in LOGICAL and node not in inner]
    tests += [call("<", *node.args, number(key)) for node in nodes if node.op == "STEP" for key in node.value]
    bumps = [reader.below(g, True) for g in (*edges, *(_gap(number(-1), *n.args) for n in nodes if n.op == "EXP"))]
    return [reader.where(test, holds) for test in tests[: reader.left] for holds in (True, False)] + bumps
