"""A building code's own check: the sum of factored forces against a factored resistance, in each combination."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lsdxl.arrays import Array
from lsdxl.factors.schedule import Indices, Schedule


class Factor(NamedTuple):
    """A load's factor where it acts against the member, and where it helps.

    Without the second, a permanent load keeps the first, and any other load is left out.
    """

    against: float
    helping: float | None = None


class Combination(NamedTuple):
    """`factors` are by load, and `resistance` is each member's, after the code's factor."""

    name: str
    factors: Mapping[int, Factor]
    resistance: Array


@dataclass(frozen=True)
class CodeCheck:
    """Each member in its governing combination. `force` is signed, and `factors` has a column per load."""

    combination: Indices
    utilisation: Array
    force: Array
    resistance: Array
    factors: Array


def code_check(schedule: Schedule, combinations: Sequence[Combination]) -> CodeCheck:
    """A load is permanent if the schedule's cases give it that role and no other."""
    count, width = schedule.forces.shape
    roles = [{case.roles[i] for case in schedule.cases if i in case.roles} for i in range(width)]
    found = CodeCheck(
        np.zeros(count, np.intp), np.full(count, -np.inf), np.zeros(count), np.zeros(count), np.zeros((count, width))
    )
    for sense in (1, -1):
        effects = schedule.effects(range(width), [True] * width, sense)
        for number, combination in enumerate(combinations):
            factors = np.zeros((count, width))
            for i, (against, helping) in combination.factors.items():
                by_default = against if roles[i] == {"permanent"} else 0.0
                factors[:, i] = np.where(effects[:, i] >= 0, against, by_default if helping is None else helping)
            force = np.einsum("ij,ij->i", factors, effects)
            utilisation = force / combination.resistance
            higher = (utilisation > found.utilisation) & (schedule.sense != -sense)
            found.combination[higher], found.utilisation[higher] = number, utilisation[higher]
            found.force[higher], found.resistance[higher] = sense * force[higher], combination.resistance[higher]
            found.factors[higher] = factors[higher]
    np.maximum(found.utilisation, 0, out=found.utilisation)
    return found
