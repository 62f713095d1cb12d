"""The running mean of independent estimates, and when to stop. Memory does not grow with their number."""

import math
from collections.abc import Callable

import numpy as np

from lsdxl import progress
from lsdxl.arrays import Array

_STEADY = 0.1  # the greatest relative variance of the variance, as in particle transport codes


class Tally:
    """Okuda's eqs. (17), (19) and (20)."""

    def __init__(self) -> None:
        self.count = 0
        self.history: list[tuple[int, float, float]] = []
        """Count, mean and standard error, as the count grew."""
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

    def is_steady(self, target_cov: float) -> bool:
        """Whether the error rests on more than a few large values, or else is far below the target."""
        mean = self._sums[0] / self.count
        fourth = self._sums @ [-3 * mean**3, 6 * mean**2, -4 * mean, 1]
        return self.cov < target_cov / 10 or bool(fourth < _STEADY * self._spread**2)

    def has_reached(self, target_cov: float) -> bool:
        return self.cov <= target_cov and self.is_steady(target_cov)

    def wanted(self, target_cov: float) -> float:
        """The count at which the target should be reached."""
        return self.count * (self.cov / target_cov) ** 2

    def next_batch(self, target_cov: float, most: int) -> int:
        short = min(self.wanted(target_cov) * 1.03 - self.count, 3 * self.count)
        return min(max(int(short), self.count // (8 if self.cov <= target_cov else 25), 1), most)


def accumulate(
    draw: Callable[[int], Array],
    target_cov: float,
    *,
    least: int,
    batch: int,
    spent: Callable[[], bool],
    tally: Tally | None = None,
) -> Tally:
    """Add batches of at most `batch` until the target is reached with at least `least`, or the budget is `spent`."""
    tally = tally or Tally()
    while tally.count < least or not tally.has_reached(target_cov):
        short = least - tally.count
        tally.add(draw(min(short, batch) if short > 0 else tally.next_batch(target_cov, batch)))
        progress.report(f"sampling: {tally.count:,} samples, CoV {min(tally.cov, 9.99):.1%} of {target_cov:.1%} wanted")
        if tally.count > 1 and spent():
            break
    return tally
