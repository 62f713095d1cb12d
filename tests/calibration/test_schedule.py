"""Calibration from a member schedule, against designs by hand and LSD_CHECK."""

import numpy as np
import pytest
from scipy import optimize

from lsdxl import LsdError
from lsdxl.cells import LSD_CALIBRATE
from lsdxl.factors import Load, achieved_beta
from tests.calibration.support import column

LOADS = [
    ["name", "distribution", "bias", "cov", "reversible"],
    ["D", "normal", 1, 0.1, "no"],
    ["L", "lognormal", 0.44, 0.4, "no"],
    ["W", "gumbel", 0.44, 0.4, "yes"],
]
CASES = [
    ["name", "limit state", "beta_t", "years", "D", "L", "W"],
    ["live", "ultimate", 3, 50, "permanent", "primary", None],
    ["wind", "ultimate", 3, 50, "permanent", "secondary", "primary"],
]
MATERIALS = [["name", "bias", "cov"], ["steel", 1.1, 0.1], ["RC", 1.3, 0.2]]
FORCES = np.random.default_rng(3).uniform([10, 0, 0], [100, 80, 90], (24, 3)).round()
HEADER = ["name", "material", "D", "L", "W", "ultimate resistance"]
MEMBERS = [HEADER, *([f"m{i}", MATERIALS[1 + i % 2][0], *row, 400] for i, row in enumerate(FORCES.tolist()))]
NAMES = ["φ (steel)", "φ (RC)", "γ (D)", "γ (L)", "γ (W)", "ψ (L)"]


def by_hand(steel, concrete, dead, live, wind, psi):
    """The lowest true β of each member, designed with these factors."""
    needed = np.maximum(FORCES @ [dead, live, 0], FORCES @ [dead, psi * live, wind]) / np.resize([steel, concrete], 24)
    own = {"cov_r": np.resize([0.1, 0.2], 24), "bias_r": np.resize([1.1, 1.3], 24)}
    betas = []
    for case in CASES[1:]:
        loads = [Load(*row[:2], 1, *row[2:4], role) for row, role in zip(LOADS[1:], case[4:], strict=True) if role]
        betas.append(achieved_beta(loads, needed, effects=FORCES[:, : len(loads)], **own))
    return np.min(betas, axis=0)


def test_no_other_factors_meet_the_target_better():
    found = column(LSD_CALIBRATE(MEMBERS, LOADS, CASES, MATERIALS, method="exact"), 2)
    each = LSD_CALIBRATE(MEMBERS, LOADS, CASES, MATERIALS, method="exact", output="members")
    assert [row[5] for row in each[1:]] == pytest.approx(by_hand(*map(found.get, NAMES)), abs=1e-3)
    assert [row[6] for row in each[1:]] == [400] * 24
    best = optimize.least_squares(lambda x: by_hand(0.9, *x) - 3, [0.8, 1.2, 1.8, 1.8, 0.4], diff_step=1e-3, ftol=1e-4)
    assert [found[name] for name in NAMES] == pytest.approx([0.9, *best.x], abs=0.01)


def test_factors_are_held_shared_and_compared_as_typed():
    typed = [
        ["name", "value", "fixed"],
        ["phi", 0.8],
        ["gamma D", 1.2, "yes"],
        ["γL", 1.6],
        ["gamma_W", 1.6],
        ["psi", 0.5, 1],
    ]
    rows = LSD_CALIBRATE(MEMBERS, LOADS, CASES, MATERIALS, typed, 2.5, "exact")
    assert [row[0] for row in rows[1:6]] == ["φ", *NAMES[2:5], "ψ"]
    assert (column(rows, 2)["γ (D)"], column(rows, 2)["ψ"]) == (1.2, 0.5)
    assert column(rows, 1)["mean β"] == pytest.approx(by_hand(0.8, 0.8, 1.2, 1.6, 1.6, 0.5).mean(), abs=1e-3)
    assert column(rows, 2)["mean β"] == pytest.approx(2.5, abs=0.03)


def test_a_count_weighs_as_much_as_repeated_members_and_no_force_is_left_out():
    counted = [[*row, count] for row, count in zip(MEMBERS, ["本数", 3, *[1] * 23], strict=True)]
    repeated = [*MEMBERS, ["a", *MEMBERS[1][1:]], ["b", *MEMBERS[1][1:]], ["idle", "steel", 0, 0, 0, 9]]
    one, other = (LSD_CALIBRATE(members, LOADS, CASES, MATERIALS, method="exact") for members in (counted, repeated))
    assert [row[2] for row in one[1:8]] == pytest.approx([row[2] for row in other[1:8]], abs=1e-3)
    assert any("1 members need no resistance" in row[3] for row in other)
    assert not any("本数" in row[3] for row in one)


def test_a_permanent_load_that_helps_gets_a_factor_of_its_own():
    uplift = [[f"u{i}", "steel", -10 * i, 0, 100, 300, "positive"] for i in range(1, 5)]
    members = [[*HEADER, "direction"], *([*row, "both"] for row in MEMBERS[1:]), *uplift]
    rows = LSD_CALIBRATE(members, LOADS, CASES, MATERIALS)
    assert 0.5 < column(rows, 2)["γ favourable (D)"] < column(rows, 2)["γ (D)"]
    assert column(rows, 2)["lowest β"] > 2.7


@pytest.mark.parametrize(
    ("members", "factors", "cause"),
    [
        ([*MEMBERS, ["x", "wood", 1, 1, 1, 9]], None, "wood"),
        (MEMBERS, [["name", "value"], ["gamma (S)", 1.5]], "not a factor of this schedule"),
        ([HEADER, ["x", "steel", 0, 0, 0, 9]], None, "no member has a force"),
    ],
)
def test_a_faulty_schedule_is_refused(members, factors, cause):
    with pytest.raises(LsdError, match=cause):
        LSD_CALIBRATE(members, LOADS, CASES, MATERIALS, factors)
