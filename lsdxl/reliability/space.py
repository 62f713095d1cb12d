"""The standard normal space of just the variables that a limit state uses."""

from collections.abc import Sequence

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.probability.distributions import Variable

SEED = 20_160_301  # of the search's own random numbers, so that design points do not depend on the caller's seed
FARTHEST = 37.0  # normal probabilities beyond this radius are too small for floating point


class Space:
    """Independent standard normals u, each variable's own normal z = factor·u, and the variables x.

    It is made from the rows that give z in a larger space, where its point u lies at `basis`·u. The factor is the
    symmetric root of the correlation, so that the axes stay as near to the variables' own as they can.
    """

    def __init__(self, variables: Sequence[Variable], rows: Array) -> None:
        self.variables = tuple(variables)
        self.independent = np.count_nonzero(rows) == np.count_nonzero(rows.any(axis=0)) == len(rows)
        self.factor: Array = np.eye(len(rows))
        self.basis: Array = rows.T
        if not self.independent:
            left, sizes, right = np.linalg.svd(rows, full_matrices=False)
            rank = int(np.count_nonzero(sizes > 1e-6))
            turn = left.T if rank == len(rows) else np.eye(rank)
            self.factor, self.basis = (left * sizes)[:, :rank] @ turn, right[:rank].T @ turn
        self.dimension: int = self.factor.shape[1]
        kinds = [variable.distribution for variable in variables]
        self._mean, self._sd = np.array([(d.mean, d.sd) if d.is_normal else (0.0, 1.0) for d in kinds]).T[:, :, None]
        self._curved = [(i, d.fast_from_normal) for i, d in enumerate(kinds) if not d.is_normal]
        self.cost = len(variables) + 3 * len(self._curved)  # the work of finding x

    def normals(self, u: Array) -> Array:
        """z from u. Points are columns."""
        return u if self.independent else self.factor @ u

    def values(self, z: Array) -> Array:
        """x from z."""
        x = z * self._sd + self._mean
        for i, from_normal in self._curved:
            x[i] = from_normal(z[i])
        return np.asarray(x)

    def outside(self, radius: Array | float) -> Array:
        """The probability beyond a sphere: 1 − F(r²) of Okuda's eq. (13)."""
        return np.asarray(scipy.special.gammaincc(self.dimension / 2, np.square(radius) / 2))

    def between(self, low: Array, high: Array) -> Array:
        """The probability between two spheres, with all its digits in either tail."""
        mass, inner = self.outside(low) - self.outside(high), high * high < self.dimension
        ends = scipy.special.gammainc(self.dimension / 2, np.square([low[inner], high[inner]]) / 2)
        mass[inner] = ends[1] - ends[0]
        return np.asarray(mass)


def lengths(points: Array) -> Array:
    """Each column's distance from the origin."""
    return np.asarray(np.sqrt(np.einsum("ij,ij->j", points, points)))


def directions(points: Array) -> Array:
    return points / np.maximum(lengths(points), 1e-300)


def standard(size: int, count: int) -> Array:
    """Standard normal points that are the same on every call."""
    return np.random.default_rng(SEED).standard_normal((size, count))


def beside_origin(size: int) -> Array:
    """A point that stands for the origin, where g may be 0/0."""
    return np.asarray(1e-9 * np.sin(np.arange(1.0, size + 1))[:, None])
