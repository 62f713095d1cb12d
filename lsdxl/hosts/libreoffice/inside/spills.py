"""Keeping an array formula the size of its result, as Excel's spilling does.

Calc fixes the size when the formula is entered. It then cuts a longer result short without a sign, and repeats a
single row all the way down. So after a calculation, each array formula that is one call of ours is fitted, also
where an IF shows a blank in its place. One that was entered with plain Enter, and so shows only its first cell,
becomes an array formula.
"""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import document as reading
from . import syntax
from .words import tr

if TYPE_CHECKING:
    Shape = tuple[int, int]
    Measure = Callable[[Callable[[], object]], Shape | None]
    """Runs an action, and gives the shape of the last table that it made the add-in return, if any."""

_CONTINUATION = re.compile(r'=IF\((.*?);(INDEX\(.*\):INDEX\(.*\));""\)')


def fit(document: Any, name: str, shapes: Mapping[Shape, Collection[Any]], measure: Measure) -> None:
    """Fit the formulas of the function `name`, which has just returned tables to unknown cells.

    `shapes` has the first values of the tables of each shape.
    """
    corners = {first for shape, firsts in shapes.items() if shape != (1, 1) for first in firsts}

    def found(sheet: Any) -> Iterator[Any]:
        yield from _arrays(sheet, rf"^\{{=(IF\(.*)?{name}\(")
        for column, row, _ in list(reading.formulas(sheet, [rf"^=(IF\(.*)?{name}\("])) if corners else ():
            cell = sheet.getCellRangeByPosition(column, row, column, row)
            if cell.getDataArray()[0][0] in corners:
                yield cell

    def wanted(sheet: Any, formula: str, size: Shape) -> Shape | None:
        tests = syntax.conditions(formula[1:], name)
        if tests is None or set(shapes) == {size}:
            return None
        if any(reading.calculate(document, sheet, f"=COUNTA(ISERROR({test}))") != 1 for test in tests):
            return None  # a test of several values has a say in the result's shape
        # Calc does not say which cell called, so the formula is calculated once more, alone.
        return measure(lambda: reading.calculate(document, sheet, formula))

    _fit(document, name, found, wanted)


def fit_continuations(document: Any) -> None:
    """Fit each array `=IF(…; INDEX(…):INDEX(…); "")`, by which a template shows the rest of a table of any length."""

    def wanted(sheet: Any, formula: str, _size: Shape) -> Shape | None:
        if not (found := _CONTINUATION.fullmatch(formula)):
            return None
        condition, area = found.groups()
        counts = [
            reading.calculate(document, sheet, f"=IF({condition};{count}({area});1)") for count in ("ROWS", "COLUMNS")
        ]
        return (int(counts[0]), int(counts[1])) if all(isinstance(count, float) for count in counts) else None

    _fit(document, "lsdxl", lambda sheet: _arrays(sheet, r"^\{=IF\(.*\):INDEX\("), wanted)


def _fit(
    document: Any, title: str, found: Callable[[Any], Iterator[Any]], wanted: Callable[[Any, str, Shape], Shape | None]
) -> None:
    cut_short = []
    for sheet in reading.sheets(document):
        if sheet.isProtected() or document.isReadonly():
            continue
        for array in list(found(sheet)):
            at = array.getRangeAddress()
            size = at.EndRow - at.StartRow + 1, at.EndColumn - at.StartColumn + 1
            formula = array.getCellByPosition(0, 0).getFormula()  # getArrayFormula uses the user's locale
            formula = formula[1:-1] if formula.startswith("{") else formula
            shape = wanted(sheet, formula, size)
            if shape and shape != size and not _resize(document, sheet, array, formula, shape):
                place = reading.place(sheet.getName(), at.StartColumn, at.StartRow)
                cut_short.append(f"{place} ({shape[0]} × {shape[1]})")
    _warn(document, title, cut_short)


def _arrays(sheet: Any, pattern: str) -> Iterator[Any]:
    found = reading.search(sheet, pattern)
    while found is not None and found.getCount():
        first = found.getByIndex(0).getCellByPosition(0, 0)
        array = reading.array_around(sheet, first)
        for area in (first, array):
            reading.exclude(found, area.getRangeAddress())
        yield array


def _resize(document: Any, sheet: Any, array: Any, formula: str, shape: Shape) -> bool:
    """False if other cells, or the edge of the sheet, are in the way."""
    old = array.getRangeAddress()
    right, bottom = old.StartColumn + shape[1] - 1, old.StartRow + shape[0] - 1
    if right >= sheet.getColumns().getCount() or bottom >= sheet.getRows().getCount():
        return False
    target = sheet.getCellRangeByPosition(old.StartColumn, old.StartRow, right, bottom)
    others = target.queryContentCells(reading.CONTENTS)
    reading.exclude(others, old)
    if others.getCount():
        return False
    with _part_of_the_last_edit(document):
        array.setArrayFormula("")
        target.setArrayFormula(formula)
    return True


@contextlib.contextmanager
def _part_of_the_last_edit(document: Any) -> Iterator[None]:
    undo = document.getUndoManager()
    joined = undo.isUndoPossible()
    undo.enterHiddenUndoContext() if joined else undo.lock()
    try:
        yield
    finally:
        undo.leaveUndoContext() if joined else undo.unlock()


def _warn(document: Any, name: str, places: list[str]) -> None:
    advice = tr(
        f"{', '.join(places)} is not shown in full; clear the cells in its way",
        f"{', '.join(places)} の結果の一部が表示されていません。重なるセルを空けてください",
    )
    reading.show_bar(document, name, advice if places else "")
