"""An action as a dialogue. The host shows a step, adds its answer to the earlier ones, and asks for the next.

Nothing is kept between steps, so a host may run each in a new process, and stop wherever the user cancels.
"""

from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from lsdxl.text import Lang


@dataclass(frozen=True)
class Screen:
    """What the user has in front of them."""

    host: Literal["excel", "libreoffice"]
    lang: Lang
    copy: Path | None = None
    """An .xlsx or .xlsm file that holds the workbook as it is on screen, saved or not. None if none is open."""
    name: str = ""
    """The workbook's own path, or its title if it was never saved."""
    sheet: str = ""
    cell: str = ""
    reasons: tuple[str, ...] = ()
    """What LSD_WHY lists now."""


@dataclass(frozen=True)
class Choose:
    """The answer is the option's index from 0, as text."""

    prompt: str
    options: tuple[str, ...]


@dataclass(frozen=True)
class PickFile:
    prompt: str
    patterns: tuple[str, ...]


@dataclass(frozen=True)
class SaveAs:
    prompt: str
    suggested: Path


@dataclass(frozen=True)
class Fill:
    """New contents for a block of the open workbook. `top` and `left` count from 1.

    The host inserts `extra_rows` whole rows above the block's last, so that names grow with it. It then clears the
    block, and writes `rows` from its top left. Text stays text.
    """

    sheet: str
    top: int
    left: int
    height: int
    width: int
    extra_rows: int
    rows: list[list[float | str | None]]


@dataclass(frozen=True)
class Done:
    """The host applies the `fills`, opens the workbook `open`, and shows the message."""

    message: str
    failed: bool = False
    open: Path | None = None
    fills: tuple[Fill, ...] = ()


Step: TypeAlias = Choose | PickFile | SaveAs | Done
Dialogue: TypeAlias = Generator[Choose | PickFile | SaveAs, str, Done]
"""An action, written as if it could ask. It must change nothing before its last question."""
