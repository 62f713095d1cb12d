"""Cell addresses and rectangles of cells. Rows and columns count from 1, and sheets from 0."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

from lsdxl.errors import LsdError
from lsdxl.text import shown, tr

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_ADDRESS = r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})"
_REF = re.compile(f"{_ADDRESS}(?::{_ADDRESS})?")


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        _, top, left, bottom, right = self
        return (bottom - top + 1) * (right - left + 1)

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def on_sheet(self) -> bool:
        return 1 <= self.top <= self.bottom <= LAST_ROW and 1 <= self.left <= self.right <= LAST_COLUMN

    @property
    def ref(self) -> str:
        first = address(self.top, self.left)
        return first if self.is_cell else f"{first}:{address(self.bottom, self.right)}"

    def resized(self, height: int, width: int) -> "Area":
        sheet, top, left, _, _ = self
        return new_area((sheet, top, left, top + height - 1, left + width - 1))

    def meet(self, other: "Area") -> "Area | None":
        """The cells in both."""
        corners = (*map(max, self[1:3], other[1:3]), *map(min, self[3:], other[3:]))
        both = Area(self.sheet, *corners)
        return both if self.sheet == other.sheet and both.on_sheet else None

    def join(self, other: "Area") -> "Area":
        """The smallest rectangle around both."""
        return Area(self.sheet, *map(min, self[1:3], other[1:3]), *map(max, self[3:], other[3:]))


new_area: Callable[[tuple[int, int, int, int, int]], Area] = functools.partial(tuple.__new__, Area)
"""For the inner loops, where a NamedTuple's own constructor counts."""


@functools.cache
def letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


@functools.lru_cache(maxsize=LAST_COLUMN)
def column_number(name: str) -> int:
    """0 for text that is no column of a sheet."""
    if not (len(name) <= 3 and name.isascii() and name.isalpha()):
        return 0
    number = functools.reduce(lambda total, letter: 26 * total + ord(letter) - ord("A") + 1, name.upper(), 0)
    return number if number <= LAST_COLUMN else 0


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


def place(sheet: str, cell: str) -> str:
    """A cell as a formula on another sheet would name it."""
    return f"{sheet}!{cell}" if sheet.isidentifier() else "'" + sheet.replace("'", "''") + f"'!{cell}"


def parse_area(sheet: int, ref: str) -> Area:
    """An attribute such as "A1" or "A1:C9"."""
    if found := _REF.fullmatch(ref):
        top, bottom = sorted((int(found[2]), int(found[4] or found[2])))
        left, right = sorted((column_number(found[1]), column_number(found[3] or found[1])))
        if (area := Area(sheet, top, left, bottom, right)).on_sheet:
            return area
    raise LsdError(
        tr(
            f"the file is damaged: {shown(ref)} is not a range of cells",
            f"ファイルが壊れています: {shown(ref)} はセル範囲ではありません",
        )
    )
