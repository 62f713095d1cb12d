"""EN 1990:2002 with its recommended values, and the statistics of the Eurocode's own calibration."""

# fmt: off
# ruff: noqa: E501, I001  (a row to a line reads best)

from lsdxl.books.member_check.standards.parts import COLUMN, JCSS, RC, SHEAR, STEEL, Combination, Load, Material, Parameter, Reference, Standard, Target, both, derived, illustrative, unconfirmed
from lsdxl.text import Text

_STUDY = "Köhler, Hingorani, Sørensen (2021)"
_A1_1, _A1_2 = Text("EN 1990 Table A1.1", "EN 1990 表 A1.1"), Text("EN 1990 Table A1.2(B)", "EN 1990 表 A1.2(B)")
_equation = Text("EN 1990 eq. {}", "EN 1990 式 {}").format
_MAXIMUM = both(Text(f"{_STUDY}: 50-year maximum", f"{_STUDY}: 50 年最大値"), derived(Text("bias as its mean ÷ characteristic value", "バイアスはその平均値 ÷ 特性値")))

_LOADS = (
    Load("D", "normal", {"cov": 0.1, "bias": 1}, Text(f"{_STUDY}: permanent load", f"{_STUDY}: 固定荷重")),
    Load("L", "gumbel", {"cov": 0.26, "bias": 0.741, "period": 50, "model cov": 0.1, "interval": 5}, both(_MAXIMUM, Text(f"interval: {JCSS}, offices", f"更新間隔: {JCSS}(事務所)"))),
    Load("S", "gumbel", {"cov": 0.2, "bias": 1.218, "period": 50, "model bias": 0.81, "model cov": 0.26}, _MAXIMUM),
    Load("W", "gumbel", {"cov": 0.14, "bias": 0.923, "period": 50, "model bias": 0.97, "model cov": 0.26}, _MAXIMUM, True),
    Load("E", "frechet", {"return period": 475, "hazard exponent": 1 / 3}, unconfirmed(Text("EN 1998-1, 2.1: the 475-year value, and a hazard slope of 3", "EN 1998-1 2.1: 再現期間 475 年、ハザード勾配 3")), True),
)

_WITH_EFFECT = derived(Text("the model COV includes 0.1 for the load effect", "耐力式の変動係数に荷重効果の 0.1 を含む"))
_CALIBRATED = both(_STUDY, _WITH_EFFECT)
_MATERIALS = (
    Material(STEEL, (1.205, 0.05), (1.15, 0.112), 1.0, _CALIBRATED),
    Material(COLUMN, (1.205, 0.05), (1.05, 0.156), 1.0, both(Text(f"strength: {_STUDY}", f"強度: {_STUDY}"), illustrative(Text("model", "耐力式")), unconfirmed("γM1, EN 1993-1-1"))),
    Material(RC, (1.078, 0.045), (1.03, 0.122), 1.15, _CALIBRATED),
    Material(SHEAR, (1.184, 0.1), (1.4, 0.269), 1.5, both(Text(f"concrete and γM: {_STUDY}", f"コンクリートと γM: {_STUDY}"), Text(f"model: {JCSS}", f"耐力式: {JCSS}"), _WITH_EFFECT)),
    Material(Text("concrete compression", "コンクリート 圧縮"), (1.184, 0.1), (0.97, 0.172), 1.5, _CALIBRATED),
    Material(Text("glulam bending", "集成材 曲げ"), (1.292, 0.15), (1.0, 0.141), 1.25, _CALIBRATED),
    Material(Text("timber bending", "製材 曲げ"), (1.412, 0.2), (1.0, 0.141), 1.3, _CALIBRATED),
    Material(Text("masonry", "組積造"), (1.315, 0.16), (1.16, 0.206), 1.5, _CALIBRATED),
)

_PARAMETERS = (
    Parameter("lsd_gamma_g", "γG", 1.35, _A1_2),
    Parameter("lsd_gamma_q", "γQ", 1.5, _A1_2),
    Parameter("lsd_xi", "ξ", 1, Text("{}: 1 gives eq. 6.10, and 0.85 gives 6.10a and 6.10b", "{}: 1 なら式 6.10、0.85 なら式 6.10a と 6.10b").format(_A1_2)),
    Parameter("lsd_psi0_l", "ψ0 L", 0.7, Text("{}: category B, offices", "{}: 用途 B(事務所)").format(_A1_1)),
    Parameter("lsd_psi0_s", "ψ0 S", 0.5, Text("{}: snow below 1000 m, not Nordic", "{}: 北欧以外で標高 1000 m 以下の雪").format(_A1_1)),
    Parameter("lsd_psi0_w", "ψ0 W", 0.6, _A1_1),
    Parameter("lsd_psi2_l", "ψ2 L", 0.3, Text("{}: category B, offices", "{}: 用途 B(事務所)").format(_A1_1)),
    Parameter("lsd_psi2_s", "ψ2 S", 0, Text("{}: snow below 1000 m, not Nordic", "{}: 北欧以外で標高 1000 m 以下の雪").format(_A1_1)),
)
_ACCOMPANYING = {load: f"lsd_psi0_{load.lower()}" for load in "LSW"}
_FACTORED = {load: f"lsd_gamma_q*{psi}" for load, psi in _ACCOMPANYING.items()}

_COMBINATIONS = (
    *(Combination(Text("6.10(b), {} leads", "6.10(b) {} が主").format(load), {"D": "lsd_xi*lsd_gamma_g", **_FACTORED, load: "lsd_gamma_q"}, "ultimate", True, _equation("6.10, 6.10b"), 1) for load in "LSW"),
    Combination("6.10a", {"D": "lsd_gamma_g", **_FACTORED}, "ultimate", True, _equation("6.10a"), 1),
    Combination(Text("seismic", "地震時"), {"D": 1, "L": "lsd_psi2_l", "S": "lsd_psi2_s", "E": 1}, "ultimate", True, unconfirmed(_equation("6.12b"))),
    *(Combination(Text("characteristic, {} leads", "特性 {} が主").format(load), {"D": 1, **_ACCOMPANYING, load: 1}, "serviceability", False, Text("EN 1990: characteristic combination", "EN 1990: 特性組合せ")) for load in "LSW"),
)

_REFERENCES = (
    Reference(
        Text("Combination factors ψ", "組合せ係数 ψ"),
        (Text("action", "作用"), "ψ0", "ψ1", "ψ2"),
        (
            (Text("imposed, categories A, B, G", "積載 用途 A、B、G"), 0.7, 0.5, 0.3),
            (Text("imposed, categories C, D, F", "積載 用途 C、D、F"), 0.7, 0.7, 0.6),
            (Text("imposed, category E", "積載 用途 E"), 1, 0.9, 0.8),
            (Text("imposed, category H", "積載 用途 H"), 0, 0, 0),
            (Text("snow, Nordic or above 1000 m", "雪 北欧、標高 1000 m 超"), 0.7, 0.5, 0.2),
            (Text("other snow", "雪 その他"), 0.5, 0.2, 0),
            (Text("wind", "風"), 0.6, 0.2, 0),
            (Text("temperature", "温度"), 0.6, 0.5, 0),
        ),
        _A1_1,
    ),
    Reference(
        Text("Factors on the actions", "作用の係数"),
        (Text("expression", "式"), Text("permanent", "固定"), Text("favourable", "固定(有利)"), Text("leading", "主"), Text("others", "従")),
        (
            ("6.10", 1.35, 1, 1.5, "1.5 ψ0"),
            ("6.10a", 1.35, 1, "1.5 ψ0", "1.5 ψ0"),
            ("6.10b", "0.85 × 1.35", 1, 1.5, "1.5 ψ0"),
            (Text("equilibrium", "静的釣合い"), 1.1, 0.9, 1.5, "1.5 ψ0"),
            (Text("characteristic", "特性"), 1, 1, 1, "ψ0"),
            (Text("frequent", "頻度"), 1, 1, "ψ1", "ψ2"),
            (Text("quasi-permanent", "準永続"), 1, 1, "ψ2", "ψ2"),
        ),
        Text("EN 1990 Annex A1", "EN 1990 附属書 A1"),
    ),
    Reference(
        Text("Target β", "目標 β"),
        (Text("class", "区分"), Text("1 year", "1 年"), Text("50 years", "50 年")),
        (("RC1", 4.2, 3.3), ("RC2", 4.7, 3.8), ("RC3", 5.2, 4.3), (Text("irreversible serviceability", "不可逆な使用限界"), 2.9, 1.5)),
        Text("EN 1990 Annexes B and C", "EN 1990 附属書 B、C"),
    ),
)

STANDARD = Standard(
    Text("EN 1990:2002, recommended values", "EN 1990:2002(推奨値)"),
    Text(
        "The code check uses partial factors; your National Annex may set others. It does not cover equilibrium, or the frequent and quasi-permanent combinations, unless you add rows for them. The earthquake's β is that of its design force being exceeded, not of collapse.",
        "規準の検定は部分係数法です。各国の附属書では値が異なることがあります。静的釣合い、頻度組合せ、準永続組合せは、行を追加しない限り対象外です。地震の β は地震力が耐力を超えることに対する値で、倒壊に対する値ではありません。",
    ),
    _LOADS,
    {"L": (), "S": ("L",), "W": ("L",), "E": ("L",)},
    Target(3.8, Text("EN 1990 Annex B, class RC2", "EN 1990 附属書 B、RC2")),
    Target(1.3, derived(Text("a 475-year earthquake: 10% in 50 years", "再現期間 475 年の地震(50 年で 10%)"))),
    Target(2.9, Text("EN 1990 Annex C, irreversible", "EN 1990 附属書 C、不可逆")),
    _MATERIALS,
    "gamma_m",
    Text("Ultimate resistance is the characteristic one, before γM. Serviceability resistance is the force at which that limit is reached.", "終局耐力は γM で割る前の特性値、使用限界耐力はその限界に達する部材力とします。"),
    _COMBINATIONS,
    _REFERENCES,
    _PARAMETERS,
    {"E": 2},
    only_ultimate=("E",),
)
