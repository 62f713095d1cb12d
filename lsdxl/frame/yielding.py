"""Where hinges can form, and the conditions under which they do."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.frame.elastic import GRAVITY
from lsdxl.frame.model import Layout

Indices = NDArray[np.intp]

INTERACTION = 1.18
"""A column's plastic moment is Mp·min(1, 1.18·(1 − |N|/Ny)), the usual rule for an H about its strong axis."""
SPAN_DIVISIONS = 40
"""A beam under uniform load w can hinge at every 1/40 of its span. Between, its moment gains at most wL²/12800."""


@dataclass(frozen=True, eq=False)
class Faces:
    """Linear yield conditions, one a row: weights · state[places] + free · state[GRAVITY] ≤ yield stress.

    Plastic flow is normal to a face, so `weights` is also the deformation that it causes.
    `position` runs from 0 at a member's bottom or left end to 1 at the other.
    """

    member: Indices
    position: Array
    places: Indices
    weights: Array
    free: Array

    def stresses(self, state: Array) -> Array:
        first, second = (state[..., self.places[:, k]] * self.weights[:, k] for k in (0, 1))
        return np.asarray(first + second + state[..., GRAVITY, None] * self.free)


def column_stress(layout: Layout, axial: Array, moment: Array) -> Array:
    """The yield stress at which each column would just be plastic under these forces."""
    bending = np.abs(moment) / layout.plastic_modulus[: layout.columns]
    return np.asarray(np.maximum(bending, bending / INTERACTION + np.abs(axial) / layout.area[: layout.columns]))


def yield_faces(layout: Layout) -> Faces:
    rows: list[tuple[int, float, tuple[int, int], tuple[float, float], float]] = []
    hexagon = [(0, 1.0), (1, 1 / INTERACTION), (-1, 1 / INTERACTION)]
    for column in range(layout.columns):
        area, modulus = layout.area[column], layout.plastic_modulus[column]
        rows += [
            (column, end, (3 * column, 3 * column + 1 + end), (axial / area, sign * bending / modulus), 0)
            for end in (0, 1)
            for sign in (1, -1)
            for axial, bending in hexagon
        ]
    for beam, (uniform, point) in enumerate(zip(layout.beam_loads, layout.midspan_loads, strict=True)):
        member, left = layout.columns + beam, 3 * layout.columns + 2 * beam
        span, modulus = layout.length[member], layout.plastic_modulus[member]
        sagging = np.linspace(0, 1, 1 + (SPAN_DIVISIONS if uniform else 2 if point else 1))
        for x, sign in [(0.0, -1), (1.0, -1), *((x, 1) for x in sagging)]:
            free = uniform * span**2 * x * (1 - x) / 2 + point * span * min(x, 1 - x) / 2
            rows.append((member, x, (left, left + 1), (sign * (x - 1) / modulus, sign * x / modulus), free / modulus))
    return Faces(*(np.array(field) for field in zip(*rows, strict=True)))
