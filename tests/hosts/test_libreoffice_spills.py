"""Array formulas follow the size of their result, which Calc alone does not do."""

from openpyxl.utils import get_column_letter

from tests.hosts.support import ROOT, eventually


def counts(calc, column="C"):
    return [cell for [cell] in calc.values(f"{column}1:{column}12") if cell != ""]


def shows(calc, rows, column="C"):
    return eventually(lambda: counts(calc, column) == list(range(1, rows + 1)))


def test_a_table_grows_and_shrinks_and_formulas_that_read_it_follow(calc):
    calc.type({"A1": "2", "C1:D2": "=PROBE_ROWS(A1)", "A2": "=SUM(D1:D12)"})
    for rows in (5, 3, 1, 4):
        calc.type({"A1": str(rows)})
        assert shows(calc, rows)
        assert calc.value("A2") == -rows * (rows + 1) / 2
    assert len(calc.sheets()["Sheet1"][0]) == 4


def test_tables_of_one_function_each_get_their_own_size(calc):
    calc.type({"A1": "2", "C1:C1": "=PROBE_ROWS(A1)", "Other!F1:G1": "=PROBE_ROWS(3)", "F1:G9": "=PROBE_ROWS(C2+4)"})
    assert shows(calc, 2)
    assert shows(calc, 6, "F")
    assert eventually(lambda: calc.values("Other!G1:G4") == [[-1], [-2], [-3], [""]])


def test_a_failed_call_keeps_its_area_so_that_no_cell_turns_blank(calc):
    calc.type({"A1": "3", "C1:D3": "=PROBE_ROWS(A1)", "F1:G1": "=PROBE_ROWS(2)"})
    assert shows(calc, 2, "F")
    calc.type({"A1": "many", "F1:G2": "=PROBE_ROWS(4)"})
    assert shows(calc, 4, "F")
    assert counts(calc) == ["#VALUE!"] * 3


def test_cells_in_the_way_are_kept_and_a_warning_is_shown_until_there_is_room(calc):
    calc.type({"A1": "2", "C1:D2": "=PROBE_ROWS(A1)", "D4": "mine"})
    calc.type({"A1": "4"})
    assert eventually(lambda: counts(calc) == [1, 2] and calc.has_warning("PROBE_ROWS"))
    assert calc.value("D4") == "mine"
    calc.type({"A1": "3"})
    assert shows(calc, 3)
    assert not calc.has_warning("PROBE_ROWS")


def test_one_undo_takes_back_the_edit_and_the_growth(calc):
    calc.type({"A1": "2", "C1:D2": "=PROBE_ROWS(A1)"})
    calc.type({"A1": "5"})
    assert shows(calc, 5)
    calc.undo()
    assert calc.value("A1") == 2
    assert shows(calc, 2)


def test_other_formulas_are_left_as_they_were_entered(calc):
    calc.type({"I1": "=PROBE_ROWS(3)", "F1:G2": "=PROBE_ROWS(3)+0*PROBE_ROWS(3)", "C1:C1": "=PROBE_ROWS(3)"})
    assert shows(calc, 3)
    assert (counts(calc, "F"), counts(calc, "I")) == ([1, 2], [1])


def test_a_member_pasted_into_the_template_gets_its_verdict(calc):
    calc.load((ROOT / "workbooks/member-check.xlsx").read_bytes())
    members = [row for row in calc.sheets()["Members"] if row[0]]
    first = next(i for i, row in enumerate(calc.sheets()["Members"], 2) if row == members[-1])
    calc.paste(f"Members!A{first}:{get_column_letter(len(members[-1]))}{first}", [["pasted", *members[-1][1:]]])

    def last_results():
        return [row for row in calc.sheets()["Results"] if row[0]][-2:]

    assert eventually(lambda: last_results()[1][0] == "pasted")
    original, pasted = last_results()
    assert pasted[1:] == original[1:]
