"""Defined names as VBA gives them, in R1C1 style, turned into what a file holds: A1 style, as seen from A1."""

import re

from lsdxl.formula.areas import LAST_COLUMN, LAST_ROW, letters

_INDEX = r"(?:\[-?[0-9]+\]|[0-9]+)?"
_CORNER = f"R{_INDEX}C{_INDEX}|R{_INDEX}|C{_INDEX}"
_PIECE = re.compile(
    r""""[^"]*"|'[^']*'|\[[^\[\]]*\]"""  # text, a sheet's name and a table's column stay as they are
    rf"|(?<![\w.\\])(?P<first>{_CORNER})(?::(?P<last>{_CORNER}))?(?![\w.(\[!])"
)
_AXIS = re.compile(r"([RC])(?:\[(-?[0-9]+)\]|([0-9]+))?")


def _corner(text: str) -> str:
    """An offset that leads off the sheet comes back at its other side."""
    row = column = ""
    for axis, offset, fixed in _AXIS.findall(text):
        mark, index = ("$", int(fixed) - 1) if fixed else ("", int(offset or 0))
        if axis == "R":
            row = f"{mark}{index % LAST_ROW + 1}"
        else:
            column = mark + letters(index % LAST_COLUMN + 1)
    return column + row


def _reference(found: re.Match[str]) -> str:
    first, last = found["first"], found["last"]
    if first is None:
        return found[0]
    if last is None and "R" in first and "C" in first:
        return _corner(first)
    return f"{_corner(first)}:{_corner(last or first)}"


def defined(name: str, formula: str) -> list[str]:
    """The sheet that the name belongs to, if any, the bare name, and its formula."""
    sheet, _, bare = name.rpartition("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return [sheet, bare, _PIECE.sub(_reference, formula)]
