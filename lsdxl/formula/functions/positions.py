"""Functions that give a reference, or that ask where one lies. They read no cell that they do not return."""

import re
from typing import Any

from lsdxl.formula.areas import Area, letters, new_area, place
from lsdxl.formula.operands import OMITTED, Areas, Array, Failed, Unevaluable, Value, as_array, first, given
from lsdxl.formula.saved import parse, without_prefixes
from lsdxl.formula.scope import Scope, plain_functions, worksheet
from lsdxl.formula.syntax import Name, Range
from lsdxl.formula.values import CellError
from lsdxl.text import shown, tr


def reference(value: Value, function: str) -> Area:
    if isinstance(value, CellError):
        raise Failed(value)
    if not isinstance(value, Area):
        raise Unevaluable(
            tr(
                f"{function} is given something that is not one range",
                f"{function} に 1 つのセル範囲でないものが渡されています",
            )
        )
    return value


def shaped(scope: Scope, value: Value) -> Area | Array:
    return value if isinstance(value, Area) else scope.array(value)


def part(source: Area | Array, row: int, column: int) -> Value:
    """One cell, counting from 1. 0 stands for all rows or all columns."""
    if isinstance(source, Area):
        sheet, top, left, bottom, right = source
        top, bottom = (top + row - 1,) * 2 if row else (top, bottom)
        left, right = (left + column - 1,) * 2 if column else (left, right)
        return new_area((sheet, top, left, bottom, right))
    if row:
        return source.row(row - 1)[column - 1] if column else Array.of([source.row(row - 1)])
    return Array([[cells[column - 1]] for cells in source.rows], source.height) if column else source


@worksheet("INDEX", "an|nn")
def _index(scope: Scope, value: Value, row: Any, column: Any = None, which: Any = 1.0) -> Value:
    parts = value.parts if isinstance(value, Areas) else (value,)
    if not 1 <= given(which, 1) < len(parts) + 1:
        raise Failed(
            "#REF!",
            tr(
                "INDEX is asked for a range that it was not given",
                "INDEX に、渡されていない領域の番号が指定されています",
            ),
        )
    source = shaped(scope, parts[int(given(which, 1)) - 1])
    if column is None and source.height == 1:
        row, column = 1, row
    elif column is None and source.width > 1 and isinstance(source, Area) and given(row, 0):
        raise Failed(
            "#REF!",
            tr(
                "INDEX needs both a row and a column for this range",
                "この範囲では INDEX に行番号と列番号の両方が必要です",
            ),
        )
    row, column = int(given(row, 0)), int(given(column, 0) or 0)
    if min(row, column) < 0 or row > source.height or column > source.width:
        reason = tr(
            f"INDEX is asked for row {row}, column {column} of {source.height} × {source.width} cells",
            f"INDEX に {source.height} × {source.width} セルの範囲の {row} 行 {column} 列目が指定されています",
        )
        raise Failed("#VALUE!" if min(row, column) < 0 else "#REF!", reason)
    return part(source, row or int(source.height == 1), column or int(source.width == 1))


def _size(size: float) -> int:
    return int(size) or (size > 0) - (size < 0)


@worksheet("OFFSET", "rnn|nn")
def _offset(scope: Scope, value: Value, down: Any, across: Any, height: Any = OMITTED, width: Any = OMITTED) -> Value:
    area = reference(value, "OFFSET")
    top, left = area.top + int(given(down, 0)), area.left + int(given(across, 0))
    height, width = _size(given(height, area.height)), _size(given(width, area.width))
    top, left = top + min(height + 1, 0), left + min(width + 1, 0)  # a negative size reaches back
    moved = Area(area.sheet, top, left, top + abs(height) - 1, left + abs(width) - 1)
    if not moved.on_sheet:
        raise Failed(
            "#REF!",
            tr("OFFSET gives a range that is empty or off the sheet", "OFFSET の範囲が空か、シートの外にあります"),
        )
    return moved


@worksheet("INDIRECT", "t|b")
def _indirect(scope: Scope, text: Any, a1: Any = True) -> Value:
    if a1 is not True:
        raise Unevaluable(
            tr("lsdxl does not read R1C1 references in INDIRECT", "lsdxl は INDIRECT の R1C1 形式の参照を読みません")
        )
    failure = CellError(
        "#REF!",
        tr(
            f"INDIRECT is given {shown(text)}, which is not a reference",
            f"INDIRECT に渡された {shown(text)} は参照ではありません",
        ),
    )
    if re.search(r"\[.*\].*!", given(text, "")):
        raise Unevaluable(
            tr(
                "it refers to another workbook, and lsdxl follows no link",
                "他のブックを参照しています。lsdxl はリンクをたどりません",
            ),
            "#REF!",
        )
    try:
        tree = parse(given(text, "").strip())
    except Unevaluable:
        return failure
    if isinstance(tree, Name) and "[" not in tree.name:
        book, name = scope.book, tree.name.lower()
        if name not in book.tables and all(name != defined for _, defined in book.names):
            return failure
    elif not isinstance(tree, Range | Name) and getattr(tree, "name", "") not in (":", "ANCHORARRAY"):
        return failure
    value = Scope(scope.context, scope.cells, (0, 0), arrays=True).value(tree)
    return value if isinstance(value, Area | CellError) else failure


def _area_or_here(scope: Scope, value: Value, function: str) -> Area:
    scope.context.positional |= value is OMITTED
    return scope.cells if value is OMITTED else reference(value, function)


@worksheet("ROW", "|r")
def _row(scope: Scope, value: Value = OMITTED) -> Value:
    rows = _area_or_here(scope, value, "ROW").rows
    return Array.of([[float(row)] for row in rows]) if scope.arrays and len(rows) > 1 else float(rows[0])


@worksheet("COLUMN", "|r")
def _column(scope: Scope, value: Value = OMITTED) -> Value:
    columns = _area_or_here(scope, value, "COLUMN").columns
    return Array.of([list(map(float, columns))]) if scope.arrays and len(columns) > 1 else float(columns[0])


worksheet("ROWS", "a")(lambda scope, value: shaped(scope, value).height)
worksheet("COLUMNS", "a")(lambda scope, value: shaped(scope, value).width)
worksheet("ISREF", "r")(lambda scope, value: isinstance(value, Area | Areas))


@worksheet("ISFORMULA", "r")
def _is_formula(scope: Scope, value: Value) -> Value:
    area = reference(value, "ISFORMULA")
    if not area.is_cell:
        raise Unevaluable(
            tr("lsdxl evaluates ISFORMULA for one cell only", "lsdxl の ISFORMULA は 1 つのセルにだけ使えます")
        )
    return scope.book.formula(area) is not None


@worksheet("FORMULATEXT", "r")
def _formula_text(scope: Scope, value: Value) -> Value:
    area = reference(value, "FORMULATEXT")
    formula = scope.book.formula(area)
    if not area.is_cell or (formula and re.search(r"\[|ANCHORARRAY|SINGLE|^TABLE\(", formula.text)):
        raise Unevaluable(
            tr(
                "lsdxl evaluates FORMULATEXT for one cell only, whose formula is shown as it is saved",
                "lsdxl の FORMULATEXT は、保存された形のまま表示される数式のセル 1 つにだけ使えます",
            )
        )
    if formula is None:
        raise Failed("#N/A", tr(f"{area.ref} holds no formula", f"{area.ref} に数式がありません"))
    typed = "=" + without_prefixes(formula.text)
    return f"{{{typed}}}" if formula.is_array else typed


@worksheet("SINGLE", "a")
def _single(scope: Scope, value: Value) -> Value:
    """The operator @."""
    return scope.intersected(value) if isinstance(value, Area) else first(as_array(scope.data(value)))


@worksheet("ANCHORARRAY", "r")
def _spill(scope: Scope, value: Value) -> Value:
    """The operator #."""
    area = reference(value, "#")
    filled = scope.book.spill(area) if area.is_cell else None
    if filled is None:
        raise Failed(
            "#REF!",
            tr(f"{area.ref}# refers to a cell that holds no formula", f"{area.ref}# の参照先のセルに数式がありません"),
        )
    return filled


def _address(row: float, column: float, kind: float = 1, a1: bool = True, sheet: str | None = None) -> str:
    fixed_row, fixed_column = kind in (1, 2), kind in (1, 3)
    checked = Area(0, *[int(row) if a1 or fixed_row else 1, int(column) if a1 or fixed_column else 1] * 2)
    if kind not in (1, 2, 3, 4) or not checked.on_sheet:
        raise Failed(
            "#VALUE!",
            tr("ADDRESS is asked for a cell that no sheet has", "ADDRESS にシート上にないセルが指定されています"),
        )
    if a1:
        cell = f"{'$' if fixed_column else ''}{letters(int(column))}{'$' if fixed_row else ''}{row:.0f}"
    else:
        pieces = ("R", row, fixed_row), ("C", column, fixed_column)
        cell = "".join(f"{sign}{n:.0f}" if fixed else f"{sign}[{n:.0f}]" if n else sign for sign, n, fixed in pieces)
    return cell if sheet is None else place(sheet, cell) if sheet else "!" + cell


plain_functions({"ADDRESS": ("ii|ibt", _address, {2: 1.0, 3: True})})
