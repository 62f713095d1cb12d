"""What the doctor reports, and the checks that are the same for every spreadsheet."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lsdxl.hosts import python
from lsdxl.hosts.stamp import Stamp

REINSTALL = "Close the spreadsheet program and run 'lsdxl addin install'."


@dataclass(frozen=True)
class Finding:
    """A fact. One with a cure is a trouble."""

    fact: str
    cure: str = ""


def check_stamp(built: Stamp | None, current: Stamp, *modules: str) -> Iterator[Finding]:
    """Whether an installed add-in fits this lsdxl, and its Python can import `modules`."""
    if built is None:
        yield Finding("The installed add-in is damaged, or was not written by lsdxl.", REINSTALL)
        return
    if not Path(built.python).is_file():
        yield Finding(f"The add-in starts {built.python}, which has been moved or removed.", REINSTALL)
        return
    if Path(built.python).parent != Path(current.python).parent:
        yield Finding(f"The add-in starts another Python, {built.python}, not {current.python}.", REINSTALL)
        return
    if built.xlwings != current.xlwings:
        yield Finding(f"The add-in was built for xlwings {built.xlwings}, but this is {current.xlwings}.", REINSTALL)
    if (built.lsdxl, built.functions) != (current.lsdxl, current.functions):
        yield Finding(f"The add-in has the formulas of another lsdxl (version {built.lsdxl}).", REINSTALL)
    if reason := python.probe(built.python, *modules):
        yield Finding(
            f"{built.python} cannot load lsdxl when a spreadsheet starts it: {reason}",
            "Install lsdxl again with pip into that Python; PYTHONPATH and the current folder are not searched.",
        )
    else:
        yield Finding(f"{built.python} loads lsdxl.")
