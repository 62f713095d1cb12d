"""LSD_LIFETIME against a direct simulation of load histories, and against quadrature where that cannot reach."""

import math

import numpy as np
import pytest
from scipy import special

from lsdxl import LsdError
from lsdxl.cells import LSD_CHECK, LSD_LIFETIME
from lsdxl.input.values import CellError
from tests.factors.direct import MODELS, beta_by_quadrature, changed, simulated_beta, tables
from tests.factors.support import frozen

GIRDER = [50, 70, 75, 85, 52, 210 * 1.1825, 0.1]


def betas(*args, **named):
    return np.array([row[1:3] for row in LSD_LIFETIME(*args, **named)[1:]])


def test_the_most_utilised_case_need_not_have_the_lowest_beta():
    members, loads, cases, materials = tables("yearly", [[99, 51, 42, 98, 68, 425 * 1.1825, 0.1]])
    members = [[*members[0], "serviceability"], [*members[1], 374 * 1.1825]]
    assert LSD_CHECK(members, loads, cases, materials)[1][9] == pytest.approx(5.15, abs=0.01)
    [_, (_, lowest, _, case, target, note)] = LSD_LIFETIME(members, loads, cases, materials)
    assert (lowest, case, target, note) == (pytest.approx(3.79, abs=0.005), "EL", 2.5, "")


@pytest.mark.parametrize(("model", "whole"), [("yearly", 2.17), ("snow lies a month", 1.9)])
def test_all_cases_together_are_less_safe_than_any_one(model, whole):
    assert betas(*tables(model, [GIRDER]))[0] == pytest.approx([2.51, whole], abs=0.015)


@pytest.mark.parametrize("model", MODELS)
def test_within_two_hundredths_of_a_direct_simulation(model):
    """Short lives and weak members, so that few histories settle β. The benchmark takes 50 years, and β up to 2.5."""
    members = [[50, 70, 75, 85, 52, 170, 0.3], [-10, 60, -90, 40, 30, 90, 0.3], [20, -50, 90, 20, 20, 75, 0.3]]
    reference, error = simulated_beta(model, members, 30_000, years=8)
    assert error.max() < 0.007
    assert betas(*tables(model, members, years=8))[:, 1] == pytest.approx(reference, abs=0.02)


@pytest.mark.parametrize(("model", "snow_lies"), [("yearly", 0), ("snow lies a month", 1 / 12)])
def test_within_two_hundredths_of_quadrature_at_a_high_beta(model, snow_lies):
    members = [[50, 70, 75, 35, 10, 370, 0.1], [200, 40, 30, 30, 5, 560, 0.15], [30, 120, 20, 20, 20, 420, 0.07]]
    reference = [beta_by_quadrature(row[:5], *row[5:], snow_lies) for row in members]
    assert min(reference) > 3.5
    assert betas(*tables(model, members))[:, 1] == pytest.approx(reference, abs=0.02)


def test_loads_that_never_meet_fail_a_certain_resistance_independently():
    chance = (
        1 - (frozen("gumbel", 75 * 0.3669499, 0.55).cdf(130) * frozen("gumbel", 85 * 0.4435244, 0.4).cdf(130)) ** 50
    )
    assert betas(*tables("yearly", [[0, 0, 75, 85, 0, 130, 0]]))[0, 1] == pytest.approx(
        -special.ndtri(chance), abs=0.02
    )


def test_each_case_counts_over_its_own_years():
    members, loads, cases, materials = tables("yearly", [[0, 0, 75, 85, 0, 110, 0]])
    cases[3][3] = 5
    safe = frozen("gumbel", 75 * 0.3669499, 0.55).cdf(110) ** 50 * frozen("gumbel", 85 * 0.4435244, 0.4).cdf(110) ** 5
    assert betas(members, loads, cases, materials)[0, 1] == pytest.approx(special.ndtri(safe), abs=0.02)


def test_a_member_under_permanent_load_alone_has_the_beta_of_two_lognormals():
    members, loads, cases, materials = tables("yearly", [[100, 0, 0, 0, 0, 200, 0.1]])
    loads[1] = changed(loads[1], distribution="lognormal")
    expected = math.log(2) / math.sqrt(2 * math.log1p(0.01))
    for given in (cases, [cases[0], [*cases[1][:5], None, None, None, None]]):
        assert betas(members, loads, given, materials)[0] == pytest.approx([expected] * 2, abs=0.002)


def test_a_members_beta_does_not_depend_on_its_neighbours_and_never_exceeds_its_lowest():
    rng = np.random.default_rng(0)
    members = [[*rng.uniform(-100, 100, 5), size, 0.1] for size in np.geomspace(100, 3000, 40)]
    found = betas(*tables("yearly", members))
    assert (found[:, 1] <= found[:, 0]).all()
    assert (found[:, 1] > found[:, 0] - 0.6)[found[:, 0] > 0].all()
    assert betas(*tables("yearly", members[15:17])) == pytest.approx(found[15:17], abs=1e-4)


def test_faults_and_unchecked_forces_are_named():
    members, loads, cases, materials = tables("yearly", [GIRDER, GIRDER, [0, 0, 0, 0, 0, 1, 0.1]])
    members[2][3] = None
    _, first, second, idle = LSD_LIFETIME(members, loads, cases[:-1], materials, "ja")
    assert "E はどの" in first[-1]
    assert isinstance(second[1], CellError)
    assert isinstance(second[2], CellError)
    assert "3 行目" in second[-1]
    assert idle[1:3] == [30, 30]
    with pytest.raises(LsdError, match="no case is ultimate"):
        LSD_LIFETIME(members, loads, [cases[0], ["x", "serviceability", *cases[1][2:]]], materials)


def test_too_many_renewals_are_refused_with_advice_that_works():
    members, loads, cases, materials = tables("yearly", [[50, 70, 0, 85, 0, 300, 0.1]])
    with pytest.raises(LsdError, match=r"loads, W: it renews 438,000 times.*longer interval"):
        LSD_LIFETIME(members, [*loads[:4], changed(loads[4], interval="1 hour"), loads[5]], cases, materials)
    assert betas(members, [*loads[:4], changed(loads[4], duration="1 hour"), loads[5]], cases, materials)[0, 1] > 3
