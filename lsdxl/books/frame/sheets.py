"""The template's settings and results."""

from lsdxl.books.frame import inputs, wording
from lsdxl.books.frame.wording import AMOUNT, LOW_STRENGTH, REQUIRED
from lsdxl.books.kit import Book, Column, Formula, Sheet, look
from lsdxl.books.kit.book import Area
from lsdxl.books.kit.spills import Spill
from lsdxl.cells.frame_output import BASE_SHEAR, ROOF
from lsdxl.text import Text

TITLE = Text("Ultimate strength of a steel frame", "鉄骨ラーメンの終局耐力")

_PLOTTED = 150
_FRAME_WARNINGS, _SCATTER_WARNINGS = 6, 5
"""Rows for them. The last takes any more."""
_LOWER_ROW, _UPPER_ROW = 6, 7
_ZONES = [f'"{word}"' for word in wording.ZONES]
_NO_SAMPLES = "lsd_samples=0"


def _call(book: Book, output: str, rows: int = 0) -> str:
    """`rows` pads the table, so that it fills an array of a fixed size."""
    random = "lsd_correlation,lsd_samples,lsd_seed" if output == "statistics" else ",,"
    options = f'lsd_base,lsd_method,lsd_drift_limit,{random},"{book.lang}",{rows or ""},lsd_lean,lsd_residual'
    return f'LSD_FRAME({",".join(inputs.NAMES)},"{output}",{options})'


def _copy(source: Spill, row: int, column: int) -> Formula:
    return Formula(f"={source.copy(row, column)}")


def _cell(sheet: Sheet, row: int, column: int) -> str:
    return sheet.reference(Area(row, column, row, column))


def _warnings(sheet: Sheet, source: Spill, first: int, lines: list[int]) -> None:
    """A row for each, so many lines high."""
    for row, count in enumerate(lines, first):
        area = sheet.note(_copy(source, row, 1), "")
        sheet.raw.set_row(area.top, 16 * count)
        sheet.tint(area, f'$A${area.top + 1}<>""', "warning")


def _settings(sheet: Sheet) -> int:
    """Returns the row of the required base shear."""
    sheet.heading(Text("Settings", "設定"))
    name = Text("Example: three-storey office (illustrative figures)", "例: 3 階建て事務所(数値は例示)")
    sheet.field(Column(wording.PROJECT_LABEL), name, wording.PROJECT, span=2)
    sheet.field(Column(wording.BASE, choices=wording.BASES, style="center"), wording.BASES[0], "lsd_base")
    caution = Text("the others use plain hinges, and give no OK", "他は塑性ヒンジ法で、OK の判定は出しません")
    sheet.field(
        Column(wording.METHOD, choices=wording.METHODS, style="center"), wording.METHODS[0], "lsd_method", caution
    )
    leans = Column(wording.LEAN, "@", ["1/1000", "1/500", "1/400", "1/300", "1/200"], "center")  # not a date
    sheet.field(
        leans, "1/400", "lsd_lean", Text("of the columns; EN 1993 has up to 1/200", "柱の倒れ。EN 1993 では最大 1/200")
    )
    rolled = Text("÷ yield stress; up to 0.5 in stocky rolled H", "降伏応力度に対する比。広幅の圧延 H 形鋼は最大 0.5")
    sheet.field(Column(wording.RESIDUAL, "0.00", style="center"), 0.3, "lsd_residual", rolled)
    limits = Column(wording.DRIFT_LIMIT, "@", [wording.NONE, "1/100", "1/75", "1/50", "1/30"], "center")  # not a date
    stop = Text("the storey drift angle at which loading stops", "この層間変形角で載荷を止めます")
    sheet.field(limits, wording.NONE, "lsd_drift_limit", stop)
    linked = Text("of members' yield stresses, 0 to 1; illustrative", "部材間の降伏応力度の相関(0~1)。例示です")
    sheet.field(Column(wording.CORRELATION, "0.00", style="center"), 0.5, "lsd_correlation", linked)
    count = Column(Text("Monte Carlo samples", "モンテカルロ法の標本数"), "0", style="center")
    sheet.field(count, 200, "lsd_samples", Text("0: no statistics, for quick edits", "0 なら統計量を省略(編集中に)"))
    sheet.field(Column(wording.SEED, "0", style="center"), 0, "lsd_seed")
    return sheet.field(Column(wording.REQUIRED_LABEL, AMOUNT, style="center"), 800, REQUIRED).top


def _statistics(book: Book) -> tuple[Sheet, int]:
    """Returns the sheet and the row of the table's header."""
    sheet = book.sheet(wording.STATISTICS, wording.SCATTER, [18, 23, 23, 23, 23], landscape=False)
    sheet.note(wording.HOW_TO_READ)
    top, formats = sheet.row, ["", *wording.STATISTIC_FORMATS, "0"]
    most = _SCATTER_WARNINGS + _FRAME_WARNINGS
    formula = f'=IF({_NO_SAMPLES},"",{_call(book, "statistics", len(formats) + most)})'
    source = book.add_spill(formula, _cell(sheet, top, 0), 5, len(formats) + most)
    sheet.raw.set_row(top, 34)
    for i, number in enumerate(formats):
        for j in range(5 if i < len(formats) - 1 else 2):
            style = "header" if not i else "cell right" if j else "label"
            sheet.write(top + i, j, _copy(source, i, j), style, number)
    sheet.row += len(formats)
    _warnings(sheet, source, len(formats), [2] * most)
    sheet.raw.fit_to_pages(1, 1)
    return sheet, top


def _tables(book: Book) -> Spill:
    """Returns the curve."""
    sheet = book.sheet(wording.HINGES, wording.HINGE_ORDER, [9, 11, 11, 10, 18, 22, 14], landscape=False)
    sheet.note(wording.NAMING)
    sheet.spill(f"={_call(book, 'hinges')}", wording.HINGE_COLUMNS)
    title = Text("The curve's corners, and the storeys at ultimate strength", "曲線の折れ点と、終局時の各層")
    sheet = book.sheet(Text("Curve", "曲線"), title, [22, 18, 4, 9, 18, 18], landscape=False)
    top = sheet.row
    sheet.spill(f"={_call(book, 'storeys')}", wording.STOREY_COLUMNS, left=3)
    sheet.row = top
    sheet.spill(f"={_call(book, 'curve')}", wording.CURVE_COLUMNS)
    return book.spills[-1]


def _summary(sheet: Sheet, required_row: int) -> tuple[Spill, int]:
    """Returns the table and its first row on the sheet."""
    sheet.heading(wording.AT_MEANS)
    top, formats = sheet.row, [*wording.SUMMARY_FORMATS, "0"]
    rows = len(formats) + _FRAME_WARNINGS
    source = sheet.book.add_spill(f"={_call(sheet.book, 'summary', rows)}", _cell(sheet, top, 0), 3, rows)
    for i, number in enumerate(formats):
        for j, style in enumerate(("label", "cell center" + " bold" * (i < 2), "note")):
            sheet.write(top + i, j, _copy(source, i, j), style, number)
    sheet.row += len(formats)
    optional = sheet.book.quoted(Text("  (optional; illustrative)", "  (省略可。例示です)"))
    sheet.write(required_row, 2, Formula(f'=IFERROR({_cell(sheet, top, 2)},"")&{optional}'), "note")
    return source, top


def _limits(sheet: Sheet, statistics: Sheet, header: int, summary: int) -> None:
    sheet.heading(wording.LIMITS)
    limits = (wording.LOWER, "MIN", _LOWER_ROW, LOW_STRENGTH), (wording.UPPER, "MAX", _UPPER_ROW, "")
    for i, (label, worse, row, name) in enumerate(limits):
        both = statistics.reference(Area(header + row, 1 + 2 * i, header + row, 2 + 2 * i))
        area = sheet.field(
            Column(label, AMOUNT, style="center bold"), Formula(f'=IF({_NO_SAMPLES},"",{worse}({both}))'), name
        )
        sheet.write(area.top, 2, Formula(f'=IFERROR({_cell(sheet, summary + i, 2)},"")'), "note")


def _verdict(sheet: Sheet, area: Area, summary: int) -> None:
    say, strength = sheet.book.quoted, _cell(sheet, summary, 1)
    warned = f"{_cell(sheet, summary + len(wording.SUMMARY_FORMATS), 1)}>0"
    failed = Text(
        "Not calculated: =LSD_WHY() in a free cell gives the reason. For #NAME?, run 'lsdxl addin install'",
        "計算できません。理由は空いたセルの =LSD_WHY() で分かります。#NAME? のときは lsdxl addin install を実行",
    )
    steps = [
        (f"OR(ISERROR({strength}),ISERROR({LOW_STRENGTH}))", failed),
        (f'{REQUIRED}&""=""', wording.NO_REQUIREMENT),
        (f"OR(NOT(ISNUMBER({REQUIRED})),N({REQUIRED})<=0)", wording.BAD_REQUIREMENT),
        (f"NOT(ISNUMBER({LOW_STRENGTH}))", wording.NO_STATISTICS),
        (f"{LOW_STRENGTH}<{REQUIRED}", wording.MISSED),
        (f"AND(lsd_method<>{_ZONES[0]},lsd_method<>{_ZONES[1]})", wording.NO_ZONES),
    ]
    met = f'{say(wording.MET)}&IF({warned},{say(wording.BUT)},"")'
    formula = "".join(f"IF({condition},{say(words)}," for condition, words in steps) + met + ")" * len(steps)
    sheet.write(area.top, 0, Formula(f"={formula}"), "bold bad")
    sheet.define("lsd_status", area._replace(right=0))
    shown = f"$A${area.top + 1}"
    sheet.tint(area, f"{shown}={say(wording.MET)}", "good")
    sheet.tint(area, f'OR(LEFT({shown},2)="OK",{shown}={say(wording.NO_REQUIREMENT)})', "warning")


def _plot_data(sheet: Sheet, curve: Spill) -> Area:
    """Every corner of the curve, or an even selection of very many. The last fills the spare rows."""
    sheet.heading(Text("Points of the chart", "グラフの点"))
    corners = Column(Text("corners", "折れ点の数"), style="center")
    count = sheet.reference(sheet.field(corners, Formula(f"=COUNT({curve.column(0)})")))
    for j in (0, 1):
        sheet.write(sheet.row, j, _copy(curve, 0, j), "header")
        for k in range(_PLOTTED):
            corner = f"MIN({count},ROUND(1+{k}*MAX(1,({count}-1)/{_PLOTTED - 1}),0))"
            point = Formula(f'=IF({count}=0,"",INDEX({curve.column(j)},1+{corner}))')
            sheet.write(sheet.row + 1 + k, j, point, "cell", AMOUNT)
    return Area(sheet.row + 1, 0, sheet.row + _PLOTTED, 1)


def _plot(sheet: Sheet, row: int, data: Area, summary: int) -> None:
    book, (blue, orange) = sheet.book, ({"color": f"#{colour}"} for colour in look.SERIES[:2])
    x, y = (f"={sheet.reference(data._replace(left=j, right=j))}" for j in (0, 1))
    chart = book.raw.add_chart({"type": "scatter", "subtype": "straight"})
    chart.add_series({"name": book.say(wording.AT_MEANS), "categories": x, "values": y, "line": blue | {"width": 2}})
    peak = {"categories": f"={_cell(sheet, summary + 1, 1)}", "values": f"={_cell(sheet, summary, 1)}"}
    dot = {"type": "circle", "size": 8, "fill": orange, "border": orange}
    chart.add_series(peak | {"name": book.say(wording.ULTIMATE), "line": {"none": True}, "marker": dot})
    font = {"name": book.say(look.FONT), "size": 9, "bold": False, "color": f"#{look.GREY}"}
    grid = {"visible": True, "line": {"color": f"#{look.PALE}"}}
    axis = {"name_font": font, "num_font": font, "num_format": "General", "major_gridlines": grid}
    chart.set_x_axis(axis | {"name": book.say(ROOF)})
    chart.set_y_axis(axis | {"name": book.say(BASE_SHEAR), "label_position": "low"})
    chart.set_title({"name": book.say(wording.CURVE), "name_font": font | {"size": 11, "bold": True}})
    chart.set_legend({"position": "bottom", "font": font})
    chart.set_size({"width": 470, "height": 500})
    sheet.raw.insert_chart(row, len(sheet.widths) - 1, chart, {"x_offset": 6})


def build(book: Book) -> None:
    sheet = book.sheet(Text("Result", "結果"), TITLE, [26, 17, 42, 70])
    sheet.note(
        Text(
            "Describe the frame on the sheets Frame and Members. Yellow cells are inputs. Gravity load acts first; "
            "then the lateral loads grow until the frame can take no more.",
            "「骨組」と「部材」のシートに骨組を入力してください。黄色のセルが入力欄です。"
            "鉛直荷重を載荷した後、最大耐力に達するまで水平力を増やします。",
        )
    )
    status = sheet.note(Formula('=""'), "bold bad")
    required_row = _settings(sheet)
    source, summary = _summary(sheet, required_row)
    inputs.write(book)
    curve = _tables(book)
    _limits(sheet, *_statistics(book), summary)
    _verdict(sheet, status, summary)
    sheet.row += 1
    _warnings(sheet, source, len(wording.SUMMARY_FORMATS) + 1, [2, 2] + [1] * (_FRAME_WARNINGS - 2))
    sheet.note(wording.ASSUMPTIONS)
    sheet.raw.print_area(0, 0, sheet.row - 1, len(sheet.widths) - 1)
    sheet.raw.fit_to_pages(1, 1)
    _plot(sheet, status.top + 2, _plot_data(sheet, curve), summary)
