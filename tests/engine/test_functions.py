"""Excel's values where LibreOffice is no guide: it differs, or lacks the function. They follow Excel's manual."""

import json
import random
import re
from pathlib import Path

import pytest

from lsdxl.formula.scope import FORMS, WORKSHEET
from tests.engine import corpus
from tests.engine.support import Spill, book, calculated, edited, with_rows

DATA = {"A1": [[1, "b", True], [2, "a", "3"], [3, "B", None], [0, "c", 4]]}

VALUES = {
    # TRUE is no number in a range, and is a word in a text
    "SUM(D!C1:C4)": 4,
    "COUNT(D!C:C)": 1,
    "AVERAGE(D!C1:C4)": 4,
    "SUMPRODUCT(D!A1:A4,D!C1:C4)": 0,
    'TRUE&"x"': "TRUEx",
    "TRUE=1": False,
    'TRUE>"z"': True,
    "MATCH(1,D!C1:C4,0)": "#N/A",
    "COUNTIF(D!C1:C4,TRUE)": 1,
    # text counts as a number only when it is given directly, or tested for equality
    'SUM("3",TRUE)': 4,
    'MAX(1,"x")': "#VALUE!",
    'AVERAGEA(1,"x")': "#VALUE!",
    'MATCH("3",D!A1:A4,0)': "#N/A",
    "COUNTIF(D!C1:C4,3)": 1,
    'COUNTIF(D!C1:C4,">2")': 1,
    'COUNTIF(D!A1:C4,"*")': 5,
    '"１２"+1': 13,
    # ranges of arguments
    "0^0": "#NUM!",
    "ATAN2(0,0)": "#DIV/0!",
    "MROUND(-1,2)": "#NUM!",
    "CHISQ.DIST.RT(-1,2)": "#NUM!",
    "EXPON.DIST(-1,2,TRUE)": "#NUM!",
    "LOGNORM.DIST(0,0,1,TRUE)": "#NUM!",
    "NORM.S.INV(1)": "#NUM!",
    "NORM.DIST(1,0,0,TRUE)": "#NUM!",
    "BINOM.DIST(3,2,0.5,TRUE)": "#NUM!",
    "GAMMA.INV(2,1,1)": "#NUM!",
    "FACT(-0.3)": "#NUM!",
    "CEILING(2,-2)": "#NUM!",
    "FLOOR(2,0)": "#DIV/0!",
    "MINVERSE({1,2;2,4})": "#NUM!",
    "MATCH(20,{50,20,20,3},-1)": 2,
    "MATCH(0,{50,21,10,2},-1)": 4,
    'FIND("","abc")': 1,
    # the calendar starts in 1900
    "YEAR(1)": 1900,
    "DATE(1900,3,1)": 61,
    "DATE(108,1,2)": 39449,
    "DATE(10000,1,1)": "#NUM!",
    "DAY(-1)": "#NUM!",
    "TIME(-1,0,0)": "#NUM!",
    "TODAY()=INT(NOW())": True,
    "NOW()>45000": True,
    "WEEKDAY(45000,16)": 5,
    'DATEDIF(DATE(2020,1,31),DATE(2020,3,15),"MD")': 13,
    # an empty argument that takes its default
    "ROUND(TREND({3;5;7},{1;2;3},0,),9)": 1,
    "ROUND(GROWTH({6;12;24},,0,),9)": 3,
    "ROUND(INDEX(LINEST({3;5;7},,,),2),9)": 1,
    'ADDRESS(2,3,,,"S")': "S!$C$2",
    "FIXED(1234.567,,TRUE)": "1234.57",
    "CEILING.PRECISE(2.5,)": 3,
    "FLOOR.MATH(-2.5,,1)": -2,
    "BETA.DIST(0.5,1,1,TRUE,,)": 0.5,
    "BETA.INV(0.5,1,1,,)": 0.5,
    "ERF(1,)=ERF(1)": True,
    "PERCENTRANK({1,2,4,5},2,)": 0.333,
    'TEXTAFTER("a-b-c","-",)': "b-c",
    # a variable that the others explain is left out of a fit
    "INDEX(LINEST({3;5;7},{1,2;2,4;3,6}),1)": 0,
    'ROUND(CONVERT(20,"cel","fah"),9)': 68,
    "IFERROR(#div/0!,ISNA(#n/a))": True,
    'ROUND(CONVERT(1,"psi","kPa"),6)': 6.894757,
    'ROUND(CONVERT(1,"in^2","mm2"),6)': 645.16,
    "ROUND(1E14*WEIBULL.DIST(2.5,30,7,TRUE),9)": round(1e14 * (2.5 / 7) ** 30, 9),
    # text
    'TEXT(4.35*100,"0.0E+0")': "4.4E+2",
    'TEXT(-0.001,"0.00")': "0.00",
    'TEXT(0.5,"#.##")': ".5",
    'TEXT(1.5,"General")': "1.5",
    "FIXED(1.005,2)": "1.01",
    'ADDRESS(2,3,1,TRUE,"a b")': "'a b'!$C$2",
    'DBCS("A1ｶﾞ")': "Ａ１ガ",
    'TEXTBEFORE("a-b-c","-",-1)': "a-b",
    'TEXTAFTER("a-b-c","-")': "b-c",
    'REPT("ab",1E9)': "#VALUE!",
    'ISTEXT("#N/A")': True,
    'TRIM("\u3000a\u3000 b  c\xa0 ")': "a\u3000b c\xa0",
    'MATCH("h[1]*",{"h1","H[1]x"},0)': 2,
    # new functions
    "XLOOKUP(D!C3,D!C1:C4,D!A1:A4)": 3,
    'XLOOKUP("b",D!B:B,D!A:A,,0,-1)': 3,
    'SUM(XLOOKUP("a",D!B1:B4,D!A1:A4):D!A4)': 5,
    "XMATCH(2.5,D!A1:A3,1,2)": 3,
    "LAMBDA(_xlpm.x,_xlpm.y,IF(ISOMITTED(_xlpm.y),_xlpm.x,0))(7,)": 7,
    "REDUCE(1,D!A1:A3,LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a*_xlpm.b))": 6,
    "LET(_xlpm.phi,LAMBDA(_xlpm.x,_xlpm.x+1),_xlpm.phi(2))": 3,
    "SINGLE(D!A1:A4)": 1,
    "AND(RAND()>=0,RAND()<1,RAND()<>RAND())": True,
    "RANDBETWEEN(3,3)": 3,
}
ARRAYS = {
    "TAKE(D!A1:B4,2)": [[1, "b"], [2, "a"]],
    "TAKE(D!A1:B4,-1,-1)": [["c"]],
    "DROP({1,2;3,4;5,6},1,-1)": [[3], [5]],
    "DROP({1,2},1)": [["#VALUE!"]],
    "CHOOSEROWS(D!A1:B4,-1,1)": [[0, "c"], [1, "b"]],
    "CHOOSECOLS(D!A1:B2,{2,1})": [["b", 1], ["a", 2]],
    "VSTACK({1,2},3)": [[1, 2], [3, "#N/A"]],
    "HSTACK({1;2},{3;4})": [[1, 3], [2, 4]],
    "WRAPROWS({1,2,3},2)": [[1, 2], [3, "#N/A"]],
    "WRAPCOLS(D!A1:A3,2,9)": [[1, 3], [2, 9]],
    "TOCOL(D!B3:C4,1)": [["B"], ["c"], [4]],
    "TOROW({1,2;3,4},0,TRUE)": [[1, 3, 2, 4]],
    "FILTER(D!A:B,D!A:A>1)": [[2, "a"], [3, "B"]],
    "FILTER(D!A1:B1,{0,1})": [["b"]],
    'FILTER(D!A1:A4,D!A1:A4>9,"none")': [["none"]],
    "UNIQUE(D!B1:B4)": [["b"], ["a"], ["c"]],
    "SORT(D!A1:B4,{2,1},{1,-1})": [[2, "a"], [3, "B"], [1, "b"], [0, "c"]],
    "MAP({1,2},{10,20},LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a+_xlpm.b))": [[11, 22]],
    "BYROW({1,2;3,4},_xleta.SUM)": [[3], [7]],
    "BYCOL(D!A1:B2,LAMBDA(_xlpm.c,COUNT(_xlpm.c)))": [[2, 0]],
    "SCAN(0,{1,2,3},LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a+_xlpm.b))": [[1, 3, 6]],
    "MAKEARRAY(2,2,LAMBDA(_xlpm.r,_xlpm.c,10*_xlpm.r+_xlpm.c))": [[11, 12], [21, 22]],
    "FREQUENCY(D!A1:A4,{2;0;2})": [[2], [1], [0], [1]],
    "{1,2,3}+{10;20}": [[11, 12, 13], [21, 22, 23]],
    "{1,2,3}+{10,20}": [[11, 22, "#N/A"]],
    "VLOOKUP({3;1},D!A:B,2,FALSE)": [["B"], ["b"]],
}
REFUSED = {
    "VLOOKUP(0.5,D!A1:B4,2)": "not sorted",
    "XMATCH(0.5,D!A1:A4,0,2)": "not sorted",
    "XMATCH(9,D!C1:C4,1)": "another kind",
    '"1/2/2024"+0': "regional settings",
    'TEXT(45000,"mmm")': "does not reproduce the format",
    'TEXT(0.5,"# ?/?")': "does not reproduce the format",
    "CHAR(200)": "code page",
    'CONVERT(1,"BTU","J")': "cannot convert 'BTU' to 'J'",
    'INDIRECT("R1C1",FALSE)': "R1C1",
    "LINEST({1,2;3,5})": "one row or one column",
    "SUMPRODUCT(OFFSET(D!A1,0,0,{2,3}))": "several ranges at once",
    "ROUND(1)": "ROUND does not take 1 arguments",
    'CELL("filename")': "does not know the function 'CELL'",
}


@pytest.mark.parametrize(("formula", "value"), VALUES.items())
def test_value(formula, value):
    values, failures = calculated(book({"A1": "=" + formula}, D=DATA))
    assert values["A1"] == value
    assert isinstance(values["A1"], bool) == isinstance(value, bool)
    assert not failures.get("A1", "").startswith("not evaluated")


@pytest.mark.parametrize(("formula", "rows"), ARRAYS.items())
def test_array(formula, rows):
    values, _ = calculated(book({"A1": Spill("=" + formula)}, D=DATA))
    assert values == {f"{'ABCD'[j]}{i + 1}": cell for i, row in enumerate(rows) for j, cell in enumerate(row)}


@pytest.mark.parametrize(("formula", "cause"), REFUSED.items())
def test_what_could_differ_from_excel_is_refused_even_inside_iferror(formula, cause):
    _, failures = calculated(book({"A1": f"=IFERROR({formula},0)"}, D=DATA))
    assert failures["A1"].startswith("not evaluated")
    assert cause in failures["A1"]


def test_values_that_excel_stored_or_that_follow_from_them():
    for formula, cells, value in json.loads((Path(__file__).parents[1] / "data/excel_values.json").read_bytes()):
        ours = calculated({**cells, "C5": formula})[0]["C5"]
        assert ours == (value if isinstance(value, str) else pytest.approx(value, rel=1e-14, abs=0)), formula


def test_a_last_difference_is_zero_only_below_eight_units_in_the_last_place():
    """The second is Excel's stored result for these two numbers."""
    cells = [f"<c><v>{number}</v></c>" for number in ("123.57289102241191", "123.57289102241202")]
    cells += [f"<c><f>{formula}</f></c>" for formula in ("0.1*3-0.3", "A1-B1", "(0.1*3-0.3)")]
    values, _ = calculated(with_rows(f"<row>{''.join(cells)}</row>"))
    assert [values[cell] for cell in ("C1", "D1", "E1")] == [0, -1.1368683772161603e-13, 2**-54]


def test_every_function_is_compared_with_something():
    used = set(re.findall(r"[A-Z][A-Z0-9.]*(?=\()", " ".join([*corpus.formulas(), *VALUES, *ARRAYS])))
    assert {*WORKSHEET, *FORMS} - used == {"ANCHORARRAY", "FORMULATEXT"}  # which have tests of their own


def test_subtotal_leaves_out_the_rows_that_a_filter_hides():
    def hide(workbook):
        sheet = workbook.get_worksheet_by_name("D")
        sheet.autofilter("A1:B4")
        sheet.filter_column("B", "x == B")
        sheet.set_row(1, options={"hidden": True})

    assert calculated(book({"A1": "=SUBTOTAL(9,D!A:A)"}, D=DATA, edit=hide))[0] == {"A1": 4}


def test_a_growing_range_is_counted_anew_in_each_row():
    names = "abaacb"
    cells = {f"A{row}": name for row, name in enumerate(names, 1)}
    values, _ = calculated(cells | {f"B{row}": f"=COUNTIF(A$1:A{row},A{row})" for row in range(1, 7)})
    assert [values[f"B{row}"] for row in range(1, 7)] == [1, 1, 2, 3, 1, 2]


def test_totals_in_every_row_equal_those_of_plain_python():
    rng = random.Random(0)
    keys = [rng.choice([f"G{rng.randrange(40)}", rng.randrange(9), str(rng.randrange(9)), None]) for _ in range(200)]
    forces = [rng.choice([rng.randrange(-99, 99)] * 5 + ["none", None]) for _ in keys]

    def numbers(rows):
        return [forces[row] for row in rows if isinstance(forces[row], int)]

    def same(row, rows):
        wanted = 0 if keys[row] is None else keys[row]
        return [other for other in rows if str(keys[other]) == str(wanted)]

    oracles = {
        "COUNTIF(A$1:A#,A#)": lambda row: len(same(row, range(row + 1))),
        "COUNTIF(A$1:INDEX(A:A,201-ROW()),A#)": lambda row: len(same(row, range(200 - row))),
        'SUMIFS(B:B,B:B,">0",A:A,A#)': lambda row: sum(x for x in numbers(same(row, range(200))) if x > 0),
        "SUM(B$1:B#)": lambda row: sum(numbers(range(row + 1))),
        "MIN(B$1:B#)": lambda row: min(numbers(range(row + 1)), default=0),
        "MAX(B$1:INDEX(B:B,201-ROW()))": lambda row: max(numbers(range(200 - row)), default=0),
        "COUNT(A$1:B#)": lambda row: sum(isinstance(x, int) for x in keys[: row + 1] + forces[: row + 1]),
        "SUBTOTAL(3,A$1:A#)": lambda row: row + 1 - keys[: row + 1].count(None),
    }
    rows = [[keys[i], forces[i], *("=" + formula.replace("#", str(i + 1)) for formula in oracles)] for i in range(200)]
    values, _ = calculated({"A1": rows})
    for column, (formula, oracle) in zip("CDEFGHIJ", oracles.items(), strict=True):
        assert [values[f"{column}{row + 1}"] for row in range(200)] == list(map(oracle, range(200))), formula


def test_an_error_in_a_long_range_reaches_just_the_totals_that_include_it():
    rows = [[f"G{i}", "=1/0" if i == 40 else 1, f"=SUM(B$1:B{i})", f"=SUMIF(A:A,A{i},B:B)"] for i in range(1, 51)]
    _, failures = calculated({"A1": rows})
    assert set(failures) == {"B40", "D40", *(f"C{row}" for row in range(40, 51))}
    assert all("Main!B40" in failures[cell] for cell in ("D40", "C50"))


def test_dates_follow_the_1904_system():
    data = book({"A1": "=DATE(2024,1,1)", "A2": "=YEAR(0)", "A3": '=TEXT(A1,"yyyy-mm-dd")'})
    values, _ = calculated(edited(data, "<workbookPr ", '<workbookPr date1904="1" ', "xl/workbook.xml"))
    assert values == {"A1": 45292 - 1462, "A2": 1904, "A3": "2024-01-01"}
