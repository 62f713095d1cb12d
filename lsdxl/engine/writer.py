"""The same workbook with new stored values. Formulas, styles and every other part stay as they are."""

import bisect
import functools
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from lxml import etree

from lsdxl.engine.book import Book
from lsdxl.engine.package import Element, is_true
from lsdxl.engine.sheet import Formula, Sheet, numbered_cells, numbered_rows
from lsdxl.engine.stored import encode
from lsdxl.formula.areas import Area, address, parse_area
from lsdxl.formula.values import Cell

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_ROWS_HERE = b"<!--rows-->"


def write_book(book: Book, filled: Mapping[Formula, Area]) -> bytes:
    parts: dict[str, Iterable[bytes]] = {}
    unchained: set[tuple[str, str]] = set()
    for sheet in book.sheets:
        if not all(_is_as_stored(sheet, formula, filled[formula]) for formula in sheet.formulas.values()):
            patch = _Patch(book, sheet, filled)
            chunks = patch.chunks()
            if patch.changed:
                parts[sheet.part] = chunks
                unchained |= {(sheet.id, cell) for cell in patch.unchained}
    if unchained and book.calculation_chain and book.calculation_chain in book.package:
        parts[book.calculation_chain] = [_chain_without(book, book.calculation_chain, unchained)]
    return book.package.replaced(parts)


def _is_as_stored(sheet: Sheet, formula: Formula, filled: Area) -> bool:
    value = sheet.columns[filled.left].get(filled.top)
    return (
        formula.kind == "plain" and filled.is_cell and type(value) is type(formula.stored) and value == formula.stored
    )


def _chain_without(book: Book, part: str, cells: set[tuple[str, str]]) -> bytes:
    """Excel repairs a file whose calculation chain lists a cell that has no formula."""
    root, sheet = book.package.xml(part), ""
    for entry in list(root):
        sheet = entry.get("i", sheet)
        entry.set("i", sheet)
        if (sheet, entry.get("r")) in cells:
            root.remove(entry)
    return _DECLARATION + _serialized(root)


def _serialized(element: Element) -> bytes:
    return bytes(etree.tostring(element, encoding="UTF-8", xml_declaration=False, with_tail=False))


class _Patch:
    def __init__(self, book: Book, sheet: Sheet, filled: Mapping[Formula, Area]) -> None:
        self._book, self._sheet, self._filled = book, sheet, filled
        self.changed = False
        self.unchained: list[str] = []
        self._touched: dict[int, list[range]] = defaultdict(list)
        for formula in sheet.formulas.values():
            for area in () if _is_as_stored(sheet, formula, filled[formula]) else {formula.area, filled[formula]}:
                columns = area.columns
                for row in area.rows:
                    self._touched[row].append(columns)
        self._column_styles: list[tuple[int, int, str | None]] = []
        self._inherited: list[bytes] = []

    def chunks(self) -> list[bytes]:
        """The sheet's XML in pieces. Only one row at a time is held as a tree."""
        chunks: list[bytes] = []
        wanted = sorted(self._touched, reverse=True)
        parent = None
        for number, row in numbered_rows(self._book.package, self._sheet):
            if parent is None:
                parent = row.getparent()
                self._study(parent)
            while wanted and (not number or wanted[-1] < number):
                new = parent.makeelement(parent.tag.replace("sheetData", "row"), r=str(wanted[-1]), nsmap=parent.nsmap)
                self._patch_row(wanted.pop(), new)
                chunks += [self._row_bytes(new)] * (len(new) > 0)
            if number:
                if wanted and wanted[-1] == number:
                    self._patch_row(wanted.pop(), row)
                chunks.append(self._row_bytes(row))
            else:
                head, tail = self._frame(row, parent)
        return [_DECLARATION, head, *chunks, tail]

    def _study(self, rows: Element) -> None:
        for prefix, uri in rows.nsmap.items():
            self._inherited.append(f' xmlns{":" + prefix if prefix else ""}="{uri}"'.encode())
        for column in rows.getparent().iterfind("{*}cols/{*}col"):
            if all(re.fullmatch("[0-9]{1,9}", column.get(end, "")) for end in ("min", "max")):
                self._column_styles.append((int(column.get("min")), int(column.get("max")), column.get("style")))
        self._column_styles.sort(key=lambda span: span[0])

    def _row_bytes(self, row: Element) -> bytes:
        """lxml repeats the sheet's namespaces on an element that is written alone."""
        tag, bracket, rest = _serialized(row).partition(b">")
        for declaration in self._inherited:
            tag = tag.replace(declaration, b"", 1)
        return tag + bracket + rest

    def _frame(self, root: Element, rows: Element) -> tuple[bytes, bytes]:
        """What comes before the rows and after them."""
        del rows[:]
        rows.append(etree.Comment("rows"))
        dimension = root.find("{*}dimension")
        grown = [self._filled[f] for f in self._sheet.formulas.values() if self._filled[f] != f.area]
        if grown and dimension is not None and re.fullmatch(r"[A-Z]+\d+(:[A-Z]+\d+)?", dimension.get("ref", "")):
            old = parse_area(self._sheet.index, dimension.get("ref"))
            dimension.set("ref", functools.reduce(Area.join, grown, old).ref)
        head, _, tail = _serialized(root).partition(_ROWS_HERE)
        return head, tail

    def _patch_row(self, number: int, row: Element) -> None:
        cells = dict(numbered_cells(row, number))
        namespace, count = row.tag.removesuffix("row"), len(cells)
        row_style = row.get("s") if is_true(row.get("customFormat")) else None
        last = max(cells, default=0)
        in_order = len(row) == count
        for column in sorted({column for columns in self._touched[number] for column in columns}):
            value = self._sheet.columns[column].get(number)
            if column in cells:
                self._patch_cell(cells[column], number, column, value, namespace)
            elif value is not None:
                cell = cells[column] = etree.SubElement(row, namespace + "c", r=address(number, column))
                if (style := row_style or self._column_style(column)) not in (None, "0"):
                    cell.set("s", style or "")
                _set_value(cell, etree.SubElement(cell, namespace + "v"), *encode(value))
                in_order = in_order and column > last
        if len(cells) > count:
            self.changed = True
            row.attrib.pop("spans", None)  # an optional hint, which may now be wrong
            if not in_order or any(cell.get("r") is None for cell in row):
                for column, cell in cells.items():
                    cell.set("r", address(number, column))
                row[:] = [cells[c] for c in sorted(cells)] + [child for child in row if child.tag != namespace + "c"]

    def _column_style(self, column: int) -> str | None:
        index = bisect.bisect_right(self._column_styles, column, key=lambda span: span[0])
        return self._column_styles[index - 1][2] if index and column <= self._column_styles[index - 1][1] else None

    def _patch_cell(self, cell: Element, row: int, column: int, value: Cell, namespace: str) -> None:
        children: Element = {child.tag: child for child in cell}
        f, v, inline = (children.get(namespace + tag) for tag in ("f", "v", "is"))
        if formula := self._sheet.formulas.get((row, column)):
            area = self._filled[formula]
            if formula.kind != "table" and area.ref != (formula.area.ref if formula.kind == "plain" else f.get("ref")):
                self.changed = True
                f.attrib.update({"t": "array", "ref": area.ref})
        elif value is None and f is not None:  # Excel marks the cells of a volatile array with an empty formula
            cell.remove(f)
            self.unchained.append(address(row, column))
        if value is None and v is None and inline is None:
            return
        kind, text = ("n", None) if value is None else encode(value)
        if v is not None and cell.get("t", "n") == kind and (v.text or "") == text:
            return
        self.changed = True
        cell.attrib.pop("vm", None)  # it describes the old value
        if inline is not None:
            cell.remove(inline)
        if text is None:
            cell.attrib.pop("t", None)
            if v is not None:
                cell.remove(v)
            return
        if v is None:
            v = etree.SubElement(cell, namespace + "v")
            cell.insert(int(f is not None), v)
        _set_value(cell, v, kind, text)


def _set_value(cell: Element, v: Element, kind: str, text: str) -> None:
    if kind != "n":
        cell.set("t", kind)
    elif "t" in cell.attrib:
        del cell.attrib["t"]
    v.text = text
    if kind == "str" and text != text.strip():
        v.set(_SPACE, "preserve")
