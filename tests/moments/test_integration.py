import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from lsdxl import LsdError
from lsdxl.cells import BETA_FM, LSD_MOMENTS, LSD_PEM_MOMENTS, LSD_PEM_POINTS
from lsdxl.moments import integrate_moments
from lsdxl.probability import Variable, distribution_from
from lsdxl.probability.joint import JointDistribution
from lsdxl.probability.point_estimates import METHODS
from tests.moments.support import column, equal_correlation, lognormal_moments, table

MARGIN = table(R=("lognormal", 2.5, 0.25), S=("gumbel", 1, 0.4))
UNIT = ("normal", 0, 1)


def moments(*args, **named):
    (row,) = LSD_MOMENTS(*args, **named)
    return row


def beam(x5):
    case = json.loads((Path(__file__).parents[1] / "data/okuda.json").read_text())[1]
    case["variables"][5][1] = x5
    return case["limit_states"][0], case["variables"]


def test_the_beams_mean_and_sd_match_their_closed_form():
    text, variables = beam("lognormal")
    nodes, weights = np.polynomial.hermite_e.hermegauss(12)

    def raw(i, power):
        _, kind, mean, sd = variables[i]
        if kind == "lognormal":
            return mean**power * (1 + (sd / mean) ** 2) ** (power * (power - 1) / 2)
        return weights @ (mean + sd * nodes) ** power / weights.sum()

    terms = [(1, {1: 1, 2: 1, 3: 1, 6: 1}), (-1 / 1.7, {1: 2, 2: 2, 4: -1, 5: -1, 6: 1})]
    terms += [(-1, {7: 1, 9: 1}), (-1, {8: 1, 9: 1})]

    def expected(*factors):
        powers = (raw(i, sum(term.get(i, 0) for _, term in factors)) for i in range(1, 10))
        return math.prod(c for c, _ in factors) * math.prod(powers)

    mean = sum(map(expected, terms))
    sd = math.sqrt(sum(expected(a, b) for a in terms for b in terms) - mean**2)
    assert moments(text, variables)[:2] == pytest.approx([mean, sd], rel=2e-4)
    assert moments(text, variables, None, "pairwise")[:2] == pytest.approx([mean, sd], rel=1e-3)


def test_beta_fm_of_lsd_moments_gives_the_check_value():
    assert BETA_FM(LSD_MOMENTS("R - S", MARGIN)) == pytest.approx(2.5079, abs=1e-4)


@pytest.mark.parametrize(("n", "tolerance"), [(2, 1e-6), (5, 2e-3), (12, 0.01)])
@pytest.mark.parametrize("rho", [0, 0.5, 1])
def test_a_product_of_correlated_lognormals_matches_its_closed_form(n, tolerance, rho):
    v2 = 0.06**2
    variance = n * math.log1p(v2) + n * (n - 1) * math.log1p(rho * v2)
    expected = lognormal_moments((1 + rho * v2) ** math.comb(n, 2), variance)
    variables = table(**{f"x{i}": ("lognormal", 1, 0.06) for i in range(n)})
    found = moments("*".join(f"x{i}" for i in range(n)), variables, equal_correlation(n, rho))
    assert found == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("ABS(a)", stats.halfnorm()),
        ("a^2+b^2+c^2", stats.chi2(3)),
        ("SQRT(a^2+b^2)", stats.rayleigh()),
        ("MAX(a,b)", stats.skewnorm(1)),
        ("a*b+c*d", stats.laplace()),
        ("IF(a+b>1,1,0)", stats.bernoulli(stats.norm.sf(0.5**0.5))),
        ("EXP(a)", stats.lognorm(1)),
    ],
)
def test_kinks_jumps_and_pure_interactions_match_known_distributions(text, law):
    mean, variance, skew, excess = law.stats("mvsk")
    found = moments(text, table(a=UNIT, b=UNIT, c=UNIT, d=UNIT))
    assert found == pytest.approx([mean, variance**0.5, skew, 3 + excess], rel=2e-3, abs=2e-3)


@pytest.mark.parametrize("score", [2, 4, 5, 6])
def test_a_rare_large_load_is_not_overlooked(score):
    _, variance, _, excess = stats.bernoulli(stats.norm.sf(score)).stats("mvsk")
    share = 100**2 * variance / (1 + 100**2 * variance)
    assert moments(f"a-100*(b>{score})", table(a=UNIT, b=UNIT))[3] == pytest.approx(3 + excess * share**2, rel=5e-3)


def test_a_frechet_variable_counts_only_if_the_formula_keeps_its_tail():
    variables = [*MARGIN, ["E", "frechet", 1, 0.8]]
    for method in ("auto", 3):
        assert moments("R-S", variables, None, method) == pytest.approx([1.5, 0.4717, -0.65008, 4.2538], rel=1e-4)
    assert moments("LN(E)", variables)[2:] == pytest.approx([1.139547, 5.4], rel=1e-4)


@pytest.mark.parametrize("text", ["MIN(a*b,c*d*e)-f*g", "a*b-c"])
def test_units_and_row_order_change_nothing(text):
    rows = {name: ("gumbel", 1 + i / 10, 0.2) for i, name in enumerate("abcdefg")}
    linked = [["", "a", "c"], ["a", 1, 0.4], ["c", 0.4, 1]]
    scaled = {name: (kind, mean * 1e6, sd * 1e6) for name, (kind, mean, sd) in reversed(rows.items())}
    in_millions = "".join(f"({c}/1e6)" if c in rows else c for c in text)
    assert moments(in_millions, table(**scaled), linked) == pytest.approx(moments(text, table(**rows), linked), 1e-7)


def test_a_formula_that_does_not_scatter_has_the_moments_of_a_constant():
    assert moments("k*2", table(k=("constant", 4, 0), a=UNIT)) == [8, 0, 0, 3]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (beam("normal"), "pole.*x5 = 0.*lognormal"),
        (("1/(a-b)", table(a=("normal", 5, 1), b=UNIT)), "pole"),
        (("SQRT(a)", table(a=("normal", 5, 3))), "undefined.*near a ="),
        (("SQRT(a)", table(a=("normal", 5, 3)), None, 3), "undefined.*a = -0.196"),
        (("9-E", table(E=("frechet", 1, 0.43))), "kurtosis does not exist.*LSD_PF"),
        (("a-1e-9*E", table(a=UNIT, E=("frechet", 1, 0.7))), "Fréchet"),
        (("9-E", table(E=("frechet", 1, 0.43)), None, 7), "no kurtosis"),
        (("9-E^2", table(E=("frechet", 1, 0.2)), None, 7), "its square"),
        (("1/W", table(W=("weibull", 1, 0.35))), "does not exist"),
        (("IF(a>5,1,0)", table(a=UNIT)), "rare values"),
        (("a-30*IF(b+c+d+e>8,1,0)", table(a=UNIT, b=UNIT, c=UNIT, d=UNIT, e=UNIT)), "does not settle"),
        (("R-Q", MARGIN), "expression:.*Q"),
        (([["R-S"], ["R-2*S"]], MARGIN), "MIN"),
        (("R-S", MARGIN, None, 4), "not a method"),
        (("R", MARGIN, [[1, -1], [-1, 1]]), "least possible"),
    ],
)
def test_moments_that_do_not_exist_and_bad_input_are_refused_with_the_cause(args, cause):
    with pytest.raises(LsdError, match=cause):
        LSD_MOMENTS(*args)


@pytest.mark.parametrize(
    ("typed", "method"),
    [(5.0, "additive-5"), ("７点", "additive-7"), ("Product", "product-3"), ("5-point product", "product-5")],
)
def test_methods_are_read_as_people_type_them(typed, method):
    assert moments("R/S^0", MARGIN, None, typed) == moments("R/S^0", MARGIN, None, method)
    assert len(LSD_PEM_POINTS(MARGIN, None, typed)) == 2 * int(method[-1])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rho", [0, 0.4])
def test_runs_made_elsewhere_give_the_moments_of_the_same_method(method, rho):
    correlation = equal_correlation(2, rho)
    header, *runs = LSD_PEM_POINTS(MARGIN, correlation, method)
    assert header == ["R", "S"]
    found = LSD_PEM_MOMENTS([[r * s] for r, s in runs], MARGIN, correlation, method)
    assert found[0] == pytest.approx(moments("R*S", MARGIN, correlation, method))


def test_results_are_read_as_pasted():
    results = [r - s for r, s in LSD_PEM_POINTS(MARGIN)[1:]]
    expected = pytest.approx([1.5, 0.4717, -0.65008, 4.2538], rel=1e-4)
    assert LSD_PEM_MOMENTS([["結果", *results, None]], MARGIN) == [expected]
    assert LSD_PEM_MOMENTS(column([None, "Qu (kN)", *map(str, results), None]), MARGIN) == [expected]
    assert LSD_PEM_MOMENTS([["Qu", None, "k"], *([y, None, 7] for y in results)], MARGIN) == [expected, [7, 0, 0, 3]]


@pytest.mark.parametrize(
    ("results", "cause"),
    [
        ([1, 2, None, 3, 4, 5], "row 3: the cell is blank"),
        ([1, 2, "diverged", 3, 4], "row 3: 'diverged' is not a number"),
        (["diverged", 1, 2, 3, 4], "5 runs, but has 4"),
        (["Qu"], "not a number"),
    ],
)
def test_a_missing_result_is_refused(results, cause):
    with pytest.raises(LsdError, match=cause):
        LSD_PEM_MOMENTS(column(results), MARGIN)


@pytest.mark.parametrize("first", [0, 1])
def test_the_runs_numbers_are_not_taken_for_a_result(first):
    with pytest.raises(LsdError, match="column 1: it holds the runs' numbers"):
        LSD_PEM_MOMENTS(list(enumerate([6, 5, 7, 8, 4], first)), MARGIN)


_GEV = {"location": 20, "scale": 5}


@pytest.mark.parametrize(
    ("kind", "numbers", "peer"),
    [
        ("gev", _GEV | {"shape": 0.1}, stats.genextreme(-0.1, 20, 5)),
        ("gev", _GEV | {"shape": -0.3}, stats.genextreme(0.3, 20, 5)),
        ("lognormal", {"log_mean": 1, "log_sd": 0.4, "shift": 55}, stats.lognorm(0.4, 55, np.e)),
        ("normal", {"mean": 100, "sd": 15, "lower": 85}, stats.truncnorm(-1, np.inf, 100, 15)),
        ("frechet", {"scale": 1, "shape": 1.5, "upper": 9}, None),
        ("beta", {"shape": 0.7, "shape2": 3, "lower": 1, "upper": 4}, stats.beta(0.7, 3, 1, 3)),
        ("triangular", {"lower": 1, "mode": 2, "upper": 5}, stats.triang(0.25, 1, 4)),
        ("gumbel_min", {"location": 20, "scale": 2}, stats.gumbel_l(20, 2)),
        ("gamma", {"shape": 1.2, "scale": 8, "zeros": 0.25}, None),
    ],
)
def test_a_product_with_each_further_distribution(kind, numbers, peer):
    orders = np.arange(1, 5)
    if peer:
        raw = np.array([peer.moment(k) for k in orders.tolist()])
    elif kind == "gamma":
        raw = np.array([0.75 * stats.gamma(1.2, scale=8).moment(k) for k in orders.tolist()])
    else:
        raw = np.array([stats.invweibull(1.5).expect(lambda x, k=k: x**k, ub=9, conditional=True) for k in orders])
    m1, m2, m3, m4 = raw * np.exp(orders**2 * 0.1**2 / 2)
    variance = m2 - m1**2
    skew = (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5
    kurt = (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2
    laws = distribution_from(kind, **numbers), distribution_from("lognormal", log_mean=0, log_sd=0.1)
    found = integrate_moments(lambda x: x[0] * x[1], JointDistribution([*map(Variable, "ab", laws)]))
    assert found == pytest.approx((m1, variance**0.5, skew, kurt), rel=0.005, abs=0.005)


@pytest.mark.parametrize(
    ("kind", "numbers", "function", "cause"),
    [
        ("gev", _GEV | {"shape": 0.3}, lambda x: 90 - x[0], "none from shape 0.25"),
        ("frechet", {"scale": 1, "shape": 1.8}, lambda x: 90 - x[0], "kurtosis does not exist"),
        ("gamma", {"shape": 3, "scale": 8, "zeros": 0.25}, lambda x: 1 / x[0], "undefined or infinite near a = 0"),
    ],
)
def test_further_distributions_without_moments_are_refused(kind, numbers, function, cause):
    with pytest.raises(LsdError, match=cause):
        integrate_moments(function, JointDistribution([Variable("a", distribution_from(kind, **numbers))]))
