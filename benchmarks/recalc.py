"""Recalculation's time beside an earlier release and openpyxl's load, and its agreement with a file's stored values.

    python benchmarks/recalc.py [--beside FOLDER ...] [--rows N ...]
    python benchmarks/recalc.py [--beside FOLDER ...] BOOK.xlsx ...

The folders hold a checkout of the earlier release, and any library that only it needs. Each measurement is a fresh
process. Times are CPU seconds without imports, the best of several for a small job, and memory is the peak above that
of the imports. For Linux.
"""

import argparse
import importlib
import io
import itertools
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

LOADS = [
    ["name", "distribution", "nominal", "bias", "cov", "role"],
    ["D", "normal", 100, 1.0, 0.1, "permanent"],
    ["L", "lognormal", 60, 0.45, 0.4, "secondary"],
    ["S", "gumbel", 120, 0.39, 0.5, "primary"],
]
# Members fill columns A to D. "#" is the row; a formula without it is entered once, and spills.
WORKLOADS = {
    "a buckling check in every row": [
        "=SQRT(B#^2+3*C#^2)/D#",
        "=IF(E#<=1.5,0.658^(E#^2),0.877/E#^2)*235",
        "=MIN(F#*COS(RADIANS(C#)),MAX(0,PI()^2*205000/D#^2))",
        '=IF(AND(G#>0,ABS(B#)/G#<=1),"OK","NG")',
    ],
    "ROUND, and IF with a column's MAX": ["=ROUND(1.2*B#+1.6*C#,1)", '=IF(E#/MAX(E:E)>0.9,"NG","OK")'],
    "VLOOKUP, and a running COUNTIF": ["=VLOOKUP(A#,A:D,3,FALSE)", "=COUNTIF(A$1:A#,A#)"],
    "a running SUM, and SUMIF by name": ["=SUM(B$2:B#)", "=SUMIF(A:A,A#,B:B)"],
    "LSD_PHI in every row": ["=LSD_PHI(Loads!$A$1:$F$4,2.5,0.1+B#/1E7)"],
    "one LSD_DESIGN, whole columns": ["=LSD_DESIGN(B:D,Loads!A:F,2.5,0.15)"],
}
ENOUGH = 0.6  # seconds of measurement, below which a job is run again
MOST_RUNS = 4
SAME = 1e-9  # relative, or absolute for what is left of a difference that should be zero


def write(path, formulas, rows):
    import xlsxwriter

    from lsdxl.engine import recalculate

    with xlsxwriter.Workbook(path) as workbook:
        members, loads = workbook.add_worksheet("Members"), workbook.add_worksheet("Loads")
        for row, cells in enumerate(LOADS):
            loads.write_row(row, 0, cells)
        members.write_row(0, 0, ["member", "D", "L", "S"])
        for row in range(1, rows + 1):
            members.write_row(row, 0, [f"G{row}", 100 + row * 0.37, 40 + row % 47, 90 + row % 71])
        for column, formula in enumerate(formulas, 4):
            for row in range(1, rows + 1) if "#" in formula else ():
                members.write_formula(row, column, formula.replace("#", str(row + 1)))
            if "#" not in formula:
                members.write_dynamic_array_formula(1, column, 1, column, formula)
    result = recalculate(path)
    assert not result.failures, result.failures[0]
    path.write_bytes(result.to_bytes())  # as a user would have saved it, with its results


def peak_mb():
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def job(task, path):
    """In a process of its own: the seconds to read and calculate, those with writing, and the megabytes."""
    if task == "openpyxl":
        run = importlib.import_module("openpyxl").load_workbook
    else:
        run = importlib.import_module("lsdxl.hosts.headless").recalculate
        importlib.import_module("scipy.special")
    memory, start = peak_mb(), time.process_time()
    result = run(Path(path))
    seconds = time.process_time() - start
    if task != "openpyxl":
        result.to_bytes()
    print(json.dumps([seconds, time.process_time() - start, peak_mb() - memory]))


def measure(task, path, folders=()):
    command = [sys.executable, "-W", "ignore", __file__, "--job", task, path]
    environment = os.environ | ({"PYTHONPATH": os.pathsep.join(folders)} if folders else {})
    runs = []
    while len(runs) < MOST_RUNS and sum(run[1] for run in runs) < ENOUGH:
        runs.append(json.loads(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout))
    return [min(column) for column in zip(*runs, strict=True)]


def times(path, beside):
    ours, whole, memory = measure("lsdxl", path)
    line = (
        f"{ours:8.3f} s, {whole:.3f} s written, {memory:.0f} MB; {ours / measure('openpyxl', path)[0]:.2f} of openpyxl"
    )
    if beside:
        earlier = measure("lsdxl", path, beside)
        line += f"; {ours / earlier[0]:.2f} and {whole / earlier[1]:.2f} of the release"
    return line


def agreement(path):
    """The formulas' cells, by how their new value compares with the stored one. openpyxl reads both files."""
    import openpyxl

    from lsdxl.engine import recalculate

    warnings.simplefilter("ignore")
    result = recalculate(path)
    unevaluated = {(each.sheet, each.address) for each in result.failures if each.reason.startswith("not evaluated")}
    theirs, ours = (openpyxl.load_workbook(each, data_only=True) for each in (path, io.BytesIO(result.to_bytes())))
    counts = Counter()
    for sheet in openpyxl.load_workbook(path).worksheets:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            ref = getattr(cell.value, "ref", cell.coordinate)
            for address in itertools.chain.from_iterable(openpyxl.utils.rows_from_range(ref)):
                old, new = theirs[sheet.title][address].value, ours[sheet.title][address].value
                if (sheet.title, address) in unevaluated:
                    counts["not evaluated"] += 1
                elif old == new:
                    counts["equal"] += 1
                elif {type(old), type(new)} <= {int, float} and math.isclose(old, new, rel_tol=SAME, abs_tol=SAME):
                    counts["round-off"] += 1
                else:
                    counts["different"] += 1
                    print(f"  {sheet.title}!{address}: stored {old!r}, recalculated {new!r}")
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("books", nargs="*", type=Path)
    parser.add_argument("--beside", action="append", default=[], metavar="FOLDER")
    parser.add_argument("--rows", action="append", type=int, metavar="N")
    options = parser.parse_args()
    for path in options.books:
        print(f"{path.name:28}{times(path, options.beside)}; {dict(agreement(path))}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for name, formulas in {} if options.books else WORKLOADS.items():
            for rows in options.rows or [10_000]:
                write(path := Path(folder) / "book.xlsx", formulas, rows)
                print(f"{name:36}{rows:8,}{times(path, options.beside)}", flush=True)


if __name__ == "__main__":
    job(*sys.argv[2:]) if sys.argv[1:2] == ["--job"] else main()
