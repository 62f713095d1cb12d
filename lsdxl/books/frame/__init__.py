"""The `frame` template and its report."""

from lsdxl.books.frame.report import write_report
from lsdxl.books.frame.sheets import TITLE, build
from lsdxl.books.kit import Template
from lsdxl.text import Text

__all__ = ["TEMPLATE"]

TEMPLATE = Template(
    TITLE,
    Text(
        "a plane steel frame: pushover curve, hinges, and the scatter of its ultimate strength and deformation",
        "平面鉄骨ラーメン: 荷重変形曲線、ヒンジ、終局耐力と変形のばらつき",
    ),
    layout=2,
    build=build,
    report=write_report,
    reported=("LSD_FRAME",),
)
