"""The points of a region that are nearer to the origin than their neighbours.

Each condition is descended from the origin, and then from unexplained samples. Each gate's corners are descended from
where its members' tangent planes meet, and then from unexplained samples. The samples have their scatter widened, and
some lie just past the formula's switches. One is explained if it is behind the tangent plane of a wide point.
"""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lsdxl import progress
from lsdxl.arrays import Array
from lsdxl.formula.graph import Node, walk
from lsdxl.reliability import events, wording
from lsdxl.reliability.descent import Cut, End, Starts, chosen, descend, padded
from lsdxl.reliability.events import Event, Gate
from lsdxl.reliability.problem import JUMPY, PROBES, Region
from lsdxl.reliability.space import FARTHEST, SEED, beside_origin, directions, lengths, standard

WIDTHS, ENOUGH = np.array([1, 1.8, 2.7, 4, 5.5, 8]), 0.1  # the scatter is widened until this share of samples fails
SAMPLES, SAMPLES_EACH, MANY = 64, 16, 30  # at a width, and more for each of up to so many variables
OPAQUE = 400_000  # numbers drawn at a width for a Python function, which gives no hints and is searched thoroughly
ITERATIONS, CAREFUL = 25, 4  # of a descent. A thorough search has so many times more; a rough region, of samples too
STARTS, MAX_STARTS = 8, 160  # from samples: so many, and two more for each variable, shared among the conditions
BLIND, BLIND_WIDTH = 12, 2.0  # starts for a condition that has no wide point, which samples miss; and their scatter
MAX_CORNERS, MAX_EACH = 512, 12  # of one gate, the nearest first; and points of one condition that enter corners
SLACK = 2000  # times the usual step, at which a descent stops if its set is wide there, unless the search is thorough
MAX_LOOSE = 8  # points kept from descents that did not settle
MAX_HINTS, HINT_REACH, RARE = 64, 10.0, 0.01  # switches visited, within so many sd; first those so rare in samples
WIDE, LOOKS = 0.2, 48  # a set is wide at a point if it holds this share of so many normal points around it
ALIKE = 0.05  # points so near each other, or a plane, are not told apart
NUDGES = np.array([1e-8, 1e-6, 1e-4, 1e-3])  # one of these steps from a point must lead into its set


@dataclass(frozen=True, eq=False)
class Point:
    """A point on the boundary of a cut set. One that is not `settled` may have nearer neighbours.

    The unit vector `inward` leads into the set. It is zero at an origin that is inside, and for a mere guess.
    """

    region: Region
    cut: Cut
    u: Array
    inward: Array
    settled: bool
    wide: bool = field(default=False, kw_only=True)

    @functools.cached_property
    def distance(self) -> float:
        return float(np.sqrt(self.u @ self.u))


def worst(region: Region, cuts: Sequence[Cut], u: Array) -> Array:
    """Each cut set's largest margin at its own points. From the shape (dimension, cut sets, m) to (cut sets, m)."""
    return np.asarray(chosen(region.scaled(region.evaluate(u.reshape(len(u), -1))), padded(cuts)).max(axis=1))


def measured(region: Region, ends: Sequence[End]) -> list[Point]:
    """Those at which their set is found, with whether it is wide there."""
    if not ends:
        return []
    u, inward = np.array([end[1:3] for end in ends]).transpose(1, 2, 0)[..., None]
    nudged = u + inward * NUDGES + beside_origin(len(u))[:, None]  # which also breaks ties between variables
    tried = np.concatenate([nudged, u + standard(len(u), LOOKS)[:, None]], axis=2)
    inside = worst(region, [end[0] for end in ends], tried) <= 0
    found = zip(ends, *np.split(inside, [len(NUDGES)], axis=1), strict=True)
    return [Point(region, *end, wide=w) for end, near, far in found if (w := bool(far.mean() > WIDE)) or near.any()]


def unexplained(u: Array, points: Iterable[Point]) -> NDArray[np.bool_]:
    """Which columns lie in front of every wide point's tangent plane."""
    wide = [point for point in points if point.wide]
    normals = np.array([point.inward for point in wide]).reshape(len(wide), len(u))
    return np.asarray((normals @ u < np.array([p.inward @ p.u - ALIKE for p in wide])[:, None]).all(axis=0))


def _varied(u: Array, most: int) -> list[int]:
    """Of the columns, the nearest; and then up to 3·STARTS whose directions differ most from those chosen."""
    picked: list[int] = np.argsort(lengths(u))[: max(-(-most // 2), most - 3 * STARTS)].tolist()
    unit = directions(u).T
    likeness = (unit @ unit[picked].T).max(axis=1, initial=-1)
    while len(picked) < min(most, len(unit)):
        picked.append(int(likeness.argmin()))
        likeness = np.maximum(likeness, unit @ unit[picked[-1]])
    return picked


def beyond(region: Region, hints: Sequence[Event], reach: float) -> list[Array]:
    """Samples just inside these events, where a narrow window would begin; scattered in the variables not used."""
    if not (hints := [hint for hint in dict.fromkeys(hints) if hint not in (events.ALWAYS, events.NEVER)]):
        return []
    size, every = region.space.dimension, Region(region.problem, Gate(1, tuple(hints)), region.over)
    margins = every.margins(every.evaluate(np.hstack([beside_origin(size), 2 * standard(size, PROBES)])))
    order = np.lexsort((margins[:, 0], (margins <= 0).mean(axis=1) >= RARE))
    if not (hints := [hints[i] for i in order if 0 < margins[i, 0] < reach][:MAX_HINTS]):
        return []
    hinted = Region(region.problem, events.any_of(*hints), region.over)
    noise = standard(size, LOOKS) * np.linspace(0, WIDTHS[2], LOOKS // len(NUDGES)).repeat(len(NUDGES))
    return [
        (p.u + p.inward * np.resize(NUDGES, LOOKS)[:, None]).T + noise * ~hinted.axes(p.cut)[:, None]
        for p in Search(hinted, None, reach).points
    ]


class Search:
    """`points` come nearest first, within `reach`. Samples may be `given`, besides its own; None means to use none."""

    def __init__(
        self, region: Region, given: Sequence[Array] | None = (), reach: float = FARTHEST, *, thorough: bool = False
    ) -> None:
        self.region, self.reach, self.rng = region, reach, np.random.default_rng(SEED)
        self.thorough = thorough or bool(region.calls)
        progress.report(wording.SEARCHING.format(region.problem.evaluations).now())
        self.stalled = self.crowded = False  # whether slopes led nowhere from a sample; and corners were left out
        self._known: list[Point] = []
        self._samples, self._values = np.empty((region.space.dimension, 0)), np.empty((len(region.conditions), 0))
        if given is not None:
            self._sample(given)
        found = self._corners(self._singly())
        if any(isinstance(way, Gate) for way in region.ways):
            u = self._starts(region.margins(self._values).min(axis=0) <= 0, found, np.ones(len(self._samples), bool))
            found += self._from_samples(list(zip(region.cuts(u), u.T, strict=True)), found)
        self.stalled |= region.rough and not any(point.wide for point in found)
        loose = [point for point in found if not point.settled]
        kept = _varied(np.array([point.u for point in loose]).T, MAX_LOOSE) if loose else []
        self.points = sorted([p for p in found if p.settled] + [loose[i] for i in kept], key=lambda p: p.distance)

    def _sample(self, given: Sequence[Array]) -> None:
        region, size = self.region, self.region.space.dimension
        axes = directions(region.space.factor.T + NUDGES[-1] * standard(size, len(region.space.factor)))
        hints = events.switches(region.conditions, region.problem.reader())
        samples = [*beyond(region, hints, min(self.reach, HINT_REACH)), *given]
        values = [region.evaluate(np.hstack(samples))] if samples else []
        count = (SAMPLES + SAMPLES_EACH * min(size, MANY)) * (CAREFUL if region.rough or self.thorough else 1)
        count = max(count, OPAQUE // size) if region.calls else count
        ends = np.hstack([axes, -axes]) * FARTHEST / WIDTHS[-1]  # each variable alone, as far as it can go
        for width in WIDTHS[: max(np.searchsorted(WIDTHS, self.reach / 2), 1)]:
            samples.append(width * np.hstack([self.rng.standard_normal((size, count)), ends]))
            values.append(region.evaluate(samples[-1]))
            if (region.margins(values[-1]) <= 0).any(axis=0).mean() > ENOUGH:
                break
        self._samples, self._values = np.hstack(samples), np.hstack(values)

    def _starts(self, inside: NDArray[np.bool_], known: list[Point], axes: NDArray[np.bool_]) -> Array:
        u = self._samples[:, inside] * axes[:, None]
        u = u[:, unexplained(u, known)]
        return u[:, _varied(u, min(STARTS + 2 * int(axes.sum()) // len(self._values), MAX_STARTS))]

    def _descend(self, starts: Starts) -> list[Point]:
        """New design points; and, as unsettled, where other descents ended at their sets."""
        region, iterations = self.region, ITERATIONS * (CAREFUL if self.thorough else 1)
        known, found, new = [(point.cut, point.u) for point in self._known if point.wide], [], []
        for slack in (1,) if self.thorough else (SLACK, 1):  # a thin set needs its point exactly
            ends = descend(region.smoothed, starts, known, iterations, self.reach, slack) if starts else []
            found += [point for point in measured(region, ends) if point.wide or slack == 1 or not point.settled]
            starts = [(cut, u) for cut, u, _, done in ends if done and not any(point.u is u for point in found)]
        for point in found:
            others = np.array([other.u for other in self._known if other.cut == point.cut]).reshape(-1, len(point.u))
            if (lengths((others - point.u).T) > ALIKE).all():
                new.append(point)
                self._known += [point] if point.settled else []
        return new

    def _from_samples(self, starts: Starts, known: list[Point]) -> list[Point]:
        """A descent that ends unsettled and unexplained has stalled."""
        found = self._descend(starts)
        settled = [point for point in known + found if point.settled]
        kept = [p for p in found if p.settled or unexplained(p.u[:, None], (q for q in settled if q.cut == p.cut))[0]]
        self.stalled |= not all(point.settled for point in kept)
        return kept

    def _singly(self) -> dict[Event, list[Point]]:
        """Each condition's own points."""
        region, size = self.region, self.region.space.dimension
        cuts = [(row,) for row in range(len(region.conditions))]
        around = self.rng.standard_normal((BLIND, size))
        found = self._descend([(cut, ALIKE / 5 * around[0] * region.axes(cut)) for cut in cuts])  # off any symmetry
        starts = []
        for cut, values in zip(cuts, self._values, strict=True):
            own, axes = [point for point in found if point.cut == cut], region.axes(cut)
            starts += [(cut, u) for u in self._starts(values <= 0, own, axes).T]
            if self._samples.size and (self.thorough or not any(point.wide for point in own)):
                width = BLIND_WIDTH * min(1, BLIND_WIDTH / axes.sum() ** 0.5)
                misses = self._samples[:, np.argsort(np.where(values > 0, values, np.inf))[: CAREFUL * self.thorough]]
                starts += [(cut, u * axes) for u in (*width * around[: CAREFUL * axes.sum()], *misses.T)]
        found = sorted(found + self._from_samples(starts, found), key=lambda point: point.distance)
        return {node: [p for p in found if p.cut == cut] for node, cut in zip(region.conditions, cuts, strict=True)}

    def _corners(self, singly: dict[Event, list[Point]]) -> list[Point]:
        """The region's points, from its conditions'. One that jumps enters a corner by its nearest point alone."""
        ways: dict[Event, list[tuple[Point, ...]]] = {node: [(p,) for p in points] for node, points in singly.items()}
        for gate in events.within(self.region.event):
            if isinstance(gate, Node):
                continue
            taken: list[list[tuple[Point, ...]]] = [[()], *([] for _ in range(gate.need))]  # by the members that hold
            for done, member in enumerate(gate.members):
                own = ways[member]
                if gate.need > 1 and isinstance(member, Node) and own:
                    most = 1 if any(node.op in JUMPY for node in walk(member)) else MAX_EACH
                    own = [own[i] for i in _varied(np.array([way[0].u for way in own]).T, most)]
                for count in range(gate.need, max(gate.need - len(gate.members) + done, 0), -1):
                    taken[count] += [one + other for one in taken[count - 1] for other in own]
                    if len(taken[count]) > MAX_CORNERS:
                        taken[count].sort(key=lambda way: sum(point.distance**2 for point in way))
                        taken[count], self.crowded = taken[count][:MAX_CORNERS], True
            ways[gate] = taken[-1]
        points, starts = [], []
        for way in {frozenset(way): way for way in ways[self.region.event]}.values():
            if len(way) == 1:
                points.append(way[0])
                continue
            u = np.array([point.u for point in way])  # their planes meet here; planes within 1e-3 count as parallel
            meeting = np.linalg.lstsq(u, np.square(u).sum(axis=1), rcond=1e-3)[0]
            starts.append((tuple(sorted({point.cut[0] for point in way})), meeting))
            if not all(point.settled for point in way):
                points.append(Point(self.region, *starts[-1], 0 * meeting, settled=False))
        return points + self._descend(starts)
