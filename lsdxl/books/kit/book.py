"""Writing a template: sheets filled from the top with notes, input cells, tables and live formulas."""

import datetime
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from lsdxl.books.kit import look, spills
from lsdxl.books.kit.look import Tone, Words
from lsdxl.engine import recalculate
from lsdxl.errors import LsdError
from lsdxl.text import Lang, Text, tr

LAST_ROW = 2**20 - 1
COPIED_ROWS = 31
"""Of a table with no set height: one printed page. The rest follows as an array."""
_CUT = Text("More rows: see the sheet {}", "続きはシート「{}」を参照")
_BARE_REFERENCE = re.compile(r"(?<![\w!:$.])\$?[A-Z]{1,3}\$?[0-9]+(?![\w(!])")
_RULED = {"border": 1, "border_color": f"#{look.RULE}"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": f"#{look.NAVY}"},
    "heading": {"bold": True, "font_size": 11, "font_color": f"#{look.NAVY}"},
    "note": {"font_color": f"#{look.GREY}"},
    "header": {"bold": True, "font_color": f"#{look.WHITE}", "bg_color": f"#{look.NAVY}", "align": "center"}
    | {"text_wrap": True, **_RULED},
    "label": {"bg_color": f"#{look.PALE}", **_RULED},
    "input": {"font_color": f"#{look.INPUT_INK}", "bg_color": f"#{look.INPUT_FILL}", **_RULED},
    "cell": _RULED,
    "bold": {"bold": True},
    "wrap": {"text_wrap": True},
    **{side: {"align": side} for side in ("left", "center", "right")},
    **{tone: {"font_color": f"#{ink}", "bg_color": f"#{fill}"} for tone, (ink, fill) in look.TONES.items()},
}


class Formula(str):
    """Text that is written as a formula. All other text stays text."""


Value = Words | Formula | float | None


@dataclass(frozen=True)
class Column:
    """`number` is a number format, `choices` a drop-down list or a formula for one, `style` more style names."""

    heading: Words = ""
    number: str = ""
    choices: Sequence[Words] | Formula = ()
    style: str = ""


class Area(NamedTuple):
    """Rows and columns count from 0, and include both ends."""

    top: int
    left: int
    bottom: int
    right: int


class Book:
    """`raw` is the XlsxWriter workbook, for what this class does not offer."""

    def __init__(self, lang: Lang, title: Text, properties: Mapping[str, str]) -> None:
        self.lang = lang
        self._file = io.BytesIO()
        font = {"font_name": look.FONT.of(lang), "font_size": look.FONT_SIZE, "valign": "vcenter"}
        self.raw: Any = xlsxwriter.Workbook(self._file, {"in_memory": True, "default_format_properties": font})
        self.raw.set_properties({"title": title.of(lang), "author": "lsdxl", "created": datetime.datetime(2000, 1, 1)})
        for name, value in properties.items():
            self.raw.set_custom_property(name, value)
        self._formats: dict[tuple[str, str], Any] = {}
        self._sheets: list[Sheet] = []
        self.spills: list[spills.Spill] = []

    def say(self, words: Words) -> str:
        return look.say(words, self.lang)

    def quoted(self, words: Words) -> str:
        """The phrase as a text constant for a formula."""
        return '"' + self.say(words).replace('"', '""') + '"'

    def style(self, names: str = "", number: str = "") -> Any:
        """The format made of these style names, such as 'input center'."""
        if (names, number) not in self._formats:
            merged = {key: value for name in names.split() for key, value in _STYLES[name].items()}
            self._formats[names, number] = self.raw.add_format(merged | ({"num_format": number} if number else {}))
        return self._formats[names, number]

    def sheet(self, name: Text, title: Words, widths: Sequence[float], *, landscape: bool = True) -> "Sheet":
        self._sheets.append(Sheet(self, name, title, widths, landscape))
        return self._sheets[-1]

    def add_spill(self, formula: str, shown_at: str, width: int, rows: int) -> spills.Spill:
        if bare := _BARE_REFERENCE.search(re.sub('"[^"]*"', "", formula)):
            raise ValueError(f"{bare[0]} needs its sheet's name, since the formula will stand on another: {formula}")
        left = sum(spill.width + 1 for spill in self.spills)
        self.spills.append(spills.Spill(self.say(spills.SHEET), formula, shown_at, left, width, rows))
        return self.spills[-1]

    def _write_spills(self) -> None:
        sheet = self.sheet(spills.SHEET, spills.SHEET, [14] * 8)
        sheet.note(spills.NOTE)
        sheet.raw.print_area(0, 0, 1, 7)
        for spill in self.spills:
            sheet.write(spills.TOP - 1, spill.left, f"→ {spill.shown_at}", "bold")
            sheet.raw.set_column(spill.left, spill.left + spill.width, 14)
            sheet.raw.write_dynamic_array_formula(*(spills.TOP, spill.left) * 2, spill.formula)

    def to_bytes(self) -> bytes:
        """The .xlsx file, with the stored value of every formula."""
        if self.spills:
            self._write_spills()
        for sheet in self._sheets:
            sheet.finish()
        self.raw.close()
        calculated = recalculate(self._file.getvalue())
        if calculated.failures:
            first = calculated.failures[0]
            raise LsdError(tr(f"the template does not calculate: {first}", f"テンプレートを計算できません: {first}"))
        return spills.for_libreoffice(
            calculated.to_bytes(), f"xl/worksheets/sheet{len(self.raw.worksheets())}.xml", self.spills
        )


class Sheet:
    """Each method writes at `row`, counted from 0, and moves it down. `raw` is the XlsxWriter worksheet."""

    def __init__(self, book: Book, name: Text, title: Words, widths: Sequence[float], landscape: bool) -> None:
        self.book, self.widths, self.row = book, widths, 1
        self.raw: Any = book.raw.add_worksheet(book.say(name))
        self._only_notes = True
        self._copies: dict[tuple[int, int], Formula] = {}
        self._last_rules: list[tuple[Area, dict[str, Any]]] = []
        for column, width in enumerate(widths):
            self.raw.set_column(column, column, width)
        self.raw.hide_gridlines(2)
        self.raw.set_paper(9)  # A4
        self.raw.fit_to_pages(1, 0)
        self.raw.set_margins(0.5, 0.5, 0.6, 0.7)
        self.raw.set_footer("&L&8&F: &A&R&8&P / &N")
        if landscape:
            self.raw.set_landscape()
        self.raw.set_row(0, 28)
        self.write(0, 0, title, "title")

    @property
    def prefix(self) -> str:
        """What goes before an address, in a formula on another sheet."""
        return f"{quote_sheetname(self.raw.name)}!"

    def reference(self, area: Area) -> str:
        return f"{self.prefix}{xl_range_abs(*area)}"

    def define(self, name: str, area: Area) -> None:
        self.book.raw.define_name(name, f"={self.reference(area)}")

    def define_growing(self, name: str, left: int, right: int) -> None:
        """Name these columns from row 1 to well below the last filled cell of the first, however much is pasted.

        Whole columns would cost LibreOffice seconds at every edit, so they are used only if something lies far below.
        """
        first, last = xl_col_to_name(left, col_abs=True), xl_col_to_name(right, col_abs=True)
        whole, enough = f"{self.prefix}{first}:{last}", f"COUNTA({self.prefix}{first}:{first})+1000"
        near = f"INDEX({whole},1,1):INDEX({whole},{enough},COLUMNS({whole}))"
        rows = f"IF(COUNTA({near})=COUNTA({whole}),{enough},ROWS({whole}))"
        self.book.raw.define_name(name, f"=INDEX({whole},1,1):INDEX({whole},{rows},COLUMNS({whole}))")

    def write(self, row: int, column: int, value: Value, style: str = "", number: str = "") -> None:
        """One cell anywhere. It does not move `row`. In a `spill`, None changes only the format."""
        form = self.book.style(style, number)
        if value is None:
            value = self._copies.get((row, column))
        if isinstance(value, Formula):
            self.raw.write_formula(row, column, str(value), form)
        elif value is None or value == "":
            self.raw.write_blank(row, column, None, form)
        elif isinstance(value, Text | str):
            self.raw.write_string(row, column, self.book.say(value), form)
        else:
            self.raw.write_number(row, column, value, form)

    def heading(self, words: Words) -> None:
        """After a blank row."""
        self.raw.set_row(self.row + 1, 20)
        self.write(self.row + 1, 0, words, "heading")
        self.row += 2

    def note(self, value: Words | Formula, style: str = "note") -> Area:
        """A paragraph across the sheet. A formula gets one line."""
        area = Area(self.row, 0, self.row, len(self.widths) - 1)
        self.raw.merge_range(*area, "", self.book.style(f"wrap {style}"))
        self.write(self.row, 0, value, f"wrap {style}")
        text = "" if isinstance(value, Formula) else self.book.say(value)
        self.raw.set_row(self.row, look.height_of(text, sum(self.widths), self.book.lang) + 4 * (not text))
        self.row += 1
        return area

    def field(self, column: Column, value: Value, name: str = "", note: Words = "", *, span: int = 1) -> Area:
        """A label, a value `span` columns wide, and a note. The value is an input unless it is a formula."""
        self._only_notes = False
        area, style = Area(self.row, 1, self.row, 1), "cell" if isinstance(value, Formula) else "input"
        style += f" {column.style}"
        self.write(self.row, 0, column.heading, "label")
        if span > 1:
            self.raw.merge_range(self.row, 1, self.row, span, "", self.book.style(style))
        self.write(self.row, 1, value, style, column.number)
        if note:
            self.write(self.row, span + 1, f" {self.book.say(note)}", "note")
        self._offer(area, column.choices)
        if name:
            self.define(name, area)
        self.row += 1
        return area

    def table(
        self,
        columns: Sequence[Column],
        rows: Sequence[Sequence[Value]],
        name: str = "",
        *,
        spare: int = 0,
        inputs: bool = False,
        left: int = 0,
    ) -> Area:
        """A header, the rows and `spare` blank rows. Returns the area below the header.

        With a `name` it is an input table. That name starts at row 1 if only notes stand above, so that a message's
        row is the sheet's. `inputs` marks the cells as inputs without naming them.
        """
        top = 0 if self._only_notes else self.row
        self._only_notes = False
        area = Area(self.row + 1, left, self.row + len(rows) + spare, left + len(columns) - 1)
        headings = zip(columns, self.widths[left:], strict=False)
        heights = (look.height_of(self.book.say(c.heading), width, self.book.lang) for c, width in headings)
        self.raw.set_row(self.row, max(heights))
        for j, column in enumerate(columns):
            self.write(self.row, left + j, column.heading, "header")
            for i, row in enumerate([*rows, *[()] * spare], area.top):
                value = row[j] if j < len(row) else None
                kind = "input" if (name or inputs) and not isinstance(value, Formula) else "cell"
                self.write(i, left + j, value, f"{kind} {column.style}", column.number)
            self._offer(Area(area.top, left + j, area.bottom, left + j), column.choices)
        for i, row in enumerate(rows, area.top):
            self._fit_row(i, zip(row, columns, self.widths[left:], strict=False))
        if name:
            self.define(name, area._replace(top=top))
        self.row = area.bottom + 1
        return area

    def _fit_row(self, row: int, cells: Iterable[tuple[Value, Column, float]]) -> None:
        """Not every viewer fits a row to its wrapped text."""
        heights = [
            look.height_of(self.book.say(value), width, self.book.lang)
            for value, column, width in cells
            if "wrap" in column.style and isinstance(value, Text | str) and not isinstance(value, Formula)
        ]
        if heights:
            self.raw.set_row(row, max(heights))

    def spill(
        self, formula: str, columns: Sequence[Column], height: int = 0, *, header: bool = True, left: int = 0
    ) -> Area:
        """Show a formula that returns a table, in `height` rows. With no height it may fill the sheet.

        `columns` give the formats. The headings come from the formula, in its first row if `header`.
        The formula itself is the last of `book.spills`.
        """
        self._only_notes = False
        area = Area(self.row, left, self.row + height - 1 if height else LAST_ROW, left + len(columns) - 1)
        room = height + (height > 1) if height else spills.UNBOUNDED_ROWS
        source = self.book.add_spill(formula, self.prefix + xl_rowcol_to_cell(self.row, left), len(columns), room)
        copied = height or COPIED_ROWS
        for j, column in enumerate(columns):
            for i in range(copied):
                copy = source.copy(i, j)
                if i == height - 1 > 0 and j == 0:
                    copy = f"IF({source.has_row(height)},{self.book.quoted(_CUT.format(spills.SHEET))},{copy})"
                self._copies[self.row + i, left + j] = Formula(f"={copy}")
                self.write(self.row + i, left + j, None, "header" if header and not i else column.style, column.number)
            if not height:
                form = self.book.style(column.style, column.number)
                self.raw.set_column(left + j, left + j, self.widths[left + j], form)
        if not height:
            rest, form = (self.row + copied, left), self.book.style(columns[0].style, columns[0].number)
            self.raw.write_dynamic_array_formula(*rest, *rest, f"={source.rest(copied)}", form)
            if header:
                self.keep_in_view(self.row)
        self.raw.ignore_errors({"formula_differs": "A1:XFD1048576"})
        ruled = self.book.raw.add_format({"bottom": 1, "bottom_color": f"#{look.RULE}"})
        filled = f'={xl_rowcol_to_cell(self.row, left, col_abs=True)}<>""'
        self._last_rules.append((area, {"type": "formula", "criteria": filled, "format": ruled}))
        self.row += copied
        return area

    def finish(self) -> None:
        """LibreOffice applies only a cell's first conditional format, so the tints must precede these."""
        for area, rule in self._last_rules:
            self.raw.conditional_format(*area, rule)

    def tint(self, area: Area, condition: str, tone: Tone) -> None:
        """Colour the cells where `condition` holds. In it, {} stands for each cell."""
        ink, fill = look.TONES[tone]
        form = self.book.raw.add_format({"font_color": f"#{ink}", "bg_color": f"#{fill}"})
        rule = "=" + condition.replace("{}", xl_rowcol_to_cell(area.top, area.left))
        self.raw.conditional_format(*area, {"type": "formula", "criteria": rule, "format": form})

    def _offer(self, area: Area, choices: Sequence[Words] | Formula) -> None:
        if choices:
            source = str(choices) if isinstance(choices, Formula) else [self.book.say(word) for word in choices]
            self.raw.data_validation(*area, {"validate": "list", "source": source, "error_type": "warning"})

    def offer_below(self, area: Area, columns: Sequence[Column]) -> None:
        """Continue a table's drop-down lists to the end of the sheet."""
        for j, column in enumerate(columns, area.left):
            self._offer(Area(area.bottom + 1, j, LAST_ROW, j), column.choices)

    def keep_in_view(self, header_row: int) -> None:
        """On the screen and on every printed page."""
        self.raw.freeze_panes(header_row + 1, 0)
        self.raw.repeat_rows(header_row)
