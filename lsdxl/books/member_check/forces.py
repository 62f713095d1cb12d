"""Member forces from a CSV file, in place of those in the workbook."""

from lsdxl.books.member_check.sheets import MEMBERS
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine import Recalculation
from lsdxl.errors import LsdError
from lsdxl.input import values
from lsdxl.input.schedule import member_table, needed_columns
from lsdxl.input.tables import Row, Table
from lsdxl.input.values import Cell, Rows
from lsdxl.text import fold, shown


def _name(row: Row) -> str:
    return fold(row.read("name", values.text)) if row.has("name") else ""


def _joined(forces: Table, schedule: Table, force_keys: list[str]) -> Rows:
    """The file's rows, each completed from the schedule's row of that name. Rows keep their numbers in the file."""
    kept = [column for key, column in schedule.columns.items() if key not in forces.columns]
    if "unit" in schedule.columns:  # the rows have units of their own, which a heading's unit must not contradict
        _check_units(forces, schedule, force_keys)
    by_name: dict[str, Row] = {}
    for row in schedule:
        if (first := by_name.setdefault(_name(row), row)) is not row:
            raise LsdError(
                f"the workbook's rows {first.line} and {row.line} are both named {shown(row.raw('name') or '')}, "
                "so forces cannot be matched to them by name"
            )
    rows: Rows = [[] for _ in range(forces.lines[-1])]
    rows[forces.header_line - 1] = [*forces.header, *(column.heading for column in kept)]
    unmatched = dict(by_name)
    for row in forces:
        match = by_name.get(_name(row))
        unmatched.pop(_name(row), None)
        rows[row.line - 1] = [*row.cells, *(match.cells[column.index] if match else None for column in kept)]
    for row in unmatched.values():  # no forces, so they fail rather than vanish or keep old ones
        cells: list[Cell] = [None] * len(forces.header)
        cells[forces.columns["name"].index] = row.raw("name")
        rows.append([*cells, *(row.cells[column.index] for column in kept)])
    width = len(forces.header) + len(kept)
    return [row or [None] * width for row in rows]


def _check_units(forces: Table, schedule: Table, force_keys: list[str]) -> None:
    stated = next((unit for key in force_keys if (unit := forces.columns[key].unit)), "")
    units = {_name(row): row.raw("unit") for row in schedule}
    for row in forces:
        theirs, ours = row.raw("unit") or stated, units.get(_name(row))
        if theirs and ours and _bare(theirs) != _bare(ours):
            raise LsdError(
                f"{row.place}: the forces are in {shown(theirs)}, but the workbook has {shown(ours)} for this member; "
                "lsdxl converts no units"
            )


def _bare(unit: object) -> str:
    return "".join(letter for letter in fold(str(unit)) if letter.isalnum() or letter == "/")


def from_csv(rows: Rows, workbook: Recalculation) -> dict[str, Rows]:
    """A file that has materials and resistances too is the whole schedule. Any other is matched by member name."""
    tables = [workbook.named(name) for name in ("lsd_loads", "lsd_cases", "lsd_materials")]
    given = FUNCTIONS["LSD_CHECK"].read([rows, *tables])
    loads = given["loads"].loads
    force_keys, states = needed_columns(loads, given["cases"])
    forces = member_table(rows, "members", loads, ["name", *force_keys])
    forces.same_unit(*force_keys)
    if all(key in forces.columns for key in ("material", *states)):
        return {MEMBERS: rows}
    schedule = member_table(workbook.named(MEMBERS), "the workbook's members", loads, ["name"])
    return {MEMBERS: _joined(forces, schedule, force_keys)}
