"""From a member-check workbook, or a million rows of forces, to a report.

    python benchmarks/report.py [CHECKOUT OF AN EARLIER RELEASE]

The earlier release needs its own dependencies installed. Each job is a process of its own.
Times are CPU seconds, and memory is the peak resident size. For Linux.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

ROOT = Path(__file__).parents[1]
LAYOUTS = {1: ROOT / "tests/data/layout-1/member-check.xlsx", 2: ROOT / "workbooks/member-check.xlsx"}
MEMBERS, STATIONS = 10_000, 20


def write_schedule(path, layout):
    """The example's members over and over, each force changed by up to a fifth."""
    book = openpyxl.load_workbook(LAYOUTS[int(layout)])
    members = book["Members"]
    examples = [row for row in members.iter_rows(min_row=4, values_only=True) if row[0]]
    for i, scales in enumerate(np.random.default_rng(0).uniform(0.8, 1.2, (MEMBERS - len(examples), 5))):
        like = examples[i % len(examples)]
        members.append([f"M{i}", *like[1:4], *(scales * like[4:9]).round(2), *like[9:]])
    for row in members.iter_rows(min_row=4, min_col=4, max_col=4):
        row[0].value = None  # so that the axial members take M3 too
    book.save(path)


def write_forces(path, book):
    """As SAP2000 does: gravity moments that are a parabola along the member, and lateral ones that are a line."""
    x, random = np.linspace(-1, 1, STATIONS), np.random.default_rng(1)
    shapes = [*[1.5 * x**2 - 0.5] * 3, x, x]
    with Path(path).open("w") as file:
        file.write("TABLE:  Element Forces - Frames\nFrame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3,FrameElem\n")
        file.write("Text,m,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m,Text\n")
        for row in openpyxl.load_workbook(book, read_only=True)["Members"].iter_rows(min_row=4, values_only=True):
            for case, force, shape in zip(("DEAD", "LIVE", "SNOW", "WIND", "QUAKE"), row[4:9], shapes, strict=True):
                for at, share in zip(x, shape * random.uniform(0.98, 1, STATIONS), strict=True) if row[0] else ():
                    file.write(f"{row[0]},{3 + 3 * at:.2f},{case},LinStatic,0,1.5,0,0,0,{force * share:.3f},1\n")


def prepare(job, *arguments):
    """In a process of its own, since a child's peak memory starts from its parent's."""
    subprocess.run([sys.executable, __file__, "--prepare", job.__name__, *map(str, arguments)], check=True)


def measured(label, checkout, book, *more):
    report = book.with_name("report.xlsx")
    report.unlink(missing_ok=True)
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(checkout)}
    command = [sys.executable, "-m", "lsdxl", "report", book, "-o", report, *more]
    job = subprocess.Popen(command, env=environment, cwd=checkout, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(job.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1)
    assert report.stat().st_size > 50 * MEMBERS
    seconds = usage.ru_utime + usage.ru_stime
    print(f"{label:58}{seconds:7.1f} s{usage.ru_maxrss / 1024:6.0f} MB", flush=True)
    return seconds


def main(folder, earlier):
    books, forces = {layout: folder / f"layout-{layout}.xlsx" for layout in LAYOUTS}, folder / "forces.csv"
    for layout, book in books.items():
        prepare(write_schedule, book, layout)
    prepare(write_forces, forces, books[1])
    before = measured(f"{MEMBERS:,} members, layout 1, the earlier release", earlier, books[1]) if earlier else None
    for layout, book in books.items():
        seconds = measured(f"{MEMBERS:,} members, layout {layout}", ROOT, book)
        if before:
            print(f"  {seconds / before:.1f} times the earlier release's time")
    for layout, book in books.items():
        label = f"{MEMBERS * STATIONS * 5:,} rows of forces for them, layout {layout}"
        measured(label, ROOT, book, "--csv", forces, "--force", "M3")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--prepare"]:
        globals()[sys.argv[2]](*sys.argv[3:])
    else:
        with tempfile.TemporaryDirectory() as name:
            main(Path(name), Path(sys.argv[1]).resolve() if sys.argv[1:] else None)
