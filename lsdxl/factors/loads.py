"""A load, and the rules for a set of them."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Distribution
from lsdxl.text import shown, suggest, tr

ROLES = ("permanent", "primary", "secondary")
MAX_LOADS = 30
MAX_YEARS = 1e6
MIN_YEARS = 1e-9
MAX_MODEL_COV = 1.0
ROUNDING = 1e-6
"""Of a count of intervals: 1 year ÷ (1/12 year) is 12, whichever way its last digit falls."""


@dataclass(frozen=True)
class Load:
    """A load effect. `bias` is mean ÷ nominal; it and `cov` describe the maximum over `maximum_of` years.

    The primary load counts with its maximum over the reference period. A negative nominal counteracts.

    `stated` is the distribution of that maximum ÷ nominal, where family, bias and COV do not say everything.
    The load is multiplied by a lognormal model factor, which is drawn once and never renews. The load itself renews
    every `interval` years, and its peak lasts `duration` years.
    """

    name: str
    distribution: str
    nominal: float
    bias: float
    cov: float
    role: str
    _: KW_ONLY
    stated: Distribution | None = None
    maximum_of: float = 1.0
    model_bias: float = 1.0
    model_cov: float = 0.0
    interval: float | None = None
    duration: float | None = None

    def __post_init__(self) -> None:
        if self.role not in ROLES:
            hint = suggest(str(self.role), ROLES)
            raise LsdError(
                tr(f"{shown(self.role)} is not a role; {hint}", f"{shown(self.role)} は役割ではありません。{hint}")
            )
        if not math.isfinite(self.nominal):
            raise LsdError(tr("the nominal must be a finite number", "公称値は有限の数値にしてください"))
        if not self.bias > 0:
            raise LsdError(
                tr(
                    f"the bias (mean ÷ nominal) must be positive, but is {self.bias:g}; "
                    "a load that counteracts has a negative nominal and mean",
                    f"バイアス(平均値 ÷ 公称値)は正の値にしてください(入力値 {self.bias:g})。"
                    "有利に働く荷重は、公称値と平均値をともに負にします",
                )
            )
        _ = self.ratio
        if not self.is_plain or self.duration is not None:
            self._check_process()

    def _check_process(self) -> None:
        if not (0 < self.model_bias < math.inf and 0 <= self.model_cov <= MAX_MODEL_COV):
            raise LsdError(
                tr(
                    f"the model bias must be positive and the model cov 0 to {MAX_MODEL_COV:g}, "
                    f"but they are {self.model_bias:g} and {self.model_cov:g}",
                    f"モデルバイアスは正、モデル変動係数は 0~{MAX_MODEL_COV:g} にしてください"
                    f"(入力値 {self.model_bias:g}、{self.model_cov:g})",
                )
            )
        for key, years in (("period", self.maximum_of), ("interval", self.interval), ("duration", self.duration)):
            if years is not None and not MIN_YEARS <= years <= MAX_YEARS:
                raise LsdError(_bad_years(key, years))
        if self.duration is not None and self.duration > self.renewal:
            raise LsdError(
                tr(
                    f"the duration, {self.duration:g} years, is longer than the interval of {self.renewal:g}; "
                    "give both in years, or as text such as '1 month'",
                    f"継続時間 {self.duration:g} 年が更新間隔 {self.renewal:g} 年を超えています。"
                    "どちらも年単位の数値か、「1か月」のような文字で入力してください",
                )
            )

    @property
    def ratio(self) -> Distribution:
        """The maximum over `maximum_of` years ÷ nominal, without the model factor."""
        return self.stated or Distribution(self.distribution, self.bias, self.bias * self.cov)

    @property
    def is_plain(self) -> bool:
        """Whether family, bias and COV of the annual maximum say everything, as Mori's tables assume."""
        return (
            self.stated is None
            and (self.maximum_of, self.model_bias, self.model_cov) == (1, 1, 0)
            and self.interval in (None, 1)
        )

    @property
    def scatters(self) -> bool:
        return self.cov > 0 or self.model_cov > 0

    @property
    def renewal(self) -> float:
        """The years from one independent value to the next."""
        return 1.0 if self.interval is None else self.interval

    def period(self, years: float) -> float:
        """The years over which Turkstra's rule takes this load's maximum."""
        return years if self.role == "primary" else 1

    def power(self, years: float) -> float:
        """n, where the maximum over `years` has the distribution function Fⁿ and F is that of `ratio`.

        The first interval starts with the period, and one that has begun counts in full.
        """
        return 1.0 if self.role == "permanent" else self._values_in(years) / self._values_in(self.maximum_of)

    def _values_in(self, years: float) -> float:
        if self.interval is None:
            return years
        count = max(years / self.interval, 1)
        return math.ceil(count - ROUNDING) if self.interval > 1 else count


def _bad_years(key: str, years: float) -> str:
    return tr(
        f"{key}: must be above 0 and at most {MAX_YEARS:,.0f}, but is {years:g}",
        f"{key}: 0 より大きく {MAX_YEARS:,.0f} 以下にしてください(入力値 {years:g})",
    )


def check_combination(loads: Sequence[Load], years: float) -> None:
    if not 0 < len(loads) <= MAX_LOADS:
        raise LsdError(
            tr(
                f"loads: there are {len(loads):,} loads; give 1 to {MAX_LOADS}",
                f"loads: 荷重が {len(loads):,} 個あります。1~{MAX_LOADS} 個にしてください",
            )
        )
    if not 0 < years <= MAX_YEARS:
        raise LsdError(_bad_years("years", years))
    primary = [load.name for load in loads if load.role == "primary"]
    if len(primary) > 1:
        raise LsdError(
            tr(
                f"loads: {' and '.join(primary)} are each primary; exactly one load must be, in each load case",
                f"loads: {' と '.join(primary)} がいずれも主の荷重です。主の荷重は荷重ケースごとに 1 つにしてください",
            )
        )
    if not primary and any(load.role == "secondary" for load in loads):
        raise LsdError(
            tr(
                "loads: no load is primary; exactly one must be, unless all are permanent",
                "loads: 主の荷重がありません。すべてが固定荷重の場合を除き、1 つを主の荷重にしてください",
            )
        )
