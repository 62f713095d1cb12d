"""The hinge analysis against limit analysis, closed forms and OpenSees."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lsdxl import LsdError
from lsdxl.frame import Frame, Section, analysis, pushover, ultimate
from tests.frame.limit_analysis import collapse_shear
from tests.frame.support import (
    OPENSEES_VALUES,
    STUDY,
    YIELD_MEAN,
    E,
    peer_cases,
    portal,
    random_frame,
    spread,
    study_frame,
)

HEIGHT, SPAN, INERTIA, MODULUS, FY = 400.0, 800.0, 20_000.0, 1000.0, 3.0
MP = FY * MODULUS
EULER = np.pi**2 * E * INERTIA / HEIGHT**2


def ideal_portal(load, beam_inertia, beam_modulus, *, pinned_base):
    """Its columns do not shorten, and its span is so long that overturning leaves their axial forces alone."""
    span = 1e6 * SPAN
    columns, beams = Section(1e8, INERTIA, MODULUS, E), Section(1.0, 1e6 * beam_inertia, beam_modulus, E)
    return Frame([HEIGHT], [span], columns, beams, 1.0, joint_loads=load, pinned_base=pinned_base, idealised=True)


@pytest.mark.parametrize("seed", range(80))
def test_first_order_collapse_is_that_of_limit_analysis(seed):
    frame, stress = random_frame(seed)
    expected = collapse_shear(frame, stress, divisions=40)
    if expected is None:
        with pytest.raises(LsdError, match="of its gravity load"):
            ultimate(frame, stress, second_order=False)
    else:
        assert ultimate(frame, stress, second_order=False).strength == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(("storeys", "bays"), STUDY)
def test_hinges_at_fortieths_of_a_span_come_close_to_hinges_anywhere(storeys, bays):
    frame = replace(study_frame(storeys, bays), beam_loads=0.08)
    found = ultimate(frame, YIELD_MEAN, second_order=False).strength
    assert found == pytest.approx(collapse_shear(frame, YIELD_MEAN, divisions=200), rel=5e-4)


@pytest.mark.parametrize(
    ("changes", "work", "hinges"),
    [
        ({}, 2 * 2 + 2 * 1, {"C1-1 bottom", "C1-2 bottom", "B1-1 left", "B1-1 right"}),
        ({"pinned_base": True}, 2 * 1, {"B1-1 left", "B1-1 right"}),
        (
            {"midspan_loads": 6 * MP / SPAN},
            2 * 2 + 4 * 1 - 6 / 2,
            {"C1-1 bottom", "C1-2 bottom", "B1-1 span", "B1-1 right"},
        ),
    ],
    ids=["sway", "pinned", "combined"],
)
def test_portal_mechanisms_by_virtual_work(changes, work, hinges):
    result = pushover(portal(**changes), FY, second_order=False)
    assert result.strength == pytest.approx(work * MP / HEIGHT)
    assert {f"{hinge.member} {hinge.place}" for hinge in result.hinges} == hinges


def test_a_span_hinge_lies_where_the_shear_vanishes():
    uniform = 9 * MP / SPAN**2
    (hinge,) = (h for h in pushover(portal(beam_loads=uniform), FY, second_order=False).hinges if h.place == "span")
    assert hinge.position == pytest.approx(1 - np.sqrt(4 * MP / uniform) / SPAN, abs=1 / 80)


@pytest.mark.parametrize("share", [0.1, 0.3, 0.6])
def test_axial_force_lowers_a_columns_plastic_moment(share):
    frame = ideal_portal(share * 100 * FY, INERTIA, 10 * MODULUS, pinned_base=False)
    frame = replace(frame, columns=Section(100.0, INERTIA, MODULUS, E))
    expected = 4 * MP * min(1, 1.18 * (1 - share)) / HEIGHT
    assert ultimate(frame, FY, second_order=False).strength == pytest.approx(expected, rel=1e-5)


def test_hinge_order_and_corners_by_slope_deflection():
    ratio = (INERTIA / SPAN) / (INERTIA / HEIGHT)
    result = pushover(ideal_portal(0.0, INERTIA, 2 * MODULUS, pinned_base=False), FY, second_order=False)
    first = 2 * MP / HEIGHT * (6 * ratio + 1) / (3 * ratio + 1)
    fixed = HEIGHT**3 / (12 * E * INERTIA) * (3 * ratio + 2) / (6 * ratio + 1)
    pinned = HEIGHT**3 / (12 * E * INERTIA) * (2 * ratio + 1) / ratio
    last = 4 * MP / HEIGHT
    corners = [0, first * fixed, first * fixed + (last - first) * pinned]
    assert result.base_shears[: result.peak + 1] == pytest.approx([0, first, last])
    assert result.deformations[: result.peak + 1] == pytest.approx(corners)
    assert [(h.order, h.place) for h in result.hinges] == [(1, "bottom"), (1, "bottom"), (2, "top"), (2, "top")]


@pytest.mark.parametrize("share", [1e-4, 0.01, 0.2, 0.6])
def test_second_order_sway_of_columns_under_a_rigid_beam(share):
    load, u = share * EULER, np.pi * np.sqrt(share)
    stiffness = E * INERTIA / HEIGHT**3 * u**3 / (2 * np.tan(u / 2) - u)
    sway = 2 * MP / (stiffness * HEIGHT + load)
    result = pushover(ideal_portal(load, 1e7 * INERTIA, 10 * MODULUS, pinned_base=False), FY)
    assert (result.strength, result.deformation) == pytest.approx((2 * stiffness * sway, sway), rel=1e-5)
    falling = slice(result.peak, None)
    assert len(result.base_shears[falling]) > 1
    assert result.base_shears[falling] == pytest.approx((4 * MP - 2 * load * result.deformations[falling]) / HEIGHT)


@pytest.mark.parametrize("share", [0.005, 0.05, 0.12])
def test_second_order_pinned_portal_by_the_beam_column_equation(share):
    load, u, moment = share * EULER, np.pi * np.sqrt(share), MP / 2
    shear = moment * (u / np.tan(u) / HEIGHT - load * SPAN / (6 * E * INERTIA))
    result = ultimate(ideal_portal(load, INERTIA, MODULUS / 2, pinned_base=True), FY)
    assert (result.strength, result.deformation) == pytest.approx((2 * shear, (moment - shear * HEIGHT) / load))


@pytest.mark.parametrize("name", peer_cases())
def test_second_order_curve_is_that_of_opensees(name):
    theirs = json.loads(OPENSEES_VALUES.read_text())[name]
    ours = pushover(*peer_cases()[name])
    assert ours.strength == pytest.approx(theirs["base_shears"][-1], rel=5e-4)
    assert ours.deformation == pytest.approx(theirs["deformations"][-1], rel=0.006)
    along = np.interp(theirs["deformations"], ours.deformations, ours.base_shears)
    assert along == pytest.approx(theirs["base_shears"], abs=0.005 * ours.strength)


def test_a_drift_limit_stops_on_the_same_curve():
    frame = study_frame(3, 1)
    whole, cut = pushover(frame, YIELD_MEAN), pushover(frame, YIELD_MEAN, drift_limit=0.015)
    assert (whole.collapsed, cut.collapsed) == (True, False)
    assert cut.storey_drifts.max() == pytest.approx(0.015)
    assert cut.strength == pytest.approx(np.interp(cut.deformation, whole.deformations, whole.base_shears))
    assert pushover(frame, YIELD_MEAN, drift_limit=0.09).strength == pytest.approx(whole.strength)


def test_batches_give_what_single_analyses_give(monkeypatch):
    frame = study_frame(3, 2)
    stress = np.random.default_rng(0).normal(YIELD_MEAN, 0.5, (4, 5, len(frame.members)))
    singles = [pushover(frame, row) for row in stress.reshape(20, -1)]
    monkeypatch.setattr(analysis, "_BATCH_FLOATS", 10_000)
    assert 1 < analysis.Analysis(frame, second_order=True, drift_limit=None).batch < 20
    batched = ultimate(frame, stress)
    assert batched.strength.shape == (4, 5)
    assert batched.strength.ravel() == pytest.approx([single.strength for single in singles], rel=1e-9)
    assert batched.deformation.ravel() == pytest.approx([single.deformation for single in singles], rel=1e-9)


@pytest.mark.parametrize("seed", range(1, 13))
@pytest.mark.parametrize(("force", "length"), [(9806.65, 10.0), (9.80665, 0.01)], ids=["N mm", "kN m"])
def test_results_follow_the_units(seed, force, length):
    frame, stress = random_frame(seed)

    def scaled(s):
        return Section(s.area * length**2, s.inertia * length**4, s.plastic_modulus * length**3, E * force / length**2)

    other = Frame(
        frame.heights * length,
        frame.spans * length,
        scaled(frame.columns),
        scaled(frame.beams),
        frame.lateral_loads,
        frame.beam_loads * force / length,
        frame.midspan_loads * force,
        frame.joint_loads * force,
        frame.pinned_base,
    )
    one, two = pushover(frame, stress), pushover(other, stress * force / length**2)
    assert two.base_shears / force == pytest.approx(one.base_shears)
    assert two.deformations / length == pytest.approx(one.deformations)
    assert [(h.order, h.member, h.place) for h in two.hinges] == [(h.order, h.member, h.place) for h in one.hinges]


@pytest.mark.parametrize("seed", range(1, 13))
def test_a_mirrored_frame_pushed_to_the_left_behaves_the_same(seed):
    frame, stress = random_frame(seed)
    storeys, bays = len(frame.heights), len(frame.spans)

    def flipped(value, count=bays):
        return spread(value, storeys, count)[:, ::-1]

    def flipped_section(s, count):
        return Section(*(flipped(value, count) for value in (s.area, s.inertia, s.plastic_modulus)), E)

    mirror = Frame(
        frame.heights,
        frame.spans[::-1],
        flipped_section(frame.columns, bays + 1),
        flipped_section(frame.beams, bays),
        -frame.lateral_loads,
        flipped(frame.beam_loads),
        flipped(frame.midspan_loads),
        flipped(frame.joint_loads, bays + 1),
        frame.pinned_base,
    )
    parts = np.split(stress, [storeys * (bays + 1)])
    one = ultimate(frame, stress)
    two = ultimate(mirror, np.concatenate([part.reshape(storeys, -1)[:, ::-1].ravel() for part in parts]))
    assert (two.strength, two.deformation) == pytest.approx(np.array([one.strength, one.deformation]))
