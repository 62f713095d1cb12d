"""The formulas, with ranges as people lay them out."""

import pytest

from lsdxl import LsdError
from lsdxl.cells import BETA_FORM, LSD_FORM, LSD_PF, PF_DIS
from lsdxl.input.values import CellError
from lsdxl.reliability import estimate

VARIABLES = [["name", "distribution", "mean", "sd"], ["R", "normal", 100, 15], ["S", "normal", 25, 20]]


@pytest.mark.parametrize(
    "limit_states",
    [
        [["2*R-S"], [None], ["R-S"], [" "]],
        [["2*R-S", "", "=ｒ－ｓ"]],
        [["Modes", None], ["name", "Limit state (kN)"], ["shear", "2*R-S"], [None, None], ["bending", "R-S"]],
        [["限界状態関数", "2*R-S", "R-S"]],
    ],
)
def test_the_layout_of_the_limit_states_changes_nothing(limit_states):
    header, first, second = LSD_FORM(limit_states, VARIABLES)
    assert header == ["mode", "beta", "R", "S", "alpha R", "alpha S"]
    assert first == pytest.approx([2, 3, 73, 73, -0.6, 0.8])
    assert second[:2] == pytest.approx([1, 175 / 1300**0.5])


@pytest.mark.parametrize(
    ("limit_states", "cause"),
    [
        ([["R-S"], [75.0]], "row 2.*without a leading ="),
        ([["R-S"], [CellError("#NAME?", "")]], "row 2.*#NAME"),
        ([["a", "R-S"], ["b", "R-2*S"]], "head their column 'limit state'"),
        ([["limit state"], [None]], "holds no limit state"),
    ],
)
def test_an_unclear_range_is_refused(limit_states, cause):
    with pytest.raises(LsdError, match=cause):
        BETA_FORM(limit_states, VARIABLES)


def test_a_triangle_of_correlations_is_used():
    assert BETA_FORM("R-S", VARIABLES, [[1, None], [0.5, 1]]) == pytest.approx(75 / (625 - 300) ** 0.5)


def test_pf_dis_is_the_method_dis():
    assert PF_DIS("R-S", VARIABLES, None, "2%", 5) == dict(LSD_PF("R-S", VARIABLES, None, 0.02, 5, "ＤＩＳ"))["pf"]


def test_pf_dis_raises_where_lsd_pf_says_not_converged(monkeypatch):
    monkeypatch.setattr(estimate, "MAX_WORK", 1e6)
    assert dict(LSD_PF("R-S", VARIABLES, None, 0.00011))["status"].startswith("not converged")
    with pytest.raises(LsdError, match="not converged"):
        PF_DIS("R-S", VARIABLES, None, 0.00011)


def test_the_status_comes_in_the_language_asked_for():
    english, japanese = (dict(LSD_PF("R-S", VARIABLES, lang=lang)) for lang in ("en", "ja"))
    assert english["status"] == "converged"
    assert japanese == english | {"status": "収束"}
