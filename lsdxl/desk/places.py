"""The workbook that an action reads, and the new file that it writes."""

import itertools
from collections.abc import Generator
from pathlib import Path, PureWindowsPath

from lsdxl import files
from lsdxl.desk.steps import SaveAs, Screen
from lsdxl.errors import LsdError
from lsdxl.text import tr


def workbook_of(screen: Screen) -> Path:
    if screen.copy is None:
        raise LsdError(tr("open a workbook first", "先にブックを開いてください"))
    return screen.copy


def selected_cell(screen: Screen) -> tuple[str, str]:
    """The sheet, and an address such as E43."""
    if not (screen.sheet and screen.cell):
        raise LsdError(tr("select a cell first", "先にセルを選択してください"))
    return screen.sheet, screen.cell.replace("$", "").partition(":")[0].upper()


def stem_of(screen: Screen) -> str:
    """The workbook's name without folder and ending. Excel gives a web address for one on OneDrive."""
    return PureWindowsPath(screen.name).stem or "lsdxl"


def _folder(screen: Screen) -> Path:
    own = [Path(screen.name).parent] if Path(screen.name).is_absolute() else []
    return next(filter(Path.is_dir, [*own, Path.home() / "Documents"]), Path.home())


def new_file(screen: Screen, prompt: str, stem: str, suffix: str) -> Generator[SaveAs, str, Path]:
    """Asks for a name until it is a free one: not every host's dialog warns before it replaces a file."""
    names = (f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in itertools.count(1))
    suggested = next(path for path in map(_folder(screen).joinpath, names) if not path.exists())
    while True:
        path = Path((yield SaveAs(prompt, suggested)))
        if path.suffix.lower() != suffix:
            path = path.with_name(path.name + suffix)
        if not path.exists():
            files.check_output(path)
            return path
        prompt = tr(
            f"{path.name} exists and may hold your work; choose another name",
            f"{path.name} は既にあり、作業内容が失われるおそれがあります。別の名前にしてください",
        )
