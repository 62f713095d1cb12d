"""The worksheet functions that lsdxl evaluates. Any other is reported, and never guessed at."""

from lsdxl.formula.functions import (  # noqa: F401 (each fills the tables)
    arrays,
    control,
    criteria,
    dates,
    formats,
    lambdas,
    lookups,
    positions,
    ranks,
    regression,
    scalars,
    subtotals,
    texts,
    totals,
    units,
)
