"""The add-in's place in Excel's start-up folder. The Windows zip's uninstaller needs this without NumPy."""

import os
from pathlib import Path

from lsdxl.errors import LsdError
from lsdxl.text import tr

ADDIN_NAME = "lsdxl.xlam"


def addin_path() -> Path:
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def remove(path: Path) -> bool:
    """Whether it was there."""
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise LsdError(
            tr(
                f"{path}: the file cannot be removed ({error.strerror}); close Excel and try again",
                f"{path}: ファイルを削除できません ({error.strerror})。Excel を終了してやり直してください",
            )
        ) from None
    return True
