"""What the command says on the terminal besides its result."""

import contextlib
import re
import shutil
import sys
import time
from collections.abc import Iterator

from lsdxl import progress

QUIET_SECONDS = 1.0
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """A workbook's text must not steer the terminal."""
    return _CONTROL.sub(" ", text)


def refuse(reason: str) -> int:
    print(f"lsdxl: {printable(reason)}", file=sys.stderr)
    return 2


@contextlib.contextmanager
def showing_progress() -> Iterator[None]:
    """Once a job has taken a second: one line that is rewritten on a terminal, and a line now and then in a log."""
    live, due, width = sys.stderr.isatty(), time.monotonic() + QUIET_SECONDS, 0

    def show(status: str) -> None:
        nonlocal due, width
        if time.monotonic() >= due:
            due = time.monotonic() + QUIET_SECONDS * (0.2 if live else 5)
            line = printable(status)
            if live:
                width = shutil.get_terminal_size().columns - 1
                line = f"\r{line[:width]:{width}}"
            print(line, end="" if live else "\n", file=sys.stderr, flush=True)

    try:
        with progress.listening(show):
            yield
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr)
