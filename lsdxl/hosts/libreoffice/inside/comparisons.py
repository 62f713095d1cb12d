"""Warning of formulas that compare an add-in's text, which Calc finds unequal to everything: B5="NG" is never true.

Such text is told from ordinary text by one test: it differs from itself with "" appended.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from . import document as reading
from . import syntax
from .words import tr

BAR = "lsdxl text"
_SEARCHED = {"COUNTIF": (0,), "SUMIF": (0,), "AVERAGEIF": (0,), "COUNTIFS": (0, 2, 4), "SUMIFS": (1, 3, 5)}
_SEARCHED.update({"MATCH": (1,), "VLOOKUP": (1,), "HLOOKUP": (1,), "XLOOKUP": (1,), "SWITCH": (0,)})
"""The arguments in which a function looks for a value."""
_SUSPECTS = rf"^\{{?=.*(=|<>|({'|'.join(_SEARCHED)})\()"
_LITERAL = re.compile(r'"(?:[^"]|"")*"|[-+0-9.E]+')
_ROWS = re.compile(r"(?<=[A-Z])[0-9]+")
_MOST_NAMED = 5


def _is_plain(expression: str) -> bool:
    """Whether it could hand on a cell's text as it is."""
    return not (_LITERAL.fullmatch(expression) or syntax.has_operator(expression))


def _compared(formula: str) -> Iterator[str]:
    for sides in syntax.equalities(formula):
        if not any(_LITERAL.fullmatch(side) and side[0] != '"' for side in sides):
            yield from filter(_is_plain, sides)
    for function, positions in _SEARCHED.items():
        for texts in syntax.arguments(formula, function) if f"{function}(" in formula else ():
            quoted = [text for text in _LITERAL.findall(";".join(texts)) if text[0] == '"']
            if not any("*" in text or text[1] in "<>" for text in quoted):  # these do not test for equal text
                yield from (texts[i] for i in positions if i < len(texts) and _is_plain(texts[i]))


class Comparisons:
    """One document's. Each expression is tested once, until `forget`."""

    def __init__(self, document: Any) -> None:
        self.document = document
        self._tested: dict[tuple[str, str], bool] = {}

    def forget(self) -> None:
        self._tested.clear()

    def _is_trap(self, sheet: Any, expression: str) -> bool:
        key = sheet.getName(), expression
        if key not in self._tested:
            test = f'=SUM(IFERROR(ISTEXT({expression})*({expression}<>{expression}&"");0))'
            self._tested[key] = bool(reading.calculate(self.document, sheet, test))
        return self._tested[key]

    def _traps(self) -> Iterator[str]:
        for sheet in reading.sheets(self.document):
            if sheet.isProtected():
                continue
            columns: dict[tuple[int, str], list[tuple[int, str]]] = {}
            for column, row, formula in reading.formulas(sheet, [_SUSPECTS]):
                columns.setdefault((column, _ROWS.sub("", formula)), []).append((row, formula))
            for (column, _), cells in columns.items():  # of a formula that was filled down, a few rows stand for all
                for row, formula in (cells[0], cells[len(cells) // 2], cells[-1]):
                    if any(self._is_trap(sheet, expression) for expression in _compared(formula.strip("{}")[1:])):
                        yield reading.place(sheet.getName(), column, row)
                        break

    def warn(self) -> None:
        places = [] if self.document.isReadonly() else list(self._traps())
        listed = ", ".join(places[:_MOST_NAMED]) + (", ..." if len(places) > _MOST_NAMED else "")
        advice = tr(
            f"{listed}: LibreOffice never finds text from an lsdxl table equal to anything, so this may hide an NG. "
            'Write B5&""="NG" for B5="NG", and "NG*" for "NG" in COUNTIF or MATCH.',
            f"{listed}: LibreOffice では lsdxl の表の文字列はどの値とも一致せず、NG を見落とすおそれがあります。"
            'B5="NG" は B5&""="NG"、COUNTIF や MATCH の "NG" は "NG*" と書いてください。',
        )
        reading.show_bar(self.document, BAR, advice if places else "")
