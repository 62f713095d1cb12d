"""The `member-check` template and its report."""

from lsdxl.books.kit import Template
from lsdxl.books.member_check.forces import from_csv
from lsdxl.books.member_check.report import not_ok, write_report
from lsdxl.books.member_check.sheets import TITLE, build

__all__ = ["TEMPLATE", "not_ok", "write_report"]

TEMPLATE = Template(
    TITLE,
    "load cases and a member schedule, with a verdict for every member",
    layout=1,
    build=build,
    report=write_report,
    reported=("LSD_CHECK", "LSD_QUANTILE"),
    from_csv=from_csv,
)
