"""Editing a shipped workbook as a user would, and reading what the commands write."""

from pathlib import Path

import openpyxl

from lsdxl.cli import main

WORKBOOKS = Path(__file__).parents[2] / "workbooks"


def shipped(name, lang="en"):
    return WORKBOOKS / f"{name}{'' if lang == 'en' else '-ja'}.xlsx"


def edited(name, folder, change):
    book = openpyxl.load_workbook(shipped(name))
    change(book)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def named(book, name):
    """The cell or rows of cells of a defined name."""
    [(sheet, cells)] = book.defined_names[name].destinations
    return book[sheet][cells.replace("$", "")]


def run(command, book, folder, *more):
    """The exit status, and the written workbook's stored values as rows by sheet."""
    output = folder / f"{command}.xlsx"
    status = main([command, str(book), "-o", str(output), *map(str, more)])
    return status, values(output) if output.exists() else None


def values(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path, data_only=True)}


def text_of(rows):
    return "\n".join(str(cell) for row in rows for cell in row if cell is not None)
