"""Excel's formula language, for cells and for limit states: its syntax, its meaning, and its compilation to NumPy."""

from lsdxl.formula.typed import graph_of

__all__ = ["graph_of"]
