"""COUNTIF, SUMIFS and their kin, where the cells or the criteria vary."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from lsdxl.formula import graph, operands
from lsdxl.formula.areas import Area
from lsdxl.formula.functions.criteria import CONDITIONAL, SIGNS, cut_to_size, meets, meets_blank, read
from lsdxl.formula.functions.vectors import Vector
from lsdxl.formula.graph import ONE, ZERO, Node, call
from lsdxl.formula.rules.scalars import reads
from lsdxl.formula.rules.table import RULES, exactly, joined, refusal
from lsdxl.formula.rules.totals import total
from lsdxl.formula.values import CellError, Rows
from lsdxl.formula.varying import (
    Maybe,
    Worded,
    as_number,
    as_truth,
    caught,
    choose,
    from_node,
    guarded,
    key,
    outcomes,
    truth,
    varies,
)
from lsdxl.formula.workbook import Workbook


class _Tested(Workbook):
    """A range's cells, and a column of all the ordinary values that they can hold, to which a criterion is put once."""

    def __init__(self, rows: Rows) -> None:
        super().__init__()
        self.cells = [cell for row in rows for cell in row]
        self._varying = np.array(list(map(varies, self.cells)))
        possible = (outcome for cell in self.cells for outcome in outcomes(cell) if not varies(outcome))
        self._ordinary = list({key(v): v for v in (CellError("#N/A"), CellError("#NUM!"), *possible)}.values())
        self._places = {key(value): place for place, value in enumerate(self._ordinary)}
        self._own = np.array([self._places.get(key(cell), 0) for cell in self.cells])

    def __len__(self) -> int:
        return len(self.cells)

    def values(self, area: Area) -> Rows:
        return [[value] for value in self._ordinary[area.top - 1 : area.bottom]]

    def test(self, criterion: Maybe) -> tuple[Any, Callable[[Maybe], Maybe]]:
        """Which cells may meet the criterion, and whether an outcome does."""
        if varies(criterion):
            return np.ones(len(self), bool), functools.partial(_meets_varying, *_read_varying(criterion))
        met = meets(Vector(self, Area(0, 1, 1, len(self._ordinary), 1)), criterion)
        sign, wanted = read(criterion)

        def outcome_meets(cell: Maybe) -> Maybe:
            if not varies(cell):
                return bool(met[self._places[key(cell)]])
            if isinstance(cell, Node) and type(wanted) is float:
                return truth(exactly(sign or "=", cell, graph.number(wanted)))
            if isinstance(cell, Worded) and isinstance(wanted, str):
                if sign not in ("", "=", "<>"):
                    raise refusal("COUNTIF")
                return choose("IF", reads(cell, wanted, wildcards=True), (sign != "<>", sign == "<>"))
            return sign == "<>"

        return met[self._own] | self._varying, outcome_meets


def _read_varying(criterion: Node | Worded) -> tuple[str, Node]:
    if isinstance(criterion, Node):
        return "=", criterion
    if not criterion.whole or criterion.start not in SIGNS:
        raise refusal("COUNTIF")
    return criterion.start or "=", call("digits", criterion.number)


def _meets_varying(sign: str, wanted: Node, cell: Maybe) -> Maybe:
    if sign == "=" and isinstance(cell, str):  # a text that reads as the number counts too
        cell = operands.lift(operands.number, [cell])
    return truth(exactly(sign, as_number(cell), wanted)) if isinstance(cell, float | Node) else sign == "<>"


def _total(name: str, book: Workbook, summed: Area | None, tests: list[tuple[Area, Maybe]]) -> Maybe:
    summed, tests, blanks = cut_to_size(book, summed, tests)
    ranges = [book.remembered((area, "tested"), functools.partial(_read, book, area)) for area, _ in tests]
    possible, checks = zip(*(cells.test(test) for cells, (_, test) in zip(ranges, tests, strict=True)), strict=True)
    added = book.remembered((summed, "tested"), functools.partial(_read, book, summed)).cells if summed else []
    members: list[tuple[Maybe, int]] = []
    for place in np.flatnonzero(np.logical_and.reduce(possible)):
        flags = [as_truth(caught(cells.cells[place], check)) for cells, check in zip(ranges, checks, strict=True)]
        flags = [flag for flag in flags if flag is not ONE] or [ONE]
        if ZERO not in flags:
            met = call("AND", *flags) if len(flags) > 1 else flags[0]
            members.append((choose("IF", met, (added[place] if summed else 1.0, None)), 1))
    if not summed and all(_read_varying(t)[0] == "<>" if varies(t) else meets_blank(t) for _, t in tests):
        members.append((float(blanks), 1))
    result = as_number(total("SUM" if name == "COUNT" else name, members))
    return from_node(guarded(result, joined("SUM", (_read_varying(t)[1] for _, t in tests if varies(t)))))


def _read(book: Workbook, area: Area) -> _Tested:
    return _Tested(book.values(area))


RULES.update({name: functools.partial(body, _total) for name, (_, body) in CONDITIONAL.items()})
