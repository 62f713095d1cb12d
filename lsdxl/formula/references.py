"""Which cells a range or a structured reference means."""

import re
from collections.abc import Sequence

from lsdxl.formula.areas import LAST_COLUMN, LAST_ROW, Area, new_area
from lsdxl.formula.operands import Areas, Failed, Unevaluable, Value
from lsdxl.formula.saved import moved
from lsdxl.formula.syntax import Range
from lsdxl.formula.values import CellError
from lsdxl.formula.varying import Choice, spread
from lsdxl.formula.workbook import Table, Workbook
from lsdxl.text import shown, tr

_ITEM = re.compile(r"\[((?:[^\[\]']|'.)*)\]", re.DOTALL)


def sheet_number(book: Workbook, name: str) -> int:
    if name.lower() in book.sheet_numbers:
        return book.sheet_numbers[name.lower()]
    if "[" in name or re.search(r"\.xl\w{1,2}$", name, re.IGNORECASE):
        raise Unevaluable(
            tr(
                "it refers to another workbook, and lsdxl follows no link",
                "他のブックを参照しています。lsdxl はリンクをたどりません",
            ),
            "#REF!",
        )
    raise Failed("#REF!", tr(f"there is no sheet {shown(name)}", f"シート {shown(name)} がありません"))


def locate(book: Workbook, tree: Range, sheet: int, shift: tuple[int, int]) -> Area | Areas:
    top, left, bottom, right = tree.top[0], tree.left[0], tree.bottom[0], tree.right[0]
    if tree.relative and shift[0]:
        top, bottom = moved(tree.top, shift[0], LAST_ROW), moved(tree.bottom, shift[0], LAST_ROW)
    if tree.relative and shift[1]:
        left, right = moved(tree.left, shift[1], LAST_COLUMN), moved(tree.right, shift[1], LAST_COLUMN)
    if top > bottom:
        top, bottom = bottom, top
    if left > right:
        left, right = right, left
    if ":" in tree.sheet and "[" not in tree.sheet:
        ends = [sheet_number(book, name) for name in tree.sheet.split(":")]
        return Areas(tuple(Area(index, top, left, bottom, right) for index in range(min(ends), max(ends) + 1)))
    return new_area((sheet_number(book, tree.sheet) if tree.sheet else sheet, top, left, bottom, right))


def combine(operator: str, values: Sequence[Value]) -> Value:
    """The range (colon), intersection (space) or union (comma) of two references."""
    if Choice in map(type, values):
        return spread(lambda *cases: combine(operator, cases), values)  # type: ignore[no-any-return]
    one, other = values
    if isinstance(one, CellError) or isinstance(other, CellError):
        return one if isinstance(one, CellError) else other
    if operator == "," and isinstance(one, Area | Areas) and isinstance(other, Area | Areas):
        return Areas(tuple(part for v in (one, other) for part in (v.parts if isinstance(v, Areas) else (v,))))
    if not (isinstance(one, Area) and isinstance(other, Area)):
        raise Unevaluable(
            tr(
                f"the operator '{operator}' is applied to something that is not a range",
                f"演算子 '{operator}' をセル範囲でないものに使っています",
            )
        )
    if one.sheet != other.sheet:
        raise Failed("#VALUE!", tr("the ends of a range are on different sheets", "範囲の両端が別のシートにあります"))
    area = one.join(other) if operator == ":" else one.meet(other)
    if area is None:
        raise Failed(
            "#NULL!",
            tr(
                "two ranges with a space between them have no cell in common",
                "空白でつないだ 2 つの範囲に共通のセルがありません",
            ),
        )
    return area


def structured(book: Workbook, text: str, here: Area) -> Area:
    """A reference such as Loads[cov], Loads[[#This Row],[cov]] or Loads[[#Headers],[name]:[cov]]."""
    name, _, inside = text.partition("[")
    around = (table for table in book.tables.values() if not name and table.area.meet(here))
    table = book.tables.get(name.lower()) or next(around, None)
    if table is None:
        raise Unevaluable(tr(f"there is no table {shown(name)}", f"テーブル {shown(name)} がありません"), "#NAME?")
    inside = inside.removesuffix("]")
    specials = {"#this row"} if inside.startswith("@") else set()
    inside = inside.removeprefix("@")
    columns = []
    for item in _ITEM.findall(inside) if inside.lstrip().startswith("[") else filter(None, [inside]):
        heading = re.sub(r"'(.)", r"\1", item, flags=re.DOTALL).lower()
        if item.startswith("#"):
            specials.add(heading.strip())
        elif heading in table.columns:
            columns.append(table.area.left + table.columns.index(heading))
        else:
            raise Unevaluable(
                tr(
                    f"the table {shown(name)} has no column {shown(item)}",
                    f"テーブル {shown(name)} に列 {shown(item)} がありません",
                ),
                "#REF!",
            )
    spans = [_rows(table, special, here.top) for special in specials or {"#data"}]
    rows = [row for span in spans if span for row in (span[0], span[-1])]
    if not rows:
        raise Failed(
            "#VALUE!" if "#this row" in specials else "#REF!",
            tr(f"the table has no row for {shown(text)}", f"テーブルに {shown(text)} に当たる行がありません"),
        )
    columns = columns or [table.area.left, table.area.right]
    return Area(table.area.sheet, min(rows), min(columns), max(rows), max(columns))


def _rows(table: Table, special: str, row: int) -> range:
    rows = table.area.rows
    end = len(rows) - table.total_rows
    data = rows[table.header_rows : end]
    known = {
        "#all": rows,
        "#data": data,
        "#headers": rows[: table.header_rows],
        "#totals": rows[end:],
        "#this row": range(row, row + (row in data)),
    }
    if special not in known:
        raise Unevaluable(
            tr(f"{shown(special)} is no part of a table", f"{shown(special)} はテーブルの部分の名前ではありません"),
            "#NAME?",
        )
    return known[special]
