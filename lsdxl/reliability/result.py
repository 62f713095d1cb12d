"""A probability of failure as the caller gets it, with its status in words."""

import math
from dataclasses import dataclass, field

import scipy

from lsdxl.reliability import wording
from lsdxl.reliability.tally import Estimate
from lsdxl.text import Text

LEAST_COV = 1e-3  # the rays' own tolerance: no less is claimed where samples hardly differ, unless the target is near


@dataclass(frozen=True)
class FailureProbability:
    """`status` is "converged", "not converged" or "unreliable", and then the reason if there is anything to say."""

    pf: float
    beta: float
    """−Φ⁻¹(pf), the generalized index."""
    cov: float
    ci_low: float
    ci_high: float
    """The ends of the 95% confidence interval."""
    samples: int
    """Rays for `dis` and `ds`, otherwise points. Trial runs count."""
    evaluations: int
    """Points at which g was evaluated. The search for design points counts."""
    method: str
    status: str
    undefined: float
    """The probability that g has no value, which is counted as failure."""
    history: tuple[tuple[int, float, float], ...]
    """Samples, pf and its standard error, as the run went on."""
    status_text: Text = field(default=wording.CONVERGED, repr=False)
    """The status in both languages."""

    @property
    def converged(self) -> bool:
        """Whether the target was reached, and nothing speaks against the result."""
        return self.status.startswith("converged")


def status(method: str, found: Estimate, target_cov: float, doubt: Text | None, undefined: float) -> Text:
    if not found.reached:
        short = wording.SHORT.format(found.cov, target_cov) if found.cov > target_cov else wording.UNSTEADY
        advice = wording.RAISE_TARGET if method == "dis" else wording.USE_AUTO
        return wording.NOT_CONVERGED.format(found.samples, short, doubt or advice)
    if doubt:
        return wording.UNRELIABLE.format(doubt)
    return wording.COUNTED.format(undefined) if undefined else wording.CONVERGED


def described(
    found: Estimate, target_cov: float, method: str, evaluations: int, status: Text, undefined: float, *, safe: bool
) -> FailureProbability:
    """From an estimate of failure, or with `safe` of survival. The interval is Student's, on the logarithm."""

    def failing(chance: float) -> float:
        return 1 - chance if safe else chance

    rare = min(found.mean, 1 - 1e-16)
    cov = max(found.cov, min(target_cov / 10, LEAST_COV))
    reach = math.exp(float(scipy.special.stdtrit(found.count - 1, 0.975)) * math.sqrt(math.log1p(cov * cov)))
    low, high = sorted(failing(min(end, 1)) for end in (rare / reach, rare * reach))
    steps = [*(step for step in found.history if step[0] < found.samples), (found.samples, rare, cov * rare)]
    return FailureProbability(
        pf=failing(rare),
        beta=float(scipy.special.ndtri(rare)) * (1 if safe else -1),
        cov=cov * rare / failing(rare),
        ci_low=low,
        ci_high=high,
        samples=found.samples,
        evaluations=evaluations,
        method=method,
        status=status.en,
        undefined=undefined,
        history=tuple((n, failing(mean), error) for n, mean, error in steps),
        status_text=status,
    )
