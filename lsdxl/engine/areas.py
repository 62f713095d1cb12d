"""The earlier place of `lsdxl.formula.areas`."""

from lsdxl.formula.areas import LAST_COLUMN, LAST_ROW, letters

__all__ = ["LAST_COLUMN", "LAST_ROW", "letters"]
