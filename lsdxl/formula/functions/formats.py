"""TEXT and FIXED, for the common number and date formats. Any other format is reported, not approximated."""

import datetime
import re
from decimal import Decimal
from typing import Any

from lsdxl.formula.kernels.digits import to_places
from lsdxl.formula.operands import LAST_DAY, Failed, Unevaluable, Value, given, number, text
from lsdxl.formula.scope import Scope, plain_functions, worksheet
from lsdxl.text import shown, tr

_MAX_FORMAT = 255
_TOKEN = re.compile(
    r"""(?P<literal>"[^"]*"|\\.|_.)|(?P<colour>\[(?:black|blue|cyan|green|magenta|red|white|yellow)\])
    |(?P<general>general)|(?P<date>y+|m+|d+|h+|s+)
    |(?P<digits>(?:[\#0][\#0,]*(?:\.0*\#*)?|\.(?=[\#0])0*\#*),*(?:E[+-]0+)?)
    |(?P<plain>[-+$():/%@;=<>~^&'{},\ ]|[^\x00-\x7f])|(?P<other>.)""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
_DIGITS = re.compile(r"((?:[#,]*[0,]*[#0])?)(\.0*#*)?(,*)(?:([Ee])([+-])(0+))?")
_DATE_PARTS = {"yy": "%y", "yyyy": "%Y", "mm": "%m", "dd": "%d", "hh": "%H", "nn": "%M", "ss": "%S"}
_FIRST_TRUE_DAY = 61  # Excel counts a 29 February 1900

Token = tuple[str, str]


class _Unknown(Exception):
    pass


@worksheet("TEXT", "vt")
def _text(scope: Scope, cell: Any, pattern: Any) -> Value:
    cell, pattern = given(cell, None), given(pattern, "")
    if len(pattern) > _MAX_FORMAT:
        raise Failed(
            "#VALUE!",
            tr(
                f"the format of TEXT is longer than {_MAX_FORMAT} characters",
                f"TEXT の表示形式が {_MAX_FORMAT} 文字を超えています",
            ),
        )
    sections: list[list[Token]] = [[]]
    for found in _TOKEN.finditer(pattern):
        if found[0] == ";":
            sections.append([])
        elif found.lastgroup != "colour":
            sections[-1].append((found.lastgroup or "", found[0]))
    try:
        return _formatted(cell, sections, date1904=scope.book.date1904)
    except _Unknown:
        raise Unevaluable(
            tr(
                f"lsdxl does not reproduce the format {shown(pattern)} of TEXT for this value",
                f"この値に対する TEXT の表示形式 {shown(pattern)} は lsdxl では再現できません",
            )
        ) from None


def _formatted(cell: Any, sections: list[list[Token]], *, date1904: bool) -> str:
    if sections == [[("plain", "@")]]:
        return text(cell)
    if len(sections) > 3 or any(kind == "other" or word == "@" for section in sections for kind, word in section):
        raise _Unknown
    try:
        value = number(text(cell) if isinstance(cell, bool) else cell)
    except Failed:
        return text(cell)
    index = 1 if value < 0 and len(sections) > 1 else 2 if value == 0 and len(sections) > 2 else 0
    if any(kind == "date" for kind, _ in sections[index]):
        return _date(value + 1462 * date1904, sections[index])
    return _number(abs(value) if index else value, sections[index])


def _literal(kind: str, word: str) -> str:
    return word if kind == "plain" else " " if word[0] == "_" else word[1] if word[0] == "\\" else word[1:-1]


def _number(value: float, tokens: list[Token]) -> str:
    fields = [word for kind, word in tokens if kind in ("digits", "general")]
    if len(fields) > 1 or ("plain", "/") in tokens or ("plain", ",") in tokens:
        raise _Unknown
    size = to_places(abs(value), 400).scaleb(2 * tokens.count(("plain", "%")))
    written = _digits(size, fields[0]) if fields else ""
    sign = "-" if value < 0 and (not fields or re.match(r"[^Ee]*[1-9]", written)) else ""
    return sign + "".join(written if kind in ("digits", "general") else _literal(kind, word) for kind, word in tokens)


def _digits(size: Decimal, field: str) -> str:
    if field.lower() == "general" and len(text(float(size))) <= 11:
        return text(float(size))
    if not (found := _DIGITS.fullmatch(field)):
        raise _Unknown
    whole, fraction, thousands, letter, plus, zeros = found.groups("")
    size, places, exponent = size.scaleb(-3 * len(thousands)), len(fraction[1:]), ""
    if letter:
        if whole != "0":
            raise _Unknown
        power = to_places(float(size), places - size.adjusted()).adjusted() if size else 0
        size = size.scaleb(-power)
        exponent = f"{letter}{'-' if power < 0 else plus.strip('-')}{abs(power):0{len(zeros)}}"
    before, _, after = f"{to_places(float(size), places):.{places}f}".partition(".")
    before = before.lstrip("0").zfill(whole.count("0"))
    if "," in whole:
        before = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", before)
    return before + fraction[:1] + after.rstrip("0").ljust(fraction.count("0"), "0") + exponent


def _date(serial: float, tokens: list[Token]) -> str:
    """Names of months and days are left out, since they depend on the computer's language."""
    if not 0 <= serial < LAST_DAY:
        raise Failed(
            "#VALUE!", tr("TEXT is given a number that is no date", "TEXT に日付として扱えない数値が渡されています")
        )
    moment = datetime.datetime(1899, 12, 30) + datetime.timedelta(seconds=round(serial * 86400))
    codes = [word.lower() for kind, word in tokens if kind == "date"]
    parts = []
    for before, code, after in zip(["", *codes], codes, [*codes[1:], ""], strict=False):
        code = code.replace("m", "n") if before.startswith("h") or after.startswith("s") else code
        part = _DATE_PARTS.get(code * 2 if len(code) == 1 else code)
        if part is None or (code[0] in "ymd" and serial < _FIRST_TRUE_DAY):
            raise _Unknown
        parts.append(moment.strftime(part).removeprefix("0" if len(code) == 1 and code != "y" else ""))
    if any(kind in ("digits", "general") for kind, _ in tokens):
        raise _Unknown
    return "".join(parts.pop(0) if kind == "date" else _literal(kind, word) for kind, word in tokens)


def _fixed(value: float, places: float = 2, no_commas: bool = False) -> str:
    if places > 127:
        raise Failed("#VALUE!", tr("FIXED gives at most 127 decimals", "FIXED の小数点以下の桁数は 127 までです"))
    field = ("0" if no_commas else "#,##0") + ("." + "0" * int(places) if places > 0 else "")
    return _number(float(to_places(value, places)), [("digits", field)])


plain_functions({"FIXED": ("n|ib", _fixed, {1: 2.0})})
