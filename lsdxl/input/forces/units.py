"""The units that a file of forces states. They are compared with the workbook's, and never converted."""

import re
from collections.abc import Sequence

from lsdxl.input.values import Cell
from lsdxl.input.words import squash
from lsdxl.text import fold, plain

_FORCES = {
    "kn": "kns?|kilonewtons?",
    "mn": "mn",
    "dan": "dan",
    "n": "newtons?|newt|n",
    "kgf": "kgf?",
    "tf": "tonf?|mton|tf?",
    "kip": "kips?|k",
    "lb": "lbf|lbs?|pounds?|poun",
}
_LENGTHS = {"mm": "mms?", "cm": "cm", "m": "meters?|metres?|mete?|m", "in": "inch|in", "ft": "feet|foot|ft"}
_FORCE, _LENGTH = ("|".join(each.values()) for each in (_FORCES, _LENGTHS))
_TIMES = r"[ ·・•⋅×*.-]*"
_PRODUCT = rf"({_FORCE})(?:{_TIMES}({_LENGTH}))?|(ft|in){_TIMES}(kips?|k|lbf|lbs?)"
_PLAIN_UNIT = re.compile(_PRODUCT)
_UNIT = re.compile(rf"(?:[x×*]? ?10[0-9^]* ?)?(?:{_PRODUCT})(?: ?/ ?(?:{_LENGTH}))?|{_LENGTH}")
_IN_PROSE = re.compile(rf"(?<![a-z0-9])(?:{_PRODUCT}|({_LENGTH}))(?![a-z0-9])")
_SAYS_UNITS = re.compile(r"\bunits?\b|単位")
_NO_UNIT = ("text", "unitless", "no", "", "unit", "units", "単位")


def _standard(word: str | None, spellings: dict[str, str]) -> str:
    return next((name for name, pattern in spellings.items() if re.fullmatch(pattern, word or "")), "")


def _parts(found: re.Match[str]) -> tuple[str, str]:
    """The unit of force and that of length, either of which may be ''."""
    return _standard(found[1] or found[4], _FORCES), _standard(found[2] or found[3], _LENGTHS)


def bare_unit(unit: str) -> str:
    """The form in which 'KN-m', 'kN*m' and 'kN·m' are equal."""
    found = _PLAIN_UNIT.fullmatch(fold(unit))
    return "".join(_parts(found) if found else (letter for letter in fold(unit) if letter.isalnum() or letter == "/"))


def unit_in(text: str) -> str | None:
    """The unit that a cell of a units row gives, '' if it says that there is none, and None for any other text."""
    text = text.strip("()[] ")
    return text if _UNIT.fullmatch(fold(text)) else "" if squash(text) in _NO_UNIT else None


def is_units_row(row: Sequence[Cell]) -> bool:
    return all(cell is None or unit_in(plain(str(cell))) is not None for cell in row)


def _named_in(line: str) -> tuple[set[str], set[str]]:
    """The units of force and of length. A single letter counts only where the line speaks of units."""
    text = fold(line[:300])
    forces, lengths = set[str](), set[str]()
    for found in _IN_PROSE.finditer(text):
        force, length = _parts(found)
        if len(found[0]) > 1 or not force or _SAYS_UNITS.search(text) or found[0] == text:
            forces.add(force)
        is_preposition = found[5] == "in" and re.match(r" [a-z]", text[found.end() :])
        lengths.add("" if is_preposition else length or _standard(found[5], _LENGTHS))
    return forces - {""}, lengths - {""}


def states_units(line: str) -> bool:
    """Whether a title, such as 'Units: kip, ft' or 'Beam forces (kN, m)', names a unit of force."""
    return bool(_named_in(line)[0]) and bool(_SAYS_UNITS.search(fold(line)) or not re.search(r"[0-9] ?[a-zA-Z]", line))


def allows(line: str, unit: str) -> bool:
    """Whether a member's unit is made of those that the line names. One that is not understood is let pass."""
    if not (found := _PLAIN_UNIT.fullmatch(fold(unit))):
        return True
    (force, length), (forces, lengths) = _parts(found), _named_in(line)
    return force in forces and (not length or not lengths or length in lengths)
