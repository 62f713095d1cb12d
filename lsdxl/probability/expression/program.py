"""A parsed formula as a flat list of NumPy calls on a stack."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array
from lsdxl.probability.expression.functions import OPERATIONS, Value, finite_or_nan
from lsdxl.probability.expression.tree import Node

_Step = tuple[Callable[..., Value] | None, Any]
"""A function and its number of arguments; or None and a variable's index (an int) or a constant (a NumPy float)."""

_CHAINS: dict[str, tuple[Callable[..., Value], str, Callable[..., Value] | None]] = {
    "SUM": (np.add, "negative", np.subtract),
    "PRODUCT": (np.multiply, "reciprocal", np.divide),
    "MIN": (np.minimum, "", None),
    "MAX": (np.maximum, "", None),
    **{name: (OPERATIONS[name].apply, "", None) for name in ("AND", "OR", "XOR")},
}


def _emit(node: Node, steps: list[_Step]) -> None:
    first = len(steps)
    if node.op == "variable":
        steps.append((None, int(node.value)))
    elif node.op == "number":
        steps.append((None, np.float64(node.value)))
    elif node.op in ("SUMSQ", "AVERAGE") and len(node.args) > 1:
        _emit(Node("SUM", tuple(Node(node.op, (arg,)) for arg in node.args)), steps)
        if node.op == "AVERAGE":
            steps += [(None, np.float64(len(node.args))), (np.divide, 2)]
    elif node.op in _CHAINS and len(node.args) > 1:  # two at a time, so that a long chain holds two arrays
        join, inverse, join_inverse = _CHAINS[node.op]
        _emit(node.args[0], steps)
        for arg in node.args[1:]:
            _emit(arg.args[0] if arg.op == inverse else arg, steps)
            steps.append((join_inverse if arg.op == inverse else join, 2))
    else:
        for arg in node.args:
            _emit(arg, steps)
        steps.append((OPERATIONS[node.op].apply, len(node.args)))
    if not node.used and node.op != "number":
        with np.errstate(all="ignore"):
            steps[first:] = [(None, np.float64(_run(steps[first:], np.empty(0), careful=True)))]


def _run(steps: list[_Step], x: Array, *, careful: bool) -> Value:
    stack: list[Value] = []
    for function, operand in steps:
        if function is None:
            stack.append(x[operand] if type(operand) is int else operand)
            continue
        first = len(stack) - operand
        value = function(*stack[first:])
        stack[first:] = [finite_or_nan(value) if careful else value]
    return stack[0]


class Expression:
    """Call it with x of shape (number of names, n). It returns shape (n,), NaN where Excel would show an error."""

    def __init__(self, tree: Node) -> None:
        self.tree = tree
        self.used: tuple[int, ...] = tuple(sorted(tree.used))
        """The indices of the variables that it uses."""
        self._steps: list[_Step] = []
        _emit(tree, self._steps)

    def __call__(self, x: ArrayLike) -> Array:
        points = np.asarray(x, dtype=np.float64)
        try:
            with np.errstate(divide="raise", over="raise", invalid="ignore", under="ignore"):
                value = _run(self._steps, points, careful=False)
        except FloatingPointError:  # an infinity is an error in Excel, and must not turn finite again as in 1/(1/0)
            with np.errstate(all="ignore"):
                value = _run(self._steps, points, careful=True)
        value = finite_or_nan(value)
        return np.asarray(value) if len(self._steps) > 1 else np.full(points.shape[1:], value)
