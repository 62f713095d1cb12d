"""Recalculation beside openpyxl's load of the same workbook, and its growth from 10,000 to 100,000 rows.

    python benchmarks/recalc.py [ROWS ...]

Each measurement runs in a fresh process. Times are CPU seconds without imports, and memory is the peak above that of
the imports (on Linux).
"""

import importlib
import multiprocessing
import re
import sys
import tempfile
import time
from pathlib import Path

import openpyxl
import xlsxwriter

from lsdxl.engine import recalculate

LOADS = [
    ["name", "distribution", "nominal", "bias", "cov", "role"],
    ["D", "normal", 100, 1.0, 0.1, "permanent"],
    ["L", "lognormal", 60, 0.45, 0.4, "secondary"],
    ["S", "gumbel", 120, 0.39, 0.5, "primary"],
]
# Members fill columns A to D. "#" is the row; a formula without it is entered once, and spills.
WORKLOADS = {
    "one LSD_DESIGN, whole columns": ["=LSD_DESIGN(B:D,Loads!A:F,2.5,0.15)"],
    "LSD_PHI in every row": ["=LSD_PHI(Loads!$A$1:$F$4,2.5,0.1+B#/1E7)"],
    "ordinary formulas in every row": ["=ROUND(1.2*B#+1.6*C#,1)", '=IF(E#/MAX(E:E)>0.9,"NG","OK")'],
    "look-ups in every row": ["=VLOOKUP(A#,A:D,3,FALSE)", "=COUNTIF(A$1:A#,A#)"],
    "totals in every row": ["=SUM(B$2:B#)", "=SUMIF(A:A,A#,B:B)"],
}


def write(path, formulas, rows):
    with xlsxwriter.Workbook(path) as workbook:
        members, loads = workbook.add_worksheet("Members"), workbook.add_worksheet("Loads")
        for row, cells in enumerate(LOADS):
            loads.write_row(row, 0, cells)
        members.write_row(0, 0, ["member", "D", "L", "S"])
        for row in range(1, rows + 1):
            members.write_row(row, 0, [f"G{row}", 100 + row * 0.37, 40 + row % 53, 90 + row % 71])
        for column, formula in enumerate(formulas, 4):
            for row in range(1, rows + 1) if "#" in formula else ():
                members.write_formula(row, column, formula.replace("#", str(row + 1)))
            if "#" not in formula:
                members.write_dynamic_array_formula(1, column, 1, column, formula)
    result = recalculate(path)
    assert not result.failures, result.failures[0]
    path.write_bytes(result.to_bytes())  # as a user would have saved it, with its results


def peak_mb():
    status = Path("/proc/self/status")
    return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 1024 if status.exists() else float("nan")


def measure(task, path):
    importlib.import_module("scipy.special")
    memory, start = peak_mb(), time.process_time()
    result = openpyxl.load_workbook(path) if task == "openpyxl" else recalculate(path)
    seconds = time.process_time() - start
    if task != "openpyxl":
        result.to_bytes()
    return seconds, time.process_time() - start, peak_mb() - memory


def main(sizes):
    print(f"{'':32}{'rows':>8}{'openpyxl':>10}{'recalc':>8}{'ratio':>7}{'+ write':>9}{'MB':>6}  growth in time, memory")
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, context.Pool(1, maxtasksperchild=1) as pool:
        path = Path(folder) / "book.xlsx"
        for name, formulas in WORKLOADS.items():
            before = None
            for rows in sizes:
                pool.apply(write, (path, formulas, rows))
                load = pool.apply(measure, ("openpyxl", path))[0]
                ours, whole, memory = pool.apply(measure, ("lsdxl", path))
                growth = f"  {whole / before[0]:.1f}, {memory / before[1]:.1f}" if before else ""
                print(f"{name:32}{rows:8,}{load:10.2f}{ours:8.2f}{ours / load:7.1f}{whole:9.2f}{memory:6.0f}{growth}")
                before = whole, memory


if __name__ == "__main__":
    main([int(rows) for rows in sys.argv[1:]] or [10_000, 100_000])
