"""The `test-data` template and its report."""

from lsdxl.books.kit import Template
from lsdxl.books.test_data.columns import from_csv
from lsdxl.books.test_data.report import write_report
from lsdxl.books.test_data.sheets import TITLE, build

__all__ = ["TEMPLATE"]

TEMPLATE = Template(
    TITLE,
    "measured strengths and loads: fits, probability plots, and β with its confidence interval",
    layout=1,
    build=build,
    report=write_report,
    reported=("LSD_FIT", "LSD_FMN", "LSD_QUANTILE"),
    from_csv=from_csv,
)
