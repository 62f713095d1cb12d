"""The sheets of the template: its start, the members and the results."""

from typing import NamedTuple

from lsdxl.books.kit import Book, Column, Formula, Sheet
from lsdxl.books.kit.book import Area
from lsdxl.books.kit.spills import Spill
from lsdxl.books.member_check import example, inputs, names
from lsdxl.books.member_check.standards.parts import Standard
from lsdxl.cells.members import DOUBT, ERROR, NG, OK
from lsdxl.factors import METHODS
from lsdxl.text import Text

TITLE = Text("Member check", "部材検定")

_TEXT, _VERDICT = Column(style="left"), Column(style="center bold")
_RATIO, _BETA, _FORCE = (
    Column(number="0.000", style="center"),
    Column(number="0.00", style="center"),
    Column(number="#,##0.00"),
)
RESULT_COLUMNS = (_TEXT, _VERDICT, _RATIO, _TEXT, _TEXT, Column(number="0.000"), _FORCE, _FORCE, _BETA, _BETA, _TEXT)
LIFETIME_COLUMNS = (_TEXT, _BETA, _BETA, _TEXT, _BETA, _TEXT)
CODE_COLUMNS = (_TEXT, _VERDICT, _RATIO, _TEXT, _TEXT, _FORCE, _FORCE, _TEXT)

_FAILED = Text(
    "Not calculated: type =LSD_WHY() in a free cell", "計算できません。空いたセルに =LSD_WHY() と入力してください"
)
_CUT = Text(
    "No verdict: some members are cut off. On the sheet Formulas, enter the arrays again over more rows",
    "判定できません。計算されていない部材があります。「数式」シートの配列を、より多くの行に入力し直してください",
)
_HIDDEN = Text(
    "  (to see them all, copy the last row of Results down)", "(全部材を表示するには「検定結果」の最終行を下へコピー)"
)
_ALL, _PASS = Text("OK: all ", "OK: 全 "), Text(" members pass", " 部材が合格")
_NOTED = Text(", but read the notes", "。ただし備考を確認してください")
_BY_CODE = Text(".   By the code, ", "。  規準による検定 ")
_BY_BETA = Text("   By the target β, ", "   目標 β による検定 ")
_STATUS_STYLE = "bold bad"  # until shown to be good, so that an error is red too
_MEMBER_WIDTH = 32
_TOTALS = ("*total*", "sum", "*合計*", "*小計*", "総計", "計")


class _Listed(NamedTuple):
    """Formulas for the number of the schedule's rows, less those of totals, and for the name in the last."""

    rows: str
    last: str


def _start(book: Book, standard: Standard) -> Sheet:
    sheet = book.sheet(Text("Start", "はじめに"), TITLE, [32, 12, 62], landscape=False)
    sheet.note(
        Text(
            "Checks every member by the code, and by φ·Rn ≥ Σ γ·Sn with factors made for your target β (Mori 2002). "
            "Yellow cells are inputs. Work through the sheets from left to right, and read the verdicts on Results "
            "and on Code and β.",
            "全部材を、規準と、目標 β に応じた荷重・耐力係数(森 2002)による φ·Rn ≥ Σ γ·Sn の両方で検定します。"
            "黄色のセルが入力欄です。シートを左から順に入力し、「検定結果」と「規準と β」で判定を確認してください。",
        )
    )
    sheet.heading(Text("Project", "物件"))
    name = Text("Example: two-storey steel office (illustrative figures)", "例: 鉄骨造 2 階建て事務所(数値は例示)")
    sheet.field(Column(Text("Name", "名称")), name, names.PROJECT, span=2)
    sheet.field(Column(Text("Designer", "設計者")), None, names.DESIGNER, span=2)
    sheet.field(Column(Text("Standard", "規準")), standard.title, names.STANDARD, span=2)
    sheet.heading(Text("Targets and method", "目標と方法"))
    for label, target, defined in (
        (Text("Target β, ultimate (50 years)", "目標 β 終局(50 年)"), standard.ultimate, names.ULTIMATE),
        (Text("Target β, earthquake (50 years)", "目標 β 地震時の終局(50 年)"), standard.seismic, names.SEISMIC),
        (Text("Target β, serviceability (1 year)", "目標 β 使用(1 年)"), standard.serviceability, names.SERVICEABILITY),
    ):
        sheet.field(Column(label, "0.00", style="center"), target.beta, defined, target.source)
    advice = Text(
        "exact meets any target; aij and improved do not cover these loads",
        "exact は任意の目標を満たします。この荷重は aij と improved の範囲外です",
    )
    sheet.field(Column(Text("Method", "方法"), choices=METHODS, style="center"), "exact", names.METHOD, advice)
    return sheet


def _verdict(sheet: Sheet, standard: Standard) -> None:
    sheet.heading(Text("Verdict", "判定"))
    _status(sheet, Formula(f"={names.STATUS}"))
    sheet.heading(Text("What is checked", "検定の範囲"))
    sheet.define(names.SCOPE, sheet.note(standard.scope, "")._replace(right=0))
    sheet.heading(Text("Where the figures come from", "数値の出典"))
    sheet.note(
        Text(
            "Each figure has its clause or source beside it. None was read in an official edition, so check them "
            "against yours. 'Derived' marks our inference, 'unconfirmed' a figure that was recalled and not seen, and "
            "'illustrative' one that no source gives. Use your site's and your materials' own statistics if you can.",
            "各数値の横に条項か出典を示します。公式の版では確認していないため、原典と照合してください。「推定」は"
            "他の数値から導いた値、「未確認」は資料で確かめていない値、「例示」は出典のない値です。"
            "できるだけ建設地と使用材料の統計量に置き換えてください。",
        ),
        "",
    )
    sheet.heading(Text("If cells show an error", "セルがエラーになるとき"))
    sheet.note(
        Text(
            "#NAME? means that the add-in is not loaded: run 'lsdxl addin install', and in Excel use the .xlsm file. "
            "For any other error, type =LSD_WHY() in a free cell. 'lsdxl report' needs no add-in.",
            "#NAME? はアドインが読み込まれていないときに出ます。lsdxl addin install を実行し、"
            "Excel では .xlsm を使ってください。"
            "他のエラーは、空いたセルに =LSD_WHY() と入力すると理由が分かります。lsdxl report にアドインは不要です。",
        ),
        "",
    )


def _status(sheet: Sheet, formula: Formula) -> Area:
    area = sheet.note(formula, _STATUS_STYLE)
    cell = f"$A${area.top + 1}"
    sheet.tint(area, f'AND(LEFT({cell},2)="{OK}",ISNUMBER(FIND({sheet.book.quoted(_NOTED)},{cell})))', "warning")
    sheet.tint(area, f'LEFT({cell},2)="{OK}"', "good")
    return area


def _members(book: Book, standard: Standard) -> _Listed:
    widths = [11, 33, 15, 7, *[9] * len(standard.loads), 12, 14, 10, 10, 11, 10]
    sheet = book.sheet(Text("Members", "部材"), Text("Member schedule", "部材リスト"), widths)
    words = Text(
        "A row per check. Paste as many rows as you need. Forces are from the nominal loads, with their signs, in the "
        "same unit as that row's resistances; type 0 for none. {} Direction limits the check to one sign. Rows of one "
        "name are one member's stations, and the worst is shown.",
        "1 行が 1 つの検定です。行はいくつでも貼り付けられます。部材力は基本値の荷重によるもので、符号つき、"
        "同じ行の耐力と同じ単位とし、作用しない荷重は 0 とします。{}「方向」で検定する符号を限定できます。"
        "同じ名前の行は 1 つの部材とし、最も厳しい位置を表示します。",
    )
    sheet.note(words.format(standard.resistances))
    columns = [
        Column(Text("member", "部材"), "@"),
        inputs.DESCRIPTION,
        Column(Text("material", "材料"), choices=Formula(f"={names.MATERIAL_NAMES}")),
        Column(Text("unit", "単位"), style="center"),
        *(Column(load.name) for load in standard.loads),
        Column(Text("ultimate resistance", "終局耐力")),
        Column(Text("serviceability resistance", "使用限界耐力")),
        Column(Text("direction", "方向"), choices=(example.BOTH, example.POSITIVE, example.NEGATIVE), style="center"),
        *(Column(heading, "@", style="center") for heading in (names.ELEMENT, names.COMPONENT, names.STATION)),
    ]
    area = sheet.table(columns, example.members(standard), spare=6, inputs=True)
    sheet.offer_below(area, columns)
    sheet.keep_in_view(area.top - 1)
    sheet.define_growing(names.MEMBERS, 0, _MEMBER_WIDTH - 1)
    first, above = f"{sheet.prefix}$A:$A", sheet.reference(Area(0, 0, area.top - 1, 0))
    totals = "-".join(f'COUNTIF({first},"{word}")' for word in _TOTALS)
    filled = f"INDEX({first},1):INDEX({first},ROWS({names.MEMBERS}))"
    last = f'INDEX({first},SUMPRODUCT(MAX(({filled}<>"")*ROW({filled}))))'
    return _Listed(f"COUNTA({first})-COUNTA({above})-{totals}", last)


def _is_cut(table: Spill, checked: str, listed: _Listed) -> str:
    """Whether an array of fixed size has lost members. Stations make the results fewer than the rows too, but then
    the last row's member is among them, and the array is not full.
    """
    count, last = listed
    found = f'COUNTIF({table.column(0)},{last}&"*")'
    return f"IF({checked}<{count},OR({checked}={table.rows - 1},{found}=0),FALSE)"


def _counts(verdicts: str) -> tuple[str, str, str]:
    """Of OK, of NG and NG?, and of ERROR. LibreOffice finds an add-in's text only by wildcard."""
    ok, ng, error = (f'COUNTIF({verdicts},"{word}*")' for word in (OK, NG, ERROR))
    return ok, ng, error


def _tally(book: Book, check: Spill, code: Spill, shown: str, listed: _Listed) -> Formula:
    """The verdict on the whole schedule. It is never OK unless every member has been counted, and passes both ways."""
    by_beta, by_code = _counts(check.column(1)), _counts(code.column(1))
    failed = f"OR(ISERROR({check.cell(0, 0, fixed=True)}),ISERROR({code.cell(0, 0, fixed=True)}))"
    checked = "+".join(by_beta)
    notes = "+".join(f'COUNTIF({each.column(each.width - 1)},"?*")' for each in (check, code))
    counts = '"NG: "&{1}&"   ERROR: "&{2}&"   OK: "&{0}'
    q = book.quoted
    word = f'IF({by_beta[1]}+{by_code[1]}>0,"{NG}","{ERROR}")'
    bad = f"{word}&{q(_BY_CODE)}&{counts.format(*by_code)}&{q(_BY_BETA)}&{counts.format(*by_beta)}"
    good = f'{q(_ALL)}&{by_beta[0]}&{q(_PASS)}&IF({notes}>2,{q(_NOTED)},"")'
    return Formula(
        f"=IF({failed},{q(_FAILED)},IF(OR({checked}<>{'+'.join(by_code)},{_is_cut(check, checked, listed)}),{q(_CUT)},"
        f"IF({'+'.join([*by_beta[1:], *by_code[1:]])}>0,{bad},{good})"
        f'&IF({"+".join(_counts(shown))}<{checked},{q(_HIDDEN)},"")))'
    )


def _tint_verdicts(sheet: Sheet, table: Area) -> Area:
    verdicts = Area(table.top + 1, table.left + 1, table.bottom - 1, table.left + 1)
    sheet.tint(verdicts, f'{{}}&""="{OK}"', "good")
    sheet.tint(verdicts, "OR({})".format(",".join(f'{{}}&""="{word}"' for word in (NG, DOUBT, ERROR))), "bad")
    sheet.tint(verdicts._replace(left=table.right, right=table.right), "LEN({})>0", "warning")
    return verdicts


_TABLES = f"{names.MEMBERS},{names.LOADS},{names.CASES},{names.MATERIALS}"


def _code_and_beta(book: Book) -> Spill:
    title = Text("The code's check beside the β that it achieves", "規準による検定と、部材がもつ β")
    sheet = book.sheet(Text("Code and β", "規準と β"), title, [11, 8, 9, 27, 33, 10, 10, 14, 11, 8, 8, 21, 8, 14])
    sheet.note(
        Text(
            "Left: the code's check. Right: the lowest β of the ultimate cases, and the β of all of them together "
            "over the years. A member that passes the code with a lowest β below the target is one that the code "
            "leaves weak. One that the code uses fully, with a β far above the target, could be lighter.",
            "左は規準による検定です。右は終局の各ケースで最小の β と、全ケースを合わせた供用期間の β です。"
            "規準に合格しても最小の β が目標未満なら、規準では足りない部材です。規準の検定比が 1 に近いのに β が"
            "目標を大きく上回るなら、規準が過大な部材です。",
        )
    )
    top = sheet.row
    sheet.raw.set_row(top, 32)
    formula = f'=LSD_CODE_CHECK({_TABLES},{names.COMBINATIONS},"{book.lang}","worst")'
    _tint_verdicts(sheet, sheet.spill(formula, CODE_COLUMNS))
    code, sheet.row = book.spills[-1], top
    area = sheet.spill(f'=LSD_LIFETIME({_TABLES},"{book.lang}","worst")', LIFETIME_COLUMNS, left=len(CODE_COLUMNS))
    lowest, target = area.left + 1, f"{chr(ord('A') + area.left + 4)}{top + 2}"
    sheet.tint(Area(top + 1, lowest, area.bottom - 1, lowest), f"IF(ISNUMBER({{}}),ROUND({{}},2)<{target})", "bad")
    return code


def _results(book: Book, listed: _Listed) -> None:
    title = Text("Results", "検定結果")
    sheet = book.sheet(title, title, [11, 9, 10, 25, 33, 7, 11, 11, 9, 10, 46])
    status = _status(sheet, Formula('=""'))
    sheet.define(names.STATUS, status._replace(right=0))
    sheet.note(
        Text(
            "The check for the target β. Utilisation = required ÷ provided nominal resistance. Achieved β is the true "
            "β in the governing case; the lowest and the lifetime β are on the next sheet. NG? means that a force "
            "went unchecked.",
            "目標 β に対する検定です。検定比 = 必要耐力 ÷ 公称耐力。達成 β は決定ケースでの真の β で、最小の β と"
            "供用期間の β は次のシートにあります。NG? は検定されていない部材力があることを示します。",
        )
    )
    area = sheet.spill(f'=LSD_CHECK({_TABLES},{names.METHOD},"{book.lang}","worst")', RESULT_COLUMNS)
    check, shown = book.spills[-1], sheet.reference(_tint_verdicts(sheet, area))
    sheet.write(status.top, 0, _tally(book, check, _code_and_beta(book), shown, listed), _STATUS_STYLE)


def build(book: Book, standard: Standard) -> None:
    start = _start(book, standard)
    for sheet in (inputs.loads, inputs.cases, inputs.combinations, inputs.materials):
        sheet(book, standard)
    _results(book, _members(book, standard))
    inputs.importing(book)
    inputs.references(book, standard)
    _verdict(start, standard)
