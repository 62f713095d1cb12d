"""Searching a row or a column. Each list is indexed once, so a look-up in every row costs no more than the rows."""

import bisect
import fnmatch
import functools
import itertools
import re
from collections.abc import Hashable
from typing import Any, NamedTuple

from lsdxl.formula.areas import Area
from lsdxl.formula.operands import Array, Unevaluable, given, text
from lsdxl.formula.operators import sort_key
from lsdxl.formula.scope import Scope
from lsdxl.formula.values import Cell, CellError
from lsdxl.formula.varying import varies
from lsdxl.text import shown, tr

Source = Area | Array


def identity(cell: Cell) -> Hashable:
    """Equal for cells that match exactly: text in any case, but never TRUE and 1."""
    if isinstance(cell, str):
        return cell.lower()
    return (getattr(cell, "code", cell),) if isinstance(cell, bool | CellError) else cell


def wildcard(word: str) -> re.Pattern[str] | None:
    """What matches text in lower case, if the word holds * or ?, or the ~ that escapes them."""
    if not ("*" in word or "?" in word or "~" in word):
        return None
    pattern = re.sub(r"~([*?\[])|(\[)|~(.)", lambda m: m[3] or f"[{m[1] or m[2]}]", word.lower(), flags=re.DOTALL)
    return re.compile(fnmatch.translate(pattern))  # which never backtracks without end


def quoted(cell: Any) -> str:
    return "..." if varies(cell) else shown(text(given(cell, None)))


def _order(cell: Cell) -> Any:
    return sort_key(cell) if isinstance(cell, str) else cell


class _Ranked:
    """The cells of one type, with each one's rank among them."""

    def __init__(self, cells: list[Cell], kind: type) -> None:
        self.positions = [position for position, cell in enumerate(cells, 1) if type(cell) is kind]
        keys = [_order(cells[position - 1]) for position in self.positions]
        examples = dict(zip(keys, self.positions, strict=True))
        self.keys = sorted(examples)
        self.examples = [cells[examples[key] - 1] for key in self.keys]
        ranks = {key: rank for rank, key in enumerate(self.keys)}
        self.ranks = [ranks[key] for key in keys]
        self._bounds: dict[int, tuple[list[int], list[int]]] = {}

    def rank(self, cell: Cell) -> float:
        """Halfway between two ranks for a value that is not among the cells."""
        return (bisect.bisect_left(self.keys, _order(cell)) + bisect.bisect_right(self.keys, _order(cell)) - 1) / 2

    def bisected(self, cell: Cell, sign: int) -> int:
        """The last position before the values pass this one. If they pass it twice, Excel's answer is an accident."""
        if sign not in self._bounds:
            signed = [sign * rank for rank in self.ranks]
            lowest_after = list(itertools.accumulate(reversed(signed), min))[::-1]
            self._bounds[sign] = list(itertools.accumulate(signed, max)), lowest_after
        (highest_before, lowest_after), rank = self._bounds[sign], sign * self.rank(cell)
        count = bisect.bisect_right(highest_before, rank)
        passed_twice = count < len(self.ranks) and lowest_after[count] <= rank
        if passed_twice or (count and highest_before[count - 1] == rank != sign * self.ranks[count - 1]):
            raise Unevaluable(
                tr(
                    f"{quoted(cell)} is looked up in a list that is not sorted, so the answer would be arbitrary; "
                    "for an exact match, give FALSE or 0 as the last argument",
                    f"並べ替えられていない一覧から {quoted(cell)} を検索しているため、結果が定まりません。"
                    "完全一致なら最後の引数を FALSE か 0 にしてください",
                )
            )
        return self.positions[count - 1] if count else 0


class Line:
    """A row or a column to search. Positions count from 1, and 0 stands for none."""

    def __init__(self, array: Array) -> None:
        self.cells = [cell for row in array.rows for cell in row]
        self._length = array.height * array.width
        self._ranked: dict[type, _Ranked] = {}
        self._matched: dict[tuple[str, bool], int] = {}

    def __len__(self) -> int:
        return len(self.cells)

    @functools.cached_property
    def _first(self) -> dict[Hashable, int]:
        return dict(zip(map(identity, reversed(self.cells)), range(len(self), 0, -1), strict=True))

    @functools.cached_property
    def _last(self) -> dict[Hashable, int]:
        return {identity(cell): self._stretched(position) for position, cell in enumerate(self.cells, 1)}

    @functools.cached_property
    def _kinds(self) -> set[type]:
        return set(map(type, self.cells))

    def _stretched(self, position: int) -> int:
        """The array's last row stands for all that follow it."""
        return self._length if position == len(self) else position

    def _like(self, cell: Cell) -> _Ranked:
        if type(cell) not in self._ranked:
            self._ranked[type(cell)] = _Ranked(self.cells, type(cell))
        return self._ranked[type(cell)]

    def exact(self, cell: Cell, *, wildcards: bool, last: bool = False) -> int:
        index = self._last if last else self._first
        if not (wildcards and isinstance(cell, str) and (pattern := wildcard(cell))):
            return index.get(identity(cell), 0)
        if (cell, last) not in self._matched:
            found = [position for word, position in index.items() if isinstance(word, str) and pattern.match(word)]
            self._matched[cell, last] = max(found, default=0) if last else min(found, default=0)
        return self._matched[cell, last]

    def sorted(self, cell: Cell, sign: int) -> int:
        position = self._stretched(self._like(cell).bisected(cell, sign))
        return (self.exact(cell, wildcards=False) or position) if sign < 0 else position

    def nearest(self, cell: Cell, sign: int, *, last: bool) -> int:
        """An equal value, or else the next larger (1) or smaller (-1) one, in a list in any order."""
        if position := self.exact(cell, wildcards=False, last=last):
            return position
        if cell is not None and 0 <= (rank := self._like(cell).rank(cell) + sign / 2) < len(self._like(cell).keys):
            return self.exact(self._like(cell).examples[int(rank)], wildcards=False, last=last)
        kinds = [float, str, bool, type(None)][::sign]
        if self._kinds.intersection(kinds[kinds.index(type(cell)) + 1 :]):
            raise Unevaluable(
                tr(
                    f"the nearest match for {quoted(cell)} would be a blank or a value of another kind",
                    f"{quoted(cell)} に最も近い値が、空白または別の種類の値になります",
                )
            )
        return 0

    def binary(self, cell: Cell, sign: int, nearest: int) -> int:
        """Excel's binary search, which decides among equal values, and in a list of mixed kinds."""
        self.sorted(cell, sign)  # refuses a list that is not sorted
        low, high, found, key = 0, len(self) - 1, 0, sort_key(cell)
        while low <= high:
            middle = (low + high) // 2
            other = self.cells[middle]
            rank = (3, 0.0, "", "") if other is None or isinstance(other, CellError) else sort_key(other)
            found = middle + 1 if rank == key else found
            low, high = (middle + 1, high) if (rank < key) == (sign > 0) else (low, middle - 1)
        position = low + 1 if nearest == sign else low
        return found or (position if nearest and position <= len(self) else 0)


class Search(NamedTuple):
    """How a list is searched."""

    sign: int = 0
    """1 if the list is taken to be ascending, and -1 if descending."""
    nearest: int = 0
    """1 if the next larger value will do, and -1 if the next smaller."""
    wildcards: bool = False
    last: bool = False
    binary: bool = False

    def position(self, line: Line, cell: Cell) -> int:
        if self.binary and cell is not None:
            return line.binary(cell, self.sign, self.nearest)
        if self.sign and not self.binary:
            return line.sorted(cell, self.sign)
        if self.nearest:
            return line.nearest(cell, self.nearest, last=self.last)
        return line.exact(cell, wildcards=self.wildcards, last=self.last)


def line_of(scope: Scope, source: Source) -> Line:
    return scope.book.remembered((source, "line"), lambda: Line(scope.array(source)))
