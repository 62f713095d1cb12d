"""Messages in the user's language."""

from __future__ import annotations

OVERRIDE = "LSDXL_LANG"

language = "en"
"""Set once, when the extension loads."""


def tr(en: str, ja: str) -> str:
    return ja if language == "ja" else en
