"""A compiled formula gives what the recalculated cell does, at every point."""
# ruff: noqa: E501, SIM905

import random
import re

import numpy as np
import pytest

from lsdxl.engine import recalculate
from lsdxl.formula.graph import call, variable
from lsdxl.formula.kernels import KERNELS
from lsdxl.formula.operands import Unevaluable
from lsdxl.formula.program import Program
from lsdxl.formula.scope import argument_kinds
from lsdxl.formula.values import CellError
from lsdxl.probability.expression import compile_expression
from tests.engine.support import Spill, book
from tests.formula.support import Sheet, compiled, disagreements, same

AWKWARD = [0, 1, -1, 2, 3, 0.1, 0.3, 0.5, 4.35, 2.675, -2.5, 1.005, 5, 8, 0.7, 20, -0.2]
CELLS = {
    "B1": [["=x*3"], ["=y-z"], ["=SQRT(x)"], ["=x*y"], [2.5], ["note"]],
    "C1": [['=IF(x>y,"OK","NG")'], ['=IF(B3<z,"OK","NG")'], ['=IF(z>1,z*2,"")'], ["=y>1"], [None], ["=IF(y>0,1/z,NA())"]],
    "D1": [[0, "a", 10, 9], [0.3, "b", 14, 5], [1, "c", 15, 5], [2, "D13", 21, 2], [5, "e", None, 1], [8, "f", 30, -1]],
    "H1": [["=-ABS(z)", "=x"], ["=ABS(y)", "=y"], ["=H2+1", "=z"], ["=H3*2+x*x", "=x*z"]],
    "J1": [["=4+x*x", 1, "=y"], [1, "=9+z*z", 0], ["=y/9", 0, 30]],
    "M1": [['=IF(x<2,"OK","NG: "&TEXT(x,"0.0"))'], ['="D"&ROUND(y*10+3,0)']],
}  # fmt: skip
FORMULAS = r"""
IF(x*3<=0.3,1,0) | INT(x*100) | x*3-0.3 | (x*3-0.3)=0 | x^y | x^(1/3) | (x*y)^-2 | -x% | x&""="0.5" | C1&C2 | C1=C2 | C3="" | C3*2 | C3>1
C4+1 | C4=TRUE | C4>9 | x="" | IF(B3="","",B3*2) | IF(B3<>"",y) | IF(C1="OK",x,"none") | IF(C6,C1,C3) | IF(x,y,z) | NOT(x) | NOT(C3)
IFS(x<0,1,y<1,C1,B3>1,z) | SWITCH(x,1,"a",y,"b",z) | SWITCH(C1,"OK",1,"x",2) | CHOOSE(x,y,"b",B3) | CHOOSE(C4+1,x,y) | SUM(CHOOSE(x,D1:D3,B1:B2))
IFERROR(B3,y) | IFERROR(C2,"?") | IFERROR(C3*1,C1) | IFNA(C6,7) | IFNA(C6+B3,7) | IFNA(IF(B3>1,C6,1/y),7) | ISNA(MATCH(x,D1:D6,0)) | ISERR(C6)
IFNA(VLOOKUP(B3,D1:F6,3,0),-1) | ISERROR(B3) | ISNUMBER(C3) | ISTEXT(C2) | ISLOGICAL(C4) | ISBLANK(VLOOKUP(x,D1:F6,3)) | N(C3) | T(C3) | T(B3) | N(B3&"") | SUMPRODUCT(C3) | ISODD(x) | ISEVEN(y)
LET(a,x*y,b,a+z,IF(a>b,a,b)) | LAMBDA(a,a*a)(x) | REDUCE(0,A1:A3,LAMBDA(a,b,MAX(a,b))) | {SUM(MAP(A1:A3,LAMBDA(a,IF(a>1,a,0)))) | VALUE(x) | CONVERT(x,"C","F")
SUM(A1:A3,B5:B6) | SUM(B1:B6) | SUM(C1:C5) | SUM(C4,"2") | AVERAGE(C1:C5) | AVERAGE(A:A) | MIN(C1:C5) | MAX(C3,1) | MAX(C3:C5,x) | PRODUCT(C3:C5) | SUMSQ(A1:A3)
COUNT(B1:C6) | COUNTA(B1:C6) | COUNT(C3,C4) | AND(C4,x) | OR(C1:C5) | AND(C3:C3) | XOR(A1:A3,C4) | OR(x>1,C3) | SUBTOTAL(9,A1:A3) | AGGREGATE(4,6,B1:B6)
MEDIAN(A1:A3,2) | {MEDIAN(IF(D1:D6>x,G1:G6)) | STDEV(A1:A3) | VAR.P(A1:A3,B1) | AVEDEV(A1:A3) | GEOMEAN(A1:A3) | HARMEAN(A1:A3) | DEVSQ(B1:B4) | SKEW(A1:A3,7) | KURT(A1:A3,7,11)
LARGE(A1:A3,2) | SMALL(D1:D6,x) | LARGE(D1:D6,x) | PERCENTILE(A1:A3,0.3) | PERCENTILE.EXC(D1:D6,x) | QUARTILE(B1:B5,1) | TRIMMEAN(H1:I4,0.5) | RANK(x,A1:A3) | RANK(x,D1:D6,1)
{SMALL(IF(A1:A3>1,A1:A3),2) | {LARGE(IF(D1:D6<x,G1:G6),1) | {MAX(IF(D1:D6<=x,F1:F6)) | {MIN(ABS(D1:D6-x)) | {SUM(IFERROR(B1:B6*2,0)) | {SUM((D:D>x)*G:G) | {AND(A1:A3>0)
{SUM(IF(x>1,D1:D3,G1:G2)*2) | {SUM(IF(A1:A3>1,IF(y>0,D1:D3,1),0)) | AGGREGATE(15,6,D1:D6/(D1:D6>x),1) | SUMPRODUCT(A1:A3,D2:D4) | SUMPRODUCT(--(D1:D6<x),F1:F6) | SUMPRODUCT(B1:B5,C1:C5)
SUMXMY2(A1:A3,D1:D3) | SUMX2MY2(A1:A3,D1:D3) | SUMX2PY2(A1:A3,D1:D3) | SLOPE(I1:I4,H1:H4) | INTERCEPT(I1:I4,D1:D4) | CORREL(H1:H4,D1:D4) | COVAR(I1:I4,H1:H4) | FORECAST(x,F1:F6,D1:D6)
COUNTIF(C1:C6,"NG") | COUNTIF(C1:C6,"<>OK") | COUNTIF(A1:B6,">1") | COUNTIF(D:D,"<"&x) | COUNTIF(D:D,"<>"&x) | COUNTIF(A1:A3,y) | COUNTIF(C1:C6,C1) | COUNTBLANK(C1:C6) | COUNTIF(C:C,TRUE)
SUMIF(D1:D6,">="&x,G1) | SUMIF(E1:E4,"<>b",B1:B4) | SUMIF(A1:A3,">0") | AVERAGEIF(A1:A3,">1",D1:D3) | SUMIFS(G1:G3,A1:A3,">0",C1:C3,"O*") | MAXIFS(A1:A3,D1:D3,"<"&y) | MINIFS(G1:G6,D1:D6,"<"&y)
COUNTIF(M1:M2,"NG*") | COUNTIF(M1:M2,"OK") | M1="OK" | LEFT(M1,2)="NG" | M1<>"" | M2="D13" | CONCATENATE("M=",x) | VLOOKUP(M2,E1:F6,2,0) | LEN(C1&IF(y>1,"!","")) | UPPER(VLOOKUP(x,D1:E6,2))
VLOOKUP(x,D1:F6,3) | VLOOKUP(x,D:F,2,FALSE) | VLOOKUP(VLOOKUP(x,D1:E6,2),E1:G6,3,0) | VLOOKUP(1,D1:G6,x) | VLOOKUP(x,D1:G6,y,z) | HLOOKUP(x,{0,1,5;3,4,9},2) | LOOKUP(x,D1:D4,B1:B4) | MATCH(x,G1:G6,-1)
XLOOKUP(x,D1:D6,E1:E6,"no",1) | XLOOKUP(x,G1:G6,D1:D6,y,-1,-1) | SUM(XLOOKUP(x,D1:D6,F1:G6,,-1)) | XMATCH(x,D1:D6,1,2) | VLOOKUP(x,H1:I4,2) | VLOOKUP(1,H1:I4,2) | MATCH(1,A1:A3,0) | MATCH(x,I2:I4,-1)
MATCH("NG",C1:C6,0) | MATCH("N*",M1:M2,0) | INDEX(E1:E3,MATCH(MAX(A1:A3),A1:A3,0)) | XMATCH(x,B1:B5,-1) | XMATCH(x,I1:I4,1,-1) | {MATCH(TRUE,D1:D6>x,0) | LOOKUP(2,1/(D1:D6<x),E1:E6) | {INDEX(G1:G6,MATCH(MIN(ABS(D1:D6-x)),ABS(D1:D6-x),0))
INDEX(G1:G6,x) | INDEX(D1:G6,x,y) | INDEX(G:G,x+1) | SUM(INDEX(D1:G6,x,0)) | SUM(D1:INDEX(D1:D6,x)) | {INDEX({4,5,6},x)*2 | MAX(INDEX(D1:D6,x),INDEX(E1:E6,y),INDEX(G1:G6,z)) | INDEX(A1:A3,2)
OFFSET(G1,MATCH(x,D1:D6)-1,0) | SUM(OFFSET(G1,0,0,MAX(1,MIN(6,x)))) | OFFSET(D1,COUNTIF(A1:A3,">1"),IF(y>1,2,3)) | OFFSET(G1,MOD(INT(x),4),0) | INDIRECT("G"&MATCH(x,D1:D6)) | SUM(TAKE(A1:A3,IF(x>1,2,-1)))
FORECAST(x,OFFSET(G1,MATCH(x,D1:D5)-1,0,2),OFFSET(D1,MATCH(x,D1:D5)-1,0,2)) | LET(i,MATCH(x,D1:D5),FORECAST(x,INDEX(G1:G6,i):INDEX(G1:G6,i+1),INDEX(D1:D6,i):INDEX(D1:D6,i+1)))
LET(i,MIN(MATCH(x,D1:D6),5),INDEX(G1:G6,i)+(x-INDEX(D1:D6,i))*(INDEX(G1:G6,i+1)-INDEX(G1:G6,i))/(INDEX(D1:D6,i+1)-INDEX(D1:D6,i))) | TREND(OFFSET(I1,MATCH(x,H1:H3)-1,0,2),OFFSET(H1,MATCH(x,H1:H3)-1,0,2),x)
TREND(G1:G6,D1:D6,x) | TREND(I1:I4,D1:D4,2,FALSE) | GROWTH(H2:H4,,y) | INDEX(LINEST(I1:I4,D1:D4^{1,2}),2) | INDEX(LOGEST(H3:H4,D1:D2),1) | SUM(TREND(I1:I4,H1:H4))
MDETERM(J1:L3) | INDEX(MINVERSE(J1:L3),2,3) | SUM(MMULT(MINVERSE(J1:L3),A1:A3)) | SUM(MMULT(TRANSPOSE(B1:B3),D1:D3)) | SUM(MMULT({1,2;3,4},C3:C4)) | SUM(MINVERSE(A1:A1)) | SUM(VSTACK(x,y,D1:D2)) | SUM(FILTER(A1:A3,D1:D3>0))
"""
REFUSED = {
    "LEN(x)": "LEN cannot take",
    "YEAR(x)": "YEAR cannot take",
    "SUM(SORT(A1:A3))": "SORT cannot take",
    "MODE(A1:A3)": "MODE cannot take",
    "STDEV(C1:C5)": "STDEV cannot take",
    "ERROR.TYPE(C2)": "ERROR.TYPE cannot take",
    "SUM(FILTER(D1:D3,A1:A3>0))": "only a fixed one",
    'TEXT(x,"0")*2': "made into text",
    "OFFSET(D1,x,0)": "MAX(1,MIN(10,n))",
    "VLOOKUP(x,G1:G6,1)": "not sorted",
    "x+RAND()": "one of the variables",
    "MyMacro(x)": "runs no macro",
}


@pytest.fixture(scope="module")
def sheets():
    rng = np.random.default_rng(0)
    points = np.hstack([rng.choice(AWKWARD, (3, 45)), rng.normal(2, 2, (3, 15))])
    return compiled(CELLS), [Sheet(point.tolist(), CELLS) for point in points.T], points


@pytest.mark.parametrize("line", FORMULAS.strip().splitlines(), ids=lambda line: line[:20])
def test_each_kind_of_formula(line, sheets):
    assert [case for text in line.split(" | ") for case in disagreements(text, *sheets)] == []


def test_every_numerical_function(sheets):
    rng, found = random.Random(0), []
    model, plain, points = sheets
    for name, kernel in KERNELS.items():
        for count in (count for count in range(1, 7) if argument_kinds(kernel.kinds, count)):
            args = [rng.choice(["x", "y", "z", "x/9", "y*100", "2", "3"]) for _ in range(count)]
            args[rng.randrange(count)] = "z/3"
            found += disagreements(f"{name}({','.join(args)})", model, plain[::5], points[:, ::5])
    assert found == []


def test_no_operation_swallows_an_error():
    """One argument at each point is an error; the others take values at which a function has a special case."""
    rng, swallowed = np.random.default_rng(0), set()
    for name, kernel in KERNELS.items():
        for count in (count for count in range(1, 7) if argument_kinds(kernel.kinds, count)):
            points = rng.choice([0, 1, -1, 2, 0.5], (count, 200))
            points[rng.integers(count, size=200), np.arange(200)] = np.nan
            if not np.isnan(Program([call(name, *map(variable, range(count)))])(points)).all():
                swallowed.add(name)
    assert swallowed == set()


@pytest.mark.parametrize(("text", "cause"), REFUSED.items())
def test_what_cannot_be_compiled_is_refused_even_inside_iferror(text, cause, sheets):
    with pytest.raises(Unevaluable) as refusal:
        sheets[0].of(f"IFERROR({text},0)")
    assert cause in refusal.value.reason


SHAPES = """(#+#) (#-#) (#*#) (#/#) (-#) (#^2) (#^#) IF(?,#,#) IF(?,#) MIN(#,#) MAX(#,#,#) ABS(#) SQRT(#) LN(#) INT(#*100) ROUND(#,2) ROUNDUP(#,1)
    ROUNDDOWN(#*10,0) CEILING(#,0.05) FLOOR(#,0.1) IFERROR(#,#) IFNA(#,#) CHOOSE(#,#,#) SUM(#,#,#) AVERAGE(#,#) MEDIAN(#,#,#) IFS(?,#,?,#) (?*#) SIGN(#)
    LET(_xlpm.a,#,_xlpm.a*_xlpm.a-#) VLOOKUP(#,{0,1;0.3,4;2,9},2) MATCH(#,{0.1,1,3},0) LOOKUP(#,{-1,0.5,5},{7,0.1,2}) SUMPRODUCT({1,0.1}*#) SWITCH(#,1,#,#)""".split()
TESTS = "(#<#) (#<=#) (#=#) (#<>#) (#>=#) AND(?,?) OR(?,?) NOT(?) ISERROR(#) ISNUMBER(#)".split()
SHEET_SHAPES = """C1 C2 C3 C4 C5 C6 B3 IF(?,"",#) IF(?,"2",TRUE) SUM(C1:C5) MAX(C3,#) COUNT(#,#) INDEX(F1:F6,#) VLOOKUP(#,D1:F6,3) COUNTIF(A1:B5,"<"&IFERROR(#+0,0)) N(#)""".split()


def formula(rng, depth, shapes, kind="#"):
    if kind == "#" and (depth <= 0 or rng.random() < 0.1):
        return rng.choice(["x", "y", "z", "x", "y", "(x*3)", "0.3", "2", "0"])
    shape = rng.choice(shapes if kind == "#" else TESTS if depth > 0 else TESTS[:5])
    return re.sub("[#?]", lambda slot: formula(rng, depth - 1, shapes, slot[0]), shape)


def test_random_formulas_of_a_sheet(sheets):
    rng = random.Random(1)
    model, plain, points = sheets
    texts = [formula(rng, 3, SHAPES + SHEET_SHAPES) for _ in range(400)]
    assert [case for text in texts for case in disagreements(text, model, plain[::3], points[:, ::3])] == []


def test_a_limit_state_equals_the_same_text_in_a_recalculated_workbook():
    rng = random.Random(2)
    texts = ["IF(x*3<=0.3,1,0)", "INT(y*100)", *(formula(rng, 3, SHAPES) for _ in range(150))]
    points = [[0.1, 4.35, 1], *([rng.choice(AWKWARD) for _ in "xyz"] for _ in range(11))]
    cells = {"A1": points}
    for row in range(1, len(points) + 1):
        for place, text in enumerate(texts):
            written = re.sub(r"\b[xyz]\b", lambda name: f"{'ABC'['xyz'.index(name[0])]}{row}", text)  # noqa: B023
            cells[f"E{(row - 1) * len(texts) + place + 1}"] = Spill("=" + written)
    results = recalculate(book(cells, names={"results": f"=Main!$E$1:$E${len(cells) - 1}"})).named("results")
    assert [results[0], results[1]] == [[1], [435]]
    for place, text in enumerate(texts):
        ours = compile_expression(text.replace("_xlpm.", ""), "xyz")(np.transpose(points))
        for point, value, (cell,) in zip(points, ours.tolist(), results[place :: len(texts)], strict=True):
            cell = float(cell) if isinstance(cell, bool) else cell
            assert same(CellError() if np.isnan(value) else value, cell), (text, point, value, cell)
