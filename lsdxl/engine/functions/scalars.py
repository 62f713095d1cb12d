"""Tests, arithmetic and rounding of single values."""

import decimal
import functools
import math
from collections.abc import Callable
from typing import Any

from lsdxl.engine.operands import Array, Failed, Value, first, given, rounded
from lsdxl.engine.operators import divide, power
from lsdxl.engine.scope import Scope, plain_functions, worksheet
from lsdxl.input.values import Cell, CellError

_ERROR_TYPES = {"#NULL!": 1, "#DIV/0!": 2, "#VALUE!": 3, "#REF!": 4, "#NAME?": 5, "#NUM!": 6, "#N/A": 7}
_ERROR_TYPES |= {"#SPILL!": 9, "#CALC!": 14}
_NO_ERROR = CellError("#N/A", "ERROR.TYPE is given no error")


def to_places(number: float, places: float, mode: str = decimal.ROUND_HALF_UP) -> decimal.Decimal:
    """Excel rounds the 15 digits that it shows, so 2.675 goes up although its binary value is below that."""
    digits, places = decimal.Decimal(f"{number:.15g}"), max(int(places), -400)
    return digits if places >= 14 - digits.adjusted() else digits.quantize(decimal.Decimal(f"1e{-places}"), mode)


def _round(mode: str, number: float, places: float = 0) -> float:
    return float(to_places(number, places, mode))


def _multiple(direction: Callable[[float], int], number: float, step: float) -> float:
    if number > 0 > step:
        raise ValueError
    return rounded(direction(rounded(divide(number, step))) * step) if number else 0.0


def _signless(direction: Callable[[float], int], number: float, step: float = 1, mirrored: float = 0) -> float:
    return _multiple(direction, number, math.copysign(step, number if mirrored else 1)) if step else 0.0


def _with_parity(parity: int, number: float) -> float:
    size = math.ceil(rounded(abs(number)))
    return (size + (size + parity) % 2) * (-1 if number < 0 else 1)


def _is_error(cell: Cell, code: str = "") -> bool:
    return isinstance(cell, CellError) and cell.code.startswith(code)


plain_functions(
    {
        "TRUE": ("", lambda: True),
        "FALSE": ("", lambda: False),
        "NA": ("", lambda: CellError("#N/A", "the formula gives NA()")),
        "NOT": ("b", lambda flag: not flag),
        "ISBLANK": ("e", lambda cell: cell is None),
        "ISNUMBER": ("e", lambda cell: isinstance(cell, float)),
        "ISTEXT": ("e", lambda cell: isinstance(cell, str)),
        "ISNONTEXT": ("e", lambda cell: not isinstance(cell, str)),
        "ISLOGICAL": ("e", lambda cell: isinstance(cell, bool)),
        "ISERROR": ("e", _is_error),
        "ISERR": ("e", lambda cell: _is_error(cell) and not _is_error(cell, "#N/A")),
        "ISNA": ("e", lambda cell: _is_error(cell, "#N/A")),
        "ERROR.TYPE": ("e", lambda cell: _ERROR_TYPES.get(getattr(cell, "code", ""), _NO_ERROR)),
        "N": ("v", lambda cell: 0.0 if isinstance(cell, str) else float(cell or 0)),
        "T": ("v", lambda cell: cell if isinstance(cell, str) else ""),
        "HYPERLINK": ("t|v", lambda *cells: cells[-1]),
        "PI": ("", lambda: math.pi),
        "ABS": ("n", abs),
        "SQRT": ("n", math.sqrt),
        "EXP": ("n", math.exp),
        "LN": ("n", math.log),
        "POWER": ("nn", power),
        "INT": ("n", lambda number: math.floor(number if number.is_integer() else rounded(number))),
        "EVEN": ("n", functools.partial(_with_parity, 0)),
        "ODD": ("n", functools.partial(_with_parity, 1)),
        "ROUND": ("nn", functools.partial(_round, decimal.ROUND_HALF_UP)),
        "ROUNDUP": ("nn", functools.partial(_round, decimal.ROUND_UP)),
        "ROUNDDOWN": ("nn", functools.partial(_round, decimal.ROUND_DOWN)),
        "TRUNC": ("n|n", functools.partial(_round, decimal.ROUND_DOWN)),
        "CEILING": ("nn", lambda number, step: _multiple(math.ceil, number, step) if step else 0.0),
        "FLOOR": ("nn", functools.partial(_multiple, math.floor)),
        "CEILING.PRECISE ISO.CEILING": ("n|n", functools.partial(_signless, math.ceil)),
        "FLOOR.PRECISE": ("n|n", functools.partial(_signless, math.floor)),
    }
)


def _math_rounding(direction: Callable[[float], int], _: Scope, number: Any, step: Any = 1, mirrored: Any = 0) -> Value:
    return _signless(direction, given(number, 0), given(step, 1), given(mirrored, 0))


worksheet("CEILING.MATH", "n|nn")(functools.partial(_math_rounding, math.ceil))
worksheet("FLOOR.MATH", "n|nn")(functools.partial(_math_rounding, math.floor))


@worksheet("TYPE", "a")
def _type(scope: Scope, value: Value) -> Value:
    data = scope.data(value)
    if isinstance(data, Array) and data.height * data.width > 1:
        return 64.0
    cell = first(data)
    return 16.0 if _is_error(cell) else 4.0 if isinstance(cell, bool) else 2.0 if isinstance(cell, str) else 1.0


@worksheet("RAND", "")
def _rand(scope: Scope) -> float:
    scope.context.positional = True
    return scope.context.random.random()


@worksheet("RANDBETWEEN", "nn")
def _rand_between(scope: Scope, bottom: Any, top: Any) -> Value:
    bottom, top = math.ceil(given(bottom, 0)), math.floor(given(top, 0))
    if bottom > top:
        raise Failed("#NUM!", "RANDBETWEEN is given a bottom above its top")
    return float(bottom + int(_rand(scope) * (top - bottom + 1)))
