"""The variables table and its correlation matrix."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.input import statistics, values, words
from lsdxl.input.arguments import Arg
from lsdxl.input.tables import Table, split_heading
from lsdxl.input.values import Cells, Grid, is_blank
from lsdxl.probability.distributions import Variable
from lsdxl.text import Text, fold, plain, shown, suggest, tr

MAX_VARIABLES = 200

_MORE = {
    "name": "名前|名称|variable|variable name|random variable|basic variable|変数|変数名|確率変数|基本変数",
    "symbol": "notation|記号",
    "cell": "input cell|input|セル|入力セル|参照セル",
}
_CELL = words.Words("column", {"cell": _MORE["cell"]})
_SYMBOL = re.compile(r"[^\W\d][\w.']*")
_LONGEST_SYMBOL = 6
_BOUND = re.compile(r"^(x0|ε|τ|lb|ub)$")
"""Some books' letters for a shift or a bound."""


class Variables(tuple[Variable, ...]):
    """The variables of a table, with `notes` on whatever else it holds."""

    notes: tuple[Text, ...] = ()

    @classmethod
    def of(cls, variables: Iterable[Variable], notes: Iterable[Text]) -> "Variables":
        made = cls(variables)
        made.notes = tuple(notes)
        return made


def is_cell_heading(heading: str) -> bool:
    return bool(_CELL.find(heading) or _CELL.find(split_heading(heading)[0]))


def _named(table: Table) -> Table:
    """Of a name and a symbol, the one that formulas would use becomes the `name`; the other describes it."""
    if "symbol" not in table.columns:
        return table
    if "name" in table.columns:
        names = [plain(str(row.raw("name"))) for row in table]
        headed_so = words.squash(table.columns["name"].heading) in ("name", "名前")
        usable = all(_SYMBOL.fullmatch(name) and (headed_so or len(name) <= _LONGEST_SYMBOL) for name in names)
        if words.squash(table.columns["symbol"].heading) == "記号":
            usable = usable and all(name.isascii() for name in names)
        if usable or not all(row.has("symbol") for row in table):
            return table
    swapped = {"symbol": "name", "name": "symbol"}
    return replace(table, columns={swapped.get(key, key): column for key, column in table.columns.items()})


def variables_table(cells: Cells, place: str) -> Table:
    table = _named(statistics.statistics_table(cells, place, [["name", "symbol", "cell"], ["distribution"]], _MORE))
    table.refuse_unread(_BOUND, words.Words("column", dict.fromkeys(("shift", "lower", "upper"), "")))
    if len(table) > MAX_VARIABLES:
        raise LsdError(
            tr(
                f"{place}: there are {len(table):,} variables; the limit is {MAX_VARIABLES}",
                f"{place}: 変数が {len(table):,} 個あります。上限は {MAX_VARIABLES} 個です",
            )
        )
    return table


def read_variables(cells: Cells, place: str) -> Variables:
    table = variables_table(cells, place)
    if "name" in table.columns:
        names = table.names(exact=True)
        if "mean" in table.columns:  # an address or a grade of steel, typed as a remark
            table = statistics.without_words(table, "cell", "nominal")
    else:
        names = [f"X{number}" for number in range(1, len(table) + 1)]
    variables, notes = [], table.notes()
    for name, row in zip(names, table, strict=True):
        cell = (row.line - 1, table.columns["cell"].index) if row.has("cell") else None
        stated = statistics.read_statistics(row)
        variables.append(Variable(name, stated.distribution, stated.nominal, cell, stated.reading))
        notes += stated.notes
    return Variables.of(variables, notes)


def _is_label(cell: object) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and not values.is_number(cell)


def _positions(labels: list[Cells], place: str, names: list[str]) -> list[int]:
    """A label may be in any case, unless the case tells two variables apart."""
    exact = {plain(name): i for i, name in enumerate(names)}
    found: list[int] = []
    for label in (values.text(cell, tr(f"{place}, labels", f"{place}, 見出し")) for cell in labels):
        like = (
            [exact[plain(label)]]
            if plain(label) in exact
            else [i for i, name in enumerate(names) if fold(name) == fold(label)]
        )
        if len(like) != 1:
            hint = suggest(label, [names[i] for i in like] or names)
            raise LsdError(
                tr(
                    f"{place}: the label {shown(label)} is not a variable; {hint}",
                    f"{place}: 見出し {shown(label)} は変数にありません。{hint}",
                )
            )
        if like[0] in found:
            raise LsdError(
                tr(
                    f"{place}: the label {shown(label)} is there twice",
                    f"{place}: 見出し {shown(label)} が 2 回あります",
                )
            )
        found.append(like[0])
    return found


def _layout(rows: Grid, place: str, names: list[str]) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """For the rows and for the columns of the matrix: (index in the range, index of the variable)."""
    down = [i for i, row in enumerate(rows) if not values.is_blank_row(row)]
    heads = []
    while down and all(is_blank(cell) or _is_label(cell) for cell in rows[down[0]]):
        heads.append(down.pop(0))
    known = {fold(name) for name in names}
    top = next((i for i in reversed(heads) if any(fold(str(cell)) in known for cell in rows[i])), None)
    across = [j for j in range(len(rows[0])) if any(not is_blank(rows[i][j]) for i in down)]
    if not down:
        raise LsdError(tr(f"{place}: the range holds no numbers", f"{place}: 範囲に数値がありません"))
    side = across.pop(0) if _is_label(rows[down[0]][across[0]]) else None
    if top is None and heads and sum(map(_is_label, rows[heads[-1]])) > 1:
        top = heads[-1]  # labels, but none is a variable: say so below
    if top is not None:
        across = [j for j in range(len(rows[0])) if j != side and (j in across or not is_blank(rows[top][j]))]
    of_rows = None if side is None else _positions([rows[i][side] for i in down], place, names)
    of_columns = None if top is None else _positions([rows[top][j] for j in across], place, names)
    order = of_rows or of_columns or list(range(len(names)))
    of_rows, of_columns = of_rows or order, of_columns or order
    if (len(down), len(across)) != (len(of_rows), len(of_columns)):
        raise LsdError(
            tr(
                f"{place}: the matrix is {len(down)} × {len(across)}, but there are {len(order)} variables; "
                "include its diagonal of ones, or label its rows and columns with the variables' names",
                f"{place}: 行列は {len(down)} × {len(across)} ですが、変数は {len(order)} 個です。"
                "対角の 1 を含めるか、行と列に変数名の見出しをつけてください",
            )
        )
    return list(zip(down, of_rows, strict=True)), list(zip(across, of_columns, strict=True))


def read_correlation(cells: Cells, place: str, variables: tuple[Variable, ...]) -> Array:
    """The full matrix in the variables' order. Variables that a labelled matrix leaves out are independent."""
    names = [variable.name for variable in variables]
    rows = values.grid(cells, place)
    if len(rows) == 1 and len(rows[0]) == 1:
        values.number(rows, place)  # names an error value
    if not rows:
        return np.eye(len(names))
    down, across = _layout(rows, place, names)
    given = np.full((len(names), len(names)), np.nan)
    for i, a in down:
        for j, b in across:
            if is_blank(rows[i][j]):
                continue
            where = f"{values.cell_place(place, rows, i, j)} ({names[a]}, {names[b]})"
            given[a, b] = value = values.number(rows[i][j], where)
            if a == b and abs(value - 1) > 1e-9:
                raise LsdError(
                    tr(
                        f"{where}: the diagonal must be 1, but is {value:g}",
                        f"{where}: 対角は 1 でなければなりませんが、{value:g} です",
                    )
                )
            if abs(value) > 1 + 1e-9:
                raise LsdError(
                    tr(
                        f"{where}: a correlation lies between -1 and 1, but this is {value:g}",
                        f"{where}: 相関係数は -1 と 1 の間の値ですが、{value:g} です",
                    )
                )
            if abs(value - given[b, a]) > 1e-9:
                raise LsdError(
                    tr(
                        f"{where}: the matrix is not symmetric: {value:g} here, but {given[b, a]:g} opposite",
                        f"{where}: 行列が対称ではありません。ここは {value:g}、対称な位置は {given[b, a]:g} です",
                    )
                )
    np.fill_diagonal(given, 1.0)
    for i, a in down:
        for j, b in across:
            if np.isnan(given[a, b]) and np.isnan(given[b, a]):
                where = values.cell_place(place, rows, i, j)
                raise LsdError(
                    tr(
                        f"{where}: the correlation of {names[a]} and {names[b]} is blank; "
                        "type 0 if they are independent",
                        f"{where}: {names[a]} と {names[b]} の相関係数が空欄です。独立なら 0 を入力してください",
                    )
                )
    return np.asarray(np.clip(np.nan_to_num(np.where(np.isnan(given), given.T, given)), -1, 1))


VARIABLES = Arg(
    "variables",
    read_variables,
    Text(
        "Table with a header row: name, distribution, mean (or nominal with bias or fractile), and sd or cov. "
        "Optional: shift, skewness, lower, upper, shape, cell.",
        "見出し行つきの表: 名前、分布、平均(または公称値とバイアスか非超過確率)、標準偏差または変動係数。"
        "任意: シフト、歪度、下限、上限、形状母数、セル。",
    ),
)
CORRELATION = Arg(
    "correlation",
    read_correlation,
    Text(
        "Correlation matrix of the variables, full or one triangle, labelled or not. Omitted: independent.",
        "変数の相関行列(全体または三角、見出しは任意)。省略すると独立。",
    ),
    default=None,
    needs="variables",
)
