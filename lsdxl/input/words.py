"""The words that users may type for a column, a distribution, a role or a method."""

import functools
import re
import unicodedata
from collections.abc import Mapping

from lsdxl.errors import LsdError
from lsdxl.input.values import Cells, text
from lsdxl.text import fold, shown, suggest

_NOISE = re.compile(r"[\s_\-.・:*\u0300-\u036f]")


@functools.lru_cache(maxsize=4096)
def squash(word: str) -> str:
    """A keyword without its case, accents, spaces and hyphens: 'Log-normal' and 'lognormal' are equal."""
    return _NOISE.sub("", unicodedata.normalize("NFD", fold(word)))


class Words:
    """A closed set of keywords, each with its aliases joined by '|'. Calling it reads a cell."""

    def __init__(self, what: str, aliases: Mapping[str, str], *, endings: tuple[str, ...] = ()) -> None:
        self.what = what
        self.keys = tuple(aliases)
        self._known = {
            squash(alias + ending): key
            for key, others in aliases.items()
            for alias in [key, *others.split("|")]
            for ending in ("", *endings)
            if alias
        }

    def find(self, word: str) -> str | None:
        return self._known.get(squash(word))

    def __call__(self, cells: Cells, place: str) -> str:
        word = str(cells) if isinstance(cells, bool) else text(cells, place)
        key = self.find(word)
        if key is None:
            raise LsdError(f"{place}: {shown(word)} is not a {self.what}; {suggest(word, self.keys)}")
        return key


distribution = Words(
    "distribution",
    {
        "normal": "norm|gauss|gaussian|正規|ガウス",
        "lognormal": "lognorm|logn|ln|対数正規",
        "gumbel": "gumbel max|type I|type 1|ev1|ev I|extreme type I|extreme value type I|グンベル|ガンベル|極値I型|I型",
        "frechet": "type II|type 2|ev2|ev II|extreme type II|extreme value type II|フレシェ|フレッシェ|極値II型|II型",
        "weibull": "type III|type 3|ワイブル|極値III型|III型",
        "gamma": "ガンマ",
        "uniform": "rectangular|一様",
        "exponential": "exp|expon|指数",
        "constant": "const|deterministic|fixed|定数|確定|確定値|一定",
    },
    endings=("distribution", "分布"),
)

role = Words(
    "role",
    {
        "permanent": "dead|固定|永続|永久|常時",
        "primary": "leading|principal|main|主|主の",
        "secondary": "accompanying|companion|従|従の",
    },
    endings=("load", "荷重"),
)

language = Words("language", {"en": "english|英語", "ja": "japanese|jp|日本語"})

yes_or_no = Words("yes or no", {"yes": "y|true|1|±|はい|有|あり|○|〇", "no": "n|false|0|いいえ|無|なし|×"})

STATISTICS = {
    "name": "名前|名称|記号",
    "distribution": "dist|distribution type|分布|分布形|分布型|確率分布",
    "mean": "average|mean value|μ|平均|平均値",
    "sd": "std|stdev|std dev|standard deviation|sigma|σ|標準偏差",
    "cov": "cv|coefficient of variation|変動係数",
}
"""The columns that every table of random quantities shares."""
