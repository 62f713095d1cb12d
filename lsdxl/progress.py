"""How a long calculation tells whoever runs it how far it is."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(status: str) -> None:
    """Pass one short line to the listener, if there is one. Call it once a batch, not once a sample."""
    listener = _listener.get()
    if listener is not None:
        listener(status)


@contextlib.contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
