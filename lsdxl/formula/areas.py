"""Cell addresses and rectangles of cells. Rows and columns count from 1, and sheets from 0."""

import functools
import re
from typing import NamedTuple

from lsdxl.errors import LsdError
from lsdxl.text import shown

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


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
        return self.height * self.width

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
        return Area(self.sheet, self.top, self.left, self.top + height - 1, self.left + width - 1)

    def meet(self, other: "Area") -> "Area | None":
        """The cells in both."""
        corners = (*map(max, self[1:3], other[1:3]), *map(min, self[3:], other[3:]))
        both = Area(self.sheet, *corners)
        return both if self.sheet == other.sheet and both.on_sheet else None

    def join(self, other: "Area") -> "Area":
        """The smallest rectangle around both."""
        return Area(self.sheet, *map(min, self[1:3], other[1:3]), *map(max, self[3:], other[3:]))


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
    corners = [_ADDRESS.fullmatch(corner) for corner in ref.split(":", 1)]
    cells = [Area(sheet, *(int(found[2]), column_number(found[1])) * 2) for found in corners if found]
    if len(cells) < len(corners) or not all(cell.on_sheet for cell in cells):
        raise LsdError(f"the file is damaged: {shown(ref)} is not a range of cells")
    return cells[0].join(cells[-1])
