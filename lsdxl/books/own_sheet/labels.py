"""What a designer calls a cell: the words beside and above it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lsdxl.formula.areas import Area
from lsdxl.formula.values import Cell
from lsdxl.model.fetched import Fetched
from lsdxl.text import fold, plain

_REACH_LEFT, _REACH_UP = 8, 12
_LONGEST_NAME, _LONGEST_UNIT, _LONGEST_DESCRIPTION = 24, 10, 120
_TERSE = 3
"""A label this short, such as 't', needs the heading above it."""
_FILLER = re.compile(r"^[\s=:*]+$|[\s=:]+$")


class Label(NamedTuple):
    name: str
    description: str
    unit: str

    @property
    def words(self) -> str:
        return self.description or self.name


class Labels:
    """`peek` gives the value of any cell."""

    def __init__(self, fetched: Fetched, peek: Callable[[int, int, int], Cell]) -> None:
        self._fetched, self._peek = fetched, peek

    def _text(self, sheet: int, row: int, column: int) -> str | None:
        """None for a number, and "" for a blank or a lone =."""
        cell = self._peek(sheet, row, column) if row > 0 and column > 0 else None
        if isinstance(cell, str):
            return " ".join(_FILLER.sub("", plain(cell[:1000])).split())
        return "" if cell is None else None

    def _beside(self, cell: Area, *, past_numbers: bool) -> list[tuple[int, str]]:
        """The column and text of the words to the left, nearest first. Those that end another block are its units."""
        found: list[tuple[int, str]] = []
        for column in range(cell.left - 1, cell.left - 1 - _REACH_LEFT, -1):
            text = self._text(cell.sheet, cell.top, column)
            if text is None and (found or not past_numbers):
                is_unit = len(found) > 1 and found[-1][0] == column + 1
                return found[:-1] if is_unit else found
            if text:
                found.append((column, text))
        return found

    def _above(self, cell: Area) -> str:
        rows = range(cell.top - 1, cell.top - 1 - _REACH_UP, -1)
        return next(filter(None, (self._text(cell.sheet, row, cell.left) for row in rows)), "")

    def _heading(self, cell: Area, column: int) -> str:
        """The nearest words above the label that have no value beside them."""
        for row in range(cell.top - 1, cell.top - 1 - _REACH_UP, -1):
            if (text := self._text(cell.sheet, row, column)) and self._text(cell.sheet, row, cell.left) == "":
                return text
        return ""

    def of(self, cell: Area) -> Label:
        """The name is the shortest of the words beside the cell, or else its address."""
        beside, place = self._beside(cell, past_numbers=False), self._fetched.place(cell)
        if not beside:  # in a table
            words = [text for _, text in self._beside(cell, past_numbers=True)[:1]]
            description = ", ".join(filter(None, [*words, self._above(cell)]))
            return Label(description if 0 < len(description) <= _LONGEST_NAME else place, description, "")
        texts = sorted((text for _, text in beside[:2]), key=len)
        name, description = texts[0] if len(texts[0]) <= _LONGEST_NAME else place, texts[-1]
        if len(description) <= _TERSE and (heading := self._heading(cell, beside[0][0])):
            description = f"{heading}: {description}"
        unit = self._text(cell.sheet, cell.top, cell.left + 1) or ""
        is_unit = len(unit) <= _LONGEST_UNIT and not self._fetched.formula(cell._replace(left=cell.left + 1))
        return Label(name, description[:_LONGEST_DESCRIPTION], unit if is_unit else "")

    def placed(self, area: Area) -> str:
        """The address, after the cell's name if it has one."""
        place = self._fetched.place(area)
        name = self.of(area).name if area.is_cell else place
        return place if name == place else f"{name} ({place})"

    def distinct(self, cells: Sequence[Area]) -> list[Label]:
        """A name that several cells share gets the address too."""
        labels = list(map(self.of, cells))
        counts = Counter(fold(label.name) for label in labels)
        one_sheet = len({cell.sheet for cell in cells}) == 1
        return [
            label._replace(name=f"{label.name} ({cell.ref if one_sheet else self._fetched.place(cell)})")
            if counts[fold(label.name)] > 1
            else label
            for cell, label in zip(cells, labels, strict=True)
        ]
