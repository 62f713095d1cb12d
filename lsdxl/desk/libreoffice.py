"""One step of an action, for LibreOffice's menu: {action, screen, answers} in, and lines of JSON out.

Each line is {"kind": "Progress", "text": ...} until the last, which is the step with its class as `kind`.
"""

import json
import sys
from pathlib import Path

from lsdxl import progress
from lsdxl.desk import Screen, step


def _say(**message: object) -> None:
    print(json.dumps(message, default=lambda value: str(value) if isinstance(value, Path) else vars(value)), flush=True)


def main() -> None:
    request = json.load(sys.stdin.buffer)
    given = request["screen"]
    screen = Screen(**given | {"copy": given["copy"] and Path(given["copy"]), "reasons": tuple(given["reasons"])})
    with progress.listening(lambda text: _say(kind="Progress", text=text)):
        reached = step(request["action"], screen, request["answers"])
    _say(kind=type(reached).__name__, **vars(reached))


if __name__ == "__main__":
    main()
