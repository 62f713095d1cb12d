"""Ultimate strength and deformation under random yield stresses, by point estimates and Monte Carlo (Kojima)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl import progress
from lsdxl.arrays import Array, finite
from lsdxl.errors import LsdError
from lsdxl.frame.analysis import Analysis
from lsdxl.frame.history import Pushover, pushover
from lsdxl.frame.methods import analysis_of
from lsdxl.frame.model import Frame
from lsdxl.frame.zone import Imperfections
from lsdxl.probability.distributions import Distribution, Variable
from lsdxl.probability.fitting import fit, kolmogorov
from lsdxl.probability.joint import JointDistribution
from lsdxl.probability.point_estimates import estimating_points, sample_moments
from lsdxl.text import Text, tr

MIN_SAMPLES = 100
MAX_SAMPLES = 100_000
MAX_RANDOM_MEMBERS = 200
MAX_WORK = 1e10
"""Samples × members³, which the time roughly follows."""
MAX_ZONE_WORK = 4e6
"""Samples × members², likewise, by plastic zones."""

TESTED = ("normal", "lognormal", "gamma")
_LEVELS = (0.05, 0.95)
_TOLERANCE = 0.02


@dataclass(frozen=True)
class Estimate:
    """What one method says of one quantity."""

    mean: float
    sd: float
    skew: float
    kurt: float
    lower: float
    """The value that is exceeded with probability 95%."""
    upper: float
    """The value that is not exceeded with probability 95%: Kojima's limit value."""
    p_values: Mapping[str, float]
    """Kolmogorov-Smirnov tests of the samples against each of `TESTED`. Empty if there is no scatter."""
    analyses: int


@dataclass(frozen=True, eq=False)
class Scatter:
    """One quantity by both methods."""

    point_estimate: Estimate
    """Its limits and tests use its mean and sd: normal limits for strength, lognormal for deformation."""
    monte_carlo: Estimate
    """Its limits are the samples' own fractiles, and its tests are of distributions fitted to them."""
    samples: Array


@dataclass(frozen=True, eq=False)
class Statistics:
    strength: Scatter
    deformation: Scatter
    warnings: tuple[Text, ...]
    """About the statistics. Those about the frame are in `at_means`."""
    at_means: Pushover
    """The analysis with every yield stress at its mean."""


def _p_value(ordered: Array, distribution: Distribution) -> float:
    """For a distribution that was not fitted to the samples: Kolmogorov's limit with Stephens' correction."""
    root = math.sqrt(len(ordered))
    return float(scipy.special.kolmogorov((root + 0.12 + 0.11 / root) * kolmogorov.distance(distribution.cdf(ordered))))


def _scatter(moments: Sequence[float], runs: int, samples: Array, assumed: str) -> Scatter:
    def tidy(mean: float, sd: float, skew: float, kurt: float) -> tuple[float, float, float, float]:
        return (mean, sd, skew, kurt) if sd > 1e-8 * mean else (mean, 0.0, 0.0, 3.0)

    estimated, sampled = tidy(*moments), tidy(*map(float, sample_moments(samples)))
    ordered, (mean, sd) = np.sort(samples), estimated[:2]
    tested = TESTED if sampled[1] else ()
    lower, upper = Distribution(assumed, mean, sd).quantile(_LEVELS).tolist()
    low, high = np.quantile(ordered, _LEVELS).tolist()
    return Scatter(
        Estimate(*estimated, lower, upper, {k: _p_value(ordered, Distribution(k, mean, sd)) for k in tested}, runs),
        Estimate(*sampled, low, high, {k: fit(ordered, k).p_value for k in tested}, len(samples)),
        samples,
    )


def _disagreements(scatter: Scatter, quantity: Text) -> list[Text]:
    """Where a point-estimate limit is over 2% outside the 95% confidence interval of the samples' fractile."""
    warnings = []
    for level, name in zip(_LEVELS, ("lower", "upper"), strict=True):
        estimated, sampled = getattr(scatter.point_estimate, name), getattr(scatter.monte_carlo, name)
        margin = 1.96 * math.sqrt(level * (1 - level) / len(scatter.samples))
        low, high = np.quantile(scatter.samples, [level - margin, level + margin])
        if not (1 - _TOLERANCE) * low <= estimated <= (1 + _TOLERANCE) * high:
            gap = f"{estimated / sampled - 1:+.1%}"
            warnings.append(
                Text(
                    f"The {level:.0%} value of {quantity.en} by point estimates is off by {gap}; use Monte Carlo's.",
                    f"{quantity.ja}の{level:.0%}値は点推定法では {gap} ずれます。モンテカルロ法の値を使ってください。",
                )
            )
    return warnings


def _joint(
    members: Sequence[str], given: Distribution | Sequence[Distribution], correlation: ArrayLike
) -> JointDistribution:
    count = len(members)
    distributions = [given] * count if isinstance(given, Distribution) else list(given)
    if len(distributions) != count:
        raise LsdError(
            tr(
                f"yield_stress: needs one distribution, or one for each of the {count} members",
                f"yield_stress: 分布 1 つか、部材 {count} 本それぞれの分布が必要です",
            )
        )
    if all(distribution.is_constant for distribution in distributions):
        raise LsdError(
            tr(
                "no yield stress has any scatter, so there are no statistics; give it an sd or a cov",
                "降伏応力度にばらつきがないため、統計量はありません。標準偏差か変動係数を入力してください",
            )
        )
    matrix = finite(correlation, "correlation")
    if not matrix.ndim:
        if not 0 <= matrix <= 1:
            raise LsdError(
                tr(
                    f"correlation: must be from 0 to 1, but is {matrix:g}",
                    f"correlation: 0〜1 の値が必要ですが、{matrix:g} です",
                )
            )
        matrix = np.where(np.eye(count), 1, matrix)
    return JointDistribution(tuple(map(Variable, members, distributions)), matrix)


def _check_work(members: int, samples: int, seed: int, *, zones: bool) -> None:
    if members > MAX_RANDOM_MEMBERS:
        raise LsdError(
            tr(
                f"the frame has {members} members; statistics are limited to {MAX_RANDOM_MEMBERS}",
                f"骨組の部材は {members} 本です。統計量を求められるのは {MAX_RANDOM_MEMBERS} 本までです",
            )
        )
    most = min(MAX_SAMPLES, int(MAX_ZONE_WORK / members**2 if zones else MAX_WORK / members**3))
    if not MIN_SAMPLES <= samples <= most:
        raise LsdError(
            tr(
                f"samples: must be from {MIN_SAMPLES} to {most:,} for {members} members, but is {samples:,}",
                f"samples: 部材 {members} 本では {MIN_SAMPLES}〜{most:,} にしてください。現在は {samples:,} です",
            )
        )
    if seed < 0:
        raise LsdError(tr(f"seed: cannot be negative, but is {seed}", f"seed: 負の値にはできません(値は {seed})"))


def _analyse(analysis: Analysis, stress: Array) -> Array:
    """Rows of strength, deformation and whether that is collapse, for columns of yield stresses."""
    try:
        if stress.min() <= 0:
            raise LsdError(
                tr(
                    f"one is {stress.min():.3g}; use a lognormal distribution, or a smaller sd",
                    f"{stress.min():.3g} になるものがあります。対数正規分布にするか、標準偏差を小さくしてください",
                )
            )
        result = analysis.ultimate(stress.T)
        if result.deformation.min() <= 0:
            raise LsdError(
                tr(
                    "the roof ends up to the left of where it began, so its deformation has no limit values",
                    "頂部が元の位置より加力と逆側で止まるため、変形の限界値を求められません",
                )
            )
    except LsdError as error:
        raise LsdError(
            tr(f"with some of the random yield stresses, {error}", f"降伏応力度の標本の一部で、{error}")
        ) from None
    return np.column_stack([result.strength, result.deformation, result.collapsed])


def statistics(
    frame: Frame,
    yield_stress: Distribution | Sequence[Distribution],
    correlation: ArrayLike = 0.0,
    *,
    samples: int = 1000,
    seed: int = 0,
    method: str = "additive-3",
    second_order: bool = True,
    drift_limit: float | None = None,
    imperfections: Imperfections | None = None,
) -> Statistics:
    """Kojima's Tables 2 to 4 for one frame, in which every member has a random yield stress of its own.

    `correlation` is one value for every pair of members, or a matrix in the order of `frame.members`.
    `method` is the point-estimate rule. If any sample cannot be analysed, all is refused: none is dropped.
    """
    analysis = analysis_of(frame, second_order, drift_limit, imperfections)
    _check_work(len(analysis.layout.members), samples, seed, zones=imperfections is not None)
    joint = _joint(analysis.layout.members, yield_stress, correlation)
    means = [variable.distribution.mean for variable in joint.variables]
    at_means = pushover(frame, means, second_order=second_order, drift_limit=drift_limit, imperfections=imperfections)
    plan = estimating_points(joint, method=method)
    moments = np.array(plan.moments(_analyse(analysis, plan.x)[:, :2]))
    rng, results = np.random.default_rng(seed), np.empty((samples, 3))
    for first in range(0, samples, analysis.batch):
        progress.report(tr(f"frame sample {first + 1:,} of {samples:,}", f"骨組の標本 {first + 1:,} / {samples:,}"))
        part = results[first : first + analysis.batch]
        part[:] = _analyse(analysis, joint.from_normal(rng.standard_normal((len(part), joint.dimension)).T))
    strength, deformation = (
        _scatter(moments[:, i].tolist(), plan.runs, results[:, i], kind)
        for i, kind in enumerate(("normal", "lognormal"))
    )
    warnings = _disagreements(strength, Text("strength", "耐力"))
    warnings += _disagreements(deformation, Text("deformation", "変形"))
    if stopped := samples - int(results[:, 2].sum()):
        warnings.append(
            Text(
                f"In {stopped:,} of {samples:,} samples the drift limit came before ultimate strength.",
                f"{samples:,} 標本のうち {stopped:,} 標本は、終局耐力の前に層間変形角の上限に達しました。",
            )
        )
    return Statistics(strength, deformation, tuple(warnings), at_means)
