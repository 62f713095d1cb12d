"""The commands on a workbook that is not a template, and on files that cannot be used."""

import subprocess
import sys

import pytest

from lsdxl.books import templates
from lsdxl.cells import LSD_PHI
from lsdxl.cli import main
from tests.books.support import run, text_of
from tests.engine.support import LOADS, Spill, book

CELLS = {
    "A1": "=LSD_PHI(loads,2.5,0.15)",
    "A2": '=IF(LSD_PHI(loads,B2,0.15,,,"form")>0.5,"OK","NG")',
    "B2": 3,
    "A3": "=BETA_SM(6,2)",
    "A5": Spill("=LSD_FACTORS(loads,2.5,0.15)"),
}


def saved(tmp_path, cells):
    (tmp_path / "book.xlsx").write_bytes(book(cells))
    return tmp_path / "book.xlsx"


def test_any_workbook_is_reported_formula_by_formula(tmp_path):
    status, report = run("report", saved(tmp_path, CELLS), tmp_path)
    rows = {row[0]: row for row in report["Formulas"]}
    assert status == 0
    assert rows["Main!A1"][2].startswith("loads = Table 1;  beta_t = 2.5;  cov_r = 0.15;  bias_r = 1 (default)")
    assert rows["Main!A1"][3] == pytest.approx(LSD_PHI(LOADS, 2.5, 0.15))
    assert rows["Main!A2"][4].startswith("true β 2.9")
    assert (rows["Main!A3"][3], rows["Main!A5"][3]) == (3, "Table 2")
    assert "below the target: 1." in text_of(report["Summary"])
    assert [list(row[:6]) for row in report["Tables"][3:7]] == LOADS


@pytest.mark.parametrize("command", ["recalc", "report"])
def test_each_failed_cell_is_listed_with_its_address_and_reason(command, tmp_path, capsys):
    cells = CELLS | {"B2": "two", "C1": "=NO_SUCH_FUNCTION(1)"}
    status, written = run(command, saved(tmp_path, cells), tmp_path)
    printed = capsys.readouterr().out
    assert status == 1
    for text in (printed, text_of(written["Summary"]) if command == "report" else printed):
        assert all(words in text for words in ("Main!A2", "beta_t: 'two' is not a number", "Main!C1"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("report book.xlsx -o book.xlsx", "never overwrites"),
        ("recalc book.xlsx -o ./book.xlsx", "never overwrites"),
        ("new member-check book.xlsx", "may hold your work"),
        ("new member_chek x.xlsx", "did you mean 'member-check'"),
        ("new member-check x.xls", "must end in"),
        ("report book.xlsx -o x.pdf", "must end in .xlsx"),
        ("recalc book.xlsx -o x.xlsm", "must end in .xlsx"),
        ("report book.xlsx -o none/x.xlsx", "does not exist"),
        ("report missing.xlsx -o x.xlsx", "no such file"),
        ("report . -o x.xlsx", "folder"),
        ("report forces.csv -o x.xlsx", "--csv"),
        ("report book.xlsx --csv forces.csv -o x.xlsx", "needs a workbook made from"),
    ],
)
def test_unusable_input_gets_a_sentence_and_changes_nothing(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, CELLS)
    (tmp_path / "forces.csv").write_text("member,D\nG1,1\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(arguments.split()) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_new_without_a_name_lists_the_templates():
    done = subprocess.run([sys.executable, "-m", "lsdxl", "new"], capture_output=True, check=True)
    listed = [line.split()[0].decode() for line in done.stdout.splitlines()]
    assert listed == [*templates.TEMPLATES, "self-test"]
    assert listed[0] == "member-check"
