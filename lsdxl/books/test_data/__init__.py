"""The `test-data` template and its report."""

from lsdxl.books.kit import Template
from lsdxl.books.test_data.importing import from_file
from lsdxl.books.test_data.report import write_report
from lsdxl.books.test_data.sheets import TITLE, build
from lsdxl.text import Text

__all__ = ["TEMPLATE"]

TEMPLATE = Template(
    TITLE,
    Text(
        "measured strengths and loads, or a weather record: fits, β with its interval, and a row for the loads table",
        "耐力と荷重の測定値や観測記録から、分布の当てはめ、β と信頼区間、荷重の表の行を求める",
    ),
    layout=2,
    build=build,
    report=write_report,
    reported=("LSD_FIT", "LSD_FMN", "LSD_LOAD_ROW", "LSD_MAXIMA", "LSD_QUANTILE", "LSD_RETURN"),
    from_file=from_file,
)
