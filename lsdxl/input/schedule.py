"""The tables of a member check: loads, load cases, materials and members."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.factors.design import MAX_BETA_T, MAX_COV_R
from lsdxl.factors.loads import Load, check_combination
from lsdxl.factors.schedule import Case, Schedule
from lsdxl.input import values, words
from lsdxl.input.loads import load_key, load_table, read_load, with_load_columns
from lsdxl.input.tables import Row, Table, read_table
from lsdxl.input.values import Cells
from lsdxl.text import Text, fold, plain, shown, suggest

T = TypeVar("T")

MAX_MEMBERS = 200_000
MAX_CASES = 100

_NAME = words.STATISTICS["name"]
_CASE_COLUMNS = words.Words(
    "column",
    {
        "name": f"{_NAME}|case|load case|ケース|荷重ケース|ケース名",
        "limit state": "限界状態",
        "beta_t": "target β|target beta|βT|target|目標β|目標信頼性指標",
        "years": "period|reference period|年数|基準期間",
    },
)
_MATERIAL_COLUMNS = words.Words(
    "column",
    {
        "name": f"{_NAME}|material|材料|材料名",
        "bias": "bias_r|bias factor|バイアス|バイアス係数",
        "cov": f"{words.STATISTICS['cov']}|cov_r|VR",
    },
)
_MEMBER_COLUMNS = words.Words(
    "column",
    {
        "name": f"{_NAME}|member|member name|mark|部材|部材名|符号|部材符号",
        "material": "材料|材料名",
        "ultimate": "ultimate resistance|resistance|nominal resistance|終局耐力|耐力|公称耐力",
        "serviceability": "serviceability resistance|使用限界耐力|使用耐力",
        "direction": "方向|検定方向",
        "unit": "単位",
    },
)
_LIMIT_STATE = words.Words(
    "limit state", {"ultimate": "uls|終局", "serviceability": "sls|使用"}, endings=("limit state", "限界", "限界状態")
)
_DIRECTION = words.Words("direction", {"both": "±|両方|正負", "positive": "+|正", "negative": "負"})
_SENSES = {"both": 0.0, "positive": 1.0, "negative": -1.0}
_NO_ROLE = ("", "-", "―", "—", "ー")


class Loads(NamedTuple):
    """Their roles come from each case."""

    loads: list[Load]
    reversible: list[bool]


class Material(NamedTuple):
    name: str
    bias: float
    cov: float


class Members(NamedTuple):
    """`faults` has the reason for each member, by index, whose row in `schedule` must not be used."""

    table: Table
    names: list[str]
    schedule: Schedule
    faults: dict[int, Text]


def read_schedule_loads(cells: Cells, place: str) -> Loads:
    table = load_table(cells, place)
    loads = [
        read_load(row, name, "primary", needs_nominal=False) for name, row in zip(table.names(), table, strict=True)
    ]
    return Loads(loads, [row.has("reversible") and row.read("reversible", words.yes_or_no) == "yes" for row in table])


def _case(row: Row, name: str, loads: Sequence[Load]) -> Case:
    roles = {
        i: row.read(key, words.role)
        for i, key in enumerate(map(load_key, loads))
        if row.has(key) and plain(str(row.raw(key))) not in _NO_ROLE
    }
    case = Case(name, row.read("limit state", _LIMIT_STATE), row.number("beta_t"), row.number("years"), roles)
    with row.blamed():
        if not roles:
            raise LsdError("no load has a role in this case")
        if not 0 < case.beta_t <= MAX_BETA_T:
            raise LsdError(f"the target β must be above 0 and at most {MAX_BETA_T:g}, but is {case.beta_t:g}")
        check_combination([replace(loads[i], role=role) for i, role in roles.items()], case.years)
    return case


def read_cases(cells: Cells, place: str, loads: Loads) -> list[Case]:
    keys = [*_CASE_COLUMNS.keys, *map(load_key, loads.loads)]
    table = read_table(cells, place, with_load_columns(loads.loads, _CASE_COLUMNS), [[key] for key in keys])
    if len(table) > MAX_CASES:
        raise LsdError(f"{place}: there are {len(table):,} load cases; the limit is {MAX_CASES}")
    for index, heading in table.other_columns():
        if any(isinstance(row[index], str) and words.role.find(row[index]) for row in table.cells):
            raise LsdError(f"{place}: the column {shown(heading)} holds roles, but the loads table has no such load")
    return [_case(row, name, loads.loads) for name, row in zip(table.names(), table, strict=True)]


def read_materials(cells: Cells, place: str) -> list[Material]:
    table = read_table(cells, place, _MATERIAL_COLUMNS.find, [[key] for key in _MATERIAL_COLUMNS.keys])
    materials = []
    for name, row in zip(table.names(), table, strict=True):
        materials.append(found := Material(name, row.number("bias"), row.number("cov", values.cov)))
        if found.bias <= 0:
            raise LsdError(f"{row.place}: the bias must be positive, but is {found.bias:g}")
        if found.cov > MAX_COV_R:
            raise LsdError(f"{row.place}: the cov must be a fraction from 0 to {MAX_COV_R:g}, but is {found.cov:g}")
    return materials


def member_table(cells: Cells, place: str, loads: Sequence[Load], required: Sequence[str]) -> Table:
    find = with_load_columns(loads, _MEMBER_COLUMNS)
    table = read_table(cells, place, find, [[key] for key in required], keep_all=True)
    if len(table) > MAX_MEMBERS:
        raise LsdError(f"{place}: there are {len(table):,} members; the limit is {MAX_MEMBERS:,}")
    return table


def needed_columns(loads: Sequence[Load], cases: Sequence[Case]) -> tuple[list[str], list[str]]:
    """The keys of the forces and of the resistances that these cases use."""
    forces = [load_key(loads[i]) for i in sorted({i for case in cases for i in case.roles})]
    return forces, list(dict.fromkeys(case.limit_state for case in cases))


class _Reader:
    """Reads a column at a time. A bad cell fails only its own member."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.faults: dict[int, Text] = {}

    def column(self, key: str, read: Callable[[Row], T], instead: T) -> list[T]:
        """Equal cells are read once."""
        column, found = self.table.columns[key], []
        known: dict[tuple[type, Any], T] = {}
        for i, cells in enumerate(self.table.cells):
            cell = cells[column.index]
            seen = (type(cell), cell if isinstance(cell, str | float | None) else id(cell))
            if seen not in known:
                row = Row(self.table, self.table.lines[i], cells)
                try:
                    known[seen] = read(row)
                except LsdError as error:
                    cause = f"を確認してください({error})" if row.has(key) else "が空白です"
                    self.faults.setdefault(i, Text(str(error), f"{row.line} 行目の「{column.heading}」{cause}"))
            found.append(known.get(seen, instead))
        return found

    def numbers(self, key: str, read: Callable[[Cells, str], float] = values.number) -> Array:
        """`read` may set a lower bound."""
        try:
            found = self.table.numbers(key)
            read(float(found.min()), key)
        except LsdError:
            return np.array(self.column(key, lambda row: row.number(key, read), 1.0))
        return found


def _resistance(cells: Cells, place: str) -> float:
    value = values.number(cells, place)
    if value <= 0:
        raise LsdError(f"{place}: a resistance must be positive, but is {value:g}")
    return value


def _material(row: Row, materials: Mapping[str, Material]) -> Material:
    name = row.read("material", values.text)
    if fold(name) not in materials:
        hint = suggest(name, (each.name for each in materials.values()))
        raise LsdError(f"{row.place}, material: {shown(name)} is not in the materials table; {hint}")
    return materials[fold(name)]


def _sense(row: Row) -> float:
    if not row.has("direction"):
        return 0.0
    return -1.0 if plain(str(row.raw("direction"))) == "-" else _SENSES[row.read("direction", _DIRECTION)]


def read_members(cells: Cells, place: str, loads: Loads, cases: list[Case], materials: list[Material]) -> Members:
    force_keys, states = needed_columns(loads.loads, cases)
    table = member_table(cells, place, loads.loads, ["name", "material", *force_keys, *states])
    table.same_unit(*force_keys, *states)
    reader, by_name, none = _Reader(table), {fold(each.name): each for each in materials}, np.zeros(len(table))
    names = reader.column("name", lambda row: row.read("name", values.text), "")
    made_of = reader.column("material", lambda row: _material(row, by_name), materials[0])
    forces = [reader.numbers(key) if key in force_keys else none for key in map(load_key, loads.loads)]
    schedule = Schedule(
        loads.loads,
        loads.reversible,
        cases,
        np.column_stack(forces),
        np.array(reader.column("direction", _sense, 0.0)) if "direction" in table.columns else none,
        {state: reader.numbers(state, _resistance) for state in states},
        np.array([each.bias for each in made_of]),
        np.array([each.cov for each in made_of]),
    )
    return Members(table, names, schedule, reader.faults)
