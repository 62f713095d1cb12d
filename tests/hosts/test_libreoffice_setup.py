"""`lsdxl addin` and `lsdxl doctor` with a real LibreOffice, and the life of its worker."""

import ast
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from unittest import mock

import pytest

from lsdxl.hosts.archives import unzipped
from lsdxl.hosts.libreoffice import extension
from lsdxl.hosts.libreoffice.inside import link
from lsdxl.hosts.stamp import Stamp
from tests.hosts import office
from tests.hosts.support import ROOT, eventually, run


@pytest.fixture
def home(program, tmp_path):
    with office.as_private_user(program, tmp_path):
        yield tmp_path


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    """Puts a false unopkg alone on the PATH, and gives the file in which it lists what it was asked."""
    (tmp_path / "unopkg").write_text(f'#!/bin/sh\necho "$1" >> "{tmp_path}/asked"\n')
    (tmp_path / "unopkg").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    return tmp_path / "asked"


def test_install_gives_live_formulas_and_uninstall_takes_them_away(program, home):
    assert run("doctor").says(1, "not installed")
    for _ in range(2):
        assert run("addin", "install").says(0, "LibreOffice: installed", "self-test.xlsx")
    assert run("doctor").says(0, "loads lsdxl")
    (home / "numpy.py").write_text("raise SystemExit")
    with mock.patch.dict(os.environ, PYTHONPATH=str(home)), office.Office(program, home) as calc:
        calc.open()
        calc.type({"A1": '=LSD_QUANTILE("normal";10;2;0.975)'})
        assert calc.value("A1") == pytest.approx(13.919928)
        calc.quit()
        calc.process.wait(office.SECONDS)
    assert run("addin", "uninstall").says(0, "removed")
    assert run("addin", "uninstall").says(0, "was not installed")
    assert not list(home.rglob("formulas.py"))


def test_libreoffice_works_from_the_terminal_in_which_lsdxls_environment_is_active(program, home):
    def activated(name):
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", home / name], check=True)
        return {"PATH": f"{home / name / 'bin'}{os.pathsep}{os.environ['PATH']}"}

    ours, another = activated("venv"), activated("another")
    next(home.glob("venv/lib/*/site-packages")).joinpath("a_package.py").touch()
    before = set((home / "venv").rglob("*"))
    with mock.patch.dict(os.environ, ours):
        assert run("addin", "install").says(0)
    with office.Office(program, home, variables=ours) as calc:
        calc.open()
        calc.type({"A1": '=LSD_QUANTILE("normal";10;2;0.975)'})
        assert calc.value("A1") == pytest.approx(13.919928)
        calc.quit()
        calc.process.wait(office.SECONDS)
    outside = subprocess.run([home / "venv/bin/python", "-c", "import uno"], capture_output=True, text=True)
    assert "No module named 'uno'" in outside.stderr
    with mock.patch.dict(os.environ, another):
        is_affected = not (program / "uno.py").exists()
        assert run("doctor").says(1, "another/bin/python3", "desktop's menu") == is_affected
    assert run("addin", "uninstall").says(0, "removed")
    assert set((home / "venv").rglob("*")) == before


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere LibreOffice comes with its Python")
def test_a_libreoffice_without_python_is_refused_before_anything_is_installed(tmp_path, launcher):
    (tmp_path / "unopkg.bin").touch()
    assert run("addin", "install").says(2, "python3-uno")
    assert run("doctor").says(1, "python3-uno")
    assert launcher.read_text() == "list\n"


@pytest.mark.skipif(sys.platform != "linux", reason="launchers are shell scripts")
def test_a_launcher_that_hides_its_libreoffice_is_not_taken_for_one_without_python(launcher):
    assert "python3-uno" not in run("addin", "install").output
    assert launcher.read_text().startswith("add\n")


def test_with_a_moved_python_cells_are_errors_and_both_why_and_the_doctor_say_so(program, home):
    office.install(program, home, extension.extension(replace(Stamp.current(), python=str(home / "moved 山田/python"))))
    assert run("doctor").says(1, "moved 山田/python, which has been moved", "lsdxl addin install")
    with office.Office(program, home) as calc:
        calc.open()
        calc.type({"A1": '=LSD_QUANTILE("normal";10;2;0.975)', "A2": "=LSD_WHY()"})
        assert calc.value("A1") == "#VALUE!"
        assert eventually(lambda: "lsdxl doctor" in calc.value("A2"))


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.mark.parametrize("how", ["quit", "crash"])
def test_the_worker_ends_with_the_spreadsheet(program, tmp_path, how):
    office.install_with_probes(program, tmp_path)
    with office.Office(program, tmp_path) as calc:
        calc.open()
        calc.type({"A1": "=PROBE_PROCESS()"})
        worker = int(calc.value("A1"))
        if how == "quit":
            calc.quit()
        else:
            parent = Path(f"/proc/{worker}/stat").read_text().rpartition(") ")[2].split()[1]
            os.kill(int(parent), signal.SIGKILL)
        assert eventually(lambda: has_ended(worker))


def test_the_worker_ends_in_the_middle_of_a_long_calculation():
    with subprocess.Popen([sys.executable, "-m", "tests.hosts.probes"], cwd=ROOT, stdin=subprocess.PIPE) as worker:
        worker.communicate(link.request("PROBE_PROCESS", [600.0]), timeout=120)
    assert worker.returncode == 0


def test_a_worker_that_cannot_start_is_reported_once_with_its_last_words(tmp_path):
    code = f"open({str(tmp_path / 'starts')!r}, 'a').write('x'); raise SystemExit('no numpy')"
    worker = link.Worker([sys.executable, "-c", code])
    with mock.patch.object(link, "RETRY_SECONDS", 3600):
        for _ in range(5):
            with pytest.raises(link.WorkerError, match="no numpy"):
                worker.ask(link.request("LSD_WHY", []))
    assert (tmp_path / "starts").read_text() == "xx"


def test_the_code_inside_the_extension_needs_only_an_old_python_and_uno():
    sources = {name: data for name, data in unzipped(extension.extension()).items() if name.endswith(".py")}
    allowed = {*sys.stdlib_module_names, "uno", "unohelper", "com", "org", "lsdxl_calc"}
    for name, source in sources.items():
        for node in ast.walk(ast.parse(source, feature_version=(3, 8))):
            if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
                module = node.module if isinstance(node, ast.ImportFrom) else node.names[0].name
                assert module.partition(".")[0] in allowed, name
