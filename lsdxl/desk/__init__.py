"""What the entries of Excel's ribbon and LibreOffice's menu do. The hosts only show the steps."""

from lsdxl.desk.actions import step
from lsdxl.desk.steps import Choose, Done, Fill, PickFile, SaveAs, Screen, Step

__all__ = ["Choose", "Done", "Fill", "PickFile", "SaveAs", "Screen", "Step", "step"]
