"""What a designer should be told about a result that is within range but deserves a second look."""

from collections.abc import Sequence

import numpy as np

from lsdxl.arrays import Array
from lsdxl.factors.design import Design
from lsdxl.factors.loads import Load
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.text import Text

BETA_SLACK = 0.005
"""A shortfall that does not show in two decimals."""
WEAK_PRIMARY = 4.0


def dominance(loads: Sequence[Load], sds: Array) -> Array:
    """Mori eq. (21): r_σ, the primary load's sd over that of all the others. Loads are on the last axis."""
    primary = np.array([load.role == "primary" for load in loads])
    others = np.sqrt((sds[..., ~primary] ** 2).sum(axis=-1))
    judged = (others > 0) & primary.any()
    return np.where(judged, np.abs(sds[..., primary]).sum(axis=-1) / np.where(judged, others, 1), np.inf)


def below_target(achieved: float, beta_t: float, method: str) -> Text:
    return Text(
        f"the true β is {achieved:.2f}, below the target {beta_t:g}: '{method}' is on the unsafe side here; "
        "'exact' meets the target",
        f"真の β は {achieved:.2f} で目標 {beta_t:g} を下回ります。"
        f"'{method}' はここでは危険側です('exact' は目標を満たします)",
    )


def stood_in(why: Text) -> Text:
    return Text("{}; so 'exact' was used", "{}。このため 'exact' で計算しました").format(why)


def cov_r_outside(cov_r: float, method: str) -> Text | None:
    if method not in PRACTICAL_METHODS or 0.1 <= cov_r <= 0.4:
        return None
    return Text(
        f"the resistance COV {cov_r:g} is outside 0.1 to 0.4, for which the practical method was fitted",
        f"耐力の変動係数 {cov_r:g} は略算法の適用範囲 0.1~0.4 の外です",
    )


def weak_primary(ratio: float) -> Text:
    return Text(
        f"the primary load is weak (r_σ = {ratio:.2f} < 4, Mori eq. 21): the practical method and "
        "Turkstra's rule are less accurate",
        f"主の荷重の支配性が弱く(r_σ = {ratio:.2f} < 4、森 式21)、略算法と Turkstra 則の精度が下がります",
    )


def warnings(
    loads: Sequence[Load], result: Design, achieved: float, beta_t: float, cov_r: float, method: str, u: float | None
) -> list[Text]:
    """For one member."""
    found = [below_target(achieved, beta_t, method)] if achieved < beta_t - BETA_SLACK else []
    if outside := cov_r_outside(cov_r, method):
        found.append(outside)
    if method in PRACTICAL_METHODS:
        ratio = float(dominance(loads, result.bias * result.cov * [load.nominal for load in loads]))
        if ratio < WEAK_PRIMARY:
            found.append(weak_primary(ratio))
    elif u is not None:
        found.append(Text(f"u has no effect on the method '{method}'", f"u は '{method}' では使われません"))
    found += [
        Text(
            f"{load.name} is a variable load that counteracts: it may be absent, so check without it too",
            f"{load.name} は有利に働く変動荷重です。作用しない場合も検討してください",
        )
        for load in loads
        if load.nominal < 0 and load.role != "permanent"
    ]
    return found
