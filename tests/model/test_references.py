"""Two real calculations, written again as sheets, against Pf by plain Monte Carlo of the originals (to 0.6%)."""

import re

import pytest

from lsdxl.cells import BETA_FORM, LSD_PF, PF_DIS
from lsdxl.engine import cell_model, recalculate
from tests.hosts.support import ROOT
from tests.model import offices, screenshot
from tests.model.support import workbook

HEADER = ["cell", "distribution", "bias", "cov"]


def test_one_way_shear_of_a_footing():
    dead, live, strength, depth = "A1", "A2", "A3", "A4"
    cells = {dead: 600, live: 500, strength: 50, depth: 950, "B1": "=A4-85", "B2": "=MIN(0.72*A4,0.9*B1)"}
    cells |= {"B3": "=0.65*IF(1550<3*B1,0.21,230/(1000+B2))*SQRT(A3)*B2*3.5", "B4": "=MAX(1.25*A1+1.5*A2,1.4*A1)/B3"}
    variables = [[dead, "normal", 1.05, 0.1], [live, "gumbel", 0.9, 0.25]]
    variables += [[strength, "lognormal", 1.2, 0.15], [depth, "normal", 1, 0.02]]
    assert PF_DIS(*cell_model(workbook(cells), "1-S!B4", [HEADER, *variables])) == pytest.approx(5.627e-4, rel=0.04)


def test_sliding_of_a_retaining_wall():
    pressure, surcharge, soil, friction = "A1", "A2", "A3", "A4"
    cells = {pressure: 60, surcharge: 50, soil: 120, friction: 0.45, "B1": 3.333}
    cells |= {"B2": "=4*(1.833*A3+A2)+2116.3", "B3": "=A1*B1*(B1/2+A2/A3)", "B4": "=(A4*B2+50.625)/B3"}
    variables = [[pressure, "lognormal", 1.2, 0.35], [surcharge, "gumbel", 1, 0.4]]
    variables += [[soil, "normal", 1, 0.07], [friction, "lognormal", 1, 0.25]]
    assert PF_DIS(*cell_model(workbook(cells), "S!B4-1", [HEADER, *variables])) == pytest.approx(3.683e-3, rel=0.04)


@pytest.mark.parametrize(("sheet", "beta"), [(offices.rc_beam, 3.667), (offices.shear_building, 3.744)])
def test_other_offices_sheets_against_plain_monte_carlo(sheet, beta):
    """Of 15 million samples."""
    model = cell_model(*sheet())
    assert dict(LSD_PF(*model))["beta"] == pytest.approx(beta, abs=0.03)
    assert BETA_FORM(*model) == pytest.approx(beta, abs=0.2)


def test_the_manuals_picture_gives_the_numbers_that_the_page_says():
    pf, size = (call.result[0][0] for call in recalculate(screenshot.beam()).calls)
    page = (ROOT / "docs/own-sheet.md").read_text(encoding="utf-8")
    said = [float(each) for each in re.findall(r"^\| `=.* \| ([0-9.E-]+) \|$", page, re.MULTILINE)]
    assert said == [pytest.approx(pf, rel=0.05), pytest.approx(size, rel=0.003)]
