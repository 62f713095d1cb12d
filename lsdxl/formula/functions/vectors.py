"""A range's cells as NumPy vectors, for the functions that go over long ranges again in every row."""

import array
import bisect
import itertools
import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from lsdxl.formula.areas import Area, new_area
from lsdxl.formula.functions.lines import identity
from lsdxl.formula.operands import Failed, Unevaluable, no_error, numeral
from lsdxl.formula.values import Cell, CellError, Rows
from lsdxl.formula.workbook import Workbook

ALL = slice(None)
_FEW_MORE = 64
"""Cells that a running total adds one by one."""


def _numeral(text: str) -> float | None:
    try:
        return numeral(text)
    except Unevaluable:
        return None


class _Store:
    """Cells row by row from one corner. It can grow, so that A$1:A2, A$1:A3 and so on are each read only once."""

    def __init__(self, book: Workbook, area: Area) -> None:
        self.numbers, self.codes = array.array("d"), array.array("i")
        self.known: dict[Hashable, int] = {}
        self.examples: list[Cell] = [0.0]
        self.numerals: dict[float, list[int]] = {}
        self.errors: list[int] = []
        self.extend(book, area)

    def __len__(self) -> int:
        return len(self.codes)

    def extend(self, book: Workbook, area: Area) -> None:
        if len(self) < area.size:
            rows = book.values(_below(area, len(self)))
            self.numbers.extend([cell if type(cell) is float else math.nan for row in rows for cell in row])
            self.codes.extend([0 if type(cell) is float else self._code(cell) for row in rows for cell in row])

    def _code(self, cell: Cell) -> int:
        code = self.known.setdefault(identity(cell), len(self.examples))
        if code == len(self.examples):
            self.examples.append(cell)
            if isinstance(cell, CellError):
                self.errors.append(code)
            elif isinstance(cell, str) and (value := _numeral(cell)) is not None:
                self.numerals.setdefault(value, []).append(code)
        return code


def _below(area: Area, cells: int) -> Area:
    """The rows after this many cells."""
    sheet, top, left, bottom, right = area
    return new_area((sheet, top + cells // (right - left + 1), left, bottom, right))


def _growing(area: Area, kind: str) -> Hashable:
    """One key for the areas from one corner, but so that none more than doubles unnoticed."""
    sheet, top, left, bottom, right = area
    return sheet, top, left, (bottom - top).bit_length(), right, kind


class Vector:
    """The cells of a settled area, row by row: all of them, or those `at` these positions."""

    def __init__(self, book: Workbook, area: Area, at: Any = ALL) -> None:
        store = book.remembered(_growing(area, "vector"), lambda: _Store(book, area))
        store.extend(book, area)
        self._book, self._area, self._store, self._at = book, area, store, at
        self.examples = store.examples
        """A cell for each code."""

    @property
    def numbers(self) -> Any:
        """NaN where the cell holds no number. Like `codes`, a view that must not be kept."""
        return np.frombuffer(self._store.numbers, count=self._area.size)[self._at]

    @property
    def codes(self) -> Any:
        """0 for a number. Other cells share a code if they are equal."""
        return np.frombuffer(self._store.codes, np.intc, count=self._area.size)[self._at]

    def equal_to(self, cell: Cell) -> Any:
        return self.numbers == cell if type(cell) is float else self.codes == self._store.known.get(identity(cell), -1)

    def spelling(self, value: float) -> list[int]:
        """The codes of the texts that read as this number."""
        return self._store.numerals.get(value, [])

    def summands(self, chosen: Any = True) -> Any:
        """The numbers among the chosen cells. An error among them is the function's result."""
        if self._store.errors and (errors := np.isin(self.codes, self._store.errors) & chosen).any():
            index = errors.argmax() if self._at is ALL else self._at[errors.argmax()]
            row, column = divmod(int(index), self._area.width)
            no_error(self._book.at(self._area.sheet, self._area.top + row, self._area.left + column))
        return self.numbers[(self.codes == 0) & chosen]


def filled_part(book: Workbook, area: Area) -> Vector:
    book.settle(area)
    return Vector(book, book.used(area))


class _Index:
    """Where each value stands, row by row from one corner. A text that reads as a number stands under that too."""

    def __init__(self, book: Workbook, area: Area) -> None:
        self.places: dict[Hashable, list[int]] = {}
        self._size = 0
        self.extend(book, area)

    def __len__(self) -> int:
        return self._size

    def extend(self, book: Workbook, area: Area) -> None:
        if self._size < area.size:
            cells = itertools.chain.from_iterable(book.values(_below(area, self._size)))
            for place, cell in enumerate(cells, self._size):
                self.places.setdefault(identity(cell), []).append(place)
                if type(cell) is str and (value := _numeral(cell)) is not None:
                    self.places.setdefault(value, []).append(place)
            self._size = area.size


def places_of(book: Workbook, area: Area, cell: Cell) -> tuple[list[int], int]:
    """Where a settled area holds this value: a list that may run on below the area, and how much of it does not."""
    index = book.remembered(_growing(area, "index"), lambda: _Index(book, area))
    index.extend(book, area)
    places = index.places.get(identity(cell), [])
    return places, bisect.bisect_left(places, area.size)


class Totals:
    """Those of the cells from one corner down. They go on from the last ones asked for, as a running total needs."""

    def __init__(self) -> None:
        self._start()

    def __len__(self) -> int:
        return 1

    def _start(self) -> None:
        self.size = self.filled = self.numbers = 0
        self.sum, self.min, self.max = 0.0, math.inf, -math.inf
        self.error: CellError | None = None

    def reach(self, book: Workbook, area: Area) -> None:
        if area.size == self.size:
            return
        if 0 < area.size - self.size <= _FEW_MORE:
            book.settle(more := _below(area, self.size))
            self._add(book.values(more))
        else:
            vars(self).update(book.remembered((area, "totals"), lambda: self._afresh(filled_part(book, area))))
        self.size = area.size

    def _add(self, rows: Rows) -> None:
        for cell in itertools.chain.from_iterable(rows):
            self.filled += cell is not None
            if type(cell) is float:
                self.numbers, self.sum = self.numbers + 1, self.sum + cell
                self.min, self.max = min(self.min, cell), max(self.max, cell)
            elif isinstance(cell, CellError):
                self.error = self.error or cell

    @np.errstate(all="ignore")
    def _afresh(self, cells: Vector) -> dict[str, Any]:
        self._start()
        numbers = cells.numbers[cells.codes == 0]
        self.filled, self.numbers = int(np.count_nonzero(~cells.equal_to(None))), len(numbers)
        if len(numbers):
            self.sum, self.min, self.max = float(np.cumsum(numbers)[-1]), float(numbers.min()), float(numbers.max())
        try:
            cells.summands()
        except Failed as failed:
            self.error = failed.error
        return dict(vars(self))


def totals_of(book: Workbook, area: Area) -> Totals:
    """Valid until the next call."""
    totals = book.remembered((*area[:3], area.right, "totals"), Totals)
    totals.reach(book, area)
    return totals
