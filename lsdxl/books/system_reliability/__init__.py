"""The `system-reliability` template and its report."""

from lsdxl.books.kit import Template
from lsdxl.books.system_reliability.report import write_report
from lsdxl.books.system_reliability.sheets import TITLE, build
from lsdxl.text import Text

__all__ = ["TEMPLATE"]

TEMPLATE = Template(
    TITLE,
    Text(
        "failure probability and design points of your own limit states, with Okuda's three cases",
        "任意の限界状態関数の破壊確率と設計点(奥田の 3 つの計算例つき)",
    ),
    layout=1,
    build=build,
    report=write_report,
    reported=("LSD_PF", "LSD_FORM"),
)
