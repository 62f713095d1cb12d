"""From a workbook to its calculation report."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from lsdxl import __version__, files
from lsdxl.books import formula_list, member_check, templates
from lsdxl.books.failures import Entry, gathered
from lsdxl.books.kit import Column, Page, Report, Template
from lsdxl.books.kit.report import Facts
from lsdxl.engine import Failure, Recalculation, recalculate
from lsdxl.errors import LsdError
from lsdxl.input import delimited
from lsdxl.text import Lang, Text

_FAILED = Text("Cells that failed", "計算できないセル")
_FAILURE_COLUMNS = Column(Text("Cell", "セル")), Column(Text("Formula", "数式")), Column(Text("Reason", "理由"))
_ON_SUMMARY = 10


def _with_csv(path: Path, workbook: Recalculation, csv: delimited.Source) -> Recalculation:
    template = templates.template_of(workbook)
    if template is None or template.from_csv is None:
        able = " and ".join(name for name, each in templates.TEMPLATES.items() if each.from_csv)
        raise LsdError(f"{path}: --csv needs a workbook made from one of the templates {able}")
    try:
        names = template.from_csv(csv.rows, workbook)
    except LsdError as error:
        raise LsdError(f"{csv.path}: {error}") from None
    if missing := [name for name in names if workbook.named(name) is None]:
        raise LsdError(f"{path}: the defined name {missing[0]}, which the CSV file fills, has been deleted")
    return recalculate(path, names=names)


def _opening(page: Page, facts: Facts, sources: Sequence[tuple[Path, str]], failures: Sequence[Entry]) -> None:
    made = f"lsdxl {__version__}, {datetime.date.today():%Y-%m-%d}"
    inputs = [(Text("Input", "入力"), f"{path.name}\nSHA-256 {digest}") for path, digest in sources]
    page.gap()
    page.facts([*facts, *inputs, (Text("Calculated by", "計算"), made)])
    if failures:
        page.heading(_FAILED)
        count, half = len(page.widths), sum(page.widths) / 2
        middle = min(range(2, count), key=lambda end: abs(sum(page.widths[:end]) - half))
        spans = [1, middle - 1, count - middle]
        page.table(_FAILURE_COLUMNS, failures[:_ON_SUMMARY], spans=spans)
    if len(failures) > _ON_SUMMARY:
        page.note(
            Text("{:,} more are on the last sheet.", "ほか {:,} 件は最後のシートにあります。").format(
                len(failures) - _ON_SUMMARY
            ),
            "bad",
        )


def _write(workbook: Recalculation, template: Template | None, failures: Sequence[Entry], report: Report) -> None:
    """The template's own pages, if it has any to show, and a list of the calls that they do not cover."""
    if template is None and any(call.function == "LSD_CHECK" for call in workbook.calls):
        member_check.write_report(workbook, report)
    elif template and template.report:
        template.report(workbook, report)
    covered = template.reported if template and not report.is_empty else ()
    calls = [call for call in workbook.calls if call.function not in covered]
    if calls or report.is_empty:
        formula_list.write(calls, report)
    if len(failures) > _ON_SUMMARY:
        page = report.page(Text("Failed cells", "エラーのセル"), _FAILED, [22, 50, 70])
        wrapped = [Column(column.heading, style="wrap") for column in _FAILURE_COLUMNS]
        page.table(wrapped, failures, long=True)


def write_report(
    path: Path, output: Path, lang: Lang | None = None, csv: delimited.Source | None = None
) -> tuple[Report, Sequence[Failure]]:
    """Recalculate the workbook at `path`, and write its report. The language is by default the template's."""
    workbook = recalculate(path)
    sources = [(path, workbook.sha256), *([(csv.path, csv.sha256)] if csv else [])]
    if csv:
        workbook = _with_csv(path, workbook, csv)
    template, failures = templates.template_of(workbook), gathered(workbook.failures)
    report = Report(
        lang or ("ja" if workbook.properties.get(templates.LANGUAGE) == "ja" else "en"),
        lambda page, facts: _opening(page, facts, sources, failures),
        f"lsdxl {__version__}   SHA-256 {' + '.join(digest[:16] for _, digest in sources)}",
    )
    report.passed = not failures
    try:
        _write(workbook, template, failures, report)
        files.write_bytes(output, report.to_bytes())
    finally:
        report.discard()
    return report, workbook.failures
