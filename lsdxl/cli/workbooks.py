"""`lsdxl new`, `lsdxl recalc` and `lsdxl report`. Each imports what it needs when it runs, so that help is quick."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lsdxl import files
from lsdxl.cli.status import printable, showing_progress
from lsdxl.errors import LsdError
from lsdxl.text import LANGUAGES, shown, suggest

if TYPE_CHECKING:
    from lsdxl.engine import Failure

_SELF_TEST = "self-test"


def add_commands(commands: argparse._SubParsersAction) -> None:  # type: ignore[type-arg]
    summary = "write a template workbook, or list the templates"
    new = commands.add_parser("new", help=summary, description=summary)
    new.add_argument("template", nargs="?", metavar="TEMPLATE")
    new.add_argument("path", nargs="?", type=Path, metavar="PATH", help=".xlsx, or .xlsm for Excel on Windows")
    new.add_argument("--lang", choices=LANGUAGES, default="en", help="default: en")
    new.set_defaults(run=_new)
    for name, run, summary in (
        ("recalc", _recalc, "evaluate every formula, and change only the stored values"),
        ("report", _report, "recalculate, then write a calculation report"),
    ):
        parser = commands.add_parser(name, help=summary, description=summary)
        parser.add_argument("book", type=Path, metavar="BOOK", help="an .xlsx or .xlsm workbook; it is not changed")
        parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT")
        parser.set_defaults(run=run)
    parser.add_argument("--lang", choices=LANGUAGES, help="default: the template's language, or en")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="take the member forces or the samples from this file")
    parser.add_argument("--encoding", metavar="NAME", help="of the CSV file, if not UTF-8, UTF-16 or Shift-JIS")


def _check_suffix(path: Path, *allowed: str) -> None:
    if path.suffix.lower() not in allowed:
        raise LsdError(f"{path}: the name must end in {' or '.join(allowed)}, or Excel will not open the file")


def _new(args: argparse.Namespace) -> int:
    from lsdxl.books import selftest, templates
    from lsdxl.hosts.excel import macro_twin

    summaries = {name: template.summary for name, template in templates.TEMPLATES.items()}
    summaries[_SELF_TEST] = "shows whether every formula works in your own spreadsheet program"
    if args.template is None:
        print("\n".join(f"{name:20}{summary}" for name, summary in summaries.items()))
        return 0
    if args.template not in summaries:
        raise LsdError(f"{shown(args.template)} is not a template; {suggest(args.template, summaries)}")
    path = args.path or Path(f"{args.template}.xlsx")
    _check_suffix(path, ".xlsx", ".xlsm")
    files.check_output(path)
    if path.exists():
        raise LsdError(f"{path}: this file exists and may hold your work; choose another name")
    with showing_progress():
        data = selftest.build(args.lang) if args.template == _SELF_TEST else templates.build(args.template, args.lang)
    files.write_bytes(path, macro_twin(data) if path.suffix.lower() == ".xlsm" else data)
    print(f"Wrote {path}")
    return 0


def _finish(failures: Sequence[Failure], lines: Sequence[str], output: Path) -> None:
    from lsdxl.books.failures import gathered

    failed = [f"{each.place}: {each.reason}" for each in gathered(failures)]
    print(printable("\n".join([*(["These cells failed:", *failed] if failed else []), *lines, f"Wrote {output}"])))


def _recalc(args: argparse.Namespace) -> int:
    from lsdxl.books import member_check
    from lsdxl.engine import recalculate

    files.check_output(args.output, [args.book])
    if args.book.suffix.lower() in (".xlsx", ".xlsm"):
        _check_suffix(args.output, args.book.suffix.lower())
    with showing_progress():
        workbook = recalculate(args.book)
        files.write_bytes(args.output, workbook.to_bytes())
    not_ok = member_check.not_ok(workbook)
    _finish(workbook.failures, not_ok, args.output)
    return 1 if workbook.failures or not_ok else 0


def _report(args: argparse.Namespace) -> int:
    from lsdxl.books.reporting import write_report
    from lsdxl.input import delimited

    if args.book.suffix.lower() in (".csv", ".tsv", ".txt"):
        raise LsdError(f"{args.book}: give a workbook, and this file with it: lsdxl report BOOK --csv FILE -o OUT")
    if args.encoding and not args.csv:
        raise LsdError("--encoding is for the file that --csv names")
    files.check_output(args.output, [args.book, *([args.csv] if args.csv else [])])
    _check_suffix(args.output, ".xlsx")
    with showing_progress():
        csv = delimited.read(args.csv, args.encoding) if args.csv else None
        report, failures = write_report(args.book, args.output, args.lang, csv)
    _finish(failures, report.lines, args.output)
    return 0 if report.passed else 1
