"""ASCE 7-22, strength design. Its snow, wind and earthquake are strength-level values, not 50-year ones."""

# fmt: off
# ruff: noqa: E501, I001  (a row to a line reads best)

from lsdxl.books.member_check.standards.parts import COLUMN, JCSS, RC, SHEAR, STEEL, Combination, Load, Material, Parameter, Reference, Standard, Target, both, derived, illustrative, unconfirmed
from lsdxl.text import Text

_NBS = "NBS SP 577"
_MAXIMUM = unconfirmed(Text(f"{_NBS}, 50-year maximum", f"{_NBS} の 50 年最大値"))
_RESTATED = Text("its bias {} ÷ the load factor {} of 1980", "そのバイアス {} を 1980 年の荷重係数 {} で除した値").format
_TARGETS = Text("ASCE 7 Table 1.3-1, from one second-hand source", "ASCE 7 表 1.3-1(二次資料 1 件による)")

_LOADS = (
    Load("D", "normal", {"cov": 0.1, "bias": 1.05}, unconfirmed(_NBS)),
    Load("L", "gumbel", {"cov": 0.25, "bias": 1, "period": 50}, _MAXIMUM),
    Load("S", "frechet", {"cov": 0.26, "bias": 0.51, "period": 50}, both(_MAXIMUM, derived(_RESTATED(0.82, 1.6)))),
    Load("W", "gumbel", {"cov": 0.25, "bias": 0.6, "period": 50, "model cov": 0.26}, both(_MAXIMUM, derived(both(_RESTATED(0.78, 1.3), Text("its COV 0.37 split into climate and model", "変動係数 0.37 を気象とモデルに分割")))), True),
    Load("E", "frechet", {"return period": 475, "hazard exponent": 1 / 3}, illustrative(Text("the design earthquake as a 475-year value, with a hazard slope of 3; use your site's", "設計用地震を再現期間 475 年、ハザード勾配 3 とした。建設地の値に要変更")), True),
    Load("Lr", "gumbel", {"cov": 0.25, "bias": 1, "period": 50}, illustrative(Text("as the live load", "積載荷重と同じ値"))),
)

_WHOLE = Text(f"{_NBS}, strength and model together", f"{_NBS}(強度と耐力式を合わせた値)")
_MATERIALS = (
    Material(STEEL, (1.07, 0.13), (1, 0), 0.9, unconfirmed(both(_WHOLE, "φ: AISC 360"))),
    Material(COLUMN, (1.1, 0.07), (1.05, 0.12), 0.9, both(illustrative(Text("statistics", "統計量")), unconfirmed("φ: AISC 360"))),
    Material(RC, (1.05, 0.11), (1, 0), 0.9, unconfirmed(both(_WHOLE, "φ: ACI 318"))),
    Material(SHEAR, (1.1, 0.1), (1.4, 0.25), 0.75, both(Text(f"model: {JCSS}", f"耐力式: {JCSS}"), illustrative(Text("strength", "強度")), unconfirmed("φ: ACI 318"))),
)

_L = "lsd_companion_live"


def _strength(name: str, **factors: float | str) -> Combination:
    return Combination(name, factors, "ultimate", True, "ASCE 7-22, 2.3")


STANDARD = Standard(
    Text("ASCE 7-22, strength design", "ASCE 7-22(強度設計)"),
    Text(
        "The code check is that of section 2.3. Give snow, wind and earthquake at strength level, as the 2022 maps do, and include the vertical and redundancy effects in E. Rain is not included. The earthquake's β is that of its design force being exceeded, not of collapse.",
        "規準の検定は 2.3 節によります。雪、風、地震は 2022 年版の地図のとおり強度レベルの値とし、E には上下動と冗長性の効果を含めてください。雨荷重は含みません。地震の β は地震力が耐力を超えることに対する値で、倒壊に対する値ではありません。",
    ),
    _LOADS,
    {"L": (), "S": ("L",), "W": ("L",), "E": ("L",), "Lr": ("L",)},
    Target(3.0, Text("{}: risk category II", "{}: リスク区分 II").format(_TARGETS)),
    Target(1.3, derived(Text("a 475-year earthquake: 10% in 50 years", "再現期間 475 年の地震(50 年で 10%)"))),
    Target(1.5, illustrative(Text("ASCE 7 has no such target", "ASCE 7 にこの目標値はない"))),
    _MATERIALS,
    "phi",
    Text("Ultimate resistance is the nominal strength, before φ. Serviceability resistance is the force at which that limit is reached.", "終局耐力は φ を掛ける前の公称強度、使用限界耐力はその限界に達する部材力とします。"),
    (
        _strength("1.4D", D=1.4),
        _strength("1.2D+1.6L+0.5Lr", D=1.2, L=1.6, Lr=0.5),
        _strength("1.2D+1.6L+0.3S", D=1.2, L=1.6, S=0.3),
        _strength("1.2D+1.6Lr+L", D=1.2, Lr=1.6, L=_L),
        _strength("1.2D+1.6Lr+0.5W", D=1.2, Lr=1.6, W=0.5),
        _strength("1.2D+S+L", D=1.2, S=1, L=_L),
        _strength("1.2D+S+0.5W", D=1.2, S=1, W=0.5),
        _strength("1.2D+W+L+0.5Lr", D=1.2, W=1, L=_L, Lr=0.5),
        _strength("1.2D+W+L+0.3S", D=1.2, W=1, L=_L, S=0.3),
        _strength("0.9D+W", D=0.9, W=1),
        _strength("1.2D+E+L+0.15S", D=1.2, E=1, L=_L, S=0.15),
        _strength("0.9D+E", D=0.9, E=1),
    ),
    (
        Reference(
            Text("Target β for 50 years, by risk category", "リスク区分ごとの目標 β(50 年)"),
            (Text("failure", "破壊の形式"), "I", "II", "III", "IV"),
            (
                (Text("not sudden, does not spread", "急激でなく、拡大しない"), 2.5, 3.0, 3.25, 3.5),
                (Text("sudden, or spreads*", "急激、または拡大する*"), 3.0, 3.5, 3.75, 4.0),
                (Text("sudden, and spreads*", "急激で、拡大する*"), 3.5, 4.0, 4.25, 4.5),
            ),
            Text("{}. * unconfirmed", "{}。* は未確認").format(_TARGETS),
        ),
    ),
    (Parameter(_L, Text("factor on the companion L", "従の L の係数"), 1, Text("ASCE 7-22, 2.3: may be 0.5 up to 4.78 kN/m², except in garages and places of assembly", "ASCE 7-22 2.3: 4.78 kN/m² 以下なら 0.5 も可(車庫と集会場を除く)")),),
    {"S": 1.6, "W": 1.6, "E": 2},
    only_ultimate=("E",),
)
