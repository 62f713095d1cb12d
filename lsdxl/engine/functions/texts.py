"""Text functions. formualizer changes the case of ASCII letters only, and writes numbers with 17 digits."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from lsdxl.engine.operands import Areas, Failed, Unevaluable, Value, given, number, text
from lsdxl.engine.operators import checked_text
from lsdxl.engine.scope import Scope, plain_functions, worksheet
from lsdxl.input.values import MAX_TEXT, Cell, CellError

_KANA = [chr(code) + mark for code in range(0xFF61, 0xFF9E) for mark in ("", "ﾞ", "ﾟ")]
_WIDENED = {narrow: wide for narrow in _KANA if len(wide := unicodedata.normalize("NFKC", narrow)) == 1}
_WIDENED |= {chr(code): chr(code + 0xFEE0) for code in range(0x21, 0x7F)} | {" ": "\u3000", "ﾞ": "゛", "ﾟ": "゜"}
_NARROWED = str.maketrans({wide: narrow for narrow, wide in _WIDENED.items()})


def _widen(word: str) -> str:
    def one(found: re.Match[str]) -> str:
        return _WIDENED.get(found[0]) or "".join(_WIDENED.get(character, character) for character in found[0])

    return re.sub(".[ﾞﾟ]?", one, word)


def _count(value: float, least: int = 0) -> int:
    """A length or a position. One beyond the longest text serves for all that are larger."""
    if value < least:
        raise Failed("#VALUE!", f"a text function is given {value:g} as a length or a position")
    return int(min(value, MAX_TEXT + 1))


def _replace(old: str, start: float, length: float, new: str) -> str:
    return checked_text(old[: _count(start, 1) - 1] + new + old[_count(start, 1) - 1 + _count(length) :])


def _substitute(whole: str, old: str, new: str, which: float | None = None) -> str:
    pieces = whole.split(old) if old else [whole]
    if which is None:
        return _joined(new, iter(pieces))
    count = _count(which, 1)
    return checked_text(old.join(pieces[:count]) + new + old.join(pieces[count:])) if count < len(pieces) else whole


def _joined(between: str, pieces: Iterator[str]) -> str:
    kept, length = [], -len(between)
    for piece in pieces:
        kept.append(piece)
        length += len(between) + len(piece)
        if length > MAX_TEXT:
            break
    return checked_text(between.join(kept))


def _ascii(code: int) -> int:
    if code > 127:
        raise Unevaluable("beyond ASCII, CHAR and CODE depend on the computer's code page; use UNICHAR or UNICODE")
    return code


def _value(cell: Cell) -> float:
    return number(text(cell) if isinstance(cell, bool) else cell)


plain_functions(
    {
        "LOWER": ("t", str.lower),
        "UPPER": ("t", lambda word: "".join(c.upper() if len(c.upper()) == 1 else c for c in word)),
        "PROPER": ("t", lambda words: re.sub(r"[^\W\d_]+", lambda word: word[0].capitalize(), words)),
        "TRIM": ("t", lambda words: re.sub("([ \u3000])[ \u3000]+", r"\1", words.strip(" \u3000"))),
        "ASC": ("t", lambda word: checked_text(word.translate(_NARROWED))),
        "DBCS JIS": ("t", _widen),
        "REPLACE": ("tnnt", _replace),
        "SUBSTITUTE": ("ttt|n", _substitute),
        "REPT": ("tn", lambda word, times: _joined("", iter([word] * _count(times)))),
        "CONCATENATE": ("t(t)", lambda *pieces: _joined("", iter(pieces))),
        "CHAR": ("n", lambda code: chr(_ascii(_count(code, 1)))),
        "CODE": ("t", lambda word: _ascii(ord(word[0])) if word else CellError("#VALUE!", "CODE is given no text")),
        "VALUE": ("v", _value),
    }
)


@worksheet("TEXTJOIN", "tba(a)")
def _text_join(scope: Scope, between: Any, skip_empty: Any, *values: Value) -> Value:
    def pieces() -> Iterator[str]:
        for value in values:
            for part in value.parts if isinstance(value, Areas) else (value,):
                for row, count in scope.array(part).counted():
                    words = [word for word in map(text, row) if word or keep_empty]
                    for _ in range(count if words else 0):
                        yield from words

    keep_empty = bool(given(between, "")) and not given(skip_empty, True)
    return _joined(given(between, ""), pieces())


worksheet("CONCAT", "a(a)")(lambda scope, *values: _text_join(scope, "", True, *values))
