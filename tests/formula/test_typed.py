"""Formulas against what a spreadsheet gives, and their messages."""

# ruff: noqa: E501

import math
import re

import numpy as np
import pytest

from lsdxl import LsdError
from lsdxl.formula import graph_of
from lsdxl.probability.expression import compile_expression
from lsdxl.text import speaking

NAMES = ["x", "y", "R", "σy", "耐力", "f'c", "dead load"]
AT = np.array([[3.0], [-2.0], [10.0], [235.0], [7.0], [24.0], [5.0]])


def value(text):
    return float(compile_expression(text, NAMES)(AT)[0])


PRECEDENCE = {
    "-x^2": 9, "0-x^2": -9, "1+-x^2": 10, "-(x^2)": -9, "2^3^2": 64, "2^-1": 0.5, "2^-x^2": 1 / 64, "--x": 3,
    "x-y-1": 4, "12/x/2": 2, "12/x*2": 8, "1+2*x^2": 19, "50%*R": 5, "4^50%": 2, "x*-y": 6, "1+2>x": 0, "(x>y)*5": 5,
    "1E3+.5+2.": 1002.5, "x<>3": 0, "x>=3": 1, "1*(x=3)": 1, "x<=y": 0,
}  # fmt: skip

WORKSHEET = {
    "ABS(y)": 2, "SQRT(x*12)": 6, "EXP(LN(x))": 3, "LOG(R)": 1, "LOG(81,x)": 4, "LOG10(R^2)": 2, "POWER(y,5)": -32,
    "(y*4)^(1/3)": -2, "MIN(x,y,R)": -2, "MAX(x,y,R)": 10, "IF(x>y,1,2)": 1, "IF(x<y,1)": 0, "IF(x>0,1,SQRT(y))": 1,
    "AND(x,y,0)": 0, "OR(0,y)": 1, "XOR(x,y,R)": 1, "NOT(x)": 0, "IFS(x<0,1,x<5,2,TRUE,3)": 2, "IFERROR(LN(y),4)": 4,
    "TRUE()+FALSE()": 1, "IFERROR(NA(),2)": 2, "PI()": math.pi, "SUM(x,y,R)": 11, "PRODUCT(x,y)": -6, "SUMSQ(x,y)": 13,
    "AVERAGE(x,y)": 0.5, "MEDIAN(x,y,R,4)": 3.5, "SIN(RADIANS(R*x))": 0.5, "COS(PI()/x)": 0.5, "TAN(ATAN(y))": -2,
    "DEGREES(ASIN(-1/y))": 30, "DEGREES(ACOS(1/y))": 120, "ATAN2(0,x)": math.pi / 2, "SINH(LN(x))": 4 / 3,
    "COSH(LN(x))": 5 / 3, "TANH(LN(x))": 0.8, "ASINH(4/x)": math.log(3), "ACOSH(5/x)": math.log(3),
    "ATANH(8/R)": math.log(3), "SIGN(y)": -1, "INT(y-0.5)": -3, "TRUNC(y-0.5)": -2, "MOD(y,x)": 1, "MOD(x,y)": -1,
    "ROUND(y-0.5,0)": -3, "ROUND(2.675,2)": 2.68, "ROUND(σy,-1)": 240, "ROUNDUP(y-0.11,1)": -2.2,
    "ROUNDDOWN(y-0.19,1)": -2.1, "FLOOR(R,x)": 9, "CEILING(R,x)": 12, "NORMSDIST(-x)": 1.349898e-3,
    "NORM.S.DIST(0,FALSE)": 0.39894228, "NORMSINV(1/R)": -1.2815516, "_xlfn.NORM.S.INV(0.975)": 1.959964,
    "LET(a,x*2,b,a+y,a*b)": 24, "LET(f,LAMBDA(t,t^2),f(x)+f(y))": 13, "CHOOSE(x,5,6,R)": 10, "SUMPRODUCT({1,2}*x)": 9,
    "VLOOKUP(x,{0,1;2.5,7;4,9},2)": 7, "INDEX({5,6,7},x)": 7, "SMALL({x,y,R},2)": 3, "2*{x+1}": 8, "IF(x*0.1<=0.3,1,0)": 1,
    'VLOOKUP(IF(x>2,"D16","D13"),{"D13",127;"D16",199},2,)': 199, "FORECAST(x,{10,20},{2,4})": 15, "INT(1.45*x*100)": 435,
    "ERF(1)": 0.84270079, "ERFC(1)": 0.15729921, "GAMMA(x+2)": 24, "GAMMALN(x)": math.log(2),
}  # fmt: skip

AS_TYPED = {
    "=R-x": 7, "'=R-x": 7, "g = R-x": 7, "Z(x)=R-x": 7, "r - X": 7, "Ｒ－ｘ": 7, "Ｒ\u3000−\u00a0ｘ": 7, "R×x÷2": 15,
    "Ｍｉｎ（ｘ，ｙ）": -2, "max(x;y)": 3, "x²+y³": 1, "R⁻¹": 0.1, "２．５＊ｘ": 7.5, "ΣY-耐力": 228, "f'c/x": 8,
    "Dead Load*2": 10, "2*π": 2 * math.pi, "IF(x≧3,1,2)": 1, "R\n-x": 7, "MATCH(“b”,｛“a”，“b”｝,0)": 2,
}  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), (PRECEDENCE | WORKSHEET | AS_TYPED).items())
def test_value_is_the_spreadsheets(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    "text",
    [
        *("SQRT(y)", "LN(x-3)", "1/(x-3)", "1/(1/(x-3))", "y^0.5", "(x-3)^0", "(x-3)^-1", "EXP(1000*x)", "MOD(x,0)"),
        *("MIN(1,SQRT(y))", "MAX(1,SQRT(y))", "IF(SQRT(y)>0,1,2)", "SQRT(y)^0", "1^SQRT(y)", "OR(1,SQRT(y))"),
        *("0*LN(y)", "IFS(x<0,1)", "ASIN(x)", "NORMSINV(x-3)", "LOG(x,1)", "ATAN(1/(x-3))", "EXP(-1/(x-3))"),
    ],
)
def test_an_error_value_is_nan_and_is_never_swallowed(text):
    assert math.isnan(value(text))


def test_an_error_at_one_point_leaves_the_others_alone():
    found = compile_expression("1/x+SQRT(x)", ["x"])([[4, 0, -1, 1]])
    np.testing.assert_array_equal(found, [2.25, np.nan, np.nan, 2])


@pytest.mark.parametrize("text", ["x", "2", "+x", "SUM(x)", "MIN(x)", "(x)", "1+2"])
def test_the_result_is_a_new_array_with_a_value_for_each_point(text):
    x = np.ones((1, 5))
    found = compile_expression(text, ["x"])(x)
    assert found.shape == (5,)
    assert not np.shares_memory(found, x)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("R-dead laod", "character 3 (R-▶dead laod): 'dead' is not a variable"),
        ("R-fc", "did you mean 'f'c'?"),
        ("SQR(x)", "did you mean 'SQRT'?"),
        ("2x", "character 2 (2▶x): an operator is missing"),
        ("2(x+1)", "write * to multiply"),
        ("x**2", "write ^ for a power"),
        ("(x+1", "a closing bracket is missing"),
        ("x+1)", "this bracket closes nothing"),
        ("x+", "at the end of"),
        ("R-1,234", "write numbers as 1234.5"),
        ("MIN(1,5;x)", "write decimals with a point"),
        ("SQRT(x,y)", "SQRT takes 1 argument, but has 2"),
        ("IF(1<x<2,1,0)", "write AND(a<x, x<b)"),
        ("-x²", "ambiguous"),
        ("Rーx", "long-vowel mark"),
        ("R-$B$2", "cannot refer to cells"),
        ("√x", "write SQRT"),
        ("PI*x", "write PI(...)"),
        ("1E999", "too large"),
        ("  ", "empty"),
        ("__import__('os').getcwd()", "cannot be read"),
        ("x.real", "is not a variable"),
        ("2^x²", "ambiguous"),
        ("IF(x>0 & y>0,1,0)", "write AND(...)"),
        ("MIN(x,)", "an argument of MIN is empty"),
        ("{1,2}*x", "gives several values; put it inside MIN"),
        ("SUM({1,2;3})", "differ in length"),
        ('IF(x>0,"OK",y)', "gives text"),
        ("LEN(x)", "LEN cannot take"),
        ("LET(a,a+1,a)", "character 7 (LET(a,▶a+1,a)): 'a' is not a variable"),
        ("LET(a=x, 2*a)", "as in LET(a, R-S, 2*a)"),
        ("IF(x!=y,1,2)", "write this sign as <>"),
        ("R(x)=y", "this is an equation"),
        ("LET(a,1,a)+a", "'a' is not a variable"),
        ("(x+1)(y+1)", "write * to multiply"),
    ],
)
def test_a_mistake_is_placed_and_named(text, message):
    with pytest.raises(LsdError, match=re.escape(message)):
        value(text)


def test_a_name_that_reads_as_a_formula_is_refused():
    with pytest.raises(LsdError, match="may be that variable or a formula"):
        compile_expression("R-1", ["R", "R-1"])


def test_a_variable_may_share_a_functions_name():
    assert compile_expression("gamma*GAMMA(4)+E*1E1", ["gamma", "E"])([[2], [1]]) == [22]


@pytest.mark.parametrize("name", ["phi", "gamma", "Delta", "N", "t", "PHI"])
def test_a_forgotten_times_sign_does_not_call_a_function(name):
    with pytest.raises(LsdError, match=re.escape(f"to multiply write {name}*(...)")):
        compile_expression(f"{name}(1+x)", [name, "x"])


def test_a_variable_does_not_hide_a_function_where_no_product_can_be_meant():
    assert compile_expression("ln(ln)+delta(1,1)+pi()*0+GAMMA(3)", ["ln", "delta", "pi", "gamma"])(np.ones((4, 1))) == 3


def test_an_error_in_the_places_of_a_rounding_is_passed_on():
    found = compile_expression("ROUND(x,SQRT(y))+TRUNC(2,SQRT(y))", "xy")([[1.26, 1.26], [1, -1]])
    np.testing.assert_array_equal(found, [3.3, np.nan])


def test_names_that_differ_in_case_are_told_apart_by_it():
    names, at = ["d", "D", "fy", "Fy", "T"], [[2], [30], [5], [7], [100]]
    assert compile_expression("t*d-D+fy*Fy", names)(at) == [205]
    assert compile_expression("LET(t,T/4,t+T)", names)(at) == [125]
    assert compile_expression("LET(t,t/4,d,LET(a,t,a+d),d+D)", names)(at) == [57]
    with pytest.raises(LsdError, match="'FY' may be 'fy' or 'Fy'"):
        compile_expression("FY-D", names)
    with pytest.raises(LsdError, match="two variables have the name"):
        compile_expression("d", ["d", "ｄ"])


EQUATION_NAMES = ["fy", "Z", "M", "G"]


@pytest.mark.parametrize("left", ["Z", "z", "g", "g1", "margin", "g(fy,Z,M)", "Z(x)", "性能関数", "=Z", "g=Z"])
def test_the_name_of_the_result_is_dropped(left):
    assert graph_of(f"{left} = fy*Z-M", EQUATION_NAMES) is graph_of("fy*Z-M", EQUATION_NAMES)
    assert graph_of(f"({left.lstrip('=')} = fy*Z-M)", EQUATION_NAMES) is graph_of("(fy*Z-M)", EQUATION_NAMES)


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize(
    ("text", "advised"),
    [
        ("M=fy*Z", [6, -1]),
        ("M=fy*Z*(1-M/10)", [3, 2]),
        ("((M=fy*Z))", [6, -1]),
        ("Z=M/fy", [2.5, 0.5]),
        ("fy*Z=M+1", [6, 0]),
        ("fy*Z-M=0", [1]),
        ("g=fy*Z-M=0", [1]),
        ("SQRT(fy)=G", [7, 2**0.5 - 7]),
    ],
)
def test_any_other_equation_is_refused_with_advice_that_works(text, advised, lang):
    with speaking(lang), pytest.raises(LsdError) as refusal:
        graph_of(text, EQUATION_NAMES)
    offered = [each for each in re.findall("'([^']*)'", str(refusal.value)) if "=" not in each]
    assert [compile_expression(each, EQUATION_NAMES)([[2], [3], [5], [7]])[0] for each in offered] == advised


@pytest.mark.parametrize("text", ["x>y", "AND(x>0,y>0)", "LET(a,x-y,a<0)", "(x<>y)", "ISERROR(LN(x))"])
def test_a_margin_is_no_verdict(text):
    with pytest.raises(LsdError, match="gives TRUE or FALSE"):
        graph_of(text, NAMES, margin=True)


def test_a_margin_that_can_have_no_value_is_refused_with_the_reason():
    text = 'R*VLOOKUP("SN40",{"SN400",0.9;"SN490",1.2},2,0)-x'
    with pytest.raises(LsdError, match="the look-up finds no 'SN40'"):
        graph_of(text, NAMES, margin=True)
    assert graph_of(f"IF(x>9,{text},IFERROR({text},y))", NAMES, margin=True).used == {0, 1, 2}
