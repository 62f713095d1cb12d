"""The variables table and its correlation matrix."""

import math

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.input import values, words
from lsdxl.input.arguments import Arg
from lsdxl.input.tables import Row, read_table
from lsdxl.input.values import Cells, Grid, is_blank
from lsdxl.probability.distributions import Distribution, Variable
from lsdxl.text import Text, fold, shown, suggest

MAX_VARIABLES = 200

_COLUMNS = words.Words(
    "column", words.STATISTICS | {"name": words.STATISTICS["name"] + "|variable|変数|変数名|確率変数"}
)


def read_sd(row: Row, kind: str, mean: float) -> float:
    """The standard deviation from `sd` or `cov`. Where both are given they must agree, within rounding."""
    if not row.has("cov"):
        if row.has("sd"):
            return row.number("sd")
        if kind == "constant":
            return 0.0
        raise LsdError(f"{row.place}: the cov or sd is blank; give one of them")
    cov = row.number("cov", values.cov)
    if not row.has("sd"):
        if mean == 0 and cov:
            raise LsdError(f"{row.place}: a cov means nothing when the mean is 0; give the sd")
        return cov * abs(mean)
    sd = row.number("sd")
    if not math.isclose(sd, cov * abs(mean), rel_tol=0.005):
        raise LsdError(
            f"{row.place}: sd {sd:g} and cov {cov:g} disagree (that cov means an sd of {cov * abs(mean):g}); clear one"
        )
    return sd


def read_variables(cells: Cells, place: str) -> tuple[Variable, ...]:
    table = read_table(cells, place, _COLUMNS.find, [["name"], ["distribution"], ["mean"], ["sd", "cov"]])
    if len(table) > MAX_VARIABLES:
        raise LsdError(f"{place}: there are {len(table):,} variables; the limit is {MAX_VARIABLES}")
    table.same_unit("mean", "sd")
    variables = []
    for name, row in zip(table.names(), table, strict=True):
        kind, mean = row.read("distribution", words.distribution), row.number("mean")
        sd = read_sd(row, kind, mean)
        with row.blamed():
            variables.append(Variable(name, Distribution(kind, mean, sd)))
    return tuple(variables)


def _is_label(cell: object) -> bool:
    if not isinstance(cell, str) or is_blank(cell):
        return False
    try:
        values.number(cell, "")
    except LsdError:
        return True
    return False


def _positions(labels: list[Cells], place: str, names: list[str]) -> list[int]:
    index = {fold(name): i for i, name in enumerate(names)}
    found: list[int] = []
    for label in (values.text(cell, f"{place}, labels") for cell in labels):
        if fold(label) not in index:
            raise LsdError(f"{place}: the label {shown(label)} is not a variable; {suggest(label, names)}")
        if index[fold(label)] in found:
            raise LsdError(f"{place}: the label {shown(label)} is there twice")
        found.append(index[fold(label)])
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
        raise LsdError(f"{place}: the range holds no numbers")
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
            f"{place}: the matrix is {len(down)} × {len(across)}, but there are {len(order)} variables; "
            "include its diagonal of ones, or label its rows and columns with the variables' names"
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
                raise LsdError(f"{where}: the diagonal must be 1, but is {value:g}")
            if abs(value) > 1 + 1e-9:
                raise LsdError(f"{where}: a correlation lies between -1 and 1, but this is {value:g}")
            if abs(value - given[b, a]) > 1e-9:
                raise LsdError(f"{where}: the matrix is not symmetric: {value:g} here, but {given[b, a]:g} opposite")
    np.fill_diagonal(given, 1.0)
    for i, a in down:
        for j, b in across:
            if np.isnan(given[a, b]) and np.isnan(given[b, a]):
                raise LsdError(
                    f"{values.cell_place(place, rows, i, j)}: the correlation of {names[a]} and {names[b]} is blank; "
                    "type 0 if they are independent"
                )
    return np.asarray(np.clip(np.nan_to_num(np.where(np.isnan(given), given.T, given)), -1, 1))


VARIABLES = Arg(
    "variables",
    read_variables,
    Text(
        "Table with a header row: name, distribution, mean, and sd or cov.",
        "見出し行つきの表: 名前、分布、平均、標準偏差または変動係数。",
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
