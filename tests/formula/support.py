"""A sheet in memory, evaluated once with numbers and compiled once with variables."""

import math

import numpy as np

from lsdxl.formula.areas import Area, parse_area
from lsdxl.formula.compiler import Compiler
from lsdxl.formula.evaluator import Evaluator
from lsdxl.formula.graph import Node, variable
from lsdxl.formula.operands import Unevaluable, first
from lsdxl.formula.program import Program
from lsdxl.formula.saved import parse
from lsdxl.formula.scope import Scope
from lsdxl.formula.values import CellError
from lsdxl.formula.varying import Choice, Worded
from lsdxl.formula.workbook import Workbook

HERE = parse_area(0, "Z1")


class Sheet(Workbook):
    """x, y and z are A1, A2 and A3. Formulas are worked out in their order; one that starts with "{" is an array."""

    def __init__(self, inputs, cells):
        super().__init__({"s": 0}, {(None, name): f"S!$A${row}" for row, name in enumerate("xyz", 1)})
        self.cells = {(row, 1): value for row, value in enumerate(inputs, 1)}
        self.compiler = Compiler(self) if isinstance(inputs[0], Node) else None
        for address, rows in cells.items():
            corner = parse_area(0, address)
            for i, row in enumerate(rows if isinstance(rows, list) else [[rows]], corner.top):
                for j, cell in enumerate(row, corner.left):
                    is_formula = isinstance(cell, str) and cell.startswith("=")
                    value = self.of(cell[1:], Area(0, i, j, i, j)) if is_formula else cell
                    self.cells[i, j] = float(value) if type(value) is int else value

    def values(self, area):
        return [[self.cells.get((row, column)) for column in area.columns] for row in area.rows]

    def used(self, area):
        return area._replace(bottom=max(area.top, min(area.bottom, 50)))

    def left_out(self, area, **_):
        return set(), set()

    def of(self, text, cell=HERE):
        arrays, text = text.startswith("{"), text.removeprefix("{")
        if self.compiler:
            return self.compiler.compile(text, cell, arrays=arrays)[0][0]
        evaluator = Evaluator(self)
        value = first(evaluator.result(parse(text), Scope(evaluator, cell, (0, 0), arrays)))
        return 0.0 if value is None else value


def compiled(cells=None):
    return Sheet([variable(i) for i in range(3)], cells or {})


def at_points(value, points):
    """What a varying value is at each point."""
    if isinstance(value, Node | Worded):
        numbers = Program([getattr(value, "number", value)])(points)[0].tolist()
        return [CellError() if math.isnan(n) else n if isinstance(value, Node) else value for n in numbers]
    if not isinstance(value, Choice):
        return [value] * points.shape[1]
    options = [at_points(option, points) for option in value.options]
    picks = Program([value.selector])(points)[0]
    picks = np.where(np.isnan(picks), 0, (picks == 0) + 1) if value.op == "IF" else np.nan_to_num(picks)
    return [options[int(pick) - 1][i] if 1 <= pick < len(options) + 1 else CellError() for i, pick in enumerate(picks)]


def same(ours, theirs):
    if isinstance(ours, CellError) or isinstance(theirs, CellError):
        return isinstance(ours, CellError) and isinstance(theirs, CellError)
    if isinstance(ours, Worded):
        return isinstance(theirs, str) and theirs.startswith(ours.start)
    if type(ours) is type(theirs) is float:
        return math.isclose(ours, theirs, rel_tol=1e-10, abs_tol=1e-12)
    return type(ours) is type(theirs) and ours == theirs


def disagreements(text, model, sheets, points):
    """Points at which the recalculation declines to answer do not count."""
    found = []
    for point, sheet, ours in zip(points.T, sheets, at_points(model.of(text), points), strict=True):
        try:
            if not same(ours, theirs := sheet.of(text)):
                found.append((text, point.tolist(), ours, theirs))
        except Unevaluable:
            continue
    return found[:1]
