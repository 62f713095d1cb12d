"""The `system-reliability` template and its report."""

from lsdxl.books.kit import Template
from lsdxl.books.system_reliability.report import write_report
from lsdxl.books.system_reliability.sheets import TITLE, build

__all__ = ["TEMPLATE"]

TEMPLATE = Template(
    TITLE,
    "failure probability and design points of your own limit states, with Okuda's three cases",
    layout=1,
    build=build,
    report=write_report,
    reported=("LSD_PF", "LSD_FORM"),
)
