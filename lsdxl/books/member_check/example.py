"""What the template holds when it is new: materials and targets with their sources, and a two-storey steel office."""

# ruff: noqa: E501  (a row to a line reads best)

from lsdxl.books.standard import NADOLSKI
from lsdxl.text import Text

_JCSS = "JCSS Probabilistic Model Code"

STEEL, COLUMN = Text("steel bending", "鋼 曲げ"), Text("steel buckling", "鋼 座屈")
RC, SHEAR = Text("RC bending", "RC 曲げ"), Text("RC shear", "RC せん断")
MATERIALS = (
    (
        *(STEEL, 1.1, 0.065, 1.075, 0.075),
        Text(f"{NADOLSKI}; strength bias illustrative", f"{NADOLSKI}。強度のバイアスは例示"),
    ),
    (
        COLUMN,
        1.1,
        0.07,
        1.05,
        0.12,
        Text(f"strength COV: {_JCSS}; the rest illustrative", f"強度の変動係数: {_JCSS}。他は例示"),
    ),
    (RC, 1.1, 0.07, 1.2, 0.15, Text(f"{_JCSS}; strength bias illustrative", f"{_JCSS}。強度のバイアスは例示")),
    (SHEAR, 1.1, 0.1, 1.4, 0.25, Text(f"model: {_JCSS}; strength illustrative", f"耐力式: {_JCSS}。強度は例示")),
)
"""Name, bias and COV of the strength, bias and COV of the model, source."""

TARGETS = (
    (Text("Mori (2002), examples", "森(2002)の解析例"), "1 – 3", Text("1 and 50 years", "1 年、50 年")),
    (Text("ASCE 7, risk I to IV*", "ASCE 7 リスク区分 I~IV*"), "2.5 / 3.0 / 3.25 / 3.5", Text("50 years, ductile failure", "50 年、延性的な破壊")),
    (Text("EN 1990, RC1 to RC3*", "EN 1990 RC1~RC3*"), "3.3 / 3.8 / 4.3", Text("50 years, ultimate", "50 年、終局限界")),
    (Text("JCSS model code", "JCSS モデルコード"), "1.3 / 1.7 / 2.3", Text("1 year, serviceability", "1 年、使用限界")),
)  # fmt: skip

BOTH, POSITIVE, NEGATIVE = Text("both", "両方"), Text("positive", "正"), Text("negative", "負")
_M, _N = "kN·m", "kN"

# Ultimate: the plastic moment or buckling load. Serviceability: the elastic limit, or what the description names.
MEMBERS = (
    ("P1", Text("purlin C-100×50×20×2.3", "母屋 C-100×50×20×2.3"), STEEL, _M, 0.75, 0, 1.3, 0, 0, 3.8, 3.8, BOTH),
    ("RB1", Text("roof beam H-300×150, span", "屋根小梁 H-300×150 中央"), STEEL, _M, 42, 9, 24, 8, 0, 127, 113, BOTH),
    ("RG1 a", Text("roof girder H-350×175, end", "屋根大梁 H-350×175 端部"), STEEL, _M, -88, -18, -50, 21, 46, 203, 181, BOTH),
    ("RG1 b", Text("roof girder H-350×175, span", "屋根大梁 H-350×175 中央"), STEEL, _M, 96, 20, 55, 12, 0, 203, 181, BOTH),
    ("RG2", Text("roof girder H-350×175, end", "屋根大梁 H-350×175 端部"), STEEL, _M, -41, -8, -23, 17, 38, 203, 181, BOTH),
    ("2B1", Text("floor beam H-350×175, span", "床小梁 H-350×175 中央"), STEEL, _M, 66, 47, 0, 0, 0, 203, 181, BOTH),
    ("2B2", Text("floor beam H-400×200, sag L/300", "床小梁 H-400×200 たわみ L/300"), STEEL, _M, 92, 65, 0, 0, 0, 308, 152, BOTH),
    ("2G1 a", Text("floor girder H-500×200, end", "床大梁 H-500×200 端部"), STEEL, _M, -142, -64, -3, 52, 104, 501, 439, BOTH),
    ("2G1 b", Text("floor girder H-500×200, span", "床大梁 H-500×200 中央"), STEEL, _M, 151, 68, -2, 0, 0, 501, 439, BOTH),
    ("2G2", Text("floor girder H-400×200, end", "床大梁 H-400×200 端部"), STEEL, _M, -71, -32, -1, 44, 91, 308, 275, BOTH),
    ("2C1", Text("column □-250×9, top", "柱 □-250×9 柱頭"), STEEL, _M, 88, 18, 50, 21, 46, 224, 191, BOTH),
    ("1C1", Text("column □-350×12, foot", "柱 □-350×12 柱脚"), STEEL, _M, 38, 17, 2, 71, 148, 545, 465, BOTH),
    ("1C2", Text("inner post ○-216×8.2, axial", "間柱 ○-216×8.2 軸力"), COLUMN, _N, 355, 104, 61, 6, 11, 1010, 880, POSITIVE),
    ("1V1", Text("brace ○-140×6, axial", "ブレース ○-140×6 軸力"), COLUMN, _N, 6, 2, 0, 41, 84, 305, 265, BOTH),
    ("1W1", Text("wind post H-200×100", "耐風間柱 H-200×100"), STEEL, _M, 0, 0, 0, 24, 2, 48, 42, BOTH),
    ("AB1", Text("canopy anchor bolts, uplift", "庇アンカーボルト 引抜き"), STEEL, _N, 21, 0, 16, 58, 9, 84, 84, NEGATIVE),
    ("FG1 M", Text("ground beam 400×1000, end", "基礎梁 400×1000 端部"), RC, _M, -74, -22, -2, 78, 163, 690, 600, BOTH),
    ("FG1 Q", Text("ground beam 400×1000, shear", "基礎梁 400×1000 せん断"), SHEAR, _N, 68, 19, 1, 22, 45, 340, 230, BOTH),
)  # fmt: skip
"""Name, description, material, unit, forces from D, L, S, W and E, the two resistances, direction."""
