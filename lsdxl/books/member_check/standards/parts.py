"""What a standard is made of. Every figure has a source, and `derived`, `unconfirmed` or `illustrative` marks it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lsdxl.books.kit.look import Words
from lsdxl.text import Text

derived = Text("derived: {}", "推定: {}").format
"""Our inference from the figures that are named."""
unconfirmed = Text("unconfirmed: {}", "未確認: {}").format
"""Recalled, and not seen in any copy of the source."""
illustrative = Text("illustrative: {}", "例示: {}").format
"""No source gives it: the designer must choose."""

JCSS = "JCSS Probabilistic Model Code"
NAMES = {
    "D": Text("dead", "固定荷重"),
    "L": Text("live", "積載荷重"),
    "Lr": Text("roof live", "屋根積載荷重"),
    "S": Text("snow", "雪荷重"),
    "W": Text("wind", "風荷重"),
    "E": Text("earthquake", "地震荷重"),
}
STEEL, COLUMN = Text("steel bending", "鋼 曲げ"), Text("steel buckling", "鋼 座屈")
RC, SHEAR = Text("RC bending", "RC 曲げ"), Text("RC shear", "RC せん断")
"""The example's members are of these, so every standard has them."""


def both(*sources: Words) -> Text:
    return Text("; ".join(["{}"] * len(sources)), "。".join(["{}"] * len(sources))).format(*sources)


class Load(NamedTuple):
    """`figures` go under the keys of the loads table's columns."""

    name: str
    distribution: str
    figures: Mapping[str, float]
    source: Text
    reversible: bool = False


class Target(NamedTuple):
    beta: float
    source: Text


class Material(NamedTuple):
    """Bias and COV of the strength and of the resistance formula, and the code's factor."""

    name: Text
    strength: tuple[float, float]
    model: tuple[float, float]
    factor: float
    source: Text


class Parameter(NamedTuple):
    """An input that combinations refer to by its defined name."""

    name: str
    label: Words
    value: float
    source: Words


class Combination(NamedTuple):
    """A factor is a number, or a formula in the parameters. `reduced` applies the material's factor to the resistance.

    `favourable` is the dead load's factor where it helps, if that is another.
    """

    name: Words
    factors: Mapping[str, float | str]
    resistance: str
    reduced: bool
    source: Words
    favourable: float | None = None


class Reference(NamedTuple):
    """A table of the standard, for the designer to look up."""

    title: Text
    header: Sequence[Words]
    rows: Sequence[Sequence[Words | float | None]]
    source: Words


class Standard(NamedTuple):
    """Each variable load leads a case for each limit state (but `only_ultimate`), with the dead load and `companions`.

    `material_factor` is the key of the materials' column that the code uses. `example_scale` restates the example's
    forces for nominal loads that are defined otherwise than Japan's.
    """

    title: Text
    scope: Text
    loads: Sequence[Load]
    companions: Mapping[str, Sequence[str]]
    ultimate: Target
    seismic: Target
    serviceability: Target
    materials: Sequence[Material]
    material_factor: str
    resistances: Text
    combinations: Sequence[Combination]
    references: Sequence[Reference]
    parameters: Sequence[Parameter] = ()
    example_scale: Mapping[str, float] = {}
    only_ultimate: Sequence[str] = ()
