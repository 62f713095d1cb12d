import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

from lsdxl import LsdError
from lsdxl.moments import (
    FOURTH_MOMENT_METHODS,
    THIRD_MOMENT_METHODS,
    beta_fm,
    beta_sm,
    beta_tm,
    distribution_moments,
    margin_moments,
    true_beta,
)
from lsdxl.moments.indices import index_or_nan
from lsdxl.probability import Distribution

METHODS = (*THIRD_MOMENT_METHODS, *FOURTH_MOMENT_METHODS)
R, S = Distribution("lognormal", 2.5, 0.25), Distribution("gumbel", 1, 0.4)


def beta(method, b, skew, kurt):
    if method in THIRD_MOMENT_METHODS:
        return beta_tm(b, 1, skew, method=method)
    return beta_fm(b, 1, skew, kurt, method=method)


def test_margin_and_true_beta_match_the_check_values():
    mean, sd, skew, kurt = margin_moments(distribution_moments(R), distribution_moments(S))
    assert (beta_sm(mean, sd), skew, kurt, true_beta(R, S)) == pytest.approx((3.18, -0.65008, 4.2538, 2.5044), abs=1e-4)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("lognormal", 2.5599),
        ("zhao-ono", 2.5274),
        ("ono-idota", 2.6713),
        ("edgeworth", 2.4566),
        ("pearson", 2.5195),
        ("cubic", 2.5079),
    ],
)
def test_each_method_matches_its_check_value(method, expected):
    assert beta(method, 3.18, -0.65008, 4.2538) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("ratio", [0.3, 1, 3, 30])
@pytest.mark.parametrize(("cov_r", "cov_s"), [(0.1, 0.8), (0.4, 0.02), (0.2, 0.2)])
def test_true_beta_matches_the_closed_form_of_two_lognormals(ratio, cov_r, cov_s):
    r, s = math.log1p(cov_r**2), math.log1p(cov_s**2)
    found = true_beta(Distribution("lognormal", ratio, ratio * cov_r), Distribution("lognormal", 1, cov_s))
    assert found == pytest.approx((math.log(ratio) + (s - r) / 2) / math.sqrt(r + s), abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("b", [-3, 0, 0.5, 4, 8])
def test_every_method_passes_smoothly_through_the_normal(method, b):
    small = np.array([0, *(sign * 10.0**-power for sign in (1, -1) for power in (*range(4, 17), 200, 320))])
    skew, excess = small[:, None], small
    bound = 12 * np.abs(skew) + 25 * np.abs(excess) + 1e-9
    assert np.all(np.abs(beta(method, b, skew, 3 + excess) - b) <= bound)


@pytest.mark.parametrize("method", FOURTH_MOMENT_METHODS)
@pytest.mark.parametrize("kurt", [2.8, 3.5, 6])
def test_zero_skewness_is_the_limit_from_both_sides(method, kurt):
    assert beta(method, 2.5, [-1e-9, 1e-9], kurt) == pytest.approx(beta(method, 2.5, 0, kurt), abs=1e-7)


@pytest.mark.parametrize(
    "law",
    [
        stats.beta(2, 5),
        stats.beta(0.5, 0.7),
        stats.beta(40, 40),
        stats.uniform(),
        stats.gamma(0.8),
        stats.gamma(400),
        stats.expon(),
        stats.invgamma(7),
        stats.invgamma(90),
        stats.betaprime(4, 12),
        stats.t(4.5),
        stats.t(300),
    ],
    ids=lambda law: f"{law.dist.name}{law.args}",
)
@pytest.mark.parametrize("side", [1, -1])
def test_pearson_is_exact_for_the_distributions_of_its_system(law, side):
    mean, variance, skew, excess = law.stats("mvsk")
    expected = np.array([-4, -1, 0.3, 2, 3.5])
    zero = law.ppf(special.ndtr(-side * expected))
    found = beta_fm(side * (mean - zero), math.sqrt(variance), side * skew, 3 + excess, method="pearson")
    assert found == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize(("skew", "kurt"), [(-0.3, 3.3), (0.8, 5), (-1.5, 9), (-2, 25), (0.1, 40)])
def test_pearsons_fourth_type_matches_its_differential_equation(skew, kurt):
    a, b, c, d = 10 * kurt - 12 * skew**2 - 18, skew * (kurt + 3), 4 * kurt - 3 * skew**2, 2 * kurt - 3 * skew**2 - 6

    def mass(start, end):
        def density(z):
            return math.exp(-integrate.quad(lambda t: (a * t + b) / (c + b * t + d * t * t), 0, z)[0])

        return integrate.quad(density, start, end, points=[(start + end) / 2, min(max(0, start), end)])[0]

    below = mass(-300, -3)
    assert beta("pearson", 3, skew, kurt) == pytest.approx(-special.ndtri(below / (below + mass(-3, 300))), abs=1e-4)


@pytest.mark.parametrize("shape", [0.01, 0.3, 1])
@pytest.mark.parametrize("side", [1, -1])
def test_the_lognormal_method_is_exact_for_a_shifted_lognormal(shape, side):
    mean, variance, skew = stats.lognorm(shape).stats("mvs")
    assert beta_tm(side * (mean - math.exp(-side * 3 * shape)), variance**0.5, side * skew) == pytest.approx(3)


def test_cubic_matches_a_root_search_on_the_rising_branch_over_its_whole_range():
    rng, refused = np.random.default_rng(0), 0
    for _ in range(1500):
        b, skew = rng.uniform(-7, 7), rng.uniform(-2.6, 2.6)
        least = (7 + 4 * skew**2) / 3
        kurt = least + (12 - least) * rng.random() ** 3
        l2 = (math.sqrt(max(6 * kurt - 8 * skew**2 - 14, 0)) - 2) / 36
        l1 = skew / (6 + 36 * l2)
        curve = np.polynomial.Polynomial(
            [b - l1, (1 - 3 * l2) / (1 + l1**2 - l2**2), l1, l2 / (1 + l1**2 + 12 * l2**2)]
        )
        turns = [root.real for root in curve.deriv().roots() if not root.imag]
        low, high = max([-1e3, *(u for u in turns if u < 0)]), min([1e3, *(u for u in turns if u > 0)])
        if curve(low) < 0 < curve(high):
            assert beta("cubic", b, skew, kurt) == pytest.approx(-optimize.brentq(curve, low, high), abs=1e-7)
        else:
            refused += 1
            with pytest.raises(LsdError, match="turns back"):
                beta("cubic", b, skew, kurt)
    assert 100 < refused < 700


@pytest.mark.parametrize("b", [-2, 0.4, 2.5])
def test_edgeworth_matches_the_series_as_printed(b):
    h = [special.eval_hermitenorm(n, -b) for n in range(6)]
    pf = stats.norm.cdf(-b) - stats.norm.pdf(b) * (-0.3 * h[2] / 6 + 0.5 * h[3] / 24 + 0.09 * h[5] / 72)
    assert beta("edgeworth", b, -0.3, 3.5) == pytest.approx(stats.norm.isf(pf))


@pytest.mark.parametrize("method", METHODS)
@given(skew=st.floats(-2.5, 2.5), room=st.floats(1e-3, 12))
def test_a_larger_margin_never_lowers_beta_and_a_mirrored_one_mirrors_it(method, skew, room):
    b, skew, kurt = np.linspace(-8, 8, 161), np.array(skew), np.array(1 + skew**2 + room)
    found = index_or_nan(method, b, skew, kurt)
    assert method == "edgeworth" or not np.any(np.diff(found) < -1e-9)  # that series is no distribution
    assert index_or_nan(method, -b, -skew, kurt) == pytest.approx(-found, abs=1e-6, nan_ok=True)


def test_arguments_broadcast_like_numpy():
    found = beta_fm([[1.0], [2.0]], 0.5, [-0.5, 0, 0.2], 4)
    assert found.shape == (2, 3)
    assert found[1, 0] == beta_fm(4, 1, -0.5, 4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: beta_sm(1, 0), "sd: must be positive"),
        (lambda: beta_sm([1, 2], [1, 2, 3]), "sizes do not match"),
        (lambda: beta_fm(3, 1, 1.5, 3), r"exceed 1 \+ skew²"),
        (lambda: beta_fm(3, 1, 0, 0), "add 3 to Excel's KURT"),
        (lambda: beta_fm(3, 1, 0, math.inf), "kurt: must be a finite"),
        (lambda: beta_fm(3, 1, -1, [4, 13]), "item 2.*at most 12.*use method 'pearson'"),
        (lambda: beta_fm(1, 1, 0, 2), "at least.*2.333.*Excel's KURT.*use method 'pearson'"),
        (lambda: beta_fm(3, 1, 0, 1.8, method="pearson"), "has a bound"),
        (lambda: beta_fm(2.5, 1, 1, 4, method="edgeworth"), "outside 0 to 1"),
        (lambda: beta_fm(9, 1, -1, 4.5, method="ono-idota"), "turned back.*use method 'cubic'"),
        (lambda: beta_tm(4, 1, 1), "has a bound.*use BETA_FM"),
        (lambda: beta_tm(3.05, 1, 1, method="zhao-ono"), "use method 'lognormal'"),
        (lambda: beta_tm(3, 1, 0, method="cubic"), "choose from lognormal, zhao-ono"),
        (lambda: distribution_moments(Distribution("frechet", 1, 0.43)), "no kurtosis"),
    ],
)
def test_what_a_method_cannot_do_is_refused_with_the_cause_and_a_cure(call, cause):
    with pytest.raises(LsdError, match=cause):
        call()
