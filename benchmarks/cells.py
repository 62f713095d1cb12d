"""Time per cell on 1,000 differing rows of LSD_PHI through each host, and the time of a first call.

Excel itself cannot be timed here: its rows are the Python side alone, from xlwings' CallUDF inwards.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from lsdxl.cells import recent, registry
from lsdxl.hosts.libreoffice import extension, worker
from lsdxl.hosts.libreoffice.inside import link
from tests.hosts import office, support, windows

ROWS = 1000
REPEATS = 5
LOADS = tuple(map(tuple, support.example("LSD_PHI")[0]))


def differing_targets(repeat):
    return [(LOADS, 2 + (row + repeat / 10) / ROWS, 0.15, 1.1) for row in range(ROWS)]


def differing_loads(repeat):
    """Every row has a table of its own, as when each member has its own load effects."""
    snow = ((*LOADS[-1][:2], 100 + (row + repeat / 10) / 10, *LOADS[-1][3:]) for row in range(ROWS))
    return [((*LOADS[:-1], last), 2.5, 0.15, 1.1) for last in snow]


def in_python(args):
    return registry.call("LSD_PHI", args)[0][0]


def through_xlwings(args):
    return windows.server().CallUDF(
        "lsdxl.hosts.excel.bridge", "calculate", ("LSD_PHI", "Sheet1!A1", 1033, None, *args)
    )


def through_the_worker(args):
    """Both ends of the LibreOffice extension's pipe, without Calc and the pipe."""
    return link.rows(worker.reply(link.request("LSD_PHI", args)))[0][0]


def per_cell(route, rows):
    start = time.process_time()
    results = [route(args) for args in rows]
    elapsed = time.process_time() - start
    assert len(set(results)) == ROWS
    assert all(0.5 < phi < 1 for phi in results)
    return elapsed / ROWS * 1e3


def first_call(code):
    """CPU seconds of a new process."""
    timed = f"{code}; import time; print(time.process_time())"
    runs = (subprocess.run([sys.executable, "-c", timed], capture_output=True, check=True) for _ in range(REPEATS))
    return statistics.median(float(done.stdout) for done in runs)


def in_libreoffice(program):
    """Wall time: of a first call, which starts the worker, and per cell with Calc's own work and the pipe."""
    with tempfile.TemporaryDirectory() as name:
        office.install(program, folder := Path(name), extension.extension())
        with office.Office(program, folder) as calc:
            calc.open()
            calc.paste("E1:J4", LOADS)
            start = time.perf_counter()
            calc.type({"B1": "=LSD_PHI(E1:J4;2.5;0.15)"})
            assert 0.5 < calc.value("B1") < 1
            first = time.perf_counter() - start
            calc.type({f"B{row}": f"=LSD_PHI($E$1:$J$4;A{row};0.15;1.1)" for row in range(1, ROWS + 1)})
            times = []
            for repeat in range(REPEATS):
                start = time.perf_counter()
                calc.paste(f"A1:A{ROWS}", [[args[1]] for args in differing_targets(repeat)])
                results = calc.values(f"B1:B{ROWS}")
                times.append((time.perf_counter() - start) / ROWS * 1e3)
                assert len({phi for [phi] in results}) == ROWS
    return first, statistics.median(times)


def main():
    print(f"CPU ms per cell, median of {REPEATS} runs of {ROWS:,} rows")
    print(f"{'':28}{'new targets':>14}{'new loads':>14}{'unchanged':>14}")
    routes = {"Python": in_python, "xlwings": through_xlwings, "LibreOffice, lsdxl's part": through_the_worker}
    for label, route in routes.items():
        recent.clear_results()
        route((LOADS, 2.5, 0.15))
        kinds = differing_targets, differing_loads, lambda _: differing_loads(REPEATS - 1)
        medians = [statistics.median(per_cell(route, rows(i)) for i in range(REPEATS)) for rows in kinds]
        print(f"{label:28}" + "".join(f"{ms:14.3f}" for ms in medians))

    print("\nCPU seconds from starting Python")
    call = f"from lsdxl.cells import LSD_PHI; LSD_PHI({LOADS}, 2.5, 0.15)"
    for label, code in {
        "import numpy": "import numpy",
        "import scipy.stats": "import scipy.stats",
        "first LSD_PHI": call,
        "first LSD_PHI, with xlwings": f"import xlwings; {call}",
    }.items():
        print(f"{label:28}{first_call(code):14.2f}")

    for label, program in office.installations().items():
        first, cell = in_libreoffice(program)
        print(f"\nLibreOffice ({label}), wall time: first call {first:.2f} s, then {cell:.2f} ms per cell")


if __name__ == "__main__":
    main()
