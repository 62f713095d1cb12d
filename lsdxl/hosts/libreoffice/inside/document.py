"""Finding a document's formulas. Nothing here asks for a formula's value, so it is safe during a calculation."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Iterator
from typing import Any

# com.sun.star.sheet.CellFlags
_FORMULAS = 16
CONTENTS = 1 | 2 | 4 | _FORMULAS


def sheets(document: Any) -> list[Any]:
    found = document.getSheets()
    return [found.getByIndex(i) for i in range(found.getCount())]


def search(sheet: Any, pattern: str) -> Any:
    """The formula cells that match as the formula bar spells them, or None. Others are never read into Python."""
    cells = sheet.queryContentCells(_FORMULAS)
    wanted = cells.createSearchDescriptor()
    wanted.SearchRegularExpression, wanted.SearchString = True, pattern
    return cells.findAll(wanted) if cells.getCount() else None


def formulas(sheet: Any, functions: Collection[str]) -> Iterator[tuple[int, int, str]]:
    """Column, row and text of the formulas that name one of these. An array's cells all give its text, in braces."""
    found = search(sheet, "|".join(functions))
    for index, area in enumerate(() if found is None else found.getRangeAddresses()):
        for row, line in enumerate(found.getByIndex(index).getFormulaArray(), area.StartRow):
            for column, text in enumerate(line, area.StartColumn):
                yield column, row, text


def defined_names(document: Any) -> Iterator[Any]:
    for owner in [document, *sheets(document)]:
        names = owner.NamedRanges
        for name in names.getElementNames():
            yield names.getByName(name)


def place(sheet: str, column: int, row: int) -> str:
    return f"{sheet}.{_letters(column)}{row + 1}"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@contextlib.contextmanager
def unnoticed(document: Any) -> Iterator[None]:
    """Changes that the user can neither undo nor is asked to save."""
    modified, undo = document.isModified(), document.getUndoManager()
    undo.lock()
    try:
        yield
    finally:
        undo.unlock()
        if not modified and document.isModified():
            document.setModified(False)
