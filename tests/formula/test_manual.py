"""What docs/formulas.md says can be typed."""

import re
from pathlib import Path

import pytest

from lsdxl.formula import graph_of
from lsdxl.probability.expression import compile_expression

PAGE = (Path(__file__).parents[2] / "docs/formulas.md").read_text(encoding="utf-8")


def test_the_examples_give_their_values():
    names, values = zip(*re.findall(r"(\w+) = (\d+)", re.search("^With .*", PAGE, re.MULTILINE)[0]), strict=True)
    texts, said = zip(*re.findall(r"\| `(.*)` \| (\d+) \|$", PAGE, re.MULTILINE), strict=True)
    found = [compile_expression(text, names)([[float(value)] for value in values])[0] for text in texts]
    assert found == pytest.approx(list(map(float, said)))


def test_the_listed_functions_take_a_random_value():
    shapes = ["x", "x,y", "x,y,2", "{x,y,2},1", "{x,y,2},{1,2,4}", "x,{1,2,4},{y,2,4}", "x,{1,2;3,4},2", 'x,"m","ft"']
    shapes += ["x,{1,2}", "{x,1;2,y}", "{x,1;2,y},{1;2}", "LN(x)", "MATCH(x,{1,2})", "0,{x,y},LAMBDA(a,b,a+b)"]

    def works(name, shape):
        try:
            return graph_of(f"SUM({name}({shape}))", "xy").used
        except ValueError:
            return False

    table = PAGE[PAGE.index("These take random values") : PAGE.index("Any other")]
    names = {name for listed in re.findall("`(.*)`", table) for name in listed.split()} - {"LET", "LAMBDA", "MAP"}
    assert len(names) > 60
    assert [name for name in names if not any(works(name, shape) for shape in shapes)] == []
