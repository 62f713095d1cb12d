"""The window that a double-click opens."""

import io
import sys
from collections.abc import Callable

from lsdxl.errors import LsdError
from lsdxl.locales import user_language
from lsdxl.text import speaking, tr


def run(job: Callable[[], int]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows code page lacks some of our letters
        sys.stdout.reconfigure(errors="backslashreplace")
    with speaking(user_language()):
        try:
            return job()
        except (LsdError, OSError) as error:
            print("lsdxl:", error)
        except KeyboardInterrupt:
            print(tr("Interrupted. An earlier lsdxl still works.", "中断しました。以前の lsdxl はそのまま使えます。"))
    return 2
