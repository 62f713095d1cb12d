"""An argument of a formula: its name, its help, and the reader that turns its cells into a typed value."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lsdxl.text import Text

_REQUIRED: Any = inspect.Parameter.empty


@dataclass(frozen=True)
class Arg:
    """An argument. `read(cells, name)` gives the typed value that the function's body receives.

    An optional argument that is omitted or blank takes `default`, unread. With `needs`, `read` also
    receives the typed value of that argument, which must not itself need another.
    """

    name: str
    read: Callable[..., Any]
    help: Text
    default: Any = _REQUIRED
    needs: str = ""

    @property
    def required(self) -> bool:
        return self.default is _REQUIRED
