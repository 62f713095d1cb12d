"""A designer's own calculation sheet as a limit state.

`fetched` asks the host for cells, by `protocol`. `cone` finds those between the variables and the margin, `compiled`
turns them into shared steps, `agreement` checks the steps against the host's values, `verdicts` and `margins` say what
failure means, `traps` and `equalities` refuse what would give a wrong β, and `reading` puts these together.
"""

from lsdxl.model.reading import Model, Target, read_model

__all__ = ["Model", "Target", "read_model"]
