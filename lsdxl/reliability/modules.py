"""A system's probability from those of its independent parts, the modules of its fault tree.

Members of a series or parallel gate that share no variable, and no correlation, are sampled apart, each in its own few
variables. Further rays go to the module that adds most to the error.
"""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from lsdxl import progress
from lsdxl.reliability import events, wording
from lsdxl.reliability.dis import Sampler
from lsdxl.reliability.events import Event, Gate
from lsdxl.reliability.problem import Problem, Region
from lsdxl.reliability.search import Search
from lsdxl.reliability.tally import ALMOST_ONE, Budget, Estimate

UNMEASURED = 0.01  # a result is unreliable if more than this share of it might lie where nothing could be measured
LEAST_GROWTH, MOST_GROWTH = 1 / 16, 3  # of a module's rays in one batch


class _Join(NamedTuple):
    series: bool
    members: list["_Tree"]


_Tree: TypeAlias = _Join | Sampler


def split(problem: Problem, event: Event, target_cov: float, rng: np.random.Generator, budget: Budget) -> _Tree:
    """The modules, searched and ready to be sampled."""
    groups: list[tuple[set[int], list[Event]]] = []
    if isinstance(event, Gate) and event.need in (1, len(event.members)):
        for member in event.members:
            rows = [problem.used[row] for row in problem.rows(*events.conditions(member))]
            axes, members = set(np.flatnonzero(problem.factor[rows].any(axis=0)).tolist()), [member]
            for linked in [group for group in groups if group[0] & axes]:
                groups.remove(linked)
                axes, members = axes | linked[0], linked[1] + members
            groups.append((axes, members))
        if len(groups) > 1:
            join = events.any_of if event.need == 1 else events.all_of
            return _Join(event.need == 1, [split(problem, join(*own), target_cov, rng, budget) for _, own in groups])
    return Sampler(Search(Region(problem, event, events.conditions(event))), target_cov, rng, budget)


def _combined(tree: _Tree) -> tuple[float, dict[Sampler, float]]:
    """The probability, and its derivative by each module's."""
    if isinstance(tree, Sampler):
        return min(max(tree.tally.mean, 0), ALMOST_ONE), {tree: 1.0}
    parts = [_combined(member) for member in tree.members]
    factors = [1 - p if tree.series else p for p, _ in parts]
    slopes: dict[Sampler, float] = {}
    for i, (_, own) in enumerate(parts):
        others = math.prod(factors[:i] + factors[i + 1 :])
        slopes |= {sampler: slope * others for sampler, slope in own.items()}
    total = -math.expm1(sum(math.log1p(-p) for p, _ in parts)) if tree.series else math.prod(factors)
    return min(total, ALMOST_ONE), slopes


def estimate(tree: _Tree, target_cov: float, budget: Budget) -> Estimate:
    history = []
    while True:
        mean, slopes = _combined(tree)
        errors = {each: slope * each.tally.bound for each, slope in slopes.items() if each.tally.count}
        error, rays = math.hypot(*errors.values()), sum(each.rays for each in slopes)
        history.append((rays, mean, error))
        progress.report(wording.SAMPLING.format(rays, min(error / (mean or 1), 9.99), target_cov).now())
        if not mean or error <= target_cov * mean:
            break
        worst = max(errors, key=lambda each: errors[each] / math.sqrt(each.tally.count))
        own = worst.tally
        if budget.ends(own.growth(own.cov * target_cov * mean / errors[worst])):  # were the others exact
            break
        lacking = (error / mean / target_cov) ** 2 - 1  # but doubt may fade at any time, so under it the count doubles
        worst.sample(int(own.count * np.clip(lacking, LEAST_GROWTH, 1 if own.bound > 2 * own.error else MOST_GROWTH)))
    if isinstance(tree, Sampler):  # its own record is finer
        history = [(rays - tree.tally.count + count, pf, sd) for count, pf, sd in tree.tally.history]
    unmeasured = sum(slope * each.unmeasured for each, slope in slopes.items()) > UNMEASURED * mean
    count = sum(each.tally.count for each in slopes)
    return Estimate(mean, error, count, rays, error <= target_cov * mean, history, unmeasured)
