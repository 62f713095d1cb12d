"""Frames of real plates under heavy gravity load, which a fibre model in OpenSees has analysed. Units: kN and cm."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lsdxl.frame import Frame, Section
from tests.frame.support import h_shape

FIBRE_VALUES = Path(__file__).with_name("opensees_fibres.json")
E = 20_500.0


@dataclass(frozen=True)
class Shape:
    """An H, or a box, whose two webs are then `web` thick together. `weak` bends an H about its weak axis."""

    depth: float
    width: float
    web: float
    flange: float
    weak: bool = False

    def section(self):
        area, inertia, modulus = h_shape(self.depth, self.width, self.web, self.flange)
        if self.weak:
            inner = self.depth - 2 * self.flange
            inertia = (2 * self.flange * self.width**3 + inner * self.web**3) / 12
            modulus = self.flange * self.width**2 / 2 + inner * self.web**2 / 4
        return Section(area, inertia, modulus, E)


@dataclass(frozen=True)
class Case:
    heights: tuple
    spans: tuple
    column: Shape
    beam: Shape
    axial_ratio: float
    """The ground storey's mean P/Py under gravity."""
    beam_share: float = 0.0
    """wL²/8 as a share of the beams' plastic moment, in the longest span."""
    pinned: bool = False
    yield_stress: float = 23.5

    def frame(self):
        column, beam, storeys = self.column.section(), self.beam.section(), len(self.heights)
        on_a_column = self.axial_ratio * column.area * self.yield_stress / storeys
        reach = sum(self.spans) / (len(self.spans) + 1)
        uniform = self.beam_share * beam.plastic_modulus * self.yield_stress * 8 / max(self.spans) ** 2
        uniform = min(uniform, on_a_column / reach)
        joint = max(on_a_column - uniform * reach, 0)
        lateral = np.arange(1.0, storeys + 1)
        return Frame(self.heights, self.spans, column, beam, lateral, uniform, 0.0, joint, self.pinned)


COLUMNS = Shape(30, 30, 1.0, 1.5), Shape(40, 40, 1.3, 2.1), Shape(35, 35, 2.4, 1.2), Shape(40, 40, 1.3, 2.1, weak=True)
BEAMS = Shape(40, 20, 0.8, 1.3), Shape(50, 20, 1.0, 1.6), Shape(58.8, 30, 1.2, 2.0)


def random_case(seed):
    rng = np.random.default_rng(seed)
    return Case(
        heights=tuple(rng.uniform(320, 480, rng.choice([1, 1, 2, 3, 4]))),
        spans=tuple(rng.uniform(450, 850, rng.integers(1, 4))),
        column=COLUMNS[rng.integers(len(COLUMNS))],
        beam=BEAMS[rng.integers(len(BEAMS))],
        axial_ratio=(0.1, 0.2, 0.3, 0.4, 0.5, 0.6)[seed % 6],
        beam_share=rng.choice([0, 0.4, 0.8]),
        pinned=bool(rng.random() < 0.3),
        yield_stress=rng.choice([23.5, 32.5]),
    )
