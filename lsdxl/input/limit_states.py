"""The range of limit states: texts, or a designer's own cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from lsdxl.errors import LsdError
from lsdxl.input import values, words
from lsdxl.input.arguments import Arg
from lsdxl.input.tables import split_heading
from lsdxl.input.values import Cells, Grid, is_blank
from lsdxl.input.variables import Variables
from lsdxl.model import Model, verdicts
from lsdxl.probability import Variable
from lsdxl.text import Text, shown, tr

LimitStates: TypeAlias = list[str] | Model


@dataclass(frozen=True)
class Unreadable:
    """In place of the limit states, where their cells gave no model."""

    reason: str


_HEADING = words.Words(
    "heading",
    {"limit state": "limit states|limit state function|formula|expression|限界状態|限界状態関数|性能関数|数式"},
)
_NAME = words.Words("heading", {"name": words.STATISTICS["name"]})


def _filled(rows: Grid) -> list[tuple[int, int]]:
    return [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if not is_blank(cell)]


def _refuse_gaps(rows: Grid, top: int, column: int, place: str) -> None:
    """A mode that has a name but no formula would otherwise count as safe."""
    if column and _NAME.find(str(rows[top][column - 1])):
        for i, row in enumerate(rows[top + 1 :], top + 2):
            if is_blank(row[column]) and not is_blank(row[column - 1]):
                name = shown(row[column - 1])
                raise LsdError(
                    tr(
                        f"{place}, row {i}: {name} has no limit state; type one, or clear the name",
                        f"{place}, {i} 行目: {name} に限界状態関数がありません。式を入力するか、名前を消してください",
                    )
                )


def read_texts(cells: Cells, place: str) -> list[str]:
    """Every filled cell of a row or a column; or, under a heading such as 'limit state', those of that column."""
    rows = values.grid(cells, place)
    filled = _filled(rows)
    for top, column in filled[:200]:
        if isinstance(cell := rows[top][column], str) and _HEADING.find(split_heading(cell)[0]):
            below = [(i, j) for i, j in filled if j == column and i > top]
            _refuse_gaps(rows, top, column, place)
            filled = below or [(i, j) for i, j in filled if i == top and j > column]
            break
    if not filled:
        raise LsdError(tr(f"{place}: the range holds no limit state", f"{place}: 範囲に限界状態関数がありません"))
    if len({i for i, _ in filled}) > 1 and len({j for _, j in filled}) > 1:
        raise LsdError(
            tr(
                f"{place}: give one row or one column of limit states, or head their column 'limit state'",
                f"{place}: 限界状態関数は 1 行か 1 列で指定するか、その列の見出しを「限界状態関数」にしてください",
            )
        )
    texts = []
    for i, j in filled:
        where = values.cell_place(place, rows, i, j)
        texts.append(values.text(rows[i][j], where))
        if not isinstance(rows[i][j], str):
            raise LsdError(
                tr(
                    f"{where}: {shown(texts[-1])} is a number, but a limit state is text such as R-S; type it without "
                    "a leading =, or, to use the cell's own formula, give the variables a column 'cell'",
                    f"{where}: {shown(texts[-1])} は数値ですが、限界状態関数は R-S のような文字列です。先頭の = を"
                    "付けずに入力してください。セルの数式をそのまま使うには、変数の表に「セル」列を設けてください",
                )
            )
    return texts


def refuse_unread_cells(cells: Cells, place: str, variables: Sequence[Variable]) -> None:
    """A host that reads formulas would have turned a margin's number or a verdict into a `Model`."""
    if isinstance(cells, Unreadable):
        raise LsdError(cells.reason)
    if any(variable.cell for variable in variables) and any(
        not isinstance(cell, str) or (verdicts.fails(cell) is not None and cell.strip(".!").isalpha())
        for row in values.grid(cells, place)
        for cell in row
        if not is_blank(cell)
    ):
        raise LsdError(
            tr(
                f"{place}: the variables stand for cells, but this host cannot read the cells' formulas; use lsdxl's "
                "add-in for Excel or LibreOffice, or 'lsdxl recalc' (in Python, lsdxl.engine.cell_model), "
                "or type the limit state as text such as R-S",
                f"{place}: 変数がセルを指していますが、この環境ではセルの数式を読めません。Excel か LibreOffice 用の "
                "lsdxl アドイン、または lsdxl recalc(Python では lsdxl.engine.cell_model)を使うか、"
                "限界状態関数を R-S のような文字列で入力してください",
            )
        )


def read_limit_states(cells: Cells, place: str, variables: Sequence[Variable]) -> LimitStates:
    if isinstance(cells, Model):
        return cells
    refuse_unread_cells(cells, place, variables)
    return read_texts(cells, place)


def notes_on(limit_states: LimitStates, variables: Variables) -> list[Text]:
    return [*(limit_states.notes if isinstance(limit_states, Model) else ()), *variables.notes]


def refuse_unread_variables(limit_states: LimitStates, variables: Sequence[Variable]) -> None:
    """For a result that is one number, with no room for a note: a variable in the wrong cell raises β unseen."""
    if isinstance(limit_states, Model) and limit_states.unread:
        names = limit_states.named(limit_states.unread, variables)
        raise LsdError(
            tr(
                f"variables: the margin does not depend on {names}, since no formula leads from that cell to it; "
                "refer to the input that the formulas read, or clear the row, or use LSD_PF, which only notes it",
                f"variables: 余裕は {names} に依存していません(そのセルから余裕に至る数式がありません)。"
                "数式が読む入力セルを参照するか、その行を消すか、注記だけを付ける LSD_PF を使ってください",
            )
        )


LIMIT_STATES = Arg(
    "limit_states",
    read_limit_states,
    Text(
        'Text such as "R-S", failing at ≤ 0; or, with a cell column, your margin or OK/NG cell. A range is in series.',
        '式の文字列(例: "R-S"、0 以下が破壊)。セル列があれば余裕や OK/NG のセル。範囲は直列系。',
    ),
    needs="variables",
)
