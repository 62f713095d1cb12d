"""What the analysis refuses, and what it warns of."""

from dataclasses import replace

import numpy as np
import pytest

from lsdxl import LsdError
from lsdxl.frame import Section, pushover, ultimate
from lsdxl.frame.model import MAX_MEMBERS
from tests.frame.support import E, portal, random_frame, study_frame

SLENDER = Section(60.0, 1500.0, 270.0, E)
WEAK = Section(70.0, 8000.0, 600.0, E)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"heights": [0.0]}, "heights.*must be positive"),
        ({"heights": []}, "heights: must be a list"),
        ({"spans": [np.nan]}, "spans"),
        ({"spans": [1e300]}, "spans.*real size"),
        ({"heights": [4.0]}, "column C1-1.*same units"),
        ({"spans": [8000.0]}, "beam B1-1.*same units"),
        ({"columns": Section(200.0, 3e8, 2000.0, E)}, "column C1-1.*do not belong to one section"),
        ({"columns": Section(200.0, 3e4, 2000.0, 205_000.0)}, "does not go with an elastic modulus"),
        ({"lateral_loads": 0.0}, "every lateral load is 0"),
        ({"heights": [400.0] * 2, "lateral_loads": [1.0, -1.0]}, "differ in sign"),
        ({"beam_loads": -0.01}, "beam_loads.*cannot be negative"),
        ({"joint_loads": [1.0, 2.0, 3.0]}, "joint_loads: needs one value, one per storey"),
        ({"heights": [400.0] * (MAX_MEMBERS // 3 + 1)}, "501 members; the limit is 500"),
        ({"beam_loads": 2 * 16 * 3000 / 800**2}, "collapses under 50.0% of its gravity load"),
        ({"columns": SLENDER, "joint_loads": 150.0}, "C1-1.*would buckle between floors"),
        ({"columns": SLENDER, "joint_loads": 200.0}, "C1-1.*buckles elastically"),
        ({"columns": SLENDER, "joint_loads": 60.0, "pinned_base": True}, "the frame buckles elastically"),
        (
            {"heights": [800.0] * 6, "spans": [200.0], "columns": Section(60.0, 2000.0, 300.0, E)},
            "changing axial force alters its stiffness",
        ),
        ({"heights": [1200.0], "columns": SLENDER, "pinned_base": True}, "still rising.*give a drift_limit"),
    ],
)
def test_a_frame_that_cannot_be_analysed_is_refused_with_the_cause(changes, cause):
    with pytest.raises(LsdError, match=cause):
        ultimate(portal(**changes), 3.0)


@pytest.mark.parametrize(
    ("stress", "options", "cause"),
    [
        (-3.0, {}, "yield_stress.*must be positive"),
        ([3.0, 3.0], {}, "one for each of the 3 members"),
        ([[3.0], [3.1]], {}, "a pushover takes one set"),
        (3.0, {"drift_limit": 50}, "0.02 for 1/50"),
    ],
)
def test_bad_stresses_and_options_are_refused(stress, options, cause):
    with pytest.raises(LsdError, match=cause):
        pushover(portal(), stress, **options)


def test_a_frame_that_gravity_leaves_ready_to_fall_either_way_is_refused():
    frame, stress = random_frame(94)
    frame = replace(frame, joint_loads=4 * frame.joint_loads, lateral_loads=-frame.lateral_loads)
    with pytest.raises(LsdError, match="which way it first leans"):
        ultimate(frame, stress)


def test_one_sample_that_collapses_under_gravity_refuses_the_batch():
    with pytest.raises(LsdError, match="of its gravity load"):
        ultimate(portal(beam_loads=0.06), [[3.0], [2.0], [3.5]])


def warnings(frame, stress=3.0, **options):
    return " ".join(warning.en for warning in pushover(frame, stress, **options).warnings)


def test_a_sound_frame_has_no_warning():
    assert warnings(study_frame(3, 1)) == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"beam_loads": 0.065}, "Gravity load alone forms hinges in B1-1"),
        ({"heights": [400.0] * 2, "columns": WEAK}, "Columns hinge in storey 1"),
        ({"joint_loads": 330.0}, "Column C1-2 carries 56% of its squash load"),
        ({"columns": SLENDER, "joint_loads": 80.0}, "24% too high for a real frame"),
        ({"heights": [500.0], "columns": SLENDER, "pinned_base": True}, "Storey 1 drifts 1/"),
    ],
)
def test_a_doubtful_frame_is_warned_of(changes, words):
    assert words in warnings(portal(**changes))


def test_a_weaker_direction_and_the_neglected_p_delta_are_quantified():
    frame, stress = random_frame(3)
    first = ultimate(frame, stress, second_order=False).strength
    right, left = (ultimate(replace(frame, lateral_loads=s * frame.lateral_loads), stress).strength for s in (1, -1))
    assert f"the other way, the strength is {1 - left / right:.0%} lower" in warnings(frame, stress)
    assert f"analysis, the strength is {1 - right / first:.0%} lower" in warnings(frame, stress, second_order=False)
