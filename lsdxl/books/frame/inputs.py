"""The template's two sheets that describe the frame, filled with an illustrative one."""

from lsdxl.books.kit import Book, Column, Formula, Sheet
from lsdxl.books.kit.book import Area
from lsdxl.cells.frame_output import KINDS, STOREY
from lsdxl.text import Text

STOREYS, SPANS, SECTIONS, STEEL = NAMES = "lsd_storeys", "lsd_spans", "lsd_sections", "lsd_steel"
"""Defined names, in the order of LSD_FRAME's arguments."""

_LAST_ROW, _LAST_COLUMN = 199, 51
"""The names reach well past the marked cells, so that a storey, span or load typed beside them is not ignored."""
_SHOWN_BAYS = 8
_SPANS = 8, 6.5
_STOREYS = (
    (3, 3.8, 300, "C2", "C2", "G3", 26, None, None),
    (2, 3.8, 200, "C2", "C1", "G2", 32, None, None),
    (1, 4.2, 100, "C2", "C1", "G1", 32, None, None),
)
_SHAPES = {
    "C1": (414, 405, 18, 28),
    "C2": (400, 400, 13, 21),
    "G1": (500, 200, 10, 16),
    "G2": (450, 200, 9, 14),
    "G3": (400, 200, 8, 13),
}
"""Depth, width, web and flange in mm."""


def _column(english: str, japanese: str, unit: str = "", number: str = "") -> Column:
    tail = f" ({unit})" if unit else ""
    return Column(Text(english + tail, japanese + tail), number, style="center")


def _section(name: str) -> list[Text | str | float]:
    depth, width, web, flange = (size / 10 for size in _SHAPES[name])
    inner = depth - 2 * flange
    area = 2 * width * flange + web * inner
    inertia = (width * depth**3 - (width - web) * inner**3) / 12
    modulus = width * flange * (depth - flange) + web * inner**2 / 4
    shape = Text("H-{} without fillets", "H-{}(フィレットなし)").format("×".join(map(str, _SHAPES[name])))
    return [name, round(area, 1), round(inertia), round(modulus), "S1", shape]


def _names_below(sheet: Sheet, table: Area, rows: int) -> Formula:
    return Formula(f"={sheet.reference(table._replace(bottom=table.top + rows - 1, right=0))}")


def _members(sheet: Sheet) -> Formula:
    """Returns the list of the sections' names."""
    sheet.note(
        Text(
            "Give the steel's mean yield stress, not its specified minimum. Section properties are for bending in the "
            "frame's plane. To work in other units, change them in the headings.",
            "降伏応力度は、規格値ではなく平均値を入力してください。断面性能は構面内の曲げに対する値です。"
            "他の単位を使うときは、見出しの単位を書き換えてください。",
        )
    )
    name, source = _column("name", "名前"), Column(Text("source", "出典"))
    columns = [
        name,
        _column("elastic modulus", "ヤング係数", "N/mm²"),
        _column("mean yield stress", "降伏応力度の平均", "N/mm²"),
        _column("sd", "標準偏差", "N/mm²"),
        Column(Text("distribution", "分布"), choices=list(KINDS.values()), style="center"),
        source,
    ]
    kojima = Text("Kojima, Table 1 (3.69 and 0.35 t/cm²)", "小島 表1(3.69、0.35 t/cm²)")
    steel = sheet.table(columns, [["S1", 205_000, 362, 34.3, KINDS["lognormal"], kojima]], STEEL, spare=3)
    sheet.heading(Text("Sections", "断面"))
    columns = [
        name,
        _column("area", "断面積", "cm²"),
        _column("inertia", "断面二次モーメント", "cm⁴"),
        _column("plastic modulus", "塑性断面係数", "cm³"),
        Column(Text("steel", "鋼材"), choices=_names_below(sheet, steel, 4), style="center"),
        source,
    ]
    sections = sheet.table(columns, [_section(name) for name in _SHAPES], spare=12, inputs=True)
    sheet.define_growing(SECTIONS, 0, len(columns) - 1)
    return _names_below(sheet, sections, 200)


def _storeys(sheet: Sheet, sections: Formula) -> None:
    sheet.note(
        Text(
            "Type the spans from the left, and a row for each storey, numbered from the ground. A row's beam and loads "
            "are at the top of its storey. The lateral loads grow in proportion; make them negative to push to the "
            "left. Gravity loads stay constant; the joint load acts on each column. To single out one member, add a "
            "column such as 'beam 2', 'column 1' or 'beam load 2 (kN/m)'. The figures are illustrative.",
            "スパンを左から順に、層を 1 行ずつ入力してください(最下層が 1)。梁と荷重は、その層の上の床のものです。"
            "水平力は比例して増加し、負の値にすると左向きに加力します。鉛直荷重は一定で、節点荷重は各柱に作用します。"
            "個別の部材は「梁 2」「柱 1」「梁荷重 2 (kN/m)」のような列を追加して指定できます。数値は例示です。",
        )
    )
    row = sheet.row + 1
    sheet.write(row, 0, Text("span (m)", "スパン (m)"), "header")
    for bay in range(_SHOWN_BAYS):
        sheet.write(row, 1 + bay, _SPANS[bay] if bay < len(_SPANS) else None, "input center")
    sheet.define(SPANS, Area(row, 0, row, _LAST_COLUMN))
    sheet.row = row + 2
    members = Text("column", "柱"), Text("inner column", "内柱"), Text("beam", "梁")
    columns = [
        Column(STOREY, style="center"),
        _column("height", "階高", "m"),
        _column("lateral load", "水平力", "kN"),
        *(Column(heading, choices=sections, style="center") for heading in members),
        _column("beam load", "梁荷重", "kN/m"),
        _column("midspan load", "梁中央荷重", "kN"),
        _column("joint load", "節点荷重", "kN"),
    ]
    sheet.table(columns, _STOREYS, spare=17, inputs=True)
    sheet.define(STOREYS, Area(0, 0, _LAST_ROW, _LAST_COLUMN))


def write(book: Book) -> None:
    frame = book.sheet(Text("Frame", "骨組"), Text("Spans and storeys", "スパンと層"), [14] * (_SHOWN_BAYS + 1))
    members = book.sheet(Text("Members", "部材"), Text("Steel and sections", "鋼材と断面"), [12, 18, 22, 18, 14, 38])
    _storeys(frame, _members(members))
