"""Rows that are written just as spreadsheet programs write them, read without building their XML elements.

It is three times as quick. Anything else, a fault included, raises `Irregular` and is left to the XML parser.
"""

import functools
import re
from collections.abc import Callable, Iterator

_MOST_HELD = 2**22  # bytes before the rows, or in one row
_HEAD = re.compile(rb'(\xef\xbb\xbf)?(<\?xml version="1.0"( encoding="(UTF|utf)-8")?( standalone="\w+")? ?\?>)?\s*<\w')
_ATTRIBUTES = re.compile(r'(?: [\w:]+="[^"&<]*")* ?')
_PIECE = re.compile(
    r'(?:<c r="[A-Z]++[0-9]++" s="[0-9]++"/>)*+'  # cells that hold only a format
    r'(?:<c r="([A-Z]++)([0-9]++)"([^<>/]*+)'
    r"(?:/>|>(?:<(f[^<>/]*+)(?:/>|>([^<]*+)</f>))?"
    r'(?:<v(?: xml:space="preserve")?(>[^<]*+)</v>|<v ?/>|<is><t(?: xml:space="preserve")?(>[^<]*+)</t></is>)?</c>)'
    r'|(?:</row>)?<row r="([0-9]++)"([^<>/]*+)/?>|</row>|(.))',
    re.DOTALL,
)
_ENTITY = re.compile(r"&#([0-9]{1,5});|&[a-z]*;?")
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&amp;": "&"}

Piece = tuple[str, str, str, str, str, str, str, str, str, str]
"""A cell's column, row and attributes; "f" with its attributes, and its formula; ">" with its value, or with its own
text. Or a row's number and attributes. Or something irregular."""


class Irregular(Exception):
    pass


def without_rows(chunks: Iterator[bytes], read: Callable[[list[Piece], int], None]) -> Iterator[bytes]:
    """A sheet's XML, less its rows, which are given to `read` in batches with the number of their cells."""
    held = b""
    while b"<sheetData>" not in held:
        held = _more(held, chunks)
    head, _, held = held.partition(b"<sheetData>")
    if not _HEAD.match(head) or b"<!" in head:
        raise Irregular
    yield head + b"<sheetData/>"
    while True:
        rows, end, tail = held.partition(b"</sheetData>")
        cut = len(rows) if end else rows.rfind(b"</row>") + len(b"</row>") if b"</row>" in rows else 0
        try:
            text = rows[:cut].decode()
            if text.count("<row ") != text.count("</row>") + len(re.findall("<row [^<>/]*+/>", text)):
                raise Irregular
            read(_PIECE.findall(text), text.count("<c "))
        except (ValueError, IndexError):
            raise Irregular from None
        if end:
            yield tail
            yield from chunks
            return
        held = _more(held[cut:], chunks)


def _more(held: bytes, chunks: Iterator[bytes]) -> bytes:
    chunk = next(chunks, b"")
    if not chunk or len(held) > _MOST_HELD:
        raise Irregular
    return held + chunk


@functools.lru_cache(maxsize=4096)
def attributes(text: str) -> dict[str, str]:
    if not _ATTRIBUTES.fullmatch(text):
        raise Irregular
    return dict(re.findall(r'([\w:]+)="([^"]*)"', text))


def content(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    if entity[1]:
        return chr(int(entity[1]))
    if entity[0] not in _ENTITIES:
        raise Irregular
    return _ENTITIES[entity[0]]
