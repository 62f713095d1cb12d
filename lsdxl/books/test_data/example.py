"""The template's illustrative samples, and how to tell that some are still in a workbook."""

from lsdxl.books.test_data.wording import LOAD, RESISTANCE
from lsdxl.engine import Recalculation

# Simulated: lognormal with mean 420 and sd 34, and Gumbel with mean 130 and sd 45.
_RESISTANCES = """397 413 479 442 367 418 398 424 368 427 427 475 429 436 371 502 359 458 408 390 397 397 432 415 472
    361 419 390 446 353"""
_LOADS = """155 89 73 45 109 187 124 145 173 92 303 92 139 313 118 127 104 137 60 99 218 131 113 139 141 129 149 71 149
    98 159 122 88 120 88 172 121 163 85 212 111 194 163 85 136 103 140 199 154 175"""
SAMPLES = {RESISTANCE: [*map(float, _RESISTANCES.split())], LOAD: [*map(float, _LOADS.split())]}


def leftovers(workbook: Recalculation, name: str) -> int:
    """How many of a column's last values are the example's, as after pasting a shorter column over it."""
    example, numbers = SAMPLES[name], [row[0] for row in workbook.named(name) or [] if isinstance(row[0], float)]
    same = [own == given for own, given in zip(reversed(example), reversed(numbers), strict=False)]
    count = [*same, False].index(False)
    return count if count >= 3 or len(numbers) == len(example) else 0


def has_leftovers(name: str) -> str:
    """A worksheet condition that holds where `leftovers` finds any."""
    example, last = SAMPLES[name], f"MATCH(1E+300,{name})"
    first, *others = (f"INDEX({name},{last}-{back})={example[-1 - back]:g}" for back in range(3))
    return f"IFERROR(AND({first},OR(COUNT({name})={len(example)},AND({','.join(others)}))),FALSE)"
