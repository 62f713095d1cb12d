"""Whatever the text, the outcome is a result or an LsdError; and past the limits it comes at once."""

import contextlib
import math
import operator
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lsdxl import LsdError
from lsdxl.formula.parser import MAX_NESTING
from lsdxl.formula.scope import FORMS, WORKSHEET
from lsdxl.formula.wording import MAX_LENGTH
from lsdxl.probability.expression import compile_expression

FUNCTIONS = [*WORKSHEET, *FORMS]
X = np.array([[0, 1, -1, 2.5, 1e300, -1e-300], [0, -3, 0.5, 2.5, 1e300, 7]])
PIECES = [*"xy0123.eE+-*/^%(),;<>= {}\"'²⁻≦×πー（）＊", "1E308", "g=", "TRUE", *(f"{name}(" for name in FUNCTIONS)]


def result_or_refusal(text, names=("x", "y")):
    with contextlib.suppress(LsdError):
        found = compile_expression(text, names)(X)
        assert (found.shape, found.dtype) == (X.shape[1:], np.float64)
        assert not np.isinf(found).any()


@settings(max_examples=500)
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text(text):
    result_or_refusal(text)


@settings(max_examples=200)
@given(st.lists(st.text(max_size=5), min_size=2, max_size=2))
def test_any_names(names):
    result_or_refusal("-".join(names), names)


def test_any_function_of_extreme_values():
    rng = np.random.default_rng(0)
    atoms = ["x", "y", "0", "-1", "0.5", "1E308", "-400", "1E-320", "(x>y)", "TRUE", "NA()", "1/0"]
    atoms += ["{1,2;3,4}", "{x,y}", '"a"', 'IF(x,"a",y)', "IF(x>y,{1,2},3)", "TEXT(x,0)"]
    for name in FUNCTIONS:
        for count in rng.integers(0, 5, 25):
            result_or_refusal(f"{name}({','.join(rng.choice(atoms, count))})")


_OPERATORS = {"+": (1, operator.add), "-": (1, operator.sub), "*": (2, operator.mul), "/": (2, operator.truediv)}
_OPERATORS["^"] = 3, math.pow


def _joined(sign, left, right):
    """Text with only the brackets that are needed, how tightly it binds, and its value by Python's arithmetic."""
    level, apply = _OPERATORS[sign]
    first, second = (
        f"({text})" if own < least else text for (text, own, _), least in ((left, level), (right, level + 1))
    )
    try:
        value = math.nan if sign == "^" and not left[2] > 0 and right[2] not in (1, 2, 3) else apply(left[2], right[2])
    except ArithmeticError:
        value = math.nan
    return first + sign + second, level, value


@settings(max_examples=300)
@given(
    st.recursive(
        st.sampled_from([("x", 4, 1.3), ("y", 4, -0.7), ("2", 4, 2.0), ("3", 4, 3.0)]),
        lambda inner: (
            st.builds(_joined, st.sampled_from(list(_OPERATORS)), inner, inner)
            | inner.map(lambda each: (f"-{each[0]}" if each[1] == 4 else f"-({each[0]})", 4, -each[2]))
        ),
        max_leaves=8,
    ).filter(lambda each: abs(each[2]) < 1e9 and each[2] != 1)
)
def test_a_printed_tree_is_read_back_with_its_value(tree):
    text, _, expected = tree
    assert compile_expression(text, ["x", "y"])([[1.3], [-0.7]])[0] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("make", "most", "cause"),
    [
        (lambda n: "x" + "+1" * (n // 2 - 1) + "0" * (1 + n % 2), MAX_LENGTH, "the limit is 8,192"),
        (lambda n: "(" * n + "x" + ")" * n, MAX_NESTING, "nested more than 64"),
        (lambda n: "ABS(1+2*" * n + "x" + ")" * n, MAX_NESTING, "nested more than 64"),
    ],
)
def test_each_limit_is_reached_and_not_passed(make, most, cause):
    assert np.isfinite(compile_expression(make(most), ["x"])([[1.0]]))
    with pytest.raises(LsdError, match=cause):
        compile_expression(make(most + 1), ["x"])


@pytest.mark.parametrize("text", ["x" + "^1" * 4000, "x" + "%" * 100 + "*1E200", "IFS(" + "x<0,2," * 1000 + "1,1)"])
def test_a_chain_has_no_limit_of_its_own(text):
    assert compile_expression(text, ["x"])([[1.0]]) == pytest.approx(1)


@pytest.mark.parametrize(
    "text",
    [
        "SUM(SEQUENCE(2000,2000)*x)",
        "x+SUM(MINVERSE(MUNIT(2000)))",
        "SUM(MATCH(SEQUENCE(3000)*x,SEQUENCE(3000)))",
        "LET(f,LAMBDA(f,n,IF(n<1,x,f(f,n-1)+f(f,n-1))),f(f,30))",
        "IFERROR(LET(a,{1,2}," + "a,HSTACK(a,a)," * 40 + "SUM(a)),0)",
    ],
    ids=lambda text: text[:20],
)
def test_a_short_text_that_asks_for_much_is_refused(text):
    with pytest.raises(LsdError, match="limit of 200,000 values and operations"):
        compile_expression(text, ["x"])


def test_factors_chosen_one_after_another_are_not_listed_in_all_their_combinations():
    formula = compile_expression("LET(a,1," + "".join(f"a,IF(x>{i},a*1.1,a+{i})," for i in range(60)) + "a)", ["x"])
    assert formula([[29.5]]) == pytest.approx(1.1**30 + sum(range(30, 60)))


@pytest.mark.parametrize("term", ["(x>#)", "IF(x>#,#,2)", "AND(x>#,y)", "IFERROR(LN(x-#),#)", "IFS(x>#,1,y,#)", "x"])
def test_the_longest_text_without_arrays_is_within_the_limit_of_work(term):
    text = "+".join(term.replace("#", str(i)) for i in range(4096))
    assert np.isfinite(compile_expression(text[: text.rindex("+", 0, MAX_LENGTH)], "xy")([[3.5], [1]]))


def peak_bytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_huge_text_is_refused_without_being_copied():
    text = "（ｘ＋" * 3_000_000

    def refused():
        with pytest.raises(LsdError, match="9,000,000 characters"):
            compile_expression(text, ["x"])

    assert peak_bytes(refused) < 100_000


@pytest.mark.parametrize("name", ["SUM", "PRODUCT", "MIN", "MAX", "SUMSQ", "AVERAGE", "AND", "OR", "XOR"])
def test_memory_does_not_grow_with_the_number_of_arguments(name):
    formula, x = compile_expression(f"{name}({','.join(['x/2'] * 1000)})", ["x"]), np.ones((1, 5000))
    assert peak_bytes(lambda: formula(x)) < 20 * x.nbytes
