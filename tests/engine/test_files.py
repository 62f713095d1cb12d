"""Workbooks as different programs save them, what survives, and files that are unusable."""

import dataclasses
import io
import random
import re
import zipfile

import openpyxl
import pytest
from lxml import etree

from lsdxl import LsdError
from lsdxl.cells import LSD_PHI
from lsdxl.engine import recalculate, scanning, sheet
from lsdxl.engine.book import read_book
from tests.engine.support import (
    LOADS,
    Spill,
    book,
    calculated,
    edited,
    parts,
    stored,
    through_openpyxl,
    with_rows,
    zipped,
)

SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
CELLS = {"A1": [[2.5, "梁", "=LSD_PHI(loads,A1,0.15)", '=B1&"1"']], "A3": Spill("={1,2;3,4}*A1")}
VALUES = {"A1": 2.5, "B1": "梁", "C1": LSD_PHI(LOADS, 2.5, 0.15), "D1": "梁1", "A3": 2.5, "B3": 5, "A4": 7.5, "B4": 10}


def decorate(workbook):
    sheet = workbook.get_worksheet_by_name("Main")
    chart = workbook.add_chart({"type": "line"})
    chart.add_series({"values": "=Main!$A$3:$A$4"})
    sheet.insert_chart("F1", chart)
    sheet.insert_textbox("F20", "a note")
    sheet.add_sparkline("E1", {"range": "A3:B3"})
    sheet.write_comment("A1", "a comment")
    sheet.data_validation("A1", {"validate": "list", "source": [2.5, 3]})
    sheet.conditional_format("A3:B4", {"type": "data_bar", "data_bar_2010": True})
    sheet.write_formula("D1", '=B1&"1"', workbook.add_format({"bold": True}))
    sheet.protect()
    workbook.add_vba_project(io.BytesIO(b"a macro project that is only copied"), is_stream=True)
    workbook.add_chartsheet().set_chart(chart := workbook.add_chart({"type": "bar"}))
    chart.add_series({"values": "=Main!$A$3:$A$4"})


def without_values(xml):
    root = etree.fromstring(xml)
    etree.strip_elements(root, f"{{{MAIN}}}v")
    for cell in root.iter(f"{{{MAIN}}}c"):
        cell.attrib.pop("t", None)
    return etree.tostring(root, method="c14n")


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_only_stored_values_change():
    before = book({**CELLS, "A3:B4": CELLS["A3"]}, edit=decorate)
    after = recalculate(before).to_bytes()
    old, new = parts(before), parts(after)
    assert list(old) == list(new)
    assert "xl/vbaProject.bin" in new
    assert [name for name in old if old[name] != new[name]] == [SHEET]
    assert without_values(old[SHEET]) == without_values(new[SHEET])
    assert stored(after) == VALUES
    assert recalculate(after).to_bytes() == after == recalculate(before).to_bytes()


def test_text_results_survive_as_text():
    formulas = ['="=1+1"', '=" <a&b> "', '="_x00"&"41_"&CHAR(10)&CHAR(1)', "=1=1"]
    data = recalculate(book({"A1": [formulas]})).to_bytes()
    assert [stored(data)[cell] for cell in ("A1", "B1", "D1")] == ["=1+1", " <a&b> ", True]
    assert b">_x005F_x0041_\n_x0001_<" in parts(data)[SHEET]
    assert openpyxl.load_workbook(io.BytesIO(data))["Main"]["A1"].value == '="=1+1"'


def _each_part(change):
    return lambda data: zipped({name: change(xml.decode()) for name, xml in parts(data).items()})


def _prefixed(xml):
    """As the Open XML SDK, behind many analysis programs, writes."""
    if f'xmlns="{MAIN}"' not in xml:
        return xml
    return re.sub(r"<(/?)(\w+)(?=[ />])", r"<\1x:\2", xml).replace(f'xmlns="{MAIN}"', f'xmlns:x="{MAIN}"')


def _strict(xml):
    xml = xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
    return xml.replace("schemas.openxmlformats.org/officeDocument/2006/rel", "purl.oclc.org/ooxml/officeDocument/rel")


DIALECTS = {
    "openpyxl": lambda data: through_openpyxl(recalculate(data).to_bytes()),
    "prefixed": _each_part(_prefixed),
    "strict": _each_part(_strict),
    "indented": _each_part(lambda xml: xml.replace("><", ">\r\n  <")),
    "byte order mark": _each_part(lambda xml: "\ufeff" + xml),
    "UTF-16": _each_part(lambda xml: xml.replace('"UTF-8"', '"UTF-16"').encode("utf-16")),
    "cells without addresses": _each_part(lambda xml: re.sub(r'<c r="\w+"', "<c", xml)),
    "absolute targets": _each_part(lambda xml: xml.replace('Target="worksheets', 'Target="/XL/Worksheets')),
    "a wrong dimension": _each_part(lambda xml: re.sub(r'<dimension ref="[^"]*"', '<dimension ref="A1"', xml)),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialects_of_the_format(dialect):
    data = DIALECTS[dialect](book(CELLS, names={"all": "=Main!$A$1:$D$4"}))
    rows = [[pytest.approx(VALUES.get(f"{column}{row}")) for column in "ABCD"] for row in range(1, 5)]
    result = recalculate(data)
    assert (result.named("all"), result.failures) == (rows, ())
    root = etree.fromstring(parts(result.to_bytes())[SHEET])
    assert [cell.findtext("{*}v") for cell in root.iterfind(".//{*}row[@r='4']/{*}c")] == ["7.5", "10"]


@pytest.mark.parametrize("source", ["xlsxwriter", "openpyxl", "recalculated"])
def test_the_quick_reader_finds_what_the_xml_parser_does(source, monkeypatch):
    rows = [[i, f'<{i}> & "a" ', f'=IF(A{i}<9,B{i}&"&amp;",1/0)', i > 5, None, 0.1 * i] for i in range(1, 1500)]
    data = book({**CELLS, "H1": rows}, edit=lambda workbook: workbook.worksheets()[0].set_row(6, options={"hidden": 1}))
    data = {"openpyxl": through_openpyxl, "recalculated": lambda d: recalculate(d).to_bytes()}.get(source, bytes)(data)

    def found():
        main = read_book(data).sheets[0]
        formulas = {place: dataclasses.astuple(formula) for place, formula in main.formulas.items()}
        return dict(main.columns), formulas, main.errors, main.hidden_rows

    with monkeypatch.context() as patch:
        patch.delattr(sheet, "_read_elements")
        quick = found()
    monkeypatch.setattr(scanning, "_HEAD", re.compile(b"never"))
    assert quick == found()


def test_furigana_is_no_part_of_the_text():
    ruby = (
        '<r><t>正</t></r><r><rPr><b/></rPr><t>規</t></r><rPh sb="0" eb="2"><t>セイキ</t></rPh><phoneticPr fontId="1"/>'
    )
    data = edited(book(CELLS), "<t>normal</t>", ruby, "xl/sharedStrings.xml")
    assert recalculate(data).named("loads")[1][1] == "正規"
    assert calculated(data)[0] == VALUES


def test_each_kind_of_stored_constant():
    row = """<c t="inlineStr"><is><t>a_x000D_b</t></is></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c>
        <c t="d"><v>2024-01-01T12:00:00Z</v></c><c s="0"/><c t="str"><v>7</v></c><c><v>1.5E-3</v></c>"""
    (cells,) = recalculate(with_rows(f"<row>{row}</row>", names={"all": "=Main!$A$1:$G$1"})).named("all")
    assert [getattr(cell, "code", cell) for cell in cells] == ["a\rb", True, "#N/A", 45292.5, None, "7", 0.0015]


def test_cells_that_a_volatile_spill_leaves_are_taken_off_the_calculation_chain():
    rows = """<row r="1"><c r="A1" cm="1"><f t="array" aca="1" ref="A1:A2" ca="1">1</f><v>5</v></c></row>
        <row r="2"><c r="A2"><f ca="1"/><v>6</v></c></row>"""
    link = '<Relationship Id="c" Type="x/calcChain" Target="calcChain.xml"/></Relationships>'
    data = edited(with_rows(rows), "</Relationships>", link, "xl/_rels/workbook.xml.rels")
    chain = f'<calcChain xmlns="{MAIN}"><c r="A2" i="1"/><c r="A1"/></calcChain>'
    after = recalculate(zipped(parts(data) | {"xl/calcChain.xml": chain})).to_bytes()
    assert stored(after) == {"A1": 1}
    assert [dict(c.attrib) for c in etree.fromstring(parts(after)["xl/calcChain.xml"])] == [{"r": "A1", "i": "1"}]


_OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
UNUSABLE = {
    "is empty": lambda: b"",
    r"97-2003 \(.xls\).*save it as .xlsx": lambda: _OLD_OFFICE + "Workbook".encode("utf-16-le"),
    "encrypted; save a copy": lambda: _OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"),
    "not an .xlsx.*CSV": lambda: b"name,nominal\nD,100\n",
    "OpenDocument": lambda: zipped({"mimetype": "", "content.xml": ""}),
    "another kind of zip": lambda: zipped({"notes.txt": ""}),
    r"binary \(.xlsb\)": lambda: edited(book({}), "workbook.xml", "workbook.bin", "_rels/.rels"),
    "damaged: its list of contents": lambda: book(CELLS)[:3000],
    "damaged: its part .*sheet1.xml is missing": lambda: zipped(
        {k: v for k, v in parts(book({})).items() if k != SHEET}
    ),
    "damaged: its part .*sheet1.xml cannot be read": lambda: with_rows("<row>"),
    "damaged: Main!A1 holds '1,5'": lambda: with_rows("<row><c><v>1,5</v></c></row>"),
    "damaged: Main!A1 holds '99'": lambda: with_rows('<row><c t="s"><v>99</v></c></row>'),
    "a row '1' out of place": lambda: with_rows('<row r="2"/><row r="1"/>'),
    "a cell 'A2' out of place": lambda: with_rows('<row r="1"><c r="A2"/></row>'),
    "Set precision as displayed": lambda: edited(book({}), "<calcPr", '<calcPr fullPrecision="0"', "xl/workbook.xml"),
}


@pytest.mark.parametrize("sentence", UNUSABLE)
def test_an_unusable_file_gets_a_sentence_with_its_name(sentence, tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(UNUSABLE[sentence]())
    with pytest.raises(LsdError, match=rf"^{re.escape(str(path))}: .*{sentence}"):
        recalculate(path)


def test_no_entity_is_expanded_and_no_other_file_is_read(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("private")
    data = with_rows('<row><c t="inlineStr"><is><t>&e;</t></is></c></row>')
    with pytest.raises(LsdError, match="DOCTYPE"):
        recalculate(edited(data, "<worksheet", f'<!DOCTYPE w [<!ENTITY e SYSTEM "{other.as_uri()}">]><worksheet'))


def test_a_flipped_byte_never_changes_a_value_unnoticed():
    data, rng = book(CELLS, names={"all": "=Main!$A$1:$D$4"}), random.Random(0)
    expected, refused = recalculate(data).named("all"), 0
    for _ in range(300):
        broken = bytearray(data)
        broken[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
        try:
            result = recalculate(bytes(broken))
            assert zipfile.is_zipfile(io.BytesIO(result.to_bytes()))
            assert result.named("all") == expected
        except LsdError:
            refused += 1
    assert 100 < refused < 300


def test_any_attribute_or_text_may_be_wrong_without_a_traceback():
    def add(workbook):
        workbook.get_worksheet_by_name("Main").add_table("H1:I3")
        workbook.get_worksheet_by_name("Main").merge_range("K1:L1", None)
        workbook.get_worksheet_by_name("Main").set_column("B:B", 20)

    contents, rng = parts(book({**CELLS, "E1": "=SUM(Table1[Column1])"}, edit=add)), random.Random(0)
    places = [
        (name, found.span())
        for name, xml in contents.items()
        if re.search("sheet1|workbook|table|Strings", name)
        for found in re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+| \w+="[^"]*"', xml)
    ]
    outcomes = set()
    for name, (start, end) in places * 2:
        wrong = rng.choice([b"", b"", b"-1", b"0", b"9" * 30, b"A0", b"XFE1:A1", "²".encode(), b"nan", b"array"])
        try:
            recalculate(zipped(contents | {name: contents[name][:start] + wrong + contents[name][end:]})).to_bytes()
            outcomes.add("read")
        except LsdError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
