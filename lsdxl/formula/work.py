"""A limit on the work of compiling one formula: a text as short as SUM(SEQUENCE(2000,2000)*x) asks for a great deal.

A unit is a call, a cell of an array, a case of a choice, or an argument of a node. Being counted, a refusal repeats.
"""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar

from lsdxl.text import tr

_LEFT: ContextVar[list[float] | None] = ContextVar("work left", default=None)


class Exhausted(Exception):
    """Nothing inside a formula catches this."""


@contextlib.contextmanager
def limited(units: int) -> Iterator[None]:
    token = _LEFT.set([units])
    try:
        yield
    except Exhausted:
        raise Exhausted(
            tr(
                f"written out, it has more than the limit of {units:,} values and operations; use smaller arrays",
                f"展開すると、値と演算の数が上限の {units:,} 個を超えます。配列を小さくしてください",
            )
        ) from None
    finally:
        _LEFT.reset(token)


def spend(units: float) -> None:
    if left := _LEFT.get():
        left[0] -= units
        if left[0] < 0:
            raise Exhausted
