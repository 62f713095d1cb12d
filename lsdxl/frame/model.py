"""A rectangular plane frame, and the proportions that give away mixed units."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.errors import LsdError
from lsdxl.text import Text, tr

MAX_MEMBERS = 500
MAX_MAGNITUDE = 1e30
"""No unit makes a real input larger than this, or a real size smaller than its inverse."""

SLENDERNESS = (4.0, 250.0)
"""Length ÷ radius of gyration. Real members have 10 to 150, so a length in the wrong unit falls outside."""
SHAPE = (0.4, 1.01)
"""Zp ÷ √(A·I). No shape exceeds 1 (Cauchy-Schwarz); an H has about 0.93, or 0.65 about its weak axis."""
YIELD_STRAIN = (1e-4, 2e-2)

_MIXED_UNITS = Text(
    "check that every input uses the same units of length and force",
    "すべての入力で長さと力の単位がそろっているか確認してください",
)


@dataclass(frozen=True, eq=False)
class Section:
    """Properties for bending in the frame's plane.

    Each is one number, one per storey, or an array that broadcasts to (storeys, members in a storey).
    """

    area: ArrayLike
    inertia: ArrayLike
    plastic_modulus: ArrayLike
    elastic_modulus: ArrayLike


@dataclass(frozen=True, eq=False)
class Frame:
    """Storeys count from the ground and bays from the left. A storey's beams and loads are those at its top.

    Lateral loads grow in proportion: to the right, or to the left if negative. Results are positive that way.
    Gravity loads are positive downwards and stay constant: `beam_loads` per unit length, `midspan_loads` on each
    beam, `joint_loads` on each column. Each is one number, one per storey, or an array that broadcasts to
    (storeys, bays or columns).
    """

    heights: ArrayLike
    spans: ArrayLike
    columns: Section
    beams: Section
    lateral_loads: ArrayLike
    beam_loads: ArrayLike = 0.0
    midspan_loads: ArrayLike = 0.0
    joint_loads: ArrayLike = 0.0
    pinned_base: bool = False
    idealised: bool = False
    """Accept proportions that no steel member has, such as a rigid beam's. Mixed units then go unnoticed."""

    @property
    def members(self) -> tuple[str, ...]:
        """The order of yield stresses: columns and then beams, each by storey and from the left.

        'C2-3' is the third column of storey 2, and 'B2-1' the first beam above it.
        """
        return Layout.of(self).members


def place_of(member: str) -> tuple[int, int]:
    """The storey, and the number from the left, in a member's name."""
    storey, line = member[1:].split("-")
    return int(storey), int(line)


def check_size(storeys: int, bays: int) -> None:
    members = storeys * (2 * bays + 1)
    if members > MAX_MEMBERS:
        raise LsdError(
            tr(
                f"{storeys:,} storeys and {bays:,} bays make {members:,} members; the limit is {MAX_MEMBERS}",
                f"{storeys:,} 層 {bays:,} スパンでは部材が {members:,} 本になります。上限は {MAX_MEMBERS} 本です",
            )
        )


def check_section(area: float, inertia: float, plastic_modulus: float) -> None:
    """Refuse three properties that no one shape has."""
    if not all(1 / MAX_MAGNITUDE < value < MAX_MAGNITUDE for value in (area, inertia, plastic_modulus)):
        raise LsdError(
            tr(
                "the area, inertia and plastic modulus must be positive numbers of a real size",
                "断面積、断面二次モーメント、塑性断面係数には、現実的な大きさの正の数が必要です",
            )
        )
    shape = plastic_modulus / (area * inertia) ** 0.5
    if not SHAPE[0] <= shape <= SHAPE[1]:
        raise LsdError(
            tr(
                f"the area, inertia and plastic modulus do not belong to one section: Zp/√(A·I) is {shape:.3g}, "
                f"but real shapes have {SHAPE[0]:g} to 1; check their units and their axis",
                f"断面積、断面二次モーメント、塑性断面係数が同じ断面の値ではありません。"
                f"Zp/√(A·I) は {shape:.3g} ですが、"
                f"実際の断面では {SHAPE[0]:g}〜1 です。単位と軸を確認してください",
            )
        )


def _checked(values: ArrayLike, name: str, *, load: bool) -> Array:
    array = finite(values, name)
    if load:
        require(
            array >= 0,
            array,
            name,
            tr("cannot be negative (gravity acts downwards)", "負の値にはできません(鉛直荷重は下向きが正)"),
        )
    else:
        require(array > 0, array, name, tr("must be positive", "正の値が必要です"))
    usual = (array == 0) | ((array > 1 / MAX_MAGNITUDE) & (array < MAX_MAGNITUDE))
    require(usual, array, name, tr("must be of a real size", "現実的な大きさの値が必要です"))
    return array


def _lengths(values: ArrayLike, name: str) -> Array:
    array = np.atleast_1d(_checked(values, name, load=False))
    if array.ndim > 1 or not array.size:
        raise LsdError(tr(f"{name}: must be a list of at least one length", f"{name}: 長さを 1 つ以上並べてください"))
    return array


def _spread(values: ArrayLike, name: str, shape: tuple[int, int], *, load: bool = False) -> Array:
    array = _checked(values, name, load=load)
    try:
        return np.broadcast_to(array[:, None] if array.ndim == 1 else array, shape).ravel()
    except ValueError:
        raise LsdError(
            tr(
                f"{name}: needs one value, one per storey, or the shape {shape}, not {array.shape}",
                f"{name}: 値 1 つ、層ごとの値、または形状 {shape} の配列が必要ですが、{array.shape} です",
            )
        ) from None


def _direction(lateral_loads: Array) -> int:
    if not lateral_loads.any():
        raise LsdError(
            tr(
                "every lateral load is 0; give the loads, or just their proportions",
                "水平力がすべて 0 です。水平力か、その比率を入力してください",
            )
        )
    if lateral_loads.min() < 0 < lateral_loads.max():
        raise LsdError(
            tr(
                "the lateral loads differ in sign; make all positive (to the right) or all negative (left)",
                "水平力の符号がそろっていません。すべて正(右向き)か、すべて負(左向き)にしてください",
            )
        )
    return 1 if lateral_loads.max() > 0 else -1


@dataclass(frozen=True, eq=False)
class Layout:
    """A checked `Frame` as flat arrays. Section properties and `length` have one entry per member."""

    heights: Array
    bays: int
    members: tuple[str, ...]
    length: Array
    area: Array
    inertia: Array
    plastic_modulus: Array
    elastic_modulus: Array
    lateral_loads: Array
    """Their sizes. They act, and drifts are measured, in `direction`: 1 to the right or -1 to the left."""
    direction: int
    beam_loads: Array
    midspan_loads: Array
    joint_loads: Array
    pinned_base: bool
    idealised: bool

    @classmethod
    def of(cls, frame: Frame) -> "Layout":
        heights, spans = _lengths(frame.heights, "heights"), _lengths(frame.spans, "spans")
        storeys, bays = len(heights), len(spans)
        check_size(storeys, bays)
        of_columns, of_beams = (storeys, bays + 1), (storeys, bays)
        properties = {
            name: np.concatenate(
                [
                    _spread(getattr(frame.columns, name), f"columns, {name}", of_columns),
                    _spread(getattr(frame.beams, name), f"beams, {name}", of_beams),
                ]
            )
            for name in (field.name for field in fields(Section))
        }
        lateral = finite(frame.lateral_loads, "lateral_loads")
        layout = cls(
            heights=heights,
            bays=bays,
            members=tuple(
                f"{kind}{storey + 1}-{line + 1}"
                for kind, shape in (("C", of_columns), ("B", of_beams))
                for storey, line in np.ndindex(shape)
            ),
            length=np.concatenate([np.repeat(heights, bays + 1), np.tile(spans, storeys)]),
            lateral_loads=_spread(np.abs(lateral), "lateral_loads", (storeys, 1), load=True),
            direction=_direction(lateral),
            beam_loads=_spread(frame.beam_loads, "beam_loads", of_beams, load=True),
            midspan_loads=_spread(frame.midspan_loads, "midspan_loads", of_beams, load=True),
            joint_loads=_spread(frame.joint_loads, "joint_loads", of_columns, load=True),
            pinned_base=bool(frame.pinned_base),
            idealised=frame.idealised,
            **properties,
        )
        if not frame.idealised:
            layout._check_proportions()
        return layout

    @property
    def storeys(self) -> int:
        return len(self.heights)

    @property
    def columns(self) -> int:
        """How many there are. They come first among the members."""
        return self.storeys * (self.bays + 1)

    @property
    def storey_shears(self) -> Array:
        """At a load factor of 1."""
        return np.cumsum(self.lateral_loads[::-1])[::-1]

    @property
    def euler_loads(self) -> Array:
        """Of each column, were both its ends pinned."""
        return np.asarray(np.pi**2 * self.elastic_modulus * self.inertia / self.length**2)[: self.columns]

    def squash_loads(self, yield_stress: Array) -> Array:
        """Of each column, from stresses with the members on their last axis."""
        return np.asarray((yield_stress * self.area)[..., : self.columns])

    def describe(self, member: int) -> str:
        name = self.members[member]
        storey, line = place_of(name)
        if member < self.columns:
            return tr(
                f"column {name} (storey {storey}, number {line} from the left)",
                f"柱 {name}(第 {storey} 層、左から {line} 本目)",
            )
        return tr(
            f"beam {name} (above storey {storey}, bay {line})", f"梁 {name}(第 {storey} 層の上、第 {line} スパン)"
        )

    def _check_proportions(self) -> None:
        for member, slenderness in enumerate(self.length / np.sqrt(self.inertia / self.area)):
            try:
                check_section(self.area[member], self.inertia[member], self.plastic_modulus[member])
            except LsdError as error:
                raise LsdError(f"{self.describe(member)}: {error}") from None
            if not SLENDERNESS[0] <= slenderness <= SLENDERNESS[1]:
                raise LsdError(
                    tr(
                        f"{self.describe(member)}: its length is {slenderness:.3g} times its radius of gyration, "
                        f"outside {SLENDERNESS[0]:g} to {SLENDERNESS[1]:g}; {_MIXED_UNITS.en}",
                        f"{self.describe(member)}: 細長比が {slenderness:.3g} で、"
                        f"{SLENDERNESS[0]:g}〜{SLENDERNESS[1]:g} の範囲外です。{_MIXED_UNITS.ja}",
                    )
                )

    def yield_stresses(self, values: ArrayLike) -> Array:
        """`values` with one entry per member on the last axis."""
        stress = _checked(values, "yield_stress", load=False)
        if stress.ndim and stress.shape[-1] not in (1, len(self.members)):
            raise LsdError(
                tr(
                    f"yield_stress: the last axis needs 1 value or one for each of the {len(self.members)} members, "
                    f"not {stress.shape[-1]}",
                    f"yield_stress: 最後の軸には値 1 つか、部材 {len(self.members)} 本それぞれの値が必要ですが、"
                    f"{stress.shape[-1]} 個あります",
                )
            )
        stress = np.broadcast_to(stress, (*stress.shape[:-1], len(self.members)))
        usual = (stress >= YIELD_STRAIN[0] * self.elastic_modulus) & (stress <= YIELD_STRAIN[1] * self.elastic_modulus)
        if not (self.idealised or usual.all()):
            *_, member = first = np.unravel_index(np.argmin(usual), usual.shape)
            raise LsdError(
                tr(
                    f"{self.describe(int(member))}: a yield stress of {stress[first]:.4g} does not go with an elastic "
                    f"modulus of {self.elastic_modulus[member]:.4g} (steel has 1/1000 to 1/200 of it); "
                    f"{_MIXED_UNITS.en}",
                    f"{self.describe(int(member))}: 降伏応力度 {stress[first]:.4g} がヤング係数 "
                    f"{self.elastic_modulus[member]:.4g} に見合いません(鋼材では 1/1000〜1/200)。"
                    f"{_MIXED_UNITS.ja}",
                )
            )
        return stress
