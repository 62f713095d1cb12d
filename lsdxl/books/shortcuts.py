"""The true β behind the formulas that return only a factor or a resistance, for the report to show beside them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lsdxl import factors
from lsdxl.books.kit import Styled
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine import Call
from lsdxl.factors.review import BETA_SLACK
from lsdxl.input.values import CellError
from lsdxl.text import Text

SOME_UNSAFE = Text(
    "Formulas whose method gives a true β below the target: {:,}. See the remarks; the method 'exact' meets the "
    "target.",
    "真の β が目標を下回る数式が {:,} 個あります(備考を参照)。方法 'exact' は目標を満たします。",
)
_ONE = Text("true β {:.2f}, target {:g}", "真の β {:.2f}、目標 {:g}")
_LOWEST = Text("lowest true β {:.2f}, target {:g}", "真の β の最小値 {:.2f}、目標 {:g}")


def remarks(calls: Sequence[Call]) -> dict[int, Styled]:
    """By index in `calls`. Calls that differ only in their numbers are solved together."""
    groups: defaultdict[tuple[Any, ...], list[tuple[int, Any, float, float]]] = defaultdict(list)
    for index, call in enumerate(calls):
        if call.function in ("LSD_PHI", "LSD_GAMMA", "LSD_FACTORS", "LSD_DESIGN") and not isinstance(
            call.result, CellError
        ):
            given = FUNCTIONS[call.function].read(call.arguments)
            effects = given["effects"].values if "effects" in given else [[load.nominal for load in given["loads"]]]
            statistics = tuple(replace(load, nominal=1.0) for load in given["loads"])
            key = statistics, given["years"], given["method"], given.get("u")
            groups[key].append((index, effects, given["beta_t"], given["cov_r"]))
    found = {}
    for (loads, years, method, u), group in groups.items():
        indices, tables, targets, covs = zip(*group, strict=True)
        counts, effects = [len(table) for table in tables], np.concatenate(tables)
        beta_t, cov_r = np.repeat(targets, counts), np.repeat(covs, counts)
        required = factors.design(loads, beta_t, cov_r, years=years, method=method, u=u, effects=effects).required_rn
        beta = factors.achieved_beta(loads, required, cov_r, years=years, effects=effects)
        scatters = (cov_r > 0) | (np.abs(effects) @ [load.cov for load in loads] > 0)
        lowest = np.minimum.reduceat(np.where(scatters & (required > 0), beta, np.inf), np.cumsum([0, *counts[:-1]]))
        for index, count, value, target in zip(indices, counts, lowest.tolist(), targets, strict=True):
            if np.isfinite(value):
                words = (_ONE if count == 1 else _LOWEST).format(value, target)
                found[index] = Styled(words, "warning" if value < target - BETA_SLACK else "")
    return found
