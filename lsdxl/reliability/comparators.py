"""The estimator of Okuda's paper as he gives it, the four that he compares it with, plain Monte Carlo and subsets.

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
from lsdxl.reliability.tally import Budget

Draw: TypeAlias = Callable[[int], Array]

PLAIN = 0.15  # if more than this lies outside the β-sphere, radii are drawn plainly and those inside are rejected
CHAIN, MAX_LEVELS = 10, 60  # a subset keeps one point in so many, and grows a Markov chain of that length from it
POINTS, MANY_VARIABLES = 20_000, 25  # in each subset, or a quarter of that with more variables
FIRST_STEP, ACCEPTED = 0.6, 0.4  # a chain's step, and the share of moves that it is then tuned to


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
            if outside > PLAIN:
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


def importance(region: Region, mixture: Mixture, rng: np.random.Generator) -> Draw:
    def draw(count: int) -> Array:
        u, values = mixture.draw(rng, count), np.zeros(count)
        failed = region.contains(u)
        values[failed] = np.exp(-mixture.log_ratio(directions(u[:, failed]), lengths(u[:, failed])))
        return values

    return draw


def mis(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Importance sampling around the design points. `is` gets the nearest alone."""
    return importance(region, _mixture(region, points), rng)


def ds(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    """Directional simulation: uniform directions, each ray integrated."""
    guess = float(scipy.special.ndtr(-points[0].distance)) if points else 0.0
    radii = dis.radii_for(region, guess, 0, dis.STEP / 2 if all(point.wide for point in points) else dis.FINE)
    return lambda count: dis.shoot(region, _mixture(region, []), radii, rng, count).values


def mc(region: Region, points: Sequence[Point], rng: np.random.Generator) -> Draw:
    return lambda count: region.contains(rng.standard_normal((region.space.dimension, count))).astype(np.float64)


def subset(region: Region, budget: Budget, rng: np.random.Generator) -> Draw:
    """Subset simulation (Au and Beck). A first run chooses the levels and steps; those that count keep them fixed."""
    count = POINTS if region.space.dimension <= MANY_VARIABLES else POINTS // 4
    levels: list[tuple[float, float]] = []

    def run(*, first: bool = False) -> float:
        u = rng.standard_normal((region.space.dimension, count))
        g, probability, step = region.margin(u), 1.0, FIRST_STEP
        for i in range(MAX_LEVELS):
            level = float(np.quantile(g, 1 / CHAIN, method="lower"))
            level = level if level < g.max() else float(g[g < level].max(initial=0))  # below a plateau
            if first and level > 0 and not budget.ends():
                levels.append((level, step))
            if i == len(levels) or not (below := g <= levels[i][0]).any():
                break
            (level, step), probability, accepted = levels[i], probability * float(below.mean()), 0.0
            seeds = np.resize(rng.permutation(np.flatnonzero(below)), count // CHAIN)
            us, gs = [u[:, seeds]], [g[seeds]]
            for _ in range(CHAIN):
                tried = np.sqrt(1 - step * step) * us[-1] + step * rng.standard_normal(us[-1].shape)
                moves = (margin := region.margin(tried)) <= level
                us.append(np.where(moves, tried, us[-1]))
                gs.append(np.where(moves, margin, gs[-1]))
                accepted += moves.mean() / CHAIN
            u, g, step = np.hstack(us[1:]), np.concatenate(gs[1:]), min(step * np.exp(2 * (accepted - ACCEPTED)), 1)
        return probability * float(np.mean(g <= 0))

    run(first=True)
    return lambda runs: np.array([run() for _ in range(runs)])


BY_NAME = {"okuda": okuda, "is": mis, "mis": mis, "slsr": slsr, "ds": ds, "mc": mc}
