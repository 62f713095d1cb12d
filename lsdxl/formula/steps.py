"""A graph as a flat list of NumPy calls on numbered slots, each of which is used again once its value is spent."""

import functools
import math
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from lsdxl.formula import kernels
from lsdxl.formula.kernels import digits, matrices
from lsdxl.formula.kernels.base import Numbers, finite_or_nan

if TYPE_CHECKING:
    from lsdxl.formula.graph import Node

T = TypeVar("T", bound=Hashable)

MATRICES = ("matrix", "MMULT", "MINVERSE")
"""The operations that give a whole matrix, whose shape is their node's value. "item" takes one number from it."""

_INVERSES: dict[str, tuple[str, np.ufunc]] = {"SUM": ("negative", np.subtract), "PRODUCT": ("reciprocal", np.divide)}
_LAST = {join: functools.partial(digits.last_sum, join) for join in (np.add, np.subtract)}
_NONE = -1


def in_order(roots: Iterable[T], parts: Callable[[T], Iterable[T]]) -> list[T]:
    """Everything beneath the roots, once, each after its parts."""
    order: list[T] = []
    seen: set[T] = set()
    stack: list[tuple[Any, Any]] = [(None, iter(roots))]
    while stack:
        for part in stack[-1][1]:
            if part not in seen:
                seen.add(part)
                stack.append((part, iter(parts(part))))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]


class Steps:
    """`nodes` are all those beneath the `roots`, each after its arguments."""

    def __init__(self, nodes: Sequence["Node"], roots: Sequence["Node"]) -> None:
        self._made: list[tuple[Any, tuple[int, ...]]] = []  # a function and its arguments; a row of x; a constant
        self._values: dict[Node, int] = {}
        for node in nodes:
            self._values[node] = self._lowered(node)
        self._allot([self._values[root] for root in roots])
        self.width = len(self._slots) + sum(math.prod(node.value) for node in nodes if node.op in MATRICES)
        """About how many numbers are held for each point."""
        del self._made, self._values

    def __len__(self) -> int:
        return len(self._calls)

    def _new(self, function: Any, *args: int) -> int:
        self._made.append((function, args))
        return len(self._made) - 1

    def _lowered(self, node: "Node") -> int:
        op, args = node.op, [self._values[arg] for arg in node.args]
        if not args:
            return self._new(node.value if op == "variable" else np.array(_leaf(node)))
        if op in kernels.FOLDS:
            return self._folded(node)
        if op == "CHOOSE" and not any(arg.args or arg.used for arg in node.args[1:]):
            return self._new(functools.partial(kernels.look_up, np.array(list(map(_leaf, node.args[1:])))), args[0])
        if op == "STEP":
            return self._new(functools.partial(kernels.step, np.array(node.value)), *args)
        if op == "matrix" and not any(arg.args or arg.used for arg in node.args):
            return self._new(matrices.matrix(node.value, *map(_leaf, node.args)))
        if op == "matrix":
            return self._new(functools.partial(matrices.matrix, node.value), *args)
        if op == "item":
            return self._new(operator.itemgetter(node.value), *args)
        return self._new(kernels.OPERATIONS[op], *args)

    def _folded(self, node: "Node") -> int:
        """Two at a time, so that a long chain holds two arrays. A SUM with a value is a formula's last sum."""
        join, total = kernels.FOLDS[node.op], self._values[node.args[0]]
        if len(node.args) == 1:
            return total if node.op not in ("AND", "OR", "XOR") else self._new(kernels.FOLDS["OR"], total, total)
        inverse, undo = _INVERSES.get(node.op, ("", join))
        for arg in node.args[1:]:
            function: Any = undo if arg.op == inverse else join
            other = self._values[arg.args[0] if arg.op == inverse else arg]
            total = self._new(_LAST[function] if node.value else function, total, other)
        return total

    def _allot(self, results: list[int]) -> None:
        order = in_order(results, lambda value: self._made[value][1])
        last_use = {arg: value for value in order for arg in self._made[value][1]} | dict.fromkeys(results, _NONE)
        slots: dict[int, int] = {}
        free: list[int] = []
        self._slots: list[Numbers] = []
        self._inputs: list[tuple[int, int]] = []
        self._calls: list[tuple[Callable[..., Numbers], Any, int | None, int]] = []
        for value in order:
            made, args = self._made[value]
            free += [slots[arg] for arg in dict.fromkeys(args) if last_use[arg] == value and self._made[arg][1]]
            if args and free:
                slots[value] = free.pop()
            else:
                slots[value] = len(self._slots)
                self._slots.append(None if args else made)
            if not args:
                self._inputs += [(slots[value], made)] if isinstance(made, int) else []
            elif len(args) > 2:
                self._calls.append((made, operator.itemgetter(*map(slots.__getitem__, args)), None, slots[value]))
            else:
                self._calls.append((made, slots[args[0]], slots[args[1]] if args[1:] else _NONE, slots[value]))
        self._results = [slots[value] for value in results]

    def _run(self, x: Any, *, careful: bool) -> list[Numbers]:
        slots = self._slots.copy()
        for slot, row in self._inputs:
            slots[slot] = x[row]
        for function, a, b, result in self._calls:
            if b is None:
                value = function(*a(slots))
            elif b < 0:
                value = function(slots[a])
            else:
                value = function(slots[a], slots[b])
            slots[result] = finite_or_nan(value) if careful else value
        return [slots[slot] for slot in self._results]

    def __call__(self, x: Any) -> list[Numbers]:
        """An infinity is an error in Excel, and must not turn finite again as in 1/(1/0)."""
        try:
            with np.errstate(divide="raise", over="raise", invalid="ignore", under="ignore"):
                return self._run(x, careful=False)
        except FloatingPointError:
            with np.errstate(all="ignore"):
                return self._run(x, careful=True)

    def constant(self) -> float:
        return float(np.ravel(self(())[0])[0])


def _leaf(node: "Node") -> float:
    return float(node.value) if node.op == "number" else math.nan
