"""What an add-in was built for. It is stored in the add-in, so that the doctor can tell when it is out of date."""

import hashlib
import json
import sys
from dataclasses import asdict, dataclass

from lsdxl import __version__
from lsdxl.cells.registry import FUNCTIONS


@dataclass(frozen=True)
class Stamp:
    python: str
    lsdxl: str
    functions: str
    """A digest of the formulas' names and arguments."""
    xlwings: str = ""
    dll_folder: str = ""

    @classmethod
    def current(cls) -> "Stamp":
        signatures = sorted((name, [arg.name for arg in function.args]) for name, function in FUNCTIONS.items())
        return cls(sys.executable, __version__, hashlib.sha256(repr(signatures).encode()).hexdigest()[:12])

    @classmethod
    def parse(cls, text: str) -> "Stamp | None":
        try:
            return cls(**{key: str(value) for key, value in json.loads(text).items()})
        except (ValueError, TypeError, AttributeError):
            return None

    def __str__(self) -> str:
        return json.dumps(asdict(self))
