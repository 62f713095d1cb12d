"""What a checker needs to review a compiled sheet: the cells that stand still, and the formulas that do not."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lsdxl.books.kit import Column, Page
from lsdxl.books.own_sheet.studies import Study
from lsdxl.books.system_reliability import wording as system
from lsdxl.formula.areas import Area
from lsdxl.formula.saved import without_prefixes
from lsdxl.input.values import CellError
from lsdxl.model import traps
from lsdxl.model.influence import constants
from lsdxl.text import Text

TITLE = Text("What the model reads", "モデルが読む内容")
WIDTHS = [18, 30, 13, 44]
MOST_FORMULAS, MOST_CONSTANTS = 300, 5000

_CELL, _LABEL = Column(Text("cell", "セル"), style="wrap"), Column(Text("label", "項目"), style="wrap")
_VALUE = Column(Text("value", "値"), style="right wrap")
_CONSTANTS = Text(
    "These are taken as exact. Look among them for load and resistance factors, for quantities that scatter, and for "
    "numbers that Goal Seek or a macro left, which would not follow the variables.",
    "これらは確定値として扱われます。荷重係数・耐力係数、ばらつくはずの量、ゴールシークやマクロが残した数値"
    "(確率変数に追従しません)がないか確認してください。",
)
_FORMULAS = Text(
    "Each gave the workbook's own value at the sheet's inputs. Look for factors that are typed inside them.",
    "どの数式も、シートの入力値でブックと同じ値になることを確認済みです。数式の中に直接書かれた係数がないか確認してください。",
)
_MORE = Text("{:,} more are not listed.", "ほか {:,} 件は省略しました。")


def correlation(page: Page, study: Study) -> None:
    matrix = study.correlation
    if matrix is not None and len(pairs := np.argwhere(np.triu(matrix, 1))):
        page.heading(system.CORRELATION)
        page.table([Column()] * 3, ((study.called(i), study.called(j), matrix[i, j]) for i, j in pairs))


def _table(page: Page, study: Study, cells: Sequence[tuple[Area, Any]], last: Text, most: int) -> None:
    fetched = study.model.compiled.fetched
    rows = []
    for cell, remark in cells[:most]:
        value = fetched.value(cell.resized(1, 1))
        shown = (
            float(f"{value:.6g}") if isinstance(value, float) else value.code if isinstance(value, CellError) else value
        )
        rows.append((fetched.place(cell), study.labels.of(cell.resized(1, 1)).description, shown, remark))
    page.table([_CELL, _LABEL, _VALUE, Column(last, style="wrap")], rows)
    if len(cells) > most:
        page.note(_MORE.format(len(cells) - most))


def write(page: Page, study: Study) -> None:
    compiled = study.model.compiled
    fetched, cone = compiled.fetched, compiled.cone

    def heading(words: Text) -> None:
        page.heading(Text("{}: {}", "{}: {}").format(study.name, words))

    heading(Text("cells that the variables stand for", "変数が置き換えるセル"))
    named = [(cell, each.name) for cell, each in zip(study.model.cells, study.variables, strict=True) if cell]
    _table(page, study, named, Text("variable", "変数"), len(named))
    fixed: list[tuple[Area, Any]] = [(cell, study.labels.of(cell).unit) for cell in constants(cone, fetched)]
    fixed += [(each.area, f"={each.text}") for each in traps.outside_values(compiled)]
    if fixed := [pair for pair in fixed if pair[0] not in compiled.inputs]:
        heading(Text("constants", "定数"))
        page.note(_CONSTANTS)
        _table(page, study, fixed, Text("unit, or source", "単位または出所"), MOST_CONSTANTS)
    varying = sorted((each.area, f"={without_prefixes(each.text)}") for each in compiled.varying)
    heading(Text("formulas that follow the variables", "変数に追従する数式"))
    page.note(_FORMULAS)
    _table(page, study, varying, Text("formula", "数式"), MOST_FORMULAS)
    heading(Text("lsdxl formulas", "lsdxl の数式"))
    for call in study.calls:
        single = call.result[0][0] if isinstance(call.result, list) and len(call.result) == 1 else None
        row = f"{call.sheet}!{call.address}", call.function, single, call.formula
        page.table([Column(style="wrap")] * len(row), [row])
