"""The engine as a host that can read formulas: it answers `lsdxl.model.protocol` from a workbook file."""

import contextlib
from collections.abc import Mapping, Sequence

from lsdxl.cells import dialogue
from lsdxl.engine.book import Book
from lsdxl.engine.grid import Grid
from lsdxl.engine.sheet import Formula
from lsdxl.engine.spills import Shape
from lsdxl.formula.areas import Area
from lsdxl.formula.operands import Traced, Unevaluable
from lsdxl.formula.saved import shifted
from lsdxl.formula.values import Cell, Rows
from lsdxl.input.values import Cells
from lsdxl.model.protocol import Answer, Question, answered


class Answers:
    """Call it with a question. During a calculation, a question about values may raise `Waiting`."""

    def __init__(self, book: Book, grid: Grid, shapes: Mapping[Formula, Shape]) -> None:
        self.book, self._grid, self._shapes = book, grid, shapes
        self._arrays: dict[int, list[Formula]] = {}

    def with_model(self, function: str, arguments: tuple[Cells, ...], given: Sequence[object]) -> tuple[Cells, ...]:
        """A call's arguments as the formula is to read them. `given` has the area of each that is a reference."""
        if not dialogue.may_ask(function, arguments):
            return arguments

        def answer(question: Question) -> Answer:
            if question[0] != "argument":
                return self(question)
            area = given[question[1]]
            return [self._box(area)] if isinstance(area, Area) else []

        return answered(dialogue.arguments(function, arguments), answer)

    def __call__(self, question: Question) -> Answer:
        book = self.book
        match question:
            case ("sheets",):
                return [[sheet.name, *self._extent(sheet.index)] for sheet in book.sheets]
            case ("names",):
                owners = {None: ""} | {sheet.index: sheet.name for sheet in book.sheets}
                return [[owners[sheet], name, text] for (sheet, name), text in book.names.items() if sheet in owners]
            case ("tables",):
                tables = book.tables.items()
                return [[name, *self._box(t.area), t.header_rows, t.total_rows, *t.columns] for name, t in tables]
        kind, sheet, *box = question
        area = Area(book.sheet_numbers[sheet.lower()], *box)
        return {"formulas": self._formulas, "arrays": self._array_formulas, "values": self._values}[kind](area)

    def _box(self, area: Area) -> list[str | int]:
        return [self.book.sheets[area.sheet].name, *area[1:]]

    def _extent(self, index: int) -> tuple[int, int]:
        sheet = self.book.sheets[index]
        ends = [(max(rows), column) for column, rows in sheet.columns.items() if rows]
        ends += [(formula.area.bottom, formula.area.right) for formula in sheet.formulas.values()]
        return max((row for row, _ in ends), default=1), max((column for _, column in ends), default=1)

    def _formulas(self, area: Area) -> Rows:
        formulas = self.book.sheets[area.sheet].formulas
        found = ((formulas.get((row, column)) for column in area.columns) for row in area.rows)
        return [[f"={shifted(each.text, *each.shift)}" if each else None for each in row] for row in found]

    def _array_formulas(self, area: Area) -> list[list[str | int]]:
        if area.sheet not in self._arrays:
            formulas = self.book.sheets[area.sheet].formulas.values()
            self._arrays[area.sheet] = [formula for formula in formulas if self._shapes[formula] != "single"]
        filled = ((self._grid.filled.get(formula, formula.area), formula) for formula in self._arrays[area.sheet])
        return [[*cells[1:], shifted(formula.text, *formula.shift)] for cells, formula in filled if cells.meet(area)]

    def _values(self, area: Area) -> Rows:
        with contextlib.suppress(Unevaluable):  # such a cell comes as its error value
            self._grid.settle(area)
        return self._grid.values(area)

    def peek(self, sheet: int, row: int, column: int) -> Cell:
        """Any cell's value, once the calculation is over."""
        return self.book.sheets[sheet].columns.get(column, {}).get(row)

    def or_stored(self, question: Question) -> Answer:
        """With the value that the file stores, where a cell needs a macro or a link that the engine does not run."""
        rows = self(question)
        if question[0] == "values":
            _, sheet, top, left, *_ = question
            formulas = self.book.sheets[self.book.sheet_numbers[sheet.lower()]].formulas
            for row, cells in enumerate(rows, top):
                for column, cell in enumerate(cells, left):
                    formula = formulas.get((row, column))
                    if isinstance(cell, Traced) and cell.unevaluated and formula and formula.stored is not None:
                        cells[column - left] = formula.stored
        return rows
