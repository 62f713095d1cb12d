"""The report of a workbook that is no template."""

import pytest

from tests.books.support import run, text_of
from tests.engine.support import book

VARIABLES = [
    ["name", "distribution", "nominal", "bias", "cov", "wobble"],
    ["R", "LN", 300, 0.95, 0.1, 3],
    ["S", "gumbel", 120, 1.25, 0.2, 4],
]


def reported(cells, folder):
    (folder / "own.xlsx").write_bytes(book(cells))
    return run("report", folder / "own.xlsx", folder)


def test_each_variables_table_is_shown_once_as_it_was_read(tmp_path, capsys):
    _, report = reported({"A1": VARIABLES, "H1": '=BETA_FORM("R-S",A1:F3)', "H2": '=PF_DIS("R-2*S",A1:F3)'}, tmp_path)
    [top] = [i for i, row in enumerate(report["Tables"]) if row[0] == "Table 1: how the variables were read"]
    read = [list(row[:3]) for row in report["Tables"][top + 2 : top + 4]]
    assert read == [pytest.approx(["R", 285, 28.5]), pytest.approx(["S", 150, 30])]
    assert "'wobble'" in text_of(report["Summary"])
    assert "'wobble'" in capsys.readouterr().out


def test_a_formula_that_waits_on_a_macro_is_not_called_absent(tmp_path):
    status, report = reported({"A1": "=MyMacro(1)", "A2": "=BETA_SM(A1,1)"}, tmp_path)
    assert status == 1
    assert "No lsdxl formula was calculated" in text_of(report["Summary"])
