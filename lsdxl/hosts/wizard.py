"""The help that every host's function wizard shows."""

from lsdxl.cells.registry import CellFunction
from lsdxl.input.arguments import Arg
from lsdxl.text import Lang, Text

MAX_HELP = 255
"""Characters that Excel's wizard takes."""

_OPTIONAL = Text("Optional. ", "省略可。")


def clipped(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def function_help(function: CellFunction, lang: Lang) -> str:
    return clipped(function.help.of(lang), MAX_HELP)


def argument_help(arg: Arg, lang: Lang) -> str:
    """The wizards cannot tell which of our arguments are optional, so the help says it where there is room."""
    text = arg.help.of(lang)
    marked = _OPTIONAL.of(lang) + text
    said = text.startswith(_OPTIONAL.of(lang).rstrip(". 。"))
    return clipped(text if arg.required or said or len(marked) > MAX_HELP else marked, MAX_HELP)
