"""One analysis in full: the pushover curve, the order of the hinges, and the storeys at ultimate strength."""

import contextlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.frame import elastic
from lsdxl.frame.analysis import Analysis
from lsdxl.frame.elastic import GRAVITY, LOAD_FACTOR
from lsdxl.frame.model import Frame
from lsdxl.frame.path import Stage

_SAME = 1e-7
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


@dataclass(frozen=True, eq=False)
class Pushover:
    """The curve is straight between its points. It starts under gravity load and goes a little past `peak`."""

    base_shears: Array
    deformations: Array
    peak: int
    """The index of the point of ultimate strength."""
    load_factor: float
    collapsed: bool
    """False if the drift limit came first."""
    hinges: tuple[Hinge, ...]
    storey_shears: Array
    storey_drifts: Array
    """Angles, at ultimate strength like the shears."""

    @property
    def strength(self) -> float:
        return float(self.base_shears[self.peak])

    @property
    def deformation(self) -> float:
        return float(self.deformations[self.peak])


def _distinct(states: Array, progress: Array) -> Array:
    """Of states that the steps between simultaneous events leave equal, the last."""
    return np.compress(np.append(np.diff(progress) > _SAME * np.abs(progress).max(), True), states, axis=0)


def _conjugate(analysis: Analysis) -> Array:
    """Times a state, the displacement through which the lateral loads work."""
    layout = analysis.layout
    return elastic.drifts(layout, analysis.unit) @ (layout.storey_shears * layout.heights)


def _past_peak(analysis: Analysis, stress: Array, peak: Array) -> Array:
    """States under displacement control, up to 1.5 times the displacement or down to 80% of the load.

    The branch ends sooner where it snaps back or leaves the model's range.
    """
    response, work = analysis.response, _conjugate(analysis)
    drive = response.lateral / (response.lateral @ work)
    gravity, load = analysis.unit[GRAVITY], analysis.unit[LOAD_FACTOR] / peak[LOAD_FACTOR]
    stops = np.vstack([analysis.drift_stops, work / abs(1.5 * peak @ work), 1.8 * gravity - load, load / (1 + _SAME)])
    stage = Stage(drive, response.plastic - np.outer(response.plastic @ work, drive), stops)
    states = [peak]

    def watch(_: object, reached: Array) -> None:
        if fault := analysis.column_fault(stress, reached):
            raise LsdError(fault)
        states.extend(reached)

    with contextlib.suppress(LsdError):  # ultimate strength stands, however short this branch is
        analysis.follow(stage, stress, peak[None], watch)
    return _distinct(np.array(states), np.array(states) @ work)[1:]


def _hinges(analysis: Analysis, stress: Array, states: Array) -> tuple[Hinge, ...]:
    """From the `states` at each event, of which those under gravity alone have a load factor of 0."""
    layout, faces = analysis.layout, analysis.faces
    plastic = faces.stresses(states) >= (1 - _SAME) * stress[faces.member]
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


def pushover(
    frame: Frame, yield_stress: ArrayLike, *, second_order: bool = True, drift_limit: float | None = None
) -> Pushover:
    """The analysis for one yield stress, or one for each of `frame.members`. Options are as in `ultimate`."""
    analysis = Analysis(frame, second_order=second_order, drift_limit=drift_limit)
    layout = analysis.layout
    stress = layout.yield_stresses(yield_stress)
    if stress.ndim > 1:
        raise LsdError("yield_stress: a pushover takes one set of values; `ultimate` takes many")
    events: list[Array] = []
    (peak,), (collapsed,) = analysis.run(stress[None], events.extend)
    states, work = np.array(events), _conjugate(analysis)
    under_gravity = states[states[:, LOAD_FACTOR] == 0]
    rising = states[len(under_gravity) - 1 :]
    rising = _distinct(rising, rising @ work)
    rising[0] = under_gravity[-1] if len(rising) > 1 else rising[0]
    curve = np.vstack([rising, _past_peak(analysis, stress[None], peak)]) if collapsed else rising
    roof = elastic.drifts(layout, curve) @ layout.heights
    return Pushover(
        base_shears=curve[:, LOAD_FACTOR] * layout.lateral_loads.sum(),
        deformations=np.where(np.abs(roof) < 1e-12 * np.abs(roof).max(), 0, roof),
        peak=len(rising) - 1,
        load_factor=float(peak[LOAD_FACTOR]),
        collapsed=bool(collapsed),
        hinges=_hinges(analysis, stress, np.vstack([under_gravity, rising])),
        storey_shears=peak[LOAD_FACTOR] * layout.storey_shears,
        storey_drifts=elastic.drifts(layout, peak),
    )
