"""The self-test workbook passes only where the formulas work."""

import io
from dataclasses import replace

import openpyxl
import pytest

from lsdxl.books import selftest
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine import recalculate
from lsdxl.text import LANGUAGES
from tests.hosts.support import NAMES


def verdicts(data):
    sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=True).worksheets[0]
    rows = sheet.iter_rows(min_row=selftest.FIRST_ROW + 1, max_col=2, values_only=True)
    return sheet[selftest.SUMMARY_CELL].value, dict(rows)


@pytest.mark.parametrize("lang", LANGUAGES)
def test_it_stores_no_verdict_and_passes_once_calculated(lang):
    book = selftest.build(lang)
    assert verdicts(book) == (None, dict.fromkeys(NAMES))
    summary, rows = verdicts(calculated := recalculate(book).to_bytes())
    assert rows == dict.fromkeys(NAMES, selftest.PASS.of(lang))
    first = openpyxl.load_workbook(io.BytesIO(calculated), data_only=True).worksheets[0]
    assert first[selftest.MODEL_CELL].value == selftest.PASS.of(lang)
    assert str(len(NAMES)) in summary


@pytest.mark.parametrize(
    "spoil",
    [
        lambda phi: replace(phi, body=lambda **args: 1.01 * phi.body(**args)),
        lambda phi: replace(phi, body=lambda **_: [["0.8035"]]),
        lambda phi: replace(phi, args=(*phi.args[:2], replace(phi.args[2], default=0.15), *phi.args[3:])),
        lambda phi: replace(phi, args=(*phi.args[:-1], replace(phi.args[-1], read=lambda *_: None))),
    ],
    ids=["a wrong number", "text", "a blank takes a default", "an error takes a default"],
)
def test_a_faulty_formula_fails_alone(monkeypatch, spoil):
    book = selftest.build("en")
    monkeypatch.setitem(FUNCTIONS, "LSD_PHI", replace(spoil(FUNCTIONS["LSD_PHI"]), cached=False))
    summary, rows = verdicts(recalculate(book).to_bytes())
    assert [name for name, verdict in rows.items() if verdict != "pass"] == ["LSD_PHI"]
    assert summary == f"1 of {len(NAMES)} formulas FAIL"
