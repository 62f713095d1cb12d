"""Where a limit state has no value: how near, how likely, and how to say so."""

from collections.abc import Callable

import numpy as np

from lsdxl.errors import LsdError
from lsdxl.reliability.problem import Problem, Region
from lsdxl.reliability.search import Point, beside_origin, search
from lsdxl.reliability.space import directions
from lsdxl.reliability.survey import survey

_ADVICE = "say what holds there with IF or MAX, as in SQRT(MAX(x,0)), or choose a distribution that cannot get there"


def _where(point: Point) -> str:
    space = point.region.space
    z = space.normals(point.u[:, None])
    x, order = space.values(z)[:, 0], np.argsort(-np.abs(z[:, 0]))

    def value(i: int) -> str:
        return f"{0 if abs(x[i]) < 1e-4 * space.variables[i].distribution.spread else x[i]:.4g}"

    own = directions(space.factor[order[0], :, None])[:, 0]
    if abs(own @ point.inward) > 0.999:
        return f"where {space.variables[order[0]].name} {'>' if own @ point.inward > 0 else '<'} {value(order[0])}"
    moved = [i for i in order[:4] if abs(z[i, 0]) >= 0.2 * abs(z[order[0], 0])]
    return "near " + ", ".join(f"{space.variables[i].name} = {value(i)}" for i in moved)


def _refusal(point: Point, consequence: str) -> LsdError:
    place = point.region.problem.place(point.region.parts[0].mode)
    return LsdError(f"{place}: the limit state is undefined {_where(point)}, {consequence}; {_ADVICE}")


def _refuse_at_medians(problem: Problem) -> None:
    beside = beside_origin(problem.space.dimension)
    if Region(problem, "undefined").contains(beside)[0]:
        region = Region(problem, "failed")
        g = region.evaluate(region.functions, problem.space.values(problem.space.normals(beside)))
        raise LsdError(
            f"{problem.place(problem.parts[int(np.isnan(g).argmax())].mode)}: the limit state is undefined with every "
            "variable at its median; look for a division by zero, or a root or logarithm of a negative number"
        )


def refuse_if_nearer(problem: Problem, distance: float) -> None:
    """Raise if g is undefined nearer to the origin than the design point, which might then lie there."""
    _refuse_at_medians(problem)
    points = search(problem, "undefined")
    if points and points[0].distance < min(distance - 1e-3, 30):
        raise _refusal(points[0], f"which is more likely (β = {points[0].distance:.3g}) than any failure found")


def probability(problem: Problem, tolerated: float, rng: np.random.Generator, spent: Callable[[], bool]) -> float:
    """Roughly how likely it is that g is undefined. Raises if that is more than is `tolerated`."""
    _refuse_at_medians(problem)
    points = search(problem, "undefined")
    if points and max(point.region.space.outside(point.distance) for point in points) < 1e-4 * tolerated:
        return 0.0
    chance = survey(Region(problem, "undefined"), points, rng, spent).sampler.estimate(0.02, spent).mean
    if chance > tolerated:
        how_often = f"{chance:.1%} of samples" if chance > 0.001 else f"a probability of {chance:.1e}"
        if points:
            raise _refusal(points[0], f"which is too likely to ignore ({how_often})")
        raise LsdError(f"limit_states: the limit state is undefined too often to ignore ({how_often}); {_ADVICE}")
    return max(chance, 0.0)
