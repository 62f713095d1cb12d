"""The members that a new workbook holds: a two-storey steel office, sized to pass under every standard."""

# ruff: noqa: E501  (a row to a line reads best)

from lsdxl.books.kit.book import Value
from lsdxl.books.member_check.standards.parts import COLUMN, RC, SHEAR, STEEL, Standard
from lsdxl.text import Text

BOTH, POSITIVE, NEGATIVE = Text("both", "両方"), Text("positive", "正"), Text("negative", "負")
_M, _N = "kN·m", "kN"

# Ultimate: the plastic moment or buckling load. Serviceability: the elastic limit.
_MEMBERS = (
    ("P1", Text("purlin C-100×50×20×3.2", "母屋 C-100×50×20×3.2"), STEEL, _M, (0.75, 0, 1.3, 0, 0), 5.0, 5.0, BOTH),
    ("RB1", Text("roof beam H-300×150, span", "屋根小梁 H-300×150 中央"), STEEL, _M, (42, 9, 24, 8, 0), 127, 113, BOTH),
    ("RG1 a", Text("roof girder H-400×200, end", "屋根大梁 H-400×200 端部"), STEEL, _M, (-88, -18, -50, 21, 46), 308, 275, BOTH),
    ("RG1 b", Text("roof girder H-400×200, span", "屋根大梁 H-400×200 中央"), STEEL, _M, (96, 20, 55, 12, 0), 308, 275, BOTH),
    ("RG2", Text("roof girder H-350×175, end", "屋根大梁 H-350×175 端部"), STEEL, _M, (-41, -8, -23, 17, 38), 203, 181, BOTH),
    ("2B1", Text("floor beam H-350×175, span", "床小梁 H-350×175 中央"), STEEL, _M, (66, 47, 0, 0, 0), 203, 181, BOTH),
    ("2B2", Text("floor beam H-400×200, span", "床小梁 H-400×200 中央"), STEEL, _M, (92, 65, 0, 0, 0), 308, 275, BOTH),
    ("2G1 a", Text("floor girder H-500×200, end", "床大梁 H-500×200 端部"), STEEL, _M, (-142, -64, -3, 52, 104), 501, 439, BOTH),
    ("2G1 b", Text("floor girder H-500×200, span", "床大梁 H-500×200 中央"), STEEL, _M, (151, 68, -2, 0, 0), 501, 439, BOTH),
    ("2G2", Text("floor girder H-450×200, end", "床大梁 H-450×200 端部"), STEEL, _M, (-71, -32, -1, 44, 91), 388, 343, BOTH),
    ("2C1", Text("column □-250×12, top", "柱 □-250×12 柱頭"), STEEL, _M, (88, 18, 50, 21, 46), 284, 237, BOTH),
    ("1C1", Text("column □-350×12, foot", "柱 □-350×12 柱脚"), STEEL, _M, (38, 17, 2, 71, 148), 545, 465, BOTH),
    ("1C2", Text("inner post ○-216×8.2, axial", "間柱 ○-216×8.2 軸力"), COLUMN, _N, (355, 104, 61, 6, 11), 1010, 880, POSITIVE),
    ("1V1", Text("brace ○-140×6, axial", "ブレース ○-140×6 軸力"), COLUMN, _N, (6, 2, 0, 41, 84), 305, 265, BOTH),
    ("1W1", Text("wind post H-250×125", "耐風間柱 H-250×125"), STEEL, _M, (0, 0, 0, 24, 2), 84, 74, BOTH),
    ("AB1", Text("canopy anchor bolts, uplift", "庇アンカーボルト 引抜き"), STEEL, _N, (21, 0, 16, 58, 9), 140, 140, NEGATIVE),
    ("FG1 M", Text("ground beam 400×1000, end", "基礎梁 400×1000 端部"), RC, _M, (-74, -22, -2, 78, 163), 690, 600, BOTH),
    ("FG1 Q", Text("ground beam 400×1000, shear", "基礎梁 400×1000 せん断"), SHEAR, _N, (68, 19, 1, 22, 45), 340, 230, BOTH),
)  # fmt: skip
"""Name, description, material, unit, forces from D, L, S, W and E, the two resistances, direction."""


def members(standard: Standard) -> list[list[Value]]:
    """With the forces restated for the standard's loads. Where it has a roof live load, that is the roof's."""
    rows: list[list[Value]] = []
    for name, description, material, unit, given, ultimate, serviceability, direction in _MEMBERS:
        forces: dict[str, float] = dict(zip("DLSWE", given, strict=True))
        if name.startswith("R") and any(load.name == "Lr" for load in standard.loads):
            forces["Lr"] = forces.pop("L")
        own = (round(forces.get(load.name, 0) * standard.example_scale.get(load.name, 1), 2) for load in standard.loads)
        rows.append([name, description, material, unit, *own, ultimate, serviceability, direction])
    return rows
