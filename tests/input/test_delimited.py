"""CSV files as analysis programs and spreadsheets save them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lsdxl import LsdError
from lsdxl.input import delimited, values

TEXT = "部材,D,L\n大梁①,12.5,-3.125\n007,1250,0\n"
MEANT = [["部材", "D", "L"], ["大梁①", 12.5, -3.125], ["007", 1250, 0]]
GERMAN = TEXT.replace(",", ";").replace(".", ",")


def read(data, encoding=None):
    header, *rows = (row for row in delimited.parse(data, encoding) if sum(cell is not None for cell in row) > 1)
    return [header, *([row[0], *(values.number(cell, "x") for cell in row[1:])] for row in rows)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, newline):
    assert read(TEXT.replace("\n", newline).encode(encoding)) == MEANT


@pytest.mark.parametrize(
    "text",
    [
        GERMAN,
        GERMAN.replace("1250", "1.250"),
        GERMAN.replace(";", "\t"),
        "sep=;\n" + GERMAN,
        TEXT.replace(",", "\t"),
        TEXT.replace(",", " , "),
        TEXT.replace("1250", '"1,250"'),
        TEXT.replace("12.5", "１２．５").replace("-", "−"),
        TEXT.replace("12.5", "1.25E+01"),
        '"部材","D","L"\n"大梁①","12.5","-3.125"\n"007","1250","0"',
        "Forces from run 3\n\n" + TEXT + "\n,,\n\x1a",
    ],
)
def test_dialects(text):
    assert read(text.encode()) == MEANT


def test_a_stream_keeps_tables_of_different_widths_and_settles_marks_by_later_rows():
    assert list(delimited.stream(b"a;b\nx;1.250\n\ny;2,5;7\n")) == [["a", "b"], ["x", 1250], [], ["y", "2,5", 7]]


def test_a_semicolon_in_a_remark_is_no_delimiter():
    assert delimited.parse(b"name,note\nS,snow; deep\n") == [["name", "note"], ["S", "snow; deep"]]


def test_a_western_code_page_must_be_named():
    data = "Träger,D\nStütze ,1\n".encode("cp1252")
    with pytest.raises(LsdError, match="--encoding"):
        read(data)
    assert read(data, "cp1252") == [["Träger", "D"], ["Stütze", 1]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04abc", "a workbook"),
        (b"a,b\nx,1,5\n", "row 2 has more cells"),
        (b'a,b,c\n"x,1,2\ny,3,4\n', "quotation mark"),
        (b"a;b\nx;1.250\n", "ambiguous"),
        (b'a,b\nx,"1,250"\n', "ambiguous"),
        (b"," * 5000 + b"\n1" * 2000, "limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_read_safely_is_refused(data, cause):
    with pytest.raises(LsdError, match=cause):
        read(data)


@given(st.binary(max_size=30) | st.text('ab1,;."\t\n\r-é梁', max_size=40).map(str.encode))
def test_any_bytes_give_equal_rows_or_an_lsd_error(data):
    try:
        assert len({len(row) for row in delimited.parse(data)}) == 1
    except LsdError as error:
        assert str(error)
