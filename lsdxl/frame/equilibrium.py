"""One step of a plastic-zone analysis, for many samples at once.

The step's end is where the potential energy is least, among the states that have the wanted sway. Newton's method
finds it, and shortens any move that goes far past the least energy in its direction. A sample that finds no such
state within `MAX_ITERATIONS` is reported as failed: a shorter step may pass, unless the frame has become unstable.
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.frame import elastic
from lsdxl.frame.model import Layout
from lsdxl.frame.path import Mask
from lsdxl.frame.yielding import Indices
from lsdxl.frame.yielding_members import Members, Strained

MAX_ITERATIONS = 15
"""Nearly every step needs fewer than 6."""
UNBALANCED = 1e-9
"""The work of the unbalanced forces at which a step is done, as a share of the weakest member's work up to yield."""
OVERSHOOT = 0.5
"""A move stands if the energy rises at its end at most this share as steeply as it fell at its start."""
SHORTENINGS = 12
"""Each at least halves the move."""


@dataclass(frozen=True, eq=False)
class State:
    """Of several samples. `summary` has a row for each, laid out as in `elastic`."""

    columns: Strained
    beams: Strained
    summary: Array
    slope: Array
    """The load factor gained per unit of further sway."""

    def rows(self, samples: Indices) -> "State":
        return State(self.columns.rows(samples), self.beams.rows(samples), self.summary[samples], self.slope[samples])

    def put(self, samples: Indices, other: "State") -> None:
        self.columns.put(samples, other.columns)
        self.beams.put(samples, other.beams)
        self.summary[samples], self.slope[samples] = other.summary, other.slope


@dataclass(frozen=True, eq=False)
class _Move:
    """Newton's move: the sections' further deformations and the freedoms', and the end forces and load after it."""

    deformations: list[Array]
    freedoms: Array
    forces: Array
    load_factor: Array
    slope: Array


class Structure:
    """A frame whose columns all lean by the angle `lean` the way that it is pushed."""

    def __init__(self, layout: Layout, lean: float) -> None:
        self.layout, self.lean = layout, lean
        self.groups = Members(layout, columns=True), Members(layout, columns=False)
        self.compatibility = elastic.compatibility(layout)
        self.forces, self.freedoms = self.compatibility.shape
        self.gravity = elastic.gravity_loads(layout)[0]
        self.lateral = np.pad(layout.storey_shears * layout.heights, (0, self.freedoms - layout.storeys))
        on_floors = -self.gravity[layout.storeys :][: 2 * layout.columns : 2].reshape(layout.storeys, -1).sum(axis=1)
        self.tipping = np.cumsum(on_floors[::-1])[::-1] * layout.heights
        """P-Δ: each storey's overturning moment per unit of its drift angle."""
        ends = np.split(self.compatibility, [3 * layout.columns])
        blocks = [*ends[0].reshape(-1, 3, self.freedoms), *ends[1].reshape(-1, 2, self.freedoms)]
        sparse = map(scipy.sparse.csr_array, blocks)
        self.assembly = scipy.sparse.vstack([scipy.sparse.kron(block, block) for block in sparse]).T.tocsr()
        """Turns the entries of the members' stiffness matrices into those of the frame's."""

    def unloaded(self, yield_stress: Array, residual: float) -> State:
        columns, beams = (group.unloaded(yield_stress, residual) for group in self.groups)
        count = len(yield_stress)
        return State(columns, beams, np.zeros((count, self.forces + self.layout.storeys + 2)), np.zeros(count))

    def sway(self, summary: Array) -> Array:
        """The displacement through which the lateral loads work."""
        return elastic.drifts(self.layout, summary) @ self.lateral[: self.layout.storeys]

    def _pushing(self, summary: Array) -> Array:
        """The gravity load on each freedom of the drifted frame."""
        loads = np.tile(self.gravity, (len(summary), 1))
        loads[:, : self.layout.storeys] += self.tipping * (elastic.drifts(self.layout, summary) + self.lean)
        return loads * summary[:, elastic.GRAVITY, None]

    def _resisting(self, state: State) -> list[Array]:
        gravity = state.summary[:, elastic.GRAVITY]
        return [g.resisting(each, gravity) for g, each in zip(self.groups, (state.columns, state.beams), strict=True)]

    def _newton(self, state: State, resisting: list[Array], further: Array | None) -> _Move:
        """The move that adds the sway `further`. With None, there is no lateral load and the sway is free."""
        tangents = list(map(Members.tangent, self.groups, (state.columns, state.beams), resisting))
        count, size, storey = len(state.summary), self.freedoms, np.arange(self.layout.storeys)
        entries, held = (_by_sample([getattr(each, name) for each in tangents]) for name in ("stiffness", "held"))
        matrix, sides = np.zeros((count, size + 1, size + 1)), np.zeros((count, size + 1, 2))
        matrix[:, :size, :size] = (self.assembly @ entries.T).T.reshape(count, size, size)
        matrix[:, storey, storey] -= self.tipping * state.summary[:, elastic.GRAVITY, None]
        matrix[:, :size, size] = -self.lateral
        sides[:, :size, 0], sides[:, size, 1] = self._pushing(state.summary) - held @ self.compatibility, 1
        if further is None:
            matrix[:, size, size] = 1
        else:
            matrix[:, size, :size], sides[:, size, 0] = self.lateral, further
        move, rate = np.moveaxis(np.linalg.solve(matrix, sides), -1, 0)
        ends = np.split(move[:, :size] @ self.compatibility.T, [3 * self.layout.columns], axis=1)
        forces = [
            np.einsum("msij,smj->msi", each.stiffness, turned.reshape(count, len(each.held), -1)) + each.held
            for each, turned in zip(tangents, ends, strict=True)
        ]
        deformations = [each.deformation(at_ends) for each, at_ends in zip(tangents, forces, strict=True)]
        slope = rate[:, size] / (rate[:, :size] @ self.lateral)
        return _Move(deformations, move[:, :size], _by_sample(forces), move[:, size], slope)

    def _energy_slope(self, state: State, resisting: list[Array], deformations: list[Array], moved: Array) -> Array:
        internal = sum(map(Members.work, self.groups, resisting, deformations))
        return np.asarray(internal - (self._pushing(state.summary) * moved).sum(axis=1))

    def _moved(self, start: State, state: State, deformations: list[Array], moved: Array, share: Array) -> State:
        """`state` after a share of a move. Fibres are strained from the step's `start`: iterating leaves no trace."""
        columns, beams = (
            group.deformed(before, now.deformation + share[:, None, None] * further)
            for group, before, now, further in zip(
                self.groups, (start.columns, start.beams), (state.columns, state.beams), deformations, strict=True
            )
        )
        summary = state.summary.copy()
        elastic.drifts(self.layout, summary)[:] += share[:, None] * moved[:, : self.layout.storeys]
        return State(columns, beams, summary, state.slope.copy())

    def _searched(self, start: State, state: State, move: _Move, falling: Array) -> State:
        """`state` after the move, or after a part of it. The energy falls at its start at the rate `falling`."""
        rows, share = np.arange(len(falling)), np.ones(len(falling))
        deformations, moved = move.deformations, move.freedoms
        trial = reached = self._moved(start, state, deformations, moved, share)
        for _ in range(SHORTENINGS):
            rising = self._energy_slope(trial, self._resisting(trial), deformations, moved)
            if not (far := rising > OVERSHOOT * falling).any():
                break
            rows, falling, rising = rows[far], falling[far], rising[far]
            share = share[far] * np.minimum(falling / (falling + rising), 0.5)
            deformations, moved = [each[:, far] for each in deformations], moved[far]
            trial = self._moved(start.rows(rows), state.rows(rows), deformations, moved, share)
            reached.put(rows, trial)
        return reached

    def step(self, start: State, *, gravity: Array | None = None, sway: Array | None = None) -> tuple[State, Mask]:
        """The state at this share of the gravity load, or after this further sway; and where it was found."""
        layout, count = self.layout, len(start.summary)
        start = replace(start, summary=start.summary.copy())
        compression = -elastic.column_forces(layout, start.summary)[0].T
        if gravity is not None:
            compression = compression * gravity / np.maximum(start.summary[:, elastic.GRAVITY], np.finfo(float).tiny)
            start.summary[:, elastic.GRAVITY] = gravity
        start = replace(start, columns=replace(start.columns, compression=compression))
        stress = np.vstack([start.columns.yield_stress, start.beams.yield_stress]).T
        to_yield = (stress * layout.plastic_modulus) ** 2 * layout.length / (layout.elastic_modulus * layout.inertia)
        tolerance = UNBALANCED * to_yield.min(axis=1)
        move = self._newton(start, self._resisting(start), sway)
        state = result = self._moved(start, start, move.deformations, move.freedoms, np.ones(count))
        live, found = np.arange(count), np.zeros(count, dtype=bool)
        for _ in range(MAX_ITERATIONS):
            resisting = self._resisting(state)
            move = self._newton(state, resisting, None if sway is None else np.zeros(len(live)))
            falling = -self._energy_slope(state, resisting, move.deformations, move.freedoms)
            state.summary[:, : self.forces] = move.forces
            state.summary[:, elastic.LOAD_FACTOR] = 0 if sway is None else move.load_factor
            state.slope[:] = move.slope
            done = np.flatnonzero(np.abs(falling) <= tolerance[live])
            result.put(live[done], state.rows(done))
            found[live[done]] = True
            going = np.flatnonzero(falling > tolerance[live])  # where the energy would rise, the frame is unstable
            if not len(going):
                break
            live, start = live[going], start.rows(going)
            move = replace(move, deformations=[d[:, going] for d in move.deformations], freedoms=move.freedoms[going])
            state = self._searched(start, state.rows(going), move, falling[going])
        return result, found


def _by_sample(of_groups: list[Array]) -> Array:
    """Arrays with the axes member and sample first, as one row for each sample."""
    return np.hstack([each.swapaxes(0, 1).reshape(each.shape[1], -1) for each in of_groups])
