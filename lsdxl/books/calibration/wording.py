"""The headings and sentences that the template and its report share."""

from lsdxl.books.kit import Column, look
from lsdxl.text import Text

PROJECT = "lsd_project"
LIMIT_STATE, DESIGN = Text("limit state", "限界状態関数"), Text("design equation", "設計式")
FACTORS, RESULT = Text("Factors", "係数"), Text("Result", "結果")
VARIABLES, SITUATIONS = Text("Variables", "確率変数"), Text("Situations", "設計状況")
EACH = Text("β of each situation", "設計状況ごとの β")
CHARTS = Text("Before calibration", "調整前"), Text("After calibration", "調整後")
COLOURS = "A6A6A6", look.SERIES[0]
"""Of β before and after."""
MOST_POINTS = 1000
"""In a chart. Of more situations, an even sample is drawn."""

RESULT_COLUMNS = Column(), Column(number="0.000", style="center"), Column(number="0.000", style="center"), Column()
SITUATION_COLUMNS = (
    Column(),
    Column(number="0.000"),
    Column(number="0.0000%"),
    *[Column(number="0.00")] * 3,
    *[Column(number="[>=1000]#,##0;[>=0.1]0.000;General")] * 2,
)
CAUTION = Text(
    "The factors bring the weighted mean of (β − target)² to its least, so some situations stay below the target: look "
    "at the lowest β. They hold only for situations like these, and do not replace your building code's.",
    "係数は (β − 目標)² の重みつき平均を最小にする値なので、目標を下回る設計状況が残ります。"
    "β の最小値を確認してください。"
    "係数が使えるのは同種の設計状況に限られ、法令の係数に代わるものではありません。",
)
