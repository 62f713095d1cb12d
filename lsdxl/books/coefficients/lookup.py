"""The look-up tables: φ and γ by target β and resistance COV, for the standard load cases."""

from lsdxl.books.kit import Book, Column, Formula, Sheet
from lsdxl.books.kit.book import Area, Value
from lsdxl.books.standard import DISTRIBUTIONS, LOADS, ROLES, StandardLoad
from lsdxl.factors import METHODS
from lsdxl.factors.review import BETA_SLACK
from lsdxl.text import Text

TARGETS, COVS = (1.0, 1.5, 2.0, 2.5, 3.0), (0.1, 0.2, 0.3, 0.4)
METHOD = "lsd_lookup_method"
LOAD_COLUMNS = (
    Column(Text("name", "名前"), style="center"),
    Column(Text("distribution", "分布"), choices=[*DISTRIBUTIONS.values()], style="center"),
    Column(Text("nominal", "基本値"), style="center"),
    Column(Text("bias", "バイアス"), "0.000", style="center"),
    Column(Text("cov", "変動係数"), "0.000", style="center"),
    Column(Text("role", "役割"), choices=[*ROLES.values()], style="center"),
)
PERIODS = {50: Text("ultimate: 50 years", "終局限界: 50 年"), 1: Text("serviceability: 1 year", "使用限界: 1 年")}
CAUTION = Text(
    "The factors hold for these statistics and for this ratio of nominal load effects, which is illustrative. Multiply "
    "φ by your resistance's mean ÷ nominal. 'true β' is what the factors achieve; orange is below the target.",
    "係数は、この統計量と荷重効果(基本値)の比に対するものです。比は例示です。"
    "φ には耐力の平均値 ÷ 公称値をかけてください。"
    "「真の β」はこの係数で達成される値で、橙色は目標未満です。",
)
_WIDTHS = [9, 12, *[10] * 10]


def case_title(primary: StandardLoad) -> Text:
    return Text("Primary load: {}", "主の荷重: {}").format(primary.description)


def names(primary: StandardLoad) -> tuple[str, str]:
    """The defined names of a case's loads, and of its factors with their header."""
    return f"lsd_loads_{primary.description.en}", f"lsd_factors_{primary.description.en}"


def _loads(sheet: Sheet, primary: StandardLoad) -> Area:
    dead, live = LOADS[:2]
    present = [(dead, 1.0, "permanent"), *[(live, 0.5, "secondary")] * (primary != live), (primary, 1.0, "primary")]
    rows: list[list[Value]] = []
    for line, (load, nominal, role) in enumerate(present, sheet.row + 2):
        bias = 1.0 if load == dead else Formula(f"=1/LSD_QUANTILE(B{line},1,E{line},0.99)")
        rows.append([load.name, DISTRIBUTIONS[load.distribution], nominal, bias, load.cov, ROLES[role]])
    area = sheet.table(LOAD_COLUMNS, rows, names(primary)[0])
    for row, (load, _, _) in enumerate(present, area.top):
        sheet.write(row, len(LOAD_COLUMNS), f" {sheet.book.say(load.source)}", "note")
    return area


def _factors(sheet: Sheet, primary: StandardLoad, loads: Area) -> None:
    table, lines = names(primary)[0], range(loads.top + 1, loads.bottom + 2)
    block = len(lines) + 2
    sheet.row += 1
    for left, label in zip((2, 2 + block), PERIODS.values(), strict=True):
        sheet.raw.merge_range(sheet.row, left, sheet.row, left + block - 1, "", sheet.book.style("header"))
        sheet.write(sheet.row, left, label, "header")
    sheet.row += 1
    rows: list[list[Value]] = []
    for line, (beta, cov) in enumerate(((beta, cov) for beta in TARGETS for cov in COVS), sheet.row + 2):
        rows.append([beta, cov])
        for years in PERIODS:
            letters, target = "ABCDEFGHIJKL"[len(rows[-1]) :], f"{table},$A{line},$B{line}"
            demand = "+".join(f"{letter}{line}*$C${row}" for letter, row in zip(letters[1:], lines, strict=False))
            rows[-1] += [
                Formula(f"=LSD_PHI({target},1,{years},{METHOD})"),
                *(Formula(f"=LSD_GAMMA({target},$A${row},{years},{METHOD})") for row in lines),
                Formula(f"=LSD_BETA({table},({demand})/{letters[0]}{line},$B{line},1,{years})"),
            ]
    headings: list[Text | str] = ["φ", *["γ"] * len(lines), Text("true β", "真の β")]
    columns = [Column(Text("target β", "目標 β"), "0.0", style="center bold"), Column("VR", "0.0", style="center bold")]
    area = sheet.table(columns + [Column(heading, "0.00", style="center") for heading in headings] * 2, rows)
    sheet.define(names(primary)[1], area._replace(top=area.top - 1))
    for left in (2, 2 + block):
        for column, row in enumerate(lines, left + 1):
            sheet.write(area.top - 1, column, Formula(f'="γ "&$A${row}'), "header")
        true_beta = area._replace(left=left + block - 1, right=left + block - 1)
        sheet.tint(true_beta, f"{{}}<$A{area.top + 1}-{BETA_SLACK}", "warning")


def write(book: Book) -> None:
    title = Text("Look-up tables of φ and γ", "荷重・耐力係数 早見表")
    sheet = book.sheet(Text("Look-up", "早見表"), title, _WIDTHS, landscape=False)
    sheet.note(CAUTION)
    sheet.note(
        Text(
            "Yellow cells are inputs, and the tables follow them through the add-in. Statistics are of the annual "
            "maximum; the bias takes the nominal value as the 99% fractile (AIJ Recommendations for Loads, ch. 2).",
            "黄色のセルを変えると、アドインが表を再計算します。統計量は年最大値のもので、"
            "バイアスは基本値を 99% 非超過値"
            "としています(建築物荷重指針 2 章)。",
        )
    )
    sheet.field(Column(Text("Method", "方法"), choices=METHODS, style="center"), "improved", METHOD)
    tops = []
    for primary in LOADS[1:]:
        tops.append(sheet.row)
        sheet.heading(case_title(primary))
        _factors(sheet, primary, _loads(sheet, primary))
    sheet.raw.set_h_pagebreaks(tops[1:])
