"""Check many members against many load cases, and find the case that governs each.

A member's forces are signed. In each sense that is checked, a permanent load acts as it is, a reversible load
acts against the member, and any other variable load is left out where it would help, since it may be absent.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.factors.design import MAX_BETA_T, achieved_beta, design, required_resistance
from lsdxl.factors.loads import Load
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.factors.review import BETA_SLACK, dominance

LIMIT_STATES = ("ultimate", "serviceability")
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Case:
    """`roles` maps the index of each load that takes part to its role."""

    name: str
    limit_state: str
    beta_t: float
    years: float
    roles: Mapping[int, str]


@dataclass(frozen=True)
class Schedule:
    """Arrays have a row per member. `sense` is +1 or −1 to check only forces of that sign, and 0 for both."""

    loads: Sequence[Load]
    reversible: Sequence[bool]
    cases: Sequence[Case]
    forces: Array
    sense: Array
    resistance: Mapping[str, Array]
    bias_r: Array
    cov_r: Array

    def loads_in(self, case: Case) -> list[Load]:
        return [replace(self.loads[i], role=role) for i, role in case.roles.items()]

    def members(self, which: Indices) -> "Schedule":
        resistance = {state: values[which] for state, values in self.resistance.items()}
        own = self.forces[which], self.sense[which], resistance, self.bias_r[which], self.cov_r[which]
        return Schedule(self.loads, self.reversible, self.cases, *own)


@dataclass(frozen=True)
class Check:
    """Each member in its governing case. Per-load arrays are 0 for a load that is not in that case.

    `short_case` is the case in which a member that passes has the true β `short_beta`, below the target; or −1.
    """

    case: Indices
    sense: Array
    by_exact: NDArray[np.bool_]
    utilisation: Array
    required_rn: Array
    provided_rn: Array
    phi: Array
    alpha_r: Array
    achieved_beta: Array
    dominance: Array
    effects: Array
    gamma: Array
    alpha: Array
    bias: Array
    cov: Array
    short_case: Indices
    short_beta: Array


_PER_MEMBER = (
    "sense",
    "utilisation",
    "required_rn",
    "provided_rn",
    "phi",
    "alpha_r",
    "achieved_beta",
    "dominance",
    "short_beta",
)
_PER_LOAD = ("effects", "gamma", "alpha", "bias", "cov")


class _Batch(NamedTuple):
    """The members for which one case, in one sense, is solved by one method."""

    number: int
    case: Case
    sense: int
    method: str
    loads: list[Load]
    members: Indices
    effects: Array
    provided: Array
    bias_r: Array
    cov_r: Array

    def only(self, keep: NDArray[np.bool_]) -> "_Batch":
        own = ("members", "effects", "provided", "bias_r", "cov_r")
        return self._replace(**{name: getattr(self, name)[keep] for name in own})

    def required(self, method: str, beta_t: float) -> Array:
        try:
            return required_resistance(
                self.loads,
                beta_t,
                self.cov_r,
                bias_r=self.bias_r,
                years=self.case.years,
                method=method,
                effects=self.effects,
            )
        except LsdError as error:
            reason = str(error).removeprefix("loads, ")
            raise LsdError(f"cases, {self.case.name}, {reason}") from None

    def achieved(self) -> Array:
        return achieved_beta(
            self.loads, self.provided, self.cov_r, bias_r=self.bias_r, years=self.case.years, effects=self.effects
        )

    def upper_bound(self) -> Array:
        """A utilisation that the exact one cannot exceed.

        Failure lies outside the sphere of the first-order index, so a sphere that leaves out only the target
        probability gives a safe design.
        """
        radius = np.sqrt(scipy.special.chdtri(len(self.loads) + 1, scipy.special.ndtr(-self.case.beta_t)))
        return (
            self.required("form", radius) / self.provided
            if radius <= MAX_BETA_T
            else np.full(len(self.members), np.inf)
        )


def _batches(schedule: Schedule, method: str) -> Iterator[_Batch]:
    for index, case in enumerate(schedule.cases):
        forces, loads = schedule.forces[:, list(case.roles)], schedule.loads_in(case)
        reversible = [schedule.reversible[i] for i in case.roles]
        permanent = [load.role == "permanent" for load in loads]
        up, down = (
            np.where(reversible, np.abs(forces), np.where(permanent, signed, np.maximum(signed, 0))) + 0.0
            for signed in (forces, -forces)
        )
        # where one sense is no worse than the other in any load, it cannot govern
        down_only = (down >= up).all(axis=1) & (down > up).any(axis=1)
        wanted = np.where(
            schedule.sense == 0, [~down_only, (down > up).any(axis=1)], [schedule.sense > 0, schedule.sense < 0]
        )
        for sense, effects, checked in zip((1, -1), (up, down), wanted, strict=True):
            own = effects, schedule.resistance[case.limit_state], schedule.bias_r, schedule.cov_r
            batch = _Batch(index, case, sense, method, loads, np.arange(len(forces)), *own)
            outside = (effects < 0).any(axis=1) & (method in PRACTICAL_METHODS)
            if (checked & ~outside).any():
                yield batch.only(checked & ~outside)
            if (checked & outside).any():
                yield batch.only(checked & outside)._replace(method="exact")


def _governing(batches: Sequence[_Batch], count: int) -> Indices:
    """For each member, the batch with the highest utilisation. `exact` is solved only where it could be that."""
    highest, chosen = np.full(count, -1.0), np.zeros(count, dtype=np.intp)

    def offer(place: int, batch: _Batch, method: str) -> None:
        if len(batch.members):
            utilisation = batch.required(method, batch.case.beta_t) / batch.provided
            higher = utilisation > highest[batch.members]
            highest[batch.members[higher]], chosen[batch.members[higher]] = utilisation[higher], place

    for place, batch in enumerate(batches):
        offer(place, batch, "form" if batch.method == "exact" else batch.method)
    likely = chosen.copy()
    highest[:] = -1
    for first in (True, False):
        for place, batch in enumerate(batches):
            progress.report(f"load case {batch.number + 1}, {count:,} members")
            some = batch.only((likely[batch.members] == place) == first)
            if batch.method == "exact" and not first and len(some.members):
                some = some.only(some.upper_bound() > highest[some.members])
            offer(place, some, batch.method)
    return chosen


def _shortfalls(batches: Sequence[_Batch], result: Check) -> None:
    """Where a shortcut passes a member, look for any case in which its true β misses the target."""
    worst = np.full(len(result.case), BETA_SLACK)
    for batch in batches:
        some = batch.only(result.utilisation[batch.members] <= 1)
        if batch.method == "exact" or not len(some.members):
            continue
        progress.report(f"true β for load case {batch.number + 1}")
        some = some.only(some.upper_bound() > 1)
        known = (result.case[some.members] == some.number) & (result.sense[some.members] == some.sense)
        beta = result.achieved_beta[some.members]
        if not known.all():
            beta[~known] = some.only(~known).achieved()
        worse = some.case.beta_t - beta > worst[some.members]
        who = some.members[worse]
        worst[who] = some.case.beta_t - beta[worse]
        result.short_case[who], result.short_beta[who] = some.number, beta[worse]


def check(schedule: Schedule, method: str) -> Check:
    """Where a permanent load counteracts, which 'aij' and 'improved' do not cover, 'exact' is used (`by_exact`)."""
    count, width = schedule.forces.shape
    batches = list(_batches(schedule, method))
    chosen = _governing(batches, count)
    result = Check(
        case=np.zeros(count, dtype=np.intp),
        by_exact=np.zeros(count, dtype=np.bool_),
        short_case=np.full(count, -1, dtype=np.intp),
        **{name: np.zeros(count) for name in _PER_MEMBER},
        **{name: np.zeros((count, width)) for name in _PER_LOAD},
    )
    for place, batch in enumerate(batches):
        b = batch.only(chosen[batch.members] == place)
        if not len(b.members):
            continue
        progress.report(f"factors and true β for load case {b.number + 1}")
        found = design(
            b.loads, b.case.beta_t, b.cov_r, bias_r=b.bias_r, years=b.case.years, method=b.method, effects=b.effects
        )
        who, cells = b.members, np.ix_(b.members, np.array(list(b.case.roles)))
        result.case[who], result.sense[who], result.by_exact[who] = b.number, b.sense, b.method != method
        result.utilisation[who] = found.required_rn / b.provided
        result.required_rn[who], result.provided_rn[who] = found.required_rn, b.provided
        result.phi[who], result.alpha_r[who], result.achieved_beta[who] = found.phi, found.alpha_r, b.achieved()
        result.dominance[who] = dominance(b.loads, b.effects * found.bias * found.cov)
        result.effects[cells], result.gamma[cells], result.alpha[cells] = b.effects, found.gamma, found.alpha
        result.bias[cells], result.cov[cells] = found.bias, found.cov
    _shortfalls(batches, result)
    return result
