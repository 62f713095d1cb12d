"""LSD_WHY."""

from lsdxl.cells import recent
from lsdxl.cells.registry import Example, cell_function
from lsdxl.input.values import Rows
from lsdxl.text import Text, tr

__all__ = ["LSD_WHY"]


@cell_function(
    Text(
        "The reasons for the latest errors of lsdxl formulas, newest first.",
        "lsdxl 関数の直近のエラーの理由(新しい順)。",
    ),
    example=Example({}, None),
    spills=True,
    volatile=True,
)
def LSD_WHY() -> Rows:
    """One row for each of the last 20 errors. If it was calculated before the cell that failed, press F9."""
    return [[reason] for reason in recent.errors() or [tr("No errors", "エラーはありません")]]
