"""From many starts at once, the nearest point at which all the conditions of a cut set hold.

Sequential quadratic programming with a BFGS update. Its first step is Hasofer, Lind, Rackwitz and Fiessler's. Every
condition is divided by the length of its gradient, so its units do not matter. Points are rows here, and lengths are
in standard deviations.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import scipy
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.reliability.problem import Region
from lsdxl.reliability.rays import Indices
from lsdxl.reliability.space import directions, lengths

Cut: TypeAlias = tuple[int, ...]  # a cut set: some of a region's conditions, by their rows
Starts: TypeAlias = Sequence[tuple[Cut, Array]]
End: TypeAlias = tuple[Cut, Array, Array, bool]  # the place, the direction into the set, and whether it converged

DIFFERENCE = 1e-5  # the step of the central differences: near the cube root of round-off
SETTLED, ON_SURFACE, STATIONARY = 3e-5, 1e-6, 0.01  # the step, the distance outside and the angle at convergence
TOUCHING = 1e-4  # a condition whose surface is so near a design point bounds the region there
NEAR_SURFACE = 0.5  # farther outside, a move tells nothing of the curvature, and a descent has slid off its set
LEAST_CURVATURE = 0.02  # Powell's damping, which keeps a step on a sphere finite
STRIDE = 4.0  # a step is at most this plus the distance from the origin; also the line search's least stiffness
MET = 0.1  # descents of one cut set that come so near each other are followed as one
SHARES = np.array([1, 0.5, 0.25, 0.1, 0.03, 0.01, 1e-3, 1e-4])  # of a step, which the line search tries all at once
_FAR_BEHIND, _RIDGE = 1e3, 1e-10  # planes that are left out of a step, and what keeps parallel planes solvable
_HELD_VALUES = 1_000_000  # in one array, which bounds the memory


def padded(cuts: Sequence[Cut]) -> Indices:
    """Cut sets as rows of one length. The filling, −1, stands for a condition that always holds."""
    most = max(map(len, cuts))
    return np.array([cut + (-1,) * (most - len(cut)) for cut in cuts])


def chosen(values: Array, cuts: Indices) -> Array:
    """Shape (n, conditions of a cut set, m), from all conditions at m points for each of n cut sets in turn."""
    picked = values.reshape(len(values), len(cuts), -1)[cuts, np.arange(len(cuts))[:, None]]
    picked[cuts < 0] = -1
    return picked


def _linearised(region: Region, cuts: Indices, u: Array) -> tuple[Array, Array]:
    """Values (n, conditions) and gradients (n, conditions, dimension)."""
    space = region.space
    size = len(space.variables)
    most = max(_HELD_VALUES // ((size + len(region.conditions)) * (2 * size + 1)), 1)
    if len(u) > most:
        found = [_linearised(region, cuts[i : i + most], u[i : i + most]) for i in range(0, len(u), most)]
        return np.concatenate([values for values, _ in found]), np.concatenate([slopes for _, slopes in found])
    z = space.normals(u.T)[:, :, None] + [0, DIFFERENCE, -DIFFERENCE]
    three, each = space.values(z.reshape(size, -1)).reshape(z.shape), np.arange(size)
    x = np.repeat(three[:, :, :1], 2 * size + 1, axis=2)
    x[each, :, each], x[each, :, size + each] = three[:, :, 1], three[:, :, 2]
    g = chosen(region.at(x.reshape(size, -1)), cuts)
    slope = (g[..., :size] - g[..., size:-1]) / (2 * DIFFERENCE)
    return g[..., -1], slope if space.independent else slope @ space.factor


def _normalised(values: Array, gradients: Array) -> tuple[Array, Array, Array]:
    """Signed distances to the tangent planes, unit normals, and the gradients' lengths.

    A function that has no slope, or no value, gets no normal and the distance −inf, or +inf if it is positive.
    """
    length = np.hypot.reduce(np.abs(gradients), axis=2)  # which cannot overflow
    usable = (length > 0) & (length < np.inf) & np.isfinite(values)
    distance = np.where(usable, values / length, np.where(values > 0, np.inf, -np.inf))
    return distance, np.where(usable[..., None], gradients / length[..., None], 0), np.where(usable, length, np.inf)


def _multipliers(gram: Array, target: Array) -> Array:
    """The λ ≥ 0 that minimise ½λ'Gλ − t'λ. They are huge where the planes leave no room."""
    if target.shape[1] == 1:
        return np.asarray(np.maximum(target, 0) / (gram[:, 0] + 1e-300))
    found = np.zeros_like(target)
    for i in np.flatnonzero((target > 0).any(axis=1)):
        near = target[i] > -_FAR_BEHIND
        block = gram[i][np.ix_(near, near)]
        try:
            root = np.linalg.cholesky(block + _RIDGE * (block.trace() + _RIDGE**2) * np.eye(len(block)))
            found[i, near] = scipy.optimize.nnls(root.T, np.linalg.solve(root, target[i, near]))[0]
        except (np.linalg.LinAlgError, RuntimeError):
            found[i] = np.nan
    return found


def _inward(touching: NDArray[np.bool_], normals: Array) -> Array:
    """The direction that leaves all the touching planes behind equally fast; zero where none touches."""
    pull = _multipliers(normals @ normals.transpose(0, 2, 1), np.where(touching, 1.0, -np.inf))
    inward = -np.einsum("nm,nmd->nd", pull, normals)
    return np.asarray(np.nan_to_num(inward / np.linalg.norm(inward, axis=1, keepdims=True)))


def _updated(inverse: Array, moved: Array, change: Array, trusted: NDArray[np.bool_]) -> Array:
    """BFGS on the inverse Hessian, with the curvature along the move kept positive."""
    squared = np.square(moved).sum(axis=1)
    lacking = np.maximum(LEAST_CURVATURE * squared - (moved * change).sum(axis=1), 0) / squared
    change = change + lacking[:, None] * moved
    rho = 1 / (moved * change).sum(axis=1)
    pushed = (inverse @ change[..., None])[..., 0]
    side = rho[:, None] * (((1 + rho * (change * pushed).sum(axis=1)) / 2)[:, None] * moved - pushed)
    half = np.where((trusted & np.isfinite(side).all(axis=1))[:, None], side, 0)[:, :, None] * moved[:, None, :]
    return np.asarray(inverse + half + half.transpose(0, 2, 1))


def repeats(points: Array, earlier: Array, within: float) -> NDArray[np.bool_]:
    """Which points lie near one of `earlier`, or near one before them."""
    every = np.vstack([earlier, points])
    squared = np.square(every).sum(axis=1)
    near = squared[len(earlier) :, None] + squared - 2 * points @ every.T < within**2
    return np.asarray((near & np.tri(len(points), len(every), len(earlier) - 1, dtype=bool)).any(axis=1))


def _share(u: Array, trials: Array, distances: Array, pull: Array) -> Array:
    """How much of each step to take, by the augmented Lagrangian; 0 if none helps. `distances` has u's own first."""
    stiffness = STRIDE + pull.max(axis=1)[:, None, None]
    penalty = (np.square(np.maximum(pull[..., None] + stiffness * distances, 0)) / stiffness).sum(axis=1)
    better = np.square(trials).sum(axis=2) + penalty[:, 1:] < (np.square(u).sum(axis=1) + penalty[:, 0])[:, None]
    return np.asarray(np.where(better.any(axis=1), SHARES[better.argmax(axis=1)], 0))


@np.errstate(all="ignore")
def descend(region: Region, starts: Starts, known: Starts, iterations: int, reach: float, slack: float) -> list[End]:
    """Where they end, with tolerances eased by the `slack`. Sliding off a rough set is an end too.

    One that leaves `reach`, or meets an earlier one or a `known` point of its cut set, has none.
    """
    cuts, u = [cut for cut, _ in starts], np.array([u for _, u in starts])
    labels = {cut: float(i) for i, cut in enumerate(dict.fromkeys(cuts))}  # as one more axis, they keep cut sets apart
    label, rows, size = np.array([[labels[cut]] for cut in cuts]), padded(cuts), u.shape[1]
    found = np.array([[*at, labels.get(cut, -1)] for cut, at in known]).reshape(-1, size + 1)
    items, identity, limits = np.arange(len(u)), np.eye(size), np.maximum(lengths(u.T), reach)
    inverse, fresh = np.broadcast_to(identity, (len(u), size, size)), np.ones(len(u), dtype=bool)
    ends, before = [], None

    def end(which: Indices, at: Array, inward: Array | None = None) -> None:
        for i, place, way in zip(which, at, directions(at.T).T if inward is None else inward, strict=True):
            ends.append((cuts[i], place, way, inward is not None))

    for _ in range(iterations):
        values, gradients = _linearised(region, rows[items], u)
        distance, normals, length = _normalised(values, gradients)
        lost = np.isposinf(distance).any(axis=1)  # outside, on a plateau; or else where there is no value
        lost |= np.isnan(values).any(axis=1) & (distance <= 0).all(axis=1)
        distance[lost] = -np.inf
        close = (distance < NEAR_SURFACE).all(axis=1) & ~lost
        if before is not None:
            moved, raw_pull, old_gradients, was_close = before
            change = moved + np.einsum("nm,nmd->nd", raw_pull, np.nan_to_num(gradients - old_gradients))
            inverse = _updated(inverse, moved, change, close & was_close)
            fresh &= ~(close & was_close)
            if region.rough and (slid := was_close & ~close).any():
                end(items[slid], (u - moved)[slid])
        turned = normals @ inverse
        pull = _multipliers(turned @ normals.transpose(0, 2, 1), distance - (turned @ u[..., None])[..., 0])
        step = -(inverse @ u[..., None])[..., 0] - np.einsum("nm,nmd->nd", pull, turned)
        stride, radius = lengths(step.T), lengths(u.T)
        lost |= ~np.isfinite(stride)
        residual = lengths((u + np.einsum("nm,nmd->nd", pull, normals)).T)
        done = ~lost & (stride < SETTLED * slack) & (distance < ON_SURFACE * slack**1.5).all(axis=1)
        done &= residual < STATIONARY * (1 + radius) * slack**0.25
        if done.any():
            end(items[done], (u + step)[done], _inward(((pull > 0) | (distance > -TOUCHING))[done], normals[done]))
            found = np.vstack([found, np.hstack([u, label[items]])[done]])
        if done.all():
            return ends
        step *= np.minimum((STRIDE + radius) / stride, 1)[:, None]
        step[lost | done] = 0
        trials = u[:, None] + SHARES[:, None] * step[:, None]
        ahead = chosen(region.evaluate(trials.reshape(-1, size).T), rows[items])
        ahead = np.where(np.isinf(length)[..., None], -np.inf, ahead / length[..., None])
        share = _share(u, trials, np.concatenate([distance[..., None], ahead], axis=2), pull)
        stalled = ~(share * stride > ON_SURFACE**1.5) & ~done
        lost |= stalled & fresh
        inverse, fresh = np.where(stalled[:, None, None], identity, inverse), fresh | stalled  # once more, uncurved
        moved = share[:, None] * step
        u = u + moved
        end(items[lost], u[lost])
        going = np.flatnonzero(~lost & ~done & (lengths(u.T) <= limits[items]))
        going = going[~repeats(np.hstack([u, label[items]])[going], found, MET * slack**0.25)]
        u, items, inverse, fresh = u[going], items[going], inverse[going], fresh[going]
        before = moved[going], (pull / length)[going], gradients[going], (close & ~stalled)[going]
        if not len(u):
            break
    end(items, u)
    return ends
