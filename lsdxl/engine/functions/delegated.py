"""The functions that formualizer computes, by the kinds of their arguments (see `Function`).

Only those are listed that the tests compare with LibreOffice.
"""

import functools
from collections.abc import Callable
from typing import Any

from lsdxl.engine.functions.arrays import matrix
from lsdxl.engine.operands import LAST_DAY, OMITTED, Array, Unevaluable, Value, given
from lsdxl.engine.scope import WORKSHEET, Function, Scope, worksheet
from lsdxl.input.values import CellError
from lsdxl.text import shown

_BY_KINDS = {
    "": "NOW TODAY",
    "n": """ACOS ACOSH ACOT ACOTH ASIN ASINH ATAN ATANH COS COSH COT COTH CSC CSCH SEC SECH DEGREES RADIANS SIN SINH TAN
        TANH LOG10 SIGN SQRTPI GAMMALN GAMMALN.PRECISE ERFC ERF.PRECISE ERFC.PRECISE GAUSS PHI FISHER
        FISHERINV NORMSDIST NORMSINV NORM.S.INV ISEVEN ISODD UNICHAR""",
    "w": "FACT FACTDOUBLE",
    "nn": "ATAN2 MOD QUOTIENT MROUND",
    "ww": "COMBIN PERMUT",
    "n|n": "LOG ERF DELTA GESTEP",
    "nb": "NORM.S.DIST",
    "nnb": "EXPON.DIST EXPONDIST",
    "nnn": "NORM.INV NORMINV LOGNORM.INV LOGINV LOGNORMDIST STANDARDIZE SLN",
    "nni": "CONFIDENCE CONFIDENCE.NORM CONFIDENCE.T",
    "nnnb": "NORM.DIST NORMDIST LOGNORM.DIST WEIBULL.DIST WEIBULL",
    "nnn|nn": "BETA.INV BETAINV",
    "nnnb|nn": "BETA.DIST",
    "nnn|nb": "PMT PV FV NPER",
    "d": "YEAR MONTH DAY HOUR MINUTE SECOND ISOWEEKNUM",
    "d|i": "WEEKDAY",
    "ddt": "DATEDIF",
    "t": "LEN CLEAN UNICODE",
    "t|n": "LEFT RIGHT",
    "tt": "EXACT",
    "tnn": "MID",
    "tt|n": "FIND",
    "tt|i": "TEXTBEFORE TEXTAFTER",
    "ii|ibt": "ADDRESS",
}
WORKSHEET.update({name: Function(kinds) for kinds, names in _BY_KINDS.items() for name in names.split()})


def _calendar(name: str, valid: Callable[..., bool], scope: Scope, *args: Any) -> Value:
    """formualizer lets dates and times run past the ends of Excel's calendar."""
    numbers = [0.0 if arg is OMITTED else float(int(arg)) for arg in args]
    result = scope.context.engine.call(name, numbers) if valid(*numbers) else -1.0
    if isinstance(result, float) and not 0 <= result < LAST_DAY:
        raise ValueError
    return result


for _name, _kinds, _valid in (
    ("DATE", "iii", lambda year, month, day: 0 <= year <= 9999 and abs(month) + abs(day) < LAST_DAY),
    ("TIME", "iii", lambda hour, minute, second: 3600 * hour + 60 * minute + second >= 0),
    ("EDATE", "di", lambda day, months: abs(months) < LAST_DAY),
    ("EOMONTH", "di", lambda day, months: abs(months) < LAST_DAY),
):
    worksheet(_name, _kinds)(functools.partial(_calendar, _name, _valid))
WORKSHEET["DAYS"] = Function("dd", lambda end, start: int(end) - int(start))


@worksheet("SEARCH", "tt|n")
def _search(scope: Scope, sought: Any, within: Any, *start: Any) -> Value:
    """formualizer ignores the case of ASCII letters only."""
    words = ["".join(letter.lower()[0] for letter in given(word, "")) for word in (sought, within)]
    return scope.context.engine.call("SEARCH", [*words, *start])


@worksheet("CONVERT", "ntt")
def _convert(scope: Scope, *args: Any) -> Value:
    result = scope.context.engine.call("CONVERT", args)
    if isinstance(result, CellError):  # Excel knows many more units
        raise Unevaluable(f"lsdxl cannot convert {shown(args[1])} to {shown(args[2])}")
    return result


def _regression(name: str, scope: Scope, *args: Any) -> Value:
    if min(matrix(scope, args[0]).shape) > 1:
        raise Unevaluable(f"lsdxl evaluates {name} only for one row or one column of y values")
    arrays = [Array.of(matrix(scope, a).tolist()) if not isinstance(a, bool) and a is not OMITTED else a for a in args]
    return scope.context.engine.call(name, arrays)


for _name, _kinds in {"LINEST": "a|abb", "LOGEST": "a|abb", "TREND": "a|aab", "GROWTH": "a|aab"}.items():
    worksheet(_name, _kinds)(functools.partial(_regression, _name))
