"""A range's cells as NumPy vectors, for the functions that go over long ranges again in every row."""

import array
import contextlib
import itertools
import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.lines import identity
from lsdxl.formula.operands import Failed, Unevaluable, no_error, number
from lsdxl.formula.values import Cell, CellError
from lsdxl.formula.workbook import Workbook

ALL = slice(None)


class Totals(NamedTuple):
    size: int = 0
    filled: int = 0
    numbers: int = 0
    sum: float = 0.0
    min: float = math.inf
    max: float = -math.inf
    has_errors: bool = False


class _Store:
    """Cells row by row from one corner. It can grow, so that A$1:A2, A$1:A3 and so on are each read only once."""

    def __init__(self, book: Workbook, area: Area) -> None:
        self.numbers, self.codes = array.array("d"), array.array("i")
        self.known: dict[Hashable, int] = {}
        self.examples: list[Cell] = [0.0]
        self.numerals: dict[float, list[int]] = {}
        self.errors: list[int] = []
        self.totals = Totals()
        self._index: dict[Hashable, list[int]] = {}
        self._indexed = 0
        self.extend(book, area)

    def __len__(self) -> int:
        return len(self.codes)

    def extend(self, book: Workbook, area: Area) -> None:
        if len(self) < area.size:
            rows = book.values(area._replace(top=area.top + len(self) // area.width))
            self.numbers.extend([cell if type(cell) is float else math.nan for row in rows for cell in row])
            self.codes.extend([0 if type(cell) is float else self._code(cell) for row in rows for cell in row])

    def indexed(self) -> dict[Hashable, list[int]]:
        """The positions of each number, and of each other code (as a tuple, so that it equals no number)."""
        for position in range(self._indexed, len(self)):
            code = self.codes[position]
            self._index.setdefault((code,) if code else self.numbers[position], []).append(position)
        self._indexed = len(self)
        return self._index

    def _code(self, cell: Cell) -> int:
        code = self.known.setdefault(identity(cell), len(self.examples))
        if code == len(self.examples):
            self.examples.append(cell)
            if isinstance(cell, CellError):
                self.errors.append(code)
            elif isinstance(cell, str):
                with contextlib.suppress(Failed, Unevaluable):
                    self.numerals.setdefault(number(cell), []).append(code)
        return code


class Vector:
    """The cells of a settled area, row by row: all of them, or those `at` these positions."""

    def __init__(self, book: Workbook, area: Area, at: Any = ALL) -> None:
        key = area._replace(bottom=area.height.bit_length()), "vector"  # so that none more than doubles unnoticed
        store = book.remembered(key, lambda: _Store(book, area))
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

    def positions(self, cell: Cell) -> list[int]:
        """Where this value stands, or a text that reads as this number. They may run on below the area."""
        if type(cell) is float:
            keys: list[Hashable] = [cell, *((code,) for code in self.spelling(cell))]
        else:
            keys = [(self._store.known.get(identity(cell)),)]
        found = [self._store.indexed().get(key, []) for key in keys]
        return found[0] if len(found) == 1 else sorted(itertools.chain(*found))

    def summands(self, chosen: Any = True) -> Any:
        """The numbers among the chosen cells. An error among them is the function's result."""
        if self._store.errors and (errors := np.isin(self.codes, self._store.errors) & chosen).any():
            index = errors.argmax() if self._at is ALL else self._at[errors.argmax()]
            row, column = divmod(int(index), self._area.width)
            no_error(self._book.at(self._area.sheet, self._area.top + row, self._area.left + column))
        return self.numbers[(self.codes == 0) & chosen]

    def totals(self) -> Totals:
        """Those of the whole area. They go on from the last ones asked for, as a running total needs."""
        size, store = self._area.size, self._store
        before = store.totals if store.totals.size <= size else Totals()
        codes = self.codes[before.size :]
        numbers = self.numbers[before.size :][codes == 0]
        with np.errstate(all="ignore"):
            store.totals = Totals(
                size,
                before.filled + int(np.count_nonzero(codes != store.known.get(None, -1))),
                before.numbers + len(numbers),
                float(np.cumsum(np.append(before.sum, numbers))[-1]),  # in order, as Excel adds
                float(numbers.min(initial=before.min)),
                float(numbers.max(initial=before.max)),
                before.has_errors or bool(store.errors and np.isin(codes, store.errors).any()),
            )
        return store.totals


def filled_part(book: Workbook, area: Area) -> Vector:
    book.settle(area)
    return Vector(book, book.used(area))
