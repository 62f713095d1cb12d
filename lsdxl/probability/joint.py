"""Several variables and their correlation, as a map from independent standard normals."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.probability.nataf import normal_correlation

_ROUNDING = 1e-9


def _checked(correlation: ArrayLike, size: int) -> Array:
    matrix = finite(correlation, "correlation")
    if matrix.shape != (size, size):
        raise LsdError(f"correlation: needs a {size} × {size} matrix, one row for each variable, not {matrix.shape}")
    require(np.abs(matrix) <= 1 + _ROUNDING, matrix, "correlation", "must lie between -1 and 1")
    require(np.abs(matrix - matrix.T) <= _ROUNDING, matrix, "correlation", "must equal the item opposite")
    require(np.abs(np.diag(matrix) - 1) <= _ROUNDING, np.diag(matrix), "correlation's diagonal", "must be 1")
    return np.clip(matrix, -1, 1)


def _factor(normal: Array, pearson: Array, variables: Sequence[Variable]) -> Array:
    """Cholesky's factor, without a column for a variable that those before it determine."""
    values, vectors = np.linalg.eigh(normal)
    if values[0] < -_ROUNDING * len(normal):
        weight = np.abs(vectors[:, 0])
        names = [variables[i].name for i in np.flatnonzero(weight > 0.2 * weight.max()).tolist()]
        cause = "contradict each other" if np.linalg.eigvalsh(pearson)[0] < -_ROUNDING else "do not suit their shapes"
        raise LsdError(
            f"correlation: the correlations among {', '.join(names[:8])}{', ...' * (len(names) > 8)} {cause} "
            "(the matrix is not positive semidefinite); bring them nearer to 0"
        )
    rest, columns = normal.copy(), []
    for i in range(len(normal)):
        if rest[i, i] > 10 * _ROUNDING:
            columns.append(np.where(np.arange(len(normal)) >= i, rest[:, i], 0) / np.sqrt(rest[i, i]))
            rest -= np.outer(columns[-1], columns[-1])
    factor = np.array(columns).T
    return np.asarray(factor / np.linalg.norm(factor, axis=1, keepdims=True))


class JointDistribution:
    """Nataf's model of `variables`, whose Pearson matrix is `correlation` (omitted: independent).

    `dimension` counts the independent standard normals: a constant takes none, nor does a variable that is fully
    correlated with others. They follow the variables' order, and `factor` maps them to each variable's own normal.
    """

    def __init__(self, variables: Sequence[Variable], correlation: ArrayLike | None = None) -> None:
        self.variables = tuple(variables)
        size = len(self.variables)
        self.correlation: Array = np.eye(size) if correlation is None else _checked(correlation, size)
        random = [i for i, variable in enumerate(self.variables) if not variable.distribution.is_constant]
        pearson = self.correlation[np.ix_(random, random)]
        self.independent = not np.triu(pearson, 1).any()
        factor = np.eye(len(random))
        if not self.independent:
            chosen = [self.variables[i] for i in random]
            factor = _factor(normal_correlation(chosen, pearson), pearson, chosen)
        self.dimension: int = factor.shape[1]
        self.factor: Array = np.zeros((size, self.dimension))
        self.factor[random] = factor
        self._is_identity = self.independent and self.dimension == size
        self._mean = np.array([[variable.distribution.mean] for variable in self.variables]).reshape(size, 1)
        self._sd = np.array([[variable.distribution.sd] for variable in self.variables]).reshape(size, 1)
        self._curved = [i for i in random if self.variables[i].distribution.kind != "normal"]

    def from_normal(self, u: ArrayLike) -> Array:
        """From shape (dimension, n) to (number of variables, n)."""
        points = np.asarray(u, dtype=np.float64)
        if points.ndim != 2 or len(points) != self.dimension:
            raise LsdError(f"u: needs the shape ({self.dimension}, n), but has {points.shape}")
        z = points if self._is_identity else self.factor @ points
        x: Array = z * self._sd
        x += self._mean
        for i in self._curved:
            x[i] = self.variables[i].distribution.from_normal(z[i])
        return x
