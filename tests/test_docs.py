"""The manual says what the product does."""

import doctest
import re
from pathlib import Path

import pytest

from docs import make_functions
from lsdxl.cells.registry import FUNCTIONS
from tests.engine.support import book, calculated

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_function_reference_is_current():
    assert make_functions.PAGE.read_text(encoding="utf-8") == make_functions.page(), "run docs/make_functions.py"


@pytest.mark.parametrize("name", [name for name, function in FUNCTIONS.items() if function.example.gives is not None])
def test_the_example_as_printed_gives_its_number_in_a_workbook(name):
    known = FUNCTIONS[name].example
    formula, ranges = make_functions.example(FUNCTIONS[name])
    sheets = {f"On_{key}": {"A1": rows} for key, rows in ranges.items()}
    names = {key: f"=On_{key}!$A$1:${chr(64 + len(rows[0]))}${len(rows)}" for key, rows in ranges.items()}
    cell = f"=INDEX({formula[1:]},{known.at[0] + 1},{known.at[1] + 1})"
    assert calculated(book({"A1": cell}, names=names, **sheets)) == (
        {"A1": pytest.approx(known.gives, rel=known.tolerance)},
        {},
    )


@pytest.mark.parametrize("name", ["walkthrough.md", "walkthrough-ja.md"])
def test_the_walk_through_formulas_give_what_it_says(name):
    text = (ROOT / "docs" / name).read_text(encoding="utf-8")
    header, _, *loads = (line.strip("| ").split(" | ") for line in text.splitlines() if line.count("|") == 7)
    said = re.findall(r"\| `(=.*)` \| . = ([0-9.]+)", text)
    found, _ = calculated({"A1": [header, *loads], **{f"H{i}": formula for i, (formula, _) in enumerate(said, 1)}})
    assert [round(found[f"H{i}"], len(shown) - 2) for i, (_, shown) in enumerate(said, 1)] == [
        float(shown) for _, shown in said
    ]
    assert said


def test_ci_runs_the_readmes_test_command():
    [command] = [line for line in PAGES[0].read_text(encoding="utf-8").splitlines() if "/pytest" in line]
    assert command in (ROOT / ".ci" / "run").read_text().splitlines()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_python_sessions_run(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
    session = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, page.name, None, 0)
    assert not doctest.DocTestRunner().run(session).failed
