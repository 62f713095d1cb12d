"""Subset simulation (Au and Beck), with an error bar from independent runs.

A first run chooses the levels and step sizes. The runs that count keep them fixed, which makes each one unbiased.
"""

from collections.abc import Callable

import numpy as np

from lsdxl.arrays import Array
from lsdxl.reliability.problem import Region

_CHAIN = 10
_MOST_LEVELS = 60


class Subsets:
    def __init__(self, region: Region, rng: np.random.Generator, spent: Callable[[], bool]) -> None:
        self.region, self.rng = region, rng
        self.count = 20_000 if region.space.dimension <= 25 else 5000
        self.samples = 0
        u = rng.standard_normal((region.space.dimension, self.count))
        margins = np.nan_to_num(self._margins(u), posinf=1e300, neginf=-1e300)
        spread = np.subtract(*np.quantile(margins, [0.75, 0.25], axis=1, keepdims=True))
        self.scale = np.where(spread > 0, spread, 1)  # so that limit states in different units weigh alike
        self.levels: list[tuple[float, float]] = []
        g, step = self._margin(u), 0.6
        while len(self.levels) < _MOST_LEVELS and not spent():
            level = float(np.quantile(g, 1 / _CHAIN, method="lower"))
            if level == g.max():  # a plateau: go on from whatever lies below it
                level = float(g[g < level].max(initial=0))
            if level <= 0:
                break
            self.levels.append((level, step))
            u, g, accepted = self._spread(u, g, level, step)
            step = min(step * np.exp(2 * (accepted - 0.4)), 1)

    def _margins(self, u: Array) -> Array:
        self.samples += u.shape[1]
        return self.region.margins(self.region.space.values(self.region.space.normals(u)))

    def _margin(self, u: Array) -> Array:
        margins = self._margins(u)
        return np.asarray(np.where(margins > 0, np.maximum(margins / self.scale, 1e-300), 0).min(axis=0))

    def _spread(self, u: Array, g: Array, level: float, step: float) -> tuple[Array, Array, float]:
        """Markov chains below a level, from the points that are there, and the share of moves accepted."""
        seeds = np.resize(self.rng.permutation(np.flatnonzero(g <= level)), self.count // _CHAIN)
        us, gs, accepted = [u[:, seeds]], [g[seeds]], 0.0
        for _ in range(_CHAIN):
            tried = np.sqrt(1 - step * step) * us[-1] + step * self.rng.standard_normal(us[-1].shape)
            margin = self._margin(tried)
            moves = margin <= level
            us.append(np.where(moves, tried, us[-1]))
            gs.append(np.where(moves, margin, gs[-1]))
            accepted += moves.mean() / _CHAIN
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
