"""The actions of the ribbon and the menu, with the host played by the test."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from lsdxl import desk
from lsdxl.books import templates
from lsdxl.desk import actions
from lsdxl.engine import recalculate
from lsdxl.hosts import menu
from tests.books.support import shipped
from tests.model.support import RS, workbook


def screen_of(tmp_path, source=None, host="libreoffice", lang="en", **more):
    """The workbook is saved as job.xlsx in `tmp_path`, and its copy lies elsewhere."""
    copy = None
    if source:
        (copy := tmp_path / "temporary" / "job.xlsx").parent.mkdir()
        copy.write_bytes(source if isinstance(source, bytes) else source.read_bytes())
    return desk.Screen(host, lang, copy, str(tmp_path / "job.xlsx"), **more)


def finished(action, screen, *answers):
    """After these answers, what is suggested is accepted."""
    answers = list(map(str, answers))
    while not isinstance(step := desk.step(action, screen, answers), desk.Done):
        answers.append(str(step.suggested) if isinstance(step, desk.SaveAs) else "0")
    return step


def filled(screen, done):
    book = openpyxl.load_workbook(screen.copy)
    for fill in done.fills:
        assert not fill.extra_rows
        sheet = book[fill.sheet]
        for row in sheet.iter_rows(fill.top, fill.top + fill.height - 1, fill.left, fill.left + fill.width - 1):
            for cell in filter(lambda cell: cell.value is not None, row):
                cell.value = None
        for i, row in enumerate(fill.rows, fill.top):
            for j, value in enumerate(row, fill.left):
                if value is not None:
                    sheet.cell(i, j, value)
    book.save(path := screen.copy.with_name("filled.xlsx"))
    return recalculate(path)


def test_every_entry_of_the_menu_has_its_action():
    assert list(actions.ACTIONS) == list(menu.ACTIONS)


@pytest.mark.parametrize("action", [name for name, entry in menu.ACTIONS.items() if entry.needs_workbook])
def test_an_action_without_a_workbook_says_so_in_the_users_language(action, tmp_path):
    assert desk.step(action, screen_of(tmp_path, lang="ja"), []) == desk.Done("先にブックを開いてください", failed=True)


def test_a_new_workbook_never_replaces_a_file(tmp_path):
    screen, index = screen_of(tmp_path, host="excel", lang="ja"), str(list(templates.TEMPLATES).index("coefficients"))
    (mine := tmp_path / "coefficients.xlsm").write_text("my work")
    assert desk.step("new", screen, [index]).suggested == tmp_path / "coefficients-2.xlsm"
    assert isinstance(desk.step("new", screen, [index, str(mine)]), desk.SaveAs)
    done = finished("new", screen, index, mine, tmp_path / "第 1.2 版")
    assert (done.open, mine.read_text()) == (tmp_path / "第 1.2 版.xlsm", "my work")
    assert recalculate(done.open).properties[templates.LANGUAGE] == "ja"
    assert b"vbaProject.bin" in done.open.read_bytes()


def test_a_workbook_on_the_web_gets_its_report_at_home(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    copy = Path(shutil.copy(shipped("coefficients", "en"), tmp_path))
    done = finished("report", desk.Screen("excel", "en", copy, "https://example.org/team/job.xlsm"))
    assert (done.failed, done.open) == (False, tmp_path / "job-report.xlsx")


def test_a_refusal_names_the_users_file_and_not_its_copy(tmp_path):
    done = finished("report", screen_of(tmp_path, b"no workbook"))
    assert done.failed
    assert done.message.startswith(str(tmp_path / "job.xlsx"))


def test_imported_records_give_the_result_of_the_command(tmp_path):
    lines = [
        f"{year}-{month:02}-01,{20 + (year * 7 + month * month) % 13}"
        for year in range(1990, 2020)
        for month in range(1, 13)
    ]
    (records := tmp_path / "wind.csv").write_text("\n".join(["date,load", *lines]))
    screen = screen_of(tmp_path, shipped("test-data", "en"))
    done = finished("import", screen, records)
    assert not done.failed, done.message
    after = filled(screen, done)
    [maxima] = [call.result for call in after.calls if call.function == "LSD_MAXIMA"][:1]
    expected = [
        [year, max(20 + (year * 7 + month * month) % 13 for month in range(1, 13))] for year in range(1990, 2020)
    ]
    assert [row[:2] for row in maxima[1:]] == expected
    assert after.named("lsd_load")[0] == recalculate(screen.copy).named("lsd_load")[0]


def test_the_selected_cell_gets_a_copy_with_its_inputs(tmp_path):
    screen = screen_of(tmp_path, workbook(RS | {"A9": "=A1-A2"}), sheet="S", cell="$A$9")
    done = finished("analyse", screen)
    assert (done.failed, done.open) == (False, tmp_path / "job-reliability.xlsx")
    assert len(openpyxl.load_workbook(done.open).sheetnames) == 2


@pytest.mark.parametrize(("cell", "words"), [("A2", "'x' is not a number"), ("A3", "These cells fail:\nS!A1")])
def test_why_traces_the_selected_cell_or_lists_the_others(tmp_path, cell, words):
    book = workbook({"A1": '=BETA_SM(3,"x")', "A2": "=A1*2", "A3": "=1"})
    assert words in finished("why", screen_of(tmp_path, book, sheet="S", cell=cell)).message
