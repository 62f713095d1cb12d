"""The Python API: every estimator against closed forms, its error bar, its budget and its refusals."""

import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special

from lsdxl import LsdError, progress
from lsdxl.reliability import METHODS, design_points, failure_probability
from lsdxl.reliability.mixture import log_radial
from lsdxl.reliability.problem import MAX_LIMIT_STATES
from tests.reliability.support import Case, case, name_of, reference, standard, variables

Phi = special.ndtr
X1, X2 = standard(1), standard(2)
LOGNORMALS = variables(R=("lognormal", 2, 0.4), S=("lognormal", 1, 0.2))
RATIO = Case("ratio", "R-S", LOGNORMALS, Phi(-math.log(2) / math.sqrt(2 * math.log(1.04))))
BEAM = case(reference("okuda")[1])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", [RATIO, Case("failing mean", "S-R", LOGNORMALS, 1 - RATIO.pf)], ids=name_of)
def test_each_method_gives_the_closed_form(problem, method):
    result = problem.estimate(method=method, target_cov=0.02)
    assert result.converged
    assert abs(problem.errors(result)) < 4
    assert result.beta == pytest.approx(-special.ndtri(result.pf))
    assert (result.ci_high - result.ci_low) / 2 == pytest.approx(1.96 * result.cov * result.pf, rel=0.06)
    assert result.history[-1] == pytest.approx((result.samples, result.pf, result.cov * result.pf))


@pytest.mark.parametrize("size", [1, 2, 9, 100])
@pytest.mark.parametrize("t", [-30, -3, 0, 0.5, 4, 30])
def test_the_sum_in_eq_28_is_the_quadratures(size, t):
    found = log_radial(np.array([float(t)]), size)[0]
    r = np.geomspace(1e-9, 80, 40_001)
    share = integrate.simpson(np.exp((size - 1) * np.log(r) - (r - t) ** 2 / 2 - found), x=r)
    assert share == pytest.approx(1, abs=1e-5)


def test_the_interval_covers_the_truth_and_the_errors_are_standard():
    entries = [*reference("okuda"), *(e for e in reference("problems") if e["name"] in ("RP25", "RP111"))]
    covered, errors = 0, []
    for problem in map(case, entries):
        for seed in range(20):
            result = problem.estimate(target_cov=0.02, seed=seed)
            covered += result.ci_low <= problem.pf <= result.ci_high
            errors.append(problem.errors(result))
    assert covered >= 90
    assert 0.8 < np.std(errors) < 1.2


def test_a_seed_fixes_the_result_and_another_changes_it():
    assert BEAM.estimate(seed=3) == BEAM.estimate(seed=3)
    assert len({BEAM.estimate(seed=seed).pf for seed in (-1, 0, 1, 2**70)}) == 4


@settings(max_examples=10)
@given(st.permutations(BEAM.variables))
def test_the_order_of_the_variables_changes_nothing(shuffled):
    assert failure_probability(BEAM.limit_states, shuffled).pf == pytest.approx(BEAM.estimate().pf, rel=1e-9)


@settings(max_examples=15)
@given(st.floats(-12, 12).map(lambda power: 10**power))
def test_units_change_nothing(unit):
    def both(unit):
        given = variables(R=("lognormal", 3 * unit, 0.3 * unit), S=("gumbel", unit, 0.3 * unit))
        return design_points("R-S", given)[0].beta, failure_probability("R-S", given).pf

    assert both(unit) == pytest.approx(both(1), rel=1e-4)


def test_a_function_serves_in_place_of_a_formula():
    problem = BEAM.opaque()
    assert [point.beta for point in problem.design_points()] == pytest.approx([4.3175, 4.4776], abs=1e-4)
    assert abs(problem.errors(problem.estimate())) < 4


def test_a_function_sees_the_callers_order_and_the_constants():
    given = variables(z=("normal", 10, 1), k=("constant", 2, 0), a=("normal", 3, 0.5))
    (point,) = design_points(lambda x: x[0] - x[1] * x[2], given)
    assert (point.beta, *point.x) == pytest.approx((8**0.5, 8, 2, 4))
    assert point.alpha == pytest.approx([-(0.5**0.5), 0, 0.5**0.5])


def test_a_correlated_design_point_is_the_closed_forms():
    sd, rho, a = np.array([2, 1, 3]), np.array([[1, 0.5, 0.2], [0.5, 1, -0.3], [0.2, -0.3, 1]]), np.array([1, -2, -1])
    given = variables(c=("normal", 20, 2), b=("normal", 2, 1), a=("normal", 4, 3))
    (point,), covariance = design_points("c-2*b-a", given, rho), rho * np.outer(sd, sd)
    assert point.beta == pytest.approx(12 / math.sqrt(a @ covariance @ a))
    assert point.x == pytest.approx([20, 2, 4] - covariance @ a * 12 / (a @ covariance @ a))
    assert point.alpha == pytest.approx(-a * sd / np.linalg.norm(a * sd))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_mode_on_its_limit_at_the_medians_has_a_direction(sign):
    point = design_points(["3-x1", f"{sign}*(x2-x3)"], standard(3))[0]
    assert (point.mode, point.beta) == (2, pytest.approx(0, abs=1e-6))
    assert point.alpha == pytest.approx(sign * np.array([0, -1, 1]) / 2**0.5)


@pytest.mark.parametrize("method", ["dis", "okuda", "mc", "auto"])
def test_a_spent_budget_is_said(method):
    result = RATIO.estimate(method=method, target_cov=0.001, max_evaluations=50_000)
    assert result.status.startswith("not converged")
    assert result.evaluations < 400_000


@pytest.mark.parametrize("method", ["dis", "okuda", "mc"])
def test_memory_does_not_grow_with_the_samples(method):
    peaks = []
    for target_cov in (0.001, 0.0005):
        tracemalloc.start()
        failure_probability("1-x1-x2", X2, method=method, target_cov=2 * target_cov)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0] + 1e6


def test_each_stage_reports_its_progress():
    lines = []
    with progress.listening(lines.append):
        BEAM.estimate()
    assert {line.split(":")[0] for line in lines} == {"searching for design points", "choosing directions", "sampling"}


def test_an_unlikely_undefined_value_is_counted_as_failure_and_reported():
    result = failure_probability("3-x1+0*SQRT(4.5+x2)", X2)
    assert result.undefined == pytest.approx(Phi(-4.5), rel=0.1)
    assert result.status.startswith("converged; g is undefined with probability 3.")


@pytest.mark.parametrize(
    ("limit_states", "cause"),
    [
        ("4-x1+0*SQRT(3.5+x2)", "undefined where x2 < -3.5"),
        (["3-x1", "9+0*LN(2-x2)"], "mode 2: the limit state is undefined where x2 > 2"),
        ("SQRT(x1-1)-1", "undefined with every variable at its median"),
        (lambda x: np.where(x[1] > 2, np.nan, 3 - x[0]), "undefined"),
        ("-1-x1^2", "no safe point"),
        ("x1>x2", "gives TRUE or FALSE"),
        (["x1", "x1+x3"], "mode 2: at character 4"),
        ("3", "no variable that scatters"),
        ([], "none is given"),
        (lambda x: x, "must return a number for each column"),
        (lambda x: x[0] > 3, "returned bool"),
        (["3-x1"] * (MAX_LIMIT_STATES + 1), "too large"),
        (["+".join(["x1"] * 2500)] * 9, "too large"),
    ],
)
@pytest.mark.parametrize("function", [design_points, failure_probability])
def test_a_bad_system_is_refused_with_its_cause(function, limit_states, cause):
    with pytest.raises(LsdError, match=cause):
        function(limit_states, X2)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("3-x1", {"method": "okda"}, "did you mean 'okuda'"),
        ("3-x1", {"target_cov": 1}, "0.01 is 1%"),
        ("3-x1", {"target_cov": math.nan}, "target_cov"),
        ("3-x1", {"seed": 0.5}, "whole number"),
        ("3-x1", {"max_evaluations": 0}, "at least 1"),
        ("100-x1", {}, "β is 100"),
        ("7-x1", {"method": "mc", "max_evaluations": 10_000}, "none of .* samples of 'mc' failed"),
    ],
)
def test_an_impossible_request_is_refused(text, options, cause):
    with pytest.raises(LsdError, match=cause):
        failure_probability(text, X1, **options)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_samples_where_failure_is_certain(method):
    with pytest.raises(LsdError, match="certain to fail"):
        failure_probability("-1-x1^2", X2, method=method)


def test_a_hopeless_run_ends_early_and_its_advice_works():
    text, given = "25-(" + "+".join(f"x{i}" for i in range(1, 31)) + ")", standard(30)
    result = failure_probability(text, given, method="ds")
    assert result.status.startswith("not converged")
    assert result.status.endswith("use 'auto'")
    assert result.evaluations < 5_000_000
    assert failure_probability(text, given).pf == pytest.approx(Phi(-25 / 30**0.5), rel=0.04)
