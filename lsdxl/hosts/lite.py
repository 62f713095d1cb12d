"""The module for xlwings Lite, which runs Python inside Excel on Mac and the web. It has not been run there."""

import base64
import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import lsdxl
from lsdxl.cells import recent, registry
from lsdxl.hosts.archives import zipped
from lsdxl.hosts.wizard import argument_help, function_help
from lsdxl.input.values import CellError, Grid, cell_place

FILE_NAME = "lsdxl_lite.py"

_LEFT_OUT = ("books", "cli", "engine", "hosts")
_HOST_FILES = ("__init__.py", "archives.py", "lite.py", "wizard.py")
_HEAD = '''\
"""lsdxl {version} for xlwings Lite (Excel on Mac and the web). UNTESTED in xlwings Lite.

Paste this whole file into main.py, and add the lines `numpy` and `scipy` to requirements.txt.
lsdxl itself is packed into the last lines, so there is nothing else to install.
"""

import base64
import pathlib
import sys
import tempfile

from xlwings import arg, func

# Some builds of Excel hand a blank cell to Lite as 0, so every 0 is refused (a 0 typed as text, '0, is accepted).
# To check yours, enter =LSD_PHI(Z99) with Z99 blank, and then =LSD_WHY(). If that says "required, but is blank",
# blanks arrive as blanks, and you may set this to False. Check again on every computer that opens the workbook.
ZERO_MAY_BE_BLANK = True


def _call(name, *args):
    if "lsdxl" not in sys.modules:
        archive = pathlib.Path(tempfile.mkdtemp(), "lsdxl.zip")
        archive.write_bytes(base64.b64decode(_PACKAGE))
        sys.path.insert(0, str(archive))
    from lsdxl.hosts.lite import call

    return call(name, args, ZERO_MAY_BE_BLANK)
'''


def call(name: str, args: Sequence[Any], zero_may_be_blank: bool) -> list[list[Any]]:
    """Error values arrive as their text, which every reader refuses. They leave as NaN, which Lite shows as #NUM!."""
    # Whole numbers arrive as int.
    tables = [rows and [[float(c) if type(c) is int else c for c in row] for row in rows] for rows in args]
    if zero_may_be_blank and (place := _first_zero(name, tables)):
        reason = f"{place}: this 0 may be a blank cell; type it as text ('0), or see ZERO_MAY_BE_BLANK in main.py"
        recent.note_error("", name, reason)
        return [[math.nan]]
    result = registry.call(name, tables)
    rows = result if isinstance(result, list) else [[result]]
    return [[math.nan if isinstance(cell, CellError) else cell for cell in row] for row in rows]


def _first_zero(name: str, tables: Sequence[Grid | None]) -> str:
    for arg, rows in zip(registry.FUNCTIONS[name].args, tables, strict=True):
        for i, row in enumerate(rows or ()):
            for j, cell in enumerate(row):
                if rows and type(cell) is float and cell == 0:
                    return cell_place(arg.name, rows, i, j)
    return ""


def _package() -> bytes:
    """The modules that the formulas need: all but the commands, the workbooks and the other hosts."""
    root = Path(lsdxl.__file__).parent
    paths = [path for path in root.rglob("*.py") if path.relative_to(root).parts[0] not in _LEFT_OUT]
    paths += [root / "hosts" / name for name in _HOST_FILES]
    return zipped({path.relative_to(root.parent).as_posix(): path.read_bytes() for path in sorted(paths)})


def _definition(function: registry.CellFunction) -> str:
    names = [arg.name for arg in function.args]
    lines = [
        "@func(volatile=True)" if function.volatile else "@func",
        *(f'@arg("{a.name}", ndim=2, err_to_str=True, doc={argument_help(a, "en")!r})' for a in function.args),
        f"def {function.name}({', '.join(a.name if a.required else f'{a.name}=None' for a in function.args)}):",
        f"    {function_help(function, 'en')!r}",
        f"    return _call({', '.join([repr(function.name), *names])})",
    ]
    return "\n".join(lines) + "\n"


def module() -> bytes:
    packed = "\n".join(textwrap.wrap(base64.b64encode(_package()).decode(), 4000))
    definitions = map(_definition, registry.FUNCTIONS.values())
    return "\n\n".join(
        [_HEAD.format(version=lsdxl.__version__), *definitions, f'_PACKAGE = """\n{packed}\n"""\n']
    ).encode()
