"""Members that have several rows, one for each station with its concurrent forces."""

import numpy as np

from lsdxl.arrays import Array
from lsdxl.factors.schedule import Indices, Schedule

_PASSES = 6  # a member's forces peak at a few stations, and each pass strikes out what one of them covers


def highest(values: Array, owners: Indices) -> Indices:
    """For each owner in turn, the first of its rows that has its highest value."""
    order = np.lexsort((-values, owners))
    return order[np.unique(owners[order], return_index=True)[1]]


def undominated(schedule: Schedule, owners: Indices) -> Indices:
    """The rows that may be their member's worst: no other has as much of every load, against the same resistance."""
    count, width = schedule.forces.shape
    both = [schedule.effects(range(width), [True] * width, sense) for sense in (1, -1)]
    checked = np.column_stack(schedule.senses(*both))
    shares = np.stack([np.hstack([each / r[:, None] for r in schedule.resistance.values()]) for each in both], axis=1)
    size = np.where(checked, shares.sum(axis=2), -np.inf).max(axis=1)
    kept, left = [], np.arange(count)
    for _ in range(_PASSES):
        kept.append(best := left[highest(size[left], owners[left])])
        rival = best[np.searchsorted(owners[best], owners[left])]
        covered = (schedule.bias_r[left] == schedule.bias_r[rival]) & (schedule.cov_r[left] == schedule.cov_r[rival])
        for sense in (0, 1):
            by = [checked[rival, other] & (shares[left, sense] <= shares[rival, other]).all(axis=1) for other in (0, 1)]
            covered &= ~checked[left, sense] | by[0] | by[1]
        left = left[~covered]
    return np.union1d(np.concatenate(kept), left)
