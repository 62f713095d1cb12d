"""A load, and the rules for a set of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Distribution
from lsdxl.text import shown, suggest

ROLES = ("permanent", "primary", "secondary")
MAX_LOADS = 30
MAX_YEARS = 1e6


@dataclass(frozen=True)
class Load:
    """A load effect. `bias` is mean ÷ nominal; it and `cov` describe the annual maximum.

    The primary load counts with its maximum over the reference period. A negative nominal counteracts.
    """

    name: str
    distribution: str
    nominal: float
    bias: float
    cov: float
    role: str

    def __post_init__(self) -> None:
        if self.role not in ROLES:
            raise LsdError(f"{shown(self.role)} is not a role; {suggest(str(self.role), ROLES)}")
        if not math.isfinite(self.nominal):
            raise LsdError("the nominal must be a finite number")
        if not self.bias > 0:
            raise LsdError(
                f"the bias (mean ÷ nominal) must be positive, but is {self.bias:g}; "
                "a load that counteracts has a negative nominal and mean"
            )
        _ = self.ratio

    @property
    def ratio(self) -> Distribution:
        """The annual maximum ÷ nominal."""
        return Distribution(self.distribution, self.bias, self.bias * self.cov)

    def period(self, years: float) -> float:
        """The years over which Turkstra's rule takes this load's maximum."""
        return years if self.role == "primary" else 1


def check_combination(loads: Sequence[Load], years: float) -> None:
    if not 0 < len(loads) <= MAX_LOADS:
        raise LsdError(f"loads: there are {len(loads):,} loads; give 1 to {MAX_LOADS}")
    if not 0 < years <= MAX_YEARS:
        raise LsdError(f"years: must be above 0 and at most {MAX_YEARS:,.0f}, but is {years:g}")
    primary = [load.name for load in loads if load.role == "primary"]
    if len(primary) > 1:
        raise LsdError(f"loads: {' and '.join(primary)} are each primary; exactly one load must be, in each load case")
    if not primary and any(load.role == "secondary" for load in loads):
        raise LsdError("loads: no load is primary; exactly one must be, unless all are permanent")
