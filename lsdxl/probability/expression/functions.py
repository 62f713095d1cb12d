"""Excel's functions on arrays. NaN stands for an error value, and passes through each function as it does in Excel."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy

Value: TypeAlias = Any
"""An array of floats, or one NumPy float."""

_MANY = 10_000


class Operation(NamedTuple):
    apply: Callable[..., Value]
    least: int = 1
    most: int = 1


def finite_or_nan(value: Value) -> Value:
    infinite = np.isinf(value)
    return np.where(infinite, np.nan, value) if infinite.any() else value


def _unless_undefined(result: Value, *args: Value) -> Value:
    return np.where(functools.reduce(np.logical_or, map(np.isnan, args)), np.nan, result)


def _comparison(holds: np.ufunc) -> Operation:
    return Operation(lambda a, b: _unless_undefined(holds(a, b), a, b), 2, 2)


def _logical(join: np.ufunc) -> Operation:
    return Operation(lambda *args: _unless_undefined(functools.reduce(join, [a != 0 for a in args]), *args), 1, _MANY)


def _folded(join: np.ufunc) -> Operation:
    return Operation(lambda *args: +functools.reduce(join, args), 1, _MANY)


def _special(name: str) -> Operation:
    return Operation(lambda a: finite_or_nan(getattr(scipy.special, name)(a)))


def _if(condition: Value, then: Value, otherwise: Value = 0.0) -> Value:
    return _unless_undefined(np.where(condition != 0, then, otherwise), condition)


def _power(base: Value, exponent: Value) -> Value:
    if np.ndim(exponent) == 0 and exponent > 0:
        if exponent in (2, 3, 4):  # many times quicker than pow
            square = base * base
            return square if exponent == 2 else square * (base if exponent == 3 else square)
        if exponent < 1 and abs(1 / exponent % 2 - 1) < 1e-12:  # spreadsheets take odd roots of negative numbers
            return np.sign(base) * np.abs(base) ** exponent
        return base**exponent
    return _unless_undefined(np.where((base == 0) & (exponent == 0), np.nan, base**exponent), base, exponent)


def _log(a: Value, base: Value = None) -> Value:
    return np.log10(a) if base is None else np.log(a) / np.log(np.where(base > 0, base, np.nan))


def _snapped(a: Value) -> Value:
    """A value within round-off of a multiple of a half, as that multiple: 2.675 * 100 is 267.5."""
    near = np.rint(2 * a) / 2
    return np.where(np.abs(a - near) <= 4e-16 * np.abs(a), near, a)


def _rounding(whole: Callable[[Value], Value], least: int = 2) -> Operation:
    def apply(a: Value, digits: Value = 0.0) -> Value:
        scale = 10.0 ** np.trunc(digits)
        return np.sign(a) * whole(_snapped(np.abs(a) * scale)) / scale

    return Operation(apply, least, 2)


def _to_multiple(whole: np.ufunc) -> Operation:
    return Operation(lambda a, step: np.where((a > 0) & (step < 0), np.nan, whole(_snapped(a / step)) * step), 2, 2)


def _standard_normal(z: Value, cumulative: Value) -> Value:
    return _if(cumulative, scipy.special.ndtr(z), np.exp(-z * z / 2) / math.sqrt(2 * math.pi))


FUNCTIONS: dict[str, Operation] = {
    "ABS": Operation(np.abs),
    "SQRT": Operation(np.sqrt),
    "EXP": Operation(np.exp),
    "LN": Operation(np.log),
    "LOG": Operation(_log, 1, 2),
    "LOG10": Operation(np.log10),
    "POWER": Operation(_power, 2, 2),
    "MIN": _folded(np.minimum),
    "MAX": _folded(np.maximum),
    "IF": Operation(_if, 2, 3),
    "AND": _logical(np.logical_and),
    "OR": _logical(np.logical_or),
    "XOR": _logical(np.logical_xor),
    "NOT": Operation(lambda a: _unless_undefined(a == 0, a)),
    "IFS": Operation(_if, 2, _MANY),  # the parser nests its pairs as IFs
    "IFERROR": Operation(lambda a, otherwise: np.where(np.isnan(a), otherwise, a), 2, 2),
    "TRUE": Operation(lambda: np.float64(1), 0, 0),
    "FALSE": Operation(lambda: np.float64(0), 0, 0),
    "NA": Operation(lambda: np.float64(np.nan), 0, 0),
    "PI": Operation(lambda: np.float64(np.pi), 0, 0),
    "SUM": _folded(np.add),
    "PRODUCT": _folded(np.multiply),
    "SUMSQ": Operation(np.square, 1, _MANY),  # of one argument: the program adds them up
    "AVERAGE": Operation(np.positive, 1, _MANY),  # likewise
    "MEDIAN": Operation(lambda *args: np.median(np.broadcast_arrays(*args), axis=0), 1, 255),
    "SIN": Operation(np.sin),
    "COS": Operation(np.cos),
    "TAN": Operation(np.tan),
    "ASIN": Operation(np.arcsin),
    "ACOS": Operation(np.arccos),
    "ATAN": Operation(np.arctan),
    "ATAN2": Operation(lambda x, y: np.where((x == 0) & (y == 0), np.nan, np.arctan2(y, x)), 2, 2),
    "SINH": Operation(np.sinh),
    "COSH": Operation(np.cosh),
    "TANH": Operation(np.tanh),
    "ASINH": Operation(np.arcsinh),
    "ACOSH": Operation(np.arccosh),
    "ATANH": Operation(np.arctanh),
    "RADIANS": Operation(np.radians),
    "DEGREES": Operation(np.degrees),
    "SIGN": Operation(np.sign),
    "INT": Operation(np.floor),
    "MOD": Operation(np.mod, 2, 2),
    "TRUNC": _rounding(np.floor, least=1),
    "ROUND": _rounding(lambda a: np.floor(a + 0.5)),
    "ROUNDUP": _rounding(np.ceil),
    "ROUNDDOWN": _rounding(np.floor),
    "FLOOR": _to_multiple(np.floor),
    "CEILING": _to_multiple(np.ceil),
    "NORMSDIST": _special("ndtr"),
    "NORM.S.DIST": Operation(_standard_normal, 2, 2),
    "NORMSINV": _special("ndtri"),
    "NORM.S.INV": _special("ndtri"),
    "ERF": _special("erf"),
    "ERFC": _special("erfc"),
    "GAMMA": _special("gamma"),
    "GAMMALN": Operation(lambda a: scipy.special.gammaln(np.where(a > 0, a, np.nan))),
}

OPERATIONS: dict[str, Operation] = FUNCTIONS | {
    "negative": Operation(np.negative),
    "reciprocal": Operation(lambda a: 1 / a),
    "<": _comparison(np.less),
    "<=": _comparison(np.less_equal),
    ">": _comparison(np.greater),
    ">=": _comparison(np.greater_equal),
    "=": _comparison(np.equal),
    "<>": _comparison(np.not_equal),
}
