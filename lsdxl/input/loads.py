"""The loads table, and the table of load effects that goes with it."""

import contextlib
import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.factors.loads import MAX_LOADS, Load
from lsdxl.input import values, words
from lsdxl.input.tables import Row, Table, read_table
from lsdxl.input.values import Cells
from lsdxl.input.variables import read_sd
from lsdxl.text import fold

_COLUMNS = words.Words(
    "column",
    words.STATISTICS
    | {
        "name": words.STATISTICS["name"] + "|load|load name|荷重|荷重名",
        "nominal": "nominal value|basic value|characteristic value|公称値|基本値|特性値",
        "bias": "bias factor|mean/nominal|バイアス|バイアス係数|平均/公称値|平均値/公称値|平均/基本値|平均値/基本値",
        "role": "役割|区分|主従",
        "reversible": "正負交番",
    },
)


def _bias(row: Row, nominal: float | None) -> float:
    if not row.has("mean") or (row.has("bias") and not nominal):
        if not row.has("bias"):
            raise LsdError(f"{row.place}: the bias or mean is blank; give one of them")
        return row.number("bias")
    if not nominal:
        raise LsdError(f"{row.place}: a mean needs a nominal that is not zero or blank; or give the bias instead")
    implied = row.number("mean") / nominal
    if not row.has("bias"):
        return implied
    bias = row.number("bias")
    if not math.isclose(bias, implied, rel_tol=0.005):
        raise LsdError(f"{row.place}: bias {bias:g} and the mean disagree (mean ÷ nominal is {implied:g}); clear one")
    return bias


def read_load(row: Row, name: str, role: str, *, needs_nominal: bool) -> Load:
    kind = row.read("distribution", words.distribution)
    nominal = row.number("nominal") if needs_nominal or row.has("nominal") else None
    bias = _bias(row, nominal)
    if row.has("sd") and not nominal and not row.has("cov"):
        raise LsdError(f"{row.place}: an sd needs a nominal that is not zero or blank; or give the cov instead")
    if row.has("sd") and nominal and bias:
        sd = read_sd(row, kind, bias * nominal)
        cov = row.number("cov", values.cov) if row.has("cov") else sd / abs(bias * nominal)
    else:
        cov = 0.0 if kind == "constant" and not row.has("cov") else row.number("cov", values.cov)
    with row.blamed():
        return Load(name, kind, 1.0 if nominal is None else nominal, bias, cov, role)


def load_table(cells: Cells, place: str, *more: str) -> Table:
    """The table with the statistics' columns and `more`."""
    required = [["name"], ["distribution"], ["bias", "mean"], ["cov", "sd"], *([key] for key in more)]
    table = read_table(cells, place, _COLUMNS.find, required)
    if len(table) > MAX_LOADS:
        raise LsdError(f"{place}: there are {len(table):,} loads; the limit is {MAX_LOADS}")
    table.same_unit("nominal", "mean", "sd")
    return table


def _loads(table: Table, *, needs_nominal: bool) -> list[Load]:
    return [
        read_load(row, name, row.read("role", words.role), needs_nominal=needs_nominal)
        for name, row in zip(table.names(), table, strict=True)
    ]


@functools.lru_cache(maxsize=64)
def _pattern(outline: tuple[tuple[Any, ...], ...]) -> tuple[list[int], list[tuple[int, Load]]] | None:
    """Where a table's nominal, bias and cov stand, and what its words say; None if its numbers need more thought."""
    table = load_table(outline, "", "nominal", "role")
    columns = table.columns
    if "mean" in columns or "sd" in columns or any(column.unit == "%" for column in columns.values()):
        return None
    if not all(isinstance(row.raw("name"), str) for row in table):
        return None
    loads = zip(table.lines, _loads(table, needs_nominal=True), strict=True)
    return [columns[key].index for key in ("nominal", "bias", "cov")], list(loads)


def read_loads(cells: Cells, place: str) -> list[Load]:
    """A sheet's tables mostly differ only in their numbers, so their headings and words are read once."""
    rows = values.grid(cells, place)
    with contextlib.suppress(LsdError, TypeError):  # the long way names the fault
        small = rows and len(rows) * len(rows[0]) <= 1000
        if small and (pattern := _pattern(tuple([tuple([0.5 if type(c) is float else c for c in r]) for r in rows]))):
            (nominal, bias, cov), loads = pattern
            found = []
            for line, like in loads:
                row = rows[line - 1]
                numbers = values.number(row[nominal], ""), values.number(row[bias], ""), values.cov(row[cov], "")
                found.append(Load(like.name, like.distribution, *numbers, like.role))
            return found
    return _loads(load_table(rows, place, "nominal", "role"), needs_nominal=True)


def read_load_statistics(cells: Cells, place: str) -> list[Load]:
    """Loads whose nominal values come from elsewhere, so that the table may lack them."""
    return _loads(load_table(cells, place, "role"), needs_nominal=False)


def load_key(load: Load) -> str:
    """The key of a load's column in a table that has other columns too."""
    return f"{load.name} (load)"


def with_load_columns(loads: Sequence[Load], other: words.Words | None = None) -> Callable[[str], str | None]:
    """Finds headings for `read_table`: the loads' names first, then the `other` columns."""
    keys = {fold(load.name): load_key(load) for load in loads}
    return lambda heading: keys.get(fold(heading)) or (other.find(heading) if other else None)


class Effects(NamedTuple):
    """A row of `values` per member, and the rows of the header and of each member in the range, from 1."""

    values: Array
    header_line: int
    lines: Sequence[int]


def read_effects(cells: Cells, place: str, loads: Sequence[Load]) -> Effects:
    keys = [load_key(load) for load in loads]
    table = read_table(cells, place, with_load_columns(loads), [[key] for key in keys], keep_all=True)
    table.same_unit(*keys)
    return Effects(np.column_stack([table.numbers(key) for key in keys]), table.header_line, table.lines)
