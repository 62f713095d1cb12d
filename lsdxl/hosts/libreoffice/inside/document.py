"""Reading a document's formulas. Nothing here asks for a formula's value, so it is safe during a calculation."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

_FORMULA_CELLS = 16


def sheets(document: Any) -> list[Any]:
    found = document.getSheets()
    return [found.getByIndex(i) for i in range(found.getCount())]


def formulas(sheet: Any, functions: Collection[str]) -> Iterator[tuple[int, int, str]]:
    """Column, row and text of the formulas that name one of these. An array's cells all give its text, in braces."""
    cells = sheet.queryContentCells(_FORMULA_CELLS)
    search = cells.createSearchDescriptor()  # Calc's own search, so that other formulas are not read into Python
    search.SearchRegularExpression, search.SearchString = True, "|".join(functions)
    found = cells.findAll(search) if cells.getCount() else None
    for index, area in enumerate(() if found is None else found.getRangeAddresses()):
        for row, line in enumerate(found.getByIndex(index).getFormulaArray(), area.StartRow):
            for column, text in enumerate(line, area.StartColumn):
                yield column, row, text


def defined_names(document: Any) -> Iterator[Any]:
    for owner in [document, *sheets(document)]:
        names = owner.NamedRanges
        for name in names.getElementNames():
            yield names.getByName(name)
