"""Never a plausible wrong β: each trap is named, and following the advice works."""

import pytest

from lsdxl.cells import PF_DIS, dialogue
from lsdxl.errors import LsdError
from lsdxl.model import cone
from lsdxl.text import speaking
from tests.model.support import HEADER, RS, RS_BETA, RS_VARIABLES, live, result

SHEET = RS | {"A3": "=A2", "A4": 1, "A9": "=A1-A3*A4"}
BETA = "=BETA_FORM(S!A9,vars)"


@pytest.mark.parametrize(
    "formulas",
    [
        {"A3": "=MyMacro(A2)"},
        {"A3": "=A2*[1]Loads!B2"},
        {"A3": "=A2+0*A5", "A5": "=A3"},
        {"A3": "=A2+0*LEN(ROMAN(A2))"},
        {"A3": "=A2+0*RAND()"},
        {"A3": "=50*RAND()"},
    ],
)
def test_what_cannot_follow_a_random_input_is_refused_by_its_cell(formulas):
    assert "S!A3" in live(SHEET, RS_VARIABLES, "BETA_FORM", formulas=formulas)


def test_the_refused_cell_can_be_made_a_variable():
    variables = [RS_VARIABLES[0], ["S", "=S!A3", "normal", 1, 0.1]]
    assert live(SHEET, variables, "BETA_FORM", formulas={"A3": "=MyMacro(A2)"}) == pytest.approx(RS_BETA, abs=1e-5)


@pytest.mark.parametrize("formulas", [{"A4": "=MyMacro(3)"}, {"A4": "=[1]Loads!B2"}, {"A4": "=A5", "A5": "=A4"}])
def test_the_same_is_a_constant_where_no_random_input_reaches_it(formulas):
    table = dict(live(SHEET, RS_VARIABLES, "LSD_PF", formulas=formulas))
    assert table["beta"] == pytest.approx(RS_BETA, abs=0.01)
    assert ("S!A4 gets its value from a macro" in table["status"]) == ("A5" not in formulas)


def test_a_model_that_differs_from_the_host_is_refused_even_behind_a_verdict():
    cells = SHEET | {"A9": '=IF(A1>A3,"OK","NG")'}
    assert "S!A3 holds 50, but" in live(cells, RS_VARIABLES, "BETA_FORM", formulas={"A3": "=A2*1.00001"})


def test_round_off_in_a_sum_that_cancels_is_no_difference():
    cells = SHEET | {"A5": 1e-6, "A9": "=A1-A2+A5"}
    found = live(cells, RS_VARIABLES, "BETA_FORM", formulas={"A5": "=ABS(A1*1e7/3*3-A1*1e7)"})
    assert found == pytest.approx(RS_BETA, abs=1e-3)


def test_calcs_ones_and_zeros_are_logical_where_their_formulas_are():
    cells = RS | {"A4": 1, "A9": '=IF(A1>A2,"OK","NG")'}
    formulas = {"A4": "=2>1", "A9": '=IF(A1>IF(A4=TRUE,A2,0),"OK","NG")'}
    assert live(cells, RS_VARIABLES, "BETA_FORM", formulas=formulas) == pytest.approx(RS_BETA, abs=1e-4)


def test_a_number_left_by_solver_is_refused_until_it_is_declared():
    names = {"S!solver_adj": "=S!$C$7,S!$A$4"}
    assert "S!A4 holds a number that Solver left" in result(SHEET, RS_VARIABLES, BETA, names=names)
    declared = [*RS_VARIABLES, ["b", "=S!A4", "constant"]]
    assert result(SHEET, declared, BETA, names=names) == pytest.approx(RS_BETA, abs=1e-5)
    assert result(SHEET, RS_VARIABLES, BETA, names={"S!solver_adj": "=S!$C$7"}) == pytest.approx(RS_BETA, abs=1e-5)


def test_a_variable_that_the_margin_does_not_depend_on_is_named():
    cells, variables = SHEET | {"A7": 5}, [*RS_VARIABLES, ["snow", "=S!A7", "gumbel", 1, 0.3]]
    assert "does not depend on snow (S!A7)" in result(cells, variables, "=PF_DIS(S!A9,vars)")
    assert (
        "converged; the margin does not depend on snow (S!A7)"
        in dict(result(cells, variables, "=LSD_PF(S!A9,vars)"))["status"]
    )
    switched_off = cells | {"A9": "=A1-A2-IF(A4=2,A7,0)"}
    assert result(switched_off, variables, BETA) == pytest.approx(RS_BETA, abs=1e-5)


def test_a_variable_on_a_copy_of_an_input_is_noted():
    variables = [RS_VARIABLES[0], ["S", "=S!A3", "normal", 1, 0.1]]
    table = result(SHEET | {"A9": "=A1-A3/2-A2/2"}, variables, "=LSD_PF(S!A9,vars)")
    assert "S!A3 only copies S!A2" in dict(table)["status"]


@pytest.mark.parametrize(
    ("cells", "second", "formula", "words"),
    [
        ({}, "=S!A2*1", BETA, "V!B3 holds '=S!A2*1'"),
        ({}, "S!A2", BETA, "type = and click"),
        ({}, 50, BETA, "type = and click"),
        ({}, "=S!A1", BETA, "R and S both stand for S!A1"),
        ({}, "=S!A2", "=BETA_FORM(S!A1-S!A2,vars)", "put the margin's formula"),
        ({}, "=S!A2", "=BETA_FORM(S!A4,vars)", "S!A4 depends on no variable"),
        ({"A9": "=A1/0"}, "=S!A2", BETA, "S!A9 holds the error #DIV/0!"),
        ({"A10": '=IF(A4>2,"OK","NG")'}, "=S!A2", "=BETA_FORM(S!A9:A10,vars)", "S!A10 is 'NG' whatever"),
    ],
)
def test_mistakes_are_named(cells, second, formula, words):
    assert words in result(SHEET | cells, [RS_VARIABLES[0], ["S", second, "normal", 1, 0.1]], formula)


@pytest.mark.parametrize("margin", [50.0, "OK", "可"])
def test_a_host_that_cannot_read_formulas_says_so(margin):
    table = [HEADER, ["R", 100.0, "normal", 1, 0.12]]
    with pytest.raises(LsdError, match="cannot read the cells' formulas"):
        PF_DIS(margin, table)
    with speaking("ja"), pytest.raises(LsdError, match="数式を読めません"):
        PF_DIS(margin, table)


def test_text_asks_the_host_nothing_even_with_a_cell_column():
    table = [HEADER, ["R", 100.0, "normal", 1, 0.12], ["S", 50.0, "normal", 1, 0.1]]
    assert dialogue.call("BETA_FORM", ["R-S", table])[0][0] == pytest.approx(RS_BETA, abs=1e-5)


def test_the_cache_follows_an_edit_that_leaves_every_value_as_it_was():
    betas = [live(RS | {"A9": formula}, RS_VARIABLES, "BETA_FORM") for formula in ("=A1-A2", "=A1-2*A2+50", "=A1-A2")]
    assert betas == pytest.approx([RS_BETA, 50 / 244**0.5, RS_BETA], abs=1e-5)


def test_a_deep_model_takes_few_rounds_and_never_reads_another_formulas_value():
    cells = RS | {"B1": "=A2", "A9": "=A1-B1500", "A5": "=1/0", "C1": "=A9"}
    cells |= {f"B{row}": f"=B{row - 1}+0*A1" for row in range(2, 1501)}
    asked = []
    assert live(cells, RS_VARIABLES, "BETA_FORM", asked=asked) == pytest.approx(RS_BETA, abs=1e-4)
    blocks = [question[2:] for questions in asked for question in questions if question[0] == "values"]
    assert len(asked) <= 4
    assert len(blocks) <= 5
    assert not [box for box in blocks if box[3] > 2 or (box[1] == 1 and box[0] <= 5 <= box[2])]


def test_a_model_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(cone, "MAX_FORMULAS", 1)
    assert "too large" in result(SHEET, RS_VARIABLES, BETA)
