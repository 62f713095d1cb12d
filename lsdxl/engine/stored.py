"""A value as it is stored in a cell's XML element."""

import datetime
import math
import re
from dataclasses import dataclass

from lsdxl.engine.package import Element, is_true
from lsdxl.formula.values import STORED_ERRORS, Cell, CellError

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TO_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def unescape(text: str) -> str:
    """Office writes a character that XML forbids as _x000D_."""
    if "_x" not in text:
        return text
    text = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def rich_text(element: Element) -> str:
    """The text of a string's runs, without the phonetic ones (furigana)."""
    if len(element) == 1 and (only := element[0]).tag.endswith("}t"):
        return unescape(only.text or "")
    pieces = []
    for child in element.iterchildren("{*}t", "{*}r"):
        pieces.append((child.text if child.tag.endswith("t") else child.findtext("{*}t")) or "")
    return unescape("".join(pieces))


def encode(value: float | str | bool | CellError) -> tuple[str, str]:
    """The cell's type attribute, and the text of its value."""
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
    if isinstance(value, CellError):
        return "e", value.code if value.code in STORED_ERRORS else "#VALUE!"
    return "n", repr(value + 0.0).removesuffix(".0")


@dataclass(frozen=True)
class Decoder:
    strings: list[str]
    date1904: bool

    def value(self, cell: Element, text: str | None) -> Cell:
        """What a cell holds, given the text of its <v>. Raises ValueError or IndexError if that makes no sense."""
        kind = cell.get("t", "n")
        if kind == "inlineStr" and (inline := cell.find("{*}is")) is not None:
            return rich_text(inline)
        return self.decoded(kind, text)

    def decoded(self, kind: str, text: str | None) -> Cell:
        if text is None or (kind != "str" and not text.strip()):
            return None
        if kind == "n" and math.isfinite(number := float(text)):
            return number
        if kind == "s" and int(text) >= 0:
            return self.strings[int(text)]
        if kind in ("str", "inlineStr"):
            return unescape(text)
        if kind == "b":
            return is_true(text.strip().lower())
        if kind in ("e", "n"):
            return CellError(text.strip() if kind == "e" else "#NUM!")
        if kind == "d":
            return self._serial(text.strip())
        raise ValueError(kind)

    def _serial(self, iso: str) -> float:
        """A date, which Strict Open XML stores as text, as the number that formulas see."""
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel

        moment = from_ISO8601(iso)
        if isinstance(moment, datetime.datetime):
            moment = moment.replace(tzinfo=None)
        return float(to_excel(moment, MAC_EPOCH if self.date1904 else WINDOWS_EPOCH))  # type: ignore[no-untyped-call]
