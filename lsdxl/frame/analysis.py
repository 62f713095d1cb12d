"""Elastic-plastic hinge analysis: gravity first, then lateral load until the frame can take no more."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.frame import elastic
from lsdxl.frame.elastic import GRAVITY, LOAD_FACTOR
from lsdxl.frame.model import Frame, Layout
from lsdxl.frame.path import Mask, Stage, follow
from lsdxl.frame.yielding import Indices, column_stress, yield_faces

MAX_DRIFT = 0.1
"""The storey drift angle up to which displacements count as small in a second-order analysis."""
MAX_AXIAL_CHANGE = 0.25
"""The share of its Euler load by which a column's axial force may move from that under gravity."""
MAX_COLUMN_OVERSTRESS = 1.02
"""The share of its strength that a column may reach between its ends, where it has no hinge."""

_BATCH_FLOATS = 1_000_000


@dataclass(frozen=True, eq=False)
class Ultimate:
    """The state in which each sample first reaches its greatest lateral load, or the drift limit if that is sooner."""

    strength: Array
    """The base shear."""
    deformation: Array
    """The roof's lateral displacement."""
    load_factor: Array
    drift: Array
    """The largest storey drift angle."""
    collapsed: Mask
    """False where the drift limit came first."""


class Analysis:
    """What all samples of one frame share."""

    def __init__(self, frame: Frame, *, second_order: bool, drift_limit: float | None) -> None:
        if drift_limit is not None and not 1e-6 <= drift_limit <= MAX_DRIFT:
            raise LsdError(
                f"drift_limit: must be an angle above 0 and at most {MAX_DRIFT:g}, such as 0.02 for 1/50, "
                f"but is {drift_limit:g}"
            )
        self.layout = Layout.of(frame)
        self.second_order, self.drift_limit = second_order, drift_limit
        self.response = elastic.respond(self.layout, second_order=second_order)
        self.faces = yield_faces(self.layout)
        self.batch = max(1, _BATCH_FLOATS // (len(self.layout.members) ** 2 + 3 * len(self.faces.member)))
        self.unit = np.eye(len(self.response.gravity))
        limit = drift_limit or (MAX_DRIFT if second_order else np.inf)
        angles = elastic.drifts(self.layout, self.unit).T / limit
        self.drift_stops = np.vstack([angles, -angles])

    def follow(
        self, stage: Stage, stress: Array, start: Array, watch: Callable[[Indices, Array], None]
    ) -> tuple[Array, Mask]:
        return follow(stage, self.faces, self.response.member_stiffness, stress, start, watch)

    def column_fault(self, stress: Array, states: Array) -> str:
        """Why the model no longer describes some column in one of these states; empty if it does."""
        if not self.second_order:
            return ""
        layout = self.layout
        axial, bottom, top = elastic.column_forces(layout, states)
        at_rest = elastic.column_forces(layout, self.response.gravity)[0] * states[:, GRAVITY, None]
        faults = (np.abs(axial - at_rest) > MAX_AXIAL_CHANGE * layout.euler_loads) | (-axial >= layout.euler_loads)
        if faults.any():
            return (
                f"{layout.describe(int(faults.any(axis=0).argmax()))} is so slender that overturning brings it near "
                "buckling between floors, which this analysis does not follow; give it a larger inertia"
            )
        angle = np.pi * np.sqrt(np.maximum(-axial / layout.euler_loads, 1e-8))
        cos = np.cos(angle)
        inside = (top + bottom * cos) * (bottom + top * cos) < 0  # the moment has a peak between the ends
        peak = np.where(inside, np.hypot(bottom, (top + bottom * cos) / np.sin(angle)), 0)
        faults = column_stress(layout, axial, peak) > MAX_COLUMN_OVERSTRESS * stress[:, : layout.columns]
        if faults.any():
            return (
                f"{layout.describe(int(faults.any(axis=0).argmax()))} would yield between its ends as it bows under "
                "axial force, which this analysis does not follow; give it a larger section"
            )
        return ""

    def run(self, stress: Array, record: Callable[[Array], None] = lambda _: None) -> tuple[Array, Mask]:
        """The ultimate state for each row of yield stresses, and whether it is collapse. `record` sees each event."""

        def watch(rows: Indices, states: Array) -> None:
            if fault := self.column_fault(stress[rows], states):
                raise LsdError(fault)
            record(states)

        response = self.response
        gravity = Stage(response.gravity, response.plastic, self.unit[[GRAVITY]])
        loaded, collapsed = self.follow(gravity, stress, np.zeros((len(stress), len(self.unit))), watch)
        if collapsed.any():
            raise LsdError(
                f"the frame collapses under {loaded[:, GRAVITY].min():.1%} of its gravity load, before any lateral "
                "load; check the units of the loads and the yield stress, or strengthen it"
            )
        if (loaded @ self.drift_stops.T >= 1).any():
            raise LsdError("gravity load alone sways the frame past the drift limit")
        states, collapsed = self.follow(
            Stage(response.lateral, response.plastic, self.drift_stops), stress, loaded, watch
        )
        if self.drift_limit is None and not collapsed.all():
            raise LsdError(
                f"the load is still rising at a storey drift of {MAX_DRIFT:g}, where displacements are no longer "
                "small; give a drift_limit, such as 0.02, to take the strength there"
            )
        return states, collapsed

    def ultimate(self, yield_stress: ArrayLike) -> Ultimate:
        layout = self.layout
        stress = layout.yield_stresses(yield_stress)
        shape, rows = stress.shape[:-1], stress.reshape(-1, len(layout.members))
        results, collapsed = np.empty((3, len(rows))), np.empty(len(rows), dtype=bool)
        for first in range(0, len(rows), self.batch):
            if len(rows) > self.batch:
                progress.report(f"frame analysis {first + 1:,} of {len(rows):,}")
            part = slice(first, first + self.batch)
            states, collapsed[part] = self.run(rows[part])
            angles = elastic.drifts(layout, states)
            results[:, part] = states[:, LOAD_FACTOR], angles @ layout.heights, np.abs(angles).max(axis=1)
        factor, roof, drift = (np.reshape(values, shape) for values in results)
        return Ultimate(np.asarray(factor * layout.lateral_loads.sum()), roof, factor, drift, collapsed.reshape(shape))


def ultimate(
    frame: Frame, yield_stress: ArrayLike, *, second_order: bool = True, drift_limit: float | None = None
) -> Ultimate:
    """Ultimate strength and deformation for any number of sets of yield stresses.

    The last axis of `yield_stress` follows `frame.members` (or has length 1); the results have its other axes.
    With `drift_limit`, loading also ends where a storey's drift angle reaches it.
    """
    return Analysis(frame, second_order=second_order, drift_limit=drift_limit).ultimate(yield_stress)
