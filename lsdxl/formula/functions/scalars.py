"""Tests of single values, and the numerical functions, each of which is a kernel applied to one point."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.graph import Node
from lsdxl.formula.kernels import KERNELS
from lsdxl.formula.kernels.base import Kernel
from lsdxl.formula.operands import Array, Failed, Value, first, given, lift, no_error
from lsdxl.formula.operators import power
from lsdxl.formula.scope import Scope, plain_functions, worksheet
from lsdxl.formula.values import Cell, CellError
from lsdxl.formula.varying import Worded, despite, spread
from lsdxl.text import tr

_ERROR_TYPES = {"#NULL!": 1, "#DIV/0!": 2, "#VALUE!": 3, "#REF!": 4, "#NAME?": 5, "#NUM!": 6, "#N/A": 7}
_ERROR_TYPES |= {"#SPILL!": 9, "#CALC!": 14}


def _at_one_point(name: str, kernel: Kernel) -> Callable[..., float]:
    @np.errstate(all="ignore")
    def body(*args: float) -> float:
        result = float(kernel.apply(*map(np.float64, args)))
        if not math.isfinite(result) and kernel.divides_by_zero and kernel.divides_by_zero(*args):
            raise Failed(
                "#DIV/0!",
                tr(f"{name} gives #DIV/0!: it divides by zero", f"{name} の結果が #DIV/0! です: ゼロで割っています"),
            )
        return result

    return kernel.one or body


def _is_error(cell: Cell, code: str = "") -> bool:
    return isinstance(cell, CellError) and cell.code.startswith(code)


def _error_type(cell: Cell) -> float | CellError:
    return _ERROR_TYPES.get(getattr(cell, "code", "")) or CellError(
        "#N/A", tr("ERROR.TYPE is given no error", "ERROR.TYPE にエラー値が渡されていません")
    )


plain_functions({name: (k.kinds, _at_one_point(name, k), k.defaults) for name, k in KERNELS.items()})
plain_functions(
    {
        "TRUE": ("", lambda: True),
        "FALSE": ("", lambda: False),
        "NA": ("", lambda: CellError("#N/A", tr("the formula gives NA()", "数式が NA() を返しています"))),
        "NOT": ("b", lambda flag: not flag),
        "ISBLANK": ("e", lambda cell: cell is None),
        "ISNUMBER": ("e", lambda cell: isinstance(cell, float)),
        "ISTEXT": ("e", lambda cell: isinstance(cell, str)),
        "ISNONTEXT": ("e", lambda cell: not isinstance(cell, str)),
        "ISLOGICAL": ("e", lambda cell: isinstance(cell, bool)),
        "ISERROR": ("e", _is_error),
        "ISERR": ("e", lambda cell: _is_error(cell) and not _is_error(cell, "#N/A")),
        "ISNA": ("e", lambda cell: _is_error(cell, "#N/A")),
        "ISEVEN": ("m", lambda number: int(number) % 2 == 0),
        "ISODD": ("m", lambda number: int(number) % 2 == 1),
        "ERROR.TYPE": ("e", _error_type),
        "HYPERLINK": ("t|v", lambda *cells: cells[-1]),
        "PI": ("", lambda: math.pi),
        "POWER": ("nn", power),
    }
)


def _of_first_cell(name: str, body: Callable[[Any], Any]) -> None:
    """Of a range, N and T take the first cell. They do work through an array."""

    @worksheet(name, "r")
    def of(scope: Scope, value: Value) -> Value:
        data = scope.data(value.resized(1, 1) if isinstance(value, Area) else value)
        return lift(lambda cell: spread(lambda each: despite(body(no_error(each)), each), [cell]), [data])


_of_first_cell("N", lambda c: c if type(c) is Node else 0.0 if isinstance(c, str | Worded) else float(c or 0))
_of_first_cell("T", lambda cell: cell if isinstance(cell, str | Worded) else "")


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
        raise Failed(
            "#NUM!", tr("RANDBETWEEN is given a bottom above its top", "RANDBETWEEN の最小値が最大値を超えています")
        )
    return float(bottom + int(_rand(scope) * (top - bottom + 1)))
