"""What a checker needs to review a compiled sheet: the cells that stand still, and the formulas that do not."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from lsdxl.books.kit import Column, Page
from lsdxl.books.own_sheet.studies import Study
from lsdxl.books.system_reliability import wording as system
from lsdxl.formula.areas import Area
from lsdxl.formula.saved import without_prefixes
from lsdxl.input.values import Cell, CellError
from lsdxl.model import traps
from lsdxl.model.influence import constants
from lsdxl.text import Text

TITLE = Text("What the model reads", "モデルが読む内容")
WIDTHS = [18, 30, 13, 44]
MOST_FORMULAS, MOST_CONSTANTS = 300, 5000

_CELL, _LABEL = Column(Text("cell", "セル"), style="wrap"), Column(Text("label", "項目"), style="wrap")
_VALUE = Column(Text("value", "値"), style="center wrap")
_CONSTANTS = Text(
    "These are taken as exact. Look among them for load and resistance factors, for quantities that scatter, and for "
    "numbers that Goal Seek or a macro left, which would not follow the variables.",
    "これらは定数として扱われます。荷重係数・耐力係数、ばらつくはずの量、ゴールシークやマクロが残した数値"
    "(確率変数に追従しません)がないか確認してください。",
)
_FORMULAS = Text(
    "Each gave the workbook's own value at the sheet's inputs. Look for factors that are typed inside them.",
    "どの数式も、シートの入力値でブックと同じ値になることを確認済みです。数式の中に直接書かれた係数がないか確認してください。",
)
_TABLE_ROW = Text("(a row of a table)", "(表の 1 行)")
_MOST_IN_A_ROW = 20
_MORE = Text("{:,} more are not listed.", "ほか {:,} 件は省略しました。")


def correlation(page: Page, study: Study) -> None:
    matrix = study.correlation
    if matrix is not None and len(pairs := np.argwhere(np.triu(matrix, 1))):
        page.heading(system.CORRELATION)
        page.table([Column()] * 3, ((study.called(i), study.called(j), matrix[i, j]) for i, j in pairs))


def _shown(value: Cell) -> Cell:
    return float(f"{value:.6g}") if isinstance(value, float) else value.code if isinstance(value, CellError) else value


def _table(page: Page, study: Study, cells: Sequence[tuple[Area, Any]], last: Text, most: int) -> None:
    """A range of typed cells has its values in the last column."""
    fetched = study.model.compiled.fetched
    rows: list[tuple[Any, ...]] = []
    for cell, remark in cells[:most]:
        first = cell.resized(1, 1)
        if cell.is_cell or fetched.formula(first):
            rows.append((fetched.place(cell), study.labels.of(first).description, _shown(fetched.value(first)), remark))
        else:
            rows.append((fetched.place(cell), _TABLE_ROW, None, remark))
    page.table([_CELL, _LABEL, _VALUE, Column(last, style="wrap")], rows)
    if len(cells) > most:
        page.note(_MORE.format(len(cells) - most))


def _constants(study: Study) -> Iterator[tuple[Area, str]]:
    """Each with its unit. Neighbours that are read only as part of a range come as one row, with their values."""
    compiled, stated = study.model.compiled, study.stated
    fetched = compiled.fetched
    alone = {area for areas in compiled.cone.reads.values() for area in areas if area.is_cell} | compiled.inputs.keys()
    held = (cell for cell in compiled.inputs if fetched.formula(cell))
    runs: list[Area] = []
    for cell in sorted({*constants(compiled.cone, fetched), *held} - stated.keys()):
        last = runs[-1] if runs else cell
        follows = (last.sheet, last.top, last.right + 1) == (cell.sheet, cell.top, cell.left)
        if follows and last not in alone and cell not in alone and last.width < _MOST_IN_A_ROW:
            runs[-1] = last._replace(right=cell.right)
        else:
            runs.append(cell)
    for run in runs:
        texts = (f"{each:g}" if isinstance(each, float) else str(_shown(each)) for each in fetched.values(run)[0])
        yield run, study.labels.of(run).unit if run.is_cell else ",  ".join(texts)


def write(page: Page, study: Study) -> None:
    compiled = study.model.compiled

    def heading(words: Text) -> None:
        page.heading(Text("{}: {}", "{}: {}").format(study.name, words))

    heading(Text("cells that the variables stand for", "変数が置き換えるセル"))
    named = [(cell, each.name) for cell, each in study.stated.items() if isinstance(cell, Area)]
    _table(page, study, named, Text("variable", "変数"), len(named))
    if fixed := [*_constants(study), *((each.area, f"={each.text}") for each in traps.outside_values(compiled))]:
        heading(Text("constants", "定数"))
        page.note(_CONSTANTS)
        _table(page, study, fixed, Text("unit, values or source", "単位・値・出所"), MOST_CONSTANTS)
    varying = sorted((each.area, f"={without_prefixes(each.text)}") for each in compiled.varying)
    heading(Text("formulas that follow the variables", "変数に追従する数式"))
    page.note(_FORMULAS)
    _table(page, study, varying, Text("formula", "数式"), MOST_FORMULAS)
    heading(Text("lsdxl formulas", "lsdxl の数式"))
    for call in study.calls:
        single = call.result[0][0] if isinstance(call.result, list) and len(call.result) == 1 else None
        row = f"{call.sheet}!{call.address}", call.function, _shown(single), call.formula
        page.table([Column(style=column.style) for column in (_CELL, _LABEL, _VALUE, _CELL)], [row])
