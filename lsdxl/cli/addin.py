"""`lsdxl addin` and `lsdxl doctor`."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from lsdxl import __version__, files
from lsdxl.errors import LsdError
from lsdxl.text import LANGUAGES

if TYPE_CHECKING:
    from lsdxl.hosts.findings import Finding

_NO_HOST = (
    "neither Excel for Windows nor LibreOffice was found; name one with --host, "
    "or for Excel on Mac and the web run 'lsdxl addin build'"
)


class _Host(Protocol):
    NAME: str

    def is_present(self) -> bool: ...
    def install(self) -> str: ...
    def uninstall(self) -> str: ...
    def diagnose(self) -> Iterator[Finding]: ...


def add_commands(commands: argparse._SubParsersAction) -> None:  # type: ignore[type-arg]
    addin = commands.add_parser("addin", help="put the formulas into Excel and LibreOffice, or take them out")
    actions = addin.add_subparsers(required=True, metavar="ACTION")
    for parent, name, run, summary in (
        (actions, "install", _install, "install the formulas in Excel and LibreOffice, whichever are on this machine"),
        (actions, "uninstall", _uninstall, "remove what 'install' added"),
        (commands, "doctor", _doctor, "check the installed add-ins, and name the cure for each trouble"),
    ):
        parser = parent.add_parser(name, help=summary, description=summary)
        parser.add_argument("--host", choices=("excel", "libreoffice"), help="only this program")
        parser.set_defaults(run=run)
    summary = "write the add-in files and the self-test workbook, and install nothing"
    build = actions.add_parser("build", help=summary, description=summary)
    build.add_argument("-o", "--output", type=Path, default=Path(), metavar="FOLDER", help="default: this folder")
    build.add_argument("--lang", choices=LANGUAGES, default="en", help="language of the self-test workbook")
    build.set_defaults(run=_build)


def _hosts(args: argparse.Namespace) -> list[_Host]:
    from lsdxl.hosts.excel import setup as excel
    from lsdxl.hosts.libreoffice import setup as libreoffice

    known: dict[str, _Host] = {"excel": excel, "libreoffice": libreoffice}
    return [known[args.host]] if args.host else [host for host in known.values() if host.is_present()]


def _for_each(hosts: list[_Host], action: Callable[[_Host], str]) -> int:
    """One program's failure does not keep the other from being served."""
    failures = []
    for host in hosts:
        try:
            print(f"{host.NAME}: {action(host)}")
        except LsdError as error:
            failures.append(f"{host.NAME}: {error}")
    if len(failures) == len(hosts):
        raise LsdError("\n".join(failures) or _NO_HOST)
    for failure in failures:
        print(failure)
    return 1 if failures else 0


def _install(args: argparse.Namespace) -> int:
    hosts = _hosts(args)
    status = _for_each(hosts, lambda host: host.install())
    if not status:
        status = _report(hosts, troubles_only=True)
    suffix = "xlsm" if hosts[0].NAME == "Excel" else "xlsx"
    print(f"To check every formula, run 'lsdxl new self-test self-test.{suffix}' and open that workbook.")
    return status


def _uninstall(args: argparse.Namespace) -> int:
    return _for_each(_hosts(args), lambda host: host.uninstall())


def _findings(host: _Host) -> Iterator[Finding]:
    from lsdxl.hosts.findings import Finding

    try:
        yield from host.diagnose()
    except LsdError as error:
        yield Finding(f"It cannot be checked: {error}", "Do as that says, and run 'lsdxl doctor' again.")


def _report(hosts: list[_Host], *, troubles_only: bool = False) -> int:
    status = 0
    for host in hosts:
        for finding in _findings(host):
            if finding.cure:
                print(f"TROUBLE  {host.NAME}: {finding.fact}\n         Cure: {finding.cure}")
                status = 1
            elif not troubles_only:
                print(f"ok       {host.NAME}: {finding.fact}")
    return status


def _doctor(args: argparse.Namespace) -> int:
    print(f"lsdxl {__version__}")
    hosts = _hosts(args)
    if not hosts:
        print(f"TROUBLE  {_NO_HOST}")
        return 1
    return _report(hosts)


def _build(args: argparse.Namespace) -> int:
    from lsdxl.books import selftest
    from lsdxl.hosts import excel, lite
    from lsdxl.hosts.excel.vba import ADDIN_NAME
    from lsdxl.hosts.libreoffice import extension

    self_test = selftest.build(args.lang)
    outputs = [
        (ADDIN_NAME, excel.addin(), "Excel on Windows; it works only with this machine's Python"),
        (extension.FILE_NAME, extension.extension(), "LibreOffice; it works only with this machine's Python"),
        (lite.FILE_NAME, lite.module(), "xlwings Lite, for Excel on Mac and the web; untested there"),
        ("lsdxl-self-test.xlsx", self_test, "checks every formula in LibreOffice"),
        ("lsdxl-self-test.xlsm", excel.macro_twin(self_test), "checks every formula in Excel on Windows"),
    ]
    try:
        args.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise LsdError(f"{args.output}: the folder cannot be made ({error.strerror})") from None
    for name, _, _ in outputs:
        files.check_output(args.output / name)
    for name, data, purpose in outputs:
        files.write_bytes(args.output / name, data)
        print(f"{args.output / name}: {purpose}")
    return 0
