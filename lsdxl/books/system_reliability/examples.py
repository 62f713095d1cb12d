"""The systems that the template begins with."""

from collections.abc import Sequence
from typing import NamedTuple

from lsdxl.books.kit.look import Words
from lsdxl.text import Text


class Example(NamedTuple):
    name: Text
    source: Text
    modes: Sequence[tuple[Words, str]]
    variables: Sequence[tuple[str, Words, str, float, float | None, float | None]]
    """Name, description, distribution, mean, sd and cov."""
    correlation: Sequence[Sequence[str | float]] = ()


_PAPER = Text(
    "Okuda, Structural Reliability Analysis Based on an Efficient Simulation Method, case {0}: Pf = {1}.{2}",
    "奥田「効率的シミュレーションによる構造信頼性解析」Case {0}: Pf = {1}。{2}",
)
_BENDING, _LOAD = Text("bending", "曲げ"), Text("load", "荷重")

_OWN = Example(
    Text("Your system", "検討対象"),
    Text("A steel beam of 6 m span; illustrative figures.", "スパン 6 m の鋼梁(数値は例示)。"),
    [(_BENDING, "fy*Zp/1000-(D+S)*L^2/8"), (Text("shear", "せん断"), "fy/SQRT(3)*Aw/10-(D+S)*L/2")],
    [
        ("fy", Text("yield stress (N/mm²)", "降伏応力度 (N/mm²)"), "lognormal", 280, None, 0.07),
        ("Zp", Text("plastic modulus (cm³)", "塑性断面係数 (cm³)"), "normal", 1290, None, 0.04),
        ("Aw", Text("web area (cm²)", "ウェブ断面積 (cm²)"), "normal", 18, None, 0.04),
        ("D", Text("dead load (kN/m)", "固定荷重 (kN/m)"), "normal", 20, None, 0.1),
        ("S", Text("snow, 50-year maximum (kN/m)", "雪荷重の 50 年最大値 (kN/m)"), "gumbel", 20, None, 0.22),
        ("L", Text("span (m)", "スパン (m)"), "constant", 6, None, None),
    ],
    [("Zp", 1), ("Aw", 0.6, 1)],
)
_FRAME = Example(
    Text("Portal frame", "門型ラーメン"),
    _PAPER.format(
        1,
        "1.89E-4",
        Text(" Mode 3 is our reading of its Table 1-1.", "モード 3 は表 1-1 を複合機構として読み替えたものです。"),
    ),
    [
        (Text("sway", "層機構"), "M1+M2+M3+M4-5*F1"),
        (Text("beam", "梁機構"), "M2+2*M3+M4-5*F2"),
        (Text("combined", "複合機構"), "M1+2*M3+2*M4+M5-5*F1-5*F2"),
    ],
    [
        *((f"M{i}", Text("plastic moment", "全塑性モーメント"), "normal", 134.9, 6.745, None) for i in range(1, 6)),
        ("F1", _LOAD, "normal", 50, 15, None),
        ("F2", _LOAD, "normal", 40, 12, None),
    ],
)
_BEAM = Example(
    Text("RC beam", "RC 梁"),
    _PAPER.format(2, "1.348E-5", ""),
    [(_BENDING, "x1*x2*(x3-x1*x2/(1.7*x4*x5))*x6-(x7+x8)*x9")],
    [
        ("x1", Text("area of the bars", "鉄筋の断面積"), "normal", 75.49, None, 0.03),
        ("x2", Text("yield stress of the bars", "鉄筋の降伏点強度"), "normal", 3300, None, 0.04),
        ("x3", Text("effective depth", "有効高さ"), "normal", 84.92, None, 0.05),
        ("x4", Text("width", "断面の幅"), "normal", 100, None, 0.05),
        ("x5", Text("concrete strength", "コンクリート強度"), "normal", 288, None, 0.2),
        ("x6", Text("model factor of the strength", "強度算定の修正係数"), "normal", 1, None, 0.1),
        ("x7", Text("moment from dead load", "死荷重曲げモーメント"), "normal", 6_061_000, None, 0.05),
        ("x8", Text("moment from live load", "活荷重曲げモーメント"), "normal", 2_564_000, None, 0.35),
        ("x9", Text("model factor of the moment", "曲げモーメント算定の修正係数"), "normal", 1, None, 0.1),
    ],
)
_TRUSS = Example(
    Text("Truss", "トラス"),
    _PAPER.format(3, "5.08E-5", ""),
    [
        ("", "0.7071*T4+0.7071*T5-2.2*F1"),
        ("", "T6+0.7071*T10-1.2*F1-F2"),
        ("", "T3+0.7071*T5+0.7071*T10-2.2*F1"),
        ("", "T8+0.7071*T10-1.2*F1"),
        ("", "T6+T7-1.2*F1"),
        ("", "T3+0.7071*T5+T6-1.2*F1-F2"),
        ("", "0.7071*T9+0.7071*T10-1.2*F1"),
        ("", "T1+0.7071*T5-3.4*F1-F2"),
    ],
    [
        *(
            (f"T{i}", Text("strength of member {}", "部材 {} の耐力").format(i), "normal", mean, None, 0.15)
            for i, mean in enumerate((90, 90, 9, 48, 48, 21, 21, 15, 30, 30), 1)
        ),
        ("F1", _LOAD, "normal", 11, 3.3, None),
        ("F2", _LOAD, "normal", 3.6, 0.72, None),
    ],
)

EXAMPLES = _OWN, _FRAME, _BEAM, _TRUSS
