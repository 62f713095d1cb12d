"""The first-order index of one limit state in many situations at once.

The iteration is that of Hasofer, Lind, Rackwitz and Fiessler, with its step halved wherever it overshoots. It runs
from the medians, and again from the axis that comes nearest to failing on its own, since a second design point
nearly always belongs to one variable's tail. A situation that it cannot settle is left to the full search.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lsdxl.arrays import Array
from lsdxl.calibration.roots import Items
from lsdxl.formula.graph import LOGICAL, Node, walk
from lsdxl.formula.kernels import JUMPS
from lsdxl.formula.program import Program
from lsdxl.probability import Distribution

_NUDGE = 1e-6
"""Of a normal score, and of the size's logarithm, for derivatives."""
_SETTLED = 1e-3
"""Of a step. The error of β is about its square."""
_LONGEST_STEP = 3.0
_MAX_STEPS = 60
_FARTHEST = 30.0
_INSIDE = 0.999
"""A point at this share of β must be safe, or there is a nearer design point."""


class _Laws(NamedTuple):
    """One variable in every situation: `scales` times the distribution of `distinct` that `which` picks."""

    distinct: list[Distribution]
    which: Items
    scales: Array

    @classmethod
    def of(cls, laws: Sequence[Distribution]) -> "_Laws":
        """Distributions of one family and COV differ only in scale, as when a nominal is swept."""
        numbers: dict[object, int] = {}
        distinct: list[Distribution] = []
        which, scales = [], []
        for law in laws:
            scalable = law.is_plain and law.mean > 0
            which.append(numbers.setdefault((law.kind, f"{law.sd / law.mean:.12g}") if scalable else law, len(numbers)))
            if which[-1] == len(distinct):
                distinct.append(law)
            scales.append(law.mean / distinct[which[-1]].mean if scalable else 1.0)
        return cls(distinct, np.array(which), np.array(scales))

    def from_normal(self, items: Items, z: Array) -> Array:
        x, own = np.empty_like(z), self.which[items]
        order = np.argsort(own, kind="stable")
        for some in np.split(order, np.flatnonzero(np.diff(own[order])) + 1):
            x[:, some] = self.distinct[own[some[0]]].fast_from_normal(z[:, some])
        return x * self.scales[items]


def _misleads(g: Node, laws: Sequence[Sequence[Distribution]]) -> bool:
    """Whether a gradient can miss a variable: one behind a step or a condition, or one that is mostly 0."""
    steps = (node for node in walk(g) if node.op in JUMPS or node.op in LOGICAL)
    behind = {index for node in steps for index in node.used if index < len(laws)}
    mostly_zero = any(law.zeros >= 0.5 for own in laws for law in own)
    return mostly_zero or any(not law.is_constant for index in behind for law in laws[index])


class FirstOrder:
    """`laws` has, for each variable, its distribution in each situation, and `numbers` a row for each further input.

    `factors` is (situations, variables, variables), and turns independent normals into each variable's own; or None.
    """

    def __init__(self, g: Node, laws: Sequence[Sequence[Distribution]], numbers: Array, factors: Array | None) -> None:
        self._program, self._numbers, self._factors = Program([g]), numbers, factors
        self._count, self._dimension = len(laws[0]), len(laws)
        self._groups = [_Laws.of(own) for own in laws]
        self._misleads = _misleads(g, [laws.distinct for laws in self._groups])
        self._first = np.zeros((self._dimension, self._count))
        self._second: Array | None = None

    def _values(self, items: Items, z: Array) -> Array:
        """The variables at their own normal scores, both (variables, points, items)."""
        return np.array([laws.from_normal(items, own) for laws, own in zip(self._groups, z, strict=True)])

    def _scores(self, items: Items, u: Array) -> Array:
        return u if self._factors is None else np.einsum("nij,jpn->ipn", self._factors[items], u)

    def _g(self, items: Items, x: Array, sizes: Array) -> Array:
        inputs = np.empty((len(x) + len(self._numbers) + 1, *x.shape[1:]))
        inputs[: len(x)], inputs[len(x) : -1], inputs[-1] = x, self._numbers[:, None, items], sizes
        return np.asarray(self._program(inputs)[0])

    def _linearised(self, items: Items, u: Array, sizes: Array) -> tuple[Array, Array, Array]:
        """g, its gradient in u, and its derivative by the size's logarithm."""
        count, z = self._dimension, self._scores(items, u[:, None])
        both = self._values(items, np.concatenate([z, z + _NUDGE], axis=1))
        x, nudged = np.repeat(both[:, :1], count + 2, axis=1), np.tile(sizes, (count + 2, 1))
        x[np.arange(count), 1 + np.arange(count)] = both[:, 1]
        nudged[-1] *= 1 + _NUDGE
        g = self._g(items, x, nudged)
        rates = (g[1:] - g[0]) / _NUDGE
        gradient = rates[:-1] if self._factors is None else np.einsum("nij,in->jn", self._factors[items], rates[:-1])
        return g[0], gradient, rates[-1]

    def _descend(self, points: Array, sizes: Array) -> tuple[Array, Array]:
        """β and its slope, NaN where the iteration does not settle. `points` move to the design points."""
        found = np.full((2, self._count), np.nan)
        items, u = np.arange(self._count), points.copy()
        share, last = np.ones(self._count), np.zeros_like(u)
        for _ in range(_MAX_STEPS):
            g, gradient, rate = self._linearised(items, u, sizes[items])
            length = np.linalg.norm(gradient, axis=0)
            beta = (g - np.sum(gradient * u, axis=0)) / length
            step = -beta * gradient / length - u
            size = np.linalg.norm(step, axis=0)
            done = size < _SETTLED
            found[:, items[done]], points[:, items[done]] = (beta[done], (rate / length)[done]), (u + step)[:, done]
            going = ~done & (np.abs(beta) < np.inf) & (np.linalg.norm(u, axis=0) < _FARTHEST)
            if not going.any():
                break
            share = np.where(np.sum(step * last, axis=0) < -0.5 * np.sum(last * last, axis=0), share / 2, share)
            u = u + step * share * np.minimum(1, _LONGEST_STEP / size)
            items, u, share, last = items[going], u[:, going], share[going], step[:, going]
        return found[0], found[1]

    def _on_axes(self, beta: Array, sizes: Array) -> tuple[Array, Array]:
        """Points just inside the distance β on each half axis, and g there with the sign that is positive near 0."""
        axes, items = np.c_[np.eye(self._dimension), -np.eye(self._dimension)], np.arange(self._count)
        u = axes[:, :, None] * _INSIDE * np.abs(np.nan_to_num(beta))
        return u, self._g(items, self._values(items, self._scores(items, u)), sizes) * np.sign(beta)

    @np.errstate(all="ignore")
    def __call__(self, sizes: Array) -> tuple[Array, Array]:
        """β and dβ/d(ln size), NaN where they are not to be trusted. Each call starts from the last one's points."""
        if self._misleads:
            return np.full(self._count, np.nan), np.full(self._count, np.nan)
        beta, slope = self._descend(self._first, sizes)
        probes, g = self._on_axes(beta, sizes)
        if self._second is None:
            along = np.argmax(np.sum(probes * self._first[:, None], axis=0), axis=0)
            others = np.where(np.arange(len(g))[:, None] == along, np.inf, g)
            self._second = probes[:, np.argmin(others, axis=0), np.arange(self._count)]
        other, its_slope = self._descend(self._second, sizes)
        if (nearer := (np.abs(other) < np.abs(beta) - _SETTLED) & (other * beta > 0)).any():
            beta, slope = np.where(nearer, other, beta), np.where(nearer, its_slope, slope)
            g = self._on_axes(beta, sizes)[1]
        return np.where((g >= 0).all(axis=0), beta, np.nan), slope
