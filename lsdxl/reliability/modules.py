"""A system's probability from those of its independent parts: the modules of a fault tree (Birnbaum and Esary).

Members of a series or parallel gate that share no variable, and no correlation, are sampled apart, each in its own few
variables. Further rays go to the module that adds most to the error.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from lsdxl import progress
from lsdxl.reliability import events, wording
from lsdxl.reliability.dis import LEAST, Sampler
from lsdxl.reliability.events import Event, Gate
from lsdxl.reliability.problem import Problem, Region
from lsdxl.reliability.search import Search
from lsdxl.reliability.tally import Budget, Estimate

UNMEASURED = 0.01  # a result is unreliable if more than this share of it might lie where nothing could be measured


class _Join(NamedTuple):
    series: bool
    members: list["_Tree"]


_Tree: TypeAlias = _Join | Sampler


def _split(problem: Problem, event: Event, sampler: Callable[[Event], Sampler]) -> _Tree:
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
            return _Join(event.need == 1, [_split(problem, join(*members), sampler) for _, members in groups])
    return sampler(event)


def _combined(tree: _Tree) -> tuple[float, dict[Sampler, float]]:
    """The probability, and its derivative by each module's."""
    if isinstance(tree, Sampler):
        return min(max(tree.tally.mean, 0), 1 - 1e-16), {tree: 1.0}
    parts = [_combined(member) for member in tree.members]
    factors = [1 - p if tree.series else p for p, _ in parts]
    slopes = {}
    for i, (_, own) in enumerate(parts):
        others = math.prod(factors[:i] + factors[i + 1 :])
        slopes |= {sampler: slope * others for sampler, slope in own.items()}
    total = -math.expm1(sum(math.log1p(-p) for p, _ in parts)) if tree.series else math.prod(factors)
    return min(total, 1 - 1e-16), slopes


def sampled(search: Search, target_cov: float, rng: np.random.Generator, budget: Budget) -> Estimate:
    """The probability of a region that has been searched."""
    sampler = Sampler(search, target_cov, rng, budget)
    return _estimate(sampler, [sampler], target_cov, budget)


def probability(
    problem: Problem, event: Event, target_cov: float, rng: np.random.Generator, budget: Budget
) -> Estimate:
    """The probability of an event, by `dis`."""
    samplers: list[Sampler] = []

    def sampler(module: Event) -> Sampler:
        progress.report(wording.SEARCHING.format(len(samplers)).now())
        samplers.append(Sampler(Search(Region(problem, module, events.conditions(module))), target_cov, rng, budget))
        return samplers[-1]

    return _estimate(_split(problem, event, sampler), samplers, target_cov, budget)


def _estimate(tree: _Tree, samplers: list[Sampler], target_cov: float, budget: Budget) -> Estimate:
    live, history = [each for each in samplers if not each.empty], []
    for each in live:
        each.sample(int(np.clip(each.wanted, max(LEAST, 20 * len(each.first.mixture.normals)), 1e9)))
    while True:
        mean, slopes = _combined(tree)
        errors = {each: slopes[each] * each.tally.bound for each in live}
        error, rays = math.hypot(*errors.values()), sum(each.rays for each in samplers)
        history.append((rays, mean, error))
        progress.report(wording.SAMPLING.format(rays, min(error / (mean or 1), 9.99), target_cov).now())
        if not mean or error <= target_cov * mean:
            break
        worst = max(live, key=lambda each: errors[each] / math.sqrt(each.tally.count))
        own = worst.tally
        if budget.ends(own.growth(own.cov * target_cov * mean / errors[worst])):  # were the others exact
            break
        # What seems to be lacking; but doubt may fade at any time, so under it the count grows by a quarter.
        lacking = 0.25 if own.bound > 2 * own.error else (error / mean / target_cov) ** 2 - 1
        worst.sample(int(own.count * min(max(lacking, 1 / 16), 3)))
    if len(samplers) == 1:  # its own record is finer
        own = samplers[0].tally
        history = [(rays - own.count + count, then, spread) for count, then, spread in own.history]
    unmeasured = sum(slopes[each] * each.unmeasured for each in samplers) > UNMEASURED * mean
    return Estimate(
        mean, error, sum(each.tally.count for each in live), rays, error <= target_cov * mean, history, unmeasured
    )
