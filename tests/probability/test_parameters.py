"""Distributions given by more than a mean and an sd, against scipy.stats and quadrature."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from lsdxl import LsdError
from lsdxl.probability import Distribution, Variable, distribution_from
from lsdxl.probability.joint import JointDistribution
from lsdxl.probability.point_estimates import estimating_points


def moments(twin, *more):
    skew = {"skewness": float(twin.stats("s"))} if more else {}
    return {"mean": twin.mean(), "sd": twin.std(), **skew}


LOGNORMAL, WEIBULL = stats.lognorm(0.4, 55, 30), stats.weibull_min(5, 20, 8)
FRECHET, GAMMA = stats.invweibull(6, -3, 9), stats.gamma(2.5, 4, 3)
HEAVY, LIGHT = stats.genextreme(-0.1, 180, 35), stats.genextreme(0.2, 180, 35)
BETA, TRIANGLE = stats.beta(2, 5, 10, 30), stats.triang(0.25, 2, 8)
TWINS = [
    *(
        (kind, numbers, twin)
        for kind, twin, shift in (
            ("lognormal", LOGNORMAL, 55),
            ("weibull", WEIBULL, 20),
            ("frechet", FRECHET, -3),
            ("gamma", GAMMA, 4),
        )
        for numbers in (moments(twin) | {"shift": shift}, moments(twin, "skewness"))
    ),
    ("lognormal", {"log_mean": math.log(30), "log_sd": 0.4, "shift": 55}, LOGNORMAL),
    ("weibull", {"scale": 8, "shape": 5, "shift": 20}, WEIBULL),
    ("weibull", {"mean": WEIBULL.mean(), "shape": 5, "shift": 20}, WEIBULL),
    ("frechet", {"scale": 9, "shape": 6, "shift": -3}, FRECHET),
    ("gamma", {"scale": 3, "shape": 2.5, "shift": 4}, GAMMA),
    ("gamma", {"mean": 3, "sd": 2, "skewness": -0.8}, stats.pearson3(-0.8, 3, 2)),
    ("gev", {"location": 180, "scale": 35, "shape": 0.1}, HEAVY),
    ("gev", moments(HEAVY) | {"shape": 0.1}, HEAVY),
    ("gev", moments(HEAVY, "skewness"), HEAVY),
    ("gev", moments(LIGHT) | {"shape": -0.2}, LIGHT),
    ("gev", moments(LIGHT, "skewness"), LIGHT),
    ("gev", {"location": 1, "scale": 2, "shape": 0}, stats.gumbel_r(1, 2)),
    ("gumbel", {"location": 1, "scale": 2}, stats.gumbel_r(1, 2)),
    ("gumbel_min", {"location": 1, "scale": 2}, stats.gumbel_l(1, 2)),
    ("gumbel_min", moments(stats.gumbel_l(1, 2)), stats.gumbel_l(1, 2)),
    ("exponential", {"mean": 5, "shift": 2}, stats.expon(2, 3)),
    ("uniform", {"lower": 2, "upper": 5}, stats.uniform(2, 3)),
    ("beta", moments(BETA) | {"lower": 10, "upper": 40}, BETA),
    ("beta", {"shape": 2, "shape2": 5, "lower": 10, "upper": 40}, BETA),
    ("triangular", {"lower": 2, "mode": 4, "upper": 10}, TRIANGLE),
    ("triangular", {"lower": 2, "mean": 16 / 3, "upper": 10}, TRIANGLE),
    ("triangular", {"lower": 2, "mode": 2, "upper": 10}, stats.triang(0, 2, 8)),
    ("triangular", {"lower": 2, "mode": 10, "upper": 10}, stats.triang(1, 2, 8)),
    ("normal", {"mean": 100, "sd": 15, "lower": 70}, stats.truncnorm(-2, np.inf, 100, 15)),
    ("normal", {"mean": 100, "sd": 15, "lower": 130, "upper": 145}, stats.truncnorm(2, 3, 100, 15)),
    ("exponential", {"scale": 2, "upper": 6}, stats.truncexpon(3, 0, 2)),
]


@pytest.mark.parametrize(("kind", "numbers", "twin"), TWINS, ids=[f"{k}-{'-'.join(n)}" for k, n, _ in TWINS])
def test_agrees_with_scipy_stats(kind, numbers, twin):
    ours = distribution_from(kind, **numbers)
    p = np.array([1e-6, 0.1, 0.5, 0.99, 1 - 1e-6])
    x = twin.ppf(p)
    assert ours.quantile(p) == pytest.approx(x, rel=1e-7)
    assert ours.cdf(x) == pytest.approx(p, rel=1e-5)
    assert ours.sf(x) == pytest.approx(1 - p, rel=1e-5)
    assert ours.logpdf(x) == pytest.approx(twin.logpdf(x), abs=1e-5)
    assert ours.quantile(0.5, years=50) == pytest.approx(twin.ppf(0.5 ** (1 / 50)), rel=1e-7)
    mean, variance, skew, excess = twin.stats("mvsk")
    expected = mean, variance, skew, excess + 3
    assert (ours.mean, ours.sd**2, ours.skewness, ours.kurtosis) == pytest.approx(expected, rel=1e-6, abs=1e-9)
    u = np.linspace(-37, 37, 741)
    assert ours.fast_from_normal(u) == pytest.approx(ours.from_normal(u), rel=1e-7, abs=1e-7)
    assert np.all(np.diff(ours.from_normal(u)) >= 0)
    assert ours == distribution_from(kind, **numbers) != ours.scaled(2)
    assert ours.scaled(-2).quantile(p) == pytest.approx(-2 * twin.isf(p), rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "numbers", "u"),
    [
        ("gev", {"location": 0, "scale": 1, "shape": 0.1}, 35),
        ("gev", {"location": 0, "scale": 1, "shape": -0.1}, -35),
        ("gumbel_min", {"mean": 0, "sd": 1}, -35),
        ("gumbel_min", {"mean": 0, "sd": 1}, 35),
        ("normal", {"mean": 0, "sd": 1, "lower": 1}, 35),
        ("gumbel", {"mean": 0, "sd": 1, "upper": 1}, -35),
        ("gamma", {"mean": 5, "sd": 7, "zeros": 0.3}, 35),
        ("beta", {"shape": 3, "shape2": 8, "lower": 0, "upper": 1}, -30),
    ],
)
def test_far_tails_survive_the_round_trip(kind, numbers, u):
    of = distribution_from(kind, **numbers)
    assert of.to_normal(of.from_normal(u)) == pytest.approx(u, abs=1e-6)


@pytest.mark.parametrize(("kind", "twin"), [("gamma", stats.gamma(1.5, 0, 8)), ("gumbel", stats.gumbel_r(4, 6))])
def test_a_share_of_zeros_keeps_the_whole_mean_and_sd(kind, twin):
    raw = [0.75 * twin.moment(order) for order in (1, 2, 3)]
    sd = math.sqrt(raw[1] - raw[0] ** 2)
    of = distribution_from(kind, mean=raw[0], sd=sd, zeros=0.25)
    assert (of.mean, of.sd, of.skewness) == pytest.approx(
        (raw[0], sd, (raw[2] - 3 * raw[0] * sd**2 - raw[0] ** 3) / sd**3)
    )
    assert of.cdf([-1, 0, 30]) == pytest.approx(0.75 * twin.cdf([-1, 0, 30]) + [0, 0.25, 0.25])
    assert of.quantile([0.24, 0.99]) == pytest.approx([0, twin.isf(0.01 / 0.75)])
    assert of.scaled(-1).cdf(0) == pytest.approx(0.25 + 0.75 * twin.sf(0))


def test_a_heavy_tail_has_no_variance_until_it_is_cut_off():
    of, twin = distribution_from("frechet", scale=2, shape=1.5), stats.invweibull(1.5, 0, 2)
    assert (of.mean, of.sd, of.has_power_tail) == (pytest.approx(twin.mean()), math.inf, True)
    assert of.quantile(0.998) == pytest.approx(twin.ppf(0.998))
    assert of.truncated(lower=1).sd == of.with_zeros(0.1).sd == math.inf
    assert distribution_from("gev", location=0, scale=1, shape=1.2).mean == math.inf
    cut = of.truncated(upper=50)
    square = integrate.quad(lambda x: x * x * twin.pdf(x), 0, 50)[0] / twin.cdf(50)
    assert (cut.sd**2 + cut.mean**2, cut.has_power_tail) == (pytest.approx(square), False)
    x = JointDistribution([Variable("E", of)]).from_normal([[0.0]])
    assert x == pytest.approx(twin.median())
    with pytest.raises(LsdError, match="too heavy"):
        JointDistribution([Variable("E", of), Variable("R", cut)], [[1, 0.2], [0.2, 1]])


PAIRS = [
    (distribution_from("normal", mean=0, sd=1, lower=-0.5), distribution_from("beta", mean=2, sd=1, lower=0, upper=9)),
    (distribution_from("gumbel", mean=5, sd=6, zeros=0.3), distribution_from("triangular", lower=0, mode=1, upper=5)),
]


@pytest.mark.parametrize("pair", PAIRS)
def test_correlation_and_point_estimates_take_them(pair):
    variables = [Variable(name, of) for name, of in zip("ab", pair, strict=True)]
    x = JointDistribution(variables, [[1, 0.6], [0.6, 1]]).from_normal(
        np.random.default_rng(1).normal(size=(2, 200_000))
    )
    assert np.corrcoef(x)[0, 1] == pytest.approx(0.6, abs=0.006)
    plan = estimating_points(JointDistribution(variables))
    found = plan.moments(plan.x.sum(0))
    assert (found.mean, found.sd) == pytest.approx((pair[0].mean + pair[1].mean, math.hypot(pair[0].sd, pair[1].sd)))


@pytest.mark.parametrize("count", [5, 7])
@pytest.mark.parametrize(
    "of",
    [
        distribution_from("gamma", mean=15, sd=25, zeros=0.6),
        distribution_from("beta", shape=0.3, shape2=0.4, lower=0, upper=1),
        distribution_from("frechet", scale=2, shape=1.5, upper=300),
    ],
)
def test_point_estimates_keep_the_moments_of_an_awkward_shape_or_refuse(of, count):
    variables = [Variable("a", of), Variable("b", Distribution("normal", 0, 1))]
    plan = estimating_points(JointDistribution(variables), method=f"additive-{count}")
    assert tuple(plan.moments(plan.x[0])) == pytest.approx((of.mean, of.sd, of.skewness, of.kurtosis), rel=1e-3)
    with pytest.raises(LsdError, match="while it is correlated"):
        estimating_points(JointDistribution(variables, [[1, 0.1], [0.1, 1]]), method=f"additive-{count}")


def test_a_rescaled_variable_keeps_its_bias_cov_and_shape():
    variable = Variable("R", distribution_from("lognormal", mean=110, sd=11, shift=50, upper=150), nominal=100)
    twice = variable.rescaled(200)
    assert twice.nominal == 200
    assert twice.distribution.quantile([0.01, 0.9]) == pytest.approx(2 * variable.distribution.quantile([0.01, 0.9]))
    assert Variable("e", Distribution("normal", 0, 2)).rescaled(3).distribution == Distribution("normal", 3, 2)


@pytest.mark.parametrize(
    ("kind", "numbers", "cause"),
    [
        ("normal", {"mean": 1, "sd": 1, "shift": 2}, "has no shift"),
        ("gumbel", {"mean": 1, "sd": 1, "shape": 0.1}, "has no shape.*gev"),
        ("gumbel", {"mean": 1, "sd": 1, "skewness": 0.5}, "skewness is 0.5.*1.139"),
        ("lognormal", {"mean": 1, "sd": 1, "shift": 2}, "mean above its shift"),
        ("lognormal", {"mean": 9, "sd": 1, "shift": 2, "skewness": 2}, "skewness is 2"),
        ("lognormal", {"mean": 9, "sd": 1, "log_mean": 1, "log_sd": 0.1}, "mean is 9"),
        ("lognormal", {"log_mean": 1e4, "log_sd": 0.1}, "overflow"),
        ("frechet", {"mean": 9, "sd": 1, "skewness": 1}, "skewness above 1.14"),
        ("weibull", {"mean": 9, "sd": 1, "shape": 3}, "sd is 1"),
        ("gev", {"mean": 9, "sd": 1}, "its shape"),
        ("gev", {"mean": 9, "sd": 1, "shape": 0.6}, "location and scale"),
        ("beta", {"mean": 9, "sd": 1}, "two ends"),
        ("beta", {"mean": 9, "sd": 4, "lower": 0, "upper": 10}, "sd below 3"),
        ("triangular", {"mean": 1, "lower": 0, "upper": 9}, "mean from 3 to 6"),
        ("normal", {"mean": 300, "sd": 9, "lower": 0.8, "upper": 1.2}, "next to nothing"),
        ("normal", {"mean": 0, "sd": 9, "lower": 2, "upper": 1}, "less than upper"),
        ("gamma", {"mean": 5, "sd": 1, "zeros": 0.5}, "zeros included"),
        ("gamma", {"mean": 5, "sd": 9, "zeros": 25}, "below 1"),
    ],
)
def test_numbers_that_fix_no_distribution_are_refused(kind, numbers, cause):
    with pytest.raises(LsdError, match=cause):
        distribution_from(kind, **numbers)
