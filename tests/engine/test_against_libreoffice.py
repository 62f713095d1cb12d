"""Ordinary formulas, and whole workbooks, against a real spreadsheet program."""

import io
import math
import os
import re

import pytest
import xlsxwriter

from lsdxl.engine import recalculate
from tests.engine import corpus
from tests.engine.support import book, calculated, edited, stored, through_libreoffice
from tests.hosts.office import installations


@pytest.fixture(scope="module")
def newest():
    found = installations()
    if not found:
        assert not os.environ.get("CI"), "CI must install LibreOffice"
        pytest.skip("LibreOffice is not installed")
    return found.get("backports") or found["installed"], "backports" in found


def book_of(formulas):
    """With no stored values, and not signed as Excel's, so that LibreOffice calculates it."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "use_future_functions": True}) as workbook:
        main, data = workbook.add_worksheet("Main"), workbook.add_worksheet("Data")
        main.set_column(0, 0, None, workbook.add_format({"num_format": "0.0"}))  # or a date would be read as one
        data.set_row(corpus.HIDDEN_ROW - 1, options={"hidden": True})
        for corner, rows in corpus.DATA.items():
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells, xlsxwriter.utility.xl_cell_to_rowcol(corner)[1]):
                    data.write(row, column, cell, *[None, ""] * str(cell).startswith("="))
        for row, formula in enumerate(formulas):
            text = "=" + formula.removeprefix("{").replace("@", "Data!").replace('"Data!"', '"@"')
            if formula.startswith("{"):
                main.write_array_formula(row, 0, row, 0, text, None, "")
            else:
                main.write_formula(row, 0, text, None, "")
    return edited(buffer.getvalue(), "Microsoft Excel", "A test", "docProps/app.xml")


def agree(ours, theirs):
    """The two programs choose different error values, so any error equals any other."""
    if all(isinstance(value, int | float) for value in (ours, theirs)):
        return math.isclose(ours, theirs, rel_tol=1e-9) or (0 in (ours, theirs) and abs(ours - theirs) < 1e-14)
    return ours == theirs or all(re.fullmatch(r"#[A-Z/0]+[!?]?", str(value)) for value in (ours, theirs))


def test_formulas_give_libreoffices_values(newest, tmp_path):
    formulas = corpus.formulas(new=newest[1])
    data = book_of(formulas)
    result = recalculate(data)
    ours, theirs = stored(result.to_bytes()), stored(through_libreoffice(data, newest[0], tmp_path))
    values = [(formula, ours.get(f"A{row}"), theirs.get(f"A{row}")) for row, formula in enumerate(formulas, 1)]
    assert [case for case in values if not agree(*case[1:])] == []
    assert [failure for failure in result.failures if failure.reason.startswith("not evaluated")] == []
    assert sum(isinstance(value, int | float) for value in theirs.values()) > 8000


@pytest.mark.parametrize("label", installations())
def test_a_workbook_that_libreoffice_saved_without_knowing_our_functions(label, tmp_path):
    cells = {"A1": '=LSD_PHI(Loads!A:F,2.5,0.15,,,"form")', "A2": "='梁 1'!A1*2", "C1:C3": "=LSD_GAMMA(loads,2.5,0.15)"}
    data = recalculate(book(cells, **{"梁 1": {"A1": "=SUM(loads)"}})).to_bytes()
    saved = through_libreoffice(data, installations()[label], tmp_path)
    assert calculated(saved) == (stored(data), {})
