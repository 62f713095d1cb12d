"""Directional importance sampling with each ray integrated: Okuda's eq. (16), its inner integral done, not sampled.

Directions come from points drawn from a mixture. Each such point is also tested itself. Where it disagrees with what
was found along its ray, the difference is added, so the estimate is unbiased even if a ray steps over something.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.reliability import proposal
from lsdxl.reliability.mixture import Mixture
from lsdxl.reliability.problem import Region
from lsdxl.reliability.rays import Stretches, grid, trace
from lsdxl.reliability.space import lengths
from lsdxl.reliability.tally import Tally, accumulate

OVERTIME = 5
"""How many times its budget a run may take, if that should bring it to its target."""

_PILOT = 768
_LEAST = 2000
_ROUNDS = 10
_TINIEST = 1e-290


@dataclass(frozen=True)
class Shot:
    """Rays, and each one's estimate of the probability, of which `missed` came from its point's disagreement."""

    unit: Array
    radius: Array
    log_ratio: Array
    stretches: Stretches
    mass: Array
    values: Array
    missed: Array


def shoot(region: Region, mixture: Mixture, radii: Array, rng: np.random.Generator, count: int) -> Shot:
    points = mixture.draw(rng, count)
    radius = lengths(points)
    unit = points / radius
    found = trace(region, unit, radii)
    mass = region.space.between(found.low, found.high)
    log_ratio = mixture.log_ratio(unit)
    values: Array = np.exp(-log_ratio) * np.bincount(found.ray, mass, count)
    at = radius[found.ray]
    expected = np.bincount(found.ray, (found.low <= at) & (at < found.high), count)
    missed = region.contains(points).astype(np.float64) - expected
    if len(wrong := np.flatnonzero(missed)):
        missed[wrong] *= np.exp(-mixture.log_ratio(unit[:, wrong], radius[wrong]))
    return Shot(unit, radius, log_ratio, found, mass, values + missed, missed)


def radii_for(region: Region, probability: float, fineness: int = 1) -> Array:
    """Radii that leave out, at either end, less than 1e-4 of a probability."""
    size, ignored = region.space.dimension, max(1e-4 * probability, _TINIEST)
    low = float(np.sqrt(2 * scipy.special.gammaincinv(size / 2, ignored)))
    return grid(low, float(region.space.radius(ignored)), min(0.02 + 0.06 * size, 0.5) / fineness)


def batch_for(region: Region, mixture: Mixture) -> int:
    return int(np.clip(2e6 / (region.space.dimension + len(mixture.normals)), 1000, 8192))


def _evidence(region: Region, shot: Shot, rng: np.random.Generator) -> tuple[Array, Array, Array]:
    """For the rays that met the region: a typical point of it, the ray's value and its log ratio."""
    found, radius = shot.stretches, shot.radius.copy()
    order = np.lexsort((shot.mass / rng.exponential(size=len(shot.mass)), found.ray))  # the last of a ray stays
    low, high = found.low[order], found.high[order]
    outside = region.space.outside(low) - rng.random(len(order)) * shot.mass[order]
    drawn = region.space.radius(np.clip(outside, _TINIEST, 1))
    radius[found.ray[order]] = np.clip(drawn, np.maximum(low, 1e-3 * np.minimum(high, 1)), high)
    radius = np.where(shot.missed > 0, shot.radius, radius)
    met = shot.values > 0
    return (shot.unit * radius)[:, met], shot.values[met], shot.log_ratio[met]


class Sampler:
    """Shoots rays at a region, from a mixture that it improves. `guess` should not much exceed the probability."""

    def __init__(self, region: Region, first: Mixture, guess: float, rng: np.random.Generator) -> None:
        self.region, self.first, self.mixture, self.guess, self.rng = region, first, first, guess, rng
        self.fineness = 1
        self.rays = 0
        self.trial = Tally()
        """What the latest trial rays gave."""
        self._shots: list[Shot] = []

    def _shoot(self, count: int) -> Shot:
        self.rays += count
        radii = radii_for(self.region, self.guess, self.fineness)
        return shoot(self.region, self.mixture, radii, self.rng, count)

    def _learn(self) -> None:
        shots = self._shots = self._shots[-4:]
        if np.abs(shots[-1].missed).sum() > 0.02 * shots[-1].values.sum():
            self.fineness = min(2 * self.fineness, 8)
        found = [_evidence(self.region, shot, self.rng) for shot in shots]
        points, values, log_ratio = map(np.hstack, zip(*found, strict=True))
        if len(values):
            # As if all had come from the present mixture or their own, so that a lucky early ray does not outweigh all.
            blend = np.logaddexp(log_ratio, self.mixture.log_ratio(points / lengths(points))) - np.log(2)
            self.mixture = proposal.improved(
                self.first, self.mixture, points, values * np.exp(log_ratio - blend), blend
            )

    def prepare(self, target_cov: float, spent: Callable[[], bool]) -> None:
        """Improve the mixture for as long as that pays."""
        count = max(_PILOT, 12 * len(self.first.normals), 16 * self.region.space.dimension)
        best, stale = np.inf, 0
        for rounds_left in reversed(range(_ROUNDS)):
            progress.report(f"choosing directions: {self.rays:,} trial rays")
            self._shots.append(self._shoot(count))
            trial = self.trial = Tally()
            trial.add(self._shots[-1].values)
            wanted, narrow = trial.wanted(target_cov), trial.mean < 0.1 * self.guess
            self.guess = trial.mean / 3 if trial.mean > 0 else self.guess * 1e-10
            rough = trial.cov > 0.15
            stale = 0 if wanted < 0.7 * best or (rough and trial.mean > 0) else stale + 1
            best = min(best, wanted)
            enough = wanted < 8 * count and trial.cov < 0.1 and not narrow
            if enough or stale > 1 + rough or not rounds_left or spent():
                break
            self._learn()
            count = min(count * (1 + rough), 2 * batch_for(self.region, self.mixture))

    def estimate(
        self, target_cov: float, spent: Callable[[], bool], overtime: Callable[[], bool] | None = None
    ) -> Tally:
        """From rays that had no part in choosing their own density. A surprise among them means starting anew.

        A run that is well on its way when its budget is `spent` may go on until its `overtime` is.
        """
        for restarts_left in (2, 1, 0):
            self.prepare(target_cov, spent)
            if not any(shot.values.any() for shot in self._shots):
                return self.trial
            patience = 10 * max(self.trial.wanted(target_cov), _LEAST) if restarts_left else np.inf
            tally = self._produce(target_cov, spent, overtime or spent, patience)
            if tally.wanted(target_cov) <= patience or spent():
                break
            self._learn()
        return tally

    def _produce(
        self, target_cov: float, spent: Callable[[], bool], overtime: Callable[[], bool], patience: float
    ) -> Tally:
        """Sample until done, or until some heavy rays show that over `patience` rays will be needed."""
        tally = Tally()
        heaviest: list[Shot] = []

        def draw(count: int) -> Array:
            shot = self._shoot(count)
            heaviest[:] = [max([*heaviest, shot], key=lambda each: float(each.values.max()))]
            return shot.values

        def stop() -> bool:
            nonlocal patience
            if spent():
                patience = min(patience, OVERTIME * tally.count)
            return overtime() or tally.wanted(target_cov) > patience

        accumulate(
            draw,
            target_cov,
            least=max(_LEAST, 20 * len(self.first.normals)),
            batch=batch_for(self.region, self.mixture),
            spent=stop,
            tally=tally,
        )
        self._shots += heaviest
        return tally
