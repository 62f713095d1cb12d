"""The formulas on a designer's own cells, against closed forms and against the same limit state as text."""

import math

import pytest
from scipy import integrate, stats

from lsdxl.cells import LSD_DESIGN_VALUES, LSD_SOLVE, PF_DIS
from lsdxl.engine import cell_model
from lsdxl.errors import LsdError
from tests.model.support import HEADER, RS, RS_BETA, RS_VARIABLES, result, results, workbook

MARGIN = RS | {"A9": "=A1-A2"}


def test_every_formula_takes_a_cell():
    calls = [f"={name}(S!A9,vars)" for name in ("BETA_FORM", "PF_DIS", "LSD_PF", "LSD_FORM", "LSD_MOMENTS")]
    beta, pf, table, points, moments = results(MARGIN, RS_VARIABLES, calls)
    assert beta[0][0] == pytest.approx(RS_BETA, abs=1e-5)
    assert pf[0][0] == pytest.approx(stats.norm.sf(RS_BETA), rel=0.04)
    assert dict(table)["status"] == "converged"
    assert points[1][2:4] == pytest.approx([100 - 50 * 144 / 169] * 2, rel=1e-5)
    assert moments[0] == pytest.approx([50, 13, 0, 3], abs=1e-6)


def test_a_sheet_gives_what_its_text_gives_through_sheets_names_tables_and_look_ups():
    cells = {"A1": 300, "A2": 60, "A3": "B", "A4": True, "A5": "=A1*VLOOKUP(A3,Sections[],2,FALSE)/1000"}
    cells["A9"] = "=A5-IF(A4,moment,0)"

    def table(book):
        columns = [{"header": "name"}, {"header": "Z"}]
        settings = {"name": "Sections", "data": [["A", 500], ["B", 900]], "columns": columns}
        book.get_worksheet_by_name("Other loads").add_table("D1:E3", settings)

    variables = [["fy", "=S!A1", "lognormal", 1.1, 0.08], ["w", "=load", "gumbel", 0.8, 0.3]]
    names = {"moment": "='Other loads'!$A$2", "load": "=S!$A$2"}
    more = {"Other loads": {"A1": 4, "A2": "=S!A2*A1^2/8"}}
    on_cells = result(cells, variables, "=BETA_FORM(S!A9,vars)", names=names, more=more, change=table)
    assert on_cells == pytest.approx(result(cells, variables, '=BETA_FORM("0.9*fy-2*w",vars)', names=names, more=more))


def test_a_stepped_look_up_with_a_random_key_against_quadrature():
    cells = RS | {"C1": -1e9, "C2": 45, "C3": 55, "D1": 1.0, "D2": 1.2, "D3": 1.4, "A9": "=A1-A2*LOOKUP(A2,C1:D3)"}

    def density(s):
        return stats.norm.pdf(s, 50, 5) * stats.norm.cdf(s * (1 if s < 45 else 1.2 if s < 55 else 1.4), 100, 12)

    exact = integrate.quad(density, 10, 90, points=[45, 55])[0]
    assert result(cells, RS_VARIABLES, "=PF_DIS(S!A9,vars)") == pytest.approx(exact, rel=0.04)


@pytest.mark.parametrize(
    "cells",
    [
        {"A9": "=A1-OFFSET(C1,B1,0)", "B1": 3, "C4": "=A2"},
        {"A9": "=A1-B1", "B1": '=INDIRECT("A"&2)'},
        {"A9": "=A1-moved"},
        {"A9": '=A1-SUMIF(C1:C3,"load",D1)', "C2": "load", "D2": "=A2", "D1": 7},
        {"A9": "=A1-SUBTOTAL(9,D1:D3)", "D1": "=A2", "D2": "=SUBTOTAL(9,D1)"},
        {"A9": "=A1-SUM(D:D)", "D70": "=A2/2", "D3000": "=A2/2"},
        {
            "A9": "=F1",
            "C1": 2,
            "C2": 0,
            "D1": 2,
            "D2": 1,
            "E1": "=2*A1",
            "E2": "=A2",
            "F1:F2": "{=MMULT(MINVERSE(C1:D2),E1:E2)}",
        },
        {"A9": "=A1-A2*ROW(A9)/9"},
    ],
)
def test_ways_of_reaching_an_input(cells):
    found = result(RS | cells, RS_VARIABLES, "=BETA_FORM(S!A9,vars)", names={"moved": "=OFFSET(S!$A$1,1,0)"})
    assert found == pytest.approx(RS_BETA, abs=1e-4)


def test_a_range_is_a_series_system_whose_labels_blanks_and_idle_checks_are_passed_over():
    cells = RS | {"B1": "checks", "B2": "=A1-70", "B4": '=IF(A2<=62,"OK","NG")', "B5": '=IF(1<2,"OK","NG")'}
    cells["B6"] = '=IF(A1/A2>3,"N/A",IF(1<2,"OK","NG"))'
    exact = 1 - stats.norm.cdf(2.5) * stats.norm.cdf(2.4)
    assert result(cells, RS_VARIABLES, "=PF_DIS(S!B1:B6,vars)") == pytest.approx(exact, rel=0.04)


def test_a_constant_sets_a_factor_to_one():
    cells = RS | {"A3": 1.5, "A9": "=A1-A3*A2"}
    left_in = result(cells, [*RS_VARIABLES, ["γ", "=S!A3", "constant"]], "=BETA_FORM(S!A9,vars)")
    taken_out = result(cells, [*RS_VARIABLES, ["γ", "=S!A3", "constant", None, None, 1]], "=BETA_FORM(S!A9,vars)")
    assert (left_in, taken_out) == pytest.approx((25 / math.hypot(12, 7.5), RS_BETA), abs=1e-5)


def test_a_variable_may_stand_for_a_formula_and_needs_no_name():
    cells = {"B1": 25, "A1": "=B1*4", "A2": 50, "A9": "=A1-A2"}
    table = result(cells, [row[1:] for row in RS_VARIABLES], "=LSD_FORM(S!A9,vars)", header=HEADER[1:])
    assert table[0][2:4] == ["S!A1", "S!A2"]
    assert table[1][1] == pytest.approx(RS_BETA, abs=1e-5)


def test_a_size_is_solved_for_and_its_factors_follow():
    cells, variables = RS | {"A3": 1, "A9": '=IF(A3*A1>A2,"OK","NG")'}, [*RS_VARIABLES, ["b", "=S!A3", "constant"]]
    size, table = results(cells, variables, ['=LSD_SOLVE(S!A9,vars,"b",3)', '=LSD_DESIGN_VALUES(S!A9,vars,"b",3)'])
    b = size[0][0]
    sd = math.hypot(12 * b, 5)
    assert (100 * b - 50) / sd == pytest.approx(3, abs=0.01)
    assert [row[3] for row in table[1:]] == pytest.approx(
        [1 - 3 * 0.12 * 12 * b / sd, 1 + 3 * 0.1 * 5 / sd, 1], abs=2e-3
    )


def test_solving_with_text_keeps_the_cov_and_refuses_what_no_value_reaches():
    table = [["name", "distribution", "mean", "cov"], ["R", "normal", 100, 0.2], ["S", "normal", 50, 0.1]]
    mean = LSD_SOLVE("R-S", table, "r", 3)
    assert (mean - 50) / math.hypot(0.2 * mean, 5) == pytest.approx(3, abs=0.01)
    with pytest.raises(LsdError, match="R"):
        LSD_SOLVE("R-S", table, "R", 5.5)  # β < 1 / 0.2, however large R is
    with pytest.raises(LsdError, match="give both"):
        LSD_DESIGN_VALUES("R-S", table, "R")


def test_a_program_names_the_cells_by_their_addresses():
    table = [["cell", "distribution", "cov"], ["S!A1", "normal", 0.12], ["A2", "normal", 0.1]]
    data = workbook(RS | {"A9": "=A2/A1"})
    assert PF_DIS(*cell_model(data, "=1-S!A9", table)) == pytest.approx(stats.norm.sf(RS_BETA), rel=0.04)
    mean = LSD_SOLVE(*cell_model(data, "1-S!A9", table, "S!A2"), "S!A2", 3)
    assert (100 - mean) / math.hypot(12, 0.1 * mean) == pytest.approx(3, abs=0.01)


def test_a_column_that_is_not_understood_is_named_in_the_status():
    variables = [[*row, None, "x"] for row in RS_VARIABLES]
    status = dict(result(MARGIN, variables, "=LSD_PF(S!A9,vars)", header=[*HEADER, "colour"]))["status"]
    assert status.startswith("converged")
    assert "colour" in status
