"""From a member-check workbook to its report, beside openpyxl loading and saving that report.

Each job is a process of its own. Times are CPU seconds, and memory is the peak resident size. For Linux.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

TEMPLATE = Path(__file__).parents[1] / "workbooks" / "member-check.xlsx"


def write_schedule(path, count, method):
    """The example's members over and over, each force changed by up to a fifth."""
    book = openpyxl.load_workbook(TEMPLATE)
    [(sheet, cell)] = book.defined_names["lsd_method"].destinations
    book[sheet][cell.replace("$", "")] = method
    members = book["Members"]
    examples = [row for row in members.iter_rows(min_row=4, values_only=True) if row[0]]
    for i, scales in enumerate(np.random.default_rng(0).uniform(0.8, 1.2, (count - len(examples), 5))):
        like = examples[i % len(examples)]
        members.append([f"M{i}", *like[1:4], *(scales * like[4:9]).round(2), *like[9:]])
    book.save(path)


def measured(*arguments):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    _, status, usage = os.wait4(subprocess.Popen([sys.executable, *arguments], env=environment, **quiet).pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(folder):
    book, report, found = folder / "book.xlsx", folder / "report.xlsx", {}
    print("members  method     seconds    MB   ÷ openpyxl's load and save")
    for count, method in ((10_000, "improved"), (10_000, "exact"), (100_000, "improved")):
        # in a process of its own, since a child's peak memory starts from its parent's
        subprocess.run([sys.executable, __file__, book, str(count), method], check=True)
        report.unlink(missing_ok=True)
        found[count, method] = seconds, memory = measured("-m", "lsdxl", "report", book, "-o", report)
        assert report.stat().st_size > 50 * count
        copy = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
        ratio = f"{seconds / measured('-c', copy, report, folder / 'copy.xlsx')[0]:8.1f}" if count == 10_000 else ""
        print(f"{count:7,}  {method:10}{seconds:8.1f}{memory:6.0f}{ratio}", flush=True)
    seconds, memory = np.divide(found[100_000, "improved"], found[10_000, "improved"])
    print(f"Ten times the members: {seconds:.1f} times the time, {memory:.1f} times the memory")


if __name__ == "__main__":
    if sys.argv[1:]:
        write_schedule(sys.argv[1], int(sys.argv[2]), sys.argv[3])
    else:
        with tempfile.TemporaryDirectory() as name:
            main(Path(name))
