"""The probability of failure by a chosen method, with what is known about how far to trust it."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.reliability import comparators, modules, undefined, wording
from lsdxl.reliability.dis import Sampler
from lsdxl.reliability.form import Certain, OutOfReach, nothing_found, points_by_part
from lsdxl.reliability.problem import LimitStates, Problem, Region
from lsdxl.reliability.search import Point, Search
from lsdxl.reliability.space import beside_origin
from lsdxl.reliability.tally import ALMOST_ONE, Budget, Estimate, accumulate
from lsdxl.text import Text, shown, suggest

METHODS = ("auto", "dis", "okuda", "is", "mis", "ds", "slsr", "mc", "subset", "ais")

MIN_TARGET_COV, MAX_TARGET_COV = 1e-4, 0.5  # finer than the rays' own tolerance, and too coarse for an error bar
MAX_BETA = 35.0  # beyond which probabilities are too small for floating point
MAX_WORK = 1_500_000_000  # a method's budget: a normal variable's value counts 1, another's 4, and a step of g 1/4
DIS_SHARE, CHECK_SHARE = (
    2.0,
    0.1,
)  # of that: for `dis` (twice for `ds`), and for a check or a run known to be unreliable
GLANCE, MOSTLY = 400, 0.6  # if more than this share of so many plain samples fail, survival is estimated instead
CHEAP, HITS = 2e6, 10  # the work up to which `auto` takes Monte Carlo, if so many of those samples failed
LEAST, LEAST_RUNS, LEAST_AIS = 2000, 30, 50_000  # samples of a comparator, runs of `subset`, and samples of `ais`
BATCH, BATCH_WORK = 20_000, 200_000  # a comparator's samples at once, and their work
LEAST_COV = 1e-3  # the rays' own tolerance: no less is claimed where samples hardly differ, unless the target is near
UNDEFINED = 0.005  # g may be undefined with this share of the probability, or half the target CoV if that is less
ANOTHER_POINT = 1e-3  # `is` is unreliable if a second design point has this share of the first one's Φ(−β)
CHANCE = 4.5  # two methods disagree if they differ by more than so many standard errors


@dataclass(frozen=True)
class FailureProbability:
    """`status` is "converged", "not converged" or "unreliable", and then the reason if there is anything to say."""

    pf: float
    beta: float  # −Φ⁻¹(pf), the generalized index
    cov: float
    ci_low: float  # the ends of the 95% confidence interval
    ci_high: float
    samples: int  # rays for `dis` and `ds`, otherwise points. Trial runs count
    evaluations: int  # points at which g was evaluated. The search for design points counts
    method: str
    status: str
    undefined: float  # the probability that g has no value, which is counted as failure
    history: tuple[tuple[int, float, float], ...]  # samples, pf and its standard error, as the run went on
    status_text: Text = field(default=wording.CONVERGED, repr=False)  # in both languages

    @property
    def converged(self) -> bool:
        """Whether the target was reached, and nothing speaks against the result."""
        return self.status.startswith("converged")


class _Analysis:
    """Estimates the rarer of failure and survival, so that β is as good where Pf is near 1 as where it is near 0."""

    def __init__(self, problem: Problem, target_cov: float, seed: int, max_evaluations: int | None) -> None:
        self.problem, self.target_cov, self.max_evaluations = problem, target_cov, max_evaluations
        self.rng = np.random.default_rng([abs(seed), seed < 0])
        self.region = Region(problem, problem.event(safe=False, read=False), cautious=True)  # for counting points
        share = float(self.region.contains(self.rng.standard_normal((problem.space.dimension, GLANCE))).mean())
        self.safe, self.rough = share > MOSTLY, 1 - share if share > MOSTLY else share
        self.region = Region(problem, problem.event(safe=True, read=False)) if self.safe else self.region
        self.holds_origin = bool(self.region.contains(beside_origin(problem.space.dimension))[0])

    @functools.cached_property
    def points(self) -> list[Point]:
        points = list(points_by_part(self.problem, safe=self.safe))
        if points and points[0].distance > MAX_BETA:
            beta, refusal = (-points[0].distance, Certain) if self.safe else (points[0].distance, OutOfReach)
            raise refusal(wording.TOO_FAR.format(beta, self.safe, MAX_BETA).now())
        return points

    @property
    def rivals(self) -> int:
        level = scipy.special.log_ndtr([] if self.holds_origin else [-point.distance for point in self.points])
        return int(np.count_nonzero(level > level[:1] + math.log(ANOTHER_POINT)))

    def budget(self, share: float = 1.0) -> Budget:
        return Budget(self.problem, share * MAX_WORK, self.max_evaluations)

    def run(self, method: str, share: float = 1.0) -> Estimate:
        problem, region, target, rng = self.problem, self.region, self.target_cov, self.rng
        if method == "dis":
            budget = self.budget(DIS_SHARE * share)
            tree = modules.split(problem, problem.event(safe=self.safe), target, rng, budget)
            return modules.estimate(tree, target, budget)
        if not self.rough and not self.points:  # no sampling can succeed
            return Estimate(0, 0, 0, 0, False, [])
        budget, before, batch = self.budget(), problem.evaluations, int(np.clip(BATCH_WORK / region.cost, LEAST, BATCH))
        if method == "subset":
            found = accumulate(comparators.subset(region, budget, rng), target, budget, least=LEAST_RUNS, batch=1)
            each = (problem.evaluations - before) // found.values
            return found._replace(samples=each * found.values, history=[(n * each, a, b) for n, a, b in found.history])
        read = Region(problem, problem.event(safe=self.safe)) if method in ("ais", "ds") else region
        if method == "ais":
            sampler = Sampler(Search(read), target, rng, budget)
            draw = comparators.importance(region, sampler.mixture, rng)
            found = accumulate(draw, target, budget, least=LEAST_AIS, batch=batch)
            return found._replace(unmeasured=sampler.unmeasured > modules.UNMEASURED * found.mean)
        points = [] if method == "mc" or self.holds_origin else self.points
        draw = comparators.BY_NAME[method](read, points[:1] if method == "is" else points, rng)
        share = 2 * DIS_SHARE if method == "ds" else CHECK_SHARE if method == "is" and self.rivals > 1 else 1
        return accumulate(draw, target, self.budget(share), least=LEAST, batch=batch)

    def automatic(self) -> tuple[str, Estimate]:
        """Monte Carlo where it is cheap, since it assumes nothing; else `dis`; failing that, `mc` or `subset`."""
        work = self.region.cost / self.target_cov**2  # of Monte Carlo, times the probability
        if self.rough * GLANCE >= HITS and work * (1 - self.rough) < CHEAP * self.rough:
            return "mc", self.run("mc")
        first = self.run("dis")
        if (first.reached and not first.unmeasured) or self.max_evaluations or not first.mean:
            return "dis", first
        other = self.run(method := "mc" if work < MAX_WORK * first.mean else "subset")
        return (method, other) if other.reached and not _exceeds(first, other) else ("dis", first)

    def doubt(self, method: str, found: Estimate) -> Text | None:
        """A reason not to trust a run, even if it has reached its target."""
        if found.unmeasured:
            return wording.UNMEASURED
        if method in ("dis", "mc"):
            return None
        if method == "is" and self.rivals > 1:
            return wording.SEVERAL_POINTS.format(self.rivals)
        check = self.run("dis", CHECK_SHARE)
        if _exceeds(found, check) or _exceeds(check, found):
            advice = wording.UNMEASURED if check.unmeasured else wording.USE_AUTO
            return wording.DIFFERS.format(1 - check.mean if self.safe else check.mean, advice)
        return None

    def status(self, method: str, found: Estimate, chance: float) -> Text:
        """Raises if nothing was found."""
        if found.mean <= scipy.special.ndtr(-MAX_BETA):
            if not self.points and not self.holds_origin:
                raise nothing_found(safe=self.safe)
            outcome = wording.SURVIVED if self.safe else wording.FAILED
            advice = wording.NO_VOLUME if method == "dis" else wording.USE_AUTO
            raise LsdError(wording.NO_HITS.format(found.samples, method, outcome, advice).now())
        doubt, target = self.doubt(method, found), self.target_cov
        if not found.reached:
            short = wording.SHORT.format(found.cov, target) if found.cov > target else wording.UNSTEADY
            advice = (
                wording.RAISE_TARGET.format(min(2 * found.cov, MAX_TARGET_COV)) if method == "dis" else wording.USE_AUTO
            )
            return wording.NOT_CONVERGED.format(found.samples, short, doubt or advice)
        if doubt:
            return wording.UNRELIABLE.format(doubt)
        return wording.COUNTED.format(chance) if chance else wording.CONVERGED

    def result(self, method: str, found: Estimate, evaluations: int, chance: float) -> FailureProbability:
        """With the `chance` that g is undefined, which rays leave out. The interval is Student's, on the logarithm."""

        def failing(probability: float) -> float:
            return 1 - probability if self.safe else probability

        status, left_out = self.status(method, found, chance), chance if method in ("dis", "ds") else 0
        rare = min(found.mean - left_out if self.safe else found.mean + left_out, ALMOST_ONE)
        cov = max(found.cov, min(self.target_cov / 10, LEAST_COV))
        reach = math.exp(float(scipy.special.stdtrit(found.values - 1, 0.975)) * math.sqrt(math.log1p(cov * cov)))
        low, high = sorted(failing(min(end, 1)) for end in (rare / reach, rare * reach))
        steps = [*(step for step in found.history if step[0] < found.samples), (found.samples, rare, cov * rare)]
        history = tuple((count, failing(mean), error) for count, mean, error in steps)
        pf, beta = failing(rare), float(scipy.special.ndtri(rare)) * (1 if self.safe else -1)
        return FailureProbability(
            pf, beta, cov * rare / pf, low, high, found.samples, evaluations, method, status.en, chance, history, status
        )


def _exceeds(high: Estimate, low: Estimate) -> bool:
    return high.mean - low.mean > CHANCE * math.hypot(high.error, low.error) + LEAST_COV * high.mean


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
        undefined.probability(problem, tolerated, analysis.rng, analysis.budget(CHECK_SHARE))
    method, found = analysis.automatic() if method == "auto" else (method, analysis.run(method))
    evaluations, tolerated = problem.evaluations, tolerated * max(found.mean, scipy.special.ndtr(-MAX_BETA))
    chance = undefined.probability(problem, tolerated, analysis.rng, analysis.budget(CHECK_SHARE))
    return analysis.result(method, found, evaluations, chance)
