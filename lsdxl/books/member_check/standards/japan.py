"""Japan: the Enforcement Order of the Building Standard Law. It has no statistics and no target β of its own."""

# fmt: off
# ruff: noqa: E501, I001  (a row to a line reads best)

from lsdxl.books.member_check.standards.parts import COLUMN, JCSS, RC, SHEAR, STEEL, Combination, Load, Material, Reference, Standard, Target, both, derived, illustrative, unconfirmed
from lsdxl.books.standard import NADOLSKI
from lsdxl.text import Text

_article = Text("Enforcement Order art. {}", "施行令 {} 条").format
_ART_82, _ART_82_5 = _article(82), Text("Enforcement Order art. 82-5", "施行令 82 条の 5")
_MORI = Text("Mori (2002), examples", "森(2002)の解析例")
_RARE = Text("the law's value as that of 50 years, and {} times it (art. 82-5) as that of 500", "法の値を再現期間 50 年、その {} 倍(82 条の 5)を 500 年とみなす").format

_LOADS = (
    Load("D", "normal", {"cov": 0.1, "bias": 1}, Text("the law's G; {}", "法の G。{}").format(_MORI)),
    Load("L", "lognormal", {"cov": 0.4, "return period": 100}, both(Text("the law's P; COV: {}", "法の P。変動係数: {}").format(_MORI), unconfirmed(Text("art. 85's load as AIJ's 99% value", "85 条の値を荷重指針の 99% 値とみなす")))),
    Load("S", "gumbel", {"return period": 50, "second return period": 500, "ratio": 1.4, "model cov": 0.15}, both(derived(_RARE(1.4)), Text(f"model: {JCSS}, shape coefficient", f"モデル: {JCSS} の屋根形状係数"))),
    Load("W", "lognormal", {"return period": 50, "second return period": 500, "ratio": 1.6, "model cov": 0.23}, derived(both(_RARE(1.6), Text(f"model from the {JCSS}: pressure 0.2, gust 0.12", f"モデルは {JCSS} の風力係数 0.2、ガスト 0.12 の合成"))), True),
    Load("E", "frechet", {"return period": 50, "hazard exponent": 0.54}, unconfirmed(Text("K at C0 = 0.2 as the 50-year value, with AIJ's (r/100)^0.54; elastic, with no Ds", "C0 = 0.2 の K を再現期間 50 年とみなし、荷重指針の (r/100)^0.54 による。弾性応答で、Ds は見込まない")), True),
)

_STEEL = Text("long term: art. 90, F/1.5 against F", "長期: 90 条(F に対し F/1.5)")
_MATERIALS = (
    Material(STEEL, (1.1, 0.065), (1.075, 0.075), 1 / 1.5, both(NADOLSKI, illustrative(Text("strength bias", "強度のバイアス")), _STEEL)),
    Material(COLUMN, (1.1, 0.07), (1.05, 0.12), 1 / 1.5, both(Text(f"strength COV: {JCSS}", f"強度の変動係数: {JCSS}"), illustrative(Text("the other statistics", "他の統計量")), _STEEL)),
    Material(RC, (1.1, 0.07), (1.2, 0.15), 0.5, both(JCSS, illustrative(Text("strength bias", "強度のバイアス")), unconfirmed(Text("long term as for concrete in compression (art. 91)", "長期はコンクリートの圧縮の比(91 条)")))),
    Material(SHEAR, (1.1, 0.1), (1.4, 0.25), 0.5, both(Text(f"model: {JCSS}", f"耐力式: {JCSS}"), illustrative(Text("strength", "強度")), unconfirmed(Text("long term as for concrete in shear (art. 91)", "長期はコンクリートのせん断の比(91 条)")))),
)

_G_P = {"D": 1, "L": 1}


def _long(name: str, **factors: float) -> Combination:
    return Combination(Text("long term {}", "長期 {}").format(name), _G_P | factors, "serviceability", True, _ART_82)


def _short(name: str, **factors: float) -> Combination:
    return Combination(Text("short term {}", "短期 {}").format(name), _G_P | factors, "serviceability", False, _ART_82)


def _very_rare(name: str, **factors: float) -> Combination:
    source = Text("{}: limit strength calculation only", "{}(限界耐力計算の場合のみ)").format(_ART_82_5)
    return Combination(Text("very rare {}", "極稀 {}").format(name), _G_P | factors, "ultimate", False, source)


_REFERENCES = (
    Reference(
        Text("Live loads, N/m²", "積載荷重(N/m²)"),
        (Text("for", "対象"), Text("dwelling", "居室"), Text("office", "事務室"), Text("classroom", "教室"), Text("sales", "売場"), Text("assembly, fixed seats", "集会室 固定席"), Text("other assembly", "集会室 その他"), Text("garage", "車庫")),
        (
            (Text("floor", "床"), 1800, 2900, 2300, 2900, 2900, 3500, 5400),
            (Text("girder, column", "大梁、柱、基礎"), 1300, 1800, 2100, 2400, 2600, 3200, 3900),
            (Text("seismic", "地震力"), 600, 800, 1100, 1300, 1600, 2100, 2000),
        ),
        _article(85),
    ),
    Reference(
        Text("Steel's strength F, N/mm²", "鋼材の基準強度 F(N/mm²)"),
        (Text("steel", "鋼材"), "t ≤ 40 mm", "t > 40 mm"),
        (("SN400, SS400", 235, 215), ("SN490", 325, 295)),
        Text("The allowable stress is F/1.5 long-term and F short-term (Enforcement Order art. 90).", "許容応力度は長期 F/1.5、短期 F(施行令 90 条)。"),
    ),
    Reference(
        Text("Snow and earthquake", "積雪と地震"),
        (Text("figure", "項目"), Text("at least", "下限値")),
        ((Text("snow, N/m² per cm", "積雪の単位荷重(N/m²/cm)"), 20), (Text("C0, allowable stress", "C0 許容応力度計算"), 0.2), (Text("C0, ultimate strength", "C0 保有水平耐力計算"), 1.0)),
        Text("Enforcement Order arts. 86 and 88. The law gives no return period for C0.", "施行令 86 条、88 条。C0 の再現期間は法に定めがありません。"),
    ),
    Reference(
        Text("Value of r years ÷ value of 100 years", "再現期間換算係数(100 年に対する比)"),
        (Text("load", "荷重"), Text("50 years", "50 年"), Text("500 years", "500 年")),
        (
            (Text("heavy snow: 0.40 + 0.13 ln r", "多雪: 0.40 + 0.13 ln r"), 0.91, 1.21),
            (Text("other snow: 0.22 + 0.17 ln r", "その他の雪: 0.22 + 0.17 ln r"), 0.89, 1.28),
            (Text("wind speed: 0.54 + 0.1 ln r", "風速: 0.54 + 0.1 ln r"), 0.93, 1.16),
            (Text("earthquake: (r/100)^0.54", "地震: (r/100)^0.54"), 0.69, 2.38),
        ),
        unconfirmed(Text("AIJ Recommendations for Loads on Buildings", "日本建築学会 建築物荷重指針")),
    ),
)

ORDINARY = Standard(
    Text("Japan: Building Standard Law, ordinary region", "建築基準法(一般の区域)"),
    Text(
        "The code check is the allowable stress check of art. 82, with art. 82-5's very rare snow and wind. It does not cover drift or the storeys' ultimate strength. The earthquake is elastic, so its β is that of a member reaching its ultimate resistance, not of collapse.",
        "規準の検定は、82 条の許容応力度計算と、82 条の 5 の極めて稀な積雪・暴風です。層間変形角と保有水平耐力は対象外です。地震は弾性応答として扱うため、その β は部材が終局耐力に達することに対する値で、倒壊に対する値ではありません。",
    ),
    _LOADS,
    {"L": (), "S": ("L",), "W": ("L",), "E": ("L",)},
    Target(2.5, illustrative(Text("the law has no target; Mori (2002) uses 1 to 3", "法に目標値はない。森(2002)は 1~3"))),
    Target(1.3, derived(Text("a 500-year earthquake: 10% in 50 years", "再現期間 500 年の地震(50 年で 10%)"))),
    Target(1.5, illustrative(Text("the law has no target", "法に目標値はない"))),
    _MATERIALS,
    "long-term",
    Text("Serviceability resistance is the short-term allowable force (F·Z); ultimate resistance is that at the material's strength.", "使用限界耐力は短期許容耐力(F·Z)、終局耐力は材料強度による耐力とします。"),
    (_long("G+P"), _short("G+P+S", S=1), _short("G+P+W", W=1), _short("G+P+K", E=1), _very_rare("G+P+1.4S", S=1.4), _very_rare("G+P+1.6W", W=1.6)),
    _REFERENCES,
)

HEAVY_SNOW = ORDINARY._replace(
    title=Text("Japan: Building Standard Law, heavy-snow region", "建築基準法(多雪区域)"),
    companions={"L": ("S",), "S": ("L",), "W": ("L", "S"), "E": ("L", "S")},
    combinations=(
        _long("G+P"),
        _long("G+P+0.7S", S=0.7),
        _short("G+P+S", S=1),
        _short("G+P+W", W=1),
        _short("G+P+0.35S+W", S=0.35, W=1),
        _short("G+P+0.35S+K", S=0.35, E=1),
        _very_rare("G+P+1.4S", S=1.4),
        _very_rare("G+P+1.6W", W=1.6),
        _very_rare("G+P+0.35S+1.6W", S=0.35, W=1.6),
    ),
)
