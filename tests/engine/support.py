"""Small workbooks for the tests, and their values as an independent reader (openpyxl) sees them."""

import io
import subprocess
import zipfile

import openpyxl
import xlsxwriter

from lsdxl.engine import recalculate
from tests.hosts.office import private_environment

LOADS = [
    ["name", "distribution", "nominal", "bias", "cov", "role"],
    ["D", "normal", 100, 1.0, 0.1, "permanent"],
    ["L", "lognormal", 60, 0.45, 0.4, "secondary"],
    ["S", "gumbel", 120, 0.39, 0.5, "primary"],
]
STALE = 987654
"""The value that `book` stores with every formula, and that no recalculation may leave."""


class Spill(str):
    """A dynamic array formula."""


def book(cells, *, names=None, edit=None, **sheets):
    """Written by XlsxWriter. `cells` fill the sheet Main: by address, a value, a formula, or a list of rows.

    A formula under a range is a fixed array formula. The sheet Loads holds LOADS, under the name `loads`.
    """
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        for name, content in {"Main": cells, "Loads": {"A1": LOADS}, **sheets}.items():
            sheet = workbook.add_worksheet(name)
            for address, value in content.items():
                _write(sheet, address, value)
        for name, formula in {"loads": "=Loads!$A$1:$F$4", **(names or {})}.items():
            workbook.define_name(name, formula)
        if edit:
            edit(workbook)
    return buffer.getvalue()


def _write(sheet, address, value):
    if isinstance(value, list):
        top, left = xlsxwriter.utility.xl_cell_to_rowcol(address)
        for row, values in enumerate(value, top):
            sheet.write_row(row, left, values)
    elif isinstance(value, Spill):
        sheet.write_dynamic_array_formula(address, value, None, STALE)
    elif ":" in address:
        sheet.write_array_formula(address, value, None, STALE)
    elif isinstance(value, str) and value.startswith("="):
        sheet.write_formula(address, value, None, STALE)
    else:
        sheet.write(address, value)


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(contents):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(data, old, new, part="xl/worksheets/sheet1.xml"):
    contents = parts(data)
    assert old.encode() in contents[part], contents[part]
    return zipped(contents | {part: contents[part].replace(old.encode(), new.encode())})


def with_rows(xml, **options):
    """A workbook whose sheet Main has exactly these rows."""
    return edited(book({}, **options), "<sheetData/>", f"<sheetData>{xml}</sheetData>")


def as_excel_saves(data):
    """Without the request to calculate on opening, which only libraries write."""
    return edited(data, ' fullCalcOnLoad="1"', "", "xl/workbook.xml")


def through_openpyxl(data, change=None):
    workbook, buffer = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    if change:
        change(workbook)
    workbook.save(buffer)
    return buffer.getvalue()


def through_libreoffice(data, program, folder, kind="xlsx"):
    """Opened, calculated where it has no stored values, and saved."""
    (folder / "in.xlsx").write_bytes(data)
    command = [program / "soffice", "--headless", "--convert-to", kind, "--outdir", folder / "out", folder / "in.xlsx"]
    subprocess.run(command, env=private_environment(program, folder), check=True, capture_output=True, timeout=300)
    return (folder / "out" / f"in.{kind}").read_bytes()


def stored(data, sheet="Main"):
    """The stored values by address."""
    rows = openpyxl.load_workbook(io.BytesIO(data), data_only=True)[sheet].iter_rows()
    return {cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None}


def calculated(data, sheet="Main"):
    """The new stored values and the reasons for failures, both by address."""
    result = recalculate(data if isinstance(data, bytes) else book(data))
    return stored(result.to_bytes(), sheet), {f.address: f.reason for f in result.failures if f.sheet == sheet}
