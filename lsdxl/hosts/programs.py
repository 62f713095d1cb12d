"""The spreadsheet programs that lsdxl installs into, and what is done alike for each."""

from collections.abc import Callable, Iterator
from typing import Protocol

from lsdxl.errors import LsdError
from lsdxl.hosts.excel import setup as excel
from lsdxl.hosts.findings import Finding
from lsdxl.hosts.libreoffice import setup as libreoffice
from lsdxl.text import tr


class Program(Protocol):
    NAME: str

    def is_present(self) -> bool: ...
    def install(self) -> str: ...
    def uninstall(self) -> str: ...
    def diagnose(self) -> Iterator[Finding]: ...


PROGRAMS: dict[str, Program] = {"excel": excel, "libreoffice": libreoffice}


def present() -> list[Program]:
    return [program for program in PROGRAMS.values() if program.is_present()]


def for_each(programs: list[Program], action: Callable[[Program], str]) -> tuple[list[str], list[str]]:
    """What each program said, and each failure. One program's failure does not keep the other from being served."""
    done, failures = [], []
    for program in programs:
        try:
            done.append(f"{program.NAME}: {action(program)}")
        except LsdError as error:
            failures.append(f"{program.NAME}: {error}")
    return done, failures


def findings(program: Program) -> Iterator[Finding]:
    try:
        yield from program.diagnose()
    except LsdError as error:
        yield Finding(
            tr(f"It cannot be checked: {error}", f"診断できません: {error}"),
            tr("Do as that says, and check again.", "この指示に従ってから、もう一度診断してください。"),
        )
