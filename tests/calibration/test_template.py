"""The calibration template, edited as a user would, and its report."""

import zipfile

import openpyxl
import pytest

from tests.books.support import edited, named, run, shipped, text_of
from tests.calibration.test_schedule import CASES, LOADS, MATERIALS, MEMBERS


def last_row(rows, first):
    return next(row for row in reversed(rows) if row[0] == first)


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_stored_values_the_chart_and_the_report_give_the_published_optimum(tmp_path, lang):
    stored = openpyxl.load_workbook(shipped("calibration", lang), data_only=True)
    assert last_row(list(stored.worksheets[0].values), "gQ")[1:3] == pytest.approx((1.5, 1.75), abs=0.01)
    drawn = [row[2:4] for row in stored.worksheets[4].values if isinstance(row[3], float)]
    assert [min(each) for each in zip(*drawn, strict=True)] == pytest.approx([2.45, 2.71], abs=0.01)
    assert len(stored.worksheets[0]._charts) == 2
    code, pages = run("report", shipped("calibration", lang), tmp_path)
    summary, _, situations, _ = pages.values()
    assert (code, last_row(summary, "gG")[2]) == (0, pytest.approx(1.215, abs=0.01))
    assert sum(isinstance(row[7], float) for row in situations if len(row) > 7) == 810
    with zipfile.ZipFile(tmp_path / "report.xlsx") as report:
        assert sum(name.startswith("xl/charts/") for name in report.namelist()) == 2


def test_the_sheets_advice_gives_a_factor_for_wind_and_a_schedule_is_reported_too(tmp_path):
    def change(book):
        for cell, value in zip(named(book, "lsd_factor_table")[3], ["gQ (wind)", 1.5], strict=False):
            cell.value = value
        for name, rows in (("m", MEMBERS), ("l", LOADS), ("k", CASES), ("t", MATERIALS)):
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book["t"]["F1"] = '=INDEX(LSD_CALIBRATE(m!A1:F25,l!A1:E4,k!A1:G3,t!A1:C3,,,"exact"),2,3)'

    code, pages = run("report", edited("calibration", tmp_path, change), tmp_path)
    every = [row for rows in pages.values() for row in rows if row]
    assert (code, last_row(every, "gQ (wind)")[2]) == (0, pytest.approx(1.93, abs=0.02))
    assert last_row(every, "φ (steel)")[2:4] == (0.9, "fixed")


def test_a_fault_fails_the_report_with_its_cause(tmp_path):
    def change(book):
        named(book, "lsd_limit_state").value = "z*R-G-Q-W"

    code, pages = run("report", edited("calibration", tmp_path, change), tmp_path)
    assert code == 1
    assert "'z', 'W' are in neither" in text_of(next(iter(pages.values())))
