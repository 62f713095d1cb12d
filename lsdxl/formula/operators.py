"""Excel's operators on single values."""

import math
import operator
import unicodedata
from collections.abc import Callable

from lsdxl.formula.kernels.digits import NEAR, ROUND_OFF, SNAP_ULPS, rounded
from lsdxl.formula.operands import Failed, finite, no_error, number, text
from lsdxl.formula.values import MAX_TEXT, Cell
from lsdxl.text import tr

_SYMBOLS = ' !"#$%&()*,./:;?@[\\]^_`{|}~+<=>'
_COLLATION = str.maketrans({symbol: chr(rank + 1) for rank, symbol in enumerate(_SYMBOLS)} | {"-": "", "'": ""})


def sort_key(cell: Cell) -> tuple[int, float, str, str]:
    """Numbers before text before FALSE and TRUE. Text ignores case, and at first accents, hyphens and apostrophes."""
    if isinstance(cell, str):
        lower = cell.lower()
        base = "".join(c for c in unicodedata.normalize("NFKD", lower) if not unicodedata.combining(c))
        return 1, 0, base.translate(_COLLATION), lower.replace("-", "\uffff")
    return 2 * isinstance(cell, bool), rounded(number(cell)), "", ""


def _blank_like(other: Cell) -> Cell:
    return "" if isinstance(other, str) else False if isinstance(other, bool) else 0.0


def compare(a: Cell, b: Cell) -> int:
    if type(a) is float and type(b) is float:
        if abs(a - b) > NEAR * abs(a):
            return 1 if a > b else -1
        if abs(a - b) <= ROUND_OFF * abs(a):
            return 0
    a, b = no_error(a), no_error(b)
    left, right = sort_key(_blank_like(b) if a is None else a), sort_key(_blank_like(a) if b is None else b)
    return (left > right) - (left < right)


def equal(a: Cell, b: Cell) -> bool:
    return a.lower() == b.lower() if isinstance(a, str) and isinstance(b, str) else compare(a, b) == 0


def divide(a: float, b: float) -> float:
    if b == 0:
        raise Failed(
            "#DIV/0!", tr("a number is divided by zero or by a blank cell", "ゼロまたは空白のセルで割っています")
        )
    return a / b


def power(a: float, b: float) -> float:
    if a == 0 and b <= 0:
        raise Failed(
            "#DIV/0!" if b else "#NUM!",
            tr("zero is raised to a power that is not positive", "ゼロを 0 以下の指数でべき乗しています"),
        )
    if a < 0 and not b.is_integer():
        if not (rounded(1 / b).is_integer() and rounded(1 / b) % 2):  # Excel takes odd roots
            raise Failed(
                "#NUM!",
                tr("a negative number is raised to a fractional power", "負の数を整数でない指数でべき乗しています"),
            )
        return -power(-a, b)
    try:
        return math.pow(a, b)
    except OverflowError:
        return math.inf


def checked_text(joined: str) -> str:
    if len(joined) > MAX_TEXT:
        raise Failed(
            "#VALUE!",
            tr(f"the text is longer than {MAX_TEXT:,} characters", f"文字列が {MAX_TEXT:,} 文字を超えています"),
        )
    return joined


def _last_sum(a: Cell, b: Cell, sign: int) -> Cell:
    """When a formula ends in a sum or difference that is only rounding error, Excel gives 0."""
    total = (a := number(a)) + sign * number(b)
    return 0.0 if abs(total) < SNAP_ULPS * math.ulp(a) else finite(total)


def _arithmetic(function: Callable[[float, float], float]) -> Callable[[Cell, Cell], Cell]:
    return lambda a, b: finite(function(a if type(a) is float else number(a), b if type(b) is float else number(b)))


OPERATORS: dict[str, Callable[..., Cell]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(divide),
    "^": _arithmetic(power),
    "&": lambda a, b: checked_text(text(a) + text(b)),
    "=": equal,
    "same": lambda a, b: equal(a, b) and {type(a), type(b)} != {bool, type(None)},  # the test of SWITCH
    "<>": lambda a, b: not equal(a, b),
    "<": lambda a, b: compare(a, b) < 0,
    "<=": lambda a, b: compare(a, b) <= 0,
    ">": lambda a, b: compare(a, b) > 0,
    ">=": lambda a, b: compare(a, b) >= 0,
    "last +": lambda a, b: _last_sum(a, b, 1),
    "last -": lambda a, b: _last_sum(a, b, -1),
    "unary -": lambda a: 0.0 - number(a),
}
LAST = {"+": "last +", "-": "last -"}
QUICK = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
"""What these operators come to for two numbers, if the second is not zero and the result is finite."""
