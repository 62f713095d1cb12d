import math
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from lsdxl import LsdError
from lsdxl.probability.point_estimates import METHODS, estimating_points, point_moments, sample_moments
from tests.moments.support import equal_correlation, joint, lognormal_moments


def estimate(function, variables, method="additive-3"):
    plan = estimating_points(variables, method=method)
    return plan.moments(function(plan.x))


@pytest.mark.parametrize("kind", ["normal", "lognormal", "gumbel", "frechet", "weibull", "gamma", "uniform"])
def test_three_points_have_the_variables_own_four_moments(kind):
    one = joint((kind, 3.69, 0.7))
    of = one.variables[0].distribution
    assert estimate(lambda x: x[0], one) == pytest.approx((3.69, 0.7, of.skewness, of.kurtosis))


def test_three_normal_points_are_root_three_apart_with_weights_of_a_sixth():
    plan = estimating_points(joint(("normal", 10, 2)))
    assert plan.x[0] == pytest.approx([10, 10 - 2 * math.sqrt(3), 10 + 2 * math.sqrt(3)])
    assert plan.weights[0] == pytest.approx([1 / 6, 2 / 3, 1 / 6])


@pytest.mark.parametrize(
    ("method", "runs"), [("additive-3", 7), ("product-5", 13), ("additive-7", 19), ("pairwise-3", 19)]
)
def test_runs_are_counted_by_formula_and_constants_add_none(method, runs):
    variables = joint(("normal", 1, 1), ("constant", 5, 0), ("gumbel", 1, 0.3), ("gamma", 1, 0.2))
    plan = estimating_points(variables, method=method)
    assert plan.x.shape == (4, runs)
    assert len(np.unique(plan.x, axis=1).T) == runs


def test_additive_rule_gives_the_closed_form_of_a_difference():
    moments = estimate(lambda x: x[0] - x[1], joint(("lognormal", 2.5, 0.25), ("gumbel", 1, 0.4)))
    assert (moments.mean / moments.sd, moments.skew, moments.kurt) == pytest.approx((3.18, -0.65008, 4.2538), rel=1e-4)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("cov", [1e-5, 0.3])
def test_product_rule_gives_the_closed_form_of_a_product_of_lognormals(sign, cov):
    variables = joint(*[("lognormal", 2, 2 * cov)] * 3)
    mean, sd, skew, kurt = lognormal_moments(8, 3 * math.log1p(cov**2))
    expected = (sign * mean, sd, sign * skew, kurt)
    assert estimate(lambda x: sign * x.prod(0), variables, "product-3") == pytest.approx(expected, rel=1e-5)


def test_product_rule_equals_kojimas_equations_6_and_7_as_printed():
    variables = joint(("gumbel", 2, 0.5), ("gamma", 3, 0.6))
    mean, sd, skew, kurt = estimate(lambda x: x[0] * x[1], variables, "product-3")

    def sides(d, a3, a4):
        return np.array([d**3 * a3 + 1 + 3 * d**2, d**4 * a4 + 4 * d**3 * a3 + 1 + 6 * d**2])

    assert sides(sd / mean, skew, kurt) == pytest.approx(sides(0.25, 1.1395471, 5.4) * sides(0.2, 0.4, 3.24))


def test_seven_points_are_exact_for_a_cube_of_a_normal():
    assert estimate(lambda x: x[0] ** 3, joint(("normal", 0, 1)), "additive-7") == pytest.approx(
        (0, math.sqrt(15), 0, 10395 / 225), abs=1e-9
    )


def test_pairwise_rule_is_exact_for_a_sum_of_products_that_the_additive_rule_misses():
    variables = joint(*[("normal", 0, 1)] * 4)
    assert estimate(lambda x: x[0] * x[1] + x[2] * x[3], variables, "pairwise-3") == pytest.approx(
        (0, math.sqrt(2), 0, 6), abs=1e-9
    )


@pytest.mark.parametrize("rho", [-0.01, 0, 0.1, 0.5, 0.999, 1])
@pytest.mark.parametrize("n", [2, 5, 100])
def test_a_sum_of_correlated_normals_has_the_closed_form_sd(rho, n):
    variables = joint(*[("normal", 3.69, 0.35)] * n, correlation=equal_correlation(n, rho))
    assert estimating_points(variables).runs == (3 if rho == 1 else 2 * n + 1)
    expected = (3.69 * n, 0.35 * math.sqrt(n + n * (n - 1) * rho), 0, 3)
    assert estimate(lambda x: x.sum(0), variables) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("rho", [0.5, 0.99, 1])
def test_strong_correlation_keeps_the_skewness_of_lognormals(rho):
    variables = joint(*[("lognormal", 3.69, 0.35)] * 30, correlation=equal_correlation(30, rho))
    moments = estimate(lambda x: x.mean(0), variables)
    assert moments.sd == pytest.approx(0.35 * math.sqrt(rho + (1 - rho) / 30), rel=0.005)
    assert moments.skew == pytest.approx(3 * moments.sd / moments.mean, rel=0.03)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rho", [0.1, 0.7])
def test_order_and_units_of_the_variables_change_nothing(method, rho):
    rows = {"a": ("lognormal", 2, 0.3), "b": ("lognormal", 3, 0.45), "c": ("lognormal", 1, 0.15)}
    matrix = equal_correlation(3, rho)
    first = estimate(lambda x: x[0] * x[1] + x[2] ** 2, joint(**rows, correlation=matrix), method)
    scaled = {name: (kind, mean * 1e9, sd * 1e9) for name, (kind, mean, sd) in reversed(rows.items())}
    second = estimate(lambda x: (x[2] * x[1] + x[0] ** 2) / 1e18, joint(**scaled, correlation=matrix), method)
    assert second == pytest.approx(first, rel=1e-7)


@pytest.mark.parametrize("method", METHODS)
def test_several_kinds_of_result_equal_each_alone(method):
    plan = estimating_points(joint(("gumbel", 5, 1), ("normal", 4, 1), ("gamma", 3, 1)), method=method)
    results = np.stack([plan.x.sum(0), plan.x.prod(0), np.full(plan.runs, 7.0)], axis=1)
    together = np.array(plan.moments(results))
    assert together == pytest.approx(np.transpose([plan.moments(column) for column in results.T]))
    assert together[:, 2] == pytest.approx([7, 0, 0, 3])


@pytest.mark.parametrize("method", METHODS)
def test_constants_alone_give_one_run(method):
    assert estimate(lambda x: 2 * x[0], joint(("constant", 4, 0)), method) == (8, 0, 0, 3)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_gives_the_closed_form(pool):
    with pool(2) as executor:
        moments = point_moments(math.fsum, joint(("normal", 1, 3), ("normal", 2, 4)), executor=executor)
    assert moments == pytest.approx((3, 5, 0, 3))


def test_sample_moments_match_scipy():
    x = 1e8 + np.random.default_rng(0).gumbel(size=(3, 50))
    expected = [x.mean(1), x.std(1, ddof=1), stats.skew(x, 1), stats.kurtosis(x, 1, fisher=False)]
    assert np.array(sample_moments(x)) == pytest.approx(np.array(expected), rel=1e-6)


@pytest.mark.parametrize(
    ("variables", "method", "model", "cause"),
    [
        ([("frechet", 1, 0.5)], "additive-5", sum, "no kurtosis"),
        ([("lognormal", 1, 0.8)], "additive-3", sum, "5 or 7 points"),
        ([("normal", 0, 1)] * 2, "product-3", sum, "additive rule"),
        ([("normal", 0, 1)] * 200, "pairwise-3", sum, "limit is 25,000"),
        ([("normal", 0, 1)], "additive-4", sum, "did you mean"),
        ([("normal", 0, 1)], "additive-3", lambda x: math.nan if x[0] > 0 else 1, "results, item 3"),
        ([("normal", 0, 1)] * 6, "pairwise-3", lambda x: float(np.any(x)), "impossible"),
    ],
)
def test_what_a_rule_cannot_do_is_refused_with_the_cause(variables, method, model, cause):
    with pytest.raises(LsdError, match=cause):
        point_moments(model, joint(*variables), method=method)


def test_a_wrong_count_of_results_is_refused():
    with pytest.raises(LsdError, match="3 runs, but has 2"):
        estimating_points(joint(("normal", 0, 1))).moments([1, 2])
