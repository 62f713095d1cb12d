"""Directional importance sampling with each ray integrated: Okuda's eq. (16), its inner integral done, not sampled.

Directions come from points drawn from a mixture. Each such point is also tested itself. Where it disagrees with what
was found along its ray, the difference is added, so the estimate is unbiased even if a ray steps over something.
"""

from typing import NamedTuple

import numpy as np
import scipy
from numpy.random import Generator

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.reliability import wording
from lsdxl.reliability.mixture import Mixture
from lsdxl.reliability.problem import Region
from lsdxl.reliability.proposal import first, improved
from lsdxl.reliability.rays import trace
from lsdxl.reliability.search import Search
from lsdxl.reliability.space import directions, lengths
from lsdxl.reliability.tally import PREPARING, STEADY, TAIL_LIMIT, Budget, Tally

STEP, FINE = 1.2, 0.1  # between the radii of a ray; and for each variable, if there are few or the region is thin
IGNORED = 3e-4  # rays end where less than this share of the probability lies beyond, at either end
UNEVEN = 1.5  # if rays have a larger CoV, most are light, and those play Russian roulette:
LIGHT, ROULETTE = 1.5, 6  # of the rays below so many means, one in so many is traced, and counts so many times
OVERLOOKED = 0.02  # the step is halved when the tested points correct the rays by more than this share
TRIAL, TRIAL_EACH, ROUNDS = 256, 20, 10  # rays in a trial, or so many for each variable or normal; and trials at most
PAYS, GAIN = 24, 0.7  # learning ends when so many trials' rays will do, or twice fails to cut them to this share
ROUGH, SHORT = 0.15, 30  # a trial is not trusted if its CoV is above half the first, or its mean so many times too low
LEAST, MAX_TRIAL, BATCH = 1500, 6000, 20_000  # the fewest rays that count, and the most in a trial and at once
SURPRISE = 15  # a ray that counts is learnt from if it is so many times the mean, and unsteadies its batch
_TINIEST, _HELD_VALUES = 1e-290, 2_000_000  # the least probability that rays reach for; and numbers in one array
_NORMAL = 4  # the work of one normal's density for one ray, besides a half for each variable


class Shot(NamedTuple):
    points: Array  # on each ray, the point of the region that is nearest to the one drawn
    log_ratio: Array
    values: Array  # each ray's estimate of the probability
    missed: Array  # the part of that which came from its point's disagreement


def shoot(region: Region, mixture: Mixture, radii: Array, rng: Generator, count: int, light: float = 0) -> Shot:
    """Rays that are safe at the radius where they would be worth `light` play roulette, and the losers are left out."""
    points, times = mixture.draw(rng, count), np.ones(count)
    log_ratio = mixture.log_ratio(directions(points))
    region.problem.work += count * len(mixture.normals) * (_NORMAL + len(points) / 2)
    if light:
        radius = np.interp(-np.log(light) - log_ratio, -np.log(region.space.outside(radii) + _TINIEST), radii)
        times[~region.contains(directions(points) * radius)] = ROULETTE
        kept = rng.random(count) * times < 1
        points, log_ratio, times, count = points[:, kept], log_ratio[kept], times[kept], int(kept.sum())
    unit, radius, inside = directions(points), lengths(points), region.contains(points)
    ray, low, high = trace(region, unit, radii)
    mass, at = region.space.between(low, high), radius[ray]
    missed = inside.astype(np.float64) - np.bincount(ray, (low <= at) & (at < high), count)
    if (wrong := missed != 0).any():
        missed[wrong] *= np.exp(-mixture.log_ratio(unit[:, wrong], radius[wrong]))
    order = np.argsort(mass)  # so that a ray's heaviest stretch is the last
    radius[ray[order]] = np.where(inside[ray], at, np.clip(at, low, high))[order]
    values = np.exp(-log_ratio) * np.bincount(ray, mass, count) + missed
    return Shot(unit * radius, log_ratio, values * times, missed)


def radii_for(region: Region, probability: float, nearest: float, step: float) -> Array:
    """Radii that hold nearly all of a probability. Short of the `nearest` design point there is only the first."""
    half, ignored = region.space.dimension / 2, max(IGNORED * probability, _TINIEST)
    low, high = np.sqrt([2 * scipy.special.gammaincinv(half, ignored), 2 * scipy.special.gammainccinv(half, ignored)])
    start = max(low, nearest) - 0.618 * min(step, 2 * FINE)  # off round numbers, where formulas tend to be singular
    radii = np.arange(start, max(high, start + step) + step, step)
    return np.append(low, radii) if low < radii[0] else radii


class Sampler:
    """Shoots rays at a region. Trial rays improve the mixture and do not count; no ray that counts is ever dropped."""

    def __init__(self, search: Search, target_cov: float, rng: Generator, budget: Budget) -> None:
        self.region, self.rng, self.first = search.region, rng, first(search, rng, budget)
        self.mixture, self.guess, self.rays, self.tally = self.first.mixture, self.first.guess, 0, Tally()
        self.nearest, size = search.points[0].distance if search.points else 0.0, self.region.space.dimension
        self.step = min(FINE * size, STEP / 3) if size <= 2 or self.first.thin else STEP
        self._shots: list[Shot] = []
        self._lessons, self._uneven = ROUNDS, False
        least = MAX_TRIAL if search.stalled else max(LEAST, TRIAL_EACH * len(self.mixture.normals))
        wanted, self.unmeasured = self._prepare(target_cov, budget), self.first.unmeasured
        if any(shot.values.any() for shot in self._shots):
            self.sample(int(np.clip(wanted, least, MAX_TRIAL)))
        elif any(point.inward.any() for point in search.points):  # no ray has met what the search found
            self.unmeasured = self.first.guess

    def _shoot(self, count: int) -> Array:
        count = min(count, BATCH, _HELD_VALUES // (self.region.space.dimension + len(self.mixture.normals)))
        radii = radii_for(self.region, self.guess, self.nearest, self.step)
        light = LIGHT * self.guess if self._uneven and self.step > STEP / 3 else 0  # one radius misses a thin set
        shot = shoot(self.region, self.mixture, radii, self.rng, count, light)
        self._shots, self.rays = [*self._shots[-2:], shot], self.rays + count
        return np.pad(shot.values, (0, count - len(shot.values)))

    def _learn(self) -> None:
        if np.abs(self._shots[-1].missed).sum() > OVERLOOKED * self._shots[-1].values.sum():
            self.step, self.nearest = max(self.step / 2, FINE / 2), 0.0
        points, log_ratio, values, _ = map(np.hstack, zip(*self._shots, strict=True))
        if (met := values > 0).any():
            self.mixture = improved(self.first.mixture, self.mixture, points[:, met], values[met], log_ratio[met])

    def _prepare(self, target_cov: float, budget: Budget) -> float:
        """Improve the mixture for as long as that pays. Returns the rays that then seem to be needed."""
        count = max(TRIAL, TRIAL_EACH * max(len(self.mixture.normals), self.region.space.dimension))
        best, stale = np.inf, 0
        for _ in range(ROUNDS):
            progress.report(wording.CHOOSING.format(self.rays).now())
            (trial := Tally()).add(self._shoot(count := min(count, MAX_TRIAL)))
            wanted, short = trial.wanted(target_cov), trial.mean < self.guess / SHORT
            trusted = trial.cov < ROUGH / 2 and trial.tail_index < TAIL_LIMIT and not short
            self.guess = trial.mean if trial.mean > 0 else self.guess * IGNORED**2
            self._uneven = trial.cov < ROUGH and trial.wanted(UNEVEN) > 1
            stale = 0 if wanted < GAIN * best or ROUGH < trial.cov < np.inf else stale + 1
            if (trusted and wanted < PAYS * TRIAL) or stale > 1 or budget.used > PREPARING:
                break
            self._learn()
            if trusted and wanted < PAYS * count:
                break
            best, count = min(best, wanted), 2 * count
        return wanted

    def sample(self, count: int) -> None:
        """Rays that count. All stay in the tally; heavy or uneven ones also improve the mixture for the next."""
        (batch := Tally()).add(values := self._shoot(count))
        self.tally.add(values)
        surprised = batch.unsteadiness > 2 * STEADY and values.max() > SURPRISE * self.tally.mean
        if self._lessons and (surprised or (self._uneven and len(values) > MAX_TRIAL)):
            self._lessons -= 1
            self._learn()
