"""The `calibration` template and its report."""

from lsdxl.books.calibration.report import write_report
from lsdxl.books.calibration.sheets import TITLE, build
from lsdxl.books.kit import Template
from lsdxl.text import Text

__all__ = ["TEMPLATE", "write_report"]

TEMPLATE = Template(
    TITLE,
    Text(
        "one set of load and resistance factors for many design situations, with the Eurocodes' calibration",
        "多数の設計状況に対する 1 組の荷重係数・耐力係数(ユーロコードのキャリブレーション例つき)",
    ),
    layout=1,
    build=build,
    report=write_report,
    reported=("LSD_CALIBRATE",),
)
