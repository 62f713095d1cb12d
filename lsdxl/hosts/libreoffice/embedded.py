"""The Python inside a Linux distribution's LibreOffice, which runs the extension.

It is the system's, but takes its packages from the first `python3` on the PATH. Started from a terminal with an active
virtual environment it cannot import `uno`, and then, with any Python add-in installed, Calc opens no spreadsheet at
all. So installing leaves a path file in lsdxl's own environment, which acts only inside LibreOffice.
"""

import contextlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from lsdxl.hosts.findings import Finding
from lsdxl.text import tr

SYSTEM_PYTHON = "/usr/bin/python3"

_PATH_FILE = "lsdxl_libreoffice.pth"
_FIND_UNO = "import importlib.util as u, sys; print('python%d.%d' % sys.version_info[:2], u.find_spec('uno').origin)"
_SECONDS = 60


def is_program_folder(folder: Path) -> bool:
    """Whether it holds LibreOffice itself. Debian's /usr/bin/unopkg is only a script that starts the real one."""
    return (folder / "unopkg.bin").is_file()


def is_missing(program: Path) -> bool:
    """Distributions package LibreOffice's Python support apart from the rest."""
    return sys.platform == "linux" and is_program_folder(program) and not (program / "pythonloader.py").is_file()


def _is_the_systems(program: Path) -> bool:
    return sys.platform == "linux" and is_program_folder(program) and not (program / "uno.py").exists()


def _find_uno(program: Path, started_as: str) -> tuple[str, Path] | None:
    """The system Python's name, such as python3.11, and the folder where it finds `uno`, if it does."""
    try:
        done = subprocess.run(
            [started_as, "-B", "-c", _FIND_UNO],
            executable=SYSTEM_PYTHON,
            cwd=program,
            env=os.environ | {"PYTHONPATH": str(program)},
            capture_output=True,
            text=True,
            timeout=_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return None
    name, _, module = done.stdout.strip().partition(" ")
    return name, Path(module).parent


def lend_uno(program: Path) -> None:
    """If this cannot be done, `diagnose` says what to do instead."""
    if sys.prefix != sys.base_prefix and _is_the_systems(program) and (found := _find_uno(program, SYSTEM_PYTHON)):
        name, folder = found
        path = Path(sys.prefix, "lib", name, "site-packages", _PATH_FILE)
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"import sys; {str(program)!a} in sys.path and sys.path.append({str(folder)!a})\n", "ascii")


def take_back_uno() -> None:
    for path in Path(sys.prefix).glob(f"lib/python*/site-packages/{_PATH_FILE}"):
        with contextlib.suppress(OSError):
            path.unlink()
            os.removedirs(path.parent)  # only those that `lend_uno` made are empty


def diagnose(program: Path) -> Iterator[Finding]:
    if _is_the_systems(program) and _find_uno(program, SYSTEM_PYTHON) and not _find_uno(program, "python3"):
        yield Finding(
            tr(
                f"Started from this terminal, LibreOffice would take its Python packages from "
                f"{shutil.which('python3')}, and fail to open spreadsheets with 'General input/output error'.",
                f"このターミナルから起動すると、LibreOffice は {shutil.which('python3')} のパッケージを使い、"
                "「一般的な入出力エラー」でブックを開けなくなります。",
            ),
            tr(
                "Start it from the desktop's menu, or as 'PATH=/usr/bin:$PATH soffice'.",
                "デスクトップのメニューから起動するか、'PATH=/usr/bin:$PATH soffice' で起動してください。",
            ),
        )
