"""A formula's text as a tree, by formualizer's parser."""

import functools
import itertools
import re
from dataclasses import dataclass
from typing import Any, TypeAlias

import formualizer

from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine.areas import LAST_COLUMN, LAST_ROW, column_number, letters
from lsdxl.engine.operands import OMITTED, Array, Omitted, Unevaluable, finite
from lsdxl.input.values import Cell, CellError

MAX_FORMULA_LENGTH = 16_384
"""Twice Excel's limit, which does not count the prefixes that it saves."""
MAX_NESTING = 64
"""Levels of brackets, as in Excel."""
THIS_BOOK = "[0]"
"""Before a name, it means the workbook's and not the sheet's."""

_QUOTED = r""""(?:[^"]|"")*+"|'(?:[^']|'')*+'|\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*+\])*+\]"""
_SKIPPED = re.compile(_QUOTED, re.DOTALL)
_CORNER = r"(\$?)([A-Za-z]{1,3})(\$?)([0-9]{1,7})"
_DELETED = re.compile(rf"({_QUOTED})|#REF!(?:{_CORNER}(?::{_CORNER})?|#REF!)", re.DOTALL)
_CELLS = re.compile(rf"{_CORNER}(?::{_CORNER})?")
_COLUMNS = re.compile(r"(\$?)([A-Za-z]{1,3}):(\$?)([A-Za-z]{1,3})")
_ROWS = re.compile(r"(\$?)([0-9]{1,7}):(\$?)([0-9]{1,7})")
_RELATIVE = re.compile(
    rf"({_QUOTED})|(?<![\w.$])(?:{_CORNER}|{_COLUMNS.pattern}|{_ROWS.pattern})(?![\w.(!\[])", re.DOTALL
)
_SHEET = re.compile(r"'((?:[^']|'')*)'!|((?:\[[^\]]*\])?[^!\['\"]*)!")
_PREFIXES = re.compile(r"^(?:_XLFN\.|_XLWS\.|_XLL\.|_XLUDF\.|_XLETA\.|_XLPM\.|_XLOP\.)+")
_TEXT_MARK = "\ufffe"  # the parser gives the error #N/A and the text "#N/A" alike

Bound: TypeAlias = tuple[int, bool]
"""A row or a column, and whether it stays when the formula is copied."""


@dataclass(frozen=True, slots=True)
class Constant:
    value: Cell | Array | Omitted


@dataclass(frozen=True, slots=True)
class Range:
    sheet: str
    top: Bound
    left: Bound
    bottom: Bound
    right: Bound


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name, a variable of LET or LAMBDA, or a table with whatever follows it in brackets."""

    sheet: str
    name: str


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator, or a function by its name in capitals, without prefixes. "()" calls its first argument."""

    name: str
    args: tuple["Node", ...]


Node: TypeAlias = Constant | Range | Name | Apply


@functools.lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    _check_size(text)
    if "#" in text:
        text = _DELETED.sub(lambda found: _marked(found[1]) if found[1] else "#REF!", text)
    try:
        return _node(formualizer.parse("=" + text).to_dict())
    except (formualizer.ParserError, formualizer.TokenizerError, UnicodeError) as error:
        detail = re.sub(r"^\w+Error at position \d+: |: TokenSpan.*", "", str(error))
        raise Unevaluable(f"the formula cannot be read ({detail})", "#NAME?") from None


def _marked(quoted: str) -> str:
    return '"' + _TEXT_MARK + quoted[1:] if quoted.startswith('"#') else quoted


def _check_size(text: str) -> None:
    if not text:
        raise Unevaluable("the formula is empty, or is shared from a cell that no longer holds it")
    if len(text) > MAX_FORMULA_LENGTH:
        raise Unevaluable(f"the formula has {len(text):,} characters; the limit is {MAX_FORMULA_LENGTH:,}")
    if text.count("(") > MAX_NESTING:
        depth = 0
        for character in _SKIPPED.sub("", text):
            depth += (character == "(") - (character == ")")
            if depth > MAX_NESTING:
                raise Unevaluable(f"the formula is nested deeper than the limit of {MAX_NESTING} levels")


def _node(tree: dict[str, Any]) -> Node:
    match tree["node_type"]:
        case "Reference":
            return reference(tree["reference"])
        case "Literal":
            return Constant(_literal(tree))
        case "BinaryOp":
            return Apply(tree["operator"], (_node(tree["left"]), _node(tree["right"])))
        case "UnaryOp":
            name = {"@": "SINGLE", "#": "ANCHORARRAY"}.get(tree["operator"], "unary " + tree["operator"])
            return Apply(name, (_node(tree["operand"]),))
        case "Function":
            return Apply(function_name(tree["name"]), tuple(map(_node, tree["args"])))
        case "Call":
            return Apply("()", tuple(map(_node, [tree["callee"], *tree["args"]])))
        case "Omitted":
            return Constant(OMITTED)
        case "Array" if len(set(map(len, tree["rows"]))) == 1 and tree["rows"][0]:
            return Constant(Array.of([[_literal(item) for item in row] for row in tree["rows"]]))
    raise Unevaluable("the formula cannot be read", "#NAME?")


def _literal(tree: dict[str, Any]) -> Cell:
    if tree.get("operator") in ("-", "+") and isinstance(number := _literal(tree.get("operand", {})), float):
        return -number if tree["operator"] == "-" else number
    value = tree.get("value")
    if isinstance(value, str) and value.startswith("#"):
        deleted = value == "#REF!"
        return CellError(value, "it refers to cells that were deleted" if deleted else f"the formula contains {value}")
    if isinstance(value, str):
        return value.removeprefix(_TEXT_MARK)
    if isinstance(value, int | float):
        return value if isinstance(value, bool) else finite(value)
    raise Unevaluable("an array in braces may hold only constants", "#NAME?")


def function_name(saved: str) -> str:
    """The name without what Excel, xlwings Lite or LibreOffice put before it.

    Another add-in's function, a macro or a variable keeps its prefix, so that it is never taken for Excel's own.
    """
    book, _, prefixed = saved.upper().rpartition("!")
    name = _PREFIXES.sub("", prefixed)
    if name in FUNCTIONS:
        return name
    if name.startswith("_XLDUDF_"):  # a namespace may follow
        return max((known for known in FUNCTIONS if name.endswith("_" + known)), key=len, default=name)
    if "LSDXL" in name.split(".")[:-1]:
        last = name.rpartition(".")[2].replace("_", "")
        return next((known for known in FUNCTIONS if known.replace("_", "") == last.removeprefix("GET")), name)
    if book and book != THIS_BOOK:
        return f"{book}!{name}"
    return prefixed if prefixed.startswith(("_XLUDF.", "_XLL.", "_XLPM.")) else name


def without_prefixes(text: str) -> str:
    """A formula as it is typed."""
    return re.sub(rf"({_QUOTED})|\b_xl(?:fn|ws|l|udf|eta|pm|op)\.", lambda found: found[1] or "", text)


@functools.lru_cache(maxsize=4096)
def reference(text: str) -> Node:
    sheet = ""
    if found := _SHEET.match(text):
        sheet, text = (found[2] or found[1] or "").replace("''", "'"), text[found.end() :]
        sheet = sheet.removeprefix(THIS_BOOK) or sheet
    bounds: tuple[Bound, ...] = ()
    if found := _CELLS.fullmatch(text):
        first, last = found.groups()[:4], found.groups()[4 if found[6] else 0 :]
        bounds = _row(*first[2:4]), _column(*first[:2]), _row(*last[2:4]), _column(*last[:2])
    elif found := _COLUMNS.fullmatch(text):
        bounds = (1, True), _column(found[1], found[2]), (LAST_ROW, True), _column(found[3], found[4])
    elif found := _ROWS.fullmatch(text):
        bounds = _row(found[1], found[2]), (1, True), _row(found[3], found[4]), (LAST_COLUMN, True)
    if bounds and all(1 <= bound[0] <= LAST_ROW for bound in bounds):
        return Range(sheet, *bounds)
    if ":" in text and "[" not in text and not sheet:
        return Apply(":", tuple(map(reference, text.split(":", 1))))
    return Name(sheet, text)


def _row(dollar: str, digits: str) -> Bound:
    return int(digits), bool(dollar)


def _column(dollar: str, name: str) -> Bound:
    return column_number(name), bool(dollar)


def variable(name: str) -> str:
    """The key of a variable of LET or LAMBDA."""
    return _PREFIXES.sub("", name.strip("[]").upper())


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

    def whole(found: re.Match[str]) -> str:
        is_range = not found[1] and isinstance(reference(found[0]), Range)
        return re.sub(r"(\$?)([A-Za-z]+|[0-9]+)", piece, found[0]) if is_range else found[0]

    return _RELATIVE.sub(whole, text) if rows or columns else text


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
    here, below = (re.split("([0-9]+)", each) for each in (escaped, shifted(escaped, 1, 0)))
    changes = [a != b and a.isdecimal() for a, b in zip(here, below, strict=True)]
    numbers = [int(piece) for piece in itertools.compress(here, changes)]
    return "".join("{}" if change else piece for piece, change in zip(here, changes, strict=True)), numbers


@functools.lru_cache(maxsize=4096)
def called(text: str) -> frozenset[str]:
    """The functions in a formula."""

    def names(node: Node) -> set[str]:
        return {node.name}.union(*map(names, node.args)) if isinstance(node, Apply) else set()

    try:
        return frozenset(names(parse(text)) if "(" in text or "#" in text else ())
    except Unevaluable:
        return frozenset()
