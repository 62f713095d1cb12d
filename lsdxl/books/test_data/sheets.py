"""The sheets of the template."""

import itertools

from xlsxwriter.utility import xl_rowcol_to_cell

from lsdxl.books.kit import Book, Column, Formula, Sheet, look
from lsdxl.books.kit.book import Area
from lsdxl.books.test_data import example, load_sheets, wording
from lsdxl.books.test_data.load_sheets import DATED, with_loads
from lsdxl.books.test_data.wording import DATES, LOAD, RESISTANCE, START_MONTH, TARGET, TERMS
from lsdxl.moments.sample_size import SAMPLE_METHODS
from lsdxl.probability.fitting import CANDIDATES, MIN_SAMPLES
from lsdxl.text import Text

TITLE = Text("Reliability from test data", "試験データによる信頼性評価")

_PLOTTED = 120
_WORKING = "lsd_working"
_NO_PAIR = f"MIN(COUNTA({RESISTANCE}),COUNTA({LOAD}))<{MIN_SAMPLES}"


def _at(row: int, column: int) -> str:
    return str(xl_rowcol_to_cell(row, column, True, True))


def _looked_up(sheet: Sheet, fit: Area, name: str, column: int) -> str:
    """From the row of that name. In LibreOffice, VLOOKUP finds no text that an add-in returned."""
    names, wanted = (sheet.reference(fit._replace(left=j, right=j)) for j in (0, column))
    return f'INDEX({wanted},MATCH({name}&"*",{names},0))'


def _notes(sheet: Sheet, text: str) -> None:
    """Room for the names of flagged values, which stands out once it holds any."""
    area = sheet.note(Formula(f'=IFERROR({text}&"","")'), "")
    sheet.raw.set_row(area.top, 56)
    sheet.tint(area, f'{_at(area.top, 0)}<>""', "warning")


def _start(book: Book) -> Sheet:
    sheet = book.sheet(Text("Result", "結果"), TITLE, [38, 16, 56])
    sheet.note(
        Text(
            "Paste measured strengths and load effects on the sheet Samples. Yellow cells are inputs. The other sheets "
            "fit distributions to each sample, which also works with one sample alone.",
            "「標本」のシートに耐力と荷重効果の測定値を貼り付けてください。黄色のセルが入力欄です。"
            "他のシートでは各標本に分布を当てはめます(片方の標本だけでも使えます)。",
        )
    )
    sheet.heading(Text("Settings", "設定"))
    name = Text(
        "Example: brace connection under wind (illustrative figures)", "例: 風荷重を受けるブレース接合部(数値は例示)"
    )
    sheet.field(Column(Text("Project", "物件")), name, wording.PROJECT, span=2)
    chosen = Text("illustrative: choose your own", "例示です。設計者が定めてください")
    sheet.field(Column(wording.TARGET_BETA, "0.00", style="center"), 2.5, TARGET, chosen)
    level = Column(TERMS["confidence"], "0%", style="center")
    sheet.field(level, 0.95, "lsd_confidence", Text("50% to 99%", "50%~99%"))
    methods = Column(TERMS["method"], choices=SAMPLE_METHODS, style="center")
    suits = Text("auto suits every sample size", "auto はどのサンプルサイズにも向きます")
    sheet.field(methods, "auto", "lsd_method", suits)
    even = Text("the sample size at which its weight is a half", "その重みが 1/2 になるサンプルサイズ")
    sheet.field(Column("N0", style="center"), 20, "lsd_n0", even)
    month = Column(
        Text("A year of records starts in month", "観測記録の 1 年の開始月"),
        choices=("auto", "1", "4", "8", "10"),
        style="center",
    )
    sheet.field(
        month,
        "auto",
        START_MONTH,
        Text("auto: 8 if the large values come in winter, else 1", "auto: 大きな値が冬に出るなら 8、他は 1"),
    )
    return sheet


def _samples(book: Book) -> None:
    sheet = book.sheet(Text("Samples", "標本"), Text("Samples", "標本"), [28, 28, 40], landscape=False)
    sheet.note(
        Text(
            "Clear the illustrative values and paste your own, as many as you have. Both columns must be the same "
            "quantity in the same unit: turn wind speeds into member forces first. Blanks are skipped, and flagged "
            "values are left out and named. Loads with dates beside them, daily or monthly, become annual maxima.",
            "例示の値を消去して、測定値を貼り付けてください(個数は任意)。2 つの列は同じ単位の同じ量とします"
            "(風速は先に部材力へ換算)。空白は飛ばし、記号つきの値は除外して注記します。"
            "日別や月別の荷重は、隣に日付を入れると年最大値に換算します。",
        )
    )
    columns = Column(Text("resistance (kN)", "耐力 (kN)")), Column(Text("load (kN)", "荷重 (kN)"))
    dates = Column(Text("date of the load (optional)", "荷重の日付(任意)"), style="center")
    rows = itertools.zip_longest(*example.SAMPLES.values())
    sheet.keep_in_view(sheet.table([*columns, dates], list(rows), inputs=True).top - 1)
    for column, name in enumerate((RESISTANCE, LOAD, DATES)):
        sheet.define_growing(name, column, column)


def _plot_data(sheet: Sheet, samples: str, fit: Area, chosen: str, count: str) -> Area:
    """Every value of a small sample, and of a large one a selection that is densest in the tails."""
    sheet.heading(Text("Points of the plot", "確率紙の点"))
    few, last = f"{count}<{MIN_SAMPLES}", _PLOTTED - 1
    rows = [
        [
            Formula(f"=IF({count}<={_PLOTTED},MIN({k + 1},{count}),ROUND(1+({count}-1)*SIN(PI()*{k}/{2 * last})^2,0))"),
            Formula(f'=IF({few},"",(A{line}-0.5)/{count})'),
            Formula(f'=IF({few},"",NORMSINV(B{line}))'),
            Formula(f'=IF({few},"",SMALL({samples},A{line}))'),
        ]
        for k, line in enumerate(range(sheet.row + 2, sheet.row + 2 + _PLOTTED))
    ]
    area = sheet.table([*wording.PLOT_COLUMNS, Column(Text("fitted", "分布"))], rows)
    chances = sheet.reference(area._replace(left=1, right=1))
    name = sheet.prefix + chosen  # a spill's formula stands on another sheet
    kind, mean, sd = (_looked_up(sheet, fit, name, column) for column in range(3))
    sheet.row = area.top
    curve = f'=IF({sheet.prefix}{few},"",LSD_QUANTILE({kind},{mean},{sd},{chances}))'
    sheet.spill(curve, [Column(number=wording.QUANTITY, style="cell")], _PLOTTED, header=False, left=4)
    return area


def _plot(sheet: Sheet, row: int, data: Area, chosen: str) -> None:
    def column(index: int) -> str:
        return f"={sheet.reference(data._replace(left=index, right=index))}"

    book, (blue, orange) = sheet.book, (f"#{colour}" for colour in look.SERIES[:2])
    chart = book.raw.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    dots = {"type": "circle", "size": 5, "fill": {"color": blue}, "border": {"color": blue}}
    observed = {"name": book.say(wording.OBSERVED), "categories": column(3), "line": {"none": True}, "marker": dots}
    fitted = {"name": f"={sheet.prefix}{chosen}", "categories": column(4), "line": {"color": orange, "width": 1.5}}
    for series in (observed, fitted | {"marker": {"type": "none"}}):
        chart.add_series(series | {"values": column(2)})
    font = {"name": book.say(look.FONT), "size": 9, "bold": False, "color": f"#{look.GREY}"}
    axis = {"name_font": font, "num_font": font, "num_format": "General", "label_position": "low"}
    lines = {
        "line": {"color": f"#{look.RULE}"},
        "major_gridlines": {"visible": True, "line": {"color": f"#{look.PALE}"}},
    }
    chart.set_x_axis({"name": book.say(wording.VALUE), **axis, **lines})
    chart.set_y_axis({"name": book.say(wording.SCORE), **axis, **lines})
    chart.set_title({"name": book.say(wording.PLOT), "name_font": font | {"size": 11, "bold": True}})
    chart.set_legend({"position": "right", "font": font})
    chart.set_size({"width": 960, "height": 330})
    sheet.raw.insert_chart(row, 0, chart)


def _fits(book: Book, name: Text, title: Text, samples: str, maxima: str = "") -> None:
    """`maxima` is the range that is plotted in place of loads with dates."""
    sheet = book.sheet(name, title, [24, 11, 12, 11, 10, 9, 9, 10, 9, 11, 11, 11])
    sheet.note(wording.FIT_ADVICE)
    if book.lang != "en":  # the formula's own header is English
        sheet.table(wording.FIT_COLUMNS, [])
    note = len(wording.FIT_COLUMNS)
    call = f'LSD_FIT({{}},"","","{book.lang}")'
    formula = f'=IF(COUNTA({samples})<{MIN_SAMPLES},"",{with_loads(call, book) if maxima else call.format(samples)})'
    plotted = f"IF({DATED},{maxima},{samples})" if maxima else samples
    fit = Area(sheet.row, 0, sheet.row + len(CANDIDATES) + 1, note)
    sheet.tint(fit, '{}&""="rejected"', "bad")  # first, since LibreOffice applies only one rule
    sheet.spill(formula, [*wording.FIT_COLUMNS, Column()], fit.bottom - fit.top + 1)
    sheet.raw.set_column(note, note, 10, None, {"hidden": True})
    unseen = book.raw.add_format({"font_color": f"#{look.WHITE}"})  # LibreOffice fills spare rows with #N/A
    sheet.raw.conditional_format(*fit, {"type": "formula", "criteria": f"=ISNA(A{fit.top + 1})", "format": unseen})
    _notes(sheet, _looked_up(sheet, fit, '"sample"', note))
    blank = Text("blank: the likeliest", "空白なら最も尤度の高い分布")
    typed = _at(*sheet.field(Column(Text("Plot", "描く分布"), choices=CANDIDATES), None, note=blank)[:2])
    best = Formula(f'=IF({typed}="",{_at(fit.top + 1, 0)}&"",{typed})')
    chosen = _at(*sheet.field(Column(Text("Plotted", "描いた分布")), best, span=3)[:2])
    count = _at(*sheet.field(Column(Text("Numbers", "数値の個数"), style="left"), Formula(f"=COUNT({plotted})"))[:2])
    texts = Text(
        " Values stored as text are fitted, but only the report can plot them.",
        " 文字列として入力された値は当てはめに使われますが、この図には描かれません(計算書には描かれます)。",
    )
    missing = f'=IF(IFERROR(N({_at(fit.top + 1, 4)})>{count},FALSE),{book.quoted(texts)},"")'
    sheet.write(sheet.row - 1, 2, Formula(missing), "bold")
    plot, sheet.row = sheet.row + 1, sheet.row + 19
    sheet.raw.print_area(0, 0, sheet.row, note - 1)
    sheet.raw.fit_to_pages(1, 1)
    _plot(sheet, plot, _plot_data(sheet, plotted, fit, chosen, count), chosen)


def _working(book: Book) -> None:
    sheet = book.sheet(Text("Working", "内訳"), Text("How β was found", "β の内訳"), [44, 16, 14], landscape=False)
    top = sheet.row
    for row, label in enumerate([*TERMS.values(), Text("Notes", "注記")], top):
        sheet.write(row, 0, label, "label")
    call = f'LSD_FMN({RESISTANCE},{{}},lsd_method,lsd_n0,lsd_confidence,"{book.lang}")'
    formula = f'=IF({_NO_PAIR},"",{with_loads(call, book)})'
    columns = Column(style="cell note"), Column(number="0.000", style="cell right")
    area = sheet.spill(formula, columns, len(TERMS) + 1, header=False, left=1)
    for key, number in wording.TERM_FORMATS.items():
        sheet.write(top + list(TERMS).index(key), 2, None, "cell right", number)
    sheet.write(area.bottom, 2, None, "cell left")
    sheet.raw.print_area(0, 0, area.bottom - 1, 2)  # the notes are printed with the result
    sheet.define(_WORKING, area)


def _leftovers(sheet: Sheet) -> None:
    """A shorter column that is pasted over the example leaves its last values in the sample."""
    words = Text(
        "Illustrative {} remain on the sheet Samples. ",
        "「標本」のシートに例示の{}が残っています。",
    )
    parts = (
        f'IF({example.has_leftovers(name)},{sheet.book.quoted(words.format(what))},"")'
        for name, what in wording.PLURALS.items()
    )
    area = sheet.note(Formula("=" + "&".join(parts)), "")
    sheet.tint(area, f'{_at(area.top, 0)}<>""', "warning")


def _result(sheet: Sheet) -> None:
    say = sheet.book.quoted
    sheet.heading(Text("Result", "結果"))
    beta, low = _at(sheet.row, 1), _at(sheet.row + 1, 1)
    for row, label in enumerate(list(TERMS.values())[:3], 1):
        value = Formula(f'=IF({_NO_PAIR},"",INDEX({_WORKING},{row},2))')
        sheet.field(Column(label, "0.00", style="center bold"), value)
    failed = Text(
        "Not calculated: type =LSD_WHY() in a free cell, or for #NAME? run 'lsdxl addin install'",
        "計算できません。空いたセルに =LSD_WHY() と入力してください(#NAME? なら lsdxl addin install を実行)",
    )
    verdict = (
        f"=IF({_NO_PAIR},{say(wording.NO_PAIR)},IF(NOT(ISNUMBER({low})),{say(failed)},"
        f"IF(NOT(ISNUMBER({TARGET})),{say(wording.NO_TARGET)},IF({low}>={TARGET},{say(wording.MET)},"
        f"IF({beta}>={TARGET},{say(wording.UNPROVEN)},{say(wording.MISSED)})))))"
    )
    area = sheet.note(Formula(verdict), "bold bad")
    sheet.define("lsd_status", area._replace(right=0))
    sheet.tint(area, f'LEFT({_at(area.top, 0)},2)="OK"', "good")
    _leftovers(sheet)
    sheet.note(wording.CAUTION)
    _notes(sheet, f"INDEX({_WORKING},{len(TERMS) + 1},2)")


def build(book: Book) -> None:
    start = _start(book)
    _samples(book)
    maxima = load_sheets.write_maxima(book)
    _fits(book, Text("Resistance", "耐力"), Text("Distribution of the resistance", "耐力の分布"), RESISTANCE)
    _fits(book, Text("Load", "荷重"), Text("Distribution of the load", "荷重の分布"), LOAD, maxima)
    load_sheets.write_row(book)
    _working(book)
    _result(start)
