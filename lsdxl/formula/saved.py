"""A cell's formula as it is saved in a file: its tokens, and how its references move when it is copied."""

import functools
import re
from collections.abc import Callable

from lsdxl.formula.areas import LAST_COLUMN, LAST_ROW, column_number, letters
from lsdxl.formula.operands import Unevaluable, finite
from lsdxl.formula.parser import END, Misread, Opening, Parser, Token
from lsdxl.formula.syntax import THIS_BOOK, Apply, Bound, Constant, Name, Range, Tree, parts
from lsdxl.formula.values import CellError
from lsdxl.text import shown, tr

MAX_FORMULA_LENGTH = 16_384
"""Twice Excel's limit, which does not count the prefixes that it saves."""

_TEXT, _APOSTROPHES = r'"(?:[^"]|"")*+"', r"'(?:[^']|'')*+'"
_BRACKETS = r"\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*+\])*+\]"
_QUOTED = f"{_TEXT}|{_APOSTROPHES}|{_BRACKETS}"
_CORNER = r"(\$?)([A-Za-z]{1,3})(\$?)([0-9]{1,7})"
_CELLS = re.compile(rf"{_CORNER}(?::{_CORNER})?")
_COLUMNS = re.compile(r"(\$?)([A-Za-z]{1,3}):(\$?)([A-Za-z]{1,3})")
_ROWS = re.compile(r"(\$?)([0-9]{1,7}):(\$?)([0-9]{1,7})")
_RELATIVE = re.compile(
    rf"({_QUOTED})|(?<![\w.$])(?:{_CORNER}|{_COLUMNS.pattern}|{_ROWS.pattern})(?![\w.(!\[])", re.DOTALL
)
_LABEL = re.compile(r"(\$?)([A-Za-z]+|[0-9]+)")
_MOVING_ROW = re.compile(r"(?<![$0-9])[0-9]+")
_SHEET = re.compile(r"'((?:[^']|'')*)'!|((?:\[[^\]]*\])?[^!\['\"]*)!")
_PREFIXES = re.compile(r"^(?:_XLFN\.|_XLWS\.|_XLETA\.)+")
_PARAMETER = re.compile(r"^_XL(?:PM|OP)\.")

_LETTER = r"""[^\x00-\x20"'!#%&()*+,\-/:;<=>@\[\]^{|}~]"""
_ADDRESS = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_AREA = rf"(?:{_ADDRESS}(?::{_ADDRESS})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?[0-9]+:\$?[0-9]+)(?!{_LETTER}|[(!\[])"
_ERROR = rf"(?i:#REF!(?:{_AREA}|#REF!)?|#N/A|#[A-Z][A-Z/0_]+[!?]|#GETTING_DATA)"
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TOKEN = re.compile(
    rf"[-+*/^&(),=;%{{}}:@]|<[=>]?|>=?|{_AREA}|{_NUMBER.pattern}(?!{_LETTER}|!)|{_TEXT}|[ \t\r\n]+"
    rf"|(?:(?:{_APOSTROPHES}|(?:\[[^\[\]]*\])?(?:(?!{_ADDRESS}:){_LETTER}++:)?{_LETTER}*+)!)?"
    rf"(?:{_ERROR}|{_AREA}|{_LETTER}++(?:\(|{_BRACKETS})?|{_BRACKETS})|.",
    re.DOTALL,
)
_SIGNS = {*"+-*/^&(),=;%{}:@#<>", "<=", ">=", "<>"}


@functools.lru_cache(maxsize=4096)
def parse(text: str) -> Tree:
    if not text:
        raise Unevaluable(
            tr(
                "the formula is empty, or is shared from a cell that no longer holds it",
                "数式が空か、共有元のセルに数式がありません",
            )
        )
    if len(text) > MAX_FORMULA_LENGTH:
        raise Unevaluable(
            tr(
                f"the formula has {len(text):,} characters; the limit is {MAX_FORMULA_LENGTH:,}",
                f"数式が {len(text):,} 文字あります。上限は {MAX_FORMULA_LENGTH:,} 文字です",
            )
        )
    try:
        tokens = list(map(_token, _TOKEN.findall(text)))
        return Parser([*(_without_spaces(tokens) if re.search(r"\s", text) else tokens), END]).formula()
    except Misread as misread:
        raise Unevaluable(
            tr(f"the formula cannot be read ({misread.cause})", f"数式を読めません({misread.cause})"), "#NAME?"
        ) from None


@functools.lru_cache(maxsize=16384)
def _token(word: str) -> Token:
    if word in _SIGNS:
        return word
    if word[0] in " \t\r\n":
        return " "
    if word[0] == '"' and len(word) > 1:
        return Constant(word[1:-1].replace('""', '"'))
    if _NUMBER.fullmatch(word):
        return Constant(finite(float(word)))
    if word[-1] == "(":
        return Opening(function_name(word[:-1]))
    if word.upper() in ("TRUE", "FALSE"):
        return Constant(word.upper() == "TRUE")
    if "#" in word and (error := re.search(f"(?:^|!)({_ERROR})$", word)):
        return Constant(CellError("#REF!" if error[1].upper().startswith("#REF!") else error[1].upper()))
    if len(word) == 1 and not re.match(_LETTER, word):
        raise Misread(tr(f"{shown(word)} has no meaning in a formula", f"{shown(word)} は数式では使えません"), 0)
    return reference(word)


def _without_spaces(tokens: list[Token]) -> list[Token]:
    """But for those between two references, which stand for their intersection."""
    return [
        token
        for before, token, after in zip([END, *tokens], tokens, [*tokens[1:], END], strict=False)
        if token != " "
        or (
            (isinstance(before, Range | Name) or before in (")", "#"))
            and (isinstance(after, Range | Name | Opening) or after == "(")
        )
    ]


def function_name(saved: str) -> str:
    """In capitals, without what Excel puts before its newer functions.

    An add-in's function, a macro or a variable keeps its prefix, so that it is never taken for Excel's own.
    """
    return _PREFIXES.sub("", saved.upper().removeprefix(THIS_BOOK + "!"))


def variable(name: str) -> str:
    """The key of a variable of LET or LAMBDA."""
    return _PARAMETER.sub("", name.strip("[]").upper())


def without_prefixes(text: str) -> str:
    """A formula as it is typed."""
    return re.sub(rf"({_QUOTED})|\b_xl(?:fn|ws|l|udf|eta|pm|op)\.", lambda found: found[1] or "", text)


def reference(text: str) -> Range | Name | Apply:
    sheet = ""
    if "!" in text and (found := _SHEET.match(text)):
        sheet, text = (found[2] or found[1] or "").replace("''", "'"), text[found.end() :]
        sheet = sheet.removeprefix(THIS_BOOK) or sheet
    if found := _CELLS.fullmatch(text):
        first = _row(found[3], found[4]), _column(found[1], found[2])
        last = (_row(found[7], found[8]), _column(found[5], found[6])) if found[6] else first
    elif found := _COLUMNS.fullmatch(text):
        first, last = ((1, True), _column(found[1], found[2])), ((LAST_ROW, True), _column(found[3], found[4]))
    elif found := _ROWS.fullmatch(text):
        first, last = (_row(found[1], found[2]), (1, True)), (_row(found[3], found[4]), (LAST_COLUMN, True))
    if found:
        (top, left), (bottom, right) = first, last
        if left[0] and right[0] and 1 <= top[0] <= LAST_ROW and 1 <= bottom[0] <= LAST_ROW:
            relative = not (top[1] and left[1] and bottom[1] and right[1])
            return Range(sheet, top, left, bottom, right, first == last and ":" not in sheet, relative)
    if ":" in text and "[" not in text and not sheet:
        return Apply(":", tuple(map(reference, text.split(":", 1))))
    return Name(sheet, text)


def _row(dollar: str, digits: str) -> Bound:
    return int(digits), bool(dollar)


def _column(dollar: str, name: str) -> Bound:
    return column_number(name), bool(dollar)


def moved(bound: Bound, by: int, last: int) -> int:
    """Past the edge of the sheet, a reference comes round again, as relative names rely on."""
    return bound[0] if bound[1] else (bound[0] + by - 1) % last + 1


def shifted(text: str, rows: int, columns: int) -> str:
    """A shared formula as it reads in another of its cells."""

    def piece(found: re.Match[str]) -> str:
        dollar, label = found.groups()
        if dollar or not (rows if label.isdigit() else columns):
            return found[0]
        if label.isdigit():
            return f"{dollar}{moved(_row(dollar, label), rows, LAST_ROW)}"
        return dollar + letters(moved(_column(dollar, label), columns, LAST_COLUMN))

    return _in_ranges(text, lambda written: _LABEL.sub(piece, written)) if rows or columns else text


def _in_ranges(text: str, change: Callable[[str], str]) -> str:
    return _RELATIVE.sub(
        lambda found: change(found[0]) if not found[1] and isinstance(_token(found[0]), Range) else found[0], text
    )


def copied_down(text: str, rows: int) -> str:
    """`shifted` by rows alone, and quick when it is asked for one text again and again."""
    pattern, numbers = _row_pattern(text)
    return pattern.format(*[(number + rows - 1) % LAST_ROW + 1 for number in numbers])


@functools.lru_cache(maxsize=4096)
def _row_pattern(text: str) -> tuple[str, list[int]]:
    """The text with a field for each row number that changes in a copy, and those numbers."""
    escaped = text.replace("{", "{{").replace("}", "}}")
    if len(text) > MAX_FORMULA_LENGTH:
        return escaped, []
    numbers: list[int] = []

    def field(found: re.Match[str]) -> str:
        numbers.append(int(found[0]))
        return "{}"

    return _in_ranges(escaped, lambda written: _MOVING_ROW.sub(field, written)), numbers


@functools.lru_cache(maxsize=4096)
def called(text: str) -> frozenset[str]:
    """The functions in a formula."""
    try:
        found = parts(parse(text)) if "(" in text or "#" in text else ()
        return frozenset(part.name for part in found if isinstance(part, Apply))
    except Unevaluable:
        return frozenset()
