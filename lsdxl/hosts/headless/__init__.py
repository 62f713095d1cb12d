"""Recalculating a workbook without a spreadsheet program."""

from lsdxl.hosts.headless.recalculation import Call, Failure, Recalculation, recalculate

__all__ = ["Call", "Failure", "Recalculation", "recalculate"]
