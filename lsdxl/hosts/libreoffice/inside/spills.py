"""Keeping an array formula the size of its result, as Excel's spilling does.

Calc fixes the size when the formula is entered. It then cuts a longer result short without a sign, and repeats a
single row all the way down. So after a calculation, each array formula that is just one call of ours is fitted.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, Any

from . import document as reading
from . import syntax

if TYPE_CHECKING:
    Shape = tuple[int, int]
    Measure = Callable[[Callable[[], object]], Shape | None]
    """Runs an action, and gives the shape of the last table that it made the add-in return, if any."""

_WARNING = 2  # com.sun.star.frame.InfobarType


def fit(document: Any, name: str, shapes: Collection[Shape], measure: Measure) -> None:
    """Fit the arrays of the function `name`, which has just returned tables of these shapes to unknown cells."""
    cut_short = []
    for sheet in reading.sheets(document):
        for array, formula in list(_arrays(sheet, name)):
            at = array.getRangeAddress()
            size = at.EndRow - at.StartRow + 1, at.EndColumn - at.StartColumn + 1
            if all(shape == size for shape in shapes) or sheet.isProtected() or document.isReadonly():
                continue
            wanted = _result_shape(document, sheet, formula, measure)
            if wanted and wanted != size and not _resize(document, sheet, array, formula, wanted):
                place = reading.place(sheet.getName(), at.StartColumn, at.StartRow)
                cut_short.append(f"{place} ({wanted[0]} × {wanted[1]})")
    _warn(document, name, cut_short)


def _arrays(sheet: Any, name: str) -> Iterator[tuple[Any, str]]:
    found = reading.search(sheet, rf"^\{{={name}\(")
    while found is not None and found.getCount():
        array = sheet.createCursorByRange(found.getByIndex(0).getCellByPosition(0, 0))
        array.collapseToCurrentArray()
        found.removeRangeAddress(array.getRangeAddress())
        formula = array.getCellByPosition(0, 0).getFormula()[1:-1]  # getArrayFormula spells it in the user's locale
        if syntax.outline(formula).upper() == f"={syntax.SERVICE}.{name}()".upper():
            yield array, formula


def _result_shape(document: Any, sheet: Any, formula: str, measure: Measure) -> Shape | None:
    """Calc does not say which cell called, so the formula is calculated once more, alone, in an unused cell."""
    used = sheet.createCursor()
    used.gotoEndOfUsedArea(False)
    column = used.getRangeAddress().EndColumn + 1
    if column >= sheet.getColumns().getCount():
        return None
    scratch = sheet.getCellRangeByPosition(column, 0, column, 0)

    def calculate() -> None:
        scratch.setArrayFormula(formula)
        scratch.getDataArray()

    try:
        with reading.unnoticed(document):
            return measure(calculate)
    finally:
        with reading.unnoticed(document):  # again, since entering an array formula turns recording back on
            scratch.clearContents(reading.CONTENTS)


def _resize(document: Any, sheet: Any, array: Any, formula: str, shape: Shape) -> bool:
    """False if other cells, or the edge of the sheet, are in the way."""
    old = array.getRangeAddress()
    right, bottom = old.StartColumn + shape[1] - 1, old.StartRow + shape[0] - 1
    if right >= sheet.getColumns().getCount() or bottom >= sheet.getRows().getCount():
        return False
    target = sheet.getCellRangeByPosition(old.StartColumn, old.StartRow, right, bottom)
    others = target.queryContentCells(reading.CONTENTS)
    others.addRangeAddress(old, False)
    others.removeRangeAddress(old)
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
    window = document.getCurrentController()
    if not hasattr(window, "appendInfobar"):
        return
    if window.hasInfobar(name):
        window.removeInfobar(name)
    if places:
        advice = "is not shown in full; clear the cells in its way / 結果の一部が表示されていません"
        window.appendInfobar(name, name, f"{', '.join(places)} {advice}", _WARNING, (), True)
