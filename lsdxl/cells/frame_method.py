"""LSD_FRAME's methods, and the one that it takes if none is named."""

from dataclasses import replace

from lsdxl.errors import LsdError
from lsdxl.frame import Imperfections
from lsdxl.frame.methods import is_hopeful
from lsdxl.input.frame_input import FrameInput
from lsdxl.text import Text

_TOO_HIGH = Text(
    "These results are by the method plastic-zone: plain hinges would give {:.4g}, which is {:.0%} too high.",
    "この結果は塑性域解析によるものです。塑性ヒンジ法では {:.4g} となり、{:.0%} 過大です。",
)
_UNSUITED = Text(
    "These results are by the method plastic-zone, since plain hinges do not describe this frame.",
    "この骨組には塑性ヒンジ法を使えないため、この結果は塑性域解析によるものです。",
)


def by_method(given: FrameInput, method: str, lean: float | None, residual: float | None) -> FrameInput:
    """`auto` is second-order hinges, unless those are hopeful or refuse, or an imperfection is given."""
    stated = {name: value for name, value in (("lean", lean), ("residual", residual)) if value is not None}
    by_zones = replace(given, imperfections=Imperfections(**stated))
    if method == "plastic-zone" or (method == "auto" and stated):
        return by_zones
    if method != "auto":
        return replace(given, second_order=method == "second-order")
    try:
        hinges = float(given.ultimate().strength)
    except LsdError:
        return replace(by_zones, notes=(_UNSUITED, *given.notes))
    zones = float(by_zones.ultimate().strength)
    if is_hopeful(hinges, zones):
        return replace(by_zones, notes=(_TOO_HIGH.format(hinges, hinges / zones - 1), *given.notes))
    return given
