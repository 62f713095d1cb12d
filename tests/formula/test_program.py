"""Graphs and their programs: sharing, depth, memory, and Excel's 15 digits."""

import decimal
import tracemalloc

import numpy as np
import pytest

from lsdxl.formula import graph, graph_of
from lsdxl.formula.areas import parse_area
from lsdxl.formula.graph import call, number, substitute, variable, walk
from lsdxl.formula.kernels import KERNELS, OPERATIONS
from lsdxl.formula.kernels.digits import rounded, rounded_all, to_places
from lsdxl.formula.operators import OPERATORS
from lsdxl.formula.program import Program
from lsdxl.formula.varying import as_number, outcomes, where
from tests.formula.support import HERE, compiled

X, Y = variable(0), variable(1)


def test_a_part_that_is_used_twice_is_worked_out_once():
    """As a tree, this would have 2^300 nodes."""
    sheet = compiled({"B1": [["=x"], *([f"=(B{row}+B{row})/2"] for row in range(1, 301))]})
    program = Program([sheet.cells[301, 2], sheet.cells[300, 2]])
    assert program.steps == 600
    assert program([[3.0], [0], [0]]).tolist() == [[3], [3]]


def test_depth_is_no_limit_and_spent_arrays_are_freed():
    node = X
    for step in range(10_000):
        node = call("SUM", node, Y if step % 2 else number(step))
    assert graph.constant(substitute(node, {X: number(0), Y: call("MAX", number(1), number(0))})) == 5000**2
    program, x = Program([node]), np.ones((2, 2000))
    tracemalloc.start()
    assert (program(x) == 5000**2 + 1).all()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * x.nbytes


@pytest.mark.parametrize(
    ("first", "formula", "expected"),
    [
        ("=x", '=IF(B#="","",IF(B#>y*900,"",B#+1))', lambda n: 2 + n),
        (0, "=IF(x>ROW(),B#+1,B#)", lambda n: 0),
        ('=IF(x>0,"OK","NG")', '=IF(y>ROW(),"NG",B#)', lambda n: "OK"),
        ("=x", "=SUM(B$1:B#)*0+x", lambda n: 2),
    ],
)
def test_a_column_that_carries_a_value_down_grows_by_a_few_nodes_a_row(first, formula, expected):
    def nodes(rows):
        column = [[first], *([formula.replace("#", str(row))] for row in range(1, rows + 1))]
        last = compiled({"B1": column}).cells[rows + 1, 2]
        text = isinstance(expected(rows), str)
        node = where(last, lambda outcome: outcome == "OK") if text else as_number(last)
        assert Program([node])([[2.0], [1], [0]])[0, 0] == (1 if text else expected(rows))
        return len(walk(node))

    assert nodes(200) < 2.5 * nodes(100)


def test_a_verdict_keeps_the_comparison_behind_it():
    sheet = compiled({"B1": [['=IF(x<y,"NG","OK")'], ['=COUNTIF(B1:B1,"NG")'], ['=IF(x="","",x*2)']]})
    assert outcomes(sheet.cells[1, 2]) == ["NG", "OK"]
    assert where(sheet.cells[1, 2], lambda outcome: outcome == "NG") is call("<", X, Y) is sheet.cells[2, 2]
    assert sheet.cells[3, 2] is call("PRODUCT", X, number(2))


def test_constants_are_folded_by_any_function():
    assert graph_of('x*LEN(TEXT(1234.5,"0.00"))*YEAR(400)', "x") is graph_of("x*7*1901", "x")


def test_precedents_go_through_names_and_read_no_cell():
    found = compiled().compiler.precedents("IF(y>0,SUM(C:C),MyMacro(D2))", HERE, shift=(1, 0))
    assert sorted(area.ref for area in found) == ["A2", "C1:C1048576", "D3"]


def test_an_array_formula_fills_its_range():
    rows = compiled().compiler.compile("IF(x>0,A1:A2,{5,6})", parse_area(0, "C1:D2"), arrays=True)
    values = Program([as_number(cell) for row in rows for cell in row])([[1, -1], [2, 2], [0, 0]])
    assert values.T.tolist() == [[1, 1, 2, 2], [5, 6, 5, 6]]


def awkward(count):
    """Short decimals, and their neighbours among floats."""
    rng = np.random.default_rng(0)
    short = rng.integers(-9999, 9999, count) * 10.0 ** rng.integers(-6, 3, count)
    return short * (1 + rng.integers(-30, 30, count) * rng.integers(0, 2, count) * 2.0**-52)


def test_fifteen_digits_of_an_array_are_those_of_each_number():
    rng = np.random.default_rng(1)
    numbers = np.concatenate([awkward(3000), rng.normal(size=3000) * 10.0 ** rng.integers(-30, 30, 3000)])
    numbers = np.concatenate([numbers, 10.0 ** np.arange(-9, 9) * (1 - 6e-16), 10.0 ** np.arange(-9, 9) * (1 - 2e-15)])
    assert rounded_all(numbers).tolist() == list(map(rounded, numbers))


@pytest.mark.parametrize(
    ("name", "mode"), [("ROUND", decimal.ROUND_HALF_UP), ("ROUNDUP", decimal.ROUND_UP), ("TRUNC", decimal.ROUND_DOWN)]
)
def test_rounding_is_that_of_the_decimal_digits(name, mode):
    numbers, places = awkward(3000), np.random.default_rng(2).integers(-2, 6, 3000).astype(float)
    expected = [float(to_places(*case, mode)) for case in zip(numbers, places, strict=True)]
    assert KERNELS[name].apply(numbers, places).tolist() == expected
    assert list(map(KERNELS[name].one, numbers.tolist(), places.tolist())) == expected


@pytest.mark.parametrize("sign", graph.COMPARISONS)
def test_comparisons_of_near_numbers_are_a_cells(sign):
    a = awkward(2000) * np.pi
    b = a * (1 + np.random.default_rng(3).integers(-12, 12, 2000) * 2.0**-52)
    assert OPERATIONS[sign](a, b).tolist() == list(map(OPERATORS[sign], a.tolist(), b.tolist()))


def test_round_off_is_no_difference_but_a_fifteenth_digit_is():
    a = awkward(2000) * np.pi
    assert OPERATIONS["="](a, np.nextafter(np.nextafter(a, 0), 0)).all()
    digits = np.array([float(f"{n}e-15") for n in range(10**15 - 2000, 10**15 + 1)])
    assert OPERATIONS["<"](digits[:-1], digits[1:]).all()
