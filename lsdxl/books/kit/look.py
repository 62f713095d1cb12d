"""The colours, fonts and measures that templates and reports share."""

import math
import unicodedata
from typing import Literal

from lsdxl.text import Lang, Text

Words = Text | str
"""A phrase in both languages, or text that is the same in both."""
Tone = Literal["good", "bad", "warning"]

INK, NAVY, GREY, RULE, PALE, WHITE = "1A1A1A", "1F3864", "595959", "C9CFD8", "E9EDF4", "FFFFFF"
INPUT_INK, INPUT_FILL = "0B3FBF", "FFF9E3"
TONES: dict[Tone, tuple[str, str]] = {
    "good": ("1B5E20", "DFF0DF"),
    "bad": ("A31515", "FBE0DE"),
    "warning": ("7A4A00", "FFE9C2"),
}
"""Ink and fill."""
SERIES = ("2F5597", "C55A11", "548235", "7F7F7F", "7030A0", "BF9000")
FONT = Text("Calibri", "Yu Gothic")
FONT_SIZE = 10
REPORT_FONTS = {"en": ("Arial", 9), "ja": (FONT.ja, FONT_SIZE)}
MAX_ROW_HEIGHT = 409


def say(words: Words, lang: Lang) -> str:
    return words.of(lang) if isinstance(words, Text) else words


def height_of(text: str, width: float, lang: Lang) -> float:
    """Points for text wrapped at a width in characters. No spreadsheet fits a merged cell's row by itself."""
    per_line = max(width * (0.97 if lang == "ja" else 1.13) - 1, 1)
    lengths = (sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in line) for line in text.split("\n"))
    lines = sum(max(math.ceil(length / per_line), 1) for length in lengths)
    return min(lines * (15.5 if lang == "ja" else 13.5) + 3, MAX_ROW_HEIGHT)
