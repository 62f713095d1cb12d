"""Recalculating a workbook without a spreadsheet program."""

from lsdxl.engine.recalculation import Call, Failure, Recalculation, recalculate

__all__ = ["Call", "Failure", "Recalculation", "recalculate"]
