"""The values that formulas work on, and Excel's rules for turning one kind into another."""

import enum
import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

from lsdxl.formula import work
from lsdxl.formula.areas import Area
from lsdxl.formula.values import MAX_CELLS, Cell, CellError, Rows
from lsdxl.text import plain, shown, tr

MAX_CHARACTERS = 200_000_000
"""Characters of text in one array, and in the results of all formulas together."""
LAST_DAY = 2_958_466
"""The serial number after 31 December 9999."""

_BATCH = 1024
_NUMBER = re.compile(r"[+-]?([0-9]{1,3}(,[0-9]{3})+\.?[0-9]*|[0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})? ?%?")
_DATE_OR_MONEY = re.compile(r"[0-9] ?[-/:年月] ?[0-9]|[0-9][- ][A-Za-z]{3}|[A-Za-z]{3}[- ][0-9]|[$¥€£￥(] ?-?[0-9]")
_MONTH_OR_NO_WORD = re.compile(
    r"([^A-Za-z\u3040-\u9fff]|[年月日]|[AP]M|(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)\w*)*", re.I
)


class Unevaluable(Exception):
    """lsdxl cannot tell what Excel would give. Unlike an error value, IFERROR does not catch this."""

    def __init__(self, reason: str | CellError, code: str = "#N/A") -> None:
        self.reason = reason if isinstance(reason, str) else getattr(reason, "cause", reason.reason)
        self.error = CellError(code, not_evaluated(reason)) if isinstance(reason, str) else reason


def not_evaluated(reason: str) -> str:
    return tr(f"not evaluated: {reason}", f"未計算: {reason}")


class Waiting(Exception):
    """A formula reads cells that have not been calculated yet."""

    def __init__(self, *areas: Area) -> None:
        self.areas = areas


class Failed(Exception):
    """The way out of a function whose result is an error value."""

    def __init__(self, error: str | CellError, reason: str = "") -> None:
        self.error = CellError(error, reason) if isinstance(error, str) else error


@dataclass(frozen=True)
class Traced(CellError):
    """An error value that a cell holds, with the place where it began and the reason there."""

    origin: str = ""
    cause: str = ""
    unevaluated: bool = False


class Omitted(enum.Enum):
    OMITTED = enum.auto()


OMITTED = Omitted.OMITTED


def given(value: Any, default: Any) -> Any:
    return default if value is OMITTED else value


@dataclass(frozen=True, eq=False)
class Array:
    """The last of `rows` stands for all that follow it, so that the empty end of a whole column costs nothing."""

    rows: Rows
    height: int

    @classmethod
    def of(cls, rows: Rows) -> "Array":
        return cls(rows, len(rows))

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def __len__(self) -> int:
        """The cells that are held."""
        return len(self.rows) * self.width

    def row(self, index: int) -> list[Cell]:
        return self.rows[min(index, len(self.rows) - 1)]

    def full(self) -> Rows:
        check_size(self.height, self.width)
        return self.rows + [self.rows[-1]] * (self.height - len(self.rows))

    def cells(self) -> Iterator[Cell]:
        return itertools.chain.from_iterable(self.full())

    def counted(self) -> Iterator[tuple[list[Cell], int]]:
        """Each row, and how many it stands for."""
        yield from zip(self.rows[:-1], itertools.repeat(1))
        yield self.rows[-1], self.height - len(self.rows) + 1


@dataclass(frozen=True)
class Areas:
    """A union of ranges, or the same range on several sheets."""

    parts: tuple[Area, ...]


Data: TypeAlias = Cell | Array
Value: TypeAlias = Data | Area | Areas | Omitted | Callable[[Sequence["Value"]], "Value"]


def beyond() -> CellError:
    return CellError("#N/A", tr("arrays of different sizes are combined", "大きさの異なる配列を組み合わせています"))


def check_size(height: float, width: float) -> None:
    if height * width > MAX_CELLS:
        raise Unevaluable(
            tr(
                f"it needs an array of {height:,.0f} × {width:,.0f} cells; the limit is {MAX_CELLS:,}",
                f"{height:,.0f} × {width:,.0f} セルの配列が必要です。上限は {MAX_CELLS:,} セルです",
            )
        )
    work.spend(height * width)


def as_array(data: Data) -> Array:
    return data if isinstance(data, Array) else Array([[data]], 1)


def first(data: Data) -> Cell:
    return data.rows[0][0] if isinstance(data, Array) else data


def finite(number: float) -> float | CellError:
    return (
        float(number)
        if math.isfinite(number)
        else CellError("#NUM!", tr("a number is too large", "数値が大きすぎます"))
    )


def number(cell: Cell) -> float:
    if type(cell) is float:
        return cell
    if isinstance(cell, CellError):
        raise Failed(cell)
    if cell is None or isinstance(cell, float | int):
        return float(cell or 0)
    if not isinstance(cell, str):
        raise Unevaluable(
            tr(
                "a value that depends on a random variable stands where only a fixed one can",
                "固定値しか使えない箇所に、確率変数に依存する値があります",
            )
        )
    if (value := numeral(cell)) is None:
        raise Failed(
            "#VALUE!",
            tr(f"the text {shown(cell)} is used as a number", f"文字列 {shown(cell)} を数値として使っています"),
        )
    return value


def numeral(cell: str) -> float | None:
    """The number that a text reads as, if any."""
    typed = plain(cell)
    typed = typed.replace("€", "", 1).strip() if "€" in (typed[:1], typed[-1:]) else typed  # money in every region
    if _NUMBER.fullmatch(typed):
        value = float(typed.rstrip("%").replace(",", "")) / (100 if typed.endswith("%") else 1)
        if math.isfinite(value):
            return value
    elif len(typed) < 40 and _DATE_OR_MONEY.search(typed) and _MONTH_OR_NO_WORD.fullmatch(typed):
        raise Unevaluable(
            tr(
                f"the text {shown(cell)} is used as a number, and its value depends on the regional settings",
                f"文字列 {shown(cell)} を数値として使っていますが、その値は地域の設定によって変わります",
            )
        )
    return None


def whole(cell: Cell) -> float:
    return float(int(number(cell)))


def strict_number(cell: Cell) -> float:
    if isinstance(cell, bool):
        raise Failed(
            "#VALUE!",
            tr(
                "the function does not take TRUE or FALSE for a number",
                "この関数では TRUE や FALSE を数値として使えません",
            ),
        )
    return number(cell)


def day(cell: Cell) -> float:
    if not 0 <= (value := number(cell)) < LAST_DAY:
        raise Failed(
            "#NUM!",
            tr(
                f"{value:g} is outside the range that the function accepts", f"{value:g} はこの関数で使える範囲の外です"
            ),
        )
    return value


def characters(cells: Iterable[Cell]) -> int:
    return sum([len(cell) for cell in cells if type(cell) is str])


def text(cell: Cell) -> str:
    if isinstance(cell, CellError):
        raise Failed(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    if cell is None or isinstance(cell, str):
        return cell or ""
    digits = Decimal(f"{cell + 0.0:.15g}")
    if len(written := f"{digits:f}") <= 20 + (cell < 0):
        return written
    return f"{digits.scaleb(-digits.adjusted()).normalize():f}E{digits.adjusted():+03}"


def logical(cell: Cell) -> bool:
    if isinstance(cell, str):
        if cell.upper() not in ("TRUE", "FALSE"):
            raise Failed(
                "#VALUE!",
                tr(
                    f"the text {shown(cell)} is used as TRUE or FALSE",
                    f"文字列 {shown(cell)} を TRUE または FALSE として使っています",
                ),
            )
        return cell.upper() == "TRUE"
    return bool(number(cell))


def no_error(cell: Cell) -> Cell:
    if isinstance(cell, CellError):
        raise Failed(cell)
    return cell


def lift(function: Callable[..., Data], args: Sequence[Data]) -> Data:
    """`function` of single values, applied across any arrays. One row or one column is repeated to fit."""
    if Array not in map(type, args):
        try:
            return function(*args)
        except Failed as failed:
            return failed.error
    arrays = [arg for arg in args if isinstance(arg, Array)]
    height, width = max(array.height for array in arrays), max(array.width for array in arrays)
    count = min(height, max(len(a.rows) if a.height in (1, height) else a.height + 1 for a in arrays))
    check_size(count, width)
    cells = each(function, *(_stretched(as_array(arg), count, width) for arg in args))
    return Array([cells[start : start + width] for start in range(0, len(cells), width)], height)


def each(function: Callable[..., Data], *arguments: Iterable[Any]) -> list[Cell]:
    """Like `map`. All the cells that it must wait for are found in one attempt, or the cost would be quadratic."""
    awaited: dict[Area, None] = {}

    def one(*values: Any) -> Cell:
        try:
            result = function(*values)
        except Failed as failed:
            return failed.error
        except Waiting as waiting:
            awaited.update(dict.fromkeys(waiting.areas))
            return None
        return result.rows[0][0] if isinstance(result, Array) else result

    results, length = map(one, *arguments), 0
    cells: list[Cell] = []
    while batch := list(itertools.islice(results, _BATCH)):
        cells += batch
        if (length := length + characters(batch)) > MAX_CHARACTERS:
            raise Unevaluable(
                tr(
                    f"it needs an array with more than the limit of {MAX_CHARACTERS:,} characters",
                    f"上限の {MAX_CHARACTERS:,} 文字を超える配列が必要です",
                )
            )
    if awaited:
        raise Waiting(*awaited)
    return cells


def _stretched(array: Array, height: int, width: int) -> Iterator[Cell]:
    if array.height == array.width == 1:
        return itertools.repeat(array.rows[0][0], height * width)
    return itertools.chain.from_iterable(fitted(array, height, width, beyond()))


def fitted(array: Array, height: int, width: int, filler: Cell) -> Rows:
    """Cut or padded to this size. One row or one column is repeated."""
    rows = array.rows[:height]
    if array.width != width:
        padding = [filler] * (width - array.width)
        rows = [row * width if array.width == 1 else row[:width] + padding for row in rows]
    rows += [rows[-1]] * ((height if array.height == 1 else min(height, array.height)) - len(rows))
    return rows + [[filler] * width] * (height - len(rows))
