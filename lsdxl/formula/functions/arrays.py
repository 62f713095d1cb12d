"""Functions that rearrange arrays, and matrix algebra by NumPy."""

import functools
import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.positions import shaped
from lsdxl.formula.operands import (
    OMITTED,
    Array,
    Failed,
    Value,
    beyond,
    check_size,
    given,
    logical,
    no_error,
    number,
)
from lsdxl.formula.operators import sort_key
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import Cell, CellError, Rows
from lsdxl.text import tr


def _turned(array: Array, turn: bool = True) -> Array:
    """Rows and columns exchanged, so that one piece of code serves for both."""
    return Array.of(list(map(list, zip(*array.full(), strict=True)))) if turn else array


def _filled(rows: Rows) -> Array:
    if not rows:
        raise Failed("#CALC!", tr("the result is an empty array", "結果が空の配列です"))
    return Array.of(rows)


worksheet("TRANSPOSE", "a")(lambda scope, value: _turned(scope.array(value)))


@worksheet("SEQUENCE", "i|inn")
def _sequence(_: Scope, *args: Any) -> Value:
    height, width, start, step = (given(arg, 1.0) for arg in (*args, *[OMITTED] * (4 - len(args))))
    if min(height, width) < 1:
        raise Failed(
            "#VALUE!" if min(height, width) < 0 else "#CALC!",
            tr("SEQUENCE needs at least one row and column", "SEQUENCE には 1 以上の行数と列数が必要です"),
        )
    check_size(height, width)
    with np.errstate(all="ignore"):
        return array_of(start + step * np.arange(height * width).reshape(int(height), -1))


@worksheet("FILTER", "aa|a")
def _filter(scope: Scope, value: Value, condition: Value, if_empty: Value = OMITTED) -> Value:
    array, keep = scope.array(value), scope.array(condition)
    across = not (keep.width == 1 and keep.height == array.height)
    if across and (keep.height, keep.width) != (1, array.width):
        raise Failed(
            "#VALUE!", tr("the condition of FILTER does not fit its array", "FILTER の条件の大きさが配列と合いません")
        )
    array, keep = _turned(array, across), _turned(keep, across)
    count = keep.height if logical(keep.rows[-1][0]) else len(keep.rows)
    check_size(count, array.width)
    rows = [array.row(index) for index in range(count) if logical(keep.row(index)[0])]
    return if_empty if not rows and if_empty is not OMITTED else _turned(_filled(rows), across)


def _sorted(array: Array, keys: Sequence[tuple[Sequence[Cell], Any]]) -> Array:
    """Stable. Errors come after values, and blanks last in either direction."""
    order = list(range(array.height))
    for cells, direction in reversed(keys):
        if direction not in (1, -1):
            raise Failed("#VALUE!", tr("a sort order must be 1 or -1", "並べ替えの順序は 1 か -1 にしてください"))
        ranks = [(3, 0, "", "") if isinstance(cell, CellError) else cell is None or sort_key(cell) for cell in cells]
        filled = [index for index in order if cells[index] is not None]
        filled.sort(key=ranks.__getitem__, reverse=direction < 0)
        order = filled + [index for index in order if cells[index] is None]
    return Array.of(list(map(array.row, order)))


@worksheet("SORT", "a|aab")
def _sort(scope: Scope, value: Value, by: Value = OMITTED, order: Value = OMITTED, across: Any = False) -> Value:
    array = _turned(scope.array(value), given(across, False))
    columns, directions = ([number(c) for c in scope.array(given(v, 1.0)).cells()] for v in (by, order))
    directions *= len(columns) if len(directions) == 1 else 1
    if len(directions) != len(columns) or not all(1 <= column < array.width + 1 for column in columns):
        raise Failed(
            "#VALUE!",
            tr("SORT is asked for a column that its array does not have", "SORT に、配列にない列が指定されています"),
        )
    check_size(array.height, len(columns))
    keys = [[row[int(column) - 1] for row in array.full()] for column in columns]
    return _turned(_sorted(array, list(zip(keys, directions, strict=True))), given(across, False))


@worksheet("SORTBY", "aa|i(ai)")
def _sort_by(scope: Scope, value: Value, *args: Any) -> Value:
    array, lists = scope.array(value), list(map(scope.array, args[::2]))
    across = lists[0].width > 1
    if any((by.height, by.width) != ((1, array.width) if across else (array.height, 1)) for by in lists):
        raise Failed(
            "#VALUE!", tr("a list of SORTBY does not fit its array", "SORTBY の基準の大きさが配列と合いません")
        )
    keys = [(list(by.cells()), given(order, 1)) for by, order in zip(lists, [*args[1::2], 1], strict=False)]
    return _turned(_sorted(_turned(array, across), keys), across)


@worksheet("UNIQUE", "a|bb")
def _unique(scope: Scope, value: Value, across: Any = False, only_once: Any = False) -> Value:
    firsts: dict[object, list[Cell]] = {}
    counts: Counter[object] = Counter()
    for row, count in _turned(scope.array(value), given(across, False)).counted():
        key = tuple((type(c), c.lower() if isinstance(c, str) else getattr(c, "code", c)) for c in row)
        firsts.setdefault(key, row)
        counts[key] += count
    rows = [row for key, row in firsts.items() if counts[key] == 1 or not given(only_once, False)]
    return _turned(_filled(rows), given(across, False))


def _stack(across: bool, scope: Scope, *values: Value) -> Value:
    arrays = [Array([[v]], 1) if isinstance(v, CellError) else scope.array(v) for v in values]
    sizes = [(array.width, array.height) if across else (array.height, array.width) for array in arrays]
    width = max(size[1] for size in sizes)
    check_size(sum(size[0] for size in sizes), width)
    rows = [row + [beyond()] * (width - len(row)) for array in arrays for row in _turned(array, across).full()]
    return _turned(Array.of(rows), across)


def _choose(across: bool, scope: Scope, value: Value, *wanted: Value) -> Value:
    array = _turned(scope.array(value), across)
    indices = [int(number(cell)) for each in wanted for cell in scope.array(each).cells()]
    if not all(1 <= abs(index) <= array.height for index in indices):
        raise Failed(
            "#VALUE!",
            tr("a row or a column is chosen that the array does not have", "配列にない行または列が指定されています"),
        )
    check_size(len(indices), array.width)
    return _turned(Array.of([array.row(i - 1 if i > 0 else array.height + i) for i in indices]), across)


def _flatten(across: bool, scope: Scope, value: Value, ignore: Any = 0, by_column: Any = False) -> Value:
    skipped: Any = {0: (), 1: (type(None),), 2: (CellError,), 3: (type(None), CellError)}.get(given(ignore, 0))
    if skipped is None:
        raise Failed(
            "#VALUE!",
            tr(
                "the second argument of TOCOL and TOROW must be 0, 1, 2 or 3",
                "TOCOL と TOROW の第 2 引数は 0、1、2、3 のいずれかにしてください",
            ),
        )
    cells = _turned(scope.array(value), given(by_column, False)).cells()
    return _turned(_filled([[cell] for cell in cells if not isinstance(cell, skipped)]), across)


def _cut(keep: bool, scope: Scope, value: Value, rows: Any, columns: Any = OMITTED) -> Value:
    def kept(length: int, count: Any) -> range:
        whole = range(length)
        if count is OMITTED:
            return whole
        return whole[: int(count)] if (count >= 0) == keep else whole[int(count) :]

    source = shaped(scope, value)
    down, across = kept(source.height, rows), kept(source.width, columns)
    if down and across and isinstance(source, Area):
        corner = source._replace(top=source.top + down[0], left=source.left + across[0])
        return corner.resized(len(down), len(across))
    check_size(len(down), len(across))
    return _filled([scope.array(source).row(index)[across.start : across.stop] for index in down if across])


def _wrap(across: bool, scope: Scope, value: Value, count: Any, padding: Any = OMITTED) -> Value:
    array, count = scope.array(value), int(given(count, 0))
    if min(array.height, array.width) > 1 or count < 1:
        raise Failed(
            "#VALUE!" if count > 0 else "#NUM!",
            tr(
                "one row or column, and a count of at least 1, are needed",
                "1 行または 1 列の配列と、1 以上の個数が必要です",
            ),
        )
    cells = list(array.cells())
    check_size(len(cells) + count, 1)
    cells += [given(padding, beyond())] * (-len(cells) % count)
    return _turned(Array.of([cells[start : start + count] for start in range(0, len(cells), count)]), across)


worksheet("WRAPROWS", "ai|e")(functools.partial(_wrap, False))
worksheet("WRAPCOLS", "ai|e")(functools.partial(_wrap, True))
worksheet("VSTACK", "a(a)")(functools.partial(_stack, False))
worksheet("HSTACK", "a(a)")(functools.partial(_stack, True))
worksheet("CHOOSEROWS", "aa(a)")(functools.partial(_choose, False))
worksheet("CHOOSECOLS", "aa(a)")(functools.partial(_choose, True))
worksheet("TOCOL", "a|ib")(functools.partial(_flatten, False))
worksheet("TOROW", "a|ib")(functools.partial(_flatten, True))
worksheet("TAKE", "ai|i")(functools.partial(_cut, True))
worksheet("DROP", "ai|i")(functools.partial(_cut, False))


def matrix(scope: Scope, value: Value, *, square: bool = False) -> Any:
    """Every cell must hold a number."""
    array = scope.array(value)
    cells = list(itertools.chain.from_iterable(array.rows))
    if set(map(type, cells)) != {float}:
        no_error(next(cell for cell in cells if type(cell) is not float))
        raise Failed(
            "#VALUE!",
            tr("a matrix has a cell that is blank or is not a number", "行列に空白または数値でないセルがあります"),
        )
    if square and array.height != array.width:
        raise Failed("#VALUE!", tr("the matrix is not square", "正方行列ではありません"))
    return np.array(array.full())


def array_of(numbers: Any) -> Array:
    if not np.isfinite(numbers).all():
        raise OverflowError
    return Array.of(numbers.tolist())


def _algebra(name: str, kinds: str, body: Callable[..., Value]) -> None:
    worksheet(name, kinds)(np.errstate(all="ignore")(body))


def _product(scope: Scope, *values: Value) -> Value:
    left, right = (matrix(scope, value) for value in values)
    if left.shape[1] != len(right):
        raise Failed(
            "#VALUE!", tr("the matrices of MMULT do not fit each other", "MMULT の 2 つの行列の大きさが合いません")
        )
    check_size(len(left), right.shape[1])
    return array_of(left @ right)


def _unit(_: Scope, size: Any) -> Value:
    if given(size, 0) < 1:
        raise Failed("#VALUE!", tr("MUNIT needs a size of at least 1", "MUNIT の次数は 1 以上にしてください"))
    check_size(size, size)
    return array_of(np.eye(int(size)))


_algebra("MMULT", "aa", _product)
_algebra("MUNIT", "i", _unit)
_algebra("MINVERSE", "a", lambda scope, value: array_of(np.linalg.inv(matrix(scope, value, square=True))))
_algebra("MDETERM", "a", lambda scope, value: float(np.linalg.det(matrix(scope, value, square=True))))
