"""The .xlam and the .xlsm twins, read back by oletools and openpyxl."""

import io
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pyopenvba
import pytest
import xlwings
from lxml import etree

import lsdxl
from lsdxl.books import selftest
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.hosts import excel, wizard
from lsdxl.hosts.archives import unzipped
from lsdxl.hosts.excel import packages, serve
from lsdxl.text import LANGUAGES
from tests.hosts.support import NAMES, WORKBOOKS
from tests.hosts.vba_excel import modules_of


@pytest.fixture(scope="module")
def built():
    return {"xlam": excel.addin(), "xlsm": excel.macro_twin(selftest.build("ja"))}


@pytest.mark.parametrize(("kind", "main_type"), [("xlam", "addin"), ("xlsm", "sheet")])
def test_the_files_are_sound_packages_of_their_kind(built, tmp_path, kind, main_type):
    parts = unzipped(built[kind])
    for name in parts:
        if name.endswith((".xml", ".rels")):
            etree.fromstring(parts[name])
    assert f"application/vnd.ms-excel.{main_type}.macroEnabled.main+xml".encode() in parts["[Content_Types].xml"]
    assert b"vbaProject.bin" in parts["xl/_rels/workbook.xml.rels"]
    (tmp_path / f"book.{kind}").write_bytes(built[kind])
    assert pyopenvba.check_file(tmp_path / f"book.{kind}").ok


@pytest.mark.parametrize("kind", ["xlam", "xlsm"])
def test_every_formula_is_defined_within_the_limits_of_vba(built, kind):
    modules = modules_of(built[kind])
    assert sorted(re.findall(r"(?m)^Public Function (\w+)", modules["lsdxl_formulas"])) == NAMES
    for name, source in modules.items():
        assert source.isascii()
        assert max(map(len, source.splitlines())) <= 1023
        if name.startswith("lsdxl_") and name != "lsdxl_formulas":
            assert "Option Private Module" in source  # keeps helpers out of the function wizard


@pytest.mark.parametrize("name", NAMES)
def test_names_and_help_fit_the_function_wizard(name):
    function = FUNCTIONS[name]
    assert len(",".join(arg.name for arg in function.args)) <= 254
    assert len(function.args) <= 29
    texts = [text.of(lang) for text in [function.help, *(arg.help for arg in function.args)] for lang in LANGUAGES]
    assert all(0 < len(text) <= wizard.MAX_HELP for text in texts)


def test_the_dll_is_declared_as_xlwings_declares_it(built):
    stock = Path(xlwings.__file__).with_name("xlwings.bas").read_text("utf-8")
    declared = re.findall(r"Declare PtrSafe Function XLPyDLLActivateAuto .*\) As Long", stock)
    assert len(declared) == 2
    assert all(line in modules_of(built["xlam"])["lsdxl_server"] for line in declared)


def test_no_workbook_or_settings_file_has_a_say_in_which_python_starts(built):
    source = "".join(modules_of(built["xlam"]).values())
    assert not re.search(r"(?i)ActiveWorkbook|GetConfig|\.conf\b|Environ|CurDir|PYTHONPATH|\.Path\b", source)


@pytest.mark.skipif(sys.platform == "win32", reason="there the server would run; tests/windows starts it")
def test_the_server_ignores_modules_beside_the_workbook_and_skips_unused_libraries(tmp_path):
    for name in ("xlwings", "numpy"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the workbook folder was searched')")
    command = packages.launch_command(sys.executable).replace("$(CLSID)", "{0}")
    done = subprocess.run(
        command.replace(" -m ", " -X importtime -m "),
        shell=True,
        cwd=tmp_path,
        env={"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert "pywin32" in done.stderr.splitlines()[-1]  # it got as far as xlwings.serve
    imported = set(re.findall(r"\| +([\w.]+)", done.stderr))
    assert "lsdxl.cells.registry" in imported
    assert not imported & {"scipy.special", "scipy.stats", "openpyxl", "pyopenvba", "xlsxwriter"}


@pytest.mark.skipif(sys.platform == "win32", reason="there the server would run; tests/windows starts it")
def test_the_server_hides_from_xlwings_the_libraries_that_it_would_import(tmp_path):
    for name in serve.UNUSED:
        (tmp_path / f"{name}.py").write_text("raise SystemExit('imported')")

    def last_words(code):
        done = subprocess.run([sys.executable, "-c", code], env={"PYTHONPATH": str(tmp_path)}, capture_output=True)
        return done.stderr.splitlines()[-1]

    assert last_words("import xlwings") == b"imported"
    assert b"pywin32" in last_words("from lsdxl.hosts.excel import serve; serve.main('{0}')")


def test_the_stamp_is_read_back_whatever_the_path(tmp_path):
    stamp = replace(packages.current_stamp(), python='C:\\山田 "Zoë" | it\'s\\' + "long folder\\" * 30 + "python.exe")
    (tmp_path / "a.xlam").write_bytes(excel.addin(stamp))
    assert packages.read_stamp(tmp_path / "a.xlam") == stamp


def test_a_twin_is_the_same_bytes_in_another_process_and_names_no_machine_or_version(built, tmp_path):
    code = "import sys; from lsdxl.books import selftest; from lsdxl.hosts.excel import macro_twin; "
    code += "sys.stdout.buffer.write(macro_twin(selftest.build('ja')))"
    again = subprocess.run([sys.executable, "-c", code], env={"TZ": "Asia/Tokyo"}, capture_output=True, check=True)
    assert again.stdout == built["xlsm"]
    source = "".join(modules_of(built["xlsm"]).values())
    for said in (sys.prefix, "xlwings", xlwings.__version__, lsdxl.__version__, ".dll", ":\\"):
        assert said not in source


@pytest.mark.parametrize("path", [None, *WORKBOOKS], ids=lambda path: path.name if path else "self-test")
def test_a_twin_keeps_every_cell_of_its_workbook(path):
    xlsx = path.read_bytes() if path else selftest.build("en")
    before, after = unzipped(xlsx), unzipped(twin := excel.macro_twin(xlsx))
    assert set(after) - set(before) == {"xl/vbaProject.bin"}

    def cells(part):
        return etree.tostring(etree.fromstring(part).find("{*}sheetData"), method="c14n")

    sheets = [name for name in before if name.startswith("xl/worksheets/sheet")]
    assert [cells(after[name]) for name in sheets] == [cells(before[name]) for name in sheets]
    book = openpyxl.load_workbook(io.BytesIO(twin), keep_vba=True)
    assert {book.code_name, *(sheet.sheet_properties.codeName for sheet in book)} <= set(modules_of(twin))


def test_only_an_xlsx_has_a_twin(built):
    with pytest.raises(lsdxl.LsdError, match=r"only from an \.xlsx"):
        excel.macro_twin(built["xlsm"])
