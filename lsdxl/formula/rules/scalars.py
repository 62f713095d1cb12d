"""Operators, numerical functions, tests and text."""

import functools
import re
from collections.abc import Sequence

from lsdxl.formula import graph, operands
from lsdxl.formula.functions.units import conversion
from lsdxl.formula.graph import COMPARISONS, ONE, ZERO, Node, call
from lsdxl.formula.operands import no_error, text
from lsdxl.formula.operators import OPERATORS
from lsdxl.formula.rules.table import RULES, refusal, rule
from lsdxl.formula.scope import Scope
from lsdxl.formula.varying import (
    Maybe,
    Worded,
    as_node,
    as_number,
    as_text,
    as_truth,
    choose,
    despite,
    fold,
    from_node,
    guarded,
    is_number,
    spread,
    together,
    truth,
    varies,
)

_ARITHMETIC = {
    "+": lambda a, b: a if b is ZERO else b if a is ZERO else call("SUM", a, b),
    "-": lambda a, b: a if b is ZERO else graph.difference(a, b),
    "*": lambda a, b: a if b is ONE else b if a is ONE else call("PRODUCT", a, b),
    "/": lambda a, b: a if b is ONE else graph.quotient(a, b),
    "^": lambda a, b: call("POWER", a, b),
    "unary -": graph.negative,
    "last +": lambda a, b: a if b is ZERO else b if a is ZERO else call("SUM", a, b, value=1.0),
    "last -": lambda a, b: a if b is ZERO else call("SUM", a, graph.negative(b), value=1.0),
}


def operated(sign: str, *cells: Maybe) -> Maybe:
    if not any(map(varies, cells)):
        return OPERATORS[sign](*cells)
    if together(cells):
        return spread(OPERATORS[sign], cells)
    if sign in _ARITHMETIC:
        return from_node(_ARITHMETIC[sign](*map(as_number, cells)))  # type: ignore[operator]
    if sign == "&":
        return spread(_followed, cells)
    return _compared(sign, *cells) if all(map(is_number, cells)) else spread(functools.partial(_compared, sign), cells)


def _compared(sign: str, a: Maybe, b: Maybe) -> Maybe:
    if not (varies(a) or varies(b)):
        return OPERATORS[sign](a, b)
    if all(cell is None or is_number(cell) for cell in (a, b)):
        return truth(call(sign if sign in COMPARISONS else "=", as_number(a), as_number(b)))
    worded, other = (a, b) if isinstance(a, Worded) else (b, a)
    if not (isinstance(worded, Worded) and isinstance(other, str | Worded)):
        return despite(OPERATORS[sign](example(a), example(b)), a, b)  # the kinds alone decide
    if sign not in ("=", "<>", "same") or isinstance(other, Worded):
        raise as_text()
    same = reads(worded, other)
    return truth(call("NOT", same) if sign == "<>" else same)


def example(cell: Maybe) -> Maybe:
    """An ordinary value of the same kind."""
    return 0.0 if isinstance(cell, Node) else "0" if isinstance(cell, Worded) else cell


def reads(worded: Worded, word: str, *, wildcards: bool = False) -> Node:
    """Whether the text is this word."""
    start, word = worded.start.lower(), word.lower()
    head = re.split("[*?~]", word)[0] if wildcards else word
    rest = word[len(start) :]
    if not (head.startswith(start) or start.startswith(head)) or (head == word and not rest):
        return guarded(ZERO, worded.number)
    if word == head + "*" and start.startswith(head):
        return guarded(ONE, worded.number)
    if not worded.whole or head != word:
        raise as_text()
    if re.fullmatch(r"-?[0-9.]+(e[+-][0-9]+)?", rest) and text(operands.lift(operands.number, [rest])) == rest.upper():  # type: ignore[arg-type]
        return call("=", worded.number, graph.number(float(rest)))
    return guarded(ZERO, worded.number)


def _followed(a: Maybe, b: Maybe) -> Maybe:
    if not (varies(a) or varies(b)):
        return OPERATORS["&"](a, b)
    one: Maybe
    other: Maybe
    one, other = (Worded("", cell, whole=True) if isinstance(cell, Node) else cell for cell in (a, b))
    if not varies(one):
        return Worded(text(one) + other.start, other.number, other.whole, other.end)
    if not varies(other):
        return Worded(one.start, one.number, one.whole and not text(other), one.end + text(other))
    return Worded(one.start, guarded(one.number, other.number), end=other.end)


def numerical(name: str, kinds: str, cells: Sequence[Maybe]) -> Maybe:
    """A kernel, or POWER."""
    nodes = [
        as_truth(cell) if kind == "b" else fold(cell, _strictly) if kind == "m" else as_number(cell)
        for kind, cell in zip(kinds, cells, strict=True)
    ]
    return from_node(call(name, *nodes))


def _strictly(cell: Maybe) -> Node:
    return as_node(cell, operands.strict_number)


def _is_odd(cell: Maybe) -> Node:
    return call("MOD", call("whole", as_number(cell)), graph.number(2))


RULES["ISODD"] = lambda scope, cell: choose("IF", _is_odd(cell), (True, False))
RULES["ISEVEN"] = lambda scope, cell: choose("IF", _is_odd(cell), (False, True))
RULES["VALUE"] = lambda scope, cell: as_number(cell)


@rule("CONVERT")
def _convert(scope: Scope, cell: Maybe, old: Maybe, new: Maybe) -> Maybe:
    if varies(old) or varies(new):
        raise refusal("CONVERT")
    factor, offset = conversion(old, new)
    return operated("+", operated("*", cell, factor), offset)


@rule("CONCATENATE CONCAT")
def _concatenate(scope: Scope, *values: Maybe) -> Maybe:
    cells = (cell for value in values for cell in scope.cells_of(value))
    return functools.reduce(functools.partial(operated, "&"), cells, "")


@rule("TEXT FIXED")
def _formatted(scope: Scope, cell: Maybe, *rest: Maybe) -> Maybe:
    if not isinstance(cell, Node) or any(map(varies, rest)):
        raise as_text()
    return Worded("", cell)


@rule("LEFT")
def _left(scope: Scope, cell: Maybe, count: Maybe = 1.0) -> Maybe:
    if not isinstance(cell, Worded) or varies(no_error(count)) or count > len(cell.start):
        raise as_text()
    return despite(scope.call("LEFT", cell.start, count), cell)
