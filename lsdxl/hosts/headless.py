"""A released import path of the workbook engine, which is `lsdxl.engine`."""

from lsdxl.engine import Call, Failure, Recalculation, recalculate

__all__ = ["Call", "Failure", "Recalculation", "recalculate"]
