"""`lsdxl model`, the report on its copy, and the `own-sheet` template."""

import io
import math
import zipfile

import numpy as np
import openpyxl
import pytest
from lxml import etree
from scipy import stats

from lsdxl.cli import main
from tests.books.support import WORKBOOKS, run, shipped, text_of
from tests.model import offices
from tests.model.support import RS, RS_BETA, RS_VARIABLES, workbook

TWIN = WORKBOOKS.parent / "tests/data/layout-1/twin.xlsm"
BEAM = {
    "A1": "Dead load",
    "B1": "wD =",
    "C1": 2,
    "D1": "kN/m",
    "A2": "Live load",
    "B2": "wL =",
    "C2": 10,
    "D2": "kN/m",
    "A3": "Span",
    "B3": "L =",
    "C3": 6,
    "D3": "m",
    "A5": "Section",
    "C5": "big",
    "A6": "Capacity",
    "C6": "=VLOOKUP(C5,F1:G2,2,FALSE)",
    "F1": "small",
    "G1": 60,
    "F2": "big",
    "G2": 90,
    "A7": "Unrelated",
    "C7": 3,
    "A8": "Utilisation",
    "C8": "=(C1+C2)*C3^2/8/C6",
    "D8": '=IF(C8<=1,"OK","NG")',
}


def dress(book):
    sheet = book.get_worksheet_by_name("S")
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=S!$C$1:$C$3"})
    sheet.insert_chart("J1", chart)
    sheet.write_comment("A1", "as the architect says")
    sheet.write("H9", 0.5, book.add_format({"num_format": "0.0 \\x", "bold": True}))
    sheet.conditional_format(
        "C8", {"type": "cell", "criteria": ">", "value": 1, "format": book.add_format({"bold": 1})}
    )


def modelled(folder, cell, *more, cells=BEAM, **named):
    (folder / "in.xlsx").write_bytes(workbook(cells, change=dress, **named))
    status = main(["model", str(folder / "in.xlsx"), cell, "-o", str(folder / "out.xlsx"), *more])
    return status, folder / "out.xlsx"


def inputs(sheet):
    header = next(row for row in sheet.iter_rows() if row[2].value in ("cell", "セル"))[0].row
    return {row[0].value: row for row in sheet.iter_rows(min_row=header + 1) if row[0].value}


@pytest.mark.parametrize("cell", ["S!D8", "D8", "1-S!C8", "S!D8:D9", "verdict"])
def test_the_inputs_come_with_their_labels_the_most_influential_first(tmp_path, cell):
    status, path = modelled(tmp_path, cell, names={"verdict": "=S!$D$8"})
    rows = inputs(openpyxl.load_workbook(path, data_only=True)["Reliability"])
    assert status == 0
    assert [[cell.value for cell in row[:5]] for row in rows.values()] == [
        ["L", "Span", 6, "m", "constant"],
        ["Capacity", "Capacity", 90, None, "constant"],
        ["wL", "Live load", 10, "kN/m", "constant"],
        ["wD", "Dead load", 2, "kN/m", "constant"],
    ]


def test_everything_else_in_the_file_survives(tmp_path):
    def furnish(book):
        dress(book)
        sheet = book.get_worksheet_by_name("S")
        sheet.insert_image("J20", str(WORKBOOKS.parent / "docs/images/own-sheet.png"))
        sheet.data_validation("C5", {"validate": "list", "source": ["small", "big"]})
        sheet.add_table("F10:G12")
        sheet.write_dynamic_array_formula("H1", "=C1:C3*2")
        sheet.protect("secret")
        sheet.print_area("A1:D9")
        book.add_vba_project(io.BytesIO(zipfile.ZipFile(TWIN).read("xl/vbaProject.bin")), is_stream=True)

    (tmp_path / "in.xlsm").write_bytes(workbook(BEAM, change=furnish, names={"span": "=S!$C$3"}))
    path = tmp_path / "out.xlsm"
    assert main(["model", str(tmp_path / "in.xlsm"), "S!D8", "-o", str(path)]) == 0
    book = openpyxl.load_workbook(path)
    assert (book.defined_names["span"].value, book["S"].print_area) == ("S!$C$3", "'S'!$A$1:$D$9")
    before, after = zipfile.ZipFile(tmp_path / "in.xlsm"), zipfile.ZipFile(path)
    changed = {name for name in before.namelist() if before.read(name) != after.read(name)}
    assert changed == {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
    for old in etree.fromstring(before.read("xl/styles.xml")):
        new = etree.fromstring(after.read("xl/styles.xml")).find(old.tag)
        assert list(map(etree.tostring, old)) == list(map(etree.tostring, new[: len(old)]))
    assert book["Reliability"].data_validations.count >= 2


@pytest.mark.parametrize(("lang", "title", "normal"), [("en", "Reliability", "normal"), ("ja", "信頼性", "正規")])
def test_from_the_sheet_to_its_report(tmp_path, capsys, lang, title, normal):
    _, path = modelled(tmp_path, "S!D8", "--lang", lang)
    assert run("report", path, tmp_path)[0] == 0
    assert "No β yet" in capsys.readouterr().out
    book = openpyxl.load_workbook(path)
    rows = inputs(book[title])
    for name, cov in (("wL", 0.2), ("Capacity", 0.1)):
        rows[name][4].value, rows[name][6].value = normal, cov
    book.save(path)
    status, report = run("report", path, tmp_path, "--lang", lang)
    beta, text = 36 / math.hypot(9, 9), text_of(row for rows in report.values() for row in rows)
    assert status == 1  # below the target
    assert f"β = {beta:.2f}" in text
    assert all(words in text for words in ("Live load", "Span", "=(C1+C2)*C3^2/8/C6", "S!C1"))
    assert ("code's check" if lang == "en" else "規準の検定") in text
    assert "Unrelated" not in text
    shown = {row[0]: row for row in run("recalc", path, tmp_path)[1][title]}
    assert shown["β"][1] == pytest.approx(beta, abs=0.01)
    assert shown["wL"][9:12] == pytest.approx((14, 1.4, 0.5), abs=1e-3)


def test_a_japanese_sheet_on_squared_paper_gets_its_own_labels_and_a_report_on_them(tmp_path):
    data, verdict, _ = offices.rc_beam()
    (tmp_path / "in.xlsx").write_bytes(data)
    path = tmp_path / "out.xlsx"
    assert main(["model", str(tmp_path / "in.xlsx"), verdict, "-o", str(path), "--lang", "ja"]) == 0
    book = openpyxl.load_workbook(path)
    rows = inputs(book["信頼性"])
    assert book["信頼性"]["A1"].value.startswith("総合判定")
    assert [cell.value for cell in rows["Fc"][1:4]] == ["コンクリート強度", "='設計 条件'!$P$8", "N/mm²"]
    rows["wL"][4].value, rows["wL"][6].value, rows["γ"][7].value = "正規", 0.9, 1
    book.save(path)
    report = run("report", path, tmp_path, "--lang", "ja")[1]
    facts = {row[0]: row[1] for row in report["概要"] if row}
    assert facts["β"] == pytest.approx((150.9 / 3 - 18 - 9) / 8.1, abs=0.02)  # shear, at Q = 3w
    assert (facts["支配的な検定"], facts["置き換えた係数"]) == ("せん断の検定比 (算定!C9)", "γ: 1.2 → 1")
    assert all(words in text_of(report["モデル"]) for words in ("有効せい", "D22,  387"))


def test_a_second_cell_gets_a_second_sheet(tmp_path):
    _, path = modelled(tmp_path, "S!D8")
    assert main(["model", str(path), "1-S!C8", "-o", str(tmp_path / "two.xlsx")]) == 0
    assert list(run("recalc", tmp_path / "two.xlsx", tmp_path)[1]) == ["S", "Reliability", "Reliability 2"]


def test_traps_are_told_at_once(tmp_path, capsys):
    cells = BEAM | {"C9": ("=MyMacro(C3)", 1), "C10": ("=C8/C9", 0.6)}
    assert modelled(tmp_path, "S!C10", cells=cells, names={"S!solver_adj": "=S!$C$1"})[0] == 0
    told = capsys.readouterr().out
    assert all(words in told for words in ("S!C9", "S!C1 holds a number that Solver left"))


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("T!D8", "no sheet 'T'"),
        ("S!A1", "not calculated"),
        ("nonsense", "is no cell"),
        ("Z99", "0 sheets"),
        ("1-C8", "is no cell"),
        ("1-S!D8", "gives #VALUE!"),
    ],
)
def test_a_wrong_cell_is_refused(tmp_path, capsys, cell, words):
    status, path = modelled(tmp_path, cell)
    assert (status, path.exists()) == (2, False)
    assert words in capsys.readouterr().err


def test_any_workbook_with_such_a_call_gets_the_report(tmp_path):
    calls = ["=BETA_FORM(S!A9,vars)", '=LSD_SOLVE(S!A9,vars,"R",3)', "=LSD_MOMENTS(S!A9,vars)", "=PF_DIS(S!A10,vars)"]
    (tmp_path / "in.xlsx").write_bytes(workbook(RS | {"A9": "=A1-A2", "A10": "=A1-A2*1.2"}, RS_VARIABLES, calls))
    status, report = run("report", tmp_path / "in.xlsx", tmp_path)
    assert status == 0
    assert next(row for row in report["Summary"] if row[0] == "S!A9")[3] == pytest.approx(RS_BETA, abs=0.01)
    rows = report["Chart data"]
    start = next(i for i, row in enumerate(rows) if row[:2] == ("R", "β"))
    for mean, beta in (row[:2] for row in rows[start + 1 : start + 10]):
        assert beta == pytest.approx((mean - 50) / math.hypot(0.12 * mean, 5), abs=0.04)
    assert "LSD_MOMENTS" in text_of(report["Formulas"])


def test_a_call_whose_probability_is_refused_is_listed_with_the_reason(tmp_path):
    calls = ["=BETA_FORM(S!A9,vars)", "=PF_DIS(S!A9,vars)"]
    (tmp_path / "in.xlsx").write_bytes(workbook(RS | {"A9": "=A1-A2+0*SQRT(147.5-A1)"}, RS_VARIABLES, calls))
    status, report = run("report", tmp_path / "in.xlsx", tmp_path)
    assert status == 1
    assert all(
        words in text_of(row for rows in report.values() for row in rows) for words in ("undefined", "BETA_FORM")
    )


def wall_fails(heel, size):
    """The template's wall, written again, with both safety factors at 1."""
    u = np.random.default_rng(1).standard_normal((6, size))

    def lognormal(mean, cov, u):
        return mean / math.hypot(1, cov) * np.exp(math.sqrt(math.log1p(cov**2)) * u)

    mu, phi, ground = lognormal(0.55, 0.2, u[0]), lognormal(33, 0.1, u[1]), lognormal(33, 0.1, u[2])
    scale = 3.2 * 6**0.5 / math.pi
    q = 8 - scale * (np.euler_gamma + np.log(-stats.norm.logcdf(u[3])))
    soil, concrete, width = 18 + 0.9 * u[4], 24 + 0.96 * u[5], 1 + heel
    ka = np.tan(np.radians(45 - phi / 2)) ** 2
    push, turn = ka * (8 * soil + 4 * q), ka * (64 / 6 * soil + 8 * q)
    weights = np.array([1.44 * concrete, 0.4 * width * concrete, 3.6 * heel * soil])
    weight, hold = weights.sum(axis=0), np.array([0.8, width / 2, width - heel / 2]) @ weights
    effective, lean = width - 2 * abs(width / 2 - (hold - turn) / weight), np.degrees(np.arctan(push / weight))
    nq = np.exp(np.pi * np.tan(np.radians(ground))) * np.tan(np.radians(45 + ground / 2)) ** 2
    ngamma = (nq - 1) * np.tan(np.radians(1.4 * ground))
    bearing = soil * (np.maximum(1 - lean / ground, 0) ** 2 * effective * ngamma / 2 + (1 - lean / 90) ** 2 * 0.8 * nq)
    return (mu * weight < push) | (hold < turn) | (bearing * effective < weight)


@pytest.mark.parametrize(("lang", "title"), [("en", "Reliability"), ("ja", "信頼性")])
def test_the_template_agrees_with_plain_monte_carlo(lang, title):
    sheet = openpyxl.load_workbook(shipped("own-sheet", lang), data_only=True)[title]
    row = next(row[0].row for row in sheet.iter_rows() if row[0].value == "β")
    pf, heel, target = (sheet.cell(row + down, 2).value for down in (1, 2, -4))
    assert pf == pytest.approx(wall_fails(2.4, 1_000_000).mean(), rel=0.15)
    assert stats.norm.isf(wall_fails(heel, 1_000_000).mean()) == pytest.approx(target, abs=0.05)
