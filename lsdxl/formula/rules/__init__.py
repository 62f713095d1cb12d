"""How functions take a varying number, where applying them to each outcome of a choice cannot serve."""

from lsdxl.formula.rules import criteria, lookups, matrices, scalars, totals  # noqa: F401 (each fills the table)
from lsdxl.formula.rules.table import RULES

__all__ = ["RULES"]
