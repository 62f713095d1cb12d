"""The first-order reliability method, with every design point."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.reliability import undefined
from lsdxl.reliability.problem import LimitState, Problem, Region
from lsdxl.reliability.search import Point, beside_origin, search

NEGLIGIBLE = 1e-4
"""A further design point of a limit state is listed if its Φ(−β) is at least this share of the nearest one's."""

NO_FAILURE = (
    "limit_states: no failure point was found, so the system seems unable to fail; "
    "failure is g ≤ 0, so check the signs and the units"
)
NO_SAFETY = (
    "limit_states: no safe point was found, so the system seems certain to fail; "
    "failure is g ≤ 0, so check the signs and the units"
)


@dataclass(frozen=True)
class DesignPoint:
    """A point of the limit surface that is more likely than its neighbours. Arrays follow the variables' order."""

    mode: int
    """The limit state that it lies on, counted from 1."""
    beta: float
    """Negative if the system has failed with every variable at its median."""
    x: Array
    u: Array
    """Each variable's own standard normal value, Φ⁻¹(F(x))."""
    alpha: Array
    """Of length 1, positive for a load and negative for a resistance. Without correlation, u = β·α."""


def design_points(
    limit_states: LimitState | Sequence[LimitState], variables: Sequence[Variable], correlation: ArrayLike | None = None
) -> tuple[DesignPoint, ...]:
    """The design points of a series system, nearest first. Failure is g ≤ 0."""
    problem = Problem(limit_states, variables, correlation)
    failed = fails_at_medians(problem)
    found = search(problem, "safe" if failed else "failed")
    points = _listed([point for point in found if point.inward.any()])
    if found and (not points or points[0].distance > found[0].distance + 1e-3):
        raise LsdError(
            "limit_states: g jumps where every variable is at its median, so it has no design point; use LSD_PF"
        )
    if problem.met_undefined:
        undefined.refuse_if_nearer(problem, points[0].distance if points else np.inf)
    if not points:
        raise LsdError(NO_SAFETY if failed else NO_FAILURE)
    if not points[0].settled:
        raise LsdError(
            f"limit_states: the search for the design point did not converge (it came to {points[0].distance:.3g}), "
            "as g is too rough for a first-order index; use LSD_PF"
        )
    return tuple(_described(point, -1 if failed else 1) for point in points if point.settled)


def fails_at_medians(problem: Problem) -> bool:
    return bool(Region(problem, "failed").contains(beside_origin(problem.space.dimension))[0])


def _listed(points: list[Point]) -> list[Point]:
    nearest: dict[Region, float] = {}
    listed = []
    for point in points:
        level = float(scipy.special.log_ndtr(-point.distance))
        if point.minimal and level - nearest.setdefault(point.region, level) > np.log(NEGLIGIBLE):
            listed.append(point)
    return listed


def _described(point: Point, sign: int) -> DesignPoint:
    region, problem = point.region, point.region.problem
    space, basis = problem.space, region.space.basis
    u, normal = basis @ point.u, basis @ (point.u if point.distance > 1e-6 else point.inward)
    z = problem.factor @ (space.basis @ u)
    alpha = np.zeros(len(z))
    alpha[problem.used] = sign * np.linalg.lstsq(space.factor.T, normal, rcond=None)[0]
    alpha[:] = np.round(alpha / np.linalg.norm(alpha), 12) + 0.0
    x = np.array([variable.distribution.from_normal(at) for variable, at in zip(problem.variables, z, strict=True)])
    part = region.parts[0]
    if len(region.parts) > 1:  # the one that has failed furthest just short of this point
        short = region.space.values(region.space.normals((point.u - 1e-3 * point.inward)[:, None]))
        part = region.parts[int(np.argmax(region.evaluate(region.functions, short)[:, 0] <= 0))]
    return DesignPoint(part.mode, sign * point.distance, x, z, alpha)
