"""The running mean of independent estimates, and when to stop. Memory does not grow with their number."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.reliability import wording
from lsdxl.reliability.problem import Problem

STEADY = 0.1  # the greatest relative variance of the variance, at which an error bar is believed
FIRST_LOOK, HOPELESS = 0.05, 1.5  # after this share of its budget, a run ends if it would at best need so many budgets
PREPARING = 0.25  # the share of the budget that may go on fits and trials
TAIL_LIMIT, MAX_TAIL = 0.5, 0.9  # weights with a tail index over the first have no variance; near 1, no mean
ALMOST_ONE = 1 - 1e-16  # the greatest probability whose complement is not zero
_LARGEST = 1000  # values kept for the tail index
_FIRST_MARK, _MARKS = 200, 1.2  # the history starts near this count, and has an entry when that has grown so much


class Tally:
    """Okuda's eqs. (17), (19) and (20), and what the largest values tell of those not yet met."""

    def __init__(self) -> None:
        self.count, self.mean, self.error, self.cov = 0, 0.0, 0.0, math.inf
        self.unsteadiness = 0.0  # the relative variance of the variance: about 1/k, if k values make up the error
        self.history: list[tuple[int, float, float]] = []  # count, mean and standard error, as the count grew
        self._unit = 1e-300  # the largest value. The powers of tiny probabilities would underflow
        self._sums, self._largest = np.zeros(4), np.empty(0)

    def add(self, values: Array) -> None:
        self._largest = np.sort(np.append(self._largest, values[values > 0]))[-_LARGEST:]
        unit, self._unit = self._unit, max(self._unit, float(np.abs(values).max()))
        self._sums *= (unit / self._unit) ** np.arange(1, 5)
        for some in np.array_split(values / self._unit, 1 + len(values) // (self.count // 4 + _FIRST_MARK)):
            squares, self.count = some * some, self.count + len(some)
            self._sums += some.sum(), squares.sum(), squares @ some, squares @ squares
            mean = float(self._sums[0]) / self.count
            spread = max(float(self._sums[1]) - mean * mean * self.count, 0)
            self.mean = mean * self._unit
            self.error = math.sqrt(spread / max(self.count * (self.count - 1), 1)) * self._unit
            if not self.history or self.count >= _MARKS * self.history[-1][0]:
                self.history.append((self.count, self.mean, self.error))
        fourth = float(self._sums @ [-3 * mean**3, 6 * mean**2, -4 * mean, 1])
        self.unsteadiness = min(max(fourth, 0) / spread**2, 1) if spread**2 else 0.0
        self.cov = self.error / self.mean if self.mean > 0 else math.inf

    def has_reached(self, target_cov: float) -> bool:
        """Whether the error is small enough, and rests on more than a few large values unless it is far smaller."""
        return self.cov <= target_cov and (self.cov < target_cov / 10 or self.unsteadiness < STEADY)

    def wanted(self, target_cov: float) -> float:
        """The count at which the target should be reached."""
        return self.count * (self.cov / target_cov) ** 2

    def growth(self, target_cov: float) -> float:
        """The least factor by which the count must grow. One large value fades faster than many."""
        excess = self.cov / target_cov
        return max(excess, excess**2 * (1 - math.sqrt(self.unsteadiness)) ** 2) if excess < math.inf else excess

    @property
    def tail_index(self) -> float:
        """Hill's estimate from the largest 3·√n, as many as Vehtari et al. take in Pareto-smoothed sampling."""
        top = self._largest[-int(3 * math.sqrt(self.count)) :]
        return float(np.log(top[1:] / top[0]).mean()) if len(top) > 1 else math.inf

    @property
    def bound(self) -> float:
        """The standard error plus its own error; with twice what a Pareto tail holds beyond the largest weight."""
        beyond = self._unit / self.count * (index := min(self.tail_index, MAX_TAIL)) / (1 - index)
        return math.hypot(self.error * (1 + math.sqrt(self.unsteadiness) / 2), 2 * beyond)


class Estimate(NamedTuple):
    """What a method gave for a region's probability."""

    mean: float
    error: float
    values: int  # the number of independent ones behind it
    samples: int
    reached: bool
    history: list[tuple[int, float, float]]
    unmeasured: bool = False  # whether a part of the region that may matter could not be measured

    @property
    def cov(self) -> float:
        return self.error / self.mean if self.mean > 0 else math.inf


class Budget:
    """So much work from now on, or else so many evaluations in all. Work is counted, not timed, so results repeat."""

    def __init__(self, problem: Problem, work: float, max_evaluations: int | None = None) -> None:
        self._problem, self._start, self._work, self._most = problem, problem.work, work, max_evaluations

    @property
    def used(self) -> float:
        return self._problem.evaluations / self._most if self._most else (self._problem.work - self._start) / self._work

    def ends(self, growth: float = 1) -> bool:
        """Whether it is spent, or is far from enough for the work so far to grow by that factor."""
        return self.used >= 1 or (not self._most and self.used > FIRST_LOOK and self.used * growth > HOPELESS)


def accumulate(draw: Callable[[int], Array], target_cov: float, budget: Budget, *, least: int, batch: int) -> Estimate:
    """Add what seems to be lacking, a `batch` at most, until `least` or more reach the target, or the budget ends."""
    tally = Tally()
    while (count := tally.count) < least or not tally.has_reached(target_cov):
        lacking = least - count if count < least else np.clip(tally.wanted(target_cov) - count, count / 20, 3 * count)
        tally.add(draw(min(math.ceil(lacking), batch)))
        progress.report(wording.SAMPLING.format(tally.count, min(tally.cov, 9.99), target_cov).now())
        if tally.count > 1 and budget.ends(tally.growth(target_cov)):
            break
    return Estimate(tally.mean, tally.error, tally.count, tally.count, tally.has_reached(target_cov), tally.history)
