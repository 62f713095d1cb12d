"""The calibration of the Eurocodes' load factors over 810 situations.

The figures are those of Köhler, Hingorani and Sørensen (2021), as rerun in jochenkohler/JCSS_CodeCal_2_0 (CC BY 4.0).
"""

from lsdxl.books.kit.book import Value
from lsdxl.probability.distributions import NAMES
from lsdxl.text import Text

SOURCE = Text(
    "The example is the calibration behind the Eurocodes: Köhler, Hingorani and Sørensen (2021), as rerun in "
    "jochenkohler/JCSS_CodeCal_2_0 (CC BY 4.0). Loads are 50-year maxima.",
    "計算例はユーロコードの係数キャリブレーションです: Köhler, Hingorani and Sørensen (2021)、"
    "jochenkohler/JCSS_CodeCal_2_0 (CC BY 4.0) による。荷重は 50 年最大値。",
)
TARGET = 3.8
LIMIT_STATE = "z*tR*R - tE*((1-aQ)*(aG*G + (1-aG)*P) + aQ*tQ*Q)"
DESIGN = ["Gk = (1-aQ)*(aG*G + (1-aG)*P)", "Qk = aQ*Q", "z*R/gM >= gG*Gk + gQ*Qk"]
FACTORS = [("gG", 1.35), ("gQ", 1.5)]

VARIABLES: list[list[Value]] = [
    ["tR", Text("model factor of the resistance", "耐力のモデル係数"), NAMES["lognormal"], 1, None, None, None],
    ["R", Text("material strength", "材料強度"), NAMES["lognormal"], 1, None, None, 0.05],
    ["tE", Text("model factor of the load effect", "荷重効果のモデル係数"), NAMES["lognormal"], 1, 0.1, None, None],
    ["G", Text("self-weight", "自重"), NAMES["normal"], 1, None, 1, None],
    ["P", Text("other permanent load", "その他の固定荷重"), NAMES["normal"], 1, 0.1, 1, None],
    ["tQ", Text("model factor of the variable load", "変動荷重のモデル係数"), NAMES["lognormal"], 1, None, None, None],
    ["Q", Text("variable load, 50-year maximum", "変動荷重の 50 年最大値"), NAMES["gumbel"], 1, None, None, None],
]
"""Name, description, distribution, mean, cov, nominal and fractile. The situations give the rest."""

_MODES = [  # tR mean, tR cov, R cov, R nominal, gM, G cov, G nominal; the range of aQ; weight
    (Text("steel bending", "鋼の曲げ"), (1.15, 0.05, 0.05, 0.83, 1.0, 0.025, 1), (0.3, 0.8), 0.17),
    (Text("concrete compression", "RC の圧縮"), (0.97, 0.14, 0.1, None, 1.5, 0.05, 0.98), (0.1, 0.7), 0.12),
    (Text("concrete bending", "RC の曲げ"), (1.03, 0.07, 0.045, None, 1.15, 0.05, 0.98), (0.1, 0.7), 0.4),
    (Text("glulam bending", "集成材の曲げ"), (1, 0.1, 0.15, None, 1.25, 0.1, 0.95), (0.2, 0.8), 0.035),
    (Text("timber bending", "製材の曲げ"), (1, 0.1, 0.2, None, 1.3, 0.1, 0.95), (0.2, 0.8), 0.017),
    (Text("masonry", "組積造"), (1.16, 0.18, 0.16, None, 1.5, 0.07, 1), (0.1, 0.7), 0.12),
    (Text("aluminium bending", "アルミの曲げ"), (1.27, 0.15, 0.05, 0.85, 1.1, 0.04, 1), (0.3, 0.8), 0.017),
    (Text("pile", "杭"), (1, 0.2, 0.12, None, 1.5, 0.05, 1), (0.1, 0.5), 0.06),
    (Text("shallow foundation", "直接基礎"), (1, 0.15, 0.15, None, 1.4, 0.05, 1), (0.1, 0.5), 0.06),
]
_LOADS = [  # tQ mean, tQ cov, Q cov, Q nominal; weight
    (Text("wind", "風"), (0.97, 0.26, 0.14, 1.083408), 0.4),
    (Text("snow", "雪"), (0.81, 0.26, 0.2, 0.820777), 0.1),
    (Text("imposed", "積載"), (1, 0.1, 0.26, 1.35), 0.5),
]


def _of(name: str, *statistics: str) -> list[Text]:
    japanese = {"mean": "平均", "cov": "変動係数", "nominal": "公称値"}
    return [Text(f"{name} {each}", f"{name} {japanese[each]}") for each in statistics]


SITUATION_HEADINGS: list[Text | str] = [
    Text("member", "部材"),
    Text("load", "荷重"),
    Text("weight", "重み"),
    "aQ",
    "aG",
    *_of("tR", "mean", "cov"),
    *_of("R", "cov", "nominal"),
    "gM",
    *_of("G", "cov", "nominal"),
    *_of("tQ", "mean", "cov"),
    *_of("Q", "cov", "nominal"),
]
SITUATIONS: list[list[Value]] = [
    [mode, load, round(share * weight, 6), f"{low} to {high} in 10", "0.6; 0.8; 1", *resistance, *action]
    for mode, resistance, (low, high), share in _MODES
    for load, action, weight in _LOADS
]
