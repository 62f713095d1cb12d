"""The probability of failure by a chosen method, with what is known about how far to trust it."""

import functools
import math
from collections.abc import Sequence

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.reliability import comparators, modules, result, undefined, wording
from lsdxl.reliability.dis import Sampler
from lsdxl.reliability.form import Certain, OutOfReach, fails_at_medians, nothing_found, points_by_part
from lsdxl.reliability.problem import LimitStates, Problem, Region
from lsdxl.reliability.result import FailureProbability
from lsdxl.reliability.search import Point, Search
from lsdxl.reliability.subset import Subsets
from lsdxl.reliability.tally import Budget, Estimate, accumulate
from lsdxl.text import Text, shown, suggest

METHODS = ("auto", "dis", "okuda", "is", "mis", "ds", "slsr", "mc", "subset", "ais")

MIN_TARGET_COV, MAX_TARGET_COV = 1e-4, 0.5
MAX_BETA = 35.0
MAX_WORK = 1_500_000_000  # a method's budget: a normal variable's value counts 1, another's 4, and a step of g 1/4
GLANCE, MOSTLY = 400, 0.6  # if more than this share of so many plain samples fail, survival is estimated instead
CHEAP = 2e6  # the work up to which `auto` takes Monte Carlo, about that of `dis`, if ten of those samples failed
LEAST, LEAST_RUNS, LEAST_AIS = 2000, 30, 50_000  # samples of a comparator, runs of `subset`, and samples of `ais`
UNDEFINED = 0.005  # g may be undefined with this share of the probability, or half the target CoV if that is less
ANOTHER_POINT = 1e-3  # `is` is unreliable if a second design point has this share of the first one's Φ(−β)
CHANCE = 4.5  # two methods disagree if they differ by more than so many standard errors

_COMPARATORS = {
    "okuda": comparators.okuda,
    "is": comparators.single,
    "mis": comparators.mis,
    "slsr": comparators.slsr,
    "ds": comparators.ds,
    "mc": comparators.mc,
}


class _Analysis:
    """Estimates the rarer of failure and survival, so that β is as good where Pf is near 1 as where it is near 0."""

    def __init__(self, problem: Problem, target_cov: float, seed: int, max_evaluations: int | None) -> None:
        self.problem, self.target_cov, self.max_evaluations = problem, target_cov, max_evaluations
        self.rng = np.random.default_rng([abs(seed), seed < 0])
        # The formulas as given, for the methods that count points. An undefined one counts as failed.
        self.region = Region(problem, problem.event(problem.parts, safe=False, read=False), cautious=True)
        share = float(self.region.contains(self.rng.standard_normal((problem.space.dimension, GLANCE))).mean())
        self.safe, self.rough = share > MOSTLY, share
        if self.safe:
            self.region, self.rough = Region(problem, problem.event(problem.parts, safe=True, read=False)), 1 - share

    @functools.cached_property
    def holds_origin(self) -> bool:
        return fails_at_medians(self.problem) != self.safe

    @functools.cached_property
    def points(self) -> list[Point]:
        points = list(points_by_part(self.problem, safe=self.safe))
        if points and points[0].distance > MAX_BETA:
            beta, refusal = (-points[0].distance, Certain) if self.safe else (points[0].distance, OutOfReach)
            raise refusal(wording.TOO_FAR.format(beta, self.safe, MAX_BETA).now())
        return points

    def budget(self, share: float = 1.0) -> Budget:
        return Budget(self.problem, share * MAX_WORK, self.max_evaluations)

    def run(self, method: str, share: float = 1.0) -> Estimate:
        problem, region, target = self.problem, self.region, self.target_cov
        if method == "dis":
            event = problem.event(problem.parts, safe=self.safe)
            return modules.probability(problem, event, target, self.rng, self.budget(2 * share))
        if not self.rough and not self.points:  # no sampling can succeed
            return Estimate(0, 0, 0, 0, False, [])
        if method == "subset":
            subsets = Subsets(region, self.rng, budget := self.budget(share))
            found = accumulate(subsets.draw, target, budget, least=LEAST_RUNS, batch=1)
            history = [(round(n * subsets.samples / found.count), mean, error) for n, mean, error in found.history]
            return found._replace(samples=subsets.samples, history=history)
        batch = int(np.clip(200_000 // region.cost, LEAST, 4096 if method == "ds" else 20_000))
        if method == "ais":
            search = Search(Region(problem, problem.event(problem.parts, safe=self.safe)))
            sampler = Sampler(search, target, self.rng, self.budget(share))
            draw, share = (
                comparators.importance(region, sampler.mixture, self.rng),
                share / (1 + len(sampler.mixture.normals) / 20),
            )
            found = accumulate(draw, target, self.budget(share), least=LEAST_AIS, batch=batch)
            return found._replace(unmeasured=sampler.unmeasured > modules.UNMEASURED * found.mean)
        if method == "ds":  # rays need the formulas taken apart, to see a band beside a pole
            region = Region(problem, problem.event(problem.parts, safe=self.safe))
        draw = _COMPARATORS[method](region, [] if method == "mc" or self.holds_origin else self.points, self.rng)
        return accumulate(draw, target, self.budget(share), least=LEAST, batch=batch)

    def automatic(self) -> tuple[str, Estimate]:
        """Monte Carlo where it is cheap, since it assumes nothing; else `dis`; failing that, `mc` or `subset`."""
        work = self.region.cost / self.target_cov**2  # of Monte Carlo, times the probability
        if self.rough * GLANCE >= 10 and work * (1 - self.rough) < CHEAP * self.rough:
            return "mc", self.run("mc")
        first = self.run("dis")
        if (first.reached and not first.unmeasured) or self.max_evaluations or not first.mean:
            return "dis", first
        method = "mc" if work < MAX_WORK * first.mean else "subset"
        other = self.run(method)
        return (method, other) if other.reached and not _exceeds(first, other) else ("dis", first)

    def doubt(self, method: str, found: Estimate) -> Text | None:
        """A reason not to trust a run, even if it has reached its target."""
        if found.unmeasured:
            return wording.UNMEASURED
        if method in ("dis", "mc"):
            return None
        if method == "is" and not self.holds_origin:
            level = scipy.special.log_ndtr([-point.distance for point in self.points])
            if (count := np.count_nonzero(level > level[:1] + math.log(ANOTHER_POINT))) > 1:
                return wording.SEVERAL_POINTS.format(count)
        check = self.run("dis", 0.1)
        if _exceeds(found, check) or _exceeds(check, found):
            advice = wording.UNMEASURED if check.unmeasured else wording.USE_AUTO
            return wording.DIFFERS.format(1 - check.mean if self.safe else check.mean, advice)
        return None

    def refusal(self, method: str, samples: int) -> LsdError:
        """Why nothing was found."""
        if not self.points and not self.holds_origin:
            return nothing_found(safe=self.safe)
        outcome = wording.SURVIVED if self.safe else wording.FAILED
        advice = wording.NO_VOLUME if method == "dis" else wording.USE_AUTO
        return LsdError(wording.NO_HITS.format(samples, method, outcome, advice).now())


def _exceeds(high: Estimate, low: Estimate) -> bool:
    return high.mean - low.mean > CHANCE * math.hypot(high.error, low.error) + result.LEAST_COV * high.mean


def failure_probability(
    limit_states: LimitStates,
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
        raise LsdError(wording.BAD_METHOD.format(shown(method), suggest(str(method), METHODS)).now())
    if not MIN_TARGET_COV <= target_cov <= MAX_TARGET_COV:
        raise LsdError(wording.BAD_TARGET.format(MIN_TARGET_COV, MAX_TARGET_COV, target_cov).now())
    if not isinstance(seed, int | np.integer):
        raise LsdError(wording.BAD_SEED.format(shown(seed)).now())
    if max_evaluations is not None and not max_evaluations >= 1:
        raise LsdError(wording.BAD_BUDGET.format(max_evaluations).now())
    problem = Problem(limit_states, variables, correlation)
    analysis = _Analysis(problem, target_cov, int(seed), max_evaluations)
    tolerated = min(target_cov / 2, UNDEFINED)
    if problem.undefined:  # refuse before a long run, if a glance shows that it will be in vain
        undefined.probability(problem, tolerated, analysis.rng, analysis.budget(0.1))
    method, found = analysis.automatic() if method == "auto" else (method, analysis.run(method))
    evaluations = problem.evaluations
    chance = undefined.probability(problem, tolerated * max(found.mean, 1e-200), analysis.rng, analysis.budget(0.1))
    if found.mean <= scipy.special.ndtr(-MAX_BETA):
        raise analysis.refusal(method, found.samples)
    doubt = analysis.doubt(method, found)
    if method in ("dis", "ds"):  # which leave the undefined points out
        found = found._replace(mean=found.mean - chance if analysis.safe else found.mean + chance)
    status = result.status(method, found, target_cov, doubt, chance)
    return result.described(found, target_cov, method, evaluations, status, chance, safe=analysis.safe)
