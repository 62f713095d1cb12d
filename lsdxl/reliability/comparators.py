"""The estimator of Okuda's paper as he gives it, the four that he compares it with, and plain Monte Carlo.

Each function returns a way to draw independent estimates of the region's probability.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.reliability import dis
from lsdxl.reliability.mixture import Mixture, Normal
from lsdxl.reliability.problem import Region
from lsdxl.reliability.search import Point
from lsdxl.reliability.space import directions, lengths

Draw: TypeAlias = Callable[[int], Array]


def _mixture(region: Region, points: Sequence[Point]) -> Mixture:
    """Eqs. (29) and (33). Without design points, as when the medians fail, the variables' own density."""
    if not points:
        return Mixture([Normal(np.zeros(region.space.dimension))], np.ones(1))
    level = scipy.special.log_ndtr([-point.distance for point in points])
    return Mixture([Normal(point.region.basis @ point.u) for point in points], np.exp(level - level.max()))


def _sphere(region: Region, points: Sequence[Point], rng: np.random.Generator) -> tuple[float, Draw]:
    """The probability outside the β-sphere, and radii from there: eq. (13), by rejection from an exponential."""
    space, beta = region.space, points[0].distance if points else 0.0
    outside, power, edge = float(space.outside(beta)), max(space.dimension / 2 - 1, 0), beta * beta / 2

    def radii(count: int) -> Array:
        found = np.empty(0)
        while len(found) < count:
            if outside > 0.15:
                half = rng.standard_gamma(space.dimension / 2, count)
                found = np.append(found, half[half > edge])
            else:
                half = edge + rng.standard_exponential(count) / (1 - power / edge)
                log_ratio = (space.dimension / 2 - 1) * np.log(half / edge) - power * (half / edge - 1)
                found = np.append(found, half[rng.standard_exponential(count) > -log_ratio])
        return np.sqrt(2 * found[:count])

    return outside, radii


def okuda(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Eqs. (17) and (18): one point on each ray, outside the β-sphere."""
    mixture, (outside, radii) = _mixture(region, points), _sphere(region, points, rng)

    def draw(count: int) -> Array:
        unit, values = directions(mixture.draw(rng, count)), np.zeros(count)
        failed = region.contains(unit * radii(count))
        values[failed] = np.exp(np.log(outside) - mixture.log_ratio(unit[:, failed]))
        return values

    return draw


def slsr(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Eq. (15): uniform directions, outside the β-sphere."""
    outside, radii = _sphere(region, points, rng)

    def draw(count: int) -> Array:
        u = rng.standard_normal((region.space.dimension, count))
        return np.where(region.contains(u * (radii(count) / lengths(u))), outside, 0.0)

    return draw


def mis(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Importance sampling around every design point."""
    return importance(region, _mixture(region, points), rng)


def importance(region: Region, mixture: Mixture, rng: np.random.Generator) -> Draw:
    def draw(count: int) -> Array:
        u, values = mixture.draw(rng, count), np.zeros(count)
        failed = region.contains(u)
        values[failed] = np.exp(-mixture.log_ratio(directions(u[:, failed]), lengths(u[:, failed])))
        return values

    return draw


def single(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Importance sampling around the nearest design point alone."""
    return mis(region, points[:1], rng)


def ds(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Directional simulation: uniform directions, each ray integrated."""
    uniform = _mixture(region, [])
    guess = float(scipy.special.ndtr(-points[0].distance)) if points else 0.0
    radii = dis.radii_for(region, guess, 0, dis.STEP / 2 if all(point.wide for point in points) else dis.FINE)
    return lambda count: dis.shoot(region, uniform, radii, rng, count).values


def mc(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    return lambda count: region.contains(rng.standard_normal((region.space.dimension, count))).astype(np.float64)
