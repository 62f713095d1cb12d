"""Beams and columns that yield gradually: force-based elements, one a member (Neuenhofer and Filippou, 1998).

Equilibrium along a member is exact: its moment is that of its end forces, its load and, in a column, the axial force
times the bowing. Its end deformations are its sections' strains and curvatures, summed by Simpson's rule.
"""

from dataclasses import dataclass, replace

import numpy as np

from lsdxl.arrays import Array
from lsdxl.frame.fibres import Fibres
from lsdxl.frame.model import Layout
from lsdxl.frame.yielding import Indices

COLUMN_SECTIONS = 9
BEAM_SECTIONS = 17
"""Between two of them, the moment of a uniform load w gains at most wL²/2048."""


@dataclass(frozen=True, eq=False)
class Strained:
    """The state of members in several samples. Every array has the axes member and sample first."""

    yield_stress: Array
    deformation: Array
    """Each section's axial strain and curvature."""
    stress: Array
    compression: Array
    """The axial force that acts on the bowing."""

    def rows(self, samples: Indices) -> "Strained":
        return Strained(*(each[:, samples] for each in vars(self).values()))

    def put(self, samples: Indices, other: "Strained") -> None:
        for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True):
            mine[:, samples] = theirs


@dataclass(frozen=True, eq=False)
class Tangent:
    """Members made linear about a state. Their end forces are `stiffness` · further end deformations + `held`."""

    stiffness: Array
    held: Array
    per_force: Array
    """The sections' further deformation per unit of each end force, and (last) with none."""

    def deformation(self, end_forces: Array) -> Array:
        return np.asarray(np.einsum("msndk,msk->msnd", self.per_force[..., :-1], end_forces) + self.per_force[..., -1])


class Members:
    """A frame's columns, whose end forces are the axial force and two moments; or its beams, with the moments only."""

    def __init__(self, layout: Layout, *, columns: bool) -> None:
        self.columns = columns
        self.which = slice(layout.columns) if columns else slice(layout.columns, None)
        self.fibres = Fibres.of(layout, self.which)
        length = layout.length[self.which, None]
        x = np.linspace(0, 1, COLUMN_SECTIONS if columns else BEAM_SECTIONS)
        simpson = np.array([1, *np.resize([4, 2], len(x) - 2), 1]) / (3 * (len(x) - 1))
        self.weights = length * simpson
        self.moments = np.column_stack([x - 1, x])
        """At each section, per unit of the end moments."""
        self.bowing = length[..., None] ** 2 * np.minimum.outer(x, x) * (1 - np.maximum.outer(x, x)) * simpson
        """Each section's deflection from the chord, per unit curvature of each section."""
        self.free = np.zeros_like(self.weights)
        """The moment of the member's own load, were it simply supported."""
        if not columns:
            uniform, point = layout.beam_loads[:, None], layout.midspan_loads[:, None]
            self.free = uniform * length**2 * x * (1 - x) / 2 + point * length * np.minimum(x, 1 - x) / 2

    def unloaded(self, yield_stress: Array, residual: float) -> Strained:
        """From rows of the yield stresses of all the frame's members."""
        own = yield_stress[:, self.which].T.copy()
        sections = (*own.shape, len(self.moments))
        stress = residual * self.fibres.residual[:, None, None] + np.zeros((*sections, 1))
        return Strained(own, np.zeros((*sections, 2)), stress, np.zeros_like(own))

    def deformed(self, start: Strained, deformation: Array) -> Strained:
        stress = self.fibres.strained(start.stress, start.yield_stress, deformation - start.deformation)
        return replace(start, deformation=deformation, stress=stress)

    def resisting(self, state: Strained, gravity: Array) -> Array:
        """What the end forces must supply at each section, under each sample's share `gravity` of the load."""
        forces = self.fibres.forces(state.stress, state.yield_stress)
        if self.columns:
            forces[..., 1] -= state.compression[..., None] * (state.deformation[..., 1] @ self.bowing.swapaxes(1, 2))
        else:
            forces[..., 1] -= gravity[:, None] * self.free[:, None]
        return forces

    def work(self, forces: Array, deformation: Array) -> Array:
        """Of each sample."""
        return np.asarray(np.einsum("msnd,msnd,mn->s", forces, deformation, self.weights))

    def tangent(self, state: Strained, resisting: Array) -> Tangent:
        axial, coupled, bending = self.fibres.stiffness(state.stress)
        shift = coupled / axial  # of the elastic core's centroid
        bending = bending - shift * coupled
        # The right-hand sides: a unit of each end force, and last what the sections resist already.
        force = np.zeros((*axial.shape, 4))
        moment = np.zeros_like(force)
        force[..., 0], force[..., 3] = 1, -resisting[..., 0]
        moment[..., 1:3], moment[..., 3] = self.moments, -resisting[..., 1]
        about_core = moment - shift[..., None] * force
        if self.columns:
            matrix = -state.compression[..., None, None] * self.bowing[:, None]
            np.einsum("...ii->...i", matrix)[...] += bending
            curvature = np.linalg.solve(matrix, about_core)
        else:
            curvature = about_core / bending[..., None]
        strain = force / axial[..., None] - shift[..., None] * curvature
        weights = self.weights[:, None, None]
        ends = np.concatenate([weights @ strain, (weights * self.moments.T) @ curvature], axis=2)
        kept = slice(0 if self.columns else 1, None)
        ends = ends[..., kept, kept]
        stiffness = np.linalg.inv(ends[..., :-1])
        held = -(stiffness @ ends[..., -1:])[..., 0]
        return Tangent(stiffness, held, np.stack([strain, curvature], axis=-2)[..., kept])
