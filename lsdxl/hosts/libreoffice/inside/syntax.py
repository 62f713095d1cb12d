"""Just enough of Calc's formula text, as its API spells it, to find our calls and their arguments."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

SERVICE = "org.lsdxl.Formulas"
"""The API names LSD_PHI as org.lsdxl.Formulas.LSD_PHI."""

_TOKEN = re.compile(r""""[^"]*"|'[^']*'|[\w.]+\(?|<>|[<>]=|.""", re.DOTALL)
_QUOTED = re.compile(r"'[^']*'")
_OPERATOR = re.compile(r".[-+*/^&=<>]|^-|%")  # a leading plus passes a reference on
_CALL = re.compile(r""""[^"]*"|'[^']*'|(?:\[[0-9]+\]!|_xldudf_)?([\w.]+)(\(?)""", re.IGNORECASE)


def calls(formula: str, name: str) -> Iterator[list[str]]:
    """The text of each argument, for every call of our function `name` in `formula`."""
    return arguments(formula, f"{SERVICE}.{name}")


def conditions(expression: str, name: str) -> list[str] | None:
    """What decides whether the expression is a call of `name`: nothing, or the tests of IFs whose branches are
    such calls or "". IFERROR(call; "") counts as the call. None if it is anything else.
    """
    shape = outline(expression).upper()
    if shape == f"{SERVICE}.{name}()".upper():
        return []
    if shape == "IF()":
        *_, (test, *branches) = arguments(expression, "IF")  # the outermost closes last
        inner = [conditions(branch, name) for branch in branches if branch != '""']
        if inner and None not in inner:
            return [test, *(each for tests in inner for each in tests or ())]
    if shape == "IFERROR()":
        *_, (call, *otherwise) = arguments(expression, "IFERROR")
        return conditions(call, name) if otherwise == ['""'] else None
    return None


def arguments(formula: str, function: str) -> Iterator[list[str]]:
    """As `calls`, for any function."""
    wanted = f"{function}(".upper()
    stack: list[tuple[bool, list[int]]] = []  # for each open bracket: is it ours, and where its arguments start
    for token in _TOKEN.finditer(formula):
        text = token[0]
        if text[-1] in "({[":
            stack.append((text.upper() == wanted, [token.end()]))
        elif stack and text == ";":
            stack[-1][1].append(token.end())
        elif stack and text in ")}]":
            ours, starts = stack.pop()
            if ours:
                starts.append(token.end())
                yield [formula[starts[i] : starts[i + 1] - 1].strip() for i in range(len(starts) - 1)]


def outline(expression: str) -> str:
    """The expression without what is inside its brackets: 'IF(A1;2)+B1' as 'IF()+B1'."""
    kept, depth = [], 0
    for text in _TOKEN.findall(expression):
        depth -= text in ")}]"
        if depth == 0:
            kept.append(text)
        depth += text[-1] in "({["
    return "".join(kept)


def has_operator(expression: str) -> bool:
    return bool(_OPERATOR.search(_QUOTED.sub("s", outline(expression))))


def equalities(formula: str) -> Iterator[tuple[str, str]]:
    """The two sides of every = and <>."""
    stack = [[0]]  # for each open bracket: where its current argument starts, and where an = or <> in it does and ends
    for token in _TOKEN.finditer(formula + ";"):
        text, marks = token[0], stack[-1]
        if text in ("=", "<>"):
            marks[1:] = token.span()
        elif text[-1] in "({[":
            stack.append([token.end()])
        elif text in ";)}]":
            if marks[1:]:
                yield formula[marks[0] : marks[1]].strip(), formula[marks[2] : token.start()].strip()
            marks[:] = [token.end()]
            if text != ";" and len(stack) > 1:
                stack.pop()


def bound(formula: str, names: Collection[str]) -> str:
    """The formula with every call of one of `names`, under any of Excel's spellings, as a call of our add-in."""

    def replace(found: re.Match[str]) -> str:
        name = found[1].upper().rpartition(f"{SERVICE.upper()}.")[2] if found[2] else ""
        return f"{SERVICE.upper()}.{name}(" if name in names else found[0]

    return _CALL.sub(replace, formula)
