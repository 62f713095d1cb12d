"""One of our workbooks as xlwings Lite needs it."""

from collections.abc import Iterator

from lxml import etree
from openpyxl.formula.tokenizer import Token, Tokenizer

from lsdxl.cells.registry import FUNCTIONS
from lsdxl.hosts.archives import unzipped, zipped

PREFIX = "_xldudf_"
"""How Excel saves a call to a function of a web add-in. Without it the name is not found."""


def _argument(formula: str) -> str:
    """A blank becomes "", and a 0 the text "0", so that Lite cannot take one for the other."""
    is_constant = formula != "0" and (formula.replace(".", "").isdigit() or formula.startswith('"'))
    if not formula or is_constant or PREFIX in formula:
        return formula
    return f'IF(({formula})=0,({formula})&"",{formula})'


def _text(tokens: Iterator[Token], *, ours: bool = False) -> str:
    """The formula up to and including the bracket that closes it."""
    done, pending = "", ""
    for token in tokens:
        if token.subtype in (Token.CLOSE, Token.ARG):
            done, pending = done + (_argument(pending) if ours else pending) + token.value, ""
            if token.subtype == Token.CLOSE:
                break
        elif token.subtype == Token.OPEN:
            is_ours = token.value.removesuffix("(") in FUNCTIONS
            pending += (PREFIX if is_ours else "") + token.value + _text(tokens, ours=is_ours)
        else:
            pending += token.value
    return done + pending


def _sheet(part: bytes) -> bytes:
    sheet = etree.fromstring(part)
    for cell in sheet.iter("{*}c"):
        formula = cell.find("{*}f")
        if formula is not None and formula.text and any(f"{name}(" in formula.text for name in FUNCTIONS):
            formula.text = _text(iter(Tokenizer(f"={formula.text}").items))
            if PREFIX in formula.text and formula.get("t") != "array":  # or IF would see one cell of a range
                formula.attrib.update({"t": "array", "ref": cell.attrib["r"]})
    return etree.tostring(sheet, xml_declaration=True, encoding="UTF-8", standalone=True)


def for_lite(xlsx: bytes) -> bytes:
    parts = unzipped(xlsx)
    return zipped(
        {name: _sheet(data) if name.startswith("xl/worksheets/sheet") else data for name, data in parts.items()}
    )
