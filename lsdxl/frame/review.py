"""Why a real frame may be weaker than an analysis that is right for its model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.frame import elastic
from lsdxl.frame.analysis import Analysis, ultimate
from lsdxl.frame.hinges import Hinge
from lsdxl.frame.model import Layout, place_of
from lsdxl.text import Text

HIGH_AXIAL_RATIO = 0.5
LARGE_DRIFT = 1 / 25
HIGH_AMPLIFICATION = 4 / 3
"""Of the elastic sway by gravity load, which is then about a quarter of the buckling load."""
NOTABLY_WEAKER = 0.02

_GRAVITY_HINGES = Text("Gravity load alone forms hinges in {}.", "鉛直荷重だけで {} にヒンジができます。")
_COLUMN_HINGES = Text(
    "Columns hinge in storey {}, so the deformation may gather there.",
    "第 {} 層の柱にヒンジができるため、変形がその層に集中するおそれがあります。",
)
_AXIAL = Text(
    "Column {} carries {:.0%} of its squash load: check its buckling, in and out of the plane.",
    "柱 {} の軸力は降伏軸力の {:.0%} です。構面内と構面外の座屈を確認してください。",
)
_DRIFT = Text(
    "Storey {} drifts 1/{:.0f}: check that the hinges can turn so far, or give a drift limit.",
    "第 {} 層の層間変形角は 1/{:.0f} です。ヒンジの変形能力を確認するか、層間変形角の上限を指定してください。",
)
_AMPLIFIED = Text(
    "Gravity load multiplies the elastic sway by {:.2f}, so imperfections, which are ignored, will lower the strength.",
    "鉛直荷重で弾性時の水平変位が {:.2f} 倍になります。解析に含まれない初期不整により、耐力は低下します。",
)
_OTHER_WAY = Text("Pushed the other way", "逆向きに加力すると")
_SECOND_ORDER = Text("In a second-order analysis", "二次解析では")
_WEAKER = Text("{}, the strength is {:.0%} lower.", "{}、耐力は {:.0%} 低くなります。")
_REFUSED = Text("{}, {}.", "{}、解析できません({})。")


def axial_ratios(layout: Layout, stress: Array, state: Array) -> Array:
    """Each column's compression ÷ squash load."""
    return np.asarray(np.maximum(-elastic.column_forces(layout, state)[0], 0) / layout.squash_loads(stress))


def _listed(items: Sequence[object]) -> str:
    distinct = list(dict.fromkeys(items))
    return ", ".join(map(str, distinct[:8])) + ", ..." * (len(distinct) > 8)


def _of_hinges(layout: Layout, hinges: Sequence[Hinge]) -> Iterator[Text]:
    if early := [hinge.member for hinge in hinges if hinge.order == 0]:
        yield _GRAVITY_HINGES.format(_listed(early))
    usual = {(1, "bottom"), (layout.storeys, "top")}
    ends = {(place_of(hinge.member)[0], hinge.place) for hinge in hinges if hinge.place in ("bottom", "top")}
    if ends - usual:
        yield _COLUMN_HINGES.format(_listed(sorted(storey for storey, _ in ends - usual)))


def _of_other_analyses(analysis: Analysis, stress: Array, load_factor: float) -> Iterator[Text]:
    layout = analysis.layout
    reversed_loads = replace(analysis.frame, lateral_loads=-layout.direction * layout.lateral_loads)
    cases = [(_OTHER_WAY, reversed_loads, analysis.second_order)]
    if not analysis.second_order:
        cases.insert(0, (_SECOND_ORDER, analysis.frame, True))
    for case, frame, second_order in cases:
        try:
            other = ultimate(frame, stress, second_order=second_order, drift_limit=analysis.drift_limit)
        except LsdError as error:
            yield _REFUSED.format(case, str(error).partition(";")[0])
            continue
        if (loss := 1 - float(other.load_factor) / load_factor) > NOTABLY_WEAKER:
            yield _WEAKER.format(case, loss)


def warnings(analysis: Analysis, stress: Array, state: Array, hinges: Sequence[Hinge]) -> Iterator[Text]:
    """For the `state` at ultimate strength."""
    layout = analysis.layout
    yield from _of_other_analyses(analysis, stress, state[elastic.LOAD_FACTOR])
    if analysis.second_order:
        first, second = (
            np.abs(elastic.drifts(layout, response.lateral)).max()
            for response in (elastic.respond(layout, second_order=False), analysis.response)
        )
        if second > HIGH_AMPLIFICATION * first:
            yield _AMPLIFIED.format(second / first)
    yield from _of_hinges(layout, hinges)
    ratios, drifts = axial_ratios(layout, stress, state), np.abs(elastic.drifts(layout, state))
    if ratios.max() > HIGH_AXIAL_RATIO:
        yield _AXIAL.format(layout.members[ratios.argmax()], ratios.max())
    if drifts.max() > LARGE_DRIFT and analysis.drift_limit is None:
        yield _DRIFT.format(drifts.argmax() + 1, 1 / drifts.max())
