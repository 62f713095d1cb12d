"""Problems made to mislead, and random ones, whose answers are known exactly."""

import contextlib
import math

import numpy as np
import pytest
from scipy import special

from lsdxl import LsdError
from lsdxl.formula.parser import MAX_NESTING
from lsdxl.probability.expression import compile_expression
from lsdxl.probability.joint import JointDistribution
from lsdxl.reliability import design_points, failure_probability
from tests.reliability.awkward import AWKWARD
from tests.reliability.generated import generated
from tests.reliability.sheetlike import sheetlike
from tests.reliability.support import Case, name_of, standard, variables


def check(case, method="dis"):
    result = case.estimate(method=method, target_cov=0.03)
    assert result.converged
    assert abs(case.errors(result)) < 4


@pytest.mark.parametrize("case", AWKWARD, ids=name_of)
def test_awkward_problem(case):
    check(case)


@pytest.mark.parametrize("case", [case for case in AWKWARD if case.beta is not None], ids=name_of)
def test_awkward_index(case):
    assert case.design_points()[0].beta == pytest.approx(case.beta, abs=2e-3)


@pytest.mark.parametrize("seed", range(6, 16))
def test_generated_problem(seed):
    check(generated(seed), "auto")


@pytest.mark.parametrize("seed", [73, 75, 81, 115, 125, 133, 188])
def test_a_parallel_system_whose_corners_lie_behind_poles_and_hills(seed):
    check(generated(seed))


@pytest.mark.parametrize("seed", [597, 707])
def test_a_parallel_system_with_a_member_that_is_flat_at_the_design_points(seed):
    check(generated(seed))


@pytest.mark.parametrize("seed", [3426, 3714])
def test_a_sum_of_exponentials_among_many_variables_is_not_taken_for_easy(seed):
    check(generated(seed))


def test_an_island_in_a_plateau():
    check(generated(1014))


@pytest.mark.parametrize("seed", [1299, 2076])
def test_corners_that_lie_on_a_step_are_not_taken_for_safe(seed):
    check(generated(seed))


def test_more_narrow_corners_than_can_be_outlined_are_not_taken_for_all():
    """Each of the 25 corners is as likely as the others, and no ray from one meets another."""
    chains = (",".join(f"3-x{i}" for i in range(first, first + 5)) for first in (1, 6))
    bowl = ",".join(f"x{i}" for i in range(11, 21))
    text = "MAX(MIN({}),MIN({}),SUMSQ({})-1)".format(*chains, bowl)
    case = Case("", text, standard(20), (1 - special.ndtr(3) ** 5) ** 2 * special.chdtr(10, 1))
    result = case.estimate(method="dis", target_cov=0.03)
    assert not result.converged or abs(case.errors(result)) < 4


_FORMS = (
    *("({}+{})", "({}-{})", "({}*{})", "({}/{})", "({})^{}", "({}>{})", "MIN({},{})", "MAX({},{})", "IF({},{},{})"),
    *("IF({}<{},{})", "MEDIAN({},{},{})", "IFERROR({},{})", "MOD({},{})", "AND({},{})"),
    *(f"{name}({{}})" for name in ("ABS", "SQRT", "LN", "EXP", "TAN", "SIGN", "INT", "ASIN", "NOT", "-")),
)


def random_formula(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["a", "a", "b", "b", "c", "k", "0", "2", "1E200"])
    return rng.choice(_FORMS).format(*(random_formula(rng, depth - 1) for _ in range(3)))


@pytest.mark.parametrize("seed", range(25))
def test_any_formula_gives_what_counting_gives_or_a_refusal(seed):
    given = variables(a=("normal", 0, 1), b=("lognormal", 1, 0.5), c=("uniform", 1, 1), k=("constant", 0, 0))
    rng = np.random.default_rng(seed)
    text = f"{rng.choice([0, 1, 3])}+{random_formula(rng, 3)}"
    with contextlib.suppress(LsdError):
        assert all(np.isfinite([point.beta, *point.alpha]).all() for point in design_points(text, given))
    with contextlib.suppress(LsdError):
        result = failure_probability(text, given, method="dis", target_cov=0.05, max_evaluations=300_000)
        g = compile_expression(text, "abck")(JointDistribution(given).from_normal(rng.standard_normal((3, 50_000))))
        error = math.hypot(result.cov * result.pf, math.sqrt(result.pf * (1 - result.pf) / len(g)), 1 / len(g))
        assert not result.converged or abs(np.mean(~(g > 0)) - result.pf) < 4.5 * error


@pytest.mark.parametrize(
    "text",
    ["4+x1" + "^1" * 198, "4+" + "MAX(-9,0+1*" * MAX_NESTING + "x1" + ")" * MAX_NESTING],
    ids=["deepest", "most nested"],
)
def test_a_formula_at_the_limits_is_analysed(text):
    check(Case("", text, standard(1), special.ndtr(-4)))


@pytest.mark.parametrize("seed", [3163, 4499, 4628])
def test_a_system_of_many_equal_corners_or_heavy_weights(seed):
    check(generated(seed))


@pytest.mark.parametrize("seed", [2, 21, 29])
def test_a_design_point_does_not_hide_its_mirror_image(seed):
    check(generated(seed, tied=True))


@pytest.mark.parametrize("seed", [2, 58])
def test_a_formula_like_a_sheets(seed):
    case, cov = sheetlike(seed, 100_000)
    result = case.estimate(method="dis", target_cov=0.03)
    assert result.converged
    assert result.pf == pytest.approx(case.pf, rel=4 * math.hypot(result.cov, cov))


@pytest.mark.parametrize(
    "name", ["a far region holds most", "island in a step", "narrow well", "chain of ropes", "pole"]
)
def test_a_function_is_searched_more_since_it_cannot_be_read(name):
    check(next(case for case in AWKWARD if case.name == name).opaque())
