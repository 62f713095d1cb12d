"""Look-ups in which the key or the list varies. Their position is a `Choice`, so what is fetched may be anything."""

import functools
import itertools
from collections.abc import Callable

import numpy as np

from lsdxl.formula import graph
from lsdxl.formula.functions.lines import Line, Search, Source, line_of
from lsdxl.formula.functions.lookups import LOOKUPS
from lsdxl.formula.graph import ONE, ZERO, Node, call
from lsdxl.formula.operands import Array, Value
from lsdxl.formula.rules.scalars import reads
from lsdxl.formula.rules.table import HUGE, RULES, counted, exactly, holds_varying, joined, refusal, unless
from lsdxl.formula.scope import Scope
from lsdxl.formula.varying import Maybe, Worded, as_number, as_truth, caught, choose, guarded, spread, truth, varies


def _find(scope: Scope, sought: Maybe, source: Source, search: Search, fetch: Callable[[int], Value]) -> Maybe:
    line, book = line_of(scope, source), scope.book
    if book.remembered((source, "varies"), lambda: [holds_varying(scope.array(source))])[0] or type(sought) is Worded:
        position = guarded(_compared(line.cells, sought, search), _number_in(sought))
        positions = choose("CHOOSE", call("SUM", position, ONE), list(map(float, range(len(line) + 1))))
    elif isinstance(sought, Node):
        breakpoints, found = book.remembered((source, search), lambda: _steps(line, search))
        positions = choose("CHOOSE", call("STEP", sought, value=breakpoints), found)
    else:
        return fetch(search.position(line, sought))
    return spread(lambda position: fetch(int(as_number(position).value)), [positions])


def _number_in(sought: Maybe) -> Node:
    return sought.number if isinstance(sought, Worded) else sought if isinstance(sought, Node) else ZERO


def _steps(line: Line, search: Search) -> tuple[tuple[float, ...], list[float]]:
    """The result changes only at the list's numbers, so the look-up itself is tried at each and just beside it."""
    numbers = tuple(sorted({cell for cell in line.cells if type(cell) is float})) or (0.0,)
    between = [(a + b) / 2 for a, b in itertools.pairwise(numbers)] + [numbers[-1] + 1 + abs(numbers[-1])]
    keys = [numbers[0] - 1 - abs(numbers[0]), *np.column_stack([numbers, between]).ravel().tolist()]
    return numbers, [float(search.position(line, key)) for key in keys]


def _flags(cells: list[Maybe], test: Callable[[Maybe], Maybe]) -> list[Node]:
    """A look-up passes over errors."""
    return [as_truth(caught(cell, test)) for cell in cells]


def _ordered(cells: list[Maybe], sign: str, key: Node) -> list[Node]:
    return _flags(cells, lambda c: truth(exactly(sign, as_number(c), key)) if isinstance(c, float | Node) else False)


def _equal(sought: Maybe, search: Search, cell: Maybe) -> Maybe:
    if not (varies(sought) or varies(cell)):
        return bool(Search(wildcards=search.wildcards).position(Line(Array.of([[cell]])), sought))
    if isinstance(sought, float | Node) and isinstance(cell, float | Node):
        return truth(exactly("=", as_number(cell), as_number(sought)))
    if isinstance(sought, str | Worded) and isinstance(cell, str | Worded):
        worded, word = (sought, cell) if isinstance(sought, Worded) else (cell, sought)
        if isinstance(worded, Worded) and isinstance(word, str):
            return truth(reads(worded, word, wildcards=search.wildcards and word is sought))
        raise refusal("MATCH")
    return False


def _last(flags: list[Node]) -> Node:
    return joined("MAX", [ZERO, *(call("IF", flag, graph.number(i), ZERO) for i, flag in enumerate(flags, 1))])


def _first(flags: list[Node], none: Node = ZERO) -> Node:
    for place, flag in reversed(list(enumerate(flags, 1))):
        none = call("IF", flag, graph.number(place), none)
    return none


def _compared(cells: list[Maybe], sought: Maybe, search: Search) -> Node:
    """The position, or 0, by comparing each cell. It is an error where a list that should be sorted is not."""
    if search.binary or ((search.sign or search.nearest) and not isinstance(sought, float | Node)):
        raise refusal("MATCH")
    if search.nearest:
        far = HUGE if search.nearest > 0 else graph.negative(HUGE)
        fitting = _ordered(cells, ">=" if search.nearest > 0 else "<=", as_number(sought))
        candidates = (call("IF", flag, counted(cell, far), far) for flag, cell in zip(fitting, cells, strict=True))
        sought = joined("MIN" if search.nearest > 0 else "MAX", candidates)
    equal = _flags(cells, functools.partial(_equal, sought, search))
    if not search.sign:
        return _last(equal) if search.last else _first(equal)
    signs = ("<=", ">") if search.sign > 0 else (">=", "<")
    reached, passed = (_ordered(cells, sign, as_number(sought)) for sign in signs)
    position = _last(reached)
    return unless(call(">", position, _first(passed, HUGE)), position if search.sign > 0 else _first(equal, position))


RULES.update({name: functools.partial(body, _find) for name, (_, body) in LOOKUPS.items()})
