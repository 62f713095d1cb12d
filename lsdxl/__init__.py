"""Limit state design and structural reliability in spreadsheet formulas."""

from lsdxl.errors import LsdError

__all__ = ["LsdError", "__version__"]
__version__ = "0.1.0"
