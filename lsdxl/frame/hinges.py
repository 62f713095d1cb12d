"""The hinges of one analysis, in the order in which they form."""

from dataclasses import dataclass

import numpy as np

from lsdxl.arrays import Array
from lsdxl.frame import elastic
from lsdxl.frame.analysis import Analysis
from lsdxl.frame.elastic import LOAD_FACTOR

SAME = 1e-7
"""Relative differences below this are round-off: such hinges form together."""


@dataclass(frozen=True)
class Hinge:
    """A section that reaches its plastic moment at or before ultimate strength."""

    order: int
    """From 1, and shared by hinges that form together. It is 0 for those that gravity load forms."""
    member: str
    place: str
    """'bottom' or 'top' of a column; 'left', 'right' or 'span' of a beam."""
    position: float
    """From the bottom or left end, as a share of the length. A hinge in a span moves: this is its last place."""
    base_shear: float
    deformation: float
    unloaded: bool
    """Whether it is elastic again at ultimate strength."""


def in_order(analysis: Analysis, stress: Array, states: Array) -> tuple[Hinge, ...]:
    """From the `states` at each event, of which those under gravity alone have a load factor of 0."""
    layout, faces = analysis.layout, analysis.faces
    used = faces.stresses(states) / stress[faces.member]
    plastic = used >= analysis.hinge_share - SAME
    for beam in range(layout.columns, len(layout.members)):  # of a sagging zone, only the peak is a hinge
        sagging = (faces.member == beam) & (faces.weights[:, 1] > faces.weights[:, 0])
        plastic[:, sagging] &= used[:, sagging] >= used[:, sagging].max(axis=1, keepdims=True) - SAME
    site = 3 * faces.member + np.sign(faces.position) + (faces.position == 1)
    found = []
    for key in np.unique(site[plastic.any(axis=0)]):
        member, end = divmod(int(key), 3)
        events, which = np.nonzero(plastic[:, site == key])
        position = faces.position[site == key][which[events == events[-1]]].mean()
        place = (("left", "span", "right") if member >= layout.columns else ("bottom", "", "top"))[end]
        first = states[events[0]]
        found.append((first[LOAD_FACTOR], member, position, place, first, events[-1] < len(states) - 1))
    found.sort(key=lambda hinge: hinge[:3])
    levels = sorted({0.0, *(hinge[0] for hinge in found)})
    return tuple(
        Hinge(
            order=levels.index(factor),
            member=layout.members[member],
            place=place,
            position=float(position),
            base_shear=float(factor * layout.lateral_loads.sum()),
            deformation=float(elastic.drifts(layout, state) @ layout.heights),
            unloaded=bool(unloaded),
        )
        for factor, member, position, place, state, unloaded in found
    )
