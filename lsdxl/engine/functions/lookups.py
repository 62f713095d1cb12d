"""MATCH, VLOOKUP and their kin. Each list is indexed once, so a look-up in every row costs no more than the rows."""

import bisect
import fnmatch
import functools
import itertools
import re
from collections.abc import Hashable
from typing import Any

from lsdxl.engine.areas import Area
from lsdxl.engine.functions.positions import part, shaped
from lsdxl.engine.operands import OMITTED, Array, Failed, Unevaluable, Value, given, text
from lsdxl.engine.operators import sort_key
from lsdxl.engine.scope import Scope, worksheet
from lsdxl.input.values import Cell, CellError
from lsdxl.text import shown

Source = Area | Array


def identity(cell: Cell) -> Hashable:
    """Equal for cells that match exactly: text in any case, but never TRUE and 1."""
    if isinstance(cell, str):
        return cell.lower()
    return (getattr(cell, "code", cell),) if isinstance(cell, bool | CellError) else cell


def wildcard(word: str) -> re.Pattern[str] | None:
    """What matches text in lower case, if the word holds * or ?, or the ~ that escapes them."""
    if not re.search("[*?~]", word):
        return None
    pattern = re.sub(r"~([*?\[])|(\[)|~(.)", lambda m: m[3] or f"[{m[1] or m[2]}]", word.lower(), flags=re.DOTALL)
    return re.compile(fnmatch.translate(pattern))  # which never backtracks without end


def _quoted(cell: Cell) -> str:
    return shown(text(given(cell, None)))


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
                f"{_quoted(cell)} is looked up in a list that is not sorted, so the answer would be arbitrary; "
                "for an exact match, give FALSE or 0 as the last argument"
            )
        return self.positions[count - 1] if count else 0


class _Line:
    """A row or a column to search. Positions count from 1, and 0 stands for none."""

    def __init__(self, array: Array) -> None:
        self._cells = [cell for row in array.rows for cell in row]
        self._length = array.height * array.width
        self._ranked: dict[type, _Ranked] = {}
        self._matched: dict[tuple[str, bool], int] = {}

    def __len__(self) -> int:
        return len(self._cells)

    @functools.cached_property
    def _first(self) -> dict[Hashable, int]:
        return dict(zip(map(identity, reversed(self._cells)), range(len(self), 0, -1), strict=True))

    @functools.cached_property
    def _last(self) -> dict[Hashable, int]:
        return {identity(cell): self._stretched(position) for position, cell in enumerate(self._cells, 1)}

    @functools.cached_property
    def _kinds(self) -> set[type]:
        return set(map(type, self._cells))

    def _stretched(self, position: int) -> int:
        """The array's last row stands for all that follow it."""
        return self._length if position == len(self) else position

    def _like(self, cell: Cell) -> _Ranked:
        if type(cell) not in self._ranked:
            self._ranked[type(cell)] = _Ranked(self._cells, type(cell))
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
            raise Unevaluable(f"the nearest match for {_quoted(cell)} would be a blank or a value of another kind")
        return 0


def _line(scope: Scope, source: Source, *, down: bool) -> _Line:
    """The first column, or the first row."""
    first = (0, 1) if down else (1, 0)
    return scope.context.grid.remembered((source, down), lambda: _Line(scope.array(part(source, *first))))


def _vector(scope: Scope, value: Value, code: str) -> tuple[Source, bool]:
    source = shaped(scope, value)
    if source.height > 1 and source.width > 1:
        raise Failed(code, "the list to search must be one row or one column")
    return source, source.width == 1


def _found(position: int, cell: Cell) -> int:
    if not position:
        raise Failed("#N/A", f"the look-up finds no {_quoted(cell)}")
    return position


def _position(line: _Line, sought: Any, mode: float) -> int:
    cell = 0.0 if given(sought, None) is None else sought
    return _found(line.sorted(cell, 1 if mode > 0 else -1) if mode else line.exact(cell, wildcards=True), cell)


@worksheet("MATCH", "va|n")
def _match(scope: Scope, sought: Any, value: Value, mode: Any = 1.0) -> Value:
    source, down = _vector(scope, value, "#N/A")
    return float(_position(_line(scope, source, down=down), sought, given(mode, 0)))


def _table(down: bool, scope: Scope, sought: Any, value: Value, index: Any, is_sorted: Any = True) -> Value:
    source, index = shaped(scope, value), int(given(index, 0))
    position = _position(_line(scope, source, down=down), sought, given(is_sorted, False))
    if not 1 <= index <= (source.width if down else source.height):
        raise Failed("#REF!" if index > 0 else "#VALUE!", f"the table has no {'column' if down else 'row'} {index}")
    return scope.data(part(source, position, index) if down else part(source, index, position))


worksheet("VLOOKUP", "vai|b")(functools.partial(_table, True))
worksheet("HLOOKUP", "vai|b")(functools.partial(_table, False))


@worksheet("LOOKUP", "va|a")
def _lookup(scope: Scope, sought: Any, value: Value, results: Value = OMITTED) -> Value:
    source = shaped(scope, value)
    down = source.height >= source.width
    if results is OMITTED:
        return _table(down, scope, sought, source, source.width if down else source.height)
    position = _position(_line(scope, source, down=down), sought, 1)
    source, down = _vector(scope, results, "#N/A")
    if position > source.height * source.width:
        raise Unevaluable("the results of LOOKUP are fewer than the values that it searches")
    return scope.data(part(source, position, 1) if down else part(source, 1, position))


def _search(line: _Line, sought: Any, mode: Any, order: Any) -> int:
    cell, mode, order = given(sought, None), given(mode, 0), given(order, 1)
    if mode == 3:
        raise Unevaluable("lsdxl does not search by regular expressions")
    if mode not in (-1, 0, 1, 2) or order not in (-2, -1, 1, 2) or mode == abs(order) == 2:
        raise Failed("#VALUE!", "there is no such match mode or search mode")
    if abs(order) == 2 and cell is not None:
        line.sorted(cell, int(order) // 2)  # refuses a list that is not sorted
    if abs(mode) == 1:
        return line.nearest(cell, int(mode), last=order == -1)
    return line.exact(cell, wildcards=mode == 2, last=order == -1)


@worksheet("XMATCH", "va|ii")
def _xmatch(scope: Scope, sought: Any, value: Value, mode: Any = 0, order: Any = 1) -> Value:
    source, down = _vector(scope, value, "#VALUE!")
    return float(_found(_search(_line(scope, source, down=down), sought, mode, order), sought))


@worksheet("XLOOKUP", "vaa|aii")
def _xlookup(
    scope: Scope, sought: Any, value: Value, results: Value, missing: Value = OMITTED, mode: Any = 0, order: Any = 1
) -> Value:
    (source, down), table = _vector(scope, value, "#VALUE!"), shaped(scope, results)
    down = down and (source.height > 1 or table.height == 1)
    if (table.height != source.height) if down else (table.width != source.width):
        return CellError("#VALUE!", "the two lists of XLOOKUP differ in length")
    position = _search(_line(scope, source, down=down), sought, mode, order)
    if not position and missing is not OMITTED:
        return missing
    return part(table, _found(position, sought), 0) if down else part(table, 0, _found(position, sought))
