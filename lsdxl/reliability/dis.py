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
from lsdxl.reliability.space import directions, lengths
from lsdxl.reliability.tally import STEADY, TAIL_LIMIT, Budget, Tally, Weights

STEP, FINE = 1.2, 0.1  # between the radii of a ray; and for each variable, if there are few or the region is thin
IGNORED = 3e-4  # rays end where less than this share of the probability lies beyond, at either end
OVERLOOKED = 0.02  # the step is halved when the tested points correct the rays by more than this share
TRIAL, ROUNDS, PAYS = 256, 10, 24  # rays in a trial; trials at most; and the trials' worth of rays that needs no more
ROUGH, GAIN = 0.15, 0.7  # a trial with a larger CoV is doubled. One gains if it needs less than this share of the rays
UNEVEN, LIGHT, ROULETTE = (
    2.0,
    2.0,
    6,
)  # if a ray's CoV is above the first, of those below so many means one in so many is traced
LEAST = 1500  # rays that count
SURPRISE = 15  # a ray that counts is learnt from if it is so many times the mean, and unsteadies its batch
_TINIEST = 1e-290
_NORMAL = 4  # the work of one normal's density for one ray, besides a half for each variable


class Shot(NamedTuple):
    points: Array  # on each ray, the point of the region that is nearest to the one drawn
    log_ratio: Array
    values: Array  # each ray's estimate of the probability
    missed: Array  # the part of that which came from its point's disagreement


def shoot(
    region: Region, mixture: Mixture, radii: Array, rng: np.random.Generator, count: int, light: float = 0
) -> Shot:
    """Rays that are safe at the radius where they would be worth `light` play Russian roulette, to save work."""
    points, times = mixture.draw(rng, count), np.ones(count)
    log_ratio = mixture.log_ratio(directions(points))
    region.problem.work += count * len(mixture.normals) * (_NORMAL + len(points) / 2)
    if light:
        radius = np.interp(-np.log(light) - log_ratio, -np.log(region.space.outside(radii) + _TINIEST), radii)
        times[~region.contains(directions(points) * radius)] = ROULETTE
        kept = rng.random(count) * times < 1
        points, log_ratio, times, count = points[:, kept], log_ratio[kept], times[kept], int(kept.sum())
    radius, inside = lengths(points), region.contains(points)
    ray, low, high = trace(region, unit := points / radius, radii)
    mass, at = region.space.between(low, high), radius[ray]
    missed = inside.astype(np.float64) - np.bincount(ray, (low <= at) & (at < high), count)
    if (wrong := missed != 0).any():
        missed[wrong] *= np.exp(-mixture.log_ratio(unit[:, wrong], radius[wrong]))
    order = np.argsort(mass)  # so that a ray's heaviest stretch is the last
    radius[ray[order]] = np.where(inside[ray], at, np.clip(at, low, high))[order]
    values = np.exp(-log_ratio) * np.bincount(ray, mass, count) + missed
    return Shot(unit * radius, log_ratio, values * times, missed * times)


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
        self.nearest = search.points[0].distance if search.points else 0.0
        thin = self.region.space.dimension <= 2 or self.first.thin
        self.step = min(FINE * self.region.space.dimension, STEP / 3) if thin else STEP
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

    def _shoot(self, count: int, light: float = 0) -> Array:
        self.rays += count
        radii = radii_for(self.region, self.guess, self.nearest, self.step)
        self._shots = [*self._shots[-2:], shoot(self.region, self.mixture, radii, self.rng, count, light)]
        return np.pad(self._shots[-1].values, (0, count - len(self._shots[-1].values)))

    def _learn(self) -> None:
        if np.abs(self._shots[-1].missed).sum() > OVERLOOKED * self._shots[-1].values.sum():
            self.step, self.nearest = max(self.step / 2, FINE / 2), 0.0
        points, log_ratio, values, _ = map(np.hstack, zip(*self._shots, strict=True))
        if (met := values > 0).any():
            found = points[:, met], values[met], log_ratio[met]
            self.mixture = proposal.improved(self.first.mixture, self.mixture, *found)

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
            (trial := Weights()).add(self._shoot(count))
            wanted, rough, short = trial.wanted(target_cov), trial.cov > ROUGH, trial.mean < self.guess / 30
            self.wanted = wanted
            self.guess = trial.mean if trial.mean > 0 else self.guess * IGNORED**2
            stale, best = 0 if wanted < GAIN * best or (rough and trial.mean > 0) else stale + 1, min(best, wanted)
            enough = wanted < PAYS * count and trial.cov < ROUGH / 2 and trial.tail_index < TAIL_LIMIT and not short
            if enough or stale > 1 or not rounds_left or budget.used > 1 / 4:
                break
            self._learn()
            count = min(count * (1 + (rough or wanted > PAYS**2 * count / 4)), self.batch)

    def sample(self, count: int) -> None:
        """Rays that count. Heavy ones among them stay in the tally, and improve the mixture for the next."""
        uneven = self.tally.count and self.tally.wanted(UNEVEN) > 1 and self.step == STEP
        (batch := Tally()).add(values := self._shoot(min(count, self.batch), LIGHT * self.guess if uneven else 0))
        self.tally.add(values)
        if self._lessons and batch.unsteadiness > 2 * STEADY and values.max() > SURPRISE * self.tally.mean:
            self._lessons -= 1
            self._learn()
