"""Why a real frame may be weaker than an analysis that is right for its model."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.frame import elastic
from lsdxl.frame.analysis import Analysis
from lsdxl.frame.hinges import Hinge
from lsdxl.frame.methods import is_hopeful, ultimate
from lsdxl.frame.model import Layout, place_of
from lsdxl.frame.zone import Imperfections, ZoneAnalysis
from lsdxl.text import LANGUAGES, Text, speaking

HIGH_AXIAL_RATIO = 0.5
LARGE_DRIFT = 1 / 25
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
_HOPEFUL = Text(
    "This strength is {:.0%} too high for a real frame, which leans and yields gradually: that carries {:.4g}. "
    "Use the method plastic-zone.",
    "この耐力は、初期傾斜と塑性域の広がりを考慮した値より {:.0%} 大きく、危険側です(考慮すると {:.4g})。"
    "解析方法を「塑性域解析」(plastic-zone)にしてください。",
)
_REAL = Text("With lean and gradual yielding", "初期傾斜と塑性域の広がりを考慮すると")
_OTHER_WAY = Text("Pushed the other way", "逆向きに加力すると")
_SECOND_ORDER = Text("In a second-order analysis", "二次解析では")
_WEAKER = Text("{}, the strength is {:.0%} lower.", "{}、耐力は {:.0%} 低くなります。")
_REFUSED = Text("{}, {}.", "{}、解析できません({})。")


def axial_ratios(layout: Layout, stress: Array, state: Array) -> Array:
    """Each column's compression ÷ squash load."""
    return np.asarray(np.maximum(-elastic.column_forces(layout, state)[0], 0) / layout.squash_loads(stress))


def _listed(items: Sequence[object]) -> str:
    distinct = list(dict.fromkeys(items))
    return ", ".join(map(str, distinct[:8])) + (", ..." if len(distinct) > 8 else "")


def _of_hinges(layout: Layout, hinges: Sequence[Hinge]) -> Iterator[Text]:
    if early := [hinge.member for hinge in hinges if hinge.order == 0]:
        yield _GRAVITY_HINGES.format(_listed(early))
    usual = {(1, "bottom"), (layout.storeys, "top")}
    ends = {(place_of(hinge.member)[0], hinge.place) for hinge in hinges if hinge.place in ("bottom", "top")}
    if ends - usual:
        yield _COLUMN_HINGES.format(_listed(sorted(storey for storey, _ in ends - usual)))


def _refusal(case: Text, analyse: Callable[[], object]) -> Text:
    """Why an analysis fails, without the advice. It is run in each language, since a warning needs both."""
    reasons = []
    for lang in LANGUAGES:
        with speaking(lang):
            try:
                analyse()
            except LsdError as error:
                reasons.append(str(error).partition(";")[0].partition("。")[0])
    return _REFUSED.format(case, Text(*reasons))


def _of_other_analyses(analysis: Analysis, stress: Array, load_factor: float) -> Iterator[Text]:
    layout, frame = analysis.layout, analysis.frame
    own = analysis.imperfections if isinstance(analysis, ZoneAnalysis) else None
    same = partial(
        ultimate,
        yield_stress=stress,
        second_order=analysis.second_order,
        drift_limit=analysis.drift_limit,
        imperfections=own,
    )
    cases = {}
    if own is None:
        cases[_REAL] = partial(same, frame, second_order=True, imperfections=Imperfections())
    if not analysis.second_order:
        cases[_SECOND_ORDER] = partial(same, frame, second_order=True)
    cases[_OTHER_WAY] = partial(same, replace(frame, lateral_loads=-layout.direction * layout.lateral_loads))
    for case, analyse in cases.items():
        try:
            other = analyse()
        except LsdError:
            yield _refusal(case, analyse)
            continue
        share = float(other.load_factor) / load_factor
        if case == _REAL:
            if is_hopeful(load_factor, float(other.load_factor)):
                yield _HOPEFUL.format(1 / share - 1, float(other.strength))
        elif share < 1 - NOTABLY_WEAKER:
            yield _WEAKER.format(case, 1 - share)


def warnings(analysis: Analysis, stress: Array, state: Array, hinges: Sequence[Hinge]) -> Iterator[Text]:
    """For the `state` at ultimate strength."""
    layout = analysis.layout
    yield from _of_other_analyses(analysis, stress, state[elastic.LOAD_FACTOR])
    yield from _of_hinges(layout, hinges)
    ratios, drifts = axial_ratios(layout, stress, state), np.abs(elastic.drifts(layout, state))
    if ratios.max() > HIGH_AXIAL_RATIO:
        yield _AXIAL.format(layout.members[ratios.argmax()], ratios.max())
    if drifts.max() > LARGE_DRIFT and analysis.drift_limit is None:
        yield _DRIFT.format(drifts.argmax() + 1, 1 / drifts.max())
