"""The practical method in plain spreadsheet formulas, and a sheet that compares it with the add-in's.

A formula here is written with {names} for the cells of earlier steps, which `_Steps` fills in for each load.
"""

from collections.abc import Mapping

from lsdxl.books.coefficients.lookup import LOAD_COLUMNS
from lsdxl.books.kit import Book, Column, Formula, Sheet
from lsdxl.books.kit.book import Area, Value
from lsdxl.books.kit.look import Words
from lsdxl.books.standard import DISTRIBUTIONS, ROLES
from lsdxl.factors.lognormal import MAX_COV, MIN_COV, PRACTICAL_METHODS
from lsdxl.factors.practical import SEVERAL_LOADS_U
from lsdxl.text import Text

LOADS, SETTINGS, STEPS, COMPARISON = "lsd_loads", "lsd_settings", "lsd_steps", "lsd_comparison"
"""Defined names that the report reads."""
COMPARED = (
    Column(""),
    Column(Text("plain formulas", "通常の数式"), "0.0000", style="center"),
    Column(Text("add-in", "アドイン"), "0.0000", style="center"),
)

_COLUMNS = "BCDEFG"
_EXAMPLE = (
    ("D", "normal", 100, 1.0, 0.1, "permanent"),
    ("L", "lognormal", 60, 0.45, 0.4, "secondary"),
    ("S", "gumbel", 120, 0.39, 0.5, "primary"),
)
_IN_RANGE = Text("in range", "範囲内")
_LOAD_RULES = (
    ("OR(COUNT({nominal},{bias},{cov})<3,N({bias})<=0)", Text("needs numbers", "数値が必要")),
    ("AND({role}<>{permanent},{role}<>{primary},{role}<>{secondary})", Text("role?", "役割が不明")),
    ("{nominal}<0", Text("counteracts", "負の荷重")),
    (f"OR({{cov}}<0,{{cov}}>{MAX_COV:g},AND(NOT({{as_is}}),{{cov}}<{MIN_COV:g}))", Text("COV range", "変動係数")),
    ("AND(NOT({as_is}),{row_1}=0)", Text("not in Table 1", "表1にない")),
    (
        "AND(NOT({as_is}),{improved},{years}=1,{distribution}<>{frechet},{cov}>0.6,lsd_beta_t<1.5)",
        Text("COV range", "変動係数"),
    ),
)
_RULES = (
    ("OR(N(lsd_beta_t)<1,N(lsd_beta_t)>3)", Text("βT must be 1 to 3", "βT は 1~3")),
    (
        "OR(COUNT(lsd_cov_r,lsd_bias_r)<2,N(lsd_cov_r)<0,N(lsd_cov_r)>1,N(lsd_bias_r)<=0)",
        Text("VR must be 0 to 1, and the bias positive", "VR は 0~1、バイアスは正の値"),
    ),
    ("AND(lsd_years<>1,lsd_years<>50)", Text("years must be 1 or 50", "年数は 1 か 50")),
    (
        'AND(lsd_method<>"aij",lsd_method<>"improved")',
        Text("the method must be aij or improved", "方法は aij か improved"),
    ),
    ('AND(lsd_u<>"",OR(N(lsd_u)<0.5,N(lsd_u)>2))', Text("u must be 0.5 to 2, or blank", "u は 0.5~2 か空白")),
    (
        "COUNTIF({roles},{primary})<>MIN(COUNTIF({roles},{primary})+COUNTIF({roles},{secondary}),1)",
        Text("exactly one load must be primary", "主の荷重はちょうど 1 つ"),
    ),
    ("COUNTIF({check_all},{in_range})<>COUNT({years_all})", Text("see the loads' range check", "荷重の適用範囲を確認")),
    ("{count}=0", Text("no load acts", "荷重がありません")),
)  # fmt: skip


def _first_broken(book: Book, rules: tuple[tuple[str, Text], ...]) -> str:
    return "".join(f"IF({rule},{book.quoted(why)}," for rule, why in rules) + "{in_range}" + ")" * len(rules)


def _cubic(table: str, row: str, column: int, x: str) -> str:
    """The coefficients stand side by side from `column`."""
    powers = "", f"*{x}", f"*{x}^2", f"*{x}^3"
    return "+".join(f"INDEX({table},{row},{column + i}){power}" for i, power in enumerate(powers))


class _Steps:
    def __init__(self, sheet: Sheet, loads: Area) -> None:
        self.sheet = sheet
        words = {**ROLES, **DISTRIBUTIONS, "in_range": _IN_RANGE}
        self.shared = {key: sheet.book.quoted(text) for key, text in words.items()}
        self.shared |= {"improved": 'lsd_method="improved"', "roles": f"$F${loads.top + 1}:$F${loads.bottom + 1}"}
        self.shared["nominals"] = self.shared["roles"].replace("F", "C")
        keys = "name", "distribution", "nominal", "bias", "cov", "role"
        lines = range(loads.top + 1, loads.bottom + 2)
        self.own = [{key: f"${letter}${line}" for key, letter in zip(keys, "ABCDEF", strict=True)} for line in lines]

    def _formula(self, text: str, own: Mapping[str, str]) -> Formula:
        return Formula("=" + text.format_map({**self.shared, **own}))

    def per_load(self, key: str, label: Words, text: str, number: str = "0.0000", style: str = "cell center") -> None:
        sheet = self.sheet
        sheet.write(sheet.row, 0, label, "header" if style == "header" else "label")
        for column, own in enumerate(self.own, 1):
            sheet.write(
                sheet.row, column, self._formula(f'IF(COUNTA({{name}}:{{role}})=0,"",{text})', own), style, number
            )
            own[key] = f"{_COLUMNS[column - 1]}{sheet.row + 1}"
        sheet.row += 1
        self.shared[f"{key}_all"] = f"${_COLUMNS[0]}${sheet.row}:${_COLUMNS[-1]}${sheet.row}"

    def single(self, key: str, label: Words, text: str, number: str = "0.0000", style: str = "") -> Area:
        column = Column(label, number, style=f"center {style}")
        area = self.sheet.field(column, self._formula(text, {}), span=len(_COLUMNS))
        self.shared[key] = f"$B${area.top + 1}"
        return area


def _inputs(sheet: Sheet) -> Area:
    sheet.heading(Text("Inputs (illustrative)", "入力(例示)"))
    top, blank = sheet.row, Text("blank: 1.05, or 1 for a single load", "空白なら 1.05(単一荷重は 1)")
    for column, value, name in (
        (Column(Text("Target βT", "目標信頼性指標 βT")), 2.5, "lsd_beta_t"),
        (Column(Text("COV of the resistance, VR", "耐力の変動係数 VR")), 0.15, "lsd_cov_r"),
        (Column(Text("Mean ÷ nominal resistance, μR/Rn", "耐力の平均値 ÷ 公称値 μR/Rn")), 1.1, "lsd_bias_r"),
        (Column(Text("Reference period in years", "基準期間(年)"), choices=("1", "50")), 50, "lsd_years"),
        (Column(Text("Method", "方法"), choices=PRACTICAL_METHODS), "improved", "lsd_method"),
        (Column(Text("Safety factor u", "安全係数 u")), None, "lsd_u"),
    ):
        centred = Column(column.heading, choices=column.choices, style="center")
        sheet.field(centred, value, name, "" if value else blank)
    sheet.define(SETTINGS, Area(top, 0, sheet.row - 1, 1))
    sheet.row += 1
    rows: list[list[Value]] = [
        [name, DISTRIBUTIONS[kind], *given, ROLES[role]] for name, kind, *given, role in _EXAMPLE
    ]
    return sheet.table(LOAD_COLUMNS, rows, LOADS, spare=len(_COLUMNS) - len(rows))


def _equivalent_lognormals(steps: _Steps) -> None:
    add, book = steps.per_load, steps.sheet.book
    add("title", Text("Equivalent lognormal of", "等価対数正規分布"), '{name}&""', style="header")
    add(
        "years",
        Text("Years of the maximum (Turkstra's rule)", "最大値をとる年数(Turkstra 則)"),
        "IF({role}={primary},N(lsd_years),1)",
        "0",
    )
    as_is = f"OR({{cov}}=0,AND({{years}}=1,OR({{distribution}}={{lognormal}},{{cov}}<{MIN_COV:g})))"
    add("as_is", Text("Used as it is (1 = yes)", "そのまま用いる(1 = はい)"), f"IF({as_is},1,0)", "0")
    matches = "(INDEX(TABLE,0,2)={distribution})*(INDEX(TABLE,0,3)={years})*INDEX(TABLE,0,1)"
    in_target_range = "(INDEX(TABLE,0,4)<lsd_beta_t)*(INDEX(TABLE,0,5)>=MIN(lsd_beta_t,3))"
    for key, label, table, more in (
        ("row_1", Text("Row in Table 1", "表1 の行"), "lsd_mori_1", in_target_range),
        ("row_5", Text("Row of v0 in Table 5", "表5 の v0 の行"), "lsd_mori_5", '(INDEX(TABLE,0,4)="v0")'),
    ):
        add(key, label, f'IF({{as_is}},"–",SUMPRODUCT({matches}*{more}))'.replace("TABLE", table), "0")
    add("check", Text("Range of the method", "適用範囲"), _first_broken(book, _LOAD_RULES))
    steps.single("count", Text("Loads that act", "作用する荷重の数"), 'COUNTIF({nominals},">0")', "0")
    status = steps.single(
        "status", Text("Range of all inputs", "入力全体の適用範囲"), _first_broken(book, _RULES), "", "bad"
    )
    steps.sheet.tint(
        status._replace(right=len(_COLUMNS)), f"{steps.shared['status']}={steps.shared['in_range']}", "good"
    )
    steps.single(
        "beta",
        Text("βT, or #N/A if out of range", "βT(範囲外なら #N/A)"),
        "IF({status}={in_range},lsd_beta_t,NA())",
        "0.00",
    )
    for j in range(4):
        v = _cubic("lsd_mori_5", f"{{row_5}}+{j}", 5, "(1/{beta})")
        add(f"v{j}", f"(29)  v{j} = b0 + b1/βT + b2/βT² + b3/βT³", f'IF(AND({{improved}},NOT({{as_is}})),{v},"–")')
    s = _cubic("lsd_mori_1", "{row_1}", 10, "{cov}")
    add("s", "(18)  σln = s0 + s1·V + s2·V² + s3·V³   (aij)", f'IF(OR({{improved}},{{as_is}}),"–",{s})')
    improved = "{v0}+{v1}*{cov}+{v2}*{cov}^2+{v3}*{cov}^3"
    label = Text("(28)  Ṽ = v0 + v1·V + v2·V² + v3·V³, or (19)", "(28)  Ṽ = v0 + v1·V + v2·V² + v3·V³ または (19)")
    add("v", label, f"IF({{as_is}},{{cov}},IF({{improved}},{improved},SQRT(EXP({{s}}^2)-1)))")
    add("log_sd", "(27)  σln = √ln(1 + Ṽ²)", "SQRT(LN(1+{v}^2))")
    e = _cubic("lsd_mori_1", "{row_1}", 6, "{cov}")
    add("e", "(17)  μ*ln = e0 + e1·V + e2·V² + e3·V³", f'IF(OR({{as_is}},{{years}}=1),"–",{e})')
    label = Text("(20)  μ/Sn = bias·exp(μ*ln + σln²/2)", "(20)  μ/Sn = バイアス·exp(μ*ln + σln²/2)")
    add("ratio", label, "{bias}*IF(ISNUMBER({e}),EXP({e}+{log_sd}^2/2),1)")


def _factors(steps: _Steps) -> None:
    add, single = steps.per_load, steps.single
    add("title", Text("Factors of", "係数"), '{name}&""', style="header")
    add("mean", "μ = (μ/Sn)·Sn", "{ratio}*{nominal}", "#,##0.00")
    add(
        "sd",
        Text("σ = Ṽ·μ (one load: σln)", "σ = Ṽ·μ(単一荷重では σln)"),
        "IF({count}>1,{v}*{mean},({nominal}>0)*{log_sd})",
        "#,##0.000",
    )
    single("log_sd_r", "(9)  σlnR = √ln(1 + VR²)", "SQRT(LN(1+lsd_cov_r^2))")
    label = Text("σ̃R = VR·Σμ (one load: σlnR)", "σ̃R = VR·Σμ(単一荷重では σlnR)")
    single("sd_r", label, "IF({count}>1,lsd_cov_r*SUM({mean_all}),{log_sd_r})", "#,##0.000")
    single("sd_m", "σM = √(σ̃R² + Σσ²)", "SQRT({sd_r}^2+SUMSQ({sd_all}))", "#,##0.000")
    single("u", "u", f'IF(lsd_u<>"",lsd_u,IF({{count}}>1,{SEVERAL_LOADS_U},1))', "0.00")
    single("alpha_r", "(13), (6)  αR = u·σ̃R/σM", "IF({sd_m}>0,{u}*{sd_r}/{sd_m},0)")
    add("alpha", "(14), (6)  α = u·σ/σM", "IF({sd_m}>0,{u}*{sd}/{sd_m},0)")
    phi = "lsd_bias_r*EXP(-{alpha_r}*{beta}*{log_sd_r})/SQRT(1+lsd_cov_r^2)"
    single("phi", "(2)  φ = (μR/Rn)·exp(−αR·βT·σlnR)/√(1 + VR²)", phi, style="bold")
    gamma = "{ratio}*EXP({alpha}*{beta}*{log_sd})/SQRT(1+{v}^2)"
    add("gamma", "(3)  γ = (μ/Sn)·exp(α·βT·σln)/√(1 + Ṽ²)", gamma, style="cell center bold")
    add("factored", "γ·Sn", "{gamma}*{nominal}", "#,##0.00")
    label = Text("(1)  required Rn = Σ γ·Sn / φ", "(1)  必要耐力 Rn = Σ γ·Sn / φ")
    single("required", label, "SUM({factored_all})/{phi}", "#,##0.00", "bold")


def _comparison(book: Book, steps: _Steps) -> None:
    title = Text("The plain formulas beside the add-in's", "通常の数式とアドインの比較")
    sheet, there = book.sheet(Text("Compare", "比較"), title, [34, 18, 18], landscape=False), steps.sheet.prefix
    sheet.note(Text("This sheet needs the add-in.", "このシートにはアドインが必要です。"))
    case, rest = f"{LOADS},lsd_beta_t,lsd_cov_r", "lsd_years,lsd_method,lsd_u"
    rows: list[list[Value]] = [
        ["φ", Formula(f"={there}{steps.shared['phi']}"), Formula(f"=LSD_PHI({case},lsd_bias_r,{rest})")]
    ]
    for own in steps.own:
        name = there + own["name"]
        cells = f'"γ "&{name}', there + own["gamma"], f"LSD_GAMMA({case},{name},{rest})"
        rows.append([Formula(f'=IF({name}="","",{cell})') for cell in cells])
    true_beta = f"=LSD_BETA({LOADS},{there}{steps.shared['required']},lsd_cov_r,lsd_bias_r,lsd_years)"
    rows.append(
        [
            Text("target β, and true β of this design", "目標 β と、この設計の真の β"),
            Formula("=lsd_beta_t"),
            Formula(true_beta),
        ]
    )
    sheet.define(COMPARISON, sheet.table(COMPARED, rows))


def write(book: Book) -> None:
    title = Text("The practical method, equation by equation", "略算法の計算手順")
    sheet = book.sheet(Text("Worked", "計算手順"), title, [44, *[12] * len(_COLUMNS)], landscape=False)
    sheet.note(
        Text(
            "Plain formulas only: this sheet needs no add-in. Equation numbers are Mori's (2002), and statistics are "
            "of "
            "the annual maximum. Outside the method's range the results are #N/A: use LSD_PHI with the method 'exact'.",
            "通常の数式だけで計算するため、アドインは不要です。式番号は森(2002)、統計量は年最大値のものです。"
            "適用範囲外では結果が #N/A になります。その場合は LSD_PHI の方法 'exact' を使ってください。",
        )
    )
    steps = _Steps(sheet, _inputs(sheet))
    sheet.row += 1
    top = sheet.row
    _equivalent_lognormals(steps)
    sheet.row += 1
    _factors(steps)
    sheet.define(STEPS, Area(top, 0, sheet.row - 1, len(_COLUMNS)))
    sheet.raw.fit_to_pages(1, 1)
    _comparison(book, steps)
