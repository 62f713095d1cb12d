"""Excel compares and rounds the 15 digits that it shows: 0.1*3 equals 0.3, and INT(4.35*100) is 435."""

import decimal
import functools
import math
from collections.abc import Callable

import numpy as np

from lsdxl.formula.kernels.base import Kernel, Numbers, only, settled, table, unless_error

NEAR = 1e-13
"""Numbers that differ by more than this share differ in 15 digits too, whichever way those are rounded."""
ROUND_OFF = 8e-16
"""Two routes to one number may fall on either side of a rounding of the 15th digit, so numbers within this share are
equal too. It is just below the least gap between two numbers of 15 digits."""
SNAP_ULPS = 8
"""A formula's last sum gives 0 if it is below this many units in the last place of its first term."""

_EXACT_POWER = 22  # the largest power of ten that a float holds exactly
_HALF_DOUBT = 0.37  # a product near 1e15 is off by up to 0.125, so past this it may lie on the other side of a half
_WHOLE = 2.0**52  # from here on, every float is a whole number


def rounded(number: float) -> float:
    """To the 15 digits that Excel shows and compares."""
    return float(f"{number:.15g}")


def _shifted(a: Numbers, places: Numbers) -> Numbers:
    """a·10^places, rounded once only."""
    scale = 10.0 ** np.minimum(np.abs(places), _EXACT_POWER)
    if np.ndim(places) == 0:
        return a * scale if places >= 0 else a / scale
    return a * np.where(places >= 0, scale, 1.0) / np.where(places >= 0, 1.0, scale)


def rounded_all(a: Numbers) -> Numbers:
    size = np.abs(a)
    places = 14 - np.floor(np.log10(np.where(size > 0, size, 1.0)))
    digits = _shifted(a, places)
    whole = np.rint(digits)
    misplaced = (np.abs(digits) < 1e14) & (size > 0)  # the logarithm was rounded up to a whole number
    doubtful = (np.abs(digits - whole) > _HALF_DOUBT) | (np.abs(places) > _EXACT_POWER) | misplaced
    return settled(_shifted(whole, -places), doubtful, rounded, a)


def compared(holds: np.ufunc, a: Numbers, b: Numbers) -> Numbers:
    """1 or 0. Numbers are equal if they agree in 15 digits, or differ by no more than ROUND_OFF."""
    gap, size = a - b, np.abs(a if b.ndim else b)
    clear = np.abs(gap) > NEAR * size
    if np.count_nonzero(clear) == clear.size:
        return holds(a, b).astype(np.float64)
    if np.count_nonzero(near := ~clear & (np.abs(gap) > 0)):
        gap = np.array(gap)
        a, b = (np.broadcast_to(side, gap.shape)[near] for side in (a, b))
        gap[near] = np.where(np.abs(a - b) <= ROUND_OFF * np.abs(a), 0.0, rounded_all(a) - rounded_all(b))
    return unless_error(holds(gap, 0.0), gap)


def last_sum(join: np.ufunc, a: Numbers, b: Numbers) -> Numbers:
    total = join(a, b)
    size = np.abs(total)
    if not np.count_nonzero(size < NEAR * np.abs(a)):
        return total
    return np.where(size < SNAP_ULPS * np.spacing(np.abs(a)), 0.0, total)


def to_places(number: float, places: float, mode: str = decimal.ROUND_HALF_UP) -> decimal.Decimal:
    """2.675 goes up, although its binary value is below that."""
    digits, places = decimal.Decimal(f"{number:.15g}"), max(int(places), -400)
    return digits if places >= 14 - digits.adjusted() else digits.quantize(decimal.Decimal(f"1e{-places}"), mode)


def _rounding(kinds: str, mode: str, whole: np.ufunc, half: float = 0.0) -> Kernel:
    def one(number: float, places: float = 0.0) -> float:
        if 0 <= places <= _EXACT_POWER:
            size = abs(number) * (scale := 10.0 ** int(places)) + half
            if NEAR * size < size % 1 < 1 - NEAR * size:
                return math.copysign(whole(size), number) / scale + 0.0
        return float(to_places(number, places, mode))

    def apply(a: Numbers, places: Numbers = 0.0) -> Numbers:
        places = np.trunc(places)
        size = _shifted(np.abs(a), places) + half
        doubtful = np.abs(size - np.rint(size)) < NEAR * size
        if np.count_nonzero(far := np.abs(places) > _EXACT_POWER):
            doubtful = doubtful | (far & ~np.isnan(a))
        return settled(np.copysign(_shifted(whole(size), -places), a), doubtful, one, a, places)

    return Kernel(kinds, apply, one=one)


def _whole(direction: np.ufunc, a: Numbers) -> Numbers:
    """Up or down, from the 15 digits. A whole number stays as it is."""
    off = np.abs(a - np.rint(a))
    doubtful = (off > 0) & (off < NEAR * np.abs(a))
    return settled(direction(a), doubtful, lambda number: float(direction(rounded(number))), a)


def _times(count: Numbers, step: Numbers) -> Numbers:
    """3 × 0.1 is to be 0.3."""
    return rounded_all(count * step)


def _nonzero(step: Numbers) -> Numbers:
    return np.where(step == 0, 1.0, step)


def _multiple(direction: np.ufunc, a: Numbers, step: Numbers) -> Numbers:
    return only(~((a > 0) & (step < 0)), _times(_whole(direction, a / _nonzero(step)), step))


def _floor(a: Numbers, step: Numbers) -> Numbers:
    return only((step != 0) | (a == 0), _multiple(np.floor, a, step))


def _signless(direction: np.ufunc, a: Numbers, step: Numbers = 1.0, mirrored: Numbers = 0.0) -> Numbers:
    step = np.copysign(step, np.where(mirrored, a, 1.0))
    return unless_error(_multiple(direction, a, step), mirrored)


def _nearest_multiple(a: Numbers, step: Numbers) -> Numbers:
    return only(np.sign(a) * np.sign(step) >= 0, _times(_whole(np.floor, a / _nonzero(step) + 0.5), step))


def _with_parity(parity: int, a: Numbers) -> Numbers:
    size = _whole(np.ceil, np.abs(a))
    return np.where(size < _WHOLE, size + (size + parity) % 2, size) * np.where(a < 0, -1.0, 1.0)


def _remainder(a: Numbers, b: Numbers) -> Numbers:
    """That of a tiny negative number is rounded up to the divisor, and is then 0."""
    rest = np.mod(a, b)
    return np.where(rest == b, 0.0, rest)


def _by_zero(_: float, divisor: float) -> bool:
    return divisor == 0


def _of(function: Callable[..., Numbers], first: object) -> Callable[..., Numbers]:
    return functools.partial(function, first)


KERNELS = table(
    {
        "ROUND": _rounding("nn", decimal.ROUND_HALF_UP, np.floor, half=0.5),
        "ROUNDUP": _rounding("nn", decimal.ROUND_UP, np.ceil),
        "ROUNDDOWN": _rounding("nn", decimal.ROUND_DOWN, np.floor),
        "TRUNC": _rounding("n|n", decimal.ROUND_DOWN, np.floor),
        "INT": Kernel("n", _of(_whole, np.floor), one=lambda a: math.floor(a if a.is_integer() else rounded(a))),
        "EVEN": Kernel("n", _of(_with_parity, 0)),
        "ODD": Kernel("n", _of(_with_parity, 1)),
        "CEILING": Kernel("nn", _of(_multiple, np.ceil)),
        "FLOOR": Kernel("nn", _floor, _by_zero),
        "CEILING.PRECISE ISO.CEILING": Kernel("n|n", _of(_signless, np.ceil), defaults={1: 1.0}),
        "FLOOR.PRECISE": Kernel("n|n", _of(_signless, np.floor), defaults={1: 1.0}),
        "CEILING.MATH": Kernel("n|nn", _of(_signless, np.ceil), defaults={1: 1.0}),
        "FLOOR.MATH": Kernel("n|nn", _of(_signless, np.floor), defaults={1: 1.0}),
        "MROUND": Kernel("mm", _nearest_multiple),
        "MOD": Kernel("nn", _remainder, _by_zero),
        "QUOTIENT": Kernel("mm", lambda a, b: np.trunc(a / b), _by_zero),
    }
)
