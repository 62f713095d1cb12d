"""Calls from a host that can read formulas, and so can give a designer's own cells as the limit state."""

from collections.abc import Sequence
from typing import TypeAlias

from lsdxl.cells import registry
from lsdxl.input.values import CellError, Cells, Rows
from lsdxl.model.protocol import Questions

FUNCTIONS = frozenset({"BETA_FORM", "LSD_DESIGN_VALUES", "LSD_FORM", "LSD_MOMENTS", "LSD_PF", "LSD_SOLVE", "PF_DIS"})
"""The formulas that may ask. Their first two arguments are the limit states and the variables."""

Outcome: TypeAlias = Rows | CellError


def call(name: str, args: Sequence[Cells], caller: str = "") -> Outcome | Questions[Outcome]:
    """`registry.call`, or the first questions if the variables stand for cells. It does not raise."""
    return registry.call(name, args, caller)
