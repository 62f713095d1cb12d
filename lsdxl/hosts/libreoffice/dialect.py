"""A formula as Calc's API spells it, in Excel's syntax."""

import re

_SHEET = r"\$?(?:'(?:[^']|'')*'|(?:\w|[^\x00-\x7f])+)"
"""Calc leaves signs such as ・ unquoted."""
_PART = r"(?:\$?[A-Z]{1,3}\$?[0-9]+|\$?[A-Z]{1,3}|\$?[0-9]+)(?![\w.(])"
_TOKEN = re.compile(
    rf"""(?P<text>"(?:[^"]|"")*")
    | (?P<link>'(?:[^']|'')*'\#)
    | (?P<number>[0-9]+\.[0-9]*(?:E[+-]?[0-9]+)?)
    | (?P<sheet>{_SHEET})\.(?P<first>{_PART})(?::(?:(?P<end_sheet>{_SHEET})\.)?(?P<last>{_PART}))?
    | (?P<function>[\w.]+)\(
    | (?P<owner>(?=[$']){_SHEET})\.(?P<name>[^\W0-9]\w*)
    | (?P<other>\[(?:[^\[\]']|'.)*\] | \#[A-Z/0]+[!?]? | [\w.]+ | .)""",
    re.VERBOSE | re.DOTALL,
)
_SIGNS = {";": ",", "|": ";", "~": ",", "!": " "}
_FUNCTIONS = {
    "CEILING.XCL": "CEILING",
    "FLOOR.XCL": "FLOOR",
    "FORMULA": "FORMULATEXT",
    "LEGACY.NORMSDIST": "NORMSDIST",
    "LEGACY.NORMSINV": "NORMSINV",
    "SKEWP": "SKEW.P",
}
_ADD_IN = re.compile(r"com\.sun\.star\.sheet\.addin\.\w+\.get(\w+)", re.IGNORECASE)


def excel_formula(text: str) -> str:
    """With the leading = if it had one. An array formula loses its outer braces."""
    if text.startswith("{=") and text.endswith("}"):
        text = text[1:-1]
    pieces: list[str] = []
    book = ""
    for token in _TOKEN.finditer(text):
        if token["link"]:
            book = "[1]"
        else:
            pieces.append(_translated(token, book))
            book = ""
    return "".join(pieces)


def _translated(token: re.Match[str], book: str) -> str:
    if token["sheet"]:
        sheets = dict.fromkeys(_unquoted(name) for name in (token["sheet"], token["end_sheet"]) if name)
        return _prefix(book + ":".join(sheets)) + ":".join(filter(None, (token["first"], token["last"])))
    if token["owner"]:
        return _prefix(book + _unquoted(token["owner"])) + token["name"]
    if name := token["function"]:
        found = _ADD_IN.fullmatch(name)
        return (found[1].upper() if found else _FUNCTIONS.get(name, name)) + "("
    return (f"{book}!" if book else "") + _SIGNS.get(token[0], token[0])


def _unquoted(sheet: str) -> str:
    sheet = sheet.removeprefix("$")
    return sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet


def _prefix(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'!"
