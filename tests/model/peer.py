"""Every cell of a compiled workbook beside another program's values, at random inputs."""

import math

import numpy as np

from lsdxl.formula.areas import Area
from lsdxl.formula.graph import variable
from lsdxl.formula.program import Program
from lsdxl.formula.varying import Worded, as_number, outcomes, where
from lsdxl.model.agreement import round_off
from lsdxl.model.compiled import Compiled
from lsdxl.model.influence import typed_inputs
from lsdxl.model.protocol import answered

POINTS, MOST_INPUTS = 100, 150
TOLERANCE = 1e-9
"""Of the largest value that a cell takes, or of 1. A sum that cancels is allowed its round-off too."""


def scattered(held):
    """Each input times a lognormal factor with ζ = 0.1. In every second point a third of them lie 3 to 8 sd out."""
    random = np.random.default_rng(0)
    u = random.standard_normal((len(held), POINTS))
    far = (random.random(u.shape) < 1 / 3) & (np.arange(POINTS) % 2 == 1)
    return held[:, None] * np.exp(0.1 * np.where(far, np.sign(u) * random.uniform(3, 8, u.shape), u))


class Trial:
    """The whole workbook, with these `inputs` random; by default its typed numbers, but for its look-up tables."""

    def __init__(self, opened, inputs=None):
        self.fetched = fetched = opened.fetched
        self.sheets = [fetched.used(Area(index, 1, 1, 2**20, 2**14)) for index in range(len(fetched.sheets))]
        if inputs is None:
            plain = Compiled(fetched, {})
            answered(plain.take(self.sheets), opened.answer)
            inputs = [cell for cell in typed_inputs(plain.cone, fetched, []) if fetched.value(cell)]
            inputs = inputs[:: math.ceil(len(inputs) / MOST_INPUTS)]
        self.inputs = inputs
        self.compiled = Compiled(fetched, {cell: variable(index) for index, cell in enumerate(inputs)})
        answered(self.compiled.take(self.sheets), opened.answer)
        self.x = scattered(np.array([fetched.value(cell) for cell in inputs]))
        results = self.compiled.results.items()
        self.cells = {cell: v for cell, v in results if not any(isinstance(each, Worded) for each in outcomes(v))}

    def differences(self, theirs):
        """`theirs` has the rows of each sheet at each point, with None for an error."""
        nodes = list(map(as_number, self.cells.values()))
        cancelled = round_off(nodes, self.x[:, 0])
        for (cell, value), node, ours in zip(self.cells.items(), nodes, Program(nodes)(self.x), strict=True):
            held = [point[cell.sheet][cell.top - 1][cell.left - 1] for point in theirs]
            words = {each for each in held if isinstance(each, str)}
            says = {word: Program([where(value, lambda o, w=word: o == w)])(self.x)[0] for word in words}
            allowed = TOLERANCE * np.nanmax(np.abs(np.append(ours, 1))) + cancelled[node]
            for index, each in enumerate(held):
                if isinstance(each, str):
                    agrees = says[each][index] == 1
                else:
                    agrees = np.isnan(ours[index]) if each is None else abs(ours[index] - each) <= allowed
                if not agrees:
                    yield f"{self.fetched.place(cell)}, point {index}: {ours[index]} here, {each} there"
