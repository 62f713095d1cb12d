"""What holds for every template and its report."""

import hashlib
import io
import re
from pathlib import Path

import openpyxl
import pytest

from lsdxl import __version__
from lsdxl.books import templates
from lsdxl.books.kit import Book, Column
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.cli import main
from lsdxl.text import LANGUAGES, Text
from tests.books.support import edited, run, shipped, text_of, values

EVERY = [(name, lang) for name in templates.TEMPLATES for lang in LANGUAGES]


def formulas(source):
    cells = (cell for sheet in openpyxl.load_workbook(source) for row in sheet.iter_rows() for cell in row)
    return {(c.parent.title, c.coordinate): getattr(c.value, "text", c.value) for c in cells if c.data_type == "f"}


@pytest.mark.parametrize(("name", "lang"), EVERY)
def test_the_shipped_workbook_is_what_lsdxl_new_writes(name, lang, tmp_path):
    path = tmp_path / "new.xlsx"
    assert main(["new", name, str(path), "--lang", lang]) == 0
    assert formulas(path) == formulas(shipped(name, lang)), "run workbooks/regenerate.py"
    new, old = values(path), values(shipped(name, lang))
    for sheet, rows in new.items():
        cells = [x for row in rows for x in row]
        assert cells == [pytest.approx(x, rel=1e-4) if type(x) is float else x for row in old[sheet] for x in row]
        assert not [x for x in cells if re.fullmatch("#[A-Z/0]+[!?]", str(x))]
    book = openpyxl.load_workbook(path)
    stamp = {each.name: each.value for each in book.custom_doc_props}
    assert stamp[templates.LAYOUT] == str(templates.TEMPLATES[name].layout)
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)


@pytest.mark.parametrize(("name", "lang"), EVERY)
def test_the_report_has_charts_the_version_and_the_hash_in_the_templates_language(name, lang, tmp_path):
    status, report = run("report", shipped(name, lang), tmp_path)
    assert status == 0
    assert next(iter(report)) == {"en": "Summary", "ja": "概要"}[lang]
    summary = text_of(next(iter(report.values())))
    assert hashlib.sha256(shipped(name, lang).read_bytes()).hexdigest() in summary
    assert f"lsdxl {__version__}" in summary
    assert b"xl/charts/chart1.xml" in (tmp_path / "report.xlsx").read_bytes()
    assert not formulas(tmp_path / "report.xlsx")


def test_no_formula_has_a_templates_defined_name():
    """LibreOffice would take the one for the other."""
    released = sorted((Path(__file__).parents[1] / "data").glob("layout-*/*.xlsx"))
    books = [openpyxl.load_workbook(path, read_only=True) for path in [*released, *(shipped(*each) for each in EVERY)]]
    names = {name.upper() for book in books for name in book.defined_names}
    assert "LSD_LOAD" in names
    assert not names & FUNCTIONS.keys()


def test_a_later_layout_is_refused_not_guessed_at(tmp_path, capsys):
    def stamp(book):
        book.custom_doc_props[templates.LAYOUT].value = "99"

    assert run("report", edited("member-check", tmp_path, stamp), tmp_path) == (2, None)
    assert "upgrade lsdxl" in capsys.readouterr().err


def test_a_table_formula_must_name_the_sheet_of_each_reference():
    book = Book("en", Text("t", "t"), {})
    sheet = book.sheet(Text("Here", "Here"), "t", [9])
    sheet.field(Column("x"), 100)
    with pytest.raises(ValueError, match=r"\$B\$2 needs its sheet"):
        sheet.spill("=LOG10($B$2)", [Column()], 1)
    sheet.spill('=LOG10(Here!$B$2:$B$2)&"A1"', [Column()], 1)
    assert values(io.BytesIO(book.to_bytes()))["Here"][2][0] == "2A1"
