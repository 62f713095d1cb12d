"""The mixture that `dis` draws its directions from: a first one from the design points, and then better ones.

Φ(−β) can be wrong by any factor, and in a system a part that is easy to sample would hide the errors in another. So
each point's cut set is measured alone, and where a standard normal at the point will not do, one is fitted to it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from lsdxl.arrays import Array
from lsdxl.reliability.annealing import PARTICLES, gathered
from lsdxl.reliability.descent import Cut
from lsdxl.reliability.mixture import Mixture, Normal, effective, fitted
from lsdxl.reliability.problem import PROBES
from lsdxl.reliability.search import Point, Search, worst
from lsdxl.reliability.space import directions, lengths
from lsdxl.reliability.tally import PREPARING, Budget

UNIFORM = 0.05  # the share of directions that stays uniform, so that none is left out: those of the first normal
KEPT = 0.1  # the share of the first mixture that learning never takes away
NEGLIGIBLE = 1e-4  # a cut set that cannot hold this share of the probability needs no fit
MANY = 16  # with more variables in a cut set, probes can take it for easy by luck, so it is always fitted
MAX_FITS = 4  # for a cut set's wide points, which standard normals do not miss
ELITE, LEVELS = 0.2, 40  # the cross-entropy method keeps this share of its samples, for at most so many rounds
SOUND, THIN = 20, 2  # samples worth so many equal ones give a rough probability; and probes worth so few, a thin set
HEAVY = 0.02  # rays with this share of the variance get a normal of their own
MAX_NEW = 8  # such normals in one round of learning
DRAWS, DRAWS_EACH = 500, 80  # samples in a round of that method, and more for each variable
FEWEST, FEWEST_EACH = 10, 2  # points to which a normal can be fitted, likewise. It is best with three times as many
GAIN = 1.2  # the method goes on while the samples' worth grows by this factor


class First(NamedTuple):
    mixture: Mixture
    guess: float  # a rough probability
    unmeasured: float  # how much of it might lie in cut sets to which no normal could be fitted
    thin: bool  # whether the probes all but missed some design point's cut set


def _fit(point: Point, rng: np.random.Generator) -> tuple[list[Normal], float, float]:
    """The cross-entropy method: shrink a standard normal onto a point's cut set, then follow the probability in it.

    Returns the normals after both stages, the probability, and the effective number of samples behind that.
    """
    basis = np.eye(len(point.u))[:, point.region.axes(point.cut)]
    size = basis.shape[1]
    count = DRAWS + DRAWS_EACH * size
    start = normal = Normal(point.u @ basis)
    normals: list[Normal] = []
    mass, most, stale = 0.0, 0.0, 0
    for _ in range(LEVELS):
        u = normal.draw(rng, count)
        miss = np.minimum(worst(point.region, [point.cut], (basis @ u)[:, None])[0], 1e300)
        own, near = Mixture([normal, start], np.ones(2)).log_ratios(directions(u), lengths(u))
        if not normals:
            if not point.settled and point.inward.any():  # slopes failed there, so the margins would mislead
                miss = np.sign(miss)
            miss *= 1 + 1e-9 * lengths(u - start.mean[:, None])  # on a plateau, the nearer miss is the better
            kept = miss <= (level := max(np.quantile(miss, ELITE, method="lower"), 0))
            normal = fitted(u[:, kept], (near * (level > 0) - own)[kept], kept.sum() / 2)
            normals = [normal, normal] if level == 0 else []
            continue
        if (inside := miss <= 0).sum() < FEWEST + FEWEST_EACH * size:
            break
        worth = effective(np.exp(own[inside].min() - own[inside]))
        stale = 0 if worth > GAIN * most or worth < SOUND else stale + 1
        if worth > most or most < SOUND:
            normals[1], most, mass = normal, worth, float(np.exp(-own[inside]).sum()) / count
        if stale > 1 or worth > ELITE * count:
            break
        normal = fitted(u[:, inside], -own[inside], inside.sum() / 3)
    rest = np.eye(len(basis)) - basis @ basis.T  # in the other axes they are standard
    return [Normal(basis @ n.mean, np.dot(basis, n.root) @ basis.T + rest) for n in dict.fromkeys(normals)], mass, most


def _covers(normal: Normal, u: Array) -> bool:
    """Whether a point is within two standard deviations of a typical draw's squared distance."""
    white = np.linalg.solve(np.asarray(normal.root), u - normal.mean)
    return bool(white @ white < len(u) + 2 * np.sqrt(2 * len(u)))


def _probed(points: Sequence[Point], rng: np.random.Generator) -> tuple[Array, Array]:
    """Each point's probability from a standard normal there, and the effective number of samples behind it."""
    masses, worths = np.zeros((2, len(points)))
    for i, point in enumerate(points):
        u, kin = Normal(point.u).draw(rng, PROBES), np.array([other.u for other in points if other.cut == point.cut])
        if (u := u[:, worst(point.region, [point.cut], u[:, None])[0] <= 0]).size:
            logs = -np.logaddexp.reduce(kin @ u - np.square(kin).sum(axis=1, keepdims=True) / 2)
            masses[i], worths[i] = np.exp(logs).sum() / PROBES, effective(np.exp(logs - logs.max()))
    return masses, worths


def first(search: Search, rng: np.random.Generator, budget: Budget) -> First:
    """Shares go by the roots of the probabilities, so that one that is put too low is not starved."""
    points, size = search.points, search.region.space.dimension
    (masses, worths), groups = _probed(points, rng), [[Normal(point.u)] for point in points]
    thin = any(p.settled and not p.wide and worth < THIN for p, worth in zip(points, worths, strict=True))
    fits: dict[Cut, list[Normal]] = {point.cut: [] for point in points}
    failed: dict[Cut, float] = {}
    for i, point in enumerate(points):
        own, used = fits[point.cut], int(point.region.axes(point.cut).sum())
        bound = float(scipy.special.gammaincc(used / 2, point.distance**2 / 2))  # all that lies beyond its sphere
        easy = point.wide and used <= MANY and worths[i] > PROBES / (4 + 5 * point.distance)  # half a plane's worth
        known = (point.wide and len(own) >= MAX_FITS) or any(_covers(normal, point.u) for normal in own)
        if known and not point.wide:
            masses[i], groups[i] = 0, []
        if easy or known or size == 1 or point.cut in failed or bound < NEGLIGIBLE * masses.sum():
            continue
        normals, mass, worth = ([], 0.0, 0.0) if budget.used > PREPARING else _fit(point, rng)
        groups[i] += normals + normals[-1:] * 2
        masses[i] = mass if worth >= SOUND else max(mass, masses[i])
        if worth >= SOUND:
            own.append(normals[-1])
        elif point.inward.any() and not (own and mass):  # if it is the only cut set, it is for the rays to judge
            most = min(bound, masses[i] / NEGLIGIBLE or float(scipy.special.ndtr(-point.distance)))
            failed[point.cut] = most if len(fits) > 1 or own else 0.0
    unmeasured = masses.sum() if search.crowded and not all(point.wide for point in points) else sum(failed.values())
    shares = np.where(masses > 0, np.sqrt(masses), (masses.max(initial=0) * NEGLIGIBLE**0.5 or 1) ** 0.5)
    shares *= list(map(bool, groups))
    if (search.stalled or search.crowded) and (cloud := gathered(search, [p for p in points if p.settled])).size:
        groups.append([fitted(cloud, np.zeros(PARTICLES), 0), Normal(cloud.mean(axis=1))])
        shares = np.append(shares, shares.sum() or 1)
    weights: dict[Normal, float] = {}
    for share, group in zip((1 - UNIFORM) * shares / (shares.sum() or 1), groups, strict=True):
        weights |= {normal: share * group.count(normal) / len(group) for normal in group}
    nearest = min((float(np.linalg.norm(normal.mean)) for normal in weights), default=0)
    uniform = Normal(np.zeros(size), (1 + nearest**2 / size) ** 0.5)
    mixture = Mixture([uniform, *weights], np.array([UNIFORM, *weights.values()]))
    return First(mixture, min(masses.sum() or 1, float(scipy.special.ndtr(-nearest))), unmeasured, thin)


def _new_normals(points: Array, values: Array) -> list[Normal]:
    """Standard normals at the heavy rays, apart from each other, and one that is fitted to all the points."""
    seeds: list[Normal] = []
    for i in np.flatnonzero(values**2 > HEAVY * (values @ values)):
        apart = all(np.linalg.norm(seed.mean - points[:, i]) > 1 + len(points) ** 0.5 / 2 for seed in seeds)
        seeds += [Normal(points[:, i])] if apart and len(seeds) < MAX_NEW else []
    if len(values) < (fewest := FEWEST + FEWEST_EACH * len(points)):
        return seeds
    return [*seeds, fitted(points, np.log(values), min(3 * fewest, len(values) / 2))]


def improved(start: Mixture, mixture: Mixture, points: Array, values: Array, log_ratio: Array) -> Mixture:
    """The mixture that would have given these rays the least variance, of those that keep a part of the `start`.

    Each ray has a point in the region, its estimate of the probability, and the log ratio that it was drawn with.
    """
    unit = directions(points)
    # As if all had come from the present mixture or their own, so that a lucky early ray does not outweigh all.
    blend = np.logaddexp(log_ratio, mixture.log_ratio(unit)) - np.log(2)
    values = values / values.max() * np.exp(log_ratio - blend)
    normals = [*mixture.normals, *_new_normals(points, np.maximum(values / values.max(), 1e-200))]
    floor = np.zeros(len(normals))
    floor[: len(start.normals)] = KEPT * start.weights
    floor[0] = UNIFORM
    free = np.full(len(normals), (1 - floor.sum()) / len(normals))
    ratios = np.exp(np.clip(Mixture(normals, free).log_ratios(unit) - blend, -200, 200))
    for _ in range(LEVELS):  # a multiplicative descent on the second moment
        gain = ratios @ np.square(values / ((floor + free) @ ratios))
        free *= np.sqrt(gain / gain.max()) + 1e-12
        free *= (1 - floor.sum()) / free.sum()
    weights = floor + free
    kept = np.flatnonzero((floor > 0) | (weights > HEAVY / 2))
    return Mixture([normals[i] for i in kept], weights[kept] / weights[kept].sum())
