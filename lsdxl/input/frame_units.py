"""The units in a frame's headings. Section tables come in cm and N/mm² while frames are drawn in m and kN."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from lsdxl.errors import LsdError
from lsdxl.text import fold, shown, tr

_FORCES = {
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": 9.80665,
    "tf": 9806.65,
    "lbf": 4.4482216152605,
    "kip": 4448.2216152605,
}
_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_SPELLINGS = {name.lower(): name for name in _FORCES | _LENGTHS} | {
    "kg": "kgf",
    "t": "tf",
    "ton": "tf",
    "tonf": "tf",
    "lb": "lbf",
    "kips": "kip",
}
_STRESSES = {"pa": "n/m2", "kpa": "kn/m2", "mpa": "n/mm2", "gpa": "kn/mm2", "psi": "lbf/in2", "ksi": "kip/in2"}
_UNIT = re.compile(r"(?:([a-z]+)/)?([a-z]+)([234]?)")

Dimension = tuple[int, int]
"""The powers of force and of length."""
LENGTH, AREA, MODULUS, INERTIA = (0, 1), (0, 2), (0, 3), (0, 4)
FORCE, LINE_LOAD, STRESS = (1, 0), (1, -1), (1, -2)
_EXAMPLES = {LENGTH: "m", AREA: "cm2", MODULUS: "cm3", INERTIA: "cm4", FORCE: "kN", LINE_LOAD: "kN/m", STRESS: "N/mm2"}


def column_place(place: str, heading: str) -> str:
    return tr(f"{place}, column {shown(heading)}", f"{place}、列 {shown(heading)}")


@dataclass(frozen=True)
class Measure:
    """What a column's numbers are in. `force` and `length` are empty where its heading does not say."""

    place: str
    dimension: Dimension
    force: str = ""
    length: str = ""

    @classmethod
    def read(cls, place: str, unit: str, dimension: Dimension) -> "Measure":
        if not unit:
            return cls(place, dimension)
        spelled = re.sub(r"[ ^]", "", fold(unit)).replace("\u2215", "/")
        found = _UNIT.fullmatch(_STRESSES.get(spelled, spelled))
        if found:
            above, name, power = _SPELLINGS.get(found[1]), _SPELLINGS.get(found[2], ""), int(found[3] or 1)
            if above in _FORCES and name in _LENGTHS and dimension == (1, -power):
                return cls(place, dimension, above, name)
            if not found[1] and name in _LENGTHS and dimension == (0, power):
                return cls(place, dimension, length=name)
            if not found[1] and name in _FORCES and dimension == (power, 0):
                return cls(place, dimension, force=name)
        raise LsdError(
            tr(
                f"{place}: {shown(unit)} is not a unit that lsdxl knows for it; write one like {_EXAMPLES[dimension]}",
                f"{place}: {shown(unit)} はこの量の単位として読めません。{_EXAMPLES[dimension]} のように書いてください",
            )
        )

    @property
    def stated(self) -> bool:
        return bool(self.force or self.length)


@dataclass(frozen=True)
class Units:
    """The units of the analysis and its results; empty where no heading gives one."""

    force: str
    length: str
    all_stated: bool

    @classmethod
    def choose(cls, measures: Sequence[Measure]) -> "Units":
        """The first force and length among `measures`. Units may differ only if no column lacks one."""
        forces = list(dict.fromkeys(m.force for m in measures if m.force))
        lengths = list(dict.fromkeys(m.length for m in measures if m.length))
        bare = [m for m in measures if not m.stated]
        mixed = lengths if len(lengths) > 1 else forces
        if bare and len(mixed) > 1:
            raise LsdError(
                tr(
                    f"{bare[0].place}: other headings mix {mixed[0]} and {mixed[1]}, so this one needs its unit too; "
                    f"add it in brackets, as in ({_EXAMPLES[bare[0].dimension]})",
                    f"{bare[0].place}: 他の見出しに {mixed[0]} と {mixed[1]} が混在するため、この列にも単位が必要です。"
                    f"({_EXAMPLES[bare[0].dimension]}) のように括弧で書き添えてください",
                )
            )
        return cls(next(iter(forces), ""), next(iter(lengths), ""), not bare)

    def factor(self, measure: Measure) -> float:
        """What turns the column's numbers into these units."""
        force = _FORCES[measure.force] / _FORCES[self.force] if measure.force else 1.0
        length = _LENGTHS[measure.length] / _LENGTHS[self.length] if measure.length else 1.0
        return force * length ** measure.dimension[1]

    def gigapascals(self, stress: float) -> float | None:
        return stress * _FORCES[self.force] / _LENGTHS[self.length] ** 2 / 1e9 if self.force and self.length else None
