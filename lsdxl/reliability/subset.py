"""Subset simulation (Au and Beck), with an error bar from independent runs.

A first run chooses the levels and step sizes. The runs that count keep them fixed, which makes each one unbiased.
"""

import numpy as np

from lsdxl.arrays import Array
from lsdxl.reliability.problem import Region
from lsdxl.reliability.tally import Budget

CHAIN, MAX_LEVELS = 10, 60  # each level keeps one point in so many, and grows a Markov chain of that length from it
POINTS, MANY_VARIABLES = 20_000, 25  # at each level, or a quarter of that with more variables
ACCEPTED = 0.4  # the share of moves that the step is tuned to


class Subsets:
    def __init__(self, region: Region, rng: np.random.Generator, budget: Budget) -> None:
        self.region, self.rng = region, rng
        self.count = POINTS if region.space.dimension <= MANY_VARIABLES else POINTS // 4
        self.samples = 0
        u = rng.standard_normal((region.space.dimension, self.count))
        self.levels: list[tuple[float, float]] = []
        g, step = self._margin(u), 0.6
        while len(self.levels) < MAX_LEVELS and not budget.ends():
            level = float(np.quantile(g, 1 / CHAIN, method="lower"))
            if level == g.max():  # a plateau: go on from whatever lies below it
                level = float(g[g < level].max(initial=0))
            if level <= 0:
                break
            self.levels.append((level, step))
            u, g, accepted = self._spread(u, g, level, step)
            step = min(step * np.exp(2 * (accepted - ACCEPTED)), 1)

    def _margin(self, u: Array) -> Array:
        self.samples += u.shape[1]
        return np.asarray(self.region.margins(self.region.evaluate(u)).min(axis=0))

    def _spread(self, u: Array, g: Array, level: float, step: float) -> tuple[Array, Array, float]:
        """Markov chains below a level, from the points that are there, and the share of moves accepted."""
        seeds = np.resize(self.rng.permutation(np.flatnonzero(g <= level)), self.count // CHAIN)
        us, gs, accepted = [u[:, seeds]], [g[seeds]], 0.0
        for _ in range(CHAIN):
            tried = np.sqrt(1 - step * step) * us[-1] + step * self.rng.standard_normal(us[-1].shape)
            margin = self._margin(tried)
            moves = margin <= level
            us.append(np.where(moves, tried, us[-1]))
            gs.append(np.where(moves, margin, gs[-1]))
            accepted += moves.mean() / CHAIN
        return np.hstack(us[1:]), np.concatenate(gs[1:]), accepted

    def _run(self) -> float:
        u = self.rng.standard_normal((self.region.space.dimension, self.count))
        g, probability = self._margin(u), 1.0
        for level, step in self.levels:
            probability *= float(np.mean(g <= level))
            if not probability:
                return 0.0
            u, g, _ = self._spread(u, g, level, step)
        return probability * float(np.mean(g <= 0))

    def draw(self, runs: int) -> Array:
        return np.array([self._run() for _ in range(runs)])
