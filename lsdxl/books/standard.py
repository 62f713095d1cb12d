"""The standard loads, and the words for them, that the templates for load and resistance factors share."""

from typing import NamedTuple

from lsdxl.text import Text

NADOLSKI = "Nadolski, Rózsás, Sýkora (2019)"
YES, NO = Text("yes", "はい"), Text("no", "いいえ")
ROLES = {"permanent": Text("permanent", "固定"), "primary": Text("primary", "主"), "secondary": Text("secondary", "従")}
DISTRIBUTIONS = {
    name: Text(name, japanese)
    for name, japanese in (
        ("normal", "正規"),
        ("lognormal", "対数正規"),
        ("gumbel", "グンベル"),
        ("frechet", "フレシェ"),
        ("weibull", "ワイブル"),
        ("gamma", "ガンマ"),
    )
}

_MORI = Text("COV: Mori (2002), examples", "変動係数: 森(2002)の解析例")
_CLIMATE = Text(
    f"COV: {NADOLSKI}, for Belarus; use your site's", f"変動係数: {NADOLSKI}、ベラルーシの値。建設地の値に要変更"
)


class StandardLoad(NamedTuple):
    name: str
    description: Text
    distribution: str
    cov: float
    reversible: bool
    source: Text


LOADS = (
    StandardLoad("D", Text("dead", "固定荷重"), "normal", 0.1, False, _MORI),
    StandardLoad("L", Text("live", "積載荷重"), "lognormal", 0.4, False, _MORI),
    StandardLoad("S", Text("snow", "雪荷重"), "gumbel", 0.55, False, _CLIMATE),
    StandardLoad("W", Text("wind", "風荷重"), "gumbel", 0.4, True, _CLIMATE),
    StandardLoad("E", Text("earthquake", "地震荷重"), "lognormal", 0.8, True, Text("illustrative", "例示")),
)
