"""Formulas in Excel's syntax over the variables' names, compiled to NumPy without `eval`."""

from collections.abc import Sequence

from lsdxl.formula import graph_of
from lsdxl.formula.program import Expression

__all__ = ["Expression", "compile_expression"]


def compile_expression(text: str, names: Sequence[str]) -> Expression:
    """The formula as a function of x, whose rows are the variables in the order of `names`."""
    return Expression(graph_of(text, names))
