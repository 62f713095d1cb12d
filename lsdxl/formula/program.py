"""Graphs as functions of many points."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array
from lsdxl.formula.graph import Node, walk
from lsdxl.formula.kernels.base import finite_or_nan
from lsdxl.formula.steps import Steps

_CHUNK = 8192
"""Points worked at once: few enough for their arrays to stay in the processor's cache."""
_MOST_NUMBERS = 8_000_000
"""Numbers held at once, which makes the chunks of a wide graph smaller."""


class Program:
    """Call it with x, whose row i is variable i, and it gives a row for each root: NaN where Excel shows an error."""

    def __init__(self, roots: Sequence[Node]) -> None:
        self.roots = tuple(roots)
        self.used: tuple[int, ...] = tuple(sorted(frozenset[int]().union(*(root.used for root in self.roots))))
        """The indices of the variables that it uses."""
        self._steps = Steps(walk(*self.roots), self.roots)
        self.steps = len(self._steps)
        """NumPy calls for each point."""
        self._chunk = max(1, min(_CHUNK, _MOST_NUMBERS // (self._steps.width + 1)))

    def __call__(self, x: ArrayLike) -> Array:
        points = np.asarray(x, dtype=np.float64)
        if points.ndim != 2:
            return self(points.reshape(len(points), -1 if len(points) else 1)).reshape(-1, *points.shape[1:])
        count = points.shape[1]
        result = np.empty((len(self.roots), count))
        for start in range(0, count, self._chunk):
            part = slice(start, start + self._chunk)
            for row, values in enumerate(self._steps(points[:, part])):
                result[row, part] = values
        finite: Array = finite_or_nan(result)
        return finite


class Expression:
    """Call it with x of shape (number of names, n). It returns shape (n,), NaN where Excel would show an error."""

    def __init__(self, tree: Node) -> None:
        self.tree = tree
        self._program = Program([tree])
        self.used = self._program.used
        """The indices of the variables that it uses."""

    def __call__(self, x: ArrayLike) -> Array:
        return self._program(x)[0, ...]
