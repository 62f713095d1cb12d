"""Text functions."""

import functools
import re
import sys
import unicodedata
from collections.abc import Iterator
from typing import Any

from lsdxl.formula.operands import Areas, Failed, Unevaluable, Value, given, number, text
from lsdxl.formula.operators import checked_text
from lsdxl.formula.scope import Scope, plain_functions, worksheet
from lsdxl.formula.values import MAX_TEXT, Cell
from lsdxl.text import tr

_KANA = [chr(code) + mark for code in range(0xFF61, 0xFF9E) for mark in ("", "ﾞ", "ﾟ")]
_WIDENED = {narrow: wide for narrow in _KANA if len(wide := unicodedata.normalize("NFKC", narrow)) == 1}
_WIDENED |= {chr(code): chr(code + 0xFEE0) for code in range(0x21, 0x7F)} | {" ": "\u3000", "ﾞ": "゛", "ﾟ": "゜"}
_NARROWED = str.maketrans({wide: narrow for narrow, wide in _WIDENED.items()})


def _widen(word: str) -> str:
    def one(found: re.Match[str]) -> str:
        return _WIDENED.get(found[0]) or "".join(_WIDENED.get(character, character) for character in found[0])

    return re.sub(".[ﾞﾟ]?", one, word)


def _bad_count(value: float) -> Failed:
    return Failed(
        "#VALUE!",
        tr(
            f"a text function is given {value:g} as a length or a position",
            f"文字列関数の文字数または位置に {value:g} が指定されています",
        ),
    )


def _count(value: float, least: int = 0) -> int:
    """A length or a position. One beyond the longest text serves for all that are larger."""
    if value < least:
        raise _bad_count(value)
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
        raise Unevaluable(
            tr(
                "beyond ASCII, CHAR and CODE depend on the computer's code page; use UNICHAR or UNICODE",
                "ASCII 以外の文字では、CHAR と CODE の結果がパソコンの文字コードに依存します。"
                "UNICHAR か UNICODE を使ってください",
            )
        )
    return code


def _code(word: str) -> int:
    if not word:
        raise Failed("#VALUE!", tr("CODE or UNICODE is given no text", "CODE または UNICODE に渡された文字列が空です"))
    return ord(word[0])


def _character(code: float) -> str:
    if not 1 <= code <= sys.maxunicode or unicodedata.category(chr(int(code))) == "Cs":
        raise Failed(
            "#VALUE!", tr(f"there is no character of the code {code:g}", f"コード {code:g} の文字はありません")
        )
    return chr(int(code))


def _value(cell: Cell) -> float:
    return number(text(cell) if isinstance(cell, bool) else cell)


def _found(pattern: str, within: str, start: float = 1) -> int:
    found = re.compile(pattern, re.DOTALL).search(within, _count(start, 1) - 1) if start < len(within) + 2 else None
    if found is None:
        raise Failed("#VALUE!", tr("the text that is sought is not there", "検索文字列が見つかりません"))
    return found.start() + 1


def _lower(word: str) -> str:
    """Letter for letter, so that positions stay."""
    return "".join(letter.lower()[0] for letter in word)


def _search(sought: str, within: str, start: float = 1) -> int:
    """Each piece between two * is found in turn, which never backtracks."""
    pieces = [""]
    for escape, letter in re.findall("(~?)(.|$)", _lower(sought), re.DOTALL):
        if letter == "*" and not escape:
            pieces.append("")
        else:
            pieces[-1] += "." if letter == "?" and not escape else re.escape(letter)
    within = _lower(within)
    position = _found(pieces[0], within, start)
    _found(r"\A" + "".join(f"(?>.*?{piece})" for piece in pieces), within[position - 1 :])
    return position


plain_functions(
    {
        "LEN": ("t", len),
        "LEFT": ("t|n", lambda word, count=1: word[: _count(count)]),
        "RIGHT": ("t|n", lambda word, count=1: word[max(len(word) - _count(count), 0) :]),
        "MID": ("tnn", lambda word, start, count: word[_count(start, 1) - 1 :][: _count(count)]),
        "FIND": ("tt|n", lambda sought, *rest: _found(re.escape(sought), *rest)),
        "SEARCH": ("tt|n", _search),
        "EXACT": ("tt", str.__eq__),
        "CLEAN": ("t", lambda word: re.sub("[\x00-\x1f]", "", word)),
        "UNICHAR": ("n", _character),
        "UNICODE": ("t", _code),
        "LOWER": ("t", str.lower),
        "UPPER": ("t", lambda word: "".join(c.upper() if len(c.upper()) == 1 else c for c in word)),
        "PROPER": ("t", lambda words: re.sub(r"[^\W\d_]+", lambda word: word[0].capitalize(), words)),
        "TRIM": ("t", lambda words: re.sub("([ \u3000])[ \u3000]+", r"\1", words.strip(" \u3000"))),
        "ASC": ("t", lambda word: checked_text(word.translate(_NARROWED))),
        "DBCS JIS": ("t", _widen),
        "REPLACE": ("tnnt", _replace),
        "SUBSTITUTE": ("ttt|n", _substitute),
        "REPT": ("tn", lambda word, times: checked_text(word * min(_count(times), MAX_TEXT // len(word or " ") + 1))),
        "CONCATENATE": ("t(t)", lambda *pieces: _joined("", iter(pieces))),
        "CHAR": ("n", lambda code: chr(_ascii(_count(code, 1)))),
        "CODE": ("t", lambda word: _ascii(_code(word))),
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


def _beside(after: bool, scope: Scope, word: Any, delimiters: Value, which: float = 1) -> Value:
    """The text before or after a delimiter, of which there may be several kinds."""
    word, pattern = given(word, ""), "|".join(re.escape(text(cell)) for cell in scope.array(delimiters).cells())
    if not 1 <= abs(which) <= max(len(word), 1):
        raise _bad_count(which)
    found = list(re.finditer(pattern, word))
    if abs(which) > len(found):
        raise Failed("#N/A", tr("the text that is sought is not there", "検索文字列が見つかりません"))
    match = found[int(which) - (which > 0)]
    return str(word[match.end() :] if after else word[: match.start()])


worksheet("TEXTBEFORE", "ta|i", {2: 1.0})(functools.partial(_beside, False))
worksheet("TEXTAFTER", "ta|i", {2: 1.0})(functools.partial(_beside, True))
worksheet("CONCAT", "a(a)")(lambda scope, *values: _text_join(scope, "", True, *values))
