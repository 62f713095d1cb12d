"""Problems made to mislead, and random ones, whose answers are known exactly."""

import pytest

from tests.reliability.awkward import AWKWARD
from tests.reliability.generated import generated
from tests.reliability.support import name_of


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
