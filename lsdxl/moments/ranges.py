"""Where each moment method was measured to be accurate, and the warning for a β from anywhere else.

The figures are the largest errors on the unsafe side in `benchmarks/moments_accuracy.py`, under Gumbel and lognormal
loads.
"""

from lsdxl.moments.formulas import MAX_CUBIC_KURTOSIS
from lsdxl.text import Text

LOWEST_BETA, HIGHEST_BETA = 1.0, 3.0

_SYMMETRIC = 0.05
"""A margin whose skewness is smaller, and whose kurtosis is as near 3, is as good as normal."""
_TOO_HIGH = {  # per cent, for a true β of 1 to 3 and of 3.5 to 4.5
    "second": (61, 77),
    "lognormal": (34, 93),
    "zhao-ono": (33, 95),
    "ono-idota": (22, 72),
    "edgeworth": (22, 64),
    "cubic": (4, 24),
    "pearson": (9, 72),
    "auto": (4, 24),
}
_ACCURATE = ("cubic", "pearson", "auto")

_ABOVE = Text(
    "β = {:.2f} is beyond the range in which moment methods are accurate (1 to 3): there this method was measured "
    "up to {}% too high. Confirm with LSD_PF.",
    "β = {:.2f} はモーメント法の精度が確認された範囲(1~3)を超えています。この領域では、この手法は最大 {}% 過大"
    "(危険側)でした。LSD_PF で確認してください。",
)
_BELOW = Text(
    "β = {:.2f} is below the range in which moment methods were measured (1 to 3). Confirm with LSD_PF.",
    "β = {:.2f} はモーメント法の精度を測定した範囲(1~3)を下回っています。LSD_PF で確認してください。",
)
_HEAVY = Text(
    "The kurtosis {:.3g} is beyond the range in which moment methods are accurate (up to 12). Confirm with LSD_PF.",
    "尖度 {:.3g} はモーメント法の精度が確認された範囲(12 以下)を超えています。LSD_PF で確認してください。",
)
_ROUGH = Text(
    "This moment method is accurate only for a nearly normal margin: otherwise it was measured up to {}% too high. "
    "Prefer the default method, with four moments.",
    "このモーメント法が正確なのは安全余裕がほぼ正規分布のときだけで、それ以外では最大 {}% 過大(危険側)でした。"
    "4 次までのモーメントと既定の手法を推奨します。",
)


def caution(method: str, beta: float, skew: float | None = None, kurt: float | None = None) -> Text | None:
    """What must be said beside this β, or None. `method` is "second", "auto", or one of BETA_TM or BETA_FM."""
    within, above = _TOO_HIGH[method]
    if round(beta, 2) > HIGHEST_BETA:
        return _ABOVE.format(beta, above)
    if round(beta, 2) < LOWEST_BETA:
        return _BELOW.format(beta)
    if kurt is not None and kurt > MAX_CUBIC_KURTOSIS:
        return _HEAVY.format(kurt)
    normal = skew is not None and abs(skew) < _SYMMETRIC and (kurt is None or abs(kurt - 3) < _SYMMETRIC)
    return None if method in _ACCURATE or normal else _ROUGH.format(within)
