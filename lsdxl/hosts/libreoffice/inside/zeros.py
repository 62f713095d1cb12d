"""Telling a blank cell from a zero.

Calc passes a reference to one blank cell as 0, and does not say which cell is calling. So when a 0 arrives, the
document's calls of that function are read, and those that could have sent these arguments are kept. If they agree
on whether the 0 is a blank, that is the answer. Otherwise the call is refused.
"""

from __future__ import annotations

import enum
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import document as reading
from . import syntax
from .words import tr

_CELL = re.compile(rf"(?:{reading.SHEET})?(?P<cell>\$?[A-Z]{{1,3}}\$?[0-9]+)")
_FIXED_CELL = re.compile(rf"(?=\$){reading.SHEET}\$[A-Z]+\$[0-9]+")
_RANGE = re.compile(rf"(?:{reading.SHEET})?[$A-Z0-9]+:[^()]+")
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+(E[+-]?[0-9]+)?")
_STRING = re.compile(r'"(?:[^"]|"")*"')
_QUOTED = re.compile(r"'[^']*'")
_FUNCTION = re.compile(r"([\w.]+)\(\)")
_MAY_GIVE_A_BLANK = re.compile(
    r"(.*\.)?(IF|IFS|IFERROR|IFNA|CHOOSE|SWITCH|LET|INDEX|OFFSET|INDIRECT|[HVX]?LOOKUP|DGET|SINGLE|OPERATIONS|DDE)"
)
_MAX_NAME_DEPTH = 8


class Zero(enum.Enum):
    """What a 0 from an argument would mean."""

    NUMBER = enum.auto()
    BLANK = enum.auto()
    UNKNOWN = enum.auto()


_ANY = object()


class _Source(NamedTuple):
    sends: Any
    """What Calc passes for this argument, or _ANY if that cannot be known without calculating."""
    zero: Zero = Zero.NUMBER
    cell: Any = None


class Call(NamedTuple):
    place: str
    sources: list[_Source]
    sheet: str | None
    texts: list[str]
    """Of its arguments."""

    def is_current(self) -> bool:
        """Whether its zeros and blanks are still that."""
        return all(s.cell is None or not is_zero(s.sends) or _cell_source(s.cell)[:2] == s[:2] for s in self.sources)


_CALCULATED = _Source(_ANY)
_OPAQUE = _Source(_ANY, Zero.UNKNOWN)


def is_zero(value: Any) -> bool:
    return isinstance(value, float) and value == 0


def _key(value: Any) -> Any:
    """Formula text holds numbers to 15 digits only."""
    return f"{value + 0.0:.12g}" if isinstance(value, float) else tuple if isinstance(value, tuple) else (value,)


class Calls:
    """One function's calls in a document, as it is now."""

    def __init__(self, document: Any, name: str, arity: int) -> None:
        self._document, self._arity = document, arity
        self._sheets = {sheet.getName(): sheet for sheet in reading.sheets(document)}
        self._sources: dict[tuple[str | None, str], _Source] = {}
        # positions whose value is known -> those values -> the meanings of zeros -> the calls that have them
        self._calls: dict[tuple[int, ...], dict[tuple[Any, ...], dict[tuple[Zero, ...], list[Call]]]] = defaultdict(
            dict
        )
        for title, sheet in self._sheets.items():
            seen = set()
            for column, row, formula in reading.formulas(sheet, [name]):
                if formula not in seen:
                    seen.add(formula)
                    self._add(formula, name, title, reading.place(title, column, row))
        for defined in reading.defined_names(document):
            self._add(
                defined.getContent(), name, None, tr(f"the name {defined.getName()}", f"名前 {defined.getName()}")
            )

    def matching(self, args: Sequence[Any], *, every: bool = False) -> list[Call]:
        """Calls that could have sent these arguments: `every` one, or one for each way of reading the zeros."""
        keys = [_key(arg) for arg in args]
        groups = (calls.get(tuple(keys[i] for i in known), {}) for known, calls in self._calls.items())
        return [call for group in groups for alike in group.values() for call in (alike if every else alike[:1])]

    def _add(self, formula: str, name: str, sheet: str | None, place: str) -> None:
        for texts in syntax.calls(formula, name):
            sources = [self._source(text, sheet) for text in [*texts, *[""] * self._arity][: self._arity]]
            known = tuple(i for i, source in enumerate(sources) if source.sends is not _ANY)
            same = self._calls[known].setdefault(tuple(_key(sources[i].sends) for i in known), {})
            same.setdefault(tuple(source.zero for source in sources), []).append(Call(place, sources, sheet, texts))

    def _source(self, text: str, sheet: str | None) -> _Source:
        if (sheet, text) not in self._sources:
            self._sources[sheet, text] = self._classify(text, sheet, 0)
        return self._sources[sheet, text]

    def _classify(self, text: str, sheet: str | None, depth: int) -> _Source:
        if not text:
            return _Source(None)
        if _NUMBER.fullmatch(text):
            return _Source(float(text))
        if _STRING.fullmatch(text):
            return _Source(text[1:-1].replace('""', '"'))
        if found := _CELL.fullmatch(text):
            title = found["bare"] or (found["quoted"] or "").replace("''", "'") or sheet
            if title not in self._sheets or (sheet is None and not _FIXED_CELL.fullmatch(text)):
                return _OPAQUE
            return _cell_source(self._sheets[title].getCellRangeByName(found["cell"]))
        outline = _QUOTED.sub("s", syntax.outline(text))
        if syntax.has_operator(text) or outline == "{}":
            return _CALCULATED
        if outline == "()":
            return self._classify(text[1:-1].strip(), sheet, depth)
        if found := _FUNCTION.fullmatch(outline):
            return _OPAQUE if _MAY_GIVE_A_BLANK.fullmatch(found[1]) else _CALCULATED
        if _RANGE.fullmatch(outline) and "!" not in outline:
            return _Source(())
        return self._named(text, sheet, depth)

    def _named(self, text: str, sheet: str | None, depth: int) -> _Source:
        for owner in ([] if sheet is None else [self._sheets[sheet]]) + [self._document]:
            if depth < _MAX_NAME_DEPTH and owner.NamedRanges.hasByName(text):
                return self._classify(owner.NamedRanges.getByName(text).getContent(), None, depth + 1)
        return _OPAQUE


def _cell_source(cell: Any) -> _Source:
    kind = cell.getType().value
    if kind == "EMPTY":
        return _Source(0.0, Zero.BLANK, cell)
    return _Source(cell.getValue(), Zero.NUMBER, cell) if kind == "VALUE" else _CALCULATED


def refusal(argument: str, meanings: dict[Zero, str]) -> str:
    start = tr(
        f"{argument}: LibreOffice passes a blank cell as 0, and ",
        f"{argument}: LibreOffice は空白セルを 0 として渡します。",
    )
    if Zero.BLANK in meanings:
        return start + tr(
            f"the formula in {meanings[Zero.BLANK]} refers to one here; fill that cell or omit the argument",
            f"{meanings[Zero.BLANK]} の数式は空白セルを参照しています。そのセルに入力するか、引数を省略してください",
        )
    place = meanings.get(Zero.UNKNOWN)
    where = tr(f" in {place}", f"{place} の") if place else ""
    return start + tr(
        f"this argument{where} may be one; if 0 is meant, put it in a cell of its own and refer to that",
        f"{where}この引数は空白かもしれません。0 の意味なら、別のセルに 0 を入力して参照してください",
    )
