"""The range of limit states."""

from lsdxl.errors import LsdError
from lsdxl.input import values, words
from lsdxl.input.arguments import Arg
from lsdxl.input.tables import split_heading
from lsdxl.input.values import Cells, Grid, is_blank
from lsdxl.text import Text, shown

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
                raise LsdError(
                    f"{place}, row {i}: {shown(row[column - 1])} has no limit state; type one, or clear the name"
                )


def read_limit_states(cells: Cells, place: str) -> list[str]:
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
        raise LsdError(f"{place}: the range holds no limit state")
    if len({i for i, _ in filled}) > 1 and len({j for _, j in filled}) > 1:
        raise LsdError(f"{place}: give one row or one column of limit states, or head their column 'limit state'")
    texts = []
    for i, j in filled:
        where = values.cell_place(place, rows, i, j)
        texts.append(values.text(rows[i][j], where))
        if not isinstance(rows[i][j], str):
            raise LsdError(
                f"{where}: {shown(texts[-1])} is a number, but a limit state is text such as R-S; "
                "type it without a leading ="
            )
    return texts


LIMIT_STATES = Arg(
    "limit_states",
    read_limit_states,
    Text(
        'Text such as "R-S" over the variables\' names; failure is g ≤ 0. A range of texts is a series system.',
        '変数名で書いた式の文字列(例: "R-S")。g ≤ 0 が破壊。複数セルの範囲は直列系。',
    ),
)
