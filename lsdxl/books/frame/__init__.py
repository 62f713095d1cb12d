"""The `frame` template and its report."""

from lsdxl.books.frame.report import write_report
from lsdxl.books.frame.sheets import TITLE, build
from lsdxl.books.kit import Template

__all__ = ["TEMPLATE"]

TEMPLATE = Template(
    TITLE,
    "a plane steel frame: pushover curve, hinges, and the scatter of its ultimate strength and deformation",
    layout=1,
    build=build,
    report=write_report,
    reported=("LSD_FRAME",),
)
