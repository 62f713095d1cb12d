"""The probability of failure by a chosen method, with what is known about how far to trust it."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.reliability import comparators, undefined
from lsdxl.reliability.dis import OVERTIME
from lsdxl.reliability.form import NO_FAILURE, NO_SAFETY, fails_at_medians
from lsdxl.reliability.problem import LimitState, Problem, Region
from lsdxl.reliability.search import Point, search
from lsdxl.reliability.subset import Subsets
from lsdxl.reliability.survey import Survey, survey
from lsdxl.reliability.tally import Tally, accumulate
from lsdxl.text import shown, suggest

METHODS = ("auto", "dis", "okuda", "is", "mis", "ds", "slsr", "mc", "subset", "ais")

MIN_TARGET_COV, MAX_TARGET_COV = 1e-4, 0.5
MAX_BETA = 35.0
MAX_WORK = 1_500_000_000
"""The default budget of evaluations is this, divided by the number of variables plus a quarter of the terms in g."""

_COMPARATORS = {
    "okuda": comparators.okuda,
    "is": comparators.single,
    "mis": comparators.mis,
    "slsr": comparators.slsr,
    "ds": comparators.ds,
    "mc": comparators.mc,
}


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

    @property
    def converged(self) -> bool:
        """Whether the target was reached, and nothing speaks against the result."""
        return self.status.startswith("converged")


@dataclass(frozen=True)
class _Run:
    method: str
    tally: Tally
    samples: int
    per_estimate: float = 1.0


class _Analysis:
    """Estimates the rarer of failure and survival, so that β is as good where Pf is near 1 as where it is near 0."""

    def __init__(self, problem: Problem, target_cov: float, seed: int, max_evaluations: int | None) -> None:
        self.problem, self.target_cov, self.max_evaluations = problem, target_cov, max_evaluations
        self.rng = np.random.default_rng([abs(seed), seed < 0])
        self.region = Region(problem, "failed", cautious=True)
        u = self.rng.standard_normal((problem.space.dimension, 400))
        share = float(self.region.contains(u).mean())
        self.flipped = share > 0.6
        self.rough = 1 - share if self.flipped else share
        self.holds_origin = fails_at_medians(problem) != self.flipped
        if self.flipped:
            self.region = Region(problem, "safe")

    @functools.cached_property
    def points(self) -> list[Point]:
        points = search(self.problem, self.region.state)
        if points and points[0].distance > MAX_BETA and not self.holds_origin:
            raise LsdError(
                f"limit_states: β is {'-' * self.flipped}{points[0].distance:.3g}, so the probability is too near "
                f"{int(self.flipped)} to compute (the limit is {MAX_BETA:g}); check the units"
            )
        return points

    def budget(self, share: float = 1.0) -> Callable[[], bool]:
        """A test of whether a budget that starts now is spent."""
        end = self.max_evaluations or self.problem.evaluations + share * MAX_WORK / self.region.cost
        return lambda: self.problem.evaluations >= end

    @functools.cached_property
    def survey(self) -> Survey:
        return survey(self.region, self.points, self.rng, self.budget(0.4))

    def run(self, method: str, share: float = 1.0) -> _Run:
        region, target = self.region, self.target_cov
        if method == "dis":
            sampler = self.survey.sampler
            overtime = self.budget(0.6 * share * OVERTIME)
            return _Run(method, sampler.estimate(target, self.budget(0.6 * share), overtime), sampler.rays)
        if method == "subset":
            subsets = Subsets(region, self.rng, spent := self.budget(share))
            tally = accumulate(subsets.draw, target, least=30, batch=1, spent=spent)
            return _Run(method, tally, subsets.samples, subsets.samples / tally.count)
        least = 2000
        if method == "ais":
            sampler, least = self.survey.sampler, 50_000
            if not sampler.trial.count:
                sampler.prepare(target, self.budget(0.3))
            draw = comparators.importance(region, sampler.mixture, self.rng)
            share /= 1 + len(sampler.mixture.normals) / 20
        else:
            draw = _COMPARATORS[method](region, [] if method == "mc" or self.holds_origin else self.points, self.rng)
        batch = int(np.clip(200_000 // region.cost, 2000, 4096 if method == "ds" else 20_000))
        tally = accumulate(draw, target, least=least, batch=batch, spent=self.budget(share))
        return _Run(method, tally, tally.count)

    def automatic(self) -> _Run:
        """Monte Carlo where it is cheap, since it assumes nothing; else `dis`; failing that, whichever does best."""
        target, cost = self.target_cov, self.region.cost
        if self.rough * target**2 * 2e7 > cost and self.rough >= 0.025:
            return self.run("mc")
        best = self.run("dis", 0.5)
        if self.max_evaluations or not (best.tally.mean or self.points):
            return best
        affordable = best.tally.mean * target**2 * MAX_WORK > cost
        for method in ("mc",) if affordable else ("ais", "subset"):
            if best.tally.has_reached(target) and not self.unmeasured(best):
                break
            other = self.run(method, 1 if affordable else 0.6)
            if (other.tally.cov < best.tally.cov or self.unmeasured(best)) and not _differ(best.tally, other.tally, 3):
                best = other
        return best

    def unmeasured(self, run: _Run) -> tuple[int, ...]:
        return self.survey.unmeasured if run.method in ("dis", "ais") else ()

    def doubt(self, run: _Run) -> str:
        """A reason not to trust a run, even if it has reached its target."""
        if modes := self.unmeasured(run):
            return f"mode {modes[0]} may matter, but its failure region is too awkward to measure"
        if run.method in ("dis", "mc"):
            return ""
        if run.method == "is" and not self.holds_origin:
            level = scipy.special.log_ndtr([-point.distance for point in self.points if point.minimal])
            if (count := np.count_nonzero(level > level[:1] + math.log(1e-3))) > 1:
                return f"there are {count} design points, but 'is' samples around one only; use 'dis'"
        check = self.run("dis", 0.2).tally
        if _differ(run.tally, check) or _differ(check, run.tally):
            advice = "and is itself in doubt" if self.survey.unmeasured else "so use 'auto'"
            return f"'dis' gives {abs(self.flipped - check.mean):.3g}, which differs by more than chance, {advice}"
        return ""


def _differ(high: Tally, low: Tally, errors: float = 4.5) -> bool:
    return high.mean - low.mean > errors * math.hypot(high.error, low.error) + 1e-3 * high.mean


def failure_probability(
    limit_states: LimitState | Sequence[LimitState],
    variables: Sequence[Variable],
    correlation: ArrayLike | None = None,
    *,
    method: str = "auto",
    target_cov: float = 0.01,
    seed: int = 0,
    max_evaluations: int | None = None,
) -> FailureProbability:
    """The probability that any limit state is at most zero, by one of `METHODS`.

    Sampling stops at `target_cov`, or after the batch that passes `max_evaluations`: look at the result's `converged`.
    It raises if no failure is found, or if g is undefined with a probability that matters.
    """
    if method not in METHODS:
        raise LsdError(f"method: {shown(method)} is not a method; {suggest(str(method), METHODS)}")
    if not MIN_TARGET_COV <= target_cov <= MAX_TARGET_COV:
        raise LsdError(
            f"target_cov: must lie between {MIN_TARGET_COV:g} and {MAX_TARGET_COV:g} (0.01 is 1%), not {target_cov:g}"
        )
    if not isinstance(seed, int | np.integer):
        raise LsdError(f"seed: must be a whole number, but is {shown(seed)}")
    if max_evaluations is not None and not max_evaluations >= 1:
        raise LsdError(f"max_evaluations: must be at least 1, but is {max_evaluations}")
    problem = Problem(limit_states, variables, correlation)
    analysis = _Analysis(problem, target_cov, int(seed), max_evaluations)
    tolerated = min(target_cov, 0.01) / 2
    if problem.met_undefined:  # refuse before a long run, if a glance shows that it will be in vain
        undefined.probability(problem, tolerated, analysis.rng, analysis.budget(0.05))
    run = analysis.automatic() if method == "auto" else analysis.run(method)
    evaluations, chance = problem.evaluations, 0.0
    if problem.met_undefined:
        chance = undefined.probability(
            problem, tolerated * max(run.tally.mean, 1e-200), analysis.rng, analysis.budget(0.05)
        )
    if run.tally.mean <= 0:
        if not analysis.points and not analysis.holds_origin:
            raise LsdError(NO_SAFETY if analysis.flipped else NO_FAILURE)
        outcome = "survived" if analysis.flipped else "failed"
        raise LsdError(
            f"limit_states: none of {run.samples:,} samples of '{run.method}' {outcome}; "
            + ("the region seems to have no volume" if method in ("auto", "dis") else "use 'auto'")
        )
    return _result(analysis, run, evaluations, chance)


def _status(analysis: _Analysis, run: _Run, chance: float) -> str:
    tally, target = run.tally, analysis.target_cov
    doubt = analysis.doubt(run)
    if not tally.has_reached(target):
        short = f"the CoV is {tally.cov:.2%}, not {target:.2%}" if tally.cov > target else "the error bar is unsteady"
        return f"not converged: the budget is spent after {run.samples:,} samples, and {short}" + f"; {doubt}" * bool(
            doubt
        )
    if doubt:
        return f"unreliable: {doubt}"
    return "converged" + f"; g is undefined with probability {chance:.1e}, which is counted as failure" * (chance > 0)


def _result(analysis: _Analysis, run: _Run, evaluations: int, chance: float) -> FailureProbability:
    tally, flipped = run.tally, analysis.flipped
    rare = min(tally.mean, 1 - 1e-16)
    cov = max(tally.cov, min(analysis.target_cov / 10, 1e-3))  # the rays' own tolerances, where samples hardly differ
    reach = math.exp(float(scipy.special.stdtrit(tally.count - 1, 0.975)) * math.sqrt(math.log1p(cov * cov)))
    low, high = sorted(abs(flipped - min(end, 1)) for end in (rare / reach, rare * reach))
    pf, earlier = abs(flipped - rare), run.samples - tally.count * run.per_estimate
    steps = [*(step for step in tally.history if step[0] < tally.count), (tally.count, rare, cov * rare)]
    return FailureProbability(
        pf=pf,
        beta=float(scipy.special.ndtri(rare)) * (1 if flipped else -1),
        cov=cov * rare / pf,
        ci_low=low,
        ci_high=high,
        samples=run.samples,
        evaluations=evaluations,
        method=run.method,
        status=_status(analysis, run, chance),
        undefined=chance,
        history=tuple((round(earlier + n * run.per_estimate), abs(flipped - mean), error) for n, mean, error in steps),
    )
