"""Member forces from a CSV or .xlsx file, in place of those in the workbook."""

import itertools
from collections.abc import Iterator

from lsdxl import files
from lsdxl.books.kit import DataFile, Imported, Undecided
from lsdxl.books.member_check import exported, tabulated
from lsdxl.books.member_check.outside import typed_outside
from lsdxl.books.member_check.schedule import Schedule
from lsdxl.engine import Recalculation
from lsdxl.engine.stored_rows import stored_rows
from lsdxl.errors import LsdError
from lsdxl.input import delimited
from lsdxl.input.tables import MAX_TITLE_ROWS
from lsdxl.input.values import MAX_CELLS, Cell, Rows
from lsdxl.text import shown, tr

MAX_BYTES = 256 * 2**20

_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def _whole(rows: Iterator[list[Cell]]) -> Rows:
    kept, width = [], 1
    for row in rows:
        kept.append(row)
        width = max(width, len(row))
        if width * len(kept) > MAX_CELLS:
            raise LsdError(tr(f"the table has more than {MAX_CELLS:,} cells", f"表のセル数が {MAX_CELLS:,} を超えます"))
    return kept


def _read(data: DataFile, content: bytes, schedule: Schedule) -> Imported:
    is_workbook = content.startswith(_WORKBOOK)

    def sheets() -> exported.Sheets:
        return stored_rows(content) if is_workbook else iter([("", delimited.stream(content, data.encoding))])

    by_member: dict[str, Iterator[list[Cell]]] = {}
    for name, rows in sheets():
        top = list(itertools.islice(rows, 2 * MAX_TITLE_ROWS))
        if tabulated.has_case_column(top):
            return exported.read(sheets, data.force, schedule)
        if tabulated.find_header(top, schedule) is not None:
            by_member[name] = itertools.chain(top, rows)
    if len(by_member) > 1:
        named = ", ".join(map(shown, by_member))
        raise LsdError(
            tr(
                f"the sheets {named} each hold forces by member; put them in one table, or save one sheet alone",
                f"シート {named} のそれぞれに部材力の表があります。1 つの表にまとめてください",
            )
        )
    if not by_member:
        return exported.read(sheets, data.force, schedule)
    [rows] = by_member.values()
    table = _whole(rows) if is_workbook else delimited.parse(content, data.encoding)
    return tabulated.read(table, data.force, schedule)


def from_file(data: DataFile, workbook: Recalculation) -> Imported:
    """The file has a row per member and a column per load, or it is an analysis program's own table."""
    schedule, content = Schedule(workbook), files.read_bytes(data.path, MAX_BYTES)
    try:
        return _read(data, content, schedule)
    except Undecided as error:
        raise Undecided(f"{data.path}: {error}", error.prompt, error.options) from None
    except LsdError as error:
        ignored = (remark.now() for remark in typed_outside(workbook))
        raise LsdError("\n".join([f"{data.path}: {error}", *ignored])) from None
