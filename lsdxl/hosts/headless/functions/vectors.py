"""A range's cells as NumPy vectors, for the functions that go over long ranges again in every row."""

import array
import contextlib
import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from lsdxl.cells.values import Cell, CellError
from lsdxl.hosts.headless.areas import Area
from lsdxl.hosts.headless.functions.lookups import identity
from lsdxl.hosts.headless.grid import Grid
from lsdxl.hosts.headless.operands import Failed, Unevaluable, no_error, number


class _Store:
    """Cells row by row from one corner. It can grow, so that A$1:A2, A$1:A3 and so on are each read only once."""

    def __init__(self, grid: Grid, area: Area) -> None:
        self.numbers, self.codes = array.array("d"), array.array("i")
        self.known: dict[Hashable, int] = {}
        self.examples: list[Cell] = [0.0]
        self.numerals: dict[float, list[int]] = {}
        self.errors: list[int] = []
        self.extend(grid, area)

    def __len__(self) -> int:
        return len(self.codes)

    def extend(self, grid: Grid, area: Area) -> None:
        if len(self) < area.size:
            rows = grid.values(area._replace(top=area.top + len(self) // area.width))
            self.numbers.extend([cell if type(cell) is float else math.nan for row in rows for cell in row])
            self.codes.extend([0 if type(cell) is float else self._code(cell) for row in rows for cell in row])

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
    """The cells of a settled area, row by row."""

    def __init__(self, grid: Grid, area: Area) -> None:
        key = area._replace(bottom=area.height.bit_length()), "vector"  # so that none more than doubles unnoticed
        store = grid.remembered(key, lambda: _Store(grid, area))
        store.extend(grid, area)
        self._grid, self._area, self._store = grid, area, store
        self.examples = store.examples
        """A cell for each code."""

    @property
    def numbers(self) -> Any:
        """NaN where the cell holds no number. Like `codes`, a view that must not be kept."""
        return np.frombuffer(self._store.numbers, count=self._area.size)

    @property
    def codes(self) -> Any:
        """0 for a number. Other cells share a code if they are equal."""
        return np.frombuffer(self._store.codes, np.intc, count=self._area.size)

    def equal_to(self, cell: Cell) -> Any:
        return self.numbers == cell if type(cell) is float else self.codes == self._store.known.get(identity(cell), -1)

    def spelling(self, value: float) -> list[int]:
        """The codes of the texts that read as this number."""
        return self._store.numerals.get(value, [])

    def summands(self, chosen: Any = True) -> Any:
        """The numbers among the chosen cells. An error among them is the function's result."""
        if self._store.errors:
            for index in np.flatnonzero(np.isin(self.codes, self._store.errors) & chosen)[:1]:
                row, column = divmod(int(index), self._area.width)
                no_error(self._grid.peek(self._area.sheet, self._area.top + row, self._area.left + column))
        return self.numbers[(self.codes == 0) & chosen]


def filled_part(grid: Grid, area: Area) -> Vector:
    grid.settle(area)
    return Vector(grid, grid.used(area))
