"""Statistics of frames whose strength is a known function of the yield stresses, and Kojima's conclusion."""

import numpy as np
import pytest
from scipy import stats

from lsdxl import LsdError
from lsdxl.frame import statistics, ultimate
from lsdxl.probability import Distribution
from tests.frame.support import YIELD_MEAN, YIELD_SD, portal, study_frame

NORMAL, LOGNORMAL = (Distribution(kind, YIELD_MEAN, YIELD_SD) for kind in ("normal", "lognormal"))
WEIGHTS = np.array([2000, 2000, 2 * 1000]) / 400
"""The portal's first-order strength per unit yield stress of each member, by virtual work."""


def lognormal(mean, sd):
    spread = 1 + (sd / mean) ** 2
    return stats.lognorm(np.sqrt(np.log(spread)), scale=mean / np.sqrt(spread))


@pytest.mark.parametrize("correlation", [0, 0.5, 1, [[1, 0.9, 0.1], [0.9, 1, 0.2], [0.1, 0.2, 1]]], ids=str)
def test_a_linear_strength_has_the_moments_of_a_sum(correlation):
    matrix = np.where(np.eye(3), 1, correlation)
    exact = stats.norm(WEIGHTS.sum() * YIELD_MEAN, YIELD_SD * np.sqrt(WEIGHTS @ matrix @ WEIGHTS))
    result = statistics(portal(), NORMAL, correlation, samples=10_000, second_order=False).strength
    point, sampled = result.point_estimate, result.monte_carlo
    expected = exact.mean(), exact.std(), *exact.ppf([0.05, 0.95])
    assert (point.mean, point.sd, point.lower, point.upper) == pytest.approx(expected)
    assert (point.skew, point.kurt) == pytest.approx((0, 3), abs=1e-6)
    assert (sampled.mean, sampled.sd, sampled.lower, sampled.upper) == pytest.approx(expected, abs=0.07 * exact.std())
    assert (point.analyses, sampled.analyses) == (3 if correlation == 1 else 7, 10_000)


@pytest.mark.parametrize("kind", ["lognormal", "gamma"])
def test_independent_skewed_stresses_add_their_cumulants(kind):
    shape = (YIELD_MEAN / YIELD_SD) ** 2
    skew, excess = (lognormal(YIELD_MEAN, YIELD_SD) if kind == "lognormal" else stats.gamma(shape)).stats("sk")
    result = statistics(portal(), Distribution(kind, YIELD_MEAN, YIELD_SD), samples=100, second_order=False)
    point = result.strength.point_estimate
    assert (point.skew, point.kurt) == pytest.approx((skew / np.sqrt(3), 3 + excess / 3))


def test_fully_correlated_stresses_scale_the_whole_curve():
    at_mean = ultimate(portal(), YIELD_MEAN, second_order=False)
    result = statistics(portal(), LOGNORMAL, 1, second_order=False)
    assert result.deformation.samples / at_mean.deformation == pytest.approx(result.strength.samples / at_mean.strength)
    upper = lognormal(1, YIELD_SD / YIELD_MEAN).ppf(0.95) * at_mean.deformation
    assert result.deformation.point_estimate.upper == pytest.approx(upper, rel=1e-4)


def test_only_the_random_members_scatter():
    fixed = Distribution("constant", YIELD_MEAN, 0)
    point = statistics(portal(), [fixed, fixed, NORMAL], 0.5, samples=100, second_order=False).strength.point_estimate
    assert (point.sd, point.analyses) == pytest.approx((WEIGHTS[2] * YIELD_SD, 3))


def test_a_frame_that_stays_elastic_has_no_scatter_and_no_tests():
    result = statistics(portal(), NORMAL, samples=100, drift_limit=0.001)
    assert (result.strength.monte_carlo.sd, dict(result.strength.monte_carlo.p_values)) == (0, {})
    assert result.deformation.point_estimate.upper == pytest.approx(0.4)
    assert "In 100 of 100 samples the drift limit came" in result.warnings[0].en


def test_p_values_of_the_point_estimates_are_scipys():
    result = statistics(study_frame(1, 1), LOGNORMAL, 0.5)
    for scatter in (result.strength, result.deformation):
        point = scatter.point_estimate
        for kind, of in (("normal", stats.norm), ("lognormal", lognormal)):
            expected = stats.kstest(scatter.samples, of(point.mean, point.sd).cdf).pvalue
            assert point.p_values[kind] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("correlation", [0, 0.5, 1])
def test_kojimas_normal_limits_of_strength_agree_with_monte_carlo(correlation):
    result = statistics(study_frame(3, 1), LOGNORMAL, correlation, samples=3000).strength
    point, sampled = result.point_estimate, result.monte_carlo
    assert (point.lower, point.upper) == pytest.approx((sampled.lower, sampled.upper), rel=0.02)


def test_a_limit_value_that_the_samples_contradict_is_warned_of():
    result = statistics(portal(), Distribution("lognormal", YIELD_MEAN, 1.0), 1, samples=5000, second_order=False)
    assert result.warnings[0].en.startswith("The 5% value of strength by point estimates is off by -")


def test_the_seed_alone_decides_the_samples():
    first, again, other = (statistics(portal(), NORMAL, samples=100, seed=seed).strength.samples for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).all()


@pytest.mark.parametrize(
    ("frame", "stress", "options", "cause"),
    [
        (portal(), NORMAL, {"correlation": -0.1}, "correlation: must be from 0 to 1"),
        (portal(), NORMAL, {"samples": 99}, "samples: must be from 100 to 100,000"),
        (study_frame(20, 4), NORMAL, {"samples": 2000}, "to 1,714 for 180 members"),
        (study_frame(23, 4), NORMAL, {}, "207 members; statistics are limited to 200"),
        (portal(), NORMAL, {"seed": -1}, "seed"),
        (portal(), [NORMAL] * 2, {}, "one for each of the 3 members"),
        (portal(), Distribution("constant", 3.0, 0), {}, "no yield stress has any scatter"),
        (portal(), Distribution("normal", 3.0, 1.2), {}, "use a lognormal distribution"),
        (portal(beam_loads=0.075), NORMAL, {}, "with some of the random yield stresses, the frame collapses"),
    ],
)
def test_statistics_are_refused_with_the_cause(frame, stress, options, cause):
    with pytest.raises(LsdError, match=cause):
        statistics(frame, stress, **options)
