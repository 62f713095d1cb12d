"""References, names, lsdxl's own functions, and what is reported."""

import hashlib
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsdxl import LsdError
from lsdxl.cells import LSD_PHI
from lsdxl.engine import Failure, recalculate
from lsdxl.formula.saved import copied_down, shifted
from lsdxl.formula.scope import FORMS, WORKSHEET
from lsdxl.formula.values import CellError
from tests.engine.support import LOADS, STALE, Spill, as_excel_saves, book, calculated, edited, with_rows

PHI = LSD_PHI(LOADS, 2.5, 0.15)


@pytest.mark.parametrize(
    "name",
    [
        "LSD_PHI",
        "lsd_phi",
        "_xludf.LSD_PHI",
        "_xll.LSD_PHI",
        "_xlfn.LSD_PHI",
        "_xldudf_LSD_PHI",
        "_xldudf_XLWINGS_LSD_PHI",
        "[1]!LSD_PHI",
        "[12]!_xludf.LSD_PHI",
        "lsdxl.xlam!LSD_PHI",
        r"'C:\Users\山田 O''Neil\AppData\Roaming\Microsoft\AddIns\lsdxl.xlam'!LSD_PHI",
        "'file:///C:/Program%20Files%20(x86)/lsdxl.xlam'!LSD_PHI",
        "ORG.LSDXL.FORMULAS.LSD_PHI",
        "org.lsdxl.Formulas.LSD_PHI",
    ],
)
def test_each_hosts_spelling_of_a_call(name):
    assert calculated({"A1": f"=2*{name}(loads,2.5,0.15)"}) == ({"A1": 2 * PHI}, {})


def test_text_that_looks_like_a_prefix_stays():
    assert calculated({"A1": '="[1]!LSD_PHI(,,) _xludf.#REF!A1"'})[0] == {"A1": "[1]!LSD_PHI(,,) _xludf.#REF!A1"}


def test_omitted_and_blank_arguments_take_their_defaults_and_are_never_zero():
    cells = {"A1": '=LSD_PHI(loads,2.5,0.15,,Z1,"form",)', "A2": "=LSD_PHI(loads,Z1,0.15)"}
    result = recalculate(book(cells | {"A3": "=LSD_PHI(loads,IF(1,INDEX(Z:Z,3)),0.15)"}))
    assert result.calls[0].arguments == (LOADS, 2.5, 0.15, None, None, "form", None)
    assert result.calls[0].result == [[LSD_PHI(LOADS, 2.5, 0.15, method="form")]]
    assert [(f.address, "beta_t" in f.reason and "blank" in f.reason) for f in result.failures] == [
        ("A2", True),
        ("A3", True),
    ]


def test_an_error_reaches_our_function_as_one_and_is_traced_to_its_origin():
    result = recalculate(book({"A1": "=LSD_PHI(loads,2.5,0.15,B1)", "B1": "=1/0"}))
    assert isinstance(result.calls[0].arguments[3], CellError)
    assert [failure.address for failure in result.failures] == ["B1", "A1"]
    assert "bias_r: the cell holds the error #DIV/0!" in result.failures[1].reason
    assert "Main!B1" in result.failures[1].reason


@pytest.mark.parametrize("table", ["Loads!A:F", "Loads!$1:$4", "Loads!A1:Z5000", "Loads!A:XFD"])
def test_whole_columns_come_without_their_empty_end(table):
    result = recalculate(book({"A1": f"=LSD_PHI({table},2.5,0.15)"}))
    assert result.calls[0].result == [[PHI]]
    assert len(result.calls[0].arguments[0]) == 4


def test_calls_are_listed_once_each_with_the_inner_one_first():
    data = book({"B2": "=LSD_BETA(loads,C9/LSD_PHI(loads,2.5,0.15),C8)", "C8": "=0.15", "C9": "=300"})
    result = recalculate(data)
    assert [(c.sheet, c.address, c.function) for c in result.calls] == [
        ("Main", "B2", "LSD_PHI"),
        ("Main", "B2", "LSD_BETA"),
    ]
    assert result.sha256 == hashlib.sha256(data).hexdigest()


def test_why_lists_this_workbooks_errors_only():
    calculated({"A1": "=LSD_PHI(loads,2.5,-1)"})
    assert calculated({"A1": Spill("=LSD_WHY()")})[0] == {"A1": "No errors"}
    values, _ = calculated({"A1": Spill("=LSD_WHY()"), "C9": "=IFERROR(LSD_PHI(loads,2.5,15),0)"})
    assert values["A1"].startswith("Main!C9 LSD_PHI: cov_r")


def test_sheets_and_names():
    names = {"k": "=2", "Main!k": "=3", "荷重": "='荷重 (1)'!$A$1", "twice": "=LAMBDA(_xlpm.x,_xlpm.x*k)"}
    cells = {"A1": "=k*荷重", "A2": "='it''s'!A1", "A3": "=SUM('荷重 (1):it''s'!A1)", "A4": "=TWICE(4)"}
    sheets = {"荷重 (1)": {"A1": "=5*2"}, "it's": {"A1": "=K+Main!k"}}
    assert calculated(book(cells, names=names, **sheets)) == ({"A1": 30, "A2": 5, "A3": 15, "A4": 8}, {})


def test_a_names_formula_means_the_same_on_every_sheet():
    names = {"k": "=2", "Main!k": "=3", "Copy!k": "=5", "total": "=k*10", "Copy!total": "=k*100"}
    data = book({"A1": [["=total", "=Copy!total", "=[0]!k", "=k"]]}, names=names, Copy={"A1": "=total+[0]!total"})
    assert calculated(data) == ({"A1": 20, "B1": 500, "C1": 2, "D1": 3}, {})
    assert calculated(data, "Copy") == ({"A1": 520}, {})


def test_a_relative_name_follows_the_cell_that_uses_it():
    data = book({"A1": [[1, "=left+1", "=left+1"], [5, "=left*2"]]}, names={"left": "=Main!XFD1"})
    assert calculated(data)[0] == {"A1": 1, "B1": 2, "C1": 3, "A2": 5, "B2": 10}


def test_named_cells_properties_and_replaced_names():
    data = book(
        {"A1": [[2, "=SUM(given)", "=1/0"]]},
        names={"given": "=Main!$A$1", "shown": "=Main!$A$1:$D$1"},
        edit=lambda workbook: workbook.set_custom_property("lsdxl.template", "梁"),
    )
    result = recalculate(data)
    assert result.named("SHOWN") == [[2, 2, CellError("#DIV/0!", result.failures[0].reason), None]]
    assert result.named("absent") is None
    assert result.properties == {"lsdxl.template": "梁"}
    assert recalculate(data, names={"Given": [[1, 2.5], [4]]}).named("shown")[0][1] == 7.5
    with pytest.raises(LsdError, match="no defined name 'absent'"):
        recalculate(data, names={"absent": [[1]]})


def test_where_a_name_points():
    names = {"grown": "=Loads!$A$1:INDEX(Loads!$B:$B,COUNTA(Loads!$B:$B))", "two": "=2"}
    result = recalculate(book({}, names=names))
    places = [result.place_of(name) for name in ("LOADS", "grown", "two", "absent")]
    assert places == [("Loads", 1, 1, 4, 6, True), ("Loads", 1, 1, 4, 2, False), None, None]


def test_tables():
    def add(workbook):
        columns = [{"header": "M [kNm]", "total_function": "sum"}, {"header": "half", "formula": "=[@[M '[kNm']]]/2"}]
        options = {"name": "Beams", "data": [[4], [10]], "columns": columns, "total_row": True}
        workbook.get_worksheet_by_name("Main").add_table("A1:B4", options)

    formulas = ["SUM(beams[HALF])", "ROWS(Beams[#All])", "Beams[[#Headers],[half]]", "Beams[[#Totals],[M '[kNm']]]"]
    formulas += ["SUM(Beams)", "SUM(Beams[[M '[kNm']]:[half]])", "SUM(Beams[typo])"]
    values, failures = calculated(book({"D1": [["=" + formula] for formula in formulas]}, edit=add))
    assert [values[cell] for cell in ("B2", "B3", "D1", "D2", "D3", "D4", "D5", "D6")] == [
        2,
        5,
        7,
        4,
        "half",
        14,
        21,
        21,
    ]
    assert list(failures) == ["D7"]


def test_shared_formulas():
    rows = """<row r="1"><c r="A1"><v>1</v></c><c r="B1"><f t="shared" ref="B1:C2" si="0">$A$1/A1+LEN("A1")</f></c>
        <c r="C1"><f t="shared" si="0"/></c></row>
        <row r="2"><c r="B2"><f t="shared" si="0"/><v>9</v></c><c r="D2"><f t="shared" si="7"/><v>9</v></c></row>"""
    assert calculated(with_rows(rows))[0] == {"A1": 1, "B1": 3, "C1": 1 / 3 + 2, "B2": "#DIV/0!", "D2": "#N/A"}
    assert recalculate(with_rows(rows)).failures[0].formula == '=$A$1/A2+LEN("A1")'


def test_the_text_of_a_formula():
    cells = {"A1": [['=_xlfn.IFS(D1,"_xlfn.")'], ['=_xlfn.IFS(D2,"_xlfn.")']], "A3:A3": "=1", "A4": 1}
    values, _ = calculated(cells | {f"B{row}": f"=_xlfn.FORMULATEXT(A{row})" for row in (2, 3, 4)})
    assert [values[f"B{row}"] for row in (2, 3, 4)] == ['=IFS(D2,"_xlfn.")', "{=1}", "#N/A"]


def test_formulas_that_only_look_like_copies_are_not_shared():
    cells = {"A1": [[1, "=A1+1E1"], [2, "=A2+1E2"], [3, '="A3"&LOG10(A3*0+10)'], [4, '="A4"&LOG10(A4*0+10)']]}
    values, _ = calculated(cells)
    assert [values[f"B{row}"] for row in range(1, 5)] == [11, 102, "A31", "A41"]


@given(st.lists(st.sampled_from([*"$:+(){}\"'![] .", "A", "1", "B2", "09", "LOG10", "1E3", "柱"])), st.integers(0, 99))
def test_the_quick_copy_equals_the_general_one(pieces, rows):
    assert copied_down("".join(pieces), rows + 1) == shifted("".join(pieces), rows + 1, 0)


def test_a_plain_formula_takes_the_cell_in_line_with_it():
    values, failures = calculated(as_excel_saves(book({"A1": [[1], [2]], "B2": "=A1:A2*10", "B3": "=A1:A2*10"})))
    assert values["B2"] == 20
    assert "no cell in line" in failures["B3"]


def test_long_chains_in_either_direction():
    down = {f"A{row}": f"=A{row - 1}+1" for row in range(2, 5001)}
    values, _ = calculated(down | {f"B{row}": f"=B{row + 1}+1" for row in range(1, 5000)})
    assert values["A5000"] == values["B1"] == 4999


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("MyMacro(1)", "runs no macro"),
        ("_xludf.PHI(1)", "runs no macro"),
        ("_xll.GAMMA(1)", "runs no macro"),
        ("_xldudf_GAMMA(1)", "runs no macro"),
        ("LSD_GAMA(1)", "did you mean LSD_GAMMA"),
        ("_xludf.LSD_GAMA(1)", "did you mean LSD_GAMMA"),
        ("[1]!Other(1)", "runs no macro"),
        ("[1]Sheet1!$A$1", "follows no link"),
        ("SUM('[1]My sheet'!A1:A9)", "follows no link"),
        ("[1]!rate", "follows no link"),
        (r"'C:\data\[other.xlsx]Sheet1'!A1", "follows no link"),
        ('INDIRECT("[other.xlsx]Sheet1!A1")', "follows no link"),
        ('_xlfn.WEBSERVICE("address")', "does not know the function"),
        ("program|'topic'!item", ""),
        ("undefined", "the name 'undefined' is not defined"),
        ("1+", "cannot be read"),
        ("A1", "circular"),
        ("A2", "circular"),
        ("SUM(A:A)", "circular"),
        ("itself", "defined by itself"),
    ],
)
def test_what_is_not_evaluated_is_reported_with_all_that_depends_on_it(formula, cause):
    cells = {"A1": f"=IFERROR({formula},0)", "A2": "=IF(ISERROR(A1),1,2)", "B1": "=COUNT(A1:A40)", "C1": "=1+1"}
    cells |= {"B2": '=COUNTIF(A1:A2,"NG")', "B3": "=IFERROR(LSD_PHI(loads,A2,0.1),1)", "B4": "=IFNA(MATCH(1,A:A,0),0)"}
    values, failures = calculated(book(cells, names={"itself": "=itself+1"}))
    assert set(failures) == set(cells) - {"C1"}
    assert all(reason.startswith("not evaluated") and cause in reason for reason in failures.values())
    assert all(values[cell].startswith("#") for cell in failures)
    assert values["C1"] == 2


def test_a_branch_that_is_not_taken_does_not_count():
    assert calculated({"A1": "=IF(TRUE,1,A1+MyMacro())"}) == ({"A1": 1}, {})


def test_a_data_table_is_reported_and_not_left_stale():
    data = edited(book({"A1:A2": "=1"}), '<f t="array" ref="A1:A2">1</f>', '<f t="dataTable" ref="A1:A2" r1="C1"/>')
    values, failures = calculated(data)
    assert values == {"A1": "#N/A", "A2": "#N/A"}
    assert "data tables" in failures["A1"]


def test_root_causes_come_first():
    failures = recalculate(book({"A1": "=Other!B2+1", "A2": "=#REF!+1"}, Other={"B2": "=SQRT(-1)"})).failures
    assert failures[0] == Failure("Main", "A2", "=#REF!+1", "it refers to cells that were deleted")
    assert [(f.sheet, f.address) for f in failures[1:]] == [("Other", "B2"), ("Main", "A1")]
    assert failures[2].reason.startswith("inherits the error of Other!B2 (SQRT gives #NUM!")


_PIECES = [
    *"()(),,,:+-*/^&<=% {;}#@!",
    "A1",
    "B:B",
    "Loads!A1:F4",
    "loads",
    "0",
    "2",
    "-1",
    "1E308",
    '"a"',
    '""',
    "TRUE",
]
_ARGUMENTS = ["", "0", "1", "2.5", "-1", "1E308", "1E9", '"a"', '""', "TRUE", "#N/A", "{1,2;3,4}", '{"a",1}', "Z9"]
_ARGUMENTS += ["loads", "Loads!C2:C4", "(B1,B2)", "LAMBDA(x,x)", "Main:Loads!C2"]


@given(st.lists(st.lists(st.sampled_from([*_PIECES, "SUM(", "IF(", "LSD_PHI("]), max_size=9), min_size=20, max_size=20))
def test_any_text_gives_a_value_or_a_failure(texts):
    values, _ = calculated({f"H{20 * row}": "=" + "".join(pieces) + " " for row, pieces in enumerate(texts, 1)})
    assert STALE not in values.values()


def test_any_function_with_any_arguments_gives_a_value_or_a_failure():
    rng = random.Random(0)
    calls = [
        f"={name}({','.join(rng.choices(_ARGUMENTS, k=count))})"
        for name in [*WORKSHEET, *FORMS]
        for count in [1, 2, 3, 4, 5] * 4
    ]
    values, _ = calculated({f"H{row}:H{row}": call for row, call in enumerate(calls, 20)})
    assert STALE not in values.values()
