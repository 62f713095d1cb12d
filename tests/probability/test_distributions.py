import numpy as np
import pytest
from scipy import optimize, stats

from lsdxl import LsdError
from lsdxl.probability import DISTRIBUTIONS, Distribution

RANDOM = [kind for kind in DISTRIBUTIONS if kind != "constant"]


def scipy_twin(kind, mean, sd):
    shaped = {
        "lognormal": (stats.lognorm, 1e-3, 3),
        "frechet": (stats.invweibull, 2.01, 500),
        "weibull": (stats.weibull_min, 0.3, 500),
        "gamma": (stats.gamma, 0.1, 1e5),
    }
    if kind in shaped:
        family, low, high = shaped[kind]
        shape = optimize.brentq(lambda k: family.std(k) / family.mean(k) - sd / mean, low, high, xtol=1e-14)
        return family(shape, scale=mean / family.mean(shape))
    family = {"normal": stats.norm, "gumbel": stats.gumbel_r, "uniform": stats.uniform, "exponential": stats.expon}[
        kind
    ]
    scale = sd / family.std()
    return family(mean - scale * family.mean(), scale)


@pytest.mark.parametrize("kind", RANDOM)
@pytest.mark.parametrize("cov", [0.02, 0.3])
def test_agrees_with_scipy_stats(kind, cov):
    ours, theirs = Distribution(kind, 7, 7 * cov), scipy_twin(kind, 7, 7 * cov)
    p = np.array([1e-6, 0.1, 0.5, 0.99, 1 - 1e-6])
    x = theirs.ppf(p)
    assert ours.quantile(p) == pytest.approx(x, rel=1e-8)
    assert ours.cdf(x) == pytest.approx(p, rel=1e-6)
    assert ours.logpdf(x) == pytest.approx(theirs.logpdf(x), abs=1e-6)
    assert ours.quantile(p, years=50) == pytest.approx(theirs.ppf(p ** (1 / 50)), rel=1e-7)
    skew, excess = theirs.stats("sk")
    assert (ours.skewness, ours.kurtosis) == pytest.approx((skew, excess + 3), abs=1e-5)


@pytest.mark.parametrize("kind", [kind for kind in RANDOM if kind != "uniform"])
@pytest.mark.parametrize("years", [1, 50])
def test_far_tails_survive_the_round_trip(kind, years):
    u = np.array([-5, 0, 8, 20, 35.0])
    distribution = Distribution(kind, 3, 1)
    assert distribution.to_normal(distribution.from_normal(u, years), years) == pytest.approx(u, abs=1e-7)


def test_frechet_moments_end_where_the_shape_reaches_their_order():
    assert np.isfinite(Distribution("frechet", 1, 0.424).kurtosis)
    assert Distribution("frechet", 1, 0.426).kurtosis == np.inf
    assert np.isfinite(Distribution("frechet", 1, 0.678).skewness)
    assert Distribution("frechet", 1, 0.68).skewness == np.inf


@pytest.mark.parametrize("kind", DISTRIBUTIONS)
def test_no_scatter_is_a_constant(kind):
    assert Distribution(kind, 4, 0).from_normal([-3, 3]).tolist() == [4, 4]


@pytest.mark.parametrize(
    ("args", "cause"),
    [(("lognormal", -1, 1), "positive mean"), (("normal", 1, -1), "negative"), (("gumble", 1, 1), "'gumbel'")],
)
def test_impossible_parameters_are_refused(args, cause):
    with pytest.raises(LsdError, match=cause):
        Distribution(*args)
