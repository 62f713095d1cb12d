"""Formulas read as fault trees, and graphs as a calculation sheet gives them."""

# ruff: noqa: E501

import math

import numpy as np
import pytest
from scipy import special, stats

from lsdxl import LsdError
from lsdxl.formula import graph_of
from lsdxl.formula.graph import call, difference, number, variable
from lsdxl.probability import Distribution, Variable
from lsdxl.probability.expression import compile_expression
from lsdxl.probability.joint import JointDistribution
from lsdxl.reliability import Margin, design_points, failure_probability
from lsdxl.reliability.problem import Problem, Region
from tests.reliability.awkward import any_of, over_normal
from tests.reliability.support import Case, name_of, standard, variables
from tests.reliability.test_unseen import random_formula

Phi = special.ndtr
X2, X3 = standard(2), standard(3)


def right(case, target_cov=0.02):
    result = case.estimate(method="dis", target_cov=target_cov)
    assert result.converged
    assert abs(case.errors(result)) < 4
    return result


@pytest.mark.parametrize("safe", [False, True])
def test_the_fault_tree_holds_just_where_the_formula_fails(safe):
    given = variables(a=("normal", 0, 1), b=("lognormal", 1, 0.5), c=("uniform", 1, 1), k=("constant", 0, 0))
    rng, gates = np.random.default_rng(5), 0
    for _ in range(400):
        text = f"{rng.choice([0, 0, 1, -1, 0.5])}+{random_formula(rng, 3).replace('1E200', 'INT(a)')}"
        try:
            problem = Problem(text, given, None)
        except LsdError:
            continue
        u, region = (
            rng.standard_normal((problem.space.dimension, 300)),
            Region(problem, problem.event(problem.parts, safe=safe)),
        )
        g = problem.values(problem.parts, u).min(axis=0)
        clear = (g == 0) | (np.abs(g) > 1e-9)  # and so neither undefined nor round-off
        assert (region.contains(u) != ((g > 0) if safe else (g <= 0)))[clear].sum() <= 3, text
        gates += len(region.conditions) > 1
    assert gates > 100


def sheet(rows):
    """Each row uses the last twice, so as a tree it has 2^rows nodes. It is x1 wherever x2 < 6, so always in effect."""
    x1, x2, last = variable(0), variable(1), variable(0)
    for row in range(rows):
        capped = call("MIN", call("PRODUCT", number(0.5), last), call("SUM", number(30 + row), x2))
        half = call("IF", call("<", x2, number(6 + row / 100)), call("PRODUCT", number(0.5), last), x1)
        last = call("SUM", capped, call("MAX", half, call("SUM", number(-40 - row), x2)))
    return last


def test_a_sheet_of_many_switches_is_never_walked_as_a_tree():
    margin = Margin(difference(difference(number(5), sheet(300)), variable(2)), "Beam!E43")
    case = Case("", margin, X3, Phi(-5 / 2**0.5))
    assert right(case).evaluations < 200_000
    assert case.design_points()[0].beta == pytest.approx(5 / 2**0.5, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "pf", "beta"),
    [
        ("IF(OR(x1>3,x1+x2>4.5),-1,1)", over_normal(lambda t: Phi(-np.minimum(3, 4.5 - t))), 3),
        ("IF((x1>3)+(x2>3.2)+(x3>3.4)=0,1,-1)", any_of(Phi(-3), Phi(-3.2), Phi(-3.4)), 3),
        ("IF((x1>2)+(x2>2)+(x3>2)>=2,-1,1)", stats.binom.sf(1, 3, Phi(-2)), 8**0.5),
        ("0.5-IFERROR(SQRT(x1+9)>3.5,0)-(x2>4)", any_of(Phi(-3.25), Phi(-4)), 3.25),
    ],
)
def test_a_verdict_is_seen_through(text, pf, beta):
    case = Case("", Margin(graph_of(text, ["x1", "x2", "x3"]), "A1"), X3, pf)
    right(case)
    assert case.design_points()[0].beta == pytest.approx(beta, abs=1e-5)


ISLAND = "IF((x1-2)^2+(x2-1)^2<0.001,0.1,1)"
SNOW = Variable("S", Distribution("gumbel", 10, 4).with_zeros(0.7))
CUT_OFF = Variable("S", Distribution("normal", 0, 1).truncated(-2, 3))
CASES = [
    Case("an island that only weakens", f"(6+0*x1)*{ISLAND}-x3", X3, Phi(-6) + stats.ncx2.cdf(0.001, 2, 5) * Phi(-0.6), beta=math.hypot(5**0.5 - 0.001**0.5, 0.6)),
    Case("a corner inside a product", "EXP(x3/10)*MAX(3-x1,3-x2)*(2+SIN(x3))+0*x1", X3, Phi(-3) ** 2, beta=18**0.5),
    Case("a stepped look-up", "LOOKUP(x1,{-99,-2,-1},{1,3,5})-x2", X2, Phi(-2) * Phi(-1) + (Phi(-1) - Phi(-2)) * Phi(-3) + Phi(1) * Phi(-5), beta=5**0.5),
    Case("a load that is mostly zero", "30-S", [SNOW], float(SNOW.distribution.sf(30)), beta=-special.ndtri(SNOW.distribution.sf(30))),
    Case("zero or a second cause", "MAX(30-S,-1)*(4-x1)", [SNOW, *standard(1)], float(SNOW.distribution.sf(30)) + Phi(-4)),
    Case("just inside a bound", "2.999-S", [CUT_OFF], (Phi(3) - Phi(2.999)) / (Phi(3) - Phi(-2))),
]  # fmt: skip


@pytest.mark.parametrize("case", CASES, ids=name_of)
def test_switches_and_flat_variables(case):
    right(case)
    assert case.beta is None or case.design_points()[0].beta == pytest.approx(case.beta, abs=2e-3)


@pytest.mark.parametrize(("text", "cause"), [("3.5-S", "unable to fail"), ("S-3.5", "certain to fail")])
@pytest.mark.parametrize("function", [design_points, failure_probability])
def test_a_bound_can_decide_it(function, text, cause):
    with pytest.raises(LsdError, match=cause):
        function(text, [CUT_OFF])


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("4-x1+IF(x2>3.5,NA(),0)", "where x2 > 3.5"),
        ("4-x1+0*LOOKUP(x2,{-3.5,0},{1,2})", "where x2 < -3.5"),
        ("4-x1+0*SQRT((x2-2)^2-1E-8)", "where x2 > 2"),
        ("MAX(4-x1,IF(AND(x2>2,x2<2.001),NA(),-1))", "where x2 > 2"),
        ("MAX(4-x1,-SQRT(3-x2))", "where x2 > 3"),
    ],
)
def test_an_error_value_that_matters_is_refused_under_the_margins_label(text, where):
    with pytest.raises(LsdError, match=f"^Wall!B51: the limit state is undefined {where},"):
        failure_probability(Margin(graph_of(text, ["x1", "x2"]), "Wall!B51"), X2)


def test_a_sheet_of_checks_agrees_with_counting():
    """Seven checks share their loads. Each has a rounded size, a look-up, a cap and a test."""
    given = variables(
        f=("lognormal", 1, 0.1), D=("normal", 1, 0.1), Q=("gumbel", 1, 0.3), W=("gumbel", 1, 0.35), b=("normal", 30, 1)
    )
    checks = (
        f"MAX(D+{0.5 + i / 40}*Q,0.9*D+{1 - i / 50}*W)/(f*MIN(ROUND(b,0),31)/{8.5 + i / 30}"
        f"*LOOKUP(f,{{0,0.85,1.1}},{{0.95,1,1.02}})*IF(Q>W*{1 + i / 10},1,1.05))"
        for i in range(0, 20, 3)
    )
    text = f"1-MAX({','.join(checks)})"
    result = failure_probability(text, given, method="dis", target_cov=0.02)
    counted = failure_probability(text, given, method="mc", target_cov=0.03)
    assert result.converged
    assert result.pf == pytest.approx(counted.pf, rel=4 * math.hypot(result.cov, counted.cov))
    on_surface = compile_expression(text, [each.name for each in given])
    point = design_points(text, given)[0]
    assert point.beta < result.beta + 0.3
    assert on_surface(JointDistribution(given).from_normal(np.outer(point.u, [0.99, 1.001]))).prod() < 0


@pytest.mark.parametrize("window", ["IF(x2>1,IF(x2<1.001,3,0),0)*EXP(0*x1)", "LOOKUP(x2,{-99,1,1.001},{0,3,0})"])
def test_a_narrow_window_between_two_common_tests(window):
    right(Case("", f"4.2-x1-{window}", X2, Phi(-4.2) + (Phi(1.001) - Phi(1)) * Phi(-1.2)))


@pytest.mark.parametrize(
    ("text", "edge"),
    [
        *[
            ("IF(ROUNDUP(x1,1)<=3,1,-1)", 3),
            ("3-ROUNDUP(x1,1)", 2.9),
            ("3+ROUNDDOWN(x1,0)", 3),
            ("3-ROUND(x1,1)", 2.95),
        ],
        *[("3.1-CEILING(x1+9,0.25)+9", 3), ("3.1-FLOOR(x1+9,0.5)+9", 3.5), ("IF(TRUNC(10*x1,-1)<-20,-1,1)", 3)],
    ],
)
def test_a_rounding_against_a_limit_fails_from_the_edge_of_its_step(text, edge):
    case = Case("", text, standard(1), Phi(-edge))
    right(case)
    assert case.design_points()[0].beta == pytest.approx(edge, abs=1e-6)


def test_fine_roundings_give_way_to_their_mean_lines_in_the_first_order_index():
    given = variables(R=("normal", 100, 12), S=("normal", 50, 5))
    (point,) = design_points("IF(ROUND(S,1)<=ROUNDDOWN(R,0),1,-1)", given)
    assert point.beta == pytest.approx(49.5 / 13, abs=0.005)
    assert point.alpha == pytest.approx([-12 / 13, 5 / 13], abs=1e-4)
