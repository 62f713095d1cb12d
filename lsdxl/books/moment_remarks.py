"""The warnings that a report shows beside the moment formulas, whose results have no room for one."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lsdxl.books.kit import Styled
from lsdxl.cells.registry import FUNCTIONS
from lsdxl.engine import Call
from lsdxl.input.moment_ranges import NAMES, read_moments
from lsdxl.input.values import CellError, Rows
from lsdxl.moments.ranges import caution
from lsdxl.moments.sample_size import blend_samples
from lsdxl.text import Text

SOME = Text(
    "Formulas that use a moment method beyond its measured range: {:,}. Their β may be too high; see the remarks.",
    "モーメント法の適用範囲を外れた数式が {:,} 個あります。β が過大のおそれがあります(備考を参照)。",
)
_FEW_POINTS = Text(
    "This rule cannot see variables acting together, so a β from its skewness and kurtosis can be far too high. "
    "Use a pairwise rule.",
    "この合成則は変数どうしの相互作用を捉えないため、その歪度と尖度から求めた β は大幅に過大になることがあります。"
    "pairwise を使ってください。",
)


def _of_moments(given: dict[str, Any], result: Rows) -> Text | None:
    """Of a range of margins, the warning for the highest β that has one."""
    beta = np.array([cell if isinstance(cell, float) else np.nan for row in result for cell in row])
    (_, _, *higher), unused = read_moments(*(given[name] for name in NAMES if name in given))
    for i in np.argsort(-beta)[: np.count_nonzero(~unused)]:
        if found := caution(given.get("method", "second"), beta[i], *(each.flat[i] for each in higher)):
            return found
    return None


def _of_table(given: dict[str, Any], result: Rows) -> Text | None:
    return _of_moments(given, [row[:1] for row in result[1:]])


def _of_samples(given: dict[str, Any], result: Rows) -> Text | None:
    r, s = given["resistance_samples"].values, given["load_samples"].values
    return blend_samples(r, s, given["method"], given["n0"]).caution


def _of_rule(given: dict[str, Any], result: Rows) -> Text | None:
    return _FEW_POINTS if given["method"].startswith(("additive", "product")) else None


_JUDGES: dict[str, Callable[[dict[str, Any], Rows], Text | None]] = {
    **dict.fromkeys(("BETA_SM", "BETA_TM", "BETA_FM"), _of_moments),
    **dict.fromkeys(("BETA_FMN", "LSD_FMN"), _of_samples),
    **dict.fromkeys(("LSD_MOMENTS", "LSD_PEM_MOMENTS"), _of_rule),
    "LSD_FM": _of_table,
}


def remarks(calls: Sequence[Call]) -> dict[int, Styled]:
    """By index in `calls`."""
    found = {}
    for index, call in enumerate(calls):
        if call.function in _JUDGES and not isinstance(call.result, CellError):
            given = FUNCTIONS[call.function].read(call.arguments)
            if words := _JUDGES[call.function](given, call.result):
                found[index] = Styled(words, "warning")
    return found
