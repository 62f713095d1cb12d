"""Which of our languages a user reads."""

import ctypes
import os
import sys

from lsdxl.text import Lang

OVERRIDE = "LSDXL_LANG"
"""The environment variable that outranks the system's setting."""
_POSIX = ("LC_ALL", "LC_MESSAGES", "LANG")
_WINDOWS_JAPANESE = "1041"


def language_of(tag: str) -> Lang:
    """From a locale such as ja-JP or ja_JP.UTF-8, or from Windows' number for one. Anything else reads English."""
    name = tag.strip().lower().replace("-", "_").replace(".", "_").partition("_")[0]
    return "ja" if name in ("ja", "japanese", _WINDOWS_JAPANESE) else "en"


def user_language() -> Lang:
    if chosen := os.environ.get(OVERRIDE):
        return language_of(chosen)
    if sys.platform == "win32":
        return language_of(str(ctypes.windll.kernel32.GetUserDefaultUILanguage()))
    return language_of(next(filter(None, map(os.environ.get, _POSIX)), ""))
