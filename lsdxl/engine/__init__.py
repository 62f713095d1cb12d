"""Recalculating a workbook without a spreadsheet program."""

from lsdxl.engine.opened import cell_model
from lsdxl.engine.recalculation import Call, Failure, NamedPlace, Recalculation, recalculate

__all__ = ["Call", "Failure", "NamedPlace", "Recalculation", "cell_model", "recalculate"]
