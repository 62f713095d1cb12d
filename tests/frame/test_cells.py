"""LSD_FRAME: tables as people type them give the frame that the Python API is given, or a message."""

import contextlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lsdxl import LsdError
from lsdxl.cells import LSD_FRAME
from lsdxl.frame import Frame, Section, pushover, statistics, ultimate
from lsdxl.input.values import CellError
from lsdxl.probability import Distribution
from tests.frame.limit_analysis import collapse_shear

TABLES = {
    "storeys": [
        ["storey", "height (m)", "lateral load (kN)", "column", "inner column", "beam", "beam load (kN/m)"],
        [1, 4.5, 100, "C1", "C2", "G1", 30],
        [2, 3.5, 200, "C1", None, "G2", 20],
    ],
    "spans": [[8, 6]],
    "sections": [
        ["name", "area (cm2)", "inertia (cm4)", "plastic modulus (cm3)"],
        ["C1", 170, 39000, 2500],
        ["C2", 215, 65000, 3600],
        ["G1", 95, 32000, 1600],
        ["G2", 82, 23000, 1300],
    ],
    "steel": [
        ["name", "elastic modulus (N/mm2)", "distribution", "yield stress (N/mm2)", "sd (N/mm2)"],
        ["SN400", 205000, "lognormal", 300, 30],
    ],
}
STRESS = 300e3


def section(rows):
    properties = np.array([row[1:] for row in TABLES["sections"][1:]]) * [1e-4, 1e-8, 1e-6]
    return Section(*np.moveaxis(properties[np.array(rows)], -1, 0), 205e6)


FRAME = Frame([4.5, 3.5], [8, 6], section([[0, 1, 0], [0, 0, 0]]), section([[2, 2], [3, 3]]), [100, 200], [30, 20])
"""The same frame in kN and m."""
EXPECTED = pushover(FRAME, STRESS)


def call(output="strength", **changes):
    return LSD_FRAME(**TABLES | changes, output=output)


def edited(table, row, column, value):
    rows = [list(each) for each in TABLES[table]]
    rows[row][column] = value
    return {table: rows}


def extended(table, *column):
    return {table: [[*row, cell] for row, cell in zip(TABLES[table], column, strict=True)]}


def test_first_order_strength_is_that_of_limit_analysis():
    assert call(method="first-order") == pytest.approx(collapse_shear(FRAME, STRESS, divisions=40))


def test_every_output_describes_the_same_analysis():
    summary = {row[0]: row[1:] for row in call("summary")}
    assert summary["strength"] == [pytest.approx(EXPECTED.strength), "kN"]
    assert summary["deformation"] == [pytest.approx(EXPECTED.deformation), "m"]
    assert call("deformation") == pytest.approx(EXPECTED.deformation)
    assert summary["load factor"][0] == pytest.approx(EXPECTED.strength / 300)
    assert max(call("curve")[1:], key=lambda row: row[1]) == pytest.approx([EXPECTED.deformation, EXPECTED.strength])
    hinges = call("hinges")[1:]
    assert [tuple(row[:3]) for row in hinges] == [(h.order, h.member, h.place) for h in EXPECTED.hinges]
    assert (len(hinges), hinges[0][4]) == (summary["hinges"][0], summary["first hinge shear"][0])
    _, shears, drifts = np.transpose(call("storeys")[1:])
    assert shears == pytest.approx(EXPECTED.strength * np.array([1, 2 / 3]))
    assert drifts @ [4.5, 3.5] == pytest.approx(EXPECTED.deformation)


def test_statistics_are_those_of_the_python_api():
    expected = statistics(FRAME, Distribution("lognormal", STRESS, 30e3), 0.5, samples=200, seed=3)
    rows = {row[0]: row[1:] for row in call("statistics", correlation="50%", samples=200, seed=3)}
    columns = [e for of in (expected.strength, expected.deformation) for e in (of.point_estimate, of.monte_carlo)]
    for label, name in (("mean", "mean"), ("sd", "sd"), ("5% value", "lower"), ("95% value", "upper")):
        assert rows[label] == pytest.approx([getattr(e, name) for e in columns])


def test_a_labelled_correlation_matrix_links_only_the_members_it_names():
    matrix = np.eye(10)
    i, j = FRAME.members.index("B1-1"), FRAME.members.index("C1-2")
    matrix[i, j] = matrix[j, i] = 0.9
    expected = statistics(FRAME, Distribution("lognormal", STRESS, 30e3), matrix, samples=100).strength.point_estimate
    cells = [[None, "B1-1", "c1-2"], ["B1-1", 1, None], ["c1-2", 0.9, 1]]
    assert call("statistics", correlation=cells, samples=100)[2][:2] == ["sd", pytest.approx(expected.sd)]


@settings(max_examples=20)
@given(st.randoms(use_true_random=False))
def test_the_order_of_rows_and_columns_does_not_matter(random):
    changes = {}
    for name in ("storeys", "sections", "steel"):
        header, *rows = TABLES[name]
        order = random.sample(range(len(header)), len(header))
        changes[name] = [[row[j] for j in order] for row in [header, *random.sample(rows, len(rows))]]
    assert call(**changes) == pytest.approx(EXPECTED.strength, rel=1e-12)


@pytest.mark.parametrize(
    ("table", "columns", "unit", "factor", "on_strength", "on_deformation"),
    [
        ("storeys", [2], "tf", 1 / 9.80665, 1 / 9.80665, 1),
        ("storeys", [2], "kips", 1 / 4.4482216, 1 / 4.4482216, 1),
        ("storeys", [1], "mm", 1000, 1, 1000),
        ("storeys", [1], "ft", 1 / 0.3048, 1, 1 / 0.3048),
        ("storeys", [6], "N/mm", 1, 1, 1),
        ("storeys", [6], "kgf/m", 1000 / 9.80665, 1, 1),
        ("sections", [1], "mm²", 100, 1, 1),
        ("sections", [2], "in^4", 2.54**-4, 1, 1),
        ("sections", [3], "㎥", 1e-6, 1, 1),
        ("steel", [1], "GPa", 1e-3, 1, 1),
        ("steel", [3, 4], "t/cm2", 1 / 98.0665, 1, 1),
        ("steel", [3, 4], "ksi", 1 / 6.894757, 1, 1),
    ],
)
def test_each_column_may_have_its_own_unit(table, columns, unit, factor, on_strength, on_deformation):
    header, *rows = (list(row) for row in TABLES[table])
    for j in columns:
        header[j] = f"{header[j].partition(' (')[0]} ({unit})"
        for row in rows:
            row[j] *= factor
    summary = call("summary", **{table: [header, *rows]}, spans=[["span (m)", 8, 6]])
    expected = [EXPECTED.strength * on_strength, EXPECTED.deformation * on_deformation]
    assert [row[1] for row in summary[:2]] == pytest.approx(expected)


def unitless(beam_load=30):
    """The first storey alone, in N and mm."""
    return {
        "storeys": [
            ["storey", "height", "lateral load", "column", "beam", "beam load"],
            [1, 4500, 1, "C", "G", beam_load],
        ],
        "spans": 8000,
        "sections": [["name", "A", "I", "Zp"], ["C", 170e2, 39e7, 25e5], ["G", 95e2, 32e7, 16e5]],
        "steel": [["E", "fy"], [205000, 300]],
    }


def test_headings_without_units_share_one_system():
    expected = ultimate(Frame([4.5], [8], section([0]), section([2]), 1, 30), STRESS).strength
    assert call(**unitless()) == pytest.approx(1000 * expected)


@pytest.mark.parametrize(
    "changes",
    [
        {"spans": [[8], [6]]},
        {"spans": [["span (cm)", 800, None, 600, None]]},
        {"spans": [[None, "bay 1", "bay 2"], ["スパン (m)", "８", "6"]]},
        {"spans": [["Spans"], ["span (mm)"], [8000], [6000]]},
        {"spans": [["bay", "span"], [2, 6], [1, 8]]},
        {"storeys": [["Frame Y2"] + [None] * 6, [None] * 7, *TABLES["storeys"], [""] * 7]},
        edited("storeys", 0, 1, "階高（ｍ）"),
        edited("storeys", 0, 4, "Column 2"),
        edited("storeys", 2, 0, "２Ｆ"),
        edited("storeys", 1, 3, " ｃ１\u3000"),
        edited("storeys", 1, 1, "4.5"),
        extended("storeys", "remarks", "entrance", "roof"),
        extended("storeys", "joint load", 0, None),
        {"sections": [*TABLES["sections"], ["unused", "?", None, -1]]},
        {"sections": [["name", "A", "I", "Zp"], [None, "(cm2)", "(cm4)", "(cm3)"], *TABLES["sections"][1:]]},
        {"spans": [["span"], ["mm"], [8000], [6000]]},
        {"base": "固定", "method": "二次解析", "drift_limit": "なし"},
        {"drift_limit": 0},
    ],
    ids=str,
)
def test_input_as_people_type_it_gives_the_clean_result(changes):
    assert call(**changes) == pytest.approx(EXPECTED.strength)


@pytest.mark.parametrize(
    ("changes", "frame", "options"),
    [
        ({"base": "Pinned"}, {"pinned_base": True}, {}),
        ({"drift_limit": "１／１００"}, {}, {"drift_limit": 0.01}),
        (extended("storeys", "beam load 2 (kN/m)", 60, None), {"beam_loads": [[30, 60], [20, 20]]}, {}),
        (extended("storeys", "midspan load (kN)", 150, None), {"midspan_loads": [150, 0]}, {}),
        (extended("storeys", "joint load 3 (kN)", None, 900), {"joint_loads": [[0, 0, 0], [0, 0, 900]]}, {}),
        (extended("storeys", "梁1", None, "G1"), {"beams": section([[2, 2], [2, 3]])}, {}),
    ],
    ids=str,
)
def test_optional_input_reaches_its_member(changes, frame, options):
    expected = ultimate(replace(FRAME, **frame), STRESS, **options).strength
    assert expected != pytest.approx(EXPECTED.strength, rel=1e-3)
    assert call(**changes) == pytest.approx(expected)


def test_each_section_takes_its_own_steel():
    steel = [*TABLES["steel"], ["SN490", 205000, "normal", 400, 30]]
    found = call(steel=steel, **extended("sections", "steel", "SN490", "SN490", "SN400", "SN400"))
    assert found == pytest.approx(ultimate(FRAME, [400e3] * 6 + [300e3] * 4).strength)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (edited("storeys", 2, 0, 1), "row 3: storey 1 is also in row 2"),
        (edited("storeys", 2, 0, 3), "there is no storey 2"),
        (edited("storeys", 1, 1, None), "row 2, height.*blank"),
        (edited("storeys", 1, 1, 4500), "same units"),
        (edited("storeys", 2, 2, None), "row 3, lateral load.*blank"),
        (edited("storeys", 1, 6, None), "row 2, beam load.*blank"),
        (edited("storeys", 1, 6, -30), "row 2, beam load: cannot be negative"),
        (edited("storeys", 1, 6, CellError("#REF!")), "row 2, beam load.*#REF!"),
        (edited("storeys", 1, 5, "G11"), "'G11' is not in the sections table; did you mean 'G1'"),
        (edited("storeys", 0, 6, "beam load (kN/m2)"), "not a unit that lsdxl knows for it; write one like kN/m"),
        (edited("storeys", 0, 6, "beam load"), "needs its unit too"),
        (edited("storeys", 0, 4, "iner column"), "would be ignored"),
        (edited("storeys", 0, 4, "column 4"), "columns are numbered 1 to 3"),
        (extended("storeys", "snow load", 0, 5), "'snow load' looks like a load"),
        (edited("sections", 1, 2, 3.9e8), r"row 2 \(C1\).*do not belong to one section"),
        (edited("sections", 2, 0, "c1"), "also in row 2"),
        (edited("steel", 1, 1, 205), "205 N/mm2, but steel has 205000"),
        (edited("steel", 1, 3, 3.69), "does not go with an elastic modulus"),
        (edited("steel", 0, 4, "sd (t/cm2)"), "different units"),
        (edited("steel", 1, 4, None) | {"output": "statistics"}, "cov or sd is blank"),
        ({"steel": [*TABLES["steel"], ["SN490", 205000, "normal", 400, 30]]}, r"row 2 \(C1\), steel"),
        (extended("sections", "steel", "SN490", None, None, None), "'SN490' is not in the steel table"),
        ({"spans": [[8000, 6000]]}, "beam B1-1.*same units"),
        ({"spans": [["7,5", "6.250"]]}, "'6.250' is ambiguous"),
        ({"spans": [[8, 6], [8, 6]]}, "one row or one column"),
        ({"spans": [[8, 0]]}, "must be positive"),
        ({"spans": [[6] * 125]}, "502 members; the limit is 500"),
        ({"sections": TABLES["sections"] + [["x", 1, 1, 1]] * 5000}, "the limit is 5,000"),
        ({"storeys": [TABLES["storeys"][0], [1, "4,5", "1.250", "C1", "C2", "G1", 30]]}, "'1.250' is ambiguous"),
        (unitless(0.03), "units seem to differ"),
        ({"drift_limit": 18264}, "0.02 for 1/50"),
        ({"output": "hinge list"}, "did you mean"),
        ({"output": "curve", "rows": 3}, "would cut it short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_named(changes, cause):
    with pytest.raises(LsdError, match=cause):
        call(**changes)


def test_padding_keeps_a_chart_and_a_table_whole():
    curve, hinges = call("curve"), call("hinges")
    assert call("curve", rows=60) == curve + [curve[-1]] * (60 - len(curve))
    assert call("hinges", rows=60) == hinges + [[""] * 7] * (60 - len(hinges))


def test_japanese_changes_only_the_words():
    english, japanese = (call("summary", lang=lang) for lang in ("en", "ja"))
    assert japanese[0] == ["終局耐力", *english[0][1:]]
    assert len(japanese) == len(english)


@settings(max_examples=300)
@given(
    st.sampled_from([(name, i, j) for name, rows in TABLES.items() for i, j in np.ndindex(len(rows), len(rows[0]))]),
    st.none() | st.booleans() | st.floats() | st.floats(0, 1e4) | st.text(max_size=8),
)
def test_any_one_cell_gives_a_result_or_a_message(place, value):
    with contextlib.suppress(LsdError):
        assert call("summary", **edited(*place, value))[0][1] > 0
