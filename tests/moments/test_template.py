import functools
import io

import numpy as np
import openpyxl
import pytest
from scipy import special, stats

from lsdxl.books import templates
from lsdxl.books.test_data.example import SAMPLES
from lsdxl.cells import LSD_FMN
from lsdxl.cli import main
from lsdxl.engine import recalculate
from tests.moments.support import draw

R, S = draw("lognormal", 400, 30, 20).round(1).tolist(), draw("gumbel", 100, 30, 3000, seed=1).round(1).tolist()


@functools.cache
def template(lang):
    return templates.build("test-data", lang)


def edited(folder, resistance=R, load=S[:40], target=2.0, lang="en", heading=None):
    book = openpyxl.load_workbook(io.BytesIO(template(lang)))
    sheet = book.worksheets[1]
    for column, values in enumerate((resistance, load), 1):
        for row, value in enumerate([*values, *[None] * 60], 4):
            sheet.cell(row, column).value = value
    sheet["B3"] = heading or sheet["B3"].value
    ((name, address),) = book.defined_names["lsd_target"].destinations
    book[name][address.replace("$", "")] = target
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def report(path, *options):
    """The exit status, and the report's rows by sheet."""
    output = path.with_name("report.xlsx")
    status = main(["report", str(path), "-o", str(output), *map(str, options)])
    return status, {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(output)} if status < 2 else {}


def calculated(path):
    return openpyxl.load_workbook(io.BytesIO(recalculate(path).to_bytes()), data_only=True)


def words(rows):
    return " ".join(cell for row in rows for cell in row if isinstance(cell, str))


def facts(rows):
    return {row[0]: row[3] for row in rows}


@pytest.mark.parametrize(
    ("key", "offset", "verdict", "status"),
    [("ci_low", -0.01, "OK", 0), ("ci_low", 0.01, "NOT SHOWN", 1), ("beta", 0.01, "NG", 1)],
)
def test_sheet_and_report_judge_by_the_lower_limit(tmp_path, key, offset, verdict, status):
    expected = dict(LSD_FMN(R, S[:40]))
    path = edited(tmp_path, target=expected[key] + offset)
    assert recalculate(path).named("lsd_status")[0][0].startswith(verdict + ":")
    found, pages = report(path)
    assert (found, pages["Summary"][1][0].split(":")[0]) == (status, verdict)
    assert facts(pages["Summary"])["Lower confidence limit"] == pytest.approx(expected["ci_low"])


@pytest.mark.parametrize("n", [7, 3000])
def test_the_plots_show_the_sample_and_its_fit_from_end_to_end(tmp_path, n):
    path = edited(tmp_path, load=S[:n])
    sheet = calculated(path)["Load"]
    for rows in (list(sheet.values)[-120:], [row for row in report(path)[1]["Values 2"] if isinstance(row[0], int)]):
        rank, _, score, observed, fitted = np.array([row[:5] for row in rows]).T
        assert (rank[0], rank[-1]) == (1, n)
        assert observed == pytest.approx(np.sort(S[:n])[rank.astype(int) - 1])
        assert special.ndtr(score) == pytest.approx((rank - 0.5) / n)
        if n > 100:
            assert fitted == pytest.approx(stats.gumbel_r(*stats.gumbel_r.fit(S)).ppf(special.ndtr(score)))


def test_one_sample_alone_is_fitted_without_a_verdict_or_an_error(tmp_path):
    status, pages = report(edited(tmp_path, resistance=[]))
    assert (status, list(pages)) == (0, ["Summary", "Fit 1", "Values 1"])
    assert "No verdict" in words(pages["Summary"])


@pytest.mark.parametrize(("lang", "named"), [("en", "'15.9 ]' (row 4)"), ("ja", "「15.9 ]」(4 行目)")])
def test_flagged_values_are_named_by_the_sheets_row(tmp_path, lang, named):
    path = edited(tmp_path, load=["15.9 ]", "\u3000", *map(str, S[:40])], lang=lang)
    shown = calculated(path).worksheets
    assert all(named in words(shown[i].values) for i in (0, 4))
    status, pages = report(path)
    assert status == 0
    assert named in words(next(iter(pages.values())))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"load": [*S[:9], "calm"]}, "row 13: 'calm'"), ({"heading": "wind (m/s)"}, "different units")],
)
def test_a_bad_sample_is_never_ok(tmp_path, changes, cause):
    path = edited(tmp_path, **changes)
    assert recalculate(path).named("lsd_status")[0][0].startswith("Not calculated")
    status, pages = report(path)
    assert status == 1
    assert cause in words(pages["Summary"])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "year,load,resistance\n"
            + "".join(f"{1990 + i},{s},{R[i] if i < 20 else ''}\n" for i, s in enumerate(S[:40])),
            "utf-8-sig",
        ),
        ("荷重\n\n年;荷重効果\n;kN\n" + "".join(f"1990;{s}\n".replace(".", ",") for s in S[:40]), "cp932"),
        ("year,Peak (kN),load\n" + "".join(f"1990,{s},0\n" for s in S[:40]), "utf-16"),
    ],
    ids=["both", "title and decimal commas", "the workbook's heading"],
)
def test_a_csv_file_replaces_the_samples_that_it_holds(tmp_path, text, encoding):
    (tmp_path / "in.csv").write_bytes(text.encode(encoding))
    _, pages = report(edited(tmp_path, load=S[50:70], heading="peak"), "--csv", tmp_path / "in.csv")
    assert facts(pages["Summary"])["Lower confidence limit"] == pytest.approx(dict(LSD_FMN(R, S[:40]))["ci_low"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n{}", "no column is headed"),
        ("load,Load\n{}", "which column is which"),
        ("year,load\n", "no values below"),
        ("no,strength\n0,unbroken\n{}", "row 2: 'unbroken', below 'strength', is not a number"),
        ("no,strength\n{}標準偏差,3\n", "row 11: '標準偏差' is not an observation"),
    ],
)
def test_a_csv_file_with_unclear_columns_or_rows_is_refused(tmp_path, capsys, text, cause):
    (tmp_path / "in.csv").write_text(text.format("1,2\n" * 9), "utf-8")
    assert report(edited(tmp_path), "--csv", tmp_path / "in.csv")[0] == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("left", [1, 10])
def test_illustrative_values_left_below_a_pasted_column_are_pointed_out(tmp_path, left):
    path = edited(tmp_path, resistance=[*(R * 2)[: 30 - left], *SAMPLES["lsd_resistance"][-left:]])
    sheet, summary = words(calculated(path)["Result"].values), words(report(path)[1]["Summary"])
    assert "Illustrative resistances remain" in sheet
    assert f"The last {left} resistances are the template's" in summary
    assert "loads remain" not in sheet
    assert "loads are the template's" not in summary


def test_the_japanese_report_says_why_values_below_zero_have_few_fits(tmp_path):
    _, pages = report(edited(tmp_path, resistance=[], load=[-1, *[0] * 29, *S[:30]], lang="ja"))
    assert "0 以下の値があるため、対数正規、フレシェ、ワイブル、ガンマの分布は" in words(pages["分布 1"])
    assert "どの分布も棄却されました" in words(pages["概要"])


def test_a_csv_file_is_never_judged_against_the_illustrative_sample(tmp_path):
    (tmp_path / "in.csv").write_text("load,strenght\n" + "".join(f"{s},{r}\n" for s, r in zip(S, R, strict=False)))
    (tmp_path / "book.xlsx").write_bytes(template("en"))
    assert "No verdict" in words(report(tmp_path / "book.xlsx", "--csv", tmp_path / "in.csv")[1]["Summary"])
