"""Limit states and variables, as regions of standard normal space."""

import functools
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.formula import graph_of
from lsdxl.formula.graph import LOGICAL, Node, negative, number, substitute_all, variable, walk
from lsdxl.formula.kernels import JUMPS, KINKS
from lsdxl.formula.program import Program
from lsdxl.probability.distributions import Variable
from lsdxl.probability.joint import JointDistribution
from lsdxl.reliability import events, wording
from lsdxl.reliability.events import Event, Gate
from lsdxl.reliability.space import Space, lengths, standard
from lsdxl.text import fold

MAX_LIMIT_STATES = 200  # in one system. Each argument of a text's outermost MIN counts as one
MAX_TERMS = 20_000  # numbers, names and operations in all the texts
PROBES = 256  # points at which formulas are tried, to learn their size and their signs
POLE_WIDTH = 3.0  # the scatter at which a denominator is tried: a pole at 6 sd then shows about 6 times
_ROUGH = {*JUMPS, *KINKS, *LOGICAL, "IF"} - {"TAN"}  # whose poles are multiplied out
_CALL, _FUNCTION = 200, 10  # a call costs as much as so many points, and a Python function as so many steps
_REMEMBERED = 16  # undefined points that are kept from a batch, and such batches


class Margin(NamedTuple):
    """A limit state as a graph, in which `variable(i)` is the i-th variable, with the name that messages call it by."""

    g: Node
    label: str


LimitState: TypeAlias = str | Margin | Node | Callable[[Array], ArrayLike]
"""A formula in Excel's syntax, its graph, or a function from x of shape (number of variables, n) to g of shape (n,)."""
LimitStates: TypeAlias = LimitState | Sequence[LimitState]


class Problem:
    """A series system. Its space has the random variables that it uses, by name, so that their order is immaterial.

    In `parts`, variable(i) is row i of that space, and each Python function's value is a further row.
    """

    def __init__(self, limit_states: LimitStates, variables: Sequence[Variable], correlation: ArrayLike | None) -> None:
        self.variables, count = tuple(variables), len(variables)
        self.factor = JointDistribution(self.variables, correlation).factor
        single = isinstance(limit_states, str | Margin | Node) or callable(limit_states)
        self.given: list[LimitState] = [limit_states] if single else list(limit_states)
        self.modes, parts = self._read()  # a part's mode is its limit state, counted from 1
        self.functions = [mode for mode, given in enumerate(self.given, 1) if callable(given)]
        self.named = set(range(count)) if self.functions else set[int]().union(*(part.used for part in parts))
        fixed = {i: each.distribution.mean for i, each in enumerate(self.variables) if each.distribution.is_constant}
        parts = substitute_all(parts, {variable(i): number(value) for i, value in fixed.items()})
        used = self.named - set(fixed) if self.functions else set[int]().union(*(part.used for part in parts))
        self.used = sorted(used, key=lambda i: (fold(self.variables[i].name), self.variables[i].name))
        if not self.used:
            raise LsdError((wording.NOT_RANDOM if parts else wording.NONE_GIVEN).now())
        rows = self.used + [count + mode for mode in self.functions]
        self.parts: list[Node] = substitute_all(parts, {variable(i): variable(row) for row, i in enumerate(rows)})
        self.space = Space([self.variables[i] for i in self.used], self.factor[self.used])
        self.reader = events.Reader(self._changing)
        self.evaluations, self.work = 0, 0.0
        self.undefined: list[Array] = []  # some of the points that were met at which a condition had no value

    def _read(self) -> tuple[list[int], list[Node]]:
        modes, parts, terms = [], [], 0
        for mode, given in enumerate(self.given, 1):
            if isinstance(given, Margin | Node):
                own = [given.g if isinstance(given, Margin) else given]
            elif callable(given):
                own = [variable(len(self.variables) + mode)]
            else:
                try:
                    graph = graph_of(given, [each.name for each in self.variables], margin=True)
                except LsdError as error:
                    raise LsdError(f"{self.place(mode)}: {error}") from None
                own = list(events.options(graph)) if graph.op == "MIN" else [graph]
                terms += 1 + sum(len(node.args) for node in walk(graph))
            modes += [mode] * len(own)
            parts += own
            if len(parts) > MAX_LIMIT_STATES or terms > MAX_TERMS:
                raise LsdError(wording.TOO_LARGE.format(MAX_LIMIT_STATES, MAX_TERMS).now())
        return modes, parts

    def place(self, mode: int) -> str:
        if isinstance(given := self.given[mode - 1], Margin):
            return given.label
        return wording.MODE.format(mode).now() if len(self.given) > 1 else "limit_states"

    def call(self, mode: int, x: Array) -> Array:
        """A Python function's value. It gets the variables in the caller's order, with the constants."""
        every = np.repeat([[float(each.distribution.mean)] for each in self.variables], x.shape[1], axis=1)
        every[self.used] = x
        g = np.asarray(function(every) if callable(function := self.given[mode - 1]) else None)
        if g.shape != x.shape[1:] or g.dtype.kind not in "fiu":
            raise LsdError(wording.BAD_FUNCTION.format(self.place(mode), x.shape[1:], g.dtype, g.shape).now())
        return np.clip(g.astype(np.float64), -1e300, 1e300)  # to a formula, infinity would be an error value

    def values(self, nodes: Sequence[Node], u: Array) -> Array:
        """A row for each formula."""
        region = Region(self, Gate(1, tuple(nodes)))
        return region.evaluate(u)[[region.conditions.index(node) for node in nodes]]

    def rows(self, *nodes: Node) -> list[int]:
        """The rows of the space that these formulas depend on; all, if they name none."""
        used = set[int]().union(*(node.used for node in nodes))
        return sorted(used) if used and max(used) < len(self.used) else list(range(len(self.used)))

    def _changing(self, nodes: Sequence[Node]) -> list[Node]:
        values = self.values(nodes, POLE_WIDTH * standard(self.space.dimension, PROBES)) if nodes else ()
        return [node for node, row in zip(nodes, values, strict=True) if (row < 0).any() and (row > 0).any()]

    def event(self, parts: Sequence[Node], *, safe: bool, read: bool = True) -> Event:
        """That any of the parts fails, or that all are safe; taken apart into smooth conditions, or else as given."""
        read_as = self.reader.below if read else events.whole
        each = [read_as(negative(part) if safe else part, safe) for part in parts]
        return events.all_of(*each) if safe else events.any_of(*each)


class Region:
    """Where an event holds, in the problem's space, or in the smaller one that some formulas range `over`.

    A condition that has no value does not hold, unless the region is `cautious`.
    """

    def __init__(self, problem: Problem, event: Event, over: Sequence[Node] = (), *, cautious: bool = False) -> None:
        self.problem, self.event, self.over, self.conditions = problem, event, over, events.conditions(event)
        self.ways = event.members if isinstance(event, Gate) and event.need == 1 else (event,)  # it is their union
        self._rows, self._fill = problem.rows(*over), -np.inf if cautious else np.inf
        self.space, self.basis = problem.space, np.eye(problem.space.dimension)  # which leads to the problem's space
        if len(self._rows) < len(problem.used):
            self.space = Space([self.space.variables[i] for i in self._rows], self.space.factor[self._rows])
            self.basis = self.space.basis
        self._program = Program(self.conditions)
        self._calls = [
            (i, mode) for i, mode in enumerate(problem.functions, len(problem.used)) if i in self._program.used
        ]
        self.cost = self.space.cost + (self._program.steps + _FUNCTION * len(self._calls)) / 4  # of one evaluation
        self.rough = bool(self._calls) or any(node.op in _ROUGH for node in walk(*self.conditions))  # not smooth

    def at(self, x: Array) -> Array:
        """A row for each condition, NaN where it has no value."""
        problem = self.problem
        problem.evaluations += x.shape[1]
        problem.work += (x.shape[1] + _CALL) * self.cost
        if self._calls or self.space is not problem.space:
            given, x = x, np.empty((len(problem.used) + len(problem.functions), x.shape[1]))
            x[self._rows] = given
            for row, mode in self._calls:
                x[row] = problem.call(mode, given)
        return self._program(x)

    def evaluate(self, u: Array) -> Array:
        return self.at(self.space.values(self.space.normals(u)))

    @functools.cached_property
    def _scales(self) -> Array:
        """Each condition's standard deviation, judged by its quartiles."""
        values = np.sort(np.nan_to_num(self.evaluate(standard(self.space.dimension, PROBES))) / 1.349, axis=1)
        spread = np.clip(values[:, [-PROBES // 4]], -1e100, 1e100) - np.clip(values[:, [PROBES // 4]], -1e100, 1e100)
        return np.where(spread > 1e-100, spread, 1)

    @np.errstate(over="ignore")
    def scaled(self, values: Array) -> Array:
        """The conditions' values in like units, without NaN."""
        return np.where(np.isnan(values), self._fill, values / self._scales)

    def margins(self, values: Array) -> Array:
        """From the conditions' values, a row for each of the `ways`: at most zero inside it."""
        found = events.margins(self.event, self.scaled(values))
        return np.array([found[way] for way in self.ways])

    def contains(self, u: Array) -> NDArray[np.bool_]:
        values = self.evaluate(u)
        if len(self.problem.undefined) < _REMEMBERED and (undefined := np.isnan(values).any(axis=0)).any():
            met = u[:, undefined]
            self.problem.undefined.append(self.basis @ met[:, np.argsort(lengths(met))[:_REMEMBERED]])
        return np.asarray((self.margins(values) <= 0).any(axis=0))

    def cuts(self, u: Array) -> list[tuple[int, ...]]:
        """For each column, the rows of the conditions that put it deepest in the region, or nearest to it."""
        values, cuts = events.margins(self.event, self.scaled(self.evaluate(u))), []
        for column in range(u.shape[1]):
            needed = [self.event]
            for event in needed:
                if isinstance(event, Gate):
                    best = np.argsort([values[member][column] for member in event.members])[: event.need]
                    needed += [event.members[i] for i in best if event.members[i] not in needed]
            cuts.append(tuple(sorted(self.conditions.index(event) for event in needed if isinstance(event, Node))))
        return cuts

    def axes(self, cut: Sequence[int]) -> NDArray[np.bool_]:
        """The axes of the space that some of the conditions depend on."""
        rows = np.searchsorted(self._rows, self.problem.rows(*(self.conditions[row] for row in cut)))
        return np.asarray((np.abs(self.space.factor[rows]) > 1e-9).any(axis=0))
