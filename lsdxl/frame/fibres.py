"""Sections as elastic-perfectly-plastic fibres, with residual stress.

A section table gives only A, I and Zp, so each section is taken as the thin-walled shape that has exactly those: two
flanges and a web (an H about its strong axis, or a box), or else a plate with a core (an H about its weak axis).
"""

from dataclasses import dataclass

import numpy as np

from lsdxl.arrays import Array
from lsdxl.frame.model import Layout

LAYERS = 8
"""Through the depth of the web or plate."""
STRIPS = 4
"""Across each flange. They differ only in their residual stress."""
LEAST_STIFFNESS = 1e-5
"""The share of its stiffness that a yielded fibre keeps in Newton's matrix, which needs an inverse."""


def _midpoints(count: int) -> Array:
    """Of equal parts of −1 to 1."""
    return np.linspace(-1, 1, 2 * count + 1)[1::2]


@dataclass(frozen=True, eq=False)
class Fibres:
    """Of several members. A fibre's `stress` is a share of the yield stress, tension positive.

    Arrays of states have the axes member, sample, section, and then fibre or (axial strain, curvature).
    """

    lever: Array
    """Each fibre's strain per unit of axial strain and of curvature: member, 2, fibre."""
    area: Array
    residual: Array
    """Per unit of the greatest residual stress."""
    modulus: Array

    @classmethod
    def of(cls, layout: Layout, members: slice) -> "Fibres":
        """Residual stress is that of a rolled H (ECCS): linear, from compression at the flanges' tips and in the
        middle of the web to tension where they meet."""
        area, inertia, modulus = (a[members, None] for a in (layout.area, layout.inertia, layout.plastic_modulus))
        layers, strips = _midpoints(LAYERS), _midpoints(STRIPS)
        spread = np.mean(layers**2)
        shape = np.minimum(modulus**2 / (area * inertia), 1)
        flanged = shape > 1 / (4 * spread)
        # The web's share w of the area solves shape = (1 − w/2)² ÷ (1 − w + w·spread); a plate's, shape = w ÷ 4·spread.
        half_sum = 1 - shape * (1 - spread)
        web = np.where(flanged, 2 * (half_sum - np.sqrt(np.maximum(half_sum**2 - 1 + shape, 0))), 4 * spread * shape)
        heights = np.hstack([np.broadcast_to(layers, (len(area), LAYERS)), flanged * np.repeat([-1, 1], STRIPS)])
        areas = area * np.hstack([web.repeat(LAYERS, 1) / LAYERS, (1 - web).repeat(2 * STRIPS, 1) / (2 * STRIPS)])
        heights *= np.sqrt(inertia / (areas * heights**2).sum(axis=1, keepdims=True))
        in_web = np.where(flanged, 1, -1) * (2 * np.abs(layers) - 1)
        residual = np.hstack([in_web, np.tile(strips, (len(area), 2))])
        return cls(np.stack([np.ones_like(heights), -heights], 1), areas, residual, layout.elastic_modulus[members])

    def strained(self, stress: Array, yield_stress: Array, deformation: Array) -> Array:
        """The stresses after a further `deformation`."""
        in_yield_strains = deformation * (self.modulus[:, None] / yield_stress)[..., None, None]
        trial = _times(in_yield_strains, self.lever)
        trial += stress
        return np.clip(trial, -1, 1, out=trial)

    def forces(self, stress: Array, yield_stress: Array) -> Array:
        """Each section's axial force and sagging moment."""
        return _times(stress, (self.lever * self.area[:, None]).swapaxes(1, 2)) * yield_stress[..., None, None]

    def stiffness(self, stress: Array) -> tuple[Array, Array, Array]:
        """Each section's tangent stiffness: axial, coupled, and in bending."""
        terms = (self.modulus[:, None] * self.area)[..., None] * self.lever[:, 1, :, None] ** np.arange(3)
        found = _times((np.abs(stress) < 1).astype(float), terms) + LEAST_STIFFNESS * terms.sum(axis=1)[:, None, None]
        return found[..., 0], found[..., 1], found[..., 2]


def _times(values: Array, matrices: Array) -> Array:
    """Each member's values times its own matrix."""
    return (values.reshape(len(values), -1, values.shape[-1]) @ matrices).reshape(*values.shape[:-1], -1)
