"""The member check under each design standard, against the codes' own arithmetic."""

import functools
import io
import re

import numpy as np
import openpyxl
import pytest

from lsdxl.books import templates
from lsdxl.books.kit import Column, Report
from lsdxl.books.member_check.standards import STANDARDS
from lsdxl.cli import main
from lsdxl.engine import recalculate
from lsdxl.text import Text
from tests.books.support import named, run, shipped, text_of, values
from tests.books.test_member_check import FIRST, edited

BY_HAND = {
    "japan": {"2B1": (66 + 47) / (181 / 1.5), "2G2": (71 + 32 + 91) / 343, "AB1": (1.6 * 58 - 21) / 140},
    "japan-snow": {"RG1 b": (96 + 20 + 0.7 * 55) / (275 / 1.5), "2G2": (71 + 32 + 0.35 + 91) / 343},
    "en1990": {
        "RG1 b": (1.35 * 96 + 1.05 * 20 + 1.5 * 55 + 0.9 * 12) / 308,
        "AB1": (1.5 * 58 - 21) / 140,
        "FG1 M": (74 + 0.3 * 22 + 326) / (690 / 1.15),
    },
    "asce7": {
        "2B1": (1.2 * 66 + 1.6 * 47) / (0.9 * 203),
        "AB1": (92.8 - 0.9 * 21) / (0.9 * 140),
        "FG1 Q": (1.2 * 68 + 19 + 0.15 * 1.6 + 90) / (0.75 * 340),
    },
}
"""Utilisations by the code, from the example's forces and resistances."""


@functools.cache
def built(standard, lang="en"):
    return templates.build("member-check", lang, standard)


def rows_of(sheet):
    return {row[0]: row for row in sheet if row[0]}


@pytest.mark.parametrize("standard", STANDARDS)
def test_the_codes_check_is_its_own_arithmetic_in_both_languages(standard):
    english, japanese = (values(io.BytesIO(built(standard, lang))) for lang in ("en", "ja"))
    assert "OK: all 18 members pass" in [row[0] for row in english["Start"]]
    assert "OK: 全 18 部材が合格" in [row[0] for row in japanese["はじめに"]]
    found, same = rows_of(english["Code and β"]), rows_of(japanese["規準と β"])
    for name, used in BY_HAND[standard].items():
        assert found[name][2] == pytest.approx(used)
        assert [same[name][j] for j in (2, 9, 10)] == [found[name][j] for j in (2, 9, 10)]


@pytest.mark.parametrize("standard", STANDARDS.values(), ids=list(STANDARDS))
def test_every_figure_has_a_source_in_both_languages(standard):
    parts = [standard.ultimate, standard.seismic, standard.serviceability, *standard.loads, *standard.materials]
    cited = re.compile(r"art\. |arts\. |EN 199|ASCE 7|\(20\d\d\)|JCSS|^derived|^unconfirmed|^illustrative")
    for each in [*parts, *standard.combinations, *standard.parameters, *standard.references]:
        en, ja = each.source if isinstance(each.source, Text) else [each.source] * 2
        assert cited.search(en), each
        marks = {"derived": "推定", "unconfirmed": "未確認", "illustrative": "例示"}
        assert [mark in en for mark in marks] == [mark in ja for mark in marks.values()], each


def test_the_default_has_the_tails_of_japans_law_and_of_aij():
    as_read = values(shipped("member-check"))["Loads"][13:19]
    _, _, snow, wind, quake = ([row[4], row[5], row[6]] for row in as_read[1:])
    assert [snow[2] / snow[0], wind[2] / wind[0], quake[2] / quake[1]] == pytest.approx([1.4, 1.6, 2.38], abs=0.01)


def test_xi_switches_the_eurocode_to_its_two_expressions():
    workbook = recalculate(built("en1990"), names={"lsd_xi": [[0.85]]})
    [found] = [rows_of(call.result) for call in workbook.calls if call.function == "LSD_CODE_CHECK"]
    assert found["2B1"][2] == pytest.approx((0.85 * 1.35 * 66 + 1.5 * 47) / 203)
    assert found["1C2"][2:4] == [pytest.approx((1.35 * 355 + 1.05 * 104 + 0.75 * 61 + 0.9 * 6) / 1010), "6.10a"]


@pytest.mark.parametrize("command", ["report", "recalc"])
def test_a_member_that_fails_only_the_code_fails_the_job(command, tmp_path, capsys):
    book = edited(tmp_path, lambda book: book["Members"].cell(FIRST + 5, 11, 160), shipped("member-check"))
    status, written = run(command, book, tmp_path)
    assert (status, rows_of(written["Results"])["2B1"][1]) == (1, "OK")
    assert "NG 2B1: utilisation 1.059 by the code, in long term G+P" in capsys.readouterr().out
    assert not re.search("^OK:", text_of(next(iter(written.values()))), re.MULTILINE)


def test_the_report_shows_the_workbooks_own_betas_and_what_the_code_misjudges(tmp_path):
    status, report = run("report", shipped("member-check"), tmp_path)
    stored, shown = rows_of(values(shipped("member-check"))["Code and β"]), rows_of(report["Code and β"])
    for name in ("2G2", "AB1", "2B1"):
        assert [shown[name][j] for j in (2, 8, 11)] == pytest.approx([stored[name][j] for j in (2, 9, 10)])
    assert (status, shown["1V1"][7], shown["2B1"][7], shown["RB1"][7]) == (0, "weak", "wasteful", None)
    assert "500-year value 1.6" in text_of(report["Inputs"])
    assert "allows for no ductility" in text_of(report["Summary"])
    charts = openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]._charts
    assert [[part.tagname for part in chart._charts] for chart in charts] == [["barChart", "lineChart"]] * 2


def stations_and_a_total(book):
    sheet = book["Members"]
    sheet.cell(FIRST + 18, 1, "Total"), sheet.cell(FIRST + 18, 5, 9999)
    for line in (FIRST + 19, FIRST + 20):
        for cell in sheet[FIRST + 5][:12]:
            sheet.cell(line, cell.column, cell.value)
        sheet.cell(line, 15, str(line))


def with_a_strange_column(book):
    book["Members"].cell(FIRST - 1, 16, "Zx"), book["Members"].cell(FIRST, 16, 21.3)


@pytest.mark.parametrize(
    ("change", "headline"),
    [
        (stations_and_a_total, "OK: all 18 members pass"),
        (with_a_strange_column, "OK: all 18 members pass, but read the notes"),
    ],
)
def test_the_sheets_headline_counts_members_and_owns_up_to_notes(change, headline, tmp_path):
    workbook = recalculate(edited(tmp_path, change, shipped("member-check")))
    assert workbook.named("lsd_status") == [[headline]]


def test_results_that_are_cut_off_give_no_verdict(tmp_path):
    def shorten(book):
        name = book.defined_names["lsd_members"]
        book.defined_names["all_members"] = type(name)("all_members", attr_text=name.attr_text)
        name.attr_text = "Members!$A$1:$O$20"
        named(book, "lsd_status").value = named(book, "lsd_status").value.replace("lsd_members", "all_members")

    assert (
        recalculate(edited(tmp_path, shorten, shipped("member-check")))
        .named("lsd_status")[0][0]
        .startswith("No verdict")
    )


def test_the_command_names_the_standards_that_there_are(tmp_path, capsys):
    assert main(["new", "member-check", str(tmp_path / "a.xlsx"), "--standard", "asce"]) == 2
    assert main(["new", "frame", str(tmp_path / "a.xlsx"), "--standard", "japan"]) == 2
    assert re.search("did you mean 'asce7'.*takes no --standard", capsys.readouterr().err, re.DOTALL)
    assert main(["new", "member-check", str(tmp_path / "a.xlsx"), "--standard", "asce7"]) == 0
    assert "1.2D+1.6L+0.3S" in text_of(values(tmp_path / "a.xlsx")["Combinations"])
    with pytest.raises(SystemExit):
        main(["new", "--help"])
    assert ", ".join(STANDARDS) in " ".join(capsys.readouterr().out.split()).replace("- ", "-")


@pytest.mark.parametrize("blocks", [4, 9, 14])
def test_even_pages_leave_no_short_last_page(blocks):
    page = Report("en", lambda *_: None, "").page("page", "title", [80])
    for _ in range(blocks):
        with page.together():
            page.table([Column()], [[1]] * 10)
    page.even_out()
    rows = np.diff([0, *(each.id for each in page.raw.row_breaks.brk), page.row])
    assert rows.max() <= 41
    assert rows.max() - rows.min() <= 11
    page.report.discard()
