"""From many starts at once, the nearest point at which several functions are all at most zero.

Sequential quadratic programming with a BFGS update. Its first step is Hasofer, Lind, Rackwitz and Fiessler's. Every
function is divided by the length of its gradient, so its units do not matter. Points are rows here.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.reliability.problem import Function, Region

_DIFFERENCE = 1e-5
_HELD_VALUES = 1_000_000
_SHARES = np.array([1, 0.5, 0.25, 0.1, 0.03, 0.01, 1e-3, 1e-4])


@dataclass(frozen=True)
class Ends:
    """Where the descents ended. At a converged end, `inward` leads into the region; elsewhere it is zero."""

    points: Array
    converged: NDArray[np.bool_]
    inward: Array


def linearise(region: Region, functions: Sequence[Function], u: Array) -> tuple[Array, Array]:
    """Values (n, functions) and gradients (n, functions, dimension), by central differences."""
    space = region.space
    size = len(space.variables)
    most = max(_HELD_VALUES // ((size + len(functions)) * (2 * size + 1)), 1)
    if len(u) > most:
        found = [linearise(region, functions, u[start : start + most]) for start in range(0, len(u), most)]
        values, gradients = map(np.concatenate, zip(*found, strict=True))
        return values, gradients
    z = space.normals(u.T)
    at, up, down = np.hsplit(space.values(np.hstack([z, z + _DIFFERENCE, z - _DIFFERENCE])), 3)
    x, each = np.repeat(at[:, None], 2 * size + 1, axis=1), np.arange(size)
    x[each, each], x[each, size + each] = up, down
    g = region.evaluate(functions, x.reshape(size, -1)).reshape(len(functions), -1, len(u)).transpose(2, 0, 1)
    slope = (g[..., :size] - g[..., size:-1]) / (2 * _DIFFERENCE)
    return g[..., -1], slope if space.independent else slope @ space.factor


def normalised(values: Array, gradients: Array) -> tuple[Array, Array, Array]:
    """Signed distances to the tangent planes, unit normals, and the gradients' lengths.

    A function that has no slope, or no value, gets no normal and the distance −inf, or +inf if it is positive.
    """
    largest = np.abs(gradients).max(axis=2)
    usable = (largest > 0) & (largest < np.inf) & np.isfinite(values)
    normals = np.where(usable[..., None], gradients / largest[..., None], 0)
    size = np.where(usable, np.sqrt(np.square(normals).sum(axis=2)), 1)
    length = np.where(usable, size * largest, np.inf)
    distance = np.where(usable, values / length, np.where(values > 0, np.inf, -np.inf))
    return distance, normals / size[..., None], length


def _multipliers(gram: Array, target: Array) -> Array:
    """The λ ≥ 0 that minimise ½λ'Gλ − t'λ. They are huge where the planes leave no room."""
    if target.shape[1] == 1:
        return np.asarray(np.maximum(target, 0) / (gram[:, 0] + 1e-300))
    found = np.zeros_like(target)
    for i in np.flatnonzero((target > 0).any(axis=1)):
        near = target[i] > -1e3
        block = gram[i][np.ix_(near, near)]
        try:
            root = np.linalg.cholesky(block + 1e-10 * (block.trace() + 1e-20) * np.eye(len(block)))
            found[i, near] = scipy.optimize.nnls(root.T, np.linalg.solve(root, target[i, near]), maxiter=2000)[0]
        except (np.linalg.LinAlgError, RuntimeError):
            found[i] = np.nan
    return found


def _inward(distance: Array, normals: Array) -> Array:
    """The direction that leaves all the touching planes behind equally fast; zero where none touches."""
    pull = _multipliers(normals @ normals.transpose(0, 2, 1), np.where(distance > -1e-4, 1.0, -np.inf))
    inward = -np.einsum("nm,nmd->nd", pull, normals)
    return np.asarray(np.nan_to_num(inward / np.linalg.norm(inward, axis=1, keepdims=True)))


def _updated(inverse: Array, moved: Array, change: Array, trusted: NDArray[np.bool_]) -> Array:
    """BFGS on the inverse Hessian, with the curvature along the move kept positive."""
    squared = np.square(moved).sum(axis=1)
    change = change + (np.maximum(0.02 * squared - (moved * change).sum(axis=1), 0) / squared)[:, None] * moved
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


def _shares(
    region: Region, functions: Sequence[Function], u: Array, step: Array, distance: Array, length: Array, pull: Array
) -> Array:
    """How much of each step to take, judged by the augmented Lagrangian; 0 if no share of it helps."""
    trials = u[:, None] + _SHARES[:, None] * step[:, None]
    x = region.space.values(region.space.normals(trials.reshape(-1, u.shape[1]).T))
    ahead = region.evaluate(functions, x).T.reshape(len(u), len(_SHARES), -1) / length[:, None]
    ahead = np.where(np.isinf(length)[:, None], -np.inf, ahead)
    stiffness = 4 + pull.max(axis=1)[:, None, None]
    both = np.concatenate([distance[:, None], ahead], axis=1)
    penalty = (np.square(np.maximum(pull[:, None] + stiffness * both, 0)) / stiffness).sum(axis=2)
    merit = np.square(trials).sum(axis=2) + penalty[:, 1:]
    merit[np.isnan(merit)] = np.inf
    better = merit < (np.square(u).sum(axis=1) + penalty[:, 0])[:, None]
    return np.asarray(np.where(better.any(axis=1), _SHARES[better.argmax(axis=1)], 0))


@np.errstate(all="ignore")
def descend(region: Region, functions: Sequence[Function], starts: Array, *, iterations: int = 100) -> Ends:
    """Descents that meet are followed as one, the earliest of `starts`."""
    u, identity = starts, np.eye(starts.shape[1])
    inverse = np.broadcast_to(identity, (len(u), *identity.shape))
    found, inward, stopped = starts[:0], starts[:0], [starts[:0]]
    fresh = np.ones(len(u), dtype=bool)
    before = None
    for _ in range(iterations):
        values, gradients = linearise(region, functions, u)
        distance, normals, length = normalised(values, gradients)
        lost = np.isposinf(distance).any(axis=1) | (np.isnan(values).any(axis=1) & (distance <= 0).all(axis=1))
        distance[lost] = -np.inf
        close = (distance < 0.5).all(axis=1)
        if before is not None:
            moved, raw_pull, old_gradients, was_close = before
            change = moved + np.einsum("nm,nmd->nd", raw_pull, np.nan_to_num(gradients - old_gradients))
            inverse = _updated(inverse, moved, change, close & was_close)
            fresh &= ~(close & was_close)
        turned = normals @ inverse
        pull = _multipliers(turned @ normals.transpose(0, 2, 1), distance - (turned @ u[..., None])[..., 0])
        step = -(inverse @ u[..., None])[..., 0] - np.einsum("nm,nmd->nd", pull, turned)
        size, radius = np.linalg.norm(step, axis=1), np.linalg.norm(u, axis=1)
        lost |= ~np.isfinite(size) | (radius > 1e9)
        residual = np.linalg.norm(u + np.einsum("nm,nmd->nd", pull, normals), axis=1)
        done = ~lost & (size < 3e-5) & (distance < 1e-6).all(axis=1) & (residual < 0.01 * (1 + radius))
        if done.any():
            found = np.vstack([found, (u + step)[done]])
            inward = np.vstack([inward, _inward(distance[done], normals[done])])
        step *= np.minimum((4 + radius) / size, 1)[:, None]
        step[lost | done] = 0
        share = _shares(region, functions, u, step, distance, length, pull)
        stalled = (share * size < 1e-9) & ~done
        lost |= stalled & fresh
        if stalled.any():
            inverse, fresh = np.where(stalled[:, None, None], identity, inverse), fresh | stalled
        moved = share[:, None] * step
        u = u + moved
        stopped.append(u[lost])
        going = np.flatnonzero(~lost & ~done)
        going = going[~repeats(u[going], found, 0.1)]
        u, inverse, fresh = u[going], inverse[going], fresh[going]
        before = moved[going], (pull / length)[going], gradients[going], (close & ~stalled)[going]
        if not len(u):
            break
    points = np.vstack([found, *stopped, u])
    inward = np.vstack([inward, np.zeros((len(points) - len(found), points.shape[1]))])
    return Ends(points, np.arange(len(points)) < len(found), inward)
