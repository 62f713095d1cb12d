"""The template as a user fills it in, and its report."""

import functools
import io
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from lsdxl.books import templates
from lsdxl.books.frame import sheets
from lsdxl.cli import main
from lsdxl.engine import recalculate
from lsdxl.frame import Frame, Imperfections, Section, pushover, statistics
from lsdxl.probability import Distribution
from tests.frame.limit_analysis import collapse_shear
from tests.frame.support import h_shape

STRESS = Distribution("lognormal", 362e3, 34.3e3)
REAL = Imperfections()


def example(bays=2):
    """The template's frame in kN and m, from the sizes of its plates."""
    large, small = h_shape(0.414, 0.405, 0.018, 0.028), h_shape(0.4, 0.4, 0.013, 0.021)
    columns = np.array([[small, *[inner] * (bays - 1), small] for inner in (large, large, small)])
    beams = np.array(
        [h_shape(d, 0.2, w, f) for d, w, f in ((0.5, 0.01, 0.016), (0.45, 0.009, 0.014), (0.4, 0.008, 0.013))]
    )
    sections = (Section(*np.moveaxis(each, -1, 0), 205e6) for each in (columns, beams))
    return Frame([4.2, 3.8, 3.8], [8, 6.5, *[6] * (bays - 2)], *sections, [100, 200, 300], [32, 32, 26])


@functools.cache
def template(lang):
    return templates.build("frame", lang)


def filled(folder, cells=(), lang="en", **settings):
    """`cells` are on the sheet Frame, and `settings` are defined names."""
    book = openpyxl.load_workbook(io.BytesIO(template(lang)))
    for address, value in dict(cells).items():
        book.worksheets[1][address] = value
    for name, value in ({"samples": 100} | settings).items():
        ((sheet, address),) = book.defined_names[f"lsd_{name}"].destinations
        book[sheet][address.replace("$", "").partition(":")[0]] = value
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def calculated(path):
    """The status line, and the rows of the first sheet."""
    result = recalculate(path)
    book = openpyxl.load_workbook(io.BytesIO(result.to_bytes()), data_only=True)
    return result.named("lsd_status")[0][0], list(book.worksheets[0].values)


def reported(path):
    """The exit status, and the report."""
    output = path.with_name("report.xlsx")
    return main(["report", str(path), "-o", str(output)]), openpyxl.load_workbook(output)


def text_of(sheet):
    return "\n".join(str(cell) for row in sheet.values for cell in row if cell is not None)


def beside(rows, label):
    return next(next(cell for cell in row[1:] if cell is not None) for row in rows if row[0] == label)


def plotted(sheet, chart, series):
    """The points that a series of a report's chart refers to."""
    drawn = sheet._charts[chart].series[series]
    places = (data.numRef.f.replace("$", "").rpartition("!") for data in (drawn.xVal, drawn.yVal))
    return np.transpose(
        [[cell.value for cell in np.ravel(sheet.parent[name.strip("'")][at])] for name, _, at in places]
    )


@pytest.mark.parametrize(
    ("lang", "method", "label"), [("en", "first-order", "strength"), ("ja", "一次解析", "終局耐力")]
)
def test_the_example_has_the_strength_of_limit_analysis_and_warns_of_p_delta(tmp_path, lang, method, label):
    status, rows = calculated(filled(tmp_path, lang=lang, method=method))
    assert beside(rows, label) == pytest.approx(collapse_shear(example(), STRESS.mean), rel=1e-3)
    assert status.endswith(("choose the analysis plastic-zone", "「塑性域解析」にしてください"))
    assert any(str(row[0]).startswith(("In a second-order", "二次解析では")) for row in rows)


@pytest.mark.parametrize(("factor", "verdict", "exit_status"), [(0.998, "OK", 0), (1.002, "NG", 1)])
def test_sheet_and_report_judge_by_the_less_favourable_limit(tmp_path, factor, verdict, exit_status):
    expected = statistics(example(), STRESS, 0.2, samples=100, seed=5, imperfections=REAL)
    low = min(expected.strength.point_estimate.lower, expected.strength.monte_carlo.lower)
    high = max(expected.deformation.point_estimate.upper, expected.deformation.monte_carlo.upper)
    path = filled(tmp_path, required=factor * low, correlation=0.2, seed=5)
    (status, rows), (found, report) = calculated(path), reported(path)
    summary = list(report["Summary"].values)
    assert (found, status[:2], summary[1][0]) == (exit_status, verdict, status)
    for label, unit, value in (("strength, 5% value", "kN", low), ("deformation, 95% value", "m", high)):
        assert [beside(rows, label), beside(summary, f"{label} ({unit})")] == pytest.approx([value] * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "cause", "exit_status"),
    [
        ({"required": None}, "no required base shear", 0),
        ({"required": -1}, "must be a positive number", 1),
        ({"required": "800 kN"}, "must be a positive number", 1),
        ({"samples": 0}, "there are no statistics", 1),
    ],
)
def test_there_is_no_verdict_without_a_requirement_and_statistics(tmp_path, settings, cause, exit_status):
    path = filled(tmp_path, **settings)
    (status, _), (found, report) = calculated(path), reported(path)
    assert cause in status
    assert (found, report["Summary"]["A2"].value) == (exit_status, status)


@pytest.mark.parametrize(
    ("cells", "settings", "cause"),
    [
        ({"F8": "G9"}, {}, "storeys, row 8, beam: 'G9' is not in the sections table"),
        ({"K6": "snow load (kN)", "K7": 50}, {}, "would be ignored"),
        ({}, {"correlation": 2}, "correlation: must be from 0 to 1"),
    ],
)
def test_bad_input_is_never_ok_and_is_named_by_the_sheets_row(tmp_path, cells, settings, cause):
    path = filled(tmp_path, cells, **settings)
    found, report = reported(path)
    assert calculated(path)[0].startswith("Not calculated")
    assert found == 1
    assert cause in text_of(report["Summary"])
    assert "OK" not in text_of(report["Summary"])


def test_spans_typed_past_the_marked_cells_count_and_both_charts_show_the_curve(tmp_path):
    path = filled(tmp_path, {f"{column}4": 6 for column in "DEFGHIJK"}, samples=0)
    expected = pushover(example(bays=10), STRESS.mean, imperfections=REAL)
    on_sheet = np.array([row[:2] for row in calculated(path)[1][-150:]])
    for points in (on_sheet, plotted(reported(path)[1]["Summary"], 0, 0)):
        assert points[[0, -1], 0] == pytest.approx(expected.deformations[[0, -1]], rel=2e-3)
        along = np.interp(expected.deformations, *points.T)
        assert along == pytest.approx(expected.base_shears, abs=1e-3 * expected.strength)


def test_a_curve_with_more_corners_than_the_chart_has_points_is_drawn_to_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "_PLOTTED", 6)
    (tmp_path / "book.xlsx").write_bytes(templates.build("frame", "en"))
    roof = [row[0] for row in calculated(tmp_path / "book.xlsx")[1][-6:]]
    assert (np.diff(roof) > 0).all()
    assert [roof[0], roof[-1]] == pytest.approx(
        pushover(example(), STRESS.mean, imperfections=REAL).deformations[[0, -1]], rel=2e-3
    )


def test_the_elevation_marks_the_hinges_of_a_beam_mechanism(tmp_path):
    sheet = reported(filled(tmp_path, method="second-order"))[1]["Hinges"]
    first, later = plotted(sheet, 0, 1), plotted(sheet, 0, 2)
    assert first == pytest.approx(np.array([[14.5 - 0.07 * 6.5, 8.0]]))  # the right end of B2-2
    heights, counts = np.unique(np.vstack([first, later])[:, 1].round(6), return_counts=True)
    assert (heights.tolist(), counts.tolist()) == ([0.294, 4.2, 8.0, 11.8], [3, 4, 4, 4])


@pytest.mark.parametrize("name", ["frame.xlsx", "frame-ja.xlsx"])
def test_a_workbook_of_layout_1_gives_its_stored_results_and_its_verdict(tmp_path, name):
    path = Path(shutil.copy(Path(__file__).parents[1] / "data" / "layout-1" / name, tmp_path))
    stored = list(openpyxl.load_workbook(path, data_only=True).worksheets[0].values)
    (status, rows), (found, report) = calculated(path), reported(path)
    assert [x for row in rows for x in row] == [
        pytest.approx(x) if type(x) is float else x for row in stored for x in row
    ]
    assert (found, status[:2], report.worksheets[0]["A2"].value) == (0, "OK", status)


def test_a_frame_that_stays_elastic_is_reported(tmp_path):
    found, report = reported(filled(tmp_path, drift_limit="1/500", lang="ja"))
    assert (found, report.worksheets[0]["A2"].value[:2]) == (1, "NG")
    assert "1/500" in text_of(report["入力"])


def test_a_users_own_formula_is_listed_and_does_not_replace_the_templates_frame(tmp_path):
    path = filled(tmp_path, project="=1+1")
    book = openpyxl.load_workbook(path)
    book["Result"]["F1"] = '=LSD_FRAME(lsd_storeys,lsd_spans,lsd_sections,lsd_steel,"strength","pinned")'
    book["Result"]["B6"].data_type = "s"
    book.save(path)
    found, report = reported(path)
    strength = beside(report["Summary"].values, "strength (kN)")
    assert (found, strength) == (
        0,
        pytest.approx(pushover(example(), STRESS.mean, imperfections=REAL).strength, rel=1e-3),
    )
    assert text_of(report["Formulas"]).count("=LSD_FRAME(") == 1
    assert not [cell for sheet in report for row in sheet for cell in row if cell.data_type == "f"]
