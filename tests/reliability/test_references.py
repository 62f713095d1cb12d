"""The paper's cases, the published problems and the traps, through the formulas."""

import math
import re

import pytest

from lsdxl import LsdError
from lsdxl.cells import BETA_FORM, LSD_FORM, LSD_PF, PF_DIS
from tests.reliability.support import cells, name_of, reference

OKUDA, PROBLEMS, TRAPS = map(reference, ("okuda", "problems", "traps"))
BEAM = OKUDA[1]


def having(key):
    return pytest.mark.parametrize("entry", [each for each in PROBLEMS + TRAPS if key in each], ids=name_of)


def right(entry, **options):
    result = dict(LSD_PF(*cells(entry), **options))
    assert result["status"] == "converged"
    assert result["cov"] <= options.get("target_cov", 0.01)
    assert result["pf"] == pytest.approx(entry["pf"], abs=4 * result["cov"] * result["pf"])
    return result


@pytest.mark.parametrize("entry", OKUDA, ids=name_of)
@pytest.mark.parametrize(("method", "share"), [("okuda", 1.2), ("dis", 0.1)])
def test_the_papers_cases_need_at_most_this_share_of_its_samples(entry, method, share):
    assert right(entry, method=method)["samples"] <= share * entry["samples_paper"]


@pytest.mark.parametrize("entry", OKUDA, ids=name_of)
@pytest.mark.parametrize("method", ["mis", "ds", "slsr"])
def test_the_papers_comparators(entry, method):
    right(entry, method=method, target_cov=0.04)


@pytest.mark.parametrize("entry", OKUDA, ids=name_of)
def test_sampling_around_one_of_several_design_points_warns(entry):
    status = dict(LSD_PF(*cells(entry), 0.1, 0, "is"))["status"]
    assert re.search(r"there are \d design points", status)
    assert not status.startswith("converged")


@pytest.mark.parametrize("entry", OKUDA, ids=name_of)
def test_every_design_point_of_the_papers_cases_is_found(entry):
    _, *rows = LSD_FORM(*cells(entry))
    assert [row[1] for row in rows] == pytest.approx(sorted(entry["betas"]), abs=1e-4)
    if entry is not BEAM:
        assert [entry["betas"][int(row[0]) - 1] for row in rows] == pytest.approx(sorted(entry["betas"]), abs=1e-4)


def test_the_beams_design_points_lie_near_those_of_the_papers_table_2_4():
    header, *rows = LSD_FORM(*cells(BEAM))
    first, second = ([row[1] * alpha for alpha in row[header.index("alpha x1") :]] for row in rows)
    assert first == pytest.approx([-0.765, -0.865, -1.171, -0.013, -0.317, -3.034, 0.554, 1.820, 1.7417], abs=0.25)
    assert second == pytest.approx([0.218, 0.0677, -0.159, -0.100, -4.480, 0.1165, 0.109, 0.057, 0.117], abs=0.35)


@having("pf")
def test_auto_and_pf_dis_give_the_reference(entry):
    right(entry)
    assert PF_DIS(*cells(entry)) == pytest.approx(entry["pf"], rel=0.04, abs=0)


@having("beta_form")
def test_the_first_order_index_is_the_references(entry):
    assert BETA_FORM(*cells(entry)) == pytest.approx(entry["beta_form"], abs=1e-4)


@having("refuse")
@pytest.mark.parametrize("function", [BETA_FORM, LSD_FORM, PF_DIS, LSD_PF], ids=name_of)
def test_every_function_refuses(entry, function):
    with pytest.raises(LsdError, match=entry["refuse"]):
        function(*cells(entry))


@having("refuse_pf")
@pytest.mark.parametrize("method", ["auto", "dis", "okuda", "is", "mis", "ds", "slsr", "mc", "subset", "ais"])
def test_every_sampler_refuses(entry, method):
    with pytest.raises(LsdError, match=entry["refuse_pf"]):
        LSD_PF(*cells(entry), method=method)


@pytest.mark.parametrize("entry", reference("structures") + reference("codes"), ids=name_of)
def test_an_everyday_structure(entry):
    assert PF_DIS(*cells(entry), 0.02) == pytest.approx(entry["pf"], rel=4 * math.hypot(0.02, entry["pf_cov"]), abs=0)
