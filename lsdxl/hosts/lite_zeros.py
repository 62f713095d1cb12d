"""What a 0 means where xlwings Lite may have put it in place of a blank cell.

In general nobody can tell, so it is refused. The tables of load and resistance factor design are full of blanks, and
there its place tells. Among statistics and load cases it is read as a blank, which their readers refuse where a
number is needed. Under a load's name in a member's row it is no force, and LSD_WHY says so.
"""

from collections.abc import Sequence
from typing import Any

from lsdxl.cells import recent, registry
from lsdxl.errors import LsdError
from lsdxl.input.loads import load_table
from lsdxl.input.tables import split_heading
from lsdxl.input.values import Grid, cell_place, is_blank
from lsdxl.text import fold, tr

_FORMULAS = ("LSD_BETA", "LSD_CHECK", "LSD_DESIGN", "LSD_FACTORS", "LSD_GAMMA", "LSD_LIFETIME", "LSD_PHI")
_STATISTICS = ("loads", "cases", "materials")
_FORCES = ("members", "effects")


def _is_zero(cell: object) -> bool:
    return type(cell) is float and cell == 0


def _first_zero(argument: str, rows: Grid) -> str:
    zeros = ((i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if _is_zero(cell))
    return next((cell_place(argument, rows, i, j) for i, j in zeros), "")


def _blanked(rows: Grid) -> list[list[Any]]:
    return [[None if _is_zero(cell) else cell for cell in row] for row in rows]


def _with_zero_forces(rows: Grid, loads: Sequence[str]) -> Grid:
    names, forces, found = set(map(fold, loads)), set[int](), _blanked(rows)
    for given, row in zip(rows, found, strict=True):
        if not all(map(is_blank, row)):
            for j in forces:
                row[j] = given[j]
        texts = ((j, cell) for j, cell in enumerate(row) if isinstance(cell, str))
        forces = forces or {j for j, text in texts if {fold(text), fold(split_heading(text)[0])} & names}
    return found


def settled(name: str, tables: Sequence[Grid | None]) -> list[Grid | None]:
    """A formula's arguments, with a blank for each 0 that stands for one."""
    given = dict(zip((arg.name for arg in registry.FUNCTIONS[name].args), tables, strict=True))
    for argument, rows in given.items():
        if not rows or not (place := _first_zero(argument, rows)):
            continue
        if name not in _FORMULAS or argument not in (*_STATISTICS, *_FORCES) or len(rows) == 1:
            raise LsdError(
                tr(
                    f'{place}: this 0 may be a blank cell; write &"" after the argument, or type it as text (\'0), '
                    "or see ZERO_MAY_BE_BLANK in main.py",
                    f'{place}: この 0 は空白セルかもしれません。引数の後ろに &"" を付けるか、文字列 (\'0) として'
                    "入力するか、main.py の ZERO_MAY_BE_BLANK の説明を見てください",
                )
            )
        if argument in _STATISTICS:
            given[argument] = _blanked(rows)
            continue
        given[argument] = forces = _with_zero_forces(rows, load_table(_blanked(given["loads"] or ()), "loads").names())
        if place := _first_zero(argument, forces):
            caution = tr(
                f'{place}: each 0 among the forces counts as no force, though it may be a blank; &"" tells them apart',
                f'{place}: 応力の 0 は、空白セルだとしても 0 として扱いました。範囲に &"" を付けると区別できます',
            )
            recent.note_error("", name, caution)
    return list(given.values())
