"""A formula's text, as people type it, cut into numbers, names and signs."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lsdxl.errors import LsdError
from lsdxl.text import fold, plain, shown

MAX_LENGTH = 8192
"""Characters in one formula, as in Excel."""

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻", "0123456789-")
_SIGNS = str.maketrans(dict.fromkeys("×✕∗⋅·∙", "*") | dict.fromkeys("÷∕", "/") | {"—": "-", "―": "-", "、": ","})
_SPELLED = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "<>"}
_WORD = rf"[^\W\d{_RAISED}](?:[^\W{_RAISED}]|[.'′’\u0300-\u036f\u3099\u309a])*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<word>{_WORD})"
    rf"|(?P<raised>⁻?[{_RAISED}]+)|(?P<sign><=|>=|<>|[-+*/^%(),;<>=≤≦≥≧≠])"
)
_LABEL = re.compile(r"([gz][0-9]*) *(?:\( *x *\))? *=", re.IGNORECASE)
_ADVICE = {
    "√": "write SQRT(...)",
    "[": "use round brackets",
    "{": "use round brackets",
    "|": "write ABS(...) or OR(...)",
    "&": "write AND(...)",
    '"': "a formula here can hold numbers and variables, but no text",
} | dict.fromkeys("$:!", "a formula here cannot refer to cells; add the value to the variables as a constant")


@dataclass(frozen=True)
class Token:
    """`kind` is number, word, raised (a superscript), sign or end. `variable` is the index that a word names."""

    kind: str
    text: str
    start: int
    variable: int | None = None


class Source:
    """The text of one formula, and the names that it may use."""

    def __init__(self, text: str, names: Sequence[str]) -> None:
        if not isinstance(text, str):
            raise LsdError(f"a formula must be text, but is {shown(text)}")
        if len(text) > MAX_LENGTH:
            raise LsdError(f"the formula has {len(text):,} characters; the limit is {MAX_LENGTH:,}")
        self.text = plain(text).translate(_SIGNS)
        self.names = names
        self._words: dict[str, int] = {}
        phrases = []
        for index, name in enumerate(names):
            typed = plain(name).translate(_SIGNS)
            if re.fullmatch(_WORD, typed):
                if self._words.setdefault(fold(typed), index) != index:
                    raise LsdError(f"two variables have the name {shown(name)}")
            elif re.match(_WORD, typed):
                phrases.append((" ".join(typed.split()), index))
        self._phrases = sorted(phrases, key=lambda phrase: -len(phrase[0]))

    def error(self, start: int, cause: str) -> LsdError:
        if start >= len(self.text):
            return LsdError(f"at the end of {shown(self.text[-40:])}: {cause}")
        before, after = self.text[max(start - 20, 0) : start], self.text[start : start + 20]
        return LsdError(f"at character {start + 1} ({before}▶{after}): {cause}")

    def tokens(self) -> Iterator[Token]:
        text, at = self.text, self._opening()
        while at < len(text):
            if text[at] == " ":
                at += 1
                continue
            match = _TOKEN.match(text, at)
            if match is None:
                advice = _ADVICE.get(text[at], "it has no meaning in a formula")
                raise self.error(at, f"{text[at]!r} cannot be read; {advice}")
            kind, found = str(match.lastgroup), match[0]
            if kind == "word":
                token = self._name(found, at)
                found = token.text
            else:
                token = Token(kind, _SPELLED.get(found, found).translate(_LOWERED), at)
                if kind != "sign" and not math.isfinite(float(token.text)):
                    raise self.error(at, "the number is too large")
            yield token
            at += len(found)
        yield Token("end", "", len(text))

    def _opening(self) -> int:
        """The length of a leading "=", "'=" or "g ="."""
        label = _LABEL.match(self.text)
        if label and fold(label[1]) not in self._words:
            return label.end()
        return next((len(mark) for mark in ("'=", "=", "'") if self.text.startswith(mark)), 0)

    def _name(self, word: str, at: int) -> Token:
        """A word, or a variable's name that has spaces or signs in it."""
        index = self._words.get(fold(word))
        for phrase, other in self._phrases:
            typed, rest = self.text[at : at + len(phrase)], self.text[at + len(phrase) : at + len(phrase) + 1]
            if typed.casefold() != phrase.casefold() or (
                typed[-1].isalnum() and re.fullmatch(_WORD, "a" + (rest or " "))
            ):
                continue
            if index is not None and not re.match(rf" {_WORD}", typed[len(word) :]):
                raise self.error(at, f"{shown(typed)} may be that variable or a formula in {shown(word)}; rename it")
            return Token("word", typed, at, other)
        return Token("word", word, at, index)
