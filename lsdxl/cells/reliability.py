"""The formulas for the probability of failure and its design points."""

from lsdxl import reliability
from lsdxl.arrays import Array
from lsdxl.cells.registry import Example, cell_function
from lsdxl.errors import LsdError
from lsdxl.input import values, words
from lsdxl.input.arguments import Arg
from lsdxl.input.limit_states import LIMIT_STATES
from lsdxl.input.values import Rows
from lsdxl.input.variables import CORRELATION, VARIABLES
from lsdxl.probability import Variable
from lsdxl.text import Text

__all__ = ["BETA_FORM", "LSD_FORM", "LSD_PF", "PF_DIS"]

TARGET_COV = Arg(
    "target_cov",
    values.number,
    Text(
        "Sampling stops when the estimate's own COV is this small. Default 0.01 (1%).",
        "推定値の変動係数がこの値以下になると終了。既定は 0.01(1%)。",
    ),
    0.01,
)
SEED = Arg(
    "seed",
    values.whole_number,
    Text("Seed of the random numbers. Default 0.", "乱数のシード(整数)。既定は 0。"),
    0,
)
METHOD = Arg(
    "method",
    words.Words(
        "method",
        dict.fromkeys(reliability.METHODS, "")
        | {"auto": "自動", "okuda": "奥田", "mc": "mcs|monte carlo|モンテカルロ", "subset": "サブセット"},
    ),
    Text(
        "auto (default), dis, okuda, is, mis, ds, slsr, mc or subset.",
        "auto(既定)、dis、okuda、is、mis、ds、slsr、mc、subset のいずれか。",
    ),
    "auto",
)

_SYSTEM = LIMIT_STATES, VARIABLES, CORRELATION
_CASE = {
    "limit_states": "R-S",
    "variables": [["name", "distribution", "mean", "sd"], ["R", "normal", 100, 15], ["S", "normal", 25, 20]],
}
_PF = 1.3499e-3  # Φ(−3)


@cell_function(
    Text(
        "First-order reliability index β of the nearest design point.", "最も近い設計点の一次近似信頼性指標 β(FORM)。"
    ),
    *_SYSTEM,
    example=Example(_CASE, 3.0),
    cached=True,
)
def BETA_FORM(limit_states: list[str], variables: tuple[Variable, ...], correlation: Array | None) -> float:
    """Negative if the system has failed with every variable at its median. Φ(−β) ignores curvature and every other
    design point, so it can be far from the probability of failure: PF_DIS gives that.
    """
    return reliability.design_points(limit_states, variables, correlation)[0].beta


@cell_function(
    Text(
        "Table of every design point: its mode, β, coordinates and sensitivity factors α.",
        "すべての設計点の表: モード、β、座標、感度係数 α。",
    ),
    *_SYSTEM,
    example=Example(_CASE, 73.0, at=(1, 2)),
    spills=True,
    cached=True,
)
def LSD_FORM(limit_states: list[str], variables: tuple[Variable, ...], correlation: Array | None) -> Rows:
    """A header, then a row per design point, nearest first: `mode` (the limit state, counted from 1), `beta`, each
    variable's value there, and each variable's `alpha`. α is positive for a load and negative for a resistance, and
    α² is the variable's share of the uncertainty.
    """
    names = [variable.name for variable in variables]
    rows: Rows = [["mode", "beta", *names, *(f"alpha {name}" for name in names)]]
    points = reliability.design_points(limit_states, variables, correlation)
    return rows + [[point.mode, point.beta, *point.x, *point.alpha] for point in points]


@cell_function(
    Text("Probability of failure by directional importance sampling.", "方向重点サンプリングによる破壊確率。"),
    *(*_SYSTEM, TARGET_COV, SEED),
    example=Example(_CASE, _PF, tolerance=0.04),
    cached=True,
)
def PF_DIS(
    limit_states: list[str], variables: tuple[Variable, ...], correlation: Array | None, target_cov: float, seed: int
) -> float:
    """Okuda's method, with each ray integrated and the design points found unaided. It gives an error rather than a
    number that has not reached the target. LSD_PF shows the error bar.
    """
    result = reliability.failure_probability(
        limit_states, variables, correlation, method="dis", target_cov=target_cov, seed=seed
    )
    if not result.converged:
        raise LsdError(f"{result.status}; raise target_cov, or use LSD_PF, which also tries other methods")
    return result.pf


@cell_function(
    Text(
        "Probability of failure with its β, error bar, cost and status, by a chosen method.",
        "破壊確率とその β、誤差範囲、計算量、状態(手法を選択可)。",
    ),
    *(*_SYSTEM, TARGET_COV, SEED, METHOD),
    example=Example(_CASE, _PF, at=(0, 1), tolerance=0.04),
    spills=True,
    cached=True,
)
def LSD_PF(
    limit_states: list[str],
    variables: tuple[Variable, ...],
    correlation: Array | None,
    target_cov: float,
    seed: int,
    method: str,
) -> Rows:
    """Rows of label and value: `pf`; `beta`, which is −Φ⁻¹(pf); `cov`, the standard error over pf; `ci_low` and
    `ci_high`, the 95% interval; `samples`; `evaluations` of the limit states; the `method` that ran; and `status`.
    Use the numbers only if the status begins with "converged"; otherwise it says what went wrong.
    """
    result = reliability.failure_probability(
        limit_states, variables, correlation, method=method, target_cov=target_cov, seed=seed
    )
    labels = "pf", "beta", "cov", "ci_low", "ci_high", "samples", "evaluations", "method", "status"
    return [[label, getattr(result, label)] for label in labels]
