"""Binding our names in a workbook that Calc has just loaded.

LibreOffice 7.4 does not look for add-ins while it reads an .xlsx or .xlsm, and no version knows the prefixes under
which Excel saves calls to its add-in and to xlwings Lite.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

from . import document as reading
from . import syntax


def bind_names(document: Any, names: Collection[str]) -> None:
    defined = [name for name in reading.defined_names(document) if _is_unbound(name.getContent(), names)]
    if not defined and not any(_unbound_cells(document, names)):
        return
    with reading.unnoticed(document):
        for name in defined:
            name.setContent(syntax.bound(name.getContent(), names))
        # Releasing this lock compiles again every formula with an unknown name, on protected sheets too.
        document.NamedRanges.addActionLock()
        document.NamedRanges.removeActionLock()
        for sheet, column, row in list(_unbound_cells(document, names)):  # those that were taken for macros
            if not sheet.isProtected():
                _bind_cell(sheet, sheet.getCellByPosition(column, row), names)
    document.getUndoManager().clear()


def _is_unbound(formula: str, names: Collection[str]) -> bool:
    return syntax.bound(formula, names) != formula


def _unbound_cells(document: Any, names: Collection[str]) -> Iterator[tuple[Any, int, int]]:
    for sheet in reading.sheets(document):
        for column, row, formula in reading.formulas(sheet, names):
            if _is_unbound(formula, names):
                yield sheet, column, row


def _bind_cell(sheet: Any, cell: Any, names: Collection[str]) -> None:
    formula = cell.getFormula()
    if not formula.startswith("{"):
        cell.setFormula(syntax.bound(formula, names))
    elif _is_unbound(formula, names):
        reading.array_around(sheet, cell).setArrayFormula(syntax.bound(formula, names)[1:-1])
