"""Powers, logarithms, angles, special functions and interest."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from lsdxl.formula.kernels.base import Kernel, Numbers, finite_or_nan, only, table, unless_error
from lsdxl.formula.kernels.digits import NEAR, rounded_all

_LARGEST_FACTORIAL = 170
_LARGEST_DOUBLE_FACTORIAL = 300


def special(name: str) -> Callable[..., Numbers]:
    """SciPy's function, which is imported only when it is called. It gives infinities without a signal."""
    return lambda *args: finite_or_nan(getattr(scipy.special, name)(*args))


def power(a: Numbers, b: Numbers) -> Numbers:
    """Excel takes odd roots of negative numbers, and has no 0^0."""
    if np.ndim(b) == 0 and (exponent := float(b)) > 0:
        if exponent in (2, 3, 4):  # many times quicker than pow
            square = a * a
            return square if exponent == 2 else square * (a if exponent == 3 else square)
        if exponent >= 1 or abs(1 / exponent % 2 - 1) > NEAR / exponent:
            return np.power(a, b)
    result = unless_error(np.power(a, b), a, b)
    if np.count_nonzero(a <= 0):
        odd_root = (a < 0) & (rounded_all(1 / np.where(b == 0, np.nan, b)) % 2 == 1)
        result = only((a != 0) | (b != 0), np.where(odd_root, -np.power(np.abs(a), b), result))
    return result


def _logarithm(a: Numbers, base: Numbers = None) -> Numbers:
    return np.log10(a) if base is None else np.log10(a) / np.log10(only(base > 0, base))


def _factorial(a: Numbers) -> Numbers:
    return _listed(a, 0, np.array([float(math.factorial(n)) for n in range(_LARGEST_FACTORIAL + 1)]))


def _double_factorial(a: Numbers) -> Numbers:
    products = [float(math.prod(range(n, 0, -2))) for n in range(-1, _LARGEST_DOUBLE_FACTORIAL + 1)]
    return _listed(a, -1, np.array(products))


def _listed(a: Numbers, least: int, values: Any) -> Numbers:
    valid = (a >= least) & (a < least + len(values))
    return only(valid, values[np.where(valid, np.trunc(a) - least, 0).astype(np.intp)])


def _counting(name: str) -> Kernel:
    def apply(n: Numbers, k: Numbers) -> Numbers:
        return only((k >= 0) & (np.trunc(n) >= np.trunc(k)) & (n >= 0), np.rint(special(name)(*map(np.trunc, (n, k)))))

    return Kernel("nn", apply)


def _bessel(name: str) -> Kernel:
    return Kernel("mm", lambda x, order: only(order >= 0, special(name)(np.trunc(order), x)))


def _error_function(a: Numbers, b: Numbers = None) -> Numbers:
    return scipy.special.erf(a) if b is None else scipy.special.erf(b) - scipy.special.erf(a)


def _growth(rate: Numbers, periods: Numbers, due: Numbers) -> tuple[Numbers, Numbers]:
    """What 1 now, and 1 in each period, come to in the end."""
    factor = np.power(1 + rate, periods)
    annuity = np.where(rate == 0, periods, (factor - 1) / np.where(rate == 0, 1.0, rate))
    return factor, annuity * (1 + rate * np.abs(np.sign(due)))


def _future_value(rate: Numbers, periods: Numbers, paid: Numbers, now: Numbers = 0.0, due: Numbers = 0.0) -> Numbers:
    factor, annuity = _growth(rate, periods, due)
    return -(now * factor + paid * annuity)


def _present_value(rate: Numbers, periods: Numbers, paid: Numbers, end: Numbers = 0.0, due: Numbers = 0.0) -> Numbers:
    factor, annuity = _growth(rate, periods, due)
    return -(end + paid * annuity) / factor


def _payment(rate: Numbers, periods: Numbers, now: Numbers, end: Numbers = 0.0, due: Numbers = 0.0) -> Numbers:
    factor, annuity = _growth(rate, periods, due)
    return only(rate > -1, -(end + now * factor) / annuity)


def _periods(rate: Numbers, paid: Numbers, now: Numbers, end: Numbers = 0.0, due: Numbers = 0.0) -> Numbers:
    each = paid * (1 + rate * np.abs(np.sign(due)))
    with_interest = np.log((each - end * rate) / (each + now * rate)) / np.log1p(only(rate > -1, rate))
    return unless_error(np.where(rate == 0, -(now + end) / paid, with_interest), due)


def _everywhere(function: np.ufunc) -> Kernel:
    """One that has a value for every number needs no guard against NumPy's warnings."""
    return Kernel("n", function, one=lambda a: float(function(a)))


def _at_zero(*args: float) -> bool:
    return not any(args)


KERNELS = table(
    {
        "ABS": Kernel("n", np.abs, one=abs),
        "SIGN": _everywhere(np.sign),
        "SQRT": Kernel("n", np.sqrt, one=math.sqrt),
        "SQRTPI": Kernel("m", lambda a: np.sqrt(a * np.pi)),
        "EXP": Kernel("n", np.exp),
        "LN": Kernel("n", np.log),
        "LOG10": Kernel("n", np.log10),
        "LOG": Kernel("n|n", _logarithm, lambda a, base=10: a > 0 and base == 1),
        "RADIANS": _everywhere(np.radians),
        "DEGREES": Kernel("n", np.degrees),
        "SIN": _everywhere(np.sin),
        "COS": _everywhere(np.cos),
        "TAN": _everywhere(np.tan),
        "COT": Kernel("n", lambda a: 1 / np.tan(a), _at_zero),
        "SEC": Kernel("n", lambda a: 1 / np.cos(a)),
        "CSC": Kernel("n", lambda a: 1 / np.sin(a), _at_zero),
        "ASIN": Kernel("n", np.arcsin),
        "ACOS": Kernel("n", np.arccos),
        "ATAN": _everywhere(np.arctan),
        "ACOT": Kernel("n", lambda a: np.arctan2(1.0, a)),
        "ATAN2": Kernel("nn", lambda x, y: only((x != 0) | (y != 0), np.arctan2(y + 0.0, x)), _at_zero),
        "SINH": Kernel("n", np.sinh),
        "COSH": Kernel("n", np.cosh),
        "TANH FISHERINV": Kernel("n", np.tanh),
        "COTH": Kernel("n", lambda a: 1 / np.tanh(a), _at_zero),
        "SECH": Kernel("n", lambda a: 1 / np.cosh(a)),
        "CSCH": Kernel("n", lambda a: 1 / np.sinh(a), _at_zero),
        "ASINH": Kernel("n", np.arcsinh),
        "ACOSH": Kernel("n", np.arccosh),
        "ATANH FISHER": Kernel("n", np.arctanh),
        "ACOTH": Kernel("n", lambda a: np.arctanh(1 / a)),
        "GAMMA": Kernel("n", special("gamma")),
        "GAMMALN GAMMALN.PRECISE": Kernel("n", lambda a: special("gammaln")(only(a > 0, a))),
        "ERF": Kernel("m|m", _error_function),
        "ERF.PRECISE": Kernel("m", special("erf")),
        "ERFC ERFC.PRECISE": Kernel("m", special("erfc")),
        "BESSELI": _bessel("iv"),
        "BESSELJ": _bessel("jv"),
        "BESSELK": _bessel("kv"),
        "BESSELY": _bessel("yv"),
        "FACT": Kernel("n", _factorial),
        "FACTDOUBLE": Kernel("m", _double_factorial),
        "COMBIN": _counting("comb"),
        "PERMUT": _counting("perm"),
        "DELTA": Kernel("m|m", lambda a, b=0.0: 1 - np.abs(np.sign(a - b))),
        "GESTEP": Kernel("m|m", lambda a, b=0.0: np.heaviside(a - b, 1.0)),
        "SLN": Kernel("nnn", lambda cost, left, life: (cost - left) / life, lambda cost, left, life: life == 0),
        "FV": Kernel("nnn|nn", _future_value),
        "PV": Kernel("nnn|nn", _present_value, lambda rate, *_: rate == -1),
        "PMT": Kernel("nnn|nn", _payment),
        "NPER": Kernel("nnn|nn", _periods),
    }
)
