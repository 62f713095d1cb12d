"""The first-order reliability method, with every design point."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.reliability import annealing, events, undefined, wording
from lsdxl.reliability.descent import TOUCHING, repeats
from lsdxl.reliability.problem import LimitStates, Problem, Region
from lsdxl.reliability.search import ALIKE, LOOKS, Point, Search
from lsdxl.reliability.space import beside_origin, directions, standard

NEGLIGIBLE = 1e-4  # a limit state's further design point is listed if it has this share of the nearest one's Φ(−β)
REACH = 1e9  # the largest β that is sought: one that large tells of a slip in the units
SAME_BETA = 1e-3  # indices that differ by less are not told apart


class OutOfReach(LsdError):
    """Failure is impossible, or too unlikely to compute."""


class Certain(OutOfReach):
    """Survival is."""


def nothing_found(*, safe: bool) -> OutOfReach:
    return Certain(wording.NO_SAFETY.now()) if safe else OutOfReach(wording.NO_FAILURE.now())


@dataclass(frozen=True)
class DesignPoint:
    """A point of the limit surface that is more likely than its neighbours. Arrays follow the variables' order."""

    mode: int  # the limit state that it lies on, counted from 1
    beta: float  # negative if the system has failed with every variable at its median
    x: Array
    u: Array  # each variable's own standard normal value, Φ⁻¹(F(x))
    alpha: Array  # of length 1, positive for a load and negative for a resistance. Without correlation, u = β·α


def design_points(
    limit_states: LimitStates, variables: Sequence[Variable], correlation: ArrayLike | None = None
) -> tuple[DesignPoint, ...]:
    """The design points of a series system, nearest first. Failure is g ≤ 0."""
    problem = Problem(limit_states, variables, correlation)
    failed = bool((problem.values(problem.parts, beside_origin(problem.space.dimension)) <= 0).any())
    found = points_by_part(problem, safe=failed, smooth=True)
    points = [point for point in found if point.inward.any()]
    if found and (not points or points[0].distance > next(iter(found)).distance + SAME_BETA):
        raise LsdError(wording.JUMPS.now())
    undefined.refuse_if_nearer(problem, points[0].distance if points else np.inf)
    if not points:
        raise nothing_found(safe=failed)
    if not points[0].settled:
        raise LsdError(wording.UNSETTLED.format(points[0].distance).now())
    return tuple(_described(point, found[point], -1 if failed else 1) for point in points if point.settled)


def points_by_part(problem: Problem, *, safe: bool, smooth: bool = False) -> dict[Point, int]:
    """Each part's design points, nearest first, with its mode. The safe region is no union, and is searched whole."""
    groups = [problem.parts] if safe else [[part] for part in problem.parts]
    found = {}
    for done, parts in enumerate(groups):
        event = problem.event(parts, safe=safe)
        region = Region(problem, event, events.conditions(event))
        region = region.smoothed if smooth else region
        for point in _listed(region, annealing.settled(Search(region, reach=REACH, thorough=True))):
            short = (region.basis @ (point.u - SAME_BETA * point.inward))[:, None]  # some part has failed there
            found[point] = problem.modes[int(np.argmax(problem.values(parts, short) <= 0)) if safe else done]
    return dict(sorted(found.items(), key=lambda item: item[0].distance))


def _listed(region: Region, points: list[Point]) -> list[Point]:
    """The nearest point, and the others that matter and have no nearer neighbour in the region."""
    if not points:
        return []
    level = scipy.special.log_ndtr([-point.distance for point in points])
    u = np.array([point.u for point in points])
    worth = (level - level[0] > np.log(NEGLIGIBLE)) & ~repeats(u, u[:0], ALIKE)
    noise = ALIKE * directions(standard(region.space.dimension, LOOKS))
    shorter = (directions(point.u[:, None] + noise) * (point.distance - TOUCHING) for point in points)
    return [points[i] for i, near in enumerate(shorter) if i == 0 or (worth[i] and not region.contains(near).any())]


def _described(point: Point, mode: int, sign: int) -> DesignPoint:
    problem, basis = point.region.problem, point.region.basis
    u, normal = basis @ point.u, basis @ (point.u if point.distance > 1e-6 else point.inward)
    z = problem.factor @ (problem.space.basis @ u)
    alpha = np.zeros(len(z))
    alpha[problem.used] = sign * np.linalg.lstsq(problem.space.factor.T, normal, rcond=None)[0]
    alpha[:] = np.round(alpha / np.linalg.norm(alpha), 12) + 0.0
    x = np.array([variable.distribution.from_normal(at) for variable, at in zip(problem.variables, z, strict=True)])
    return DesignPoint(mode, sign * point.distance, x, z, alpha)
