"""LSD_CHECK against a plain loop over members, cases and senses."""

import numpy as np
import pytest

from lsdxl import LsdError, factors
from lsdxl.cells import LSD_CHECK
from lsdxl.factors import Load
from lsdxl.input.values import CellError

LOADS = [
    ["name", "distribution", "bias", "cov", "reversible"],
    ["D", "normal", 1.0, 0.1, "no"],
    ["L", "lognormal", 0.45, 0.4, None],
    ["W", "gumbel", 0.44, 0.4, "yes"],
]
CASES = [
    ["name", "limit state", "beta_t", "years", "D", "L", "W"],
    ["live", "ultimate", 2.5, 50, "permanent", "primary", None],
    ["wind", "ultimate", 2.5, 50, "permanent", "secondary", "primary"],
    ["sway", "serviceability", 1.5, 1, "permanent", "secondary", "primary"],
]
MATERIALS = [["name", "bias", "cov"], ["steel", 1.1, 0.1], ["rc", 1.3, 0.25]]
HEADER = ["member", "material", "D", "L", "W", "ultimate", "serviceability", "direction"]
SOUND = ["G1", "steel", 100.0, 50.0, 30.0, 400.0, 300.0, None]


def by_loop(member, method):
    """For each case and sense: utilisation, name of the case, true β less the target."""
    _, material, dead, live, wind, ultimate, service, direction = member
    _, bias_r, cov_r = next(row for row in MATERIALS if row[0] == material)
    for name, state, beta_t, years, *roles in CASES[1:]:
        for sense in {"positive": [1], "negative": [-1], "both": [1, -1]}[direction]:
            effects = sense * dead, max(sense * live, 0), abs(wind)
            loads = [Load(*row[:2], x, *row[2:4], r) for row, x, r in zip(LOADS[1:], effects, roles, strict=True) if r]
            used = "exact" if effects[0] < 0 and method in ("aij", "improved") else method
            provided = ultimate if state == "ultimate" else service
            required = factors.required_resistance(loads, beta_t, cov_r, bias_r=bias_r, years=years, method=used)
            beta = factors.achieved_beta(loads, provided, cov_r, bias_r=bias_r, years=years)
            yield float(required) / provided, name, float(beta) - beta_t


@pytest.mark.parametrize("method", factors.METHODS)
def test_governing_case_utilisation_and_warning_match_a_loop(method):
    rng = np.random.default_rng(3)
    members = []
    for i in range(30):
        forces = (rng.uniform(-100, 100, 3) * (rng.random(3) > 0.15)).tolist()
        material, direction = rng.choice(["steel", "rc"]), rng.choice(["both", "both", "positive", "negative"])
        member = [f"M{i}", str(material), *forces, 100.0, rng.uniform(55, 90), str(direction)]
        near_one = (max(by_loop(member, method))[0] or 1) * rng.uniform(0.98, 1.04)
        members.append([*member[:5], member[5] * near_one, member[6] * near_one, member[7]])
    rows = LSD_CHECK([HEADER, *members], LOADS, CASES, MATERIALS, method)[1:]
    for member, (name, verdict, utilisation, case, *_, target, beta, note) in zip(members, rows, strict=True):
        found = list(by_loop(member, method))
        highest, governing, margin = max(found, key=lambda each: round(each[0], 6))
        other = {"positive": "negative", "negative": "positive", "both": "both"}[member[7]]
        unchecked = max(by_loop([*member[:7], other], method))[0]
        passes = "NG?" if highest == 0 < unchecked or (highest < 0.1 and unchecked > 1) else "OK"
        assert (name, verdict) == (member[0], passes if highest <= 1 else "NG")
        assert utilisation == pytest.approx(highest, rel=2e-4)
        if highest:
            assert (case, beta - target) == (governing, pytest.approx(margin, abs=0.002))
        assert ("below the target" in note) == (verdict != "NG" and min(each[2] for each in found) < -0.005)
    assert {row[1] for row in rows} == {"OK", "NG", "NG?"}


@pytest.mark.parametrize("column", range(7))
@pytest.mark.parametrize("bad", [None, " ", CellError("#N/A"), "#REF!", True])
def test_a_member_with_a_missing_or_failed_input_is_never_ok(column, bad):
    faulty = [bad if j == column else cell for j, cell in enumerate(SOUND)]
    _, failed, sound = LSD_CHECK([HEADER, faulty, SOUND], LOADS, CASES, MATERIALS)
    assert (failed[1], sound[1]) == ("ERROR", "OK")
    assert isinstance(failed[2], CellError)
    assert "row 2" in failed[-1]


@pytest.mark.parametrize("method", factors.METHODS)
def test_a_schedule_in_which_every_member_is_faulty_lists_each_cause(method):
    members = [["A", "stele", *SOUND[2:]], [*SOUND[:5], 0.0, *SOUND[6:]], [*SOUND[:7], "up"], ["only a name"]]
    rows = LSD_CHECK([HEADER, *members], LOADS, CASES, MATERIALS, method)[1:]
    for row, cause in zip(rows, ["did you mean 'steel'", "must be positive", "not a direction", "blank"], strict=True):
        assert row[1] == "ERROR"
        assert cause in row[-1]


def test_a_force_that_no_case_uses_is_pointed_out():
    [_, row] = LSD_CHECK([HEADER, SOUND], LOADS, CASES[:2], MATERIALS)
    assert "W is in no load case" in row[-1]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ({"members": [HEADER]}, "no rows below the header"),
        ({"members": [HEADER[:4] + HEADER[5:], SOUND[:4] + SOUND[5:]]}, "no column 'W"),
        ({"members": [[*HEADER[:2], "D (kN)", "L (N)", *HEADER[4:]], SOUND]}, "different units"),
        ({"members": [HEADER, [None, None, "kN", "kN", "kN", "N"], SOUND]}, "different units"),
        ({"cases": [[*CASES[0], "Snow"], [*CASES[1], "secondary"]]}, "'Snow' holds roles"),
        ({"cases": [CASES[0], ["x", "ultimate", 2.5, 50, "permanent", "secondary", None]]}, "no load is primary"),
        ({"cases": [CASES[0], ["x", "ultimate", 3.8, *CASES[1][3:]]], "method": "improved"}, "cases, x.*exact"),
        ({"materials": [*MATERIALS, ["Steel", 1, 0.1]]}, "also in row 2"),
    ],
)
def test_a_fault_in_the_shared_tables_fails_the_whole_check(args, cause):
    with pytest.raises(LsdError, match=cause):
        LSD_CHECK(**({"members": [HEADER, SOUND], "loads": LOADS, "cases": CASES, "materials": MATERIALS} | args))
