"""A CSV file into cells, as analysis programs and spreadsheets save it."""

import codecs
import csv
import hashlib
import io
import itertools
import re
from dataclasses import dataclass
from pathlib import Path

from lsdxl import files
from lsdxl.errors import LsdError
from lsdxl.input.values import MAX_CELLS, Cell, Rows
from lsdxl.text import plain, shown

MAX_CSV_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TOO_MANY = f"the file has more than {MAX_CELLS:,} cells, which is the limit"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NUMERIC = re.compile(r"[+-]?[0-9.,]*[0-9][0-9.,]*([eE][+-]?[0-9]+)?%?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
"""A number whose one mark may stand for thousands or for decimals."""


@dataclass(frozen=True)
class Source:
    path: Path
    sha256: str
    rows: Rows


def _is_japanese(text: str) -> bool:
    """Western and other Asian code pages read as Shift-JIS give only rare kanji and half-width kana."""
    letters = [letter.encode("cp932") for letter in set(text) if not letter.isascii()]
    return any(len(code) == 2 and code[0] <= 0x98 for code in letters) and not re.search(
        r"[a-z][\u4e00-\u9fff](?![^\x00-\x7f])[a-z]*\s", text
    )


def _decode(data: bytes, encoding: str | None) -> str:
    if data.startswith((_ZIP, _OLE)):
        raise LsdError("this is a workbook, not a CSV file")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not (marked or encoding) and 16 * data[:4096].count(0) > len(data[:4096]):
        marked = "utf-16-le" if data[1:4096:2].count(0) > data[:4096:2].count(0) else "utf-16-be"
    for name in [marked or encoding] if marked or encoding else ["utf-8", "cp932"]:
        try:
            text = data.decode(str(name))
        except LookupError:
            raise LsdError(f"{shown(name)} is not the name of an encoding") from None
        except UnicodeError:
            continue
        if "\0" not in text and (name != "cp932" or encoding or _is_japanese(text)):
            return text.rstrip("\x1a")
    if marked or encoding:
        raise LsdError(f"the file is not text in the encoding {marked or encoding}")
    raise LsdError("the file's encoding is not clear; save it as CSV UTF-8, or name it: --encoding cp932, cp1252, ...")


def _split(text: str, delimiter: str, most: int | None = None) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    width = 0
    if max(text.count("\n"), text.count("\r")) + text.count(delimiter) > MAX_CELLS + 1:
        raise LsdError(_TOO_MANY)
    try:
        for row in itertools.islice(reader, most):
            rows.append(row)
            width = max(width, len(row), 1)
            if width * len(rows) > MAX_CELLS:
                raise LsdError(_TOO_MANY)
    except csv.Error:
        raise LsdError(f"row {len(rows) + 1}: a cell is too long; is a quotation mark not closed?") from None
    return rows


def _delimiter(text: str) -> str:
    """Decimal commas can stand beside tabs and semicolons, so those come first."""
    head = text[:100_000]
    for delimiter in "\t;|":
        widths = [len(row) for row in _split(head, delimiter, 200) if any(row)]
        if 2 * sum(width > 1 for width in widths) >= len(widths) > 0:
            return delimiter
    lines = [line.strip() for line in head.splitlines()[:200] if line.strip()]
    one_column = all(re.fullmatch(r"[+-]?[0-9]+,[0-9]+", line) for line in lines if "," in line)
    return ";" if one_column and lines and not _NUMERIC.fullmatch(lines[0]) and "," in head else ","


def _check_shape(rows: list[list[str]]) -> None:
    """A stray delimiter or quotation mark would move numbers into other columns, or hide rows in a cell."""
    headings = max((len(row) for row in rows[:200] if not any(_NUMERIC.fullmatch(cell) for cell in row)), default=0)
    for line, row in enumerate(rows, 1):
        if headings > 1 and any(row[headings:]):
            raise LsdError(f"row {line} has more cells than the header; is there a comma inside a number or a name?")
        if any(cell.count("\n") > 3 or ("\n" in cell and len(row) < headings) for cell in row):
            raise LsdError(f"row {line}: a cell runs over several lines; is a quotation mark not closed?")


def _settle_marks(rows: list[list[str]], delimiter: str) -> None:
    """Read '1,234' and '1.234' as the file's other numbers are written."""
    doubtful, decimal = [], set()
    for line, row in enumerate(rows, 1):
        for j, cell in enumerate(row):
            if found := _EITHER.fullmatch(cell):
                doubtful.append((line, row, j, found[1]))
            elif (mark := cell[max(cell.rfind("."), cell.rfind(","), 0) :][:1]) in (".", ",") and (
                cell.count(mark) == 1 and _NUMERIC.fullmatch(cell)
            ):
                decimal.add(mark)
    for line, row, j, mark in doubtful:
        if decimal == {mark}:
            row[j] = row[j].replace(",", ".")
        elif len(decimal) == 1 and (mark == "," or delimiter != ","):
            row[j] = row[j].replace(mark, "")
        elif mark == "." and (delimiter == ";" or decimal):
            raise LsdError(
                f"row {line}: {shown(row[j])} is ambiguous, since the point may mark thousands or decimals in this "
                "file; save it without thousands separators, or with commas between the cells"
            )


def _cell(text: str) -> Cell:
    """A number only where that keeps the spelling, since '007' and '1.10' may be names."""
    try:
        value = float(text)
    except ValueError:
        return text or None
    return value if f"{value:.15g}" == text and text[-1].isdigit() else text


def parse(data: bytes, encoding: str | None = None) -> Rows:
    """Rows of equal length. UTF-8, UTF-16 and Shift-JIS are recognised, and so are the delimiter and decimal mark."""
    text = _decode(data, encoding)
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    delimiter = declared[1] if declared and declared[1] in ",;|\t" else _delimiter(text)
    rows = [[cell.strip() for cell in row] for row in _split(text, delimiter)]
    if declared:
        rows[0] = []
    for row in rows:
        row[:] = [cell if cell.isascii() or not _NUMERIC.fullmatch(plain(cell)) else plain(cell) for cell in row]
    if not any(map(any, rows)):
        raise LsdError("the file is empty")
    _check_shape(rows)
    _settle_marks(rows, delimiter)
    width = max(map(len, rows))
    return [[*map(_cell, row), *[None] * (width - len(row))] for row in rows]


def read(path: Path, encoding: str | None = None) -> Source:
    data = files.read_bytes(path, MAX_CSV_BYTES)
    try:
        return Source(path, hashlib.sha256(data).hexdigest(), parse(data, encoding))
    except LsdError as error:
        raise LsdError(f"{path}: {error}") from None
