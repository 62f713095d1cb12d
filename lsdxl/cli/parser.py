"""argparse in the user's language. Python ships no translation of argparse's own phrases."""

import argparse
import sys
from typing import NoReturn

from lsdxl.text import language

_JAPANESE = {
    "usage: ": "使い方: ",
    "positional arguments:": "引数:",
    "options:": "オプション:",
    "show this help message and exit": "この説明を表示します",
    "error: ": "エラー: ",
    "the following arguments are required: ": "次の引数が必要です: ",
    "unrecognized arguments: ": "不明な引数です: ",
    "expected one argument": "値が 1 つ必要です",
    "invalid choice: ": "選択肢にない値です: ",
    "choose from ": "選択肢: ",
    "invalid int value: ": "整数ではありません: ",
    "invalid float value: ": "数値ではありません: ",
    "argument ": "引数 ",
}


def _translated(text: str) -> str:
    if language() == "ja":
        for english, japanese in _JAPANESE.items():
            text = text.replace(english, japanese)
    return text


class Parser(argparse.ArgumentParser):
    """Its commands' parsers are of this class too."""

    def format_help(self) -> str:
        return _translated(super().format_help())

    def error(self, message: str) -> NoReturn:
        sys.stderr.write(_translated(f"{self.format_usage()}{self.prog}: error: {message}\n"))
        sys.exit(2)
