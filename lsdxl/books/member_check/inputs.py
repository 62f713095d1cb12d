"""The template's sheets that a standard fills: loads, load cases, combinations, materials and its own tables."""

from lsdxl.books.kit import Book, Column, Formula
from lsdxl.books.kit.book import Value
from lsdxl.books.member_check import names
from lsdxl.books.member_check.standards.parts import NAMES, Combination, Standard
from lsdxl.books.standard import DISTRIBUTIONS, NO, ROLES, YES
from lsdxl.text import Text

SOURCE, DESCRIPTION = Text("source", "出典"), Column(Text("description", "説明"))

_SOURCE = Column(SOURCE, style="wrap")
_NAME = Column(Text("name", "名前"))
_BIAS = Column(Text("bias", "バイアス"), "0.000", style="center")
_COV = Column(Text("cov", "変動係数"), "0.000", style="center")
_STATES = {"ultimate": Text("ultimate", "終局"), "serviceability": Text("serviceability", "使用")}
_FIGURES = {
    "return period": ("再現期間", "0"),
    "second return period": ("第2再現期間", "0"),
    "ratio": ("比", "0.00"),
    "hazard exponent": ("ハザード指数", "0.00"),
    "period": ("統計期間", "0"),
    "model bias": ("モデルバイアス", "0.00"),
    "model cov": ("モデル変動係数", "0.00"),
    "interval": ("更新間隔", ""),
    "duration": ("継続時間", ""),
    "alternative": ("択一", ""),
}
"""The loads table's further columns, with their Japanese headings and their formats."""
_MATERIAL_FACTORS = {
    "long-term": Text("long-term", "長期"),
    "gamma_m": Text("gamma_m", "材料係数"),
    "phi": Text("phi", "耐力係数"),
}
_SPARE_LOADS = 3


def loads(book: Book, standard: Standard) -> None:
    widths = [8, 13, 12, 9, 9, 10, 46, *[10.5] * len(_FIGURES), 18]
    sheet = book.sheet(Text("Loads", "荷重"), Text("Load statistics", "荷重の統計量"), widths)
    sheet.note(
        Text(
            "State each load in one way: cov with bias (mean ÷ nominal) or with the nominal's return period; that "
            "return period with a second one and the ratio of their values; or with the hazard exponent. Statistics "
            "are of the annual maximum, unless period gives more years. The model factor does not renew. A reversible "
            "load is checked in both directions. A new load also needs a column on Cases, Combinations and Members.",
            "各荷重は次のどれか 1 通りで指定します。変動係数とバイアス(平均値 ÷ 基本値)、変動係数と基本値の再現期間、"
            "2 つの再現期間とその値の比、再現期間とハザード指数。統計期間が空白なら年最大値の統計量です。モデルの"
            "ばらつきは供用期間を通じて一定とします。正負交番の荷重は両方向で検定します。荷重を追加したら、"
            "「荷重ケース」「組合せ」「部材」にも同じ名前の列を加えてください。",
        )
    )
    columns = [
        _NAME,
        DESCRIPTION,
        Column(Text("distribution", "分布"), choices=[*DISTRIBUTIONS.values()]),
        _COV,
        _BIAS,
        Column(Text("reversible", "正負交番"), choices=(YES, NO), style="center"),
        _SOURCE,
        *(Column(Text(key, japanese), number, style="center") for key, (japanese, number) in _FIGURES.items()),
        Column(names.EXPORT_NAMES, "@"),
    ]
    rows: list[list[Value]] = [
        [
            *(load.name, NAMES[load.name], DISTRIBUTIONS[load.distribution]),
            *(load.figures.get("cov"), load.figures.get("bias"), YES if load.reversible else NO, load.source),
            *map(load.figures.get, _FIGURES),
        ]
        for load in standard.loads
    ]
    sheet.table(columns, rows, names.LOADS, spare=_SPARE_LOADS)
    sheet.heading(Text("As they were read", "読取り結果"))
    formula = f'=LSD_LOAD_TABLE({names.LOADS},"{book.lang}")'
    number = Column(number="0.000", style="center")
    sheet.raw.set_row(sheet.row, 30)
    sheet.spill(formula, [Column(), Column(), *[number] * 5, Column(style="left")], len(rows) + _SPARE_LOADS + 1)


def importing(book: Book) -> None:
    title = Text("Forces from an analysis program", "解析プログラムの部材力")
    sheet = book.sheet(Text("Import", "読込み"), title, [34, 30, 40], landscape=False)
    sheet.note(
        Text(
            "Export the element forces of each load case, without load factors, as CSV or .xlsx. Read them with the "
            "menu's import, or with: lsdxl report BOOK --csv FILE --force M3 -o OUT\n"
            "Cases with common names (Dead, DL, G, EX+) find their loads by themselves. Type any other under 'export "
            "names' on Loads: 'DL + SDL' adds two, 'EX, EY' are alternatives, and 'none' gives that load no force.\n"
            "On Members, 'element' is needed only if the program's name is another: '12, 13', or '12 @ 0' for one "
            "station. 'component' is the heading of the force, such as M3.",
            "荷重係数をかけない荷重ケースごとの部材応力を、CSV か .xlsx で出力してください。メニューの読込み、または "
            "lsdxl report BOOK --csv FILE --force M3 -o OUT で読み込みます。\n"
            "一般的なケース名(G、DL、固定荷重、EX+)は自動で荷重に対応づけます。それ以外は「荷重」シートの"
            "「解析のケース名」に入力します。'DL + SDL' は和、'EX, EY' はいずれか一方、'なし' は部材力 0 です。\n"
            "「部材」シートの「要素」は、プログラム側の名前が異なるときだけ入力します('12, 13'。位置を限るなら "
            "'12 @ 0')。「成分」は M3 などの応力の見出しです。",
        ),
        "",
    )
    sheet.heading(Text("What to leave out", "読み込まないもの"))
    cases = Column(Text("Load cases to leave out", "除外する荷重ケース"), "@")
    sheet.field(cases, None, names.CASES_LEFT_OUT, Text("with commas between them", "カンマで区切ります"))
    label = Text("Leave out elements that are no member", "部材リストにない要素を除外")
    elements = Column(label, choices=(YES, NO), style="center")
    sheet.field(elements, NO, names.ELEMENTS_LEFT_OUT, Text("otherwise each is an ERROR", "除外しないと ERROR です"))


def _load_names(standard: Standard) -> list[str]:
    return [*(load.name for load in standard.loads), *[""] * _SPARE_LOADS]


def cases(book: Book, standard: Standard) -> None:
    headings = _load_names(standard)
    title = Text("Load cases for the target β", "目標 β に対する荷重ケース")
    sheet = book.sheet(Text("Cases", "荷重ケース"), title, [28, 15, 10, 8, *[12] * len(headings)])
    sheet.note(
        Text(
            "Turkstra's rule: in each case one load is primary and takes its maximum over the years, while secondary "
            "loads take their annual maximum. A blank leaves the load out. Clear the rows that you do not need.",
            "Turkstra 則: 各ケースで主の荷重は基準期間の最大値、従の荷重は年最大値をとります。"
            "空白の荷重は含めません。不要な行は消去してください。",
        )
    )
    rows: list[list[Value]] = []
    for state, target, years in (("ultimate", names.ULTIMATE, 50), ("serviceability", names.SERVICEABILITY, 1)):
        for primary, others in standard.companions.items():
            if state != "ultimate" and primary in standard.only_ultimate:
                continue
            roles = {"D": ROLES["permanent"], **dict.fromkeys(others, ROLES["secondary"]), primary: ROLES["primary"]}
            name = Text("{1}, {0}", "{0} {1}").format(_STATES[state], NAMES[primary])
            beta = names.SEISMIC if (state, primary) == ("ultimate", "E") else target
            rows.append([name, _STATES[state], Formula(f"={beta}"), years, *map(roles.get, headings)])
    columns = [
        _NAME,
        Column(Text("limit state", "限界状態"), choices=[*_STATES.values()]),
        Column(Text("target β", "目標 β"), "0.00", style="center"),
        Column(Text("years", "年数"), style="center"),
        *(Column(name, choices=[*ROLES.values()], style="center") for name in headings),
    ]
    sheet.table(columns, rows, names.CASES, spare=6)


def _combination(each: Combination, headings: list[str], material_factor: Text) -> list[Value]:
    factors = (Formula(f"={x}") if isinstance(x, str) else x for x in map(each.factors.get, headings))
    reduced = material_factor if each.reduced else None
    return [each.name, _STATES[each.resistance], reduced, *factors, each.favourable, each.source]


def combinations(book: Book, standard: Standard) -> None:
    headings, factor = _load_names(standard), _MATERIAL_FACTORS[standard.material_factor]
    title = Text("The code's own check: {}", "規準による検定: {}").format(standard.title)
    sheet = book.sheet(Text("Combinations", "組合せ"), title, [28, 14, 11, *[7] * len(headings), 11, 50])
    words = Text(
        "{} The resistance factor is a number, or names a column of Materials. A variable load is left out where it "
        "would help. Clear the rows that do not apply.",
        "{}「耐力係数」は数値か、「材料」シートの列名です。変動荷重は有利に働く場合は除きます。"
        "該当しない行は消去してください。",
    )
    sheet.note(words.format(standard.resistances))
    columns = [
        _NAME,
        Column(Text("resistance", "耐力"), choices=[*_STATES.values()]),
        Column(Text("resistance factor", "耐力係数"), style="center"),
        *(Column(name, "0.00", style="center") for name in headings),
        Column(Text("D favourable", "D 有利"), "0.00", style="center"),
        _SOURCE,
    ]
    rows = [_combination(each, headings, factor) for each in standard.combinations]
    sheet.table(columns, rows, names.COMBINATIONS, spare=4)
    if standard.parameters:
        sheet.heading(Text("Factors that the combinations use", "組合せに用いる係数"))
    for each in standard.parameters:
        sheet.field(Column(each.label, "0.00", style="center"), each.value, each.name, each.source)


def materials(book: Book, standard: Standard) -> None:
    title = Text("Statistics of the resistance", "耐力の統計量")
    sheet = book.sheet(Text("Materials", "材料"), title, [20, *[10] * 7, 62])
    sheet.note(
        Text(
            "The resistance is lognormal, and bias = mean ÷ nominal. Bias and cov combine the scatter of the "
            "material's strength with that of the resistance formula (the model). For a new material you may type just "
            "those two, and the code's factor.",
            "耐力は対数正規分布とし、バイアス = 平均値 ÷ 公称値です。バイアスと変動係数は、材料強度と耐力式のばらつきを"
            "合成した値です。材料を追加するときは、この 2 つと規準の係数を直接入力するだけでも構いません。",
        )
    )
    rows: list[list[Value]] = []
    for line, each in enumerate(standard.materials, sheet.row + 2):
        combined = Formula(f"=B{line}*D{line}"), Formula(f"=ROUNDUP(SQRT(C{line}^2+E{line}^2),2)")
        rows.append([each.name, *each.strength, *each.model, *combined, each.factor, each.source])
    parts = [
        Column(Text("{} {}", "{}の\n{}").format(part, column.heading), column.number, style=column.style)
        for part in (Text("strength", "強度"), Text("model", "耐力式"))
        for column in (_BIAS, _COV)
    ]
    factor = Column(_MATERIAL_FACTORS[standard.material_factor], "0.000", style="center")
    area = sheet.table([_NAME, *parts, _BIAS, _COV, factor, _SOURCE], rows, names.MATERIALS, spare=8)
    sheet.define(names.MATERIAL_NAMES, area._replace(right=0))


def references(book: Book, standard: Standard) -> None:
    width = max(len(table.header) for table in standard.references)
    sheet = book.sheet(Text("Standard", "規準"), standard.title, [30, *[11] * (max(width, 6) - 1)], landscape=False)
    sheet.note(
        Text(
            "For look-up: no formula reads these tables. They were read in public reproductions and not in an official "
            "edition, so check them against yours.",
            "参照用の表で、数式からは使っていません。公式の版ではなく公開されている転載によるため、原典を確認してください。",
        )
    )
    for table in standard.references:
        sheet.heading(table.title)
        sheet.table([Column(each, style="center" if j else "") for j, each in enumerate(table.header)], table.rows)
        sheet.note(table.source)
