"""Matrix algebra and regression."""

import functools
from typing import Any

import numpy as np

from lsdxl.formula import graph
from lsdxl.formula.functions.regression import Fit
from lsdxl.formula.graph import ERROR, Node, call
from lsdxl.formula.operands import OMITTED, Array, Failed, check_size
from lsdxl.formula.rules.table import RULES, counted, holds_varying, joined, refusal, rule
from lsdxl.formula.scope import Scope
from lsdxl.formula.varying import Maybe, from_node
from lsdxl.text import tr


def _numbers(scope: Scope, value: Maybe) -> tuple[list[Node], tuple[int, int]]:
    array = scope.array(value)
    return [counted(cell, ERROR) for cell in array.cells()], (array.height, array.width)


def _matrix(scope: Scope, value: Maybe, *, square: bool = False) -> Node:
    cells, shape = _numbers(scope, value)
    if square and shape[0] != shape[1]:
        raise Failed("#VALUE!", tr("the matrix is not square", "正方行列ではありません"))
    if cells[0].op == "item" and (whole := cells[0].args[0]).value == shape and cells == _items(whole):
        return whole
    return Node("matrix", tuple(cells), shape)


def _items(matrix: Node) -> list[Node]:
    return [call("item", matrix, value=place) for place in np.ndindex(matrix.value)]


def _array(cells: list[Node], width: int) -> Array:
    return Array.of([list(map(from_node, cells[start : start + width])) for start in range(0, len(cells), width)])


@rule("MMULT")
def _product(scope: Scope, one: Maybe, other: Maybe) -> Maybe:
    left, right = _matrix(scope, one), _matrix(scope, other)
    if left.value[1] != right.value[0]:
        raise Failed(
            "#VALUE!", tr("the matrices of MMULT do not fit each other", "MMULT の 2 つの行列の大きさが合いません")
        )
    check_size(*(shape := (left.value[0], right.value[1])))
    return _array(_items(Node("MMULT", (left, right), shape)), shape[1])


@rule("MINVERSE")
def _inverse(scope: Scope, value: Maybe) -> Maybe:
    matrix = _matrix(scope, value, square=True)
    return _array(_items(Node("MINVERSE", (matrix,), matrix.value)), matrix.value[1])


RULES["MDETERM"] = lambda scope, value: from_node(call("MDETERM", _matrix(scope, value, square=True)))


def _places(shape: tuple[int, int]) -> Array:
    """In place of cells that vary, their numbers, from which `Fit` tells how they are laid out."""
    return Array.of(np.arange(float(shape[0] * shape[1])).reshape(shape).tolist())


def _weighted(weights: Any, nodes: list[Node]) -> Node:
    return joined("SUM", (joined("PRODUCT", pair) for pair in zip(weights, nodes, strict=True)))


def _coefficients(name: str, scope: Scope, y: Maybe, x: Maybe, intercept: Maybe) -> tuple[Fit, list[Node]]:
    """The slopes and then the intercept."""
    values, shape = _numbers(scope, y)
    values = [call("LN", value) for value in values] if name in ("LOGEST", "GROWTH") else values
    if not holds_varying(scope.data(x)):
        fit = Fit(name, scope, shape, x, intercept)
        return fit, [_weighted(map(graph.number, row), values) for row in fit.weights]
    known, known_shape = _numbers(scope, x)
    if known_shape != shape or not intercept or len(values) < 2:
        raise refusal(name)
    fit = Fit(name, scope, shape, _places(shape), intercept)
    return fit, [call(op, *values, *known) for op in ("SLOPE", "INTERCEPT")]


def _estimate(name: str, scope: Scope, y: Maybe, x: Maybe = OMITTED, intercept: Maybe = True, more: Any = False) -> Any:
    if more is True:
        raise refusal(name)
    *slopes, constant = _coefficients(name, scope, y, x, intercept)[1]
    found = [*reversed(slopes), constant]
    return _array([call("EXP", each) for each in found] if name == "LOGEST" else found, len(found))


def _trend(name: str, scope: Scope, y: Maybe, x: Maybe = OMITTED, new: Maybe = OMITTED, intercept: Maybe = True) -> Any:
    fit, coefficients = _coefficients(name, scope, y, x, intercept)
    if new is OMITTED:
        new = Array.of(fit.given.tolist()) if x is OMITTED else x
    cells, shape = _numbers(scope, new)
    rows, (_, width) = fit.at(scope, _places(shape))
    found = [_weighted([*(cells[int(place)] for place in row[:-1]), graph.ONE], coefficients) for row in rows]
    return _array([call("EXP", each) for each in found] if name == "GROWTH" else found, width)


RULES.update({name: functools.partial(_estimate, name) for name in ("LINEST", "LOGEST")})
RULES.update({name: functools.partial(_trend, name) for name in ("TREND", "GROWTH")})
