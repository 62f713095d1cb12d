"""The workbook that checks every formula in the user's own spreadsheet program.

No result is stored in it, so it cannot show a pass that was not calculated there.
"""

import datetime
import io
import math
from dataclasses import dataclass
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from lsdxl import __version__
from lsdxl.cells.registry import FUNCTIONS, CellFunction
from lsdxl.input import values
from lsdxl.text import Lang, Text

PASS = Text("pass", "合格")
FAIL = Text("FAIL", "不合格")
SUMMARY_CELL = "A3"
MODEL_CELL = "B5"
FIRST_ROW = 6
"""Of the list of formulas, counted from 0."""

_SHEET = Text("Self-test", "セルフテスト")
_INPUTS = Text("Inputs", "入力")
_TITLE = Text("lsdxl {} self-test", "lsdxl {} セルフテスト")
_ADVICE = Text(
    "If nothing is calculated, enable editing and macros, then press Ctrl+Alt+F9 (LibreOffice: Ctrl+Shift+F9). "
    "If a formula fails, choose 'Check the installation' on the lsdxl tab or menu, or run 'lsdxl doctor'.",
    "計算されない場合は、編集とマクロを有効にして Ctrl+Alt+F9(LibreOffice は Ctrl+Shift+F9)を押してください。"
    "不合格がある場合は、lsdxl のタブかメニューの「インストールの診断」、または lsdxl doctor を実行してください。",
)
_ALL_PASS = Text("All {} formulas pass", "{} 個の関数すべてが合格")
_SOME_FAIL = Text(" of {} formulas FAIL", " 個の関数が不合格(全 {} 個)")
_HEADINGS = (
    Text("Formula", "関数"),
    Text("Verdict", "判定"),
    Text("Calculated", "計算値"),
    Text("Known value", "既知の値"),
    Text("Agrees", "値が一致"),
    Text("Refuses a blank", "空白を拒否"),
    Text("Refuses #N/A", "#N/A を拒否"),
)
_BLANK = Text("This cell stays blank:", "このセルは空白のまま:")
_MODEL = Text("Model", "モデル")
_OWN_SHEET = Text("A sheet as the model", "シートをモデルにする")
_UNCALCULATED = ""
_MODEL_BETA = 80 / math.hypot(0.9 * 20, 6, 2 * 8)
"""Of 0.9 R − D − 2 L, with the normal variables below."""
_MODEL_VARIABLES = ("R", 200, 0.1), ("D", 60, 0.1), ("L", 20, 0.4)


@dataclass
class _Inputs:
    """The sheet of the examples' arguments, filled from the top."""

    sheet: Any
    bold: Any
    row: int = 2

    def reference(self, top: int, height: int = 1, width: int = 1) -> str:
        return f"'{self.sheet.name}'!{xl_range_abs(top, 1, top + height - 1, width)}"

    def write(self, function: CellFunction) -> list[str]:
        """The formula text of each of the function's arguments; empty for one that the example omits."""
        self.sheet.write_string(self.row, 0, function.name, self.bold)
        self.row += 1
        references = []
        for arg in function.args:
            rows = values.grid(function.example.args.get(arg.name), arg.name)
            references.append(self.reference(self.row, len(rows), len(rows[0])) if rows else "")
            if rows:
                self.sheet.write_string(self.row, 0, arg.name)
            for row in rows:
                self.sheet.write_row(self.row, 1, row)
                self.row += 1
        self.row += 1
        return references


def _call(function: CellFunction, args: list[str]) -> str:
    row, column = function.example.at
    call = f"{function.name}({','.join(args).rstrip(',')})"
    return f"INDEX({call},{row + 1},{column + 1})" if function.spills else call


def _refusals(function: CellFunction, args: list[str], blank: str) -> list[str]:
    """Calls that must fail: the last required argument blank, and the last argument #N/A."""
    required = [i for i, arg in enumerate(function.args) if arg.required]
    spoiled = [[*args[:i], blank, *args[i + 1 :]] for i in required[-1:]]
    return [_call(function, changed) for changed in [*spoiled, [*args[:-1], "NA()"]]] if spoiled else []


def _write_check(sheet: Any, row: int, function: CellFunction, inputs: _Inputs, lang: Lang, styles: Any) -> None:
    passed, failed = f'"{PASS.of(lang)}"', f'"{FAIL.of(lang)}"'
    result, known, first, last = (xl_rowcol_to_cell(row, column) for column in (2, 3, 4, 6))
    args, example = inputs.write(function), function.example
    call = _call(function, args)
    if example.gives is None:
        call, agrees = f"IF(ISERROR({call}),NA(),1)", f"{result}=1"
    else:
        sheet.write_number(row, 3, example.gives, styles["number"])
        allowed = f"{example.tolerance!r}*ABS({known})" if example.gives else repr(example.tolerance)
        agrees = f"AND(ISNUMBER({result}),ABS({result}-{known})<={allowed.upper()})"
    # Without the add-in every call is an error, which must not count as a refusal.
    refusals = [f"AND(ISNUMBER({result}),ISERROR({bad}))" for bad in _refusals(function, args, inputs.reference(0))]
    sheet.write_string(row, 0, function.name)
    verdict = f"=IF(COUNTIF({first}:{last},{passed})={1 + len(refusals)},{passed},{failed})"
    sheet.write_formula(row, 1, verdict, styles["verdict"], _UNCALCULATED)
    sheet.write_formula(row, 2, f"={call}", styles["number" if example.gives is not None else "unseen"], _UNCALCULATED)
    for column, check in enumerate([agrees, *refusals], 4):
        formula = f"=IF(IFERROR({check},FALSE),{passed},{failed})"
        sheet.write_formula(row, column, formula, styles["centred"], _UNCALCULATED)


def _write_model_check(book: Any, sheet: Any, lang: Lang, styles: Any) -> None:
    """The spreadsheet program must let lsdxl read formulas, a name and an array formula during a calculation."""
    model = book.add_worksheet(_MODEL.of(lang))
    model.write_row("A7", ["name", "cell", "distribution", "cov"], styles["heading"])
    for row, (name, value, cov) in enumerate(_MODEL_VARIABLES):
        model.write_row(row, 0, [name, value])
        model.write_row(7 + row, 0, [name, None, "normal", cov])
        model.write_formula(7 + row, 1, f"=B{row + 1}", None, _UNCALCULATED)
    model.write_column("C1", [0.9, 1, 2])
    book.define_name("model_strength", f"='{model.name}'!$B$1")
    model.write_array_formula("D2:D3", "{=B2:B3*C2:C3}", None, _UNCALCULATED)
    model.write_string("A5", "g")
    model.write_formula("B5", "=C1*model_strength-SUM(D2:D3)", None, _UNCALCULATED)
    sheet.write_string("A5", _OWN_SHEET.of(lang))
    verdict = f'=IF(IFERROR(ABS(C5-D5)<0.001,FALSE),"{PASS.of(lang)}","{FAIL.of(lang)}")'
    sheet.write_formula(MODEL_CELL, verdict, styles["verdict"], _UNCALCULATED)
    call = f"=BETA_FORM('{model.name}'!$B$5,'{model.name}'!$A$7:$D$10)"
    sheet.write_formula("C5", call, styles["number"], _UNCALCULATED)
    sheet.write_number("D5", _MODEL_BETA, styles["number"])


def build(lang: Lang, *, reads_formulas: bool = True) -> bytes:
    """`reads_formulas` is False for a host in which a sheet cannot be the model."""
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    book.set_properties({"title": _SHEET.of(lang), "author": "lsdxl", "created": datetime.datetime(2000, 1, 1)})
    styles = {
        name: book.add_format(style)
        for name, style in {
            "title": {"bold": True, "font_size": 14},
            "bold": {"bold": True},
            "advice": {"text_wrap": True, "valign": "top", "font_color": "#595959"},
            "heading": {"bold": True, "bottom": 1, "align": "center", "bg_color": "#D9E1F2"},
            "verdict": {"bold": True, "align": "center"},
            "centred": {"align": "center"},
            "number": {"num_format": "[<-0.001]-0.0000;[<0.001]0.000E+00;0.0000"},
            "unseen": {"num_format": ";;;"},
            "good": {"font_color": "#006100", "bg_color": "#C6EFCE"},
            "bad": {"font_color": "#9C0006", "bg_color": "#FFC7CE"},
        }.items()
    }
    sheet = book.add_worksheet(_SHEET.of(lang))
    inputs = _Inputs(book.add_worksheet(_INPUTS.of(lang)), styles["bold"])
    inputs.sheet.write_string(0, 0, _BLANK.of(lang))
    inputs.sheet.set_column(0, 0, 26)
    inputs.sheet.set_column(1, 12, 14)

    count, width = len(FUNCTIONS), len(_HEADINGS)
    for row, name in enumerate(sorted(FUNCTIONS), FIRST_ROW):
        _write_check(sheet, row, FUNCTIONS[name], inputs, lang, styles)
    passes = f'COUNTIF({xl_range_abs(FIRST_ROW, 1, FIRST_ROW + count - 1, 1)},"{PASS.of(lang)}")'
    good, bad = _ALL_PASS.of(lang).format(count), _SOME_FAIL.of(lang).format(count)
    sheet.write_string(0, 0, _TITLE.of(lang).format(__version__), styles["title"])
    summary = f'=IF({passes}={count},"{good}",({count}-{passes})&"{bad}")'
    sheet.write_formula(SUMMARY_CELL, summary, styles["title"], _UNCALCULATED)
    sheet.merge_range(3, 0, 3, width - 1, _ADVICE.of(lang), styles["advice"])
    sheet.set_row(3, 50)
    if reads_formulas:
        _write_model_check(book, sheet, lang, styles)
    sheet.write_row(FIRST_ROW - 1, 0, [heading.of(lang) for heading in _HEADINGS], styles["heading"])
    for word, style in ((PASS, "good"), (FAIL, "bad")):
        rule = {"type": "cell", "criteria": "==", "value": f'"{word.of(lang)}"', "format": styles[style]}
        sheet.conditional_format(FIRST_ROW - 2, 1, FIRST_ROW + count - 1, width - 1, rule)
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, width - 1, 15)
    sheet.hide_gridlines(2)
    for each in book.worksheets():
        each.set_paper(9)
        each.fit_to_pages(1, 0)
    book.close()
    return output.getvalue()
