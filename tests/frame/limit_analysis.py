"""The static theorem of limit analysis as a linear programme. It shares no code with the hinge analysis."""

import numpy as np
from scipy.optimize import linprog

from tests.frame.support import spread


def collapse_shear(frame, yield_stress, divisions=20):
    """The greatest base shear that forces in equilibrium carry without yielding; None if gravity alone is too much."""
    heights, spans = np.atleast_1d(frame.heights), np.atleast_1d(frame.spans)
    storeys, bays = len(heights), len(spans)
    stress = dict(zip(frame.members, np.broadcast_to(yield_stress, len(frame.members)), strict=True))
    lateral = spread(frame.lateral_loads, storeys, 1)[:, 0]
    uniform, point = spread(frame.beam_loads, storeys, bays), spread(frame.midspan_loads, storeys, bays)
    joint = spread(frame.joint_loads, storeys, bays + 1)
    size = 1 + storeys * (5 * bays + 3)
    # Each quantity is a row of coefficients on the unknowns, followed by a constant.
    unknowns = iter(np.eye(size + 1))
    factor, one = next(unknowns), np.eye(size + 1)[-1]
    moments, lifts = np.zeros((2, storeys + 1, bays + 1, size + 1))
    zero, at_most_zero = [], []
    for s in range(storeys):
        shear = factor * lateral[s:].sum()
        for c in range(bays + 1):
            fy = stress[f"C{s + 1}-{c + 1}"]
            squash = fy * spread(frame.columns.area, storeys, bays + 1)[s, c]
            plastic = fy * spread(frame.columns.plastic_modulus, storeys, bays + 1)[s, c]
            n, bottom, top = next(unknowns), next(unknowns), next(unknowns)
            for m in (bottom, -bottom, top, -top):
                at_most_zero += [m - one, m / 1.18 + n - one, m / 1.18 - n - one]
            moments[s, c] += bottom * plastic
            moments[s + 1, c] += top * plastic
            lifts[s, c] -= n * squash
            lifts[s + 1, c] += n * squash - joint[s, c] * one
            shear = shear - (bottom + top) * plastic / heights[s]
        zero.append(shear)
        for b, span in enumerate(spans):
            plastic = stress[f"B{s + 1}-{b + 1}"] * spread(frame.beams.plastic_modulus, storeys, bays)[s, b]
            left, support = next(unknowns) * plastic, next(unknowns) * plastic / span  # sagging moment, reaction
            for x in np.linspace(0, span, divisions + 1):
                moment = left + support * x - (uniform[s, b] * x**2 / 2 + point[s, b] * max(x - span / 2, 0)) * one
                at_most_zero += [moment / plastic - one, -moment / plastic - one]
            moments[s + 1, b] -= left
            moments[s + 1, b + 1] += moment
            lifts[s + 1, b] -= support
            lifts[s + 1, b + 1] -= (uniform[s, b] * span + point[s, b]) * one - support
    zero += [*moments[0 if frame.pinned_base else 1 :].reshape(-1, size + 1), *lifts[1:].reshape(-1, size + 1)]
    equal, below = np.array(zero), np.array(at_most_zero)
    bounds = [(0, None)] + [(None, None)] * (size - 1)
    result = linprog(-factor[:-1], below[:, :-1], -below[:, -1], equal[:, :-1], -equal[:, -1], bounds=bounds)
    return result.x[0] * lateral.sum() if result.success else None
