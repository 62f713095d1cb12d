"""The process that the add-in starts: xlwings' UDF server, under the COM class id that is its one argument."""

import os
import sys
import threading
from typing import Any

# xlwings imports each of these if it is installed, which takes seconds that no formula needs. Its PRO part is not
# open source, and reads the user's xlwings.conf, which stops the import if that is in another encoding.
UNUSED = ("matplotlib", "pandas", "PIL", "plotly", "polars", "xlwings.pro")
PATIENCE_SECONDS = 10
"""Excel looks for the server ten times a second, and is frozen for two minutes if it cannot see it, as the Microsoft
Store's edition cannot. A server that is not found ends itself, which ends the wait."""
_SERVING = "LSDXL_SERVING_EXCEL"


def is_serving() -> bool:
    """Whether Excel started this process, or one of its parents."""
    return _SERVING in os.environ


def load_xlwings() -> Any:
    sys.modules.update(dict.fromkeys(UNUSED))  # type: ignore[arg-type]  # None makes an import fail at once
    import xlwings.com_server

    return xlwings.com_server


def main(class_id: str) -> None:
    os.chdir(sys.prefix)  # not the folder of the workbook that Excel opened last
    os.environ[_SERVING] = "1"
    server = load_xlwings()
    watchdog = threading.Timer(PATIENCE_SECONDS, os._exit, [1])

    class Found(server.XLPython):  # type: ignore[name-defined, misc]
        def __init__(self) -> None:
            watchdog.cancel()

    server.XLPython = Found
    watchdog.start()
    server.serve(class_id)


if __name__ == "__main__":
    main(sys.argv[1])
