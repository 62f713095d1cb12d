"""Forces that a member carries, and that its check passes over. Such a member may be overloaded, and is never OK."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lsdxl.arrays import Array
from lsdxl.factors.check import utilisations
from lsdxl.factors.design import AUTO
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.factors.schedule import Case, Indices, Schedule
from lsdxl.factors.stations import highest
from lsdxl.text import Text

NEXT_TO_NOTHING = 0.1
"""A direction with a lower utilisation is likely to be the wrong one, if the other sign would fail."""

Doubts = Iterator[tuple[int, Text]]
"""Rows of a schedule, each with a reason."""

_SIGNS = {1: Text("positive", "正"), -1: Text("negative", "負")}
_DIRECTION = Text(
    "the direction '{}' checks {}: the other sign has the utilisation {:.2f}",
    "方向「{}」では{}。逆の符号では検定比 {:.2f}",
)
_NOTHING = Text("nothing", "何も検定されません")
_LITTLE = Text("next to nothing", "ほとんど何も検定されません")
_IN_NO_CASE = Text("{} is in no load case", "{} はどの荷重ケースにも含まれていません")
_NOT_ULTIMATE = Text("{} is in no ultimate case", "{} はどの終局限界のケースにも含まれていません")
_NEVER_PRIMARY = Text(
    "{} is primary in no ultimate case: as primary it gives the utilisation {:.2f}",
    "{} を主とする終局限界のケースがありません。主の荷重とすると検定比 {:.2f}",
)
_LEFT_OUT = Text(
    "the permanent load {} is not in '{}': with it the utilisation is {:.2f}",
    "固定荷重 {} が「{}」に含まれていません。含めると検定比 {:.2f}",
)


def wrong_direction(schedule: Schedule, owners: Indices, utilisation: Callable[[Indices, Array], Array]) -> Doubts:
    """Members whose direction leaves them nothing to carry, unless another row checks the other sign.

    That is a row of the same member, or one with the same forces. `utilisation` is of some rows, in the senses given.
    """
    rows = np.flatnonzero(schedule.sense)
    if not len(rows):
        return
    twins = np.unique(schedule.forces, axis=0, return_inverse=True)[1].ravel()
    for kin in (owners, twins):
        alike = np.abs(np.bincount(kin, schedule.sense)) == np.bincount(kin)
        rows = rows[alike[kin[rows]]]

    def of_member(sign: int) -> Array:
        place = np.unique(owners[rows], return_inverse=True)[1]
        found = utilisation(rows, sign * schedule.sense[rows])
        return found[highest(found, place)][place]

    own = of_member(1)
    rows, own = rows[own < NEXT_TO_NOTHING], own[own < NEXT_TO_NOTHING]
    other = of_member(-1)
    for k in np.flatnonzero(other > np.where(own == 0, 0, 1)):
        sign = _SIGNS[int(schedule.sense[rows[k]])]
        yield int(rows[k]), _DIRECTION.format(sign, _LITTLE if own[k] else _NOTHING, other[k])


def with_force(schedule: Schedule, load: int, reason: Text) -> Doubts:
    return ((int(row), reason) for row in np.flatnonzero(schedule.forces[:, load]))


def _failing(schedule: Schedule, load: int, trial: Case, method: str) -> Iterator[tuple[int, float]]:
    """The rows with a force from this load that a case which is missing would fail, and their utilisations."""
    rows = np.flatnonzero(schedule.forces[:, load])
    found = utilisations(replace(schedule.members(rows), cases=[trial]), method)
    return zip(rows[found > 1].tolist(), found[found > 1].tolist(), strict=True)


def _missing_cases(schedule: Schedule, method: str, for_strength: bool) -> Doubts:
    ultimate = [case for case in schedule.cases if case.limit_state == "ultimate"]
    for i, load in enumerate(schedule.loads):
        own = [case for case in ultimate if i in case.roles]
        roles = {case.roles[i] for case in own}
        if not own:
            is_used = any(i in case.roles for case in schedule.cases)
            if for_strength or not is_used:
                yield from with_force(schedule, i, (_NOT_ULTIMATE if is_used else _IN_NO_CASE).format(load.name))
        elif roles == {"secondary"}:
            others = {k: role for k, role in own[0].roles.items() if role == "permanent"}
            for row, found in _failing(schedule, i, replace(own[0], roles=others | {i: "primary"}), method):
                yield row, _NEVER_PRIMARY.format(load.name, found)
        elif roles == {"permanent"}:
            for case in ultimate:
                if not any(
                    k == i or (schedule.groups[i] and schedule.groups[k] == schedule.groups[i]) for k in case.roles
                ):
                    for row, found in _failing(
                        schedule, i, replace(case, roles={**case.roles, i: "permanent"}), method
                    ):
                        yield row, _LEFT_OUT.format(load.name, case.name, found)


def in_load_cases(schedule: Schedule, owners: Indices, method: str, *, for_strength: bool) -> Doubts:
    """What the load cases pass over. A check that is not `for_strength` is one of serviceability alone."""
    method = AUTO if method in PRACTICAL_METHODS else method  # the other sign may lie outside their range

    def utilisation(rows: Indices, sense: Array) -> Array:
        return utilisations(
            replace(schedule.members(rows), sense=sense), method, np.unique(owners[rows], return_inverse=True)[1]
        )

    yield from wrong_direction(schedule, owners, utilisation)
    yield from _missing_cases(schedule, method, for_strength)
