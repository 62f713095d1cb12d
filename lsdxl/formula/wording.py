"""A formula as people type it, cut into tokens: full-width signs, raised digits, and names with spaces in them."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lsdxl.errors import LsdError
from lsdxl.text import fold, plain, shown, tr

MAX_LENGTH = 8192
"""Characters in one formula, as in Excel."""

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻", "0123456789-")
_SIGNS = str.maketrans(dict.fromkeys("×✕∗⋅·∙", "*") | dict.fromkeys("÷∕", "/") | {"—": "-", "―": "-", "、": ","})
_SIGNS |= dict.fromkeys(map(ord, "“”"), '"')
_OF_OTHER_LANGUAGES = {"==": "=", ":=": "=", "!=": "<>", "=<": "<=", "=>": ">="}
_SPELLED = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "<>"}
_WORD = re.compile(rf"[^\W\d{_RAISED}](?:[^\W{_RAISED}]|[.'′’\u0300-\u036f\u3099\u309a])*")
_PIECE = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<word>{_WORD.pattern})"
    rf'|(?P<text>"(?:[^"]|"")*+")|(?P<raised>⁻?[{_RAISED}]+)|(?P<sign><=|>=|<>|[-+*/^%(){{}},;<>=≤≦≥≧≠])'
)


class Piece(NamedTuple):
    """`kind` is number, word, text, raised (a superscript) or sign."""

    kind: str
    text: str
    start: int


def spelling(name: str) -> str:
    """Like `fold`, but with its case."""
    return " ".join(unicodedata.normalize("NFKC", plain(name).translate(_SIGNS)).split())


def _advice(character: str) -> str:
    if character in "$:!":
        return tr(
            "a formula here cannot refer to cells; add the value to the variables as a constant",
            "この式ではセルを参照できません。その値は定数として変数表に加えてください",
        )
    return {
        "√": tr("write SQRT(...)", "SQRT(...) と書いてください"),
        "[": tr("use round brackets", "丸括弧を使ってください"),
        "|": tr("write ABS(...) or OR(...)", "ABS(...) または OR(...) と書いてください"),
        "&": tr("write AND(...)", "AND(...) と書いてください"),
        '"': tr("its closing quotation mark is missing", "閉じる引用符がありません"),
    }.get(character, tr("it has no meaning in a formula", "式では使えない文字です"))


class Source:
    """The text of one formula, and the names that it may use."""

    def __init__(self, text: str, names: Sequence[str]) -> None:
        if not isinstance(text, str):
            raise LsdError(
                tr(
                    f"a formula must be text, but is {shown(text)}",
                    f"式は文字列で指定してください。今は {shown(text)} です",
                )
            )
        if len(text) > MAX_LENGTH:
            raise LsdError(
                tr(
                    f"the formula has {len(text):,} characters; the limit is {MAX_LENGTH:,}",
                    f"式が {len(text):,} 文字あります。上限は {MAX_LENGTH:,} 文字です",
                )
            )
        self.text = plain(text).translate(_SIGNS)
        typed = [" ".join(plain(name).translate(_SIGNS).split()) for name in names]
        self._words = {fold(name) for name in typed if _WORD.fullmatch(name)}
        self._phrases = sorted((n for n in typed if _WORD.match(n) and not _WORD.fullmatch(n)), key=len, reverse=True)

    def error(self, start: int, cause: str) -> LsdError:
        if start >= len(self.text):
            return LsdError(
                tr(f"at the end of {shown(self.text[-40:])}: {cause}", f"{shown(self.text[-40:])} の末尾: {cause}")
            )
        before, after = self.text[max(start - 20, 0) : start], self.text[start : start + 20]
        return LsdError(
            tr(
                f"at character {start + 1} ({before}▶{after}): {cause}",
                f"{start + 1} 文字目({before}▶{after}): {cause}",
            )
        )

    def pieces(self) -> Iterator[Piece]:
        text = self.text
        at = next((len(mark) for mark in ("'=", "=", "'") if text.startswith(mark)), 0)
        while at < len(text):
            if text[at] == " ":
                at += 1
                continue
            if ours := _OF_OTHER_LANGUAGES.get(text[at : at + 2]):
                raise self.error(at, tr(f"write this sign as {ours}", f"この記号は {ours} と書いてください"))
            match = _PIECE.match(text, at)
            if match is None:
                raise self.error(
                    at,
                    tr(
                        f"{text[at]!r} cannot be read; {_advice(text[at])}",
                        f"{text[at]!r} を読めません。{_advice(text[at])}",
                    ),
                )
            kind = str(match.lastgroup)
            found = self._name(match[0], at) if kind == "word" else match[0]
            piece = Piece(kind, found.translate(_LOWERED) if kind == "raised" else _SPELLED.get(found, found), at)
            if kind in ("number", "raised") and not math.isfinite(float(piece.text)):
                raise self.error(at, tr("the number is too large", "数値が大きすぎます"))
            yield piece
            at += len(found)

    def _name(self, word: str, at: int) -> str:
        """A word, or a variable's name that has spaces or signs in it."""
        for phrase in self._phrases:
            typed, rest = self.text[at : at + len(phrase)], self.text[at + len(phrase) : at + len(phrase) + 1]
            if typed.casefold() != phrase.casefold() or (typed[-1].isalnum() and _WORD.fullmatch("a" + (rest or " "))):
                continue
            if fold(word) in self._words and not re.match(rf" {_WORD.pattern}", typed[len(word) :]):
                raise self.error(
                    at,
                    tr(
                        f"{shown(typed)} may be that variable or a formula in {shown(word)}; rename it",
                        f"{shown(typed)} が変数名なのか {shown(word)} を使った式なのか区別できません。"
                        "変数名を変えてください",
                    ),
                )
            return typed
        return word
