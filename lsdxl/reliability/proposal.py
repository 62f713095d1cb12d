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
from lsdxl.reliability.descent import Cut, repeats
from lsdxl.reliability.mixture import Mixture, Normal, effective, fitted
from lsdxl.reliability.problem import PROBES
from lsdxl.reliability.search import Point, Search, unexplained, worst
from lsdxl.reliability.space import directions, lengths
from lsdxl.reliability.tally import PREPARING, Budget

UNIFORM = 0.05  # the share of directions that stays uniform, so that none is left out: those of the first normal
KEPT = 0.1  # the share of the first mixture that learning never takes away
NEGLIGIBLE = 1e-4  # a cut set that cannot hold this share of the probability is left to the uniform share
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


def _fit(point: Point, known: Sequence[Point], rng: np.random.Generator) -> tuple[list[Normal], float, float]:
    """The cross-entropy method: shrink a standard normal onto a point's cut set, then follow the probability in it.

    Returns the normals after both stages, the probability, and the effective number of samples behind that.
    """
    basis = np.eye(len(point.u))[:, point.region.axes(point.cut)]
    size, count = basis.shape[1], DRAWS + DRAWS_EACH * basis.shape[1]
    start = normal = Normal(point.u @ basis)
    normals, mass, most, stale = list[Normal](), 0.0, 0.0, 0
    misled = point.region.calls and not point.wide and any(other.wide for other in known)
    for _ in range(LEVELS):
        u = normal.draw(rng, count)
        miss = np.minimum(worst(point.region, [point.cut], (basis @ u)[:, None])[0], 1e300)
        if (misled or not point.settled) and point.inward.any():  # margins would lead to what is known
            miss = np.where((miss <= 0) & unexplained(basis @ u, known), -1.0, 1.0)
        own, near = Mixture([normal, start], np.ones(2)).log_ratios(directions(u), lengths(u))
        if not normals:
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


def _probed(point: Point, points: Sequence[Point], rng: np.random.Generator) -> tuple[float, float]:
    """A point's part of its cut set's probability, from a standard normal there; and what the samples are worth."""
    u, kin = Normal(point.u).draw(rng, PROBES), np.array([other.u for other in points if other.cut == point.cut])
    u = u[:, worst(point.region, [point.cut], u[:, None])[0] <= 0]
    logs = -np.logaddexp.reduce(kin @ u - np.square(kin).sum(axis=1, keepdims=True) / 2)
    return float(np.exp(logs).sum()) / PROBES, effective(np.exp(logs - logs.max(initial=-np.inf)))


def first(search: Search, rng: np.random.Generator, budget: Budget) -> First:
    """Shares go by the roots of the probabilities, so that one that is put too low is not starved."""
    points, size, thin = search.points, search.region.space.dimension, False
    masses, groups = list[float](), list[list[Normal]]()
    fits: dict[Cut, list[Normal]] = {point.cut: [] for point in points}
    failed: dict[Cut, float] = {}
    for point in points:
        own, used = fits[point.cut], int(point.region.axes(point.cut).sum())
        bound = float(scipy.special.gammaincc(used / 2, point.distance**2 / 2))  # all that lies beyond its sphere
        covered = any(_covers(normal, point.u) for normal in own)
        if bound < NEGLIGIBLE * sum(masses) or (covered and not point.wide):
            continue
        (mass, worth), normals = _probed(point, points, rng), list[Normal]()
        thin |= point.settled and not point.wide and worth < THIN
        easy = point.wide and used <= MANY and worth > PROBES / (4 + 5 * point.distance)  # half a plane's worth
        if not (easy or covered or size == 1 or point.cut in failed or (point.wide and len(own) >= MAX_FITS)):
            kin = [other for other in points if other.settled and other.cut == point.cut]
            normals, found, worth = ([], 0.0, 0.0) if budget.used > PREPARING else _fit(point, kin, rng)
            mass = found if worth >= SOUND else max(found, mass)
            if worth >= SOUND:
                own.append(normals[-1])
            elif (point.settled or (point.inward.any() and not point.wide)) and not (own and found):
                most = min(bound, mass / NEGLIGIBLE or float(scipy.special.ndtr(-point.distance)))
                failed[point.cut] = most if len(fits) > 1 or own else 0.0  # a lone cut set is for the rays to judge
        masses.append(mass)
        groups.append([Normal(point.u), *normals, *normals[-1:] * 2])
    unmeasured = sum(masses) if search.crowded and not all(point.wide for point in points) else sum(failed.values())
    shares = np.sqrt([mass or max(masses) * NEGLIGIBLE**0.5 or 1 for mass in masses])
    if (search.stalled or search.crowded) and (cloud := gathered(search, [p for p in points if p.settled])).size:
        groups.append([fitted(cloud, np.zeros(PARTICLES), 0), Normal(cloud.mean(axis=1))])
        shares = np.append(shares, shares.sum() or 1)
    shared = zip((1 - UNIFORM) * shares / (shares.sum() or 1), groups, strict=True)
    weights = {normal: share * group.count(normal) / len(group) for share, group in shared for normal in group}
    nearest = min((float(np.linalg.norm(normal.mean)) for normal in weights), default=0)
    uniform = Normal(np.zeros(size), (1 + nearest**2 / size) ** 0.5)
    mixture = Mixture([uniform, *weights], np.array([UNIFORM, *weights.values()]))
    return First(mixture, min(sum(masses) or 1, float(scipy.special.ndtr(-nearest))), unmeasured, thin)


def _new_normals(points: Array, values: Array) -> list[Normal]:
    """Standard normals at the heavy rays, apart from each other, and one that is fitted to all the points."""
    heavy = points[:, values**2 > HEAVY * (values @ values)].T
    seeds = list(map(Normal, heavy[~repeats(heavy, heavy[:0], 1 + len(points) ** 0.5 / 2)][:MAX_NEW]))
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
    kept = np.flatnonzero((floor > 0) | (free > HEAVY / 2))
    return Mixture([normals[i] for i in kept], (floor + free)[kept] / (floor + free)[kept].sum())
