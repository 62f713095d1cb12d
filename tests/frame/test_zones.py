"""The plastic-zone method, and the warning when plain hinges are above it."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from lsdxl import LsdError
from lsdxl.cells import LSD_FRAME
from lsdxl.frame import Imperfections, pushover, ultimate
from lsdxl.frame.fibres import Fibres
from lsdxl.frame.model import Layout
from tests.frame import imperfect
from tests.frame.limit_analysis import collapse_shear
from tests.frame.support import E, portal, random_frame, study_frame

REAL = Imperfections()
PEER = json.loads(imperfect.FIBRE_VALUES.read_text())


def vogel(output="strength", joint_load=2861.6, steel=None, **options):
    storeys = [["storey", "height (m)", "lateral load (kN)", "column", "beam", "beam load (kN/m)", "joint load (kN)"]]
    sections = [["name", "area (cm2)", "inertia (cm4)", "plastic modulus (cm3)"]]
    sections += [["HEB300", 149, 25170, 1869], ["HEA340", 133, 27690, 1850]]
    steel = steel or [["elastic modulus (N/mm2)", "yield stress (N/mm2)"], [205000, 235]]
    return LSD_FRAME([*storeys, [1, 5, 35, "HEB300", "HEA340", 0, joint_load]], 4, sections, steel, output, **options)


@pytest.mark.parametrize("seed", list(PEER)[::2] + list(PEER)[5::6])
def test_strength_is_that_of_a_fibre_model_in_opensees(seed):
    case = imperfect.random_case(int(seed))
    assert ultimate(case.frame(), case.yield_stress, imperfections=REAL).strength == pytest.approx(
        PEER[seed], rel=0.025
    )


@pytest.mark.parametrize("shape", [*imperfect.COLUMNS, *imperfect.BEAMS])
def test_fibres_have_the_sections_properties_and_residual_stress_in_equilibrium(shape):
    given = shape.section()
    fibres = Fibres.of(Layout.of(portal(columns=given)), slice(1))
    area, height, residual = fibres.area[0], fibres.lever[0, 1], fibres.residual[0]
    found = area.sum(), area @ height**2, area @ np.abs(height)
    assert found == pytest.approx((given.area, given.inertia, given.plastic_modulus))
    assert (area @ residual, area @ (residual * height)) == pytest.approx((0, 0), abs=1e-9)


def test_an_elastic_portal_sways_as_the_beam_column_equation_says():
    """With a rigid beam and pinned bases, each column is a cantilever: H/Δ = P·k ÷ (tan kL − kL)."""
    load, frame = 300.0, portal(pinned_base=True, idealised=True)
    stiff = replace(frame.beams, inertia=1e10, plastic_modulus=8e5)
    frame = replace(frame, beams=stiff, columns=replace(frame.columns, area=2e4), joint_loads=load)
    found = ultimate(frame, 300.0, drift_limit=0.01, imperfections=Imperfections(0.002, 0))
    k = math.sqrt(load / (E * 30_000))
    expected = 2 * load * (k * found.deformation / (math.tan(400 * k) - 400 * k) - 0.002)
    assert found.strength == pytest.approx(expected, rel=5e-3)  # nine sections give the bowing to about 1%


@pytest.mark.parametrize("seed", range(6))
def test_without_gravity_load_it_nears_limit_analysis(seed):
    frame, stress = random_frame(seed, gravity=0.0)
    found = ultimate(frame, stress, imperfections=REAL)
    assert found.strength == pytest.approx(collapse_shear(frame, stress), rel=0.02)


def test_a_sample_among_others_is_analysed_as_alone_and_either_way_alike():
    frame = study_frame(3, 1)
    stress = np.random.default_rng(0).uniform(3.1, 4.3, (5, len(frame.members)))
    together = ultimate(frame, stress, imperfections=REAL).strength
    assert together == pytest.approx(
        [float(ultimate(frame, row, imperfections=REAL).strength) for row in stress], rel=1e-6
    )
    right, left = (pushover(replace(frame, lateral_loads=way), 3.0, imperfections=REAL) for way in (1.0, -1.0))
    assert right.base_shears == pytest.approx(left.base_shears, rel=1e-6)
    assert right.base_shears.argmax() in (right.peak, right.peak + 1)


def test_vogels_portal_has_its_published_strength_with_his_residual_stress():
    assert vogel(method="plastic-zone", residual=0.5, lean="1/400") == pytest.approx(35 * 1.022, rel=0.02)


def test_with_no_method_a_hopeful_hinge_result_is_replaced_and_the_summary_says_so():
    assert vogel() == vogel(method="塑性域解析") == pytest.approx(39.4, rel=0.05)
    summary = vogel("summary")
    assert summary[0][1] == vogel()
    assert "plain hinges would give 59.5" in summary[12][1]
    assert vogel(joint_load=200) == vogel(joint_load=200, method="second-order")


@pytest.mark.parametrize("load", [200, 700, 1000, 2000, 2861.6])
@pytest.mark.parametrize("method", ["second-order", "first-order"])
def test_hinges_are_warned_of_exactly_when_over_five_percent_high(load, method):
    real, summary = vogel(joint_load=load, method="plastic-zone"), vogel("summary", load, method=method)
    warned = [row[1] for row in summary if "Use the method plastic-zone" in str(row[1])]
    assert len(warned) == (summary[0][1] > 1.05 * real)
    assert all(f"{real:.4g}" in warning for warning in warned)


def test_warnings_beyond_the_rows_share_the_last():
    whole, short = (vogel("summary", method="first-order", rows=rows) for rows in (0, 13))
    assert len(whole) > len(short) == 13
    assert short[-1][1] == " ".join(row[1] for row in whole[12:])


def test_the_steel_is_taken_as_engineers_state_it_and_an_unknown_column_is_named():
    steel = [["E (N/mm2)", "nominal (N/mm2)", "bias", "V", "distribution", "fu"], [205000, 200, 1.175, 0.07, "LN", 400]]
    summary = vogel("summary", steel=steel)
    assert summary[0][1] == pytest.approx(vogel())
    assert any("'fu'" in str(row[1]) for row in summary)
    steel = [["E (N/mm2)", "mean (N/mm2)", "sd", "distribution", "min"], [205000, 235, 20, "normal", 235]]
    cut_off = [["E (N/mm2)", "fy (N/mm2)"], [205000, 235 + 20 * math.sqrt(2 / math.pi)]]
    assert vogel(steel=steel) == pytest.approx(vogel(steel=cut_off))


def test_a_frame_that_only_ideal_hinges_could_hold_up_is_refused():
    with pytest.raises(LsdError, match="of its gravity load"):
        vogel(joint_load=3000, base="pinned")


@pytest.mark.parametrize("options", [{"lean": 400}, {"lean": -0.01}, {"residual": 30}])
def test_impossible_imperfections_are_refused(options):
    with pytest.raises(LsdError, match=f"{next(iter(options))}: must be from 0"):
        vogel(**options)
