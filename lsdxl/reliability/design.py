"""Design: the value of one variable that meets a target β, and each variable's design value.

Values are tried outwards from the present one, until β passes the target. That bracket is narrowed by false position.
Every trial has the same seed, and is exact only when it is near the target.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import scipy
from numpy.typing import ArrayLike

from lsdxl.errors import LsdError
from lsdxl.probability.distributions import Variable
from lsdxl.reliability import wording
from lsdxl.reliability.estimate import failure_probability
from lsdxl.reliability.form import Certain, OutOfReach, design_points
from lsdxl.reliability.problem import LimitStates, Problem
from lsdxl.reliability.result import FailureProbability
from lsdxl.text import Text, fold, plain, shown, suggest

ROUGH, EXACT, MET = 0.02, 0.002, 0.002  # β's standard error in a rough and an exact trial, and the miss accepted
FACTORS = (1.1, 1.25, 1.5, 2, 3, 5, 10, 30, 100, 1000)  # the present value is multiplied and divided by these
MAX_TARGET = 10.0  # twice what any code asks for
STEP = 1e-6  # if β passes the target within this share of the value, it jumps
HALVINGS = 8  # of the gaps around the best value, before it is said that none meets the target


class Solution(NamedTuple):
    value: float  # the variable's nominal, or else its mean or constant
    variables: tuple[Variable, ...]  # all of them, with that value
    result: FailureProbability


class DesignValue(NamedTuple):
    """A variable at the nearest design point."""

    name: str
    value: float
    alpha: float  # positive for a load, and negative for a resistance
    importance: float  # α², its share of the uncertainty
    nominal: float  # or else its mean
    factor: float  # the partial factor, value ÷ nominal; NaN if that has no meaning


def design_values(
    limit_states: LimitStates, variables: Sequence[Variable], correlation: ArrayLike | None = None
) -> tuple[DesignValue, ...]:
    point, found = design_points(limit_states, variables, correlation)[0], []
    for each, x, alpha in zip(variables, point.x.tolist(), point.alpha.tolist(), strict=True):
        factor = x / each.value if 0 < abs(each.value) < math.inf else math.nan
        found.append(DesignValue(each.name, x, alpha, alpha**2, each.value, factor))
    return tuple(found)


def _values(start: float, misses: dict[float, float], gaps: list[tuple[float, float]]) -> Iterator[float]:
    """The values to try. `misses` gains each one's β less the target (NaN if refused), and `gaps` the jumps."""
    pairs = [(start * f, start / f) for f in FACTORS] if start else [(10.0**k, -(10.0**k)) for k in range(-6, 10)]
    for pair in [(start,), *pairs, *[()] * HALVINGS]:
        yield from pair
        tried = sorted(misses)
        best = min(tried, key=lambda value: math.inf if math.isnan(misses[value]) else abs(misses[value]))
        if not pair and not gaps and 0 < (i := tried.index(best)) < len(tried) - 1:  # at a peak, or beside a refusal
            yield from ((best + tried[i - 1]) / 2, (best + tried[i + 1]) / 2)
        known = sorted(value for value, miss in misses.items() if not math.isnan(miss))
        brackets = [(a, b) for a, b in itertools.pairwise(known) if misses[a] * misses[b] < 0 and (a, b) not in gaps]
        for a, b in sorted(brackets, key=lambda ends: abs(sum(ends) / 2 - start)):
            fa, fb, least = misses[a], misses[b], STEP * max(abs(a), abs(b))
            for turn in itertools.count(1):  # the Illinois method, and then mostly halving, which a jump needs
                share = fa / (fa - fb) if math.isfinite(fa - fb) and (turn < 5 or turn % 3 == 0) else 0.5
                yield (value := a + min(max(share, 0.01), 0.99) * (b - a))
                if not math.isnan(misses[value]):
                    a, fa = (b, fb) if misses[value] * fb < 0 else (a, fa / 2)
                    b, fb = value, misses[value]
                if b != value or abs(b - a) < least:
                    gaps.append((min(a, b), max(a, b)))
                    break


def solve(
    limit_states: LimitStates,
    variables: Sequence[Variable],
    name: str,
    beta_t: float,
    correlation: ArrayLike | None = None,
    *,
    seed: int = 0,
) -> Solution:
    """The nominal (or mean, or constant) of a variable, at the same COV, whose true β is within 0.01 of `beta_t`.

    Of several such values, it gives the first that it meets on the way out from the present one, whose sign it keeps.
    """
    if not abs(beta_t) <= MAX_TARGET:
        raise LsdError(wording.BAD_BETA.format(MAX_TARGET, beta_t).now())
    names = [each.name for each in variables]
    named = [i for i, each in enumerate(names) if plain(each) == plain(name)]
    if len(named := named or [i for i, each in enumerate(names) if fold(each) == fold(name)]) != 1:
        raise LsdError(wording.BAD_NAME.format(shown(name), suggest(name, names)).now())
    if (index := named[0]) not in Problem(limit_states, variables, correlation).named:
        raise LsdError(wording.UNUSED.format(shown(name)).now())
    slope = (
        math.exp(-beta_t * beta_t / 2) / math.sqrt(2 * math.pi) / float(scipy.special.ndtr(-abs(beta_t)))
    )  # CoV ÷ error
    misses: dict[float, float] = {}
    gaps: list[tuple[float, float]] = []
    refusals: list[Text] = []
    for value in _values(variables[index].value, misses, gaps):
        try:
            tried = (*variables[:index], variables[index].rescaled(value), *variables[index + 1 :])
            for error in (ROUGH, EXACT):
                result = failure_probability(limit_states, tried, correlation, target_cov=error * slope, seed=seed)
                if not result.converged:
                    raise LsdError(result.status_text.now())
                misses[value] = result.beta - beta_t
                if abs(misses[value]) > (4 * ROUGH if error == ROUGH else MET):
                    break
            else:
                return Solution(value, tried, result)
        except OutOfReach as refusal:
            misses[value] = -math.inf if isinstance(refusal, Certain) else math.inf
        except LsdError as refusal:
            misses[value] = math.nan
            refusals.append(wording.REFUSED_AT.format(shown(name), value, str(refusal)))
    betas = {value: miss + beta_t for value, miss in misses.items() if not math.isnan(miss)}
    for a, b in gaps:
        if not any(a < value < b for value in misses):
            raise LsdError(wording.STEPPED.format(shown(name), beta_t, betas[a], betas[b], (a + b) / 2).now())
    if gaps or not betas:
        raise LsdError(refusals[-1 if gaps else 0].now())
    best = min(betas, key=lambda value: abs(misses[value]))
    unreached = wording.UNREACHED.format(shown(name), beta_t, min(betas), max(betas), betas[best], best).now()
    raise LsdError(f"{unreached} ({refusals[-1].now()})" if refusals else unreached)
