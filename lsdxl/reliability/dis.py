"""Directional importance sampling with each ray integrated: Okuda's eq. (16), its inner integral done, not sampled.

Directions come from points drawn from a mixture. Each such point is also tested itself. Where it disagrees with what
was found along its ray, the difference is added, so the estimate is unbiased even if a ray steps over something.
"""

from typing import NamedTuple

import numpy as np
import scipy

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.reliability import proposal, wording
from lsdxl.reliability.mixture import Mixture
from lsdxl.reliability.problem import Region
from lsdxl.reliability.rays import grid, trace
from lsdxl.reliability.search import Search
from lsdxl.reliability.space import lengths
from lsdxl.reliability.tally import STEADY, TAIL_LIMIT, Budget, Tally, Weights

STEP, FINE = 0.9, 0.1  # between the radii of a ray; and for each variable, if there are few or the region is thin
IGNORED = 1e-4  # rays end where less than this share of the probability lies beyond, at either end
OVERLOOKED = 0.02  # the step is halved when the tested points correct the rays by more than this share
TRIAL, ROUNDS, PAYS = 400, 10, 16  # rays in a trial; trials at most; and the trials' worth of rays that needs no more
ROUGH, GAIN = 0.15, 0.7  # a trial with a larger CoV is doubled. One gains if it needs less than this share of the rays
LEAST = 1500  # rays that count
SURPRISE = 15  # a ray that counts is learnt from if it is so many times the mean, and unsteadies its batch
_TINIEST = 1e-290
_RAY_WORK = 2  # for each ray and normal of the mixture


class Shot(NamedTuple):
    points: Array  # on each ray, the point of the region that is nearest to the one drawn
    log_ratio: Array
    values: Array  # each ray's estimate of the probability
    missed: Array  # the part of that which came from its point's disagreement


def shoot(region: Region, mixture: Mixture, radii: Array, rng: np.random.Generator, count: int) -> Shot:
    points = mixture.draw(rng, count)
    radius = lengths(points)
    unit = points / radius
    found = trace(region, unit, radii)
    mass = region.space.between(found.low, found.high)
    log_ratio = mixture.log_ratio(unit)
    region.problem.work += count * len(mixture.normals) * (_RAY_WORK + len(unit) / 10)
    values: Array = np.exp(-log_ratio) * np.bincount(found.ray, mass, count)
    at = radius[found.ray]
    expected = np.bincount(found.ray, (found.low <= at) & (at < found.high), count)
    missed = region.contains(points).astype(np.float64) - expected
    if len(wrong := np.flatnonzero(missed)):
        missed[wrong] *= np.exp(-mixture.log_ratio(unit[:, wrong], radius[wrong]))
    order = np.argsort(mass)  # so that a ray's heaviest stretch is the last
    kept = missed[found.ray[order]] <= 0
    radius[found.ray[order][kept]] = np.clip(at, found.low, found.high)[order][kept]
    return Shot(unit * radius, log_ratio, values + missed, missed)


def radii_for(region: Region, probability: float, nearest: float, step: float) -> Array:
    """Radii that hold nearly all of a probability. Short of the `nearest` design point there is only the first."""
    ignored = max(IGNORED * probability, _TINIEST)
    low = float(np.sqrt(2 * scipy.special.gammaincinv(region.space.dimension / 2, ignored)))
    radii = grid(start := max(low, nearest), max(float(region.space.radius(ignored)), start + step), step)
    return np.append(low, radii) if low < radii[0] else radii


class Sampler:
    """Shoots rays at a region. Trial rays improve the mixture and do not count; no ray that counts is ever dropped."""

    def __init__(self, search: Search, target_cov: float, rng: np.random.Generator, budget: Budget) -> None:
        self.region, self.rng = search.region, rng
        self.first = proposal.first(search, rng, budget.ends)
        self.mixture, self.guess, self.rays = self.first.mixture, self.first.guess, 0
        self.nearest = search.points[0].distance if search.points and not search.stalled else 0.0
        thin = self.region.space.dimension <= 2 or not all(point.wide or not point.settled for point in search.points)
        self.step = min(FINE * self.region.space.dimension, STEP / 2) if thin else STEP
        self.tally = Weights()
        self._shots: list[Shot] = []
        self._lessons = ROUNDS
        self._prepare(target_cov, budget)
        self.empty = not any(shot.values.any() for shot in self._shots)  # no ray has met the region
        self.unmeasured = (
            self.first.guess
            if self.empty and any(point.inward.any() for point in search.points)
            else self.first.unmeasured
        )

    def _shoot(self, count: int) -> Array:
        self.rays += count
        radii = radii_for(self.region, self.guess, self.nearest, self.step)
        self._shots = [*self._shots[-3:], shoot(self.region, self.mixture, radii, self.rng, count)]
        return self._shots[-1].values

    def _learn(self) -> None:
        if np.abs(self._shots[-1].missed).sum() > OVERLOOKED * self._shots[-1].values.sum():
            self.step, self.nearest = max(self.step / 2, FINE / 2), 0.0
        points, log_ratio, values, _ = map(np.hstack, zip(*self._shots, strict=True))
        points, log_ratio, values = points[:, values > 0], log_ratio[values > 0], values[values > 0]
        if len(values):
            # As if all had come from the present mixture or their own, so that a lucky early ray does not outweigh all.
            blend = np.logaddexp(log_ratio, self.mixture.log_ratio(points / lengths(points))) - np.log(2)
            values = values * np.exp(log_ratio - blend)
            self.mixture = proposal.improved(self.first.mixture, self.mixture, points, values, blend)

    @property
    def batch(self) -> int:
        """The most rays at once."""
        return int(np.clip(2e6 / (self.region.space.dimension + len(self.mixture.normals)), LEAST, 8192))

    def _prepare(self, target_cov: float, budget: Budget) -> None:
        """Improve the mixture for as long as that pays."""
        count = min(max(TRIAL, 16 * len(self.mixture.normals), 24 * self.region.space.dimension), self.batch)
        best, stale = np.inf, 0
        for rounds_left in reversed(range(ROUNDS)):
            progress.report(wording.CHOOSING.format(self.rays).now())
            trial = Weights()
            trial.add(self._shoot(count))
            wanted, rough, short = trial.wanted(target_cov), trial.cov > ROUGH, trial.mean < self.guess / 30
            self.guess = trial.mean if trial.mean > 0 else self.guess * IGNORED**2
            stale = 0 if wanted < GAIN * best or (rough and trial.mean > 0) else stale + 1
            best = min(best, wanted)
            enough = wanted < PAYS * count and trial.cov < ROUGH / 2 and trial.tail_index < TAIL_LIMIT and not short
            if enough or stale > 1 + rough or not rounds_left or budget.used > 1 / 4:
                break
            self._learn()
            count = min(count * (1 + rough), 2 * self.batch)

    def sample(self, count: int) -> None:
        """Rays that count. Heavy ones among them stay in the tally, and improve the mixture for the next."""
        batch = Tally()
        batch.add(values := self._shoot(min(count, self.batch)))
        self.tally.add(values)
        surprise = batch.unsteadiness > 2 * STEADY and values.max() > SURPRISE * self.tally.mean
        if surprise and self._lessons:
            self._lessons -= 1
            self._learn()
