"""What is past a limit is refused, in a process whose memory and CPU time are capped."""

import json
import subprocess
import sys

import pytest

from lsdxl.engine import recalculate
from lsdxl.engine.grid import Grid
from lsdxl.formula import evaluator, workbook
from tests.engine.support import Spill, book, calculated, edited, parts, zipped

CAPPED = """
import json, pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
from lsdxl import LsdError
from lsdxl.engine import recalculate
try:
    print(json.dumps([failure.reason for failure in recalculate(pathlib.Path(sys.argv[1])).failures]))
except LsdError as error:
    print(json.dumps([str(error)]))
"""


def padded(padding, after=b"<sheetData>", part="xl/worksheets/sheet1.xml"):
    contents = parts(book({"A1048576": 1}))
    return zipped(contents | {part: contents[part].replace(after, after + padding, 1)})


def prefixed(data, part="xl/worksheets/sheet1.xml"):
    contents = parts(data)
    declaration, _, xml = contents[part].partition(b"?>")
    xml = xml.replace(b"<", b"<x:").replace(b"<x:/", b"</x:").replace(b"xmlns=", b"xmlns:x=")
    return zipped(contents | {part: declaration + b"?>" + xml})


def declared_as_huge():
    data = bytearray(book({}))
    size = data.rindex(b"PK\x01\x02") + 24
    data[size : size + 4] = (2**30).to_bytes(4, "little")
    return bytes(data)


BOOKS = {
    "unpacks to 1,024 MB; the limit is 512 MB": declared_as_huge,
    "parts; the limit is 20,000": lambda: zipped(parts(book({})) | dict.fromkeys(map(str, range(20_000)), "")),
    "limit of 8,000,000 cells": lambda: padded((b"<row>" + b"<c></c>" * 1000 + b"</row>") * 8001),
    "of 8,000,000 cells": lambda: padded(b"<si/>" * 8_000_001, b"</si>", "xl/sharedStrings.xml"),
    "8,000,000 cells": lambda: edited(book({"A1:A1": "=1"}), '"array" ref="A1"', '"array" ref="A1:XFD1048576"'),
    "limit of 1,000,000 formulas": lambda: padded((b"<row>" + b"<c><f>1</f></c>" * 1000 + b"</row>") * 1001),
    "than the limit of 8,000,000 cells": lambda: prefixed(padded((b"<row>" + b"<c/>" * 1000 + b"</row>") * 8001)),
    "limit of 2,000,000 XML tags": lambda: padded(b"<a/>" * 2_100_000),
    "cannot be read": lambda: padded(b"<a>" * 100_000 + b"</a>" * 100_000),
}
FORMULAS = {
    "(" * 65 + "1" + ")" * 65: "nested more than 64 deep",
    "1+" * 9000 + "1": "the limit is 16,384",
    "SEQUENCE(1E6,1E4)": "the limit is 5,000,000",
    "MUNIT(1E5)": "the limit is 5,000,000",
    "MMULT(SEQUENCE(1E4),SEQUENCE(1,1E4))": "the limit is 5,000,000",
    "SUM(Far!A:XFD)": "the limit is 5,000,000",
    "STDEV(Far!A:XFD)": "the limit is 5,000,000",
    "COUNTIF(Far!A:XFD,1)": "the limit is 5,000,000",
    "LSD_PHI(Far!A:XFD,2,0.1)": "the limit is 5,000,000",
    'REPT("x",32000)&SEQUENCE(1E5)': "limit of 200,000,000 characters",
    "endless(1)": "too deeply",
}


def capped(data, tmp_path):
    if sys.platform != "linux":
        pytest.skip("the caps are Linux's")
    (tmp_path / "book.xlsx").write_bytes(data)
    return json.loads(subprocess.check_output([sys.executable, "-c", CAPPED, tmp_path / "book.xlsx"], timeout=300))


@pytest.mark.parametrize("sentence", BOOKS)
def test_an_oversized_workbook(sentence, tmp_path):
    (message,) = capped(BOOKS[sentence](), tmp_path)
    assert sentence in message


def test_an_oversized_formula_fails_alone(tmp_path):
    cells = {f"A{row}": Spill("=" + formula) for row, formula in enumerate(FORMULAS, 1)}
    data = book(cells, names={"endless": "=LAMBDA(x,endless(x))"}, Far={"XFD1048576": 1})
    for reason, expected in zip(capped(data, tmp_path), FORMULAS.values(), strict=True):
        assert expected in reason


def test_a_lambda_that_loops_is_stopped(monkeypatch):
    monkeypatch.setattr(evaluator, "MAX_STEPS", 10_000)
    data = book({"A1": "=twice(50)"}, names={"twice": "=LAMBDA(n,IF(n=0,1,twice(n-1)+twice(n-1)))"})
    assert "limit of 10,000 steps" in calculated(data)[1]["A1"]


def test_excels_own_nesting_limit_is_reached():
    assert calculated({"A1": "=" + "IF(1," * 64 + "7" + ")" * 64}) == ({"A1": 7}, {})


def test_a_chain_of_operators_has_no_limit_of_its_own():
    assert calculated({"A1": "=" + "1+" * 8000 + "1", "A2": "=" + "-" * 16001 + "1"}) == ({"A1": 8001, "A2": -1}, {})


@pytest.mark.parametrize(
    "formula",
    [
        "=VLOOKUP(A#,A:B,2,FALSE)+MATCH(A#,A:A)+RANK(A#,A:A)",
        '=COUNTIF(A$1:A#,A#)+SUMIFS(B:B,A:A,">"&A#)',
        "=SUM(B$1:B#)/MAX(B:B)/STDEV(B:B)",
        "=SUMPRODUCT(A:A,B:B)",
    ],
)
def test_a_range_that_every_row_uses_is_read_a_few_times_and_not_once_a_row(formula, monkeypatch):
    monkeypatch.setattr(workbook, "_REMEMBERED_CELLS", 0)  # as in a workbook that is far larger
    read, values = [], Grid.values
    monkeypatch.setattr(Grid, "values", lambda grid, area: read.append(area.size) or values(grid, area))
    rows = [[row, f"=A{row}*2", formula.replace("#", str(row))] for row in range(1, 1001)]
    assert not recalculate(book({"A1": rows})).failures
    assert 1000 < sum(read) < 10_000


def test_an_array_of_look_ups_waits_for_all_its_cells_at_once(monkeypatch):
    attempts, result = [], evaluator.Evaluator.result
    monkeypatch.setattr(evaluator.Evaluator, "result", lambda *args: attempts.append(1) or result(*args))
    rows = [[row, f"=A{row}*2"] for row in range(1, 201)]
    assert calculated({"A1": rows, "D1": Spill("=VLOOKUP(A1:A200,A:B,2,FALSE)")})[0]["D200"] == 400
    assert len(attempts) == 202
