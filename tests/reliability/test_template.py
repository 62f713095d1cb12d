"""The template, edited as a user would, and its report."""

import functools
import io
import shutil
from pathlib import Path

import openpyxl
import pytest
from scipy import special

from lsdxl.books import templates
from lsdxl.cli import main, status
from lsdxl.engine import recalculate
from tests.reliability.support import reference

MARGIN = {
    "lsd_limit_states_1": [["name", "limit state"], ["=1+1", "R-S"]],
    "lsd_variables_1": [
        ["name", "description", "distribution", "mean", "sd"],
        ["R", None, "normal", 100, 15],
        [],
        ["S", None, "正規", 25, 20],
    ],
    "lsd_correlation_1": [],
}


@functools.cache
def template(lang="en"):
    return templates.build("system-reliability", lang)


def edited(folder, **changes):
    """With R − S, whose β is 3, as the only system that is calculated."""
    book = openpyxl.load_workbook(io.BytesIO(template()))
    for name, rows in (MARGIN | {f"lsd_calculate_{i}": [["no"]] for i in (2, 3, 4)} | changes).items():
        ((title, address),) = book.defined_names[name].destinations
        cells = book[title][address if ":" in address else f"{address}:{address}"]
        for i, row in enumerate(cells):
            for j, cell in enumerate(row):
                cell.value = rows[i][j] if i < len(rows) and j < len(rows[i]) else None
                cell.data_type = "s" if isinstance(cell.value, str) else cell.data_type
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def report(path):
    code = main(["report", str(path), "-o", str(path.with_name("report.xlsx"))])
    return code, openpyxl.load_workbook(path.with_name("report.xlsx"))


def starting(sheet, first):
    return [row for row in sheet.values if row[0] == first]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_stored_values_and_the_report_give_the_papers_cases(tmp_path, lang):
    (tmp_path / "book.xlsx").write_bytes(template(lang))
    stored = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True).worksheets[0]
    code, pages = report(tmp_path / "book.xlsx")
    expected = [entry["pf"] for entry in reference("okuda")]
    for sheet, column in ((stored, 2), (pages.worksheets[0], 1)):
        found = [row[column] for row in sheet.values if str(row[-1]).startswith("OK")]
        assert found[1:] == pytest.approx(expected, rel=0.04)
    assert code == 0
    assert [len(sheet._charts) for sheet in pages] == [1, 2, 2, 2, 2, 0]
    assert starting(pages.worksheets[3], "x5")[1][1] == pytest.approx(0.32, abs=0.01)  # from the second design point


@pytest.mark.parametrize(
    ("target", "verdict", "code"), [(2.9, "OK", 0), (3.1, "NG", 1), (2.998, "TOO CLOSE", 1), (None, "No target", 0)]
)
def test_sheet_and_report_give_the_same_verdict(tmp_path, target, verdict, code):
    path = edited(tmp_path, lsd_target_1=[[target]])
    ((shown,),) = recalculate(path).named("lsd_verdict_1")
    found, pages = report(path)
    assert (shown.split(":")[0], found) == (verdict, code)
    assert starting(pages["Summary"], "Your system")[0][-1] == shown


def test_the_design_point_and_the_importances_are_the_closed_forms(tmp_path):
    path = edited(tmp_path)
    sheet = openpyxl.load_workbook(io.BytesIO(recalculate(path).to_bytes()), data_only=True)["Your system"]
    _, pages = report(path)
    for name, alpha in (("R", -0.6), ("S", 0.8)):
        assert starting(sheet, name)[0][-2:] == pytest.approx((73, alpha))
        assert starting(pages["System 1"], name)[1][1:4] == pytest.approx((alpha**2, 73, alpha))
    pf = starting(pages["Summary"], "Your system")[0][1]
    assert pf == pytest.approx(special.ndtr(-3), rel=0.04)
    assert pf == pytest.approx(list(pages["Convergence"].values)[-1][1], rel=1e-12)
    assert [cell.data_type for row in pages["System 1"] for cell in row if cell.value == "=1+1"] == ["s"]


def test_the_report_shows_how_each_variable_was_read_and_what_was_not(tmp_path, capsys):
    variables = [
        ["name", "distribution", "mean", "sd", "nominal", "bias", "lower", "tests"],
        ["R", "normal", None, 15, 80, 1.25, 70, 12],
        ["S", "normal", 50, 10],
    ]
    _, pages = report(edited(tmp_path, lsd_variables_1=variables))
    assert starting(pages["Summary"], "Your system")[0][1] == pytest.approx(5.0045e-4, rel=0.04)
    _, mean, _, _, read = starting(pages["System 1"], "R")[0][:5]
    assert mean == pytest.approx(100.8287, abs=1e-4)
    assert read.startswith("normal; mean = nominal 80 × bias 1.25; sd 15; lower 70; truncated")
    assert all(any("'tests'" in str(row[0]) for row in pages[name].values) for name in ("Summary", "System 1"))
    assert "'tests'" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["system-reliability.xlsx", "system-reliability-ja.xlsx"])
def test_the_released_workbook_gives_its_results_and_report(tmp_path, name):
    path = Path(shutil.copy(Path(__file__).parents[1] / "data" / "layout-1" / name, tmp_path))
    stored = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    code, pages = report(path)
    then, now = (
        [row[column] for row in sheet.values if str(row[-1]).startswith("OK")]
        for sheet, column in ((stored, 2), (pages.worksheets[0], 1))
    )
    assert (code, len(now), now) == (0, 4, pytest.approx(then, rel=0.05))


def test_the_correlation_is_used(tmp_path):
    _, pages = report(edited(tmp_path, lsd_correlation_1=[[], ["S", 1], ["R", 0.5, 1]]))
    assert starting(pages["Summary"], "Your system")[0][4] == pytest.approx(75 / 325**0.5, abs=0.01)


@pytest.mark.parametrize(
    ("modes", "method", "verdict", "cause"),
    [
        ([["a", "R-Q"]], "auto", "Not calculated", "'Q' is not a variable"),
        ([["a", "R-S"], ["shear", None]], "auto", "Not calculated", "'shear' has no limit state"),
        ([["a", "R-S"], ["b", "S+40"]], "is", "NOT SHOWN", "2 design points"),
    ],
)
def test_a_failed_or_doubtful_system_is_never_ok(tmp_path, capsys, modes, method, verdict, cause):
    changes = {"lsd_method": [[method]], "lsd_target_1": [[1]], "lsd_target_cov": [[0.1]]}
    path = edited(tmp_path, lsd_limit_states_1=[["name", "limit state"], *modes], **changes)
    assert recalculate(path).named("lsd_verdict_1")[0][0].startswith(verdict)
    code, pages = report(path)
    assert (code, pages["Summary"]["A2"].value[:2]) == (1, "NG")
    assert cause in capsys.readouterr().out


def test_the_report_says_where_the_first_order_view_misleads(tmp_path):
    _, pages = report(edited(tmp_path, lsd_limit_states_1=[["name", "limit state"], [None, "85-S+(R-100)^2"]]))
    assert any("far from the sampled value" in str(row[0]) for row in pages["System 1"].values)


def test_a_long_run_shows_its_progress(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(status, "QUIET_SECONDS", 0)
    assert main(["recalc", str(edited(tmp_path, lsd_seed=[[71]])), "-o", str(tmp_path / "out.xlsx")]) == 0
    assert "of 1.0% wanted" in capsys.readouterr().err
