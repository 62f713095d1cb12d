"""Calibration of a limit state: the Eurocode's published optima, closed forms, and the one-at-a-time methods."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from lsdxl import LsdError
from lsdxl.cells import BETA_FORM, LSD_CALIBRATE
from lsdxl.text import speaking
from tests.calibration.support import PSI0, column, eurocode, example, factors

OBJECTIVE = "mean of (β − target)²"
A_AND_B = [*example.DESIGN[:2], "z*R/gM >= gG*Gk + psi0*gQ*Qk", "xi*gG*Gk + gQ*Qk ≤ z*R/gM"]


@pytest.mark.parametrize(
    ("changes", "before", "optimum", "objective"),
    [
        ({}, (3.741488, 2.45, 4.52), {"gG": 1.215, "gQ": 1.75}, 0.1366),
        (
            {"factors": factors(gG=1.35, **{f"gQ ({load})": 1.5 for load in PSI0})},
            (3.741488, 2.45, 4.52),
            {"gG": 1.19, "gQ (wind)": 1.94, "gQ (snow)": 2.35, "gQ (imposed)": 1.6},
            0.0721,
        ),
        (
            {"design": A_AND_B, "factors": factors(gG=1.35, gQ=1.5, xi=0.85)},
            (3.445, 2.288, 4.199),
            {"xi": 0.89, "gG": 1.33, "gQ": 1.78},
            0.1344,
        ),
    ],
    ids=["6.10", "by load", "6.10a and b"],
)
def test_the_eurocodes_mean_beta_and_optima(changes, before, optimum, objective):
    rows = LSD_CALIBRATE(**eurocode(**changes))
    first, found = column(rows, 1), column(rows, 2)
    assert [first[key] for key in ("mean β", "lowest β", "highest β")] == pytest.approx(before, abs=0.005)
    assert {name: found[name] for name in optimum} == pytest.approx(optimum, abs=0.01)
    assert found[OBJECTIVE] == pytest.approx(objective, abs=2e-4)
    assert not any(column(rows, 3)[name] for name in optimum)


VARIABLES = [["name", "distribution", "bias", "cov"], ["R", "lognormal", 1.1, 0.1], ["Q", "lognormal", 0.8, 0.3]]
SIMPLE = {
    "limit_state": "z*R-Q",
    "variables": VARIABLES,
    "situations": [["Q cov", "weight"], [0.2, 1], [0.5, 3]],
    "design": "phi*z*R >= gQ*Q",
    "factors": [["name", "value", "fixed"], ["phi", 0.9, "yes"], ["gQ", 1.5, None]],
    "beta_t": 3,
}


def calibrated(**changes):
    return LSD_CALIBRATE(**SIMPLE | changes)


def closed_form():
    """Each β is linear in ln γ, so that the optimum is a weighted regression."""
    v, weights = np.array([0.2, 0.5]), np.array([1, 3])
    spread = np.sqrt(np.log(1.01 * (1 + v**2)))
    at_one = np.log(1.1 / 0.8 / 0.9 * np.sqrt((1 + v**2) / 1.01)) / spread
    return math.exp(weights @ ((3 - at_one) / spread) / (weights @ spread**-2))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"method": "exact"},
        {"design": "z = gQ*Q/(phi*R)"},
        {"design": "phi*z*R - gQ*Q"},
        {"design": [["design equation"], ["Ed = gQ*Q"], [None], ["Ed <= phi*z*R"]]},
        {"limit_state": "g = R-Q", "design": "phi*R = gQ*Q"},
        {"limit_state": "r*R-Q", "design": "phi*r*R ≧ gQ*Q"},
        {"limit_state": "1-Q/(R*d^3*1e-9)", "design": "gQ*Q/d^3 <= phi*R*1e-9"},
        {"limit_state": "R/s-Q", "design": ["phi*R/s >= gQ*Q", "phi*R/s >= Q/2"]},
        {"limit_state": "A*(9-A)*R-Q", "design": "phi*A*(9-A)*R >= gQ*Q"},
        {"limit_state": ["z*R-Q", "9*z*R-Q"]},
        {
            "situations": [
                ["Cases"],
                ["名前", "Qの変動係数", "Q", "重み"],
                ["a", "20%", 7, 1],
                ["b", 0.5, "1; 2; 900", 3],
            ]
        },
        {"situations": [["Q_cov", "beta_t"], [0.2, 3], *[[0.5, 3]] * 3], "beta_t": None},
        {"factors": [["factor", "value", "free"], ["phi", 0.9, None], ["gQ", None, "yes"]]},
    ],
    ids=str,
)
def test_any_way_to_write_it_gives_the_closed_form(changes):
    tolerance = 5e-3 if "method" in changes else 1e-4
    assert column(calibrated(**changes), 2)["gQ"] == pytest.approx(closed_form(), rel=tolerance)


def test_the_true_beta_is_that_of_quadrature():
    variables = [VARIABLES[0], ["R", "uniform", 1, 0.2], ["Q", "gumbel", 1, 0.1]]
    given = {"variables": variables, "situations": [["Q"], [1], [2], [3], [4]]}
    r, q = stats.uniform(1 - 0.2 * 3**0.5, 0.4 * 3**0.5), stats.gumbel_r(0.954995, 0.0779697)
    size = optimize.brentq(lambda z: integrate.quad(lambda p: q.sf(z * r.ppf(p)), 0, 1)[0] - stats.norm.sf(3), 1, 3)
    assert column(calibrated(**given, method="exact"), 2)["gQ"] == pytest.approx(0.9 * size, rel=2e-3)
    assert column(calibrated(**given), 2)["gQ"] > 0.9 * size * 1.02


@pytest.mark.parametrize(
    ("limit_state", "correlation"),
    [
        ("z*R*(1-0.02/c)-G-Q", None),
        ("z*R-G-Q*c", [[None, "G", "Q"], ["G", 1, 0.5], ["Q", 0.5, 1]]),
        ("MIN(z*R-G-Q,z*c-0.5*G)", None),
        ("MAX(z*R-G-Q,z*c-G-Q)", None),
    ],
    ids=["a second design point", "correlated", "series", "parallel"],
)
def test_each_beta_is_that_of_the_full_search(limit_state, correlation):
    variables = [*VARIABLES, ["G", "gamma", 1, 0.1], ["c", "normal", 1, 0.25]]
    given = {"variables": variables, "situations": [["Q"], ["0.1; 2"]], "design": "phi*z*R >= 1.2*G+gQ*Q"}
    rows = calibrated(**given, limit_state=limit_state, correlation=correlation, output="situations", beta_t=3.5)
    for _, load, _, _, *betas, first, last in rows[1:]:
        table = [[*row, {"name": "nominal", "Q": load}.get(row[0], 1)] for row in variables]
        full = [BETA_FORM(limit_state.replace("z", repr(z)), table, correlation) for z in (first, last)]
        assert betas == pytest.approx(full, abs=2e-3)


def test_a_variable_behind_a_step_is_not_missed():
    variables = [VARIABLES[0], ["R", "normal", 1, 0.1], ["Q", "normal", 1, 0.1]]
    given = {"variables": variables, "situations": [["Q"], [1]], "factors": [SIMPLE["factors"][0], ["gQ", 2, "yes"]]}
    rows = calibrated(**given, limit_state="z*R-Q*IF(Q>1.2,3,1)", design="z*R = gQ*Q")
    assert column(rows, 2)["mean β"] == pytest.approx(2, abs=0.01)


def test_bounds_hold_and_factors_that_are_not_determined_say_so():
    bounded = calibrated(factors=[["name", "value", "fixed", "max"], ["phi", 0.9, "固定"], ["gQ", 1.5, "no", 1.6]])
    assert bounded[2][2:] == [pytest.approx(1.6, rel=1e-4), "at its bound"]
    both = calibrated(factors=factors(phi=0.9, gQ=1.5))
    assert all(row[3].startswith("NOT UNIQUE") for row in both[1:3])
    assert both[2][2] / both[1][2] == pytest.approx(closed_form() / 0.9, rel=1e-3)
    idle = calibrated(design="0.9*z*R >= MAX(gQ*Q,k*Q)", factors=factors(gQ=1.5, k=0.1))
    assert idle[2][2:] == [pytest.approx(0.1), "NOT CALIBRATED: it governs no design"]


def test_what_is_not_used_is_named():
    rows = calibrated(situations=[["Q", "span"], [1, 6]], variables=[*VARIABLES, ["W", "gumbel", 1, 0.3]], lang="ja")
    assert [row[3].count("'span'") + row[3].count("'W'") for row in rows if row[0] == "注記"] == [1, 1]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"limit_state": "z*R-Q-W"}, "'z', 'W' are in neither"),
        ({"limit_state": "z*R-gQ*Q"}, "factors belong in the design equation"),
        ({"factors": None}, "no table gives 'phi', 'gQ'"),
        ({"design": "phi*R >= gQ*Q"}, "must hold 'z'"),
        ({"design": "phi*z*R >= -gQ*Q"}, "row 2: no positive 'z'"),
        ({"design": "0 < phi*z*R > gQ*Q"}, "more than one"),
        ({"design": 1.5}, "as text"),
        ({"limit_state": "R-Q", "design": "phi*R-gQ*Q"}, "unclear what is designed"),
        ({"beta_t": None}, "no target"),
        ({"beta_t": 38}, "at most 8"),
        ({"situations": [["Q", "W cov"], [1, 0.3]]}, "'W cov' would change the result"),
        ({"situations": [["Q", "wieght"], [1, 2]]}, "head it 'weight'"),
        ({"situations": [["Q cov"], [30]]}, "COV of 30 is ambiguous"),
        ({"situations": [["Q", "weight"], [1, -1]]}, "cannot be negative"),
        ({"situations": [["Q", "R"], ["1 to 2 in 900"] * 2]}, "limit of 20,000"),
        ({"situations": [["Q"], ["1 to 2 in 3000"]], "method": "exact"}, "at most 2,000"),
        ({"factors": factors(phi=0.9, gQ=1.5, **{"gQ (wind)": 2})}, "is for no situation"),
        ({"factors": factors(phi=0.9, **{"gQ (wind)": 2})}, "0 rows of the factors"),
        ({"factors": factors(phi=0.9, gQ=-1)}, "must be positive"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_faulty_calibration_names_the_cause_in_both_languages(changes, cause):
    with pytest.raises(LsdError, match=cause):
        calibrated(**changes)
    with speaking("ja"), pytest.raises(LsdError, match=r"[ぁ-ん]"):
        calibrated(**changes)
