"""MATCH, VLOOKUP and their kin. Each has `find` search for a position, and fetches what is there."""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

from lsdxl.formula.areas import Area
from lsdxl.formula.functions.lines import Search, Source, line_of, quoted
from lsdxl.formula.functions.positions import part, shaped
from lsdxl.formula.operands import OMITTED, Failed, Unevaluable, Value, given
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import CellError
from lsdxl.text import tr

Find: TypeAlias = Callable[[Scope, Any, Source, Search, Callable[[int], Value]], Value]
"""Of the value sought, the row or column, the way to search, and what to do with the position (0 for none)."""

_ASCENDING, _DESCENDING, _EXACT = Search(sign=1), Search(sign=-1), Search(wildcards=True)


def _find(scope: Scope, sought: Any, source: Source, search: Search, fetch: Callable[[int], Value]) -> Value:
    return fetch(search.position(line_of(scope, source), sought))


def _first_line(scope: Scope, source: Source, *, down: bool) -> Source:
    """The first column, or the first row."""
    if isinstance(source, Area):
        return source.resized(source.height, 1) if down else source.resized(1, source.width)
    return scope.book.remembered((source, down), lambda: scope.array(part(source, int(not down), int(down))))


def _vector(scope: Scope, value: Value, code: str) -> tuple[Source, bool]:
    source = shaped(scope, value)
    if source.height > 1 and source.width > 1:
        raise Failed(
            code, tr("the list to search must be one row or one column", "検索範囲は 1 行または 1 列にしてください")
        )
    return source, source.width == 1


def _found(position: int, cell: Any) -> int:
    if not position:
        raise Failed("#N/A", tr(f"the look-up finds no {quoted(cell)}", f"検索値 {quoted(cell)} が見つかりません"))
    return position


def _classic(mode: float) -> Search:
    return _ASCENDING if mode > 0 else _DESCENDING if mode else _EXACT


def _zero_for_blank(sought: Any) -> Any:
    return 0.0 if given(sought, None) is None else sought


def _match(find: Find, scope: Scope, sought: Any, value: Value, mode: Any = 1.0) -> Value:
    source, sought = _vector(scope, value, "#N/A")[0], _zero_for_blank(sought)
    return find(scope, sought, source, _classic(given(mode, 0)), lambda position: float(_found(position, sought)))


def _table(down: bool, find: Find, scope: Scope, sought: Any, value: Value, index: Any, ordered: Any = True) -> Value:
    if isinstance(value, str):
        raise Failed(
            "#VALUE!", tr("the table of a look-up is text, and not a range", "検索する表が範囲ではなく文字列です")
        )
    source, index, sought = shaped(scope, value), int(given(index, 0)), _zero_for_blank(sought)

    def fetch(position: int) -> Value:
        _found(position, sought)
        if not 1 <= index <= (source.width if down else source.height):
            reason = (
                tr(f"the table has no column {index}", f"表に {index} 列目がありません")
                if down
                else tr(f"the table has no row {index}", f"表に {index} 行目がありません")
            )
            raise Failed("#REF!" if index > 0 else "#VALUE!", reason)
        return scope.data(part(source, position, index) if down else part(source, index, position))

    return find(scope, sought, _first_line(scope, source, down=down), _classic(given(ordered, False)), fetch)


def _lookup(find: Find, scope: Scope, sought: Any, value: Value, results: Value = OMITTED) -> Value:
    source, sought = shaped(scope, value), _zero_for_blank(sought)
    down = source.height >= source.width
    if results is OMITTED:
        return _table(down, find, scope, sought, source, source.width if down else source.height)

    def fetch(position: int) -> Value:
        _found(position, sought)
        line, column = _vector(scope, results, "#N/A")
        if position > line.height * line.width:
            raise Unevaluable(
                tr(
                    "the results of LOOKUP are fewer than the values that it searches",
                    "LOOKUP の対応範囲が検査範囲より小さくなっています",
                )
            )
        return scope.data(part(line, position, 1) if column else part(line, 1, position))

    return find(scope, sought, _first_line(scope, source, down=down), _classic(1), fetch)


def _modern(mode: Any, order: Any) -> Search:
    mode, order = int(given(mode, 0)), int(given(order, 1))
    if mode == 3:
        raise Unevaluable(tr("lsdxl does not search by regular expressions", "lsdxl は正規表現による検索を行いません"))
    if mode not in (-1, 0, 1, 2) or order not in (-2, -1, 1, 2) or mode == abs(order) == 2:
        raise Failed(
            "#VALUE!",
            tr("there is no such match mode or search mode", "そのような一致モードまたは検索モードはありません"),
        )
    binary = abs(order) == 2
    return Search(order // 2 if binary else 0, mode if mode < 2 else 0, mode == 2, order == -1, binary)


def _xmatch(find: Find, scope: Scope, sought: Any, value: Value, mode: Any = 0, order: Any = 1) -> Value:
    source, sought = _vector(scope, value, "#VALUE!")[0], given(sought, None)
    return find(scope, sought, source, _modern(mode, order), lambda position: float(_found(position, sought)))


def _xlookup(
    find: Find,
    scope: Scope,
    sought: Any,
    value: Value,
    results: Value,
    missing: Value = OMITTED,
    mode: Any = 0,
    order: Any = 1,
) -> Value:
    (source, down), table = _vector(scope, value, "#VALUE!"), shaped(scope, results)
    down = down and (source.height > 1 or table.height == 1)
    if (table.height != source.height) if down else (table.width != source.width):
        return CellError(
            "#VALUE!", tr("the two lists of XLOOKUP differ in length", "XLOOKUP の検索範囲と戻り範囲の長さが異なります")
        )

    def fetch(position: int) -> Value:
        if not position and missing is not OMITTED:
            return missing
        return part(table, _found(position, sought), 0) if down else part(table, 0, _found(position, sought))

    return find(scope, given(sought, None), source, _modern(mode, order), fetch)


LOOKUPS: dict[str, tuple[str, Callable[..., Value]]] = {
    "MATCH": ("va|n", _match),
    "VLOOKUP": ("vai|b", functools.partial(_table, True)),
    "HLOOKUP": ("vai|b", functools.partial(_table, False)),
    "LOOKUP": ("va|a", _lookup),
    "XMATCH": ("va|ii", _xmatch),
    "XLOOKUP": ("vaa|aii", _xlookup),
}
for _name, (_kinds, _body) in LOOKUPS.items():
    worksheet(_name, _kinds)(functools.partial(_body, _find))
