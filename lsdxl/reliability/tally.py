"""The running mean of independent estimates, and when to stop. Memory does not grow with their number."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.reliability import wording
from lsdxl.reliability.problem import Problem

STEADY = 0.1  # the greatest relative variance of the variance, as in particle transport codes
FIRST_LOOK, HOPELESS = 0.05, 1.5  # after this share of its budget, a run ends if it would at best need so many budgets
TAIL_LIMIT, TAIL_PENALTY = 0.55, 3.0  # weights with a tail index over 0.5 have no variance: their error counts thrice
_LARGEST = 1000  # weights kept for the tail index


class Tally:
    """Okuda's eqs. (17), (19) and (20)."""

    def __init__(self) -> None:
        self.count = 0
        self.history: list[tuple[int, float, float]] = []  # count, mean and standard error, as the count grew
        self._unit = 0.0  # the powers of tiny probabilities would underflow
        self._sums = np.zeros(4)

    def add(self, values: Array) -> None:
        largest = float(np.abs(values).max())
        if largest > self._unit:
            self._sums *= (self._unit / largest) ** np.arange(1, 5)
            self._unit = largest
        start = 0
        while start < len(values):
            mark = max(self.history[-1][0] * 5 // 4, self.count + 1) if self.history else min(len(values), 100)
            some = values[start : start + mark - self.count] / (self._unit or 1)
            squares = some * some
            self._sums += some.sum(), squares.sum(), squares @ some, squares @ squares
            self.count += len(some)
            start += len(some)
            if self.count == mark:
                self.history.append((self.count, self.mean, self.error))

    @property
    def mean(self) -> float:
        return float(self._sums[0] / max(self.count, 1) * self._unit)

    @property
    def _spread(self) -> float:
        return max(float(self._sums[1] - self._sums[0] ** 2 / max(self.count, 1)), 0.0)

    @property
    def error(self) -> float:
        return math.sqrt(self._spread / max(self.count * (self.count - 1), 1)) * self._unit

    @property
    def cov(self) -> float:
        return self.error / self.mean if self.mean > 0 else math.inf

    @property
    def unsteadiness(self) -> float:
        """The relative variance of the variance: about 1/k, if k large values make up the error."""
        mean = self._sums[0] / self.count
        fourth = float(self._sums @ [-3 * mean**3, 6 * mean**2, -4 * mean, 1])
        return min(max(fourth, 0) / self._spread**2, 1) if self._spread**2 else 0.0

    def has_reached(self, target_cov: float) -> bool:
        """Whether the error is small enough, and rests on more than a few large values unless it is far smaller."""
        return self.cov <= target_cov and (self.cov < target_cov / 10 or self.unsteadiness < STEADY)

    def wanted(self, target_cov: float) -> float:
        """The count at which the target should be reached."""
        return self.count * (self.cov / target_cov) ** 2

    def growth(self, target_cov: float) -> float:
        """The least factor by which the count must grow. One large value fades faster than many."""
        excess = self.cov / target_cov
        return max(excess, excess**2 * (1 - math.sqrt(self.unsteadiness))) if excess < math.inf else excess

    def next_batch(self, target_cov: float, most: int) -> int:
        """A little more than seems to be lacking, and not so few that batches become many."""
        short = min(self.wanted(target_cov) * 1.03 - self.count, 3 * self.count)
        return min(max(int(short), self.count // (8 if self.cov <= target_cov else 25), 1), most)


class Weights(Tally):
    """A tally of importance weights, whose error bar allows for its own doubt and for a heavy tail."""

    def __init__(self) -> None:
        super().__init__()
        self._largest = np.empty(0)

    def add(self, values: Array) -> None:
        super().add(values)
        self._largest = np.sort(np.append(self._largest, values[values > 0]))[-_LARGEST:]

    @property
    def tail_index(self) -> float:
        """Hill's estimate from the largest 3·√n, as many as Vehtari et al. take in Pareto-smoothed sampling."""
        top = self._largest[-int(3 * math.sqrt(self.count)) :]
        return float(np.log(top[1:] / top[0]).mean()) if len(top) > 1 else math.inf

    @property
    def bound(self) -> float:
        """The standard error, plus two standard errors of itself."""
        doubt = 1 + math.sqrt(self.unsteadiness)
        return self.error * doubt * (TAIL_PENALTY if self.tail_index > TAIL_LIMIT else 1)


class Estimate(NamedTuple):
    """What a method gave for a region's probability."""

    mean: float
    error: float
    count: int  # of the independent values behind it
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
    """Add batches of at most `batch` until the target is reached with at least `least`, or the budget ends."""
    tally = Tally()
    while tally.count < least or not tally.has_reached(target_cov):
        short = least - tally.count
        tally.add(draw(min(short, batch) if short > 0 else tally.next_batch(target_cov, batch)))
        progress.report(wording.SAMPLING.format(tally.count, min(tally.cov, 9.99), target_cov).now())
        if tally.count > 1 and budget.ends(tally.growth(target_cov)):
            break
    return Estimate(tally.mean, tally.error, tally.count, tally.count, tally.has_reached(target_cov), tally.history)
