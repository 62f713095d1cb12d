"""Limit states and variables, as regions of standard normal space."""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.probability.expression import Expression
from lsdxl.probability.expression.parser import parse
from lsdxl.probability.expression.tree import LOGICAL, Node, negative, number
from lsdxl.probability.joint import JointDistribution
from lsdxl.reliability import pieces
from lsdxl.reliability.poles import without_poles
from lsdxl.reliability.space import Space
from lsdxl.text import fold, shown

MAX_LIMIT_STATES = 200
"""Limit states in one system. Each argument of an outermost MIN counts as one."""
MAX_TERMS = 20_000
"""Numbers, names and operations in all the limit states together."""
_MOST_MEMBERS = 60

Function: TypeAlias = Callable[[Array], Array]
LimitState: TypeAlias = str | Callable[[Array], ArrayLike]
"""A formula in Excel's syntax, or a function from x of shape (number of variables, n) to g of shape (n,)."""
State = Literal["failed", "safe", "undefined"]


@dataclass(frozen=True)
class Part:
    """One member of the series system. `mode` counts the limit states from 1, and `g` uses no constants by name."""

    mode: int
    g: Node | Function


class Problem:
    """A series system. Its space has the random variables that it uses, by name, so that their order is immaterial."""

    def __init__(
        self,
        limit_states: LimitState | Sequence[LimitState],
        variables: Sequence[Variable],
        correlation: ArrayLike | None,
    ) -> None:
        self.variables = tuple(variables)
        self.factor = JointDistribution(self.variables, correlation).factor
        self.texts = [limit_states] if isinstance(limit_states, str) or callable(limit_states) else list(limit_states)
        if not self.texts:
            raise LsdError("limit_states: none is given")
        self._constants = {
            Node("variable", value=i): number(variable.distribution.mean)
            for i, variable in enumerate(self.variables)
            if variable.distribution.is_constant
        }
        self.parts: list[Part] = []
        terms = 0
        for mode, text in enumerate(self.texts, 1):
            self.parts += (parts := self._read(mode, text))
            terms += _size(parts)
            if len(self.parts) > MAX_LIMIT_STATES or terms > MAX_TERMS:
                raise LsdError(
                    f"limit_states: the system is too large; the limits are {MAX_LIMIT_STATES} limit states (each "
                    f"argument of an outermost MIN is one) and {MAX_TERMS:,} numbers, names and operations"
                )
        self.used = self.used_by(self.parts)
        if not self.used:
            raise LsdError("limit_states: they use no variable that scatters, so there is no probability to find")
        self.space = Space([self.variables[i] for i in self.used], self.factor[self.used])
        self.evaluations = 0
        self.met_undefined = False

    def _read(self, mode: int, text: LimitState) -> list[Part]:
        if callable(text):
            return [Part(mode, functools.partial(self._call, mode, text))]
        try:
            tree = parse(text, [variable.name for variable in self.variables])
        except LsdError as error:
            raise LsdError(f"{self.place(mode)}: {error}") from None
        if tree.op in LOGICAL:
            raise LsdError(
                f"{self.place(mode)}: {shown(text)} gives TRUE or FALSE; "
                "write the margin alone, such as R-S, which is zero or negative at failure"
            )
        return [Part(mode, part) for part in pieces.series(pieces.rewritten(tree, self._constants.get))]

    def _call(self, mode: int, function: Callable[[Array], ArrayLike], x: Array) -> Array:
        g = np.asarray(function(self.with_all_variables(x)))
        if g.shape != x.shape[1:] or g.dtype.kind not in "fiu":
            raise LsdError(
                f"{self.place(mode)}: the function must return a number for each column of x, so the shape "
                f"{x.shape[1:]}, but returned {g.dtype} of shape {g.shape}"
            )
        return g.astype(np.float64, copy=False)

    def place(self, mode: int) -> str:
        return f"limit_states, mode {mode}" if len(self.texts) > 1 else "limit_states"

    def used_by(self, parts: Iterable[Part]) -> list[int]:
        random = {i for i, variable in enumerate(self.variables) if not variable.distribution.is_constant}
        used = set[int]().union(*(part.g.used if isinstance(part.g, Node) else random for part in parts))
        return sorted(used, key=lambda i: fold(self.variables[i].name))

    def with_all_variables(self, x: Array) -> Array:
        """x in the caller's order, with the constants. Variables that are not used stand at their means."""
        every = np.empty((len(self.variables), x.shape[1]))
        every[self.used] = x
        for i in set(range(len(every))).difference(self.used):
            every[i] = self.variables[i].distribution.mean
        return every


def _size(parts: Iterable[Part]) -> int:
    return sum(part.g.size if isinstance(part.g, Node) else 10 for part in parts)


class Region:
    """Where the system, or some `parts` of it, are in one `state`: where any of `margins` is at most zero.

    Given parts, it has its own space of only the variables that they use. With `cautious`, a point at which
    g is undefined counts as failed; otherwise it is neither failed nor safe. With `whole`, it is not cut into pieces.
    """

    def __init__(
        self,
        problem: Problem,
        state: State,
        parts: Sequence[Part] | None = None,
        *,
        cautious: bool = False,
        whole: bool = False,
    ) -> None:
        self.problem, self.state, self._whole = problem, state, whole
        self.parts = problem.parts if parts is None else parts
        used = problem.used_by(self.parts)
        rows = problem.space.factor[[problem.used.index(i) for i in used]]
        self.space = problem.space if parts is None else Space([problem.variables[i] for i in used], rows)
        self._rows = {Node("variable", value=i): Node("variable", value=row) for row, i in enumerate(used)}
        self._fill = -np.inf if cautious and state == "failed" else np.inf
        self._trees = [part.g for part in self.parts if isinstance(part.g, Node)]
        self.functions = [self.compiled(part.g) if isinstance(part.g, Node) else part.g for part in self.parts]
        self.count = len(self.parts) if state == "failed" else 1
        """The number of margins."""
        self.cost = self.space.cost + _size(self.parts) // 4
        """The work in one evaluation."""

    def compiled(self, node: Node) -> Function:
        return Expression(pieces.rewritten(node, self._rows.get))

    def evaluate(self, functions: Sequence[Function], x: Array) -> Array:
        self.problem.evaluations += x.shape[1]
        return np.array([function(x) for function in functions])

    def margins(self, x: Array) -> Array:
        """Shape (count, n), without NaN."""
        g = self.evaluate(self.functions, x)
        undefined = np.isnan(g)
        if self.state == "undefined":
            return np.where(undefined.any(axis=0) & ~(g <= 0).any(axis=0), -1.0, 1.0)[None]
        if undefined.any():
            self.problem.met_undefined = True
            g[undefined] = self._fill if self.state == "failed" else -np.inf
        if self.state == "failed":
            return g
        least = g.min(axis=0, keepdims=True)
        return np.asarray(np.where(least == 0, 5e-324, -least))

    def contains(self, u: Array) -> NDArray[np.bool_]:
        return np.asarray((self.margins(self.space.values(self.space.normals(u))) <= 0).any(axis=0))

    @functools.cached_property
    def _guards(self) -> list[Node]:
        return list(dict.fromkeys(guard for tree in self._trees for guard in pieces.guards(tree)))[: pieces.MAX_GUARDS]

    @functools.cached_property
    def guards(self) -> list[Function]:
        """Functions that change sign where a margin may jump or turn sharply."""
        return [self.compiled(guard) for guard in self._guards]

    def landmarks(self) -> list[Function]:
        """Functions near whose zeros a margin may do what could not be guessed from afar."""
        peaks = [peak for tree in self._trees for peak in pieces.peaks(tree)][: pieces.MAX_GUARDS]
        return self.guards + [self.compiled(peak) for peak in peaks]

    @functools.cached_property
    def _pieces(self) -> list[pieces.Branch]:
        if self.state == "undefined":
            domains = [each for tree in self._trees for each in pieces.domains(tree)]
            return [(each,) for each in domains[: pieces.MAX_GUARDS]]
        if self._whole:
            return [(tree,) for tree in self._trees]
        tree, safe = Node("MIN", tuple(self._trees)), self.state == "safe"
        most = max(pieces.MAX_BRANCHES * len(self.parts) // len(self.problem.parts), 64)
        found = [branch for branch in pieces.branches(negative(tree) if safe else tree, most, strict=safe) if branch]
        changes_sign = functools.cache(self._changes_sign)
        sides = [side for branch in found for side in without_poles(branch, changes_sign)]
        return sides if len(sides) <= most else found

    def _changes_sign(self, node: Node) -> bool:
        """Whether it does so anywhere that could matter."""
        u = 4 * np.random.default_rng(0).standard_normal((self.space.dimension, 400))
        values = self.evaluate([self.compiled(node)], self.space.values(self.space.normals(u)))
        return bool((values > 0).any() and (values < 0).any())

    @property
    def is_rough(self) -> bool:
        """Whether some of its `branches` may not be smooth."""
        return len(self._trees) < len(self.parts) or any(map(pieces.is_rough, set().union(*self._pieces)))

    def members(self) -> list[list["Region"]]:
        """For each of the `branches` that is a parallel system with a curved member, its members' own regions."""
        if len(self._trees) < len(self.parts) and self.state != "undefined":
            return [[] for _ in self.branches()]
        curved = [() if len(each) < 2 or all(map(pieces.is_linear, each)) else each for each in self._pieces]
        nodes = list(dict.fromkeys(itertools.chain(*curved)))[:_MOST_MEMBERS]
        regions = {node: Region(self.problem, "failed", [Part(self.parts[0].mode, node)], whole=True) for node in nodes}
        return [[regions[node] for node in branch if node in regions] for branch in curved]

    def branches(self) -> list[list[Function]]:
        """Lists of functions, as smooth as can be had, such that the region is where all of some list are ≤ 0."""
        if len(self._trees) < len(self.parts) and self.state != "undefined":
            return [[_negated(f) for f in self.functions]] if self.state == "safe" else [[f] for f in self.functions]
        compiled = functools.cache(self.compiled)
        return [[compiled(node) for node in branch] for branch in self._pieces]


def _negated(function: Function) -> Function:
    return lambda x: -function(x)
