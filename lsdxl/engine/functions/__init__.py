"""The worksheet functions that lsdxl evaluates. Any other is reported, and never guessed at."""

from lsdxl.engine.functions import (
    arrays,
    control,
    criteria,
    delegated,
    distributions,
    formats,
    lookups,
    positions,
    scalars,
    subtotals,
    texts,
    totals,
)

__all__ = [
    "arrays",
    "control",
    "criteria",
    "delegated",
    "distributions",
    "formats",
    "lookups",
    "positions",
    "scalars",
    "subtotals",
    "texts",
    "totals",
]
