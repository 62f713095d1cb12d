"""The sheets of the template."""

from lsdxl.books.kit import Book, Column, Formula, Sheet
from lsdxl.books.kit.book import Area, Value
from lsdxl.books.kit.spills import Spill
from lsdxl.books.member_check import example
from lsdxl.books.standard import DISTRIBUTIONS, LOADS, NO, ROLES, YES
from lsdxl.cells.members import ERROR, NG, OK
from lsdxl.factors import METHODS
from lsdxl.text import Text

TITLE = Text("Member check", "部材検定")
PROJECT, DESIGNER, MEMBERS = "lsd_project", "lsd_designer", "lsd_members"
"""Defined names that the report reads."""
RESULT_COLUMNS = (
    Column(style="left"),
    Column(style="center bold"),
    Column(number="0.000", style="center"),
    Column(style="left"),
    Column(style="left"),
    Column(number="0.000"),
    Column(number="#,##0.00"),
    Column(number="#,##0.00"),
    Column(number="0.00", style="center"),
    Column(number="0.00", style="center"),
    Column(style="left"),
)

_NAME, _SOURCE = Column(Text("name", "名前")), Column(Text("source", "出典"))
_DESCRIPTION = Column(Text("description", "説明"))
_BIAS = Column(Text("bias", "バイアス"), "0.000", style="center")
_COV = Column(Text("cov", "変動係数"), "0.000", style="center")
_ULTIMATE, _SERVICEABILITY = Text("ultimate", "終局"), Text("serviceability", "使用")
_STATUS = (
    Text(
        "Not calculated: type =LSD_WHY() in a free cell", "計算できません。空いたセルに =LSD_WHY() と入力してください"
    ),
    Text(
        "No verdict: some members are cut off. On the sheet Formulas, enter the array again over more rows",
        "判定できません。計算されていない部材があります。「数式」シートの配列を、より多くの行に入力し直してください",
    ),
    Text(
        "  (to see them all, copy the last row of Results down)",
        "(全部材を表示するには「検定結果」の最終行を下へコピー)",
    ),
    Text("OK: all ", "OK: 全 "),
    Text(" members pass", " 部材が合格"),
)
_STATUS_STYLE = "bold bad"  # until shown to be good, so that an error is red too
_SPARE_LOADS, _MEMBER_WIDTH = 3, 24


def _start(book: Book) -> Sheet:
    sheet = book.sheet(Text("Start", "はじめに"), TITLE, [30, 22, 50], landscape=False)
    sheet.note(
        Text(
            "Checks φ·Rn ≥ Σ γ·Sn for every member, with factors made for your target β (Mori 2002). Yellow cells are "
            "inputs. Work through the sheets from left to right, and read the verdicts on Results.",
            "目標 β に応じた荷重・耐力係数(森 2002)で、全部材の φ·Rn ≥ Σ γ·Sn を検定します。"
            "黄色のセルが入力欄です。シートを左から順に入力し、「検定結果」で判定を確認してください。",
        )
    )
    sheet.heading(Text("Project", "物件"))
    name = Text("Example: two-storey steel office (illustrative figures)", "例: 鉄骨造 2 階建て事務所(数値は例示)")
    sheet.field(Column(Text("Name", "名称")), name, PROJECT, span=2)
    sheet.field(Column(Text("Designer", "設計者")), None, DESIGNER, span=2)
    sheet.heading(Text("Target and method", "目標と方法"))
    chosen = Text("illustrative: choose your own", "例示です。設計者が定めてください")
    for label, value, defined in (
        (Text("Target β, ultimate (50 years)", "目標 β 終局(50 年)"), 2.5, "lsd_beta_ultimate"),
        (Text("Target β, serviceability (1 year)", "目標 β 使用(1 年)"), 1.5, "lsd_beta_service"),
    ):
        sheet.field(Column(label, "0.00", style="center"), value, defined, chosen)
    advice = Text(
        "aij and improved cover β 1 to 3; exact meets any target",
        "aij と improved は β 1~3 用。exact は任意の目標を満たします",
    )
    sheet.field(Column(Text("Method", "方法"), choices=METHODS, style="center"), "improved", "lsd_method", advice)
    return sheet


def _verdict(sheet: Sheet) -> None:
    sheet.heading(Text("Verdict", "判定"))
    _status(sheet, Formula("=lsd_status"))
    sheet.heading(Text("Targets in use elsewhere", "目標 β の参考値"))
    columns = _SOURCE, Column("β", style="center"), Column(Text("for", "対象"))
    sheet.table(columns, example.TARGETS)
    sheet.note(
        Text("* Quoted second-hand: check the standard itself.", "* 二次資料からの引用です。原典を確認してください。")
    )
    sheet.heading(Text("If cells show an error", "セルがエラーになるとき"))
    sheet.note(
        Text(
            "#NAME? means that the add-in is not loaded: run 'lsdxl addin install', and in Excel use the .xlsm file. "
            "For any other error, type =LSD_WHY() in a free cell. 'lsdxl report' needs no add-in.",
            "#NAME? はアドインが読み込まれていないときに出ます。lsdxl addin install を実行し、"
            "Excel では .xlsm を使ってください。"
            "他のエラーは、空いたセルに =LSD_WHY() と入力すると理由が分かります。lsdxl report にアドインは不要です。",
        )
    )


def _status(sheet: Sheet, formula: Formula) -> Area:
    area = sheet.note(formula, _STATUS_STYLE)
    sheet.tint(area, f'LEFT($A${area.top + 1},2)="{OK}"', "good")
    return area


def _loads(book: Book) -> None:
    sheet = book.sheet(Text("Loads", "荷重"), Text("Load statistics", "荷重の統計量"), [9, 14, 13, 11, 11, 12, 72])
    sheet.note(
        Text(
            "Statistics are of the annual maximum, and bias = mean ÷ nominal. The bias formulas take the nominal value "
            "as the 99% fractile or 100-year value (AIJ Recommendations for Loads on Buildings, ch. 2): if yours is "
            "another, type the bias. A reversible load is checked in both directions.",
            "統計量は年最大値のもので、バイアス = 平均値 ÷ 基本値です。バイアスの数式は、基本値を 99% 非超過値"
            "(再現期間 100 年の値)としています(建築物荷重指針 2 章)。異なる場合は値を直接入力してください。"
            "正負交番の荷重は両方向で検定します。",
        )
    )
    rows: list[list[Value]] = []
    for line, (name, description, kind, cov, reversible, source) in enumerate(LOADS, sheet.row + 2):
        bias = 1.0 if name == "D" else Formula(f"=1/LSD_QUANTILE(C{line},1,D{line},0.99)")
        rows.append([name, description, DISTRIBUTIONS[kind], cov, bias, YES if reversible else NO, source])
    distribution = Column(Text("distribution", "分布"), choices=[*DISTRIBUTIONS.values()])
    both_ways = Column(Text("reversible", "正負交番"), choices=(YES, NO), style="center")
    columns = _NAME, _DESCRIPTION, distribution, _COV, _BIAS, both_ways, _SOURCE
    sheet.table(columns, rows, "lsd_loads", spare=_SPARE_LOADS)
    sheet.note(
        Text(
            "A new load also needs a column with its name on the sheets Cases and Members.",
            "荷重を追加したら、「荷重ケース」と「部材」のシートにも同じ名前の列を加えてください。",
        )
    )


def _cases(book: Book) -> None:
    names = [load[0] for load in LOADS]
    widths = [28, 15, 10, 8, *[12] * (len(names) + _SPARE_LOADS)]
    sheet = book.sheet(Text("Cases", "荷重ケース"), Text("Load cases", "荷重ケース"), widths)
    sheet.note(
        Text(
            "Turkstra's rule: in each case one load is primary and takes its maximum over the years, while secondary "
            "loads take their annual maximum. A blank leaves the load out. Clear the rows that you do not need.",
            "Turkstra 則: 各ケースで主の荷重は基準期間の最大値、従の荷重は年最大値をとります。"
            "空白の荷重は含めません。不要な行は消去してください。",
        )
    )
    rows: list[list[Value]] = []
    for state, target, years in ((_ULTIMATE, "lsd_beta_ultimate", 50), (_SERVICEABILITY, "lsd_beta_service", 1)):
        for primary, description, *_ in LOADS[1:]:
            roles = {"D": ROLES["permanent"], "L": ROLES["secondary"], primary: ROLES["primary"]}
            name = Text("{1}, {0}", "{0} {1}").format(state, description)
            rows.append([name, state, Formula(f"={target}"), years, *map(roles.get, names)])
    columns = [
        _NAME,
        Column(Text("limit state", "限界状態"), choices=(_ULTIMATE, _SERVICEABILITY)),
        Column(Text("target β", "目標 β"), "0.00", style="center"),
        Column(Text("years", "年数"), style="center"),
        *(Column(name, choices=[*ROLES.values()], style="center") for name in names + [""] * _SPARE_LOADS),
    ]
    sheet.table(columns, rows, "lsd_cases", spare=6)


def _materials(book: Book) -> None:
    title = Text("Statistics of the resistance", "耐力の統計量")
    sheet = book.sheet(Text("Materials", "材料"), title, [16, 11, 11, 11, 11, 11, 11, 62])
    sheet.note(
        Text(
            "The resistance is lognormal, and bias = mean ÷ nominal. Bias and cov combine the scatter of the "
            "material's "
            "strength with that of the resistance formula (the model). For a new material you may type just those two.",
            "耐力は対数正規分布とし、バイアス = 平均値 ÷ 公称値です。バイアスと変動係数は、材料強度と耐力式のばらつきを"
            "合成した値です。材料を追加するときは、この 2 つを直接入力するだけでも構いません。",
        )
    )
    rows: list[list[Value]] = []
    for line, (*given, source) in enumerate(example.MATERIALS, sheet.row + 2):
        combined = Formula(f"=B{line}*D{line}"), Formula(f"=ROUNDUP(SQRT(C{line}^2+E{line}^2),2)")
        rows.append([*given, *combined, source])  # type: ignore[list-item]
    parts = [
        Column(Text("{} {}", "{}の\n{}").format(part, column.heading), column.number, style=column.style)
        for part in (Text("strength", "強度"), Text("model", "耐力式"))
        for column in (_BIAS, _COV)
    ]
    area = sheet.table([_NAME, *parts, _BIAS, _COV, _SOURCE], rows, "lsd_materials", spare=8)
    sheet.define("lsd_material_names", area._replace(right=0))


def _members(book: Book) -> str:
    """Returns the formula that counts the members."""
    widths = [11, 33, 15, 7, *[9] * len(LOADS), 13, 14, 10]
    sheet = book.sheet(Text("Members", "部材"), Text("Member schedule", "部材リスト"), widths)
    sheet.note(
        Text(
            "A row per check. Paste as many rows as you need. Forces are from the nominal loads, with their signs, in "
            "the same unit as that row's resistances; type 0 for none. Serviceability resistance is the force at "
            "which that limit is reached (yield, cracking, deflection). Direction limits the check to one sign.",
            "1 行が 1 つの検定です。行はいくつでも貼り付けられます。部材力は基本値の荷重によるもので、符号つき、"
            "同じ行の耐力と同じ単位とし、作用しない荷重は 0 とします。使用限界耐力は、その限界(降伏、ひび割れ、"
            "たわみ)に達する部材力です。「方向」で検定する符号を限定できます。",
        )
    )
    columns = [
        Column(Text("member", "部材"), "@"),
        _DESCRIPTION,
        Column(Text("material", "材料"), choices=Formula("=lsd_material_names")),
        Column(Text("unit", "単位"), style="center"),
        *(Column(load[0]) for load in LOADS),
        Column(Text("ultimate resistance", "終局耐力")),
        Column(Text("serviceability resistance", "使用限界耐力")),
        Column(Text("direction", "方向"), choices=(example.BOTH, example.POSITIVE, example.NEGATIVE), style="center"),
    ]
    area = sheet.table(columns, example.MEMBERS, spare=6, inputs=True)
    sheet.offer_below(area, columns)
    sheet.keep_in_view(area.top - 1)
    sheet.define_growing(MEMBERS, 0, _MEMBER_WIDTH - 1)
    return f"COUNTA({sheet.prefix}$A:$A)-COUNTA({sheet.reference(Area(0, 0, area.top - 1, 0))})"


def _tally(book: Book, source: Spill, shown: str, count: str) -> Formula:
    """The verdict on the whole schedule. It is never OK unless every member has been counted.

    LibreOffice finds an add-in's text only by wildcard.
    """
    ok, ng, error = (f'COUNTIF({source.column(1)},"{word}*")' for word in (OK, NG, ERROR))
    displayed = "+".join(f'COUNTIF({shown},"{word}*")' for word in (OK, NG, ERROR))
    failed, cut, hidden, all_of, passing = map(book.quoted, _STATUS)
    return Formula(
        f"=IF(ISERROR({source.cell(0, 0, fixed=True)}),{failed},IF({ok}+{ng}+{error}<{count},{cut},"
        f'IF({ng}+{error}>0,"{NG}: "&{ng}&"   {ERROR}: "&{error}&"   {OK}: "&{ok},{all_of}&{ok}&{passing})'
        f'&IF({displayed}<{ok}+{ng}+{error},{hidden},"")))'
    )


def _results(book: Book, count: str) -> None:
    title = Text("Results", "検定結果")
    sheet = book.sheet(title, title, [11, 9, 10, 23, 25, 7, 11, 11, 9, 10, 46])
    status = _status(sheet, Formula('=""'))
    sheet.define("lsd_status", status._replace(right=0))
    sheet.note(
        Text(
            "This sheet follows the member schedule. Utilisation = required ÷ provided nominal resistance. Achieved β "
            "is the true β of the provided resistance in the governing case.",
            "このシートは部材リストに連動します。検定比 = 必要耐力 ÷ 公称耐力。達成 β は、"
            "決定ケースでの部材の真の β です。",
        )
    )
    formula = f'=LSD_CHECK({MEMBERS},lsd_loads,lsd_cases,lsd_materials,lsd_method,"{book.lang}")'
    area = sheet.spill(formula, RESULT_COLUMNS)
    verdicts = area._replace(top=area.top + 1, left=1, right=1, bottom=area.bottom - 1)
    sheet.write(status.top, 0, _tally(book, book.spills[-1], sheet.reference(verdicts), count), _STATUS_STYLE)
    sheet.tint(verdicts, f'{{}}&""="{OK}"', "good")
    sheet.tint(verdicts, f'OR({{}}&""="{NG}",{{}}&""="{ERROR}")', "bad")
    sheet.tint(verdicts._replace(left=area.right, right=area.right), 'ISNUMBER(FIND("β",{}))', "warning")


def build(book: Book) -> None:
    start = _start(book)
    _loads(book)
    _cases(book)
    _materials(book)
    _results(book, _members(book))
    _verdict(start)
