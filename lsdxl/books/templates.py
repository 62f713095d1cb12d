"""The templates, and the stamp by which a workbook is known as one."""

from lsdxl import __version__
from lsdxl.books import calibration, coefficients, frame, member_check, own_sheet, system_reliability, test_data
from lsdxl.books.kit import Book, Template
from lsdxl.engine import Recalculation
from lsdxl.errors import LsdError
from lsdxl.text import Lang, shown, tr

TEMPLATES: dict[str, Template] = {
    "member-check": member_check.TEMPLATE,
    "own-sheet": own_sheet.TEMPLATE,
    "coefficients": coefficients.TEMPLATE,
    "system-reliability": system_reliability.TEMPLATE,
    "test-data": test_data.TEMPLATE,
    "frame": frame.TEMPLATE,
    "calibration": calibration.TEMPLATE,
}

NAME, LAYOUT, LANGUAGE = "lsdxl-template", "lsdxl-layout", "lsdxl-language"
"""Custom document properties."""


def build(name: str, lang: Lang, standard: str | None = None) -> bytes:
    """The template as an .xlsx file, with the stored value of every formula. `standard` is one of its `standards`."""
    template = TEMPLATES[name]
    book = Book(lang, template.title, {NAME: name, LAYOUT: str(template.layout), LANGUAGE: lang})
    (template.build if standard is None else template.standards[standard])(book)
    return book.to_bytes()


def template_of(workbook: Recalculation) -> Template | None:
    """The template that a workbook was made from. One from a later release is refused, not guessed at."""
    name = workbook.properties.get(NAME)
    if name is None:
        return None
    template, layout = TEMPLATES.get(name), workbook.properties.get(LAYOUT, "")
    if template is None or layout not in map(str, range(1, template.layout + 1)):
        raise LsdError(
            tr(
                f"this workbook is layout {shown(layout)} of the template {shown(name)}, "
                f"which lsdxl {__version__} does not know; upgrade lsdxl",
                f"このブックはテンプレート {shown(name)} のレイアウト {shown(layout)} で、"
                f"lsdxl {__version__} は対応していません。lsdxl を更新してください",
            )
        )
    return template
