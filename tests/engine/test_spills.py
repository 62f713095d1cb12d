"""Results of several cells."""

import io
import random

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from lsdxl.cells import LSD_GAMMA
from lsdxl.engine import recalculate
from tests.engine.support import LOADS, Spill, as_excel_saves, book, calculated, edited, stored, through_openpyxl

GAMMAS = "=LSD_GAMMA(loads,2.5,0.15)"
GAMMA_CELLS = {f"A{row}": gamma for row, (gamma,) in enumerate(LSD_GAMMA(LOADS, 2.5, 0.15), 1)}


def array_range(data, cell):
    return openpyxl.load_workbook(io.BytesIO(data))["Main"][cell].value.ref


def test_a_spill_grows_and_shrinks_and_its_readers_follow():
    cells = {
        "A1": 3,
        "A2": "=SUM(C:C)",
        "A3": "=ROWS(_xlfn.ANCHORARRAY(B2))",
        "A4": "=C6",
        "B2": Spill("=SEQUENCE(A1,2)"),
    }
    data, before = book(cells), 3
    for count in (3, 5, 2, 1):
        data = edited(data, f'<c r="A1"><v>{before}</v>', f'<c r="A1"><v>{count}</v>')
        result = recalculate(data)
        data, before = result.to_bytes(), count
        spilled = {f"{c}{i + 2}": 2 * i + j for i in range(count) for j, c in enumerate("BC", 1)}
        readers = {"A1": count, "A2": count * (count + 1), "A3": count, "A4": spilled.get("C6", 0)}
        assert stored(data) == spilled | readers
        assert array_range(data, "B2") == f"B2:C{count + 1}"
        assert not result.failures


def test_a_spill_that_reads_a_later_one():
    cells = {"A1": Spill("=C2:C3*2"), "C1": Spill("=E2:E4+1"), "E1": Spill("={1;2;3;4}")}
    values, _ = calculated(cells)
    assert (values["A1"], values["A2"]) == (8, 10)


@pytest.mark.parametrize(
    ("cells", "edit", "obstacle"),
    [
        ({"A3": "mine"}, None, "A3 is not empty"),
        ({"A3": "=1"}, None, "A3 is not empty"),
        ({}, lambda workbook: workbook.get_worksheet_by_name("Main").merge_range("A3:B3", None), "A3:B3 is a merged"),
    ],
)
def test_a_spill_overwrites_nothing(cells, edit, obstacle):
    values, failures = calculated(book({"A1": Spill(GAMMAS), **cells}, edit=edit))
    assert values == {"A1": "#VALUE!"} | {cell: 1 if value == "=1" else value for cell, value in cells.items()}
    assert failures["A1"].startswith("#SPILL!")
    assert obstacle in failures["A1"]


def test_a_failed_spill_leaves_none_of_its_old_values():
    data = recalculate(book({"A1": Spill(GAMMAS)})).to_bytes()
    assert calculated(edited(data, "0.15)", "15)"))[0] == {"A1": "#VALUE!"}
    assert calculated(edited(data, "LSD_GAMMA", "Unknown"))[0] == dict.fromkeys(GAMMA_CELLS, "#NAME?")


def test_a_spill_over_its_own_input_is_reported():
    assert "A1" in calculated({"A1": Spill("=SEQUENCE(3)+A3")})[1]
    assert "A1" in calculated({"A1": Spill("=SEQUENCE(IF(A3=3,1,3))")})[1]


def test_a_plain_formula_from_a_library_spills_and_can_grow_later():
    data = through_openpyxl(book({}), lambda workbook: workbook["Main"].cell(1, 1, "=LSD_GAMMA(Loads!A:F,2.5,0.15)"))
    once = recalculate(data).to_bytes()
    assert stored(once) == GAMMA_CELLS
    longer = through_openpyxl(
        once, lambda workbook: workbook["Loads"].append(["W", "gumbel", 9, 0.5, 0.3, "secondary"])
    )
    values, failures = calculated(longer)
    assert (list(values), failures) == (["A1", "A2", "A3", "A4"], {})


def test_a_plain_formula_from_excel_keeps_to_its_cell():
    assert calculated(as_excel_saves(book({"A1": GAMMAS})))[0] == {"A1": GAMMA_CELLS["A1"]}


def test_a_fixed_array_that_is_too_small_fails_but_its_call_is_whole():
    def enter(workbook):
        workbook["Main"]["A1"] = ArrayFormula("A1:A2", GAMMAS)

    for data in (book({"A1:A2": GAMMAS}), through_openpyxl(book({}), enter)):
        result = recalculate(data)
        assert [failure.address for failure in result.failures] == ["A1"]
        assert "3 × 1" in result.failures[0].reason
        assert len(result.calls[0].result) == 3
        assert list(stored(result.to_bytes())) == ["A1", "A2"]


def test_a_fixed_array_may_cut_off_blanks():
    assert calculated({"A1:A2": '={1,"";2,"";"",""}', "C1:C2": "=Loads!C3:C900"}) == (
        {"A1": 1, "A2": 2, "C1": 60, "C2": 120},
        {},
    )


def test_a_fixed_array_that_is_too_large_is_padded_as_in_excel():
    assert calculated({"A1:B3": "={1;2}"}) == ({"A1": 1, "B1": 1, "A2": 2, "B2": 2, "A3": "#N/A", "B3": "#N/A"}, {})


def test_new_cells_look_as_the_empty_ones_did():
    def style(workbook):
        sheet = workbook.get_worksheet_by_name("Main")
        sheet.set_column("A:A", 9, workbook.add_format({"num_format": "0.000"}))
        sheet.set_row(2, None, workbook.add_format({"num_format": "0.0"}))

    data = recalculate(book({"A1": Spill(GAMMAS), "B2": "beside", "A9": "below"}, edit=style)).to_bytes()
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Main"]
    assert [sheet[cell].number_format for cell in ("A2", "A3")] == ["0.000", "0.0"]
    assert stored(data) == GAMMA_CELLS | {"B2": "beside", "A9": "below"}


@pytest.mark.parametrize("seed", range(20))
def test_what_a_workbook_stored_before_never_shows_in_its_new_values(seed):
    """Each column reads an earlier one, wherever that lies, and its length changes with the input in A1."""
    rng, sources, cells = random.Random(seed), ["A"], {}
    forms = [
        "=SEQUENCE(1+MOD(SUM(@:@),7))",
        "=SEQUENCE(COUNT(@:@)+1,1,@3)",
        "=SEQUENCE(2+ISBLANK(@2)+COUNTIF(@:@,2))",
        "=FILTER(@1:@40,@1:@40>1,0)",
        "=OFFSET(@1,0,0,COUNTA(@:@))+IFNA(MATCH(3,@:@,0),0)",
    ]
    for column in rng.sample("BCDEFGHI", 8):
        cells[f"{column}1"] = Spill(rng.choice(forms).replace("@", rng.choice(sources[-2:])))
        sources.append(column)
    data = book({"A1": 0, **cells})
    for before, value in [(0, 5), (5, 1), (1, 3)]:
        result = recalculate(edited(data, f'<c r="A1"><v>{before}</v>', f'<c r="A1"><v>{value}</v>'))
        data = result.to_bytes()
        assert not result.failures
        assert stored(data) == calculated({"A1": value, **cells})[0] == calculated(data)[0]
