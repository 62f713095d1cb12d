"""The declaration of a template."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from lsdxl.books.kit.book import Book
from lsdxl.books.kit.report import Report
from lsdxl.engine import Recalculation
from lsdxl.input.values import Rows
from lsdxl.text import Text


@dataclass(frozen=True)
class Template:
    """`layout` is stamped into the workbook. Raise it when `report` would misread an older workbook, and keep
    `report` able to read every earlier one.

    `report` finds its data by the workbook's calls and defined names, never by sheet name or address, since users
    rename sheets and insert rows. `reported` names the functions that it covers; other calls are listed as they
    are. `from_csv` turns a CSV file's rows into new contents for defined names.
    """

    title: Text
    summary: str
    layout: int
    build: Callable[[Book], None]
    report: Callable[[Recalculation, Report], None] | None = None
    reported: tuple[str, ...] = ()
    from_csv: Callable[[Rows, Recalculation], Mapping[str, Rows]] | None = None
