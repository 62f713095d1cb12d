"""One member's check, equation by equation, with its numbers in place."""

import math
from collections.abc import Iterator

from lsdxl.cells.members import Outcome
from lsdxl.factors.lognormal import PRACTICAL_METHODS
from lsdxl.factors.practical import SEVERAL_LOADS_U
from lsdxl.text import Text

Step = tuple[Text | str, str, str]
"""What is found, the equation with its numbers, and Mori's equation number."""


def figure(value: float) -> str:
    """Four digits, with no exponent at everyday sizes."""
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.4g}".replace("-", "−")
    digits = f"{value:.{max(3 - math.floor(math.log10(abs(value))), 0)}f}"
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits).replace("-", "−")


def _term(value: float, places: int = 3) -> str:
    text = figure(value) if places < 0 else f"{value:.{places}f}".replace("-", "−")
    return f"({text})" if value < 0 else text


def requirement(outcome: Outcome, k: int) -> str:
    """Eq. (1), solved for the resistance, of the `k`th member that has no fault."""
    check = outcome.check
    pairs = zip(check.gamma[k].tolist(), check.effects[k].tolist(), strict=True)
    terms = " + ".join(f"{_term(gamma)} × {_term(effect, -1)}" for gamma, effect in pairs if effect)
    if check.required_rn[k] == 0:
        return "0"
    return f"({terms}) ÷ {check.phi[k]:.3f} = {figure(check.required_rn[k])}"


def is_practical(outcome: Outcome, k: int, method: str) -> bool:
    return method in PRACTICAL_METHODS and not outcome.check.by_exact[k]


def _log_sd(cov: float) -> float:
    return math.sqrt(math.log1p(cov * cov))


def _practical(outcome: Outcome, k: int, acting: list[int]) -> Iterator[Step]:
    given, check, i = outcome.members.schedule, outcome.check, outcome.sound[k]
    beta_t, cov_r, bias_r, alpha_r = (
        given.cases[check.case[k]].beta_t,
        given.cov_r[i],
        given.bias_r[i],
        check.alpha_r[k],
    )
    means = check.effects[k] * check.bias[k]
    if len(acting) > 1:
        scatter_r, scatter, u, numbers = (
            cov_r * means.sum(),
            means * check.cov[k],
            f"{SEVERAL_LOADS_U} × ",
            ("13", "14"),
        )
        yield "σ̃R", f"VR·Σμ = {cov_r:.3f} × {figure(means.sum())} = {figure(scatter_r)}", "13"
    else:
        scatter_r, scatter, u, numbers = _log_sd(cov_r), [*map(_log_sd, check.cov[k])], "", ("6", "6")
    parts = [scatter_r, *(scatter[j] for j in acting)]
    total = figure(math.hypot(*parts))
    yield "σM" if u else "σlnM", f"√({' + '.join(f'{figure(part)}²' for part in parts)}) = {total}", numbers[0]
    if any(parts):
        yield "αR", f"{u}{figure(scatter_r)} ÷ {total} = {alpha_r:.3f}", numbers[0]
        for j in acting:
            yield f"α {given.loads[j].name}", f"{u}{figure(scatter[j])} ÷ {total} = {check.alpha[k, j]:.3f}", numbers[1]

    def factor(bias: float, alpha: str, cov: float, result: float) -> str:
        return f"{bias:.3f} × exp({alpha} × {beta_t:g} × {_log_sd(cov):.4f}) ÷ √(1 + {cov:.3f}²) = {result:.3f}"

    yield "φ", factor(bias_r, f"−{alpha_r:.3f}", cov_r, check.phi[k]), "2"
    for j in acting:
        numbers_j = factor(check.bias[k, j], f"{check.alpha[k, j]:.3f}", check.cov[k, j], check.gamma[k, j])
        yield f"γ {given.loads[j].name}", numbers_j, "3"


def _design_point(outcome: Outcome, k: int, acting: list[int]) -> Iterator[Step]:
    check = outcome.check
    if check.required_rn[k] > 0:
        demand = figure(check.phi[k] * check.required_rn[k])
        yield "φ", f"R* ÷ Rn = {demand} ÷ {figure(check.required_rn[k])} = {check.phi[k]:.3f}", ""
    for j in acting:
        gamma, effect = check.gamma[k, j], check.effects[k, j]
        name = outcome.members.schedule.loads[j].name
        yield f"γ {name}", f"S* ÷ Sn = {_term(gamma * effect, -1)} ÷ {_term(effect, -1)} = {gamma:.3f}", ""


def steps(outcome: Outcome, k: int, method: str) -> Iterator[Step]:
    check = outcome.check
    acting = [j for j, effect in enumerate(check.effects[k]) if effect]
    if acting:
        yield from (_practical if is_practical(outcome, k, method) else _design_point)(outcome, k, acting)
    yield Text("required Rn", "必要耐力"), requirement(outcome, k), "1"
    ratio = f"{figure(check.required_rn[k])} ÷ {figure(check.provided_rn[k])} = {check.utilisation[k]:.3f}"
    yield Text("utilisation", "検定比"), f"{ratio} {'≤' if check.utilisation[k] <= 1 else '>'} 1", ""
