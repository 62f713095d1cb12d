"""The xlwings UDFs that the add-in's VBA calls for a formula. See bridge.bas and sheets.bas for the other end."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import xlwings

from lsdxl.cells import dialogue, recent
from lsdxl.hosts.excel import names
from lsdxl.hosts.excel.values import ERROR_NUMBERS, answer, cells, shown_rows
from lsdxl.input.values import CellError
from lsdxl.locales import language_of
from lsdxl.model.protocol import Questions
from lsdxl.text import Lang, speaking, tr

MAX_WAITING = 8
"""Calls that wait for answers. Excel abandons one when the user interrupts it, so the oldest are dropped."""
_QUESTION_WIDTH = 6

_tokens = itertools.count(1)
_waiting: dict[int, tuple[str, Lang, Questions[dialogue.Outcome]]] = {}


def udf(function: Callable[..., Sequence[Sequence[Any]]]) -> Any:
    """For VBA to call, without xlwings' conversion, which would turn #N/A into a blank."""

    def called(*args):  # type: ignore[no-untyped-def]  # xlwings would choose converters by the annotations
        return function(*args)

    return xlwings.func(xlwings.arg("args", "raw")(xlwings.ret("raw")(called)))


def excel_language(number: float) -> Lang:
    return language_of(f"{number:.0f}")


def note_troubles(troubles: Sequence[Sequence[str]] | None) -> None:
    for caller, name, reason in troubles or ():
        recent.note_error(caller, name, reason)


def _error_number(error: CellError) -> int:
    return ERROR_NUMBERS.get(error.code, ERROR_NUMBERS["#VALUE!"])


def _result_or_questions(name: str, lang: Lang, outcome: dialogue.Outcome | Questions[dialogue.Outcome]) -> Any:
    if not isinstance(outcome, Questions):
        return shown_rows(name, outcome, _error_number)
    token = next(_tokens)
    _waiting[token] = name, lang, outcome
    if len(_waiting) > MAX_WAITING:
        del _waiting[min(_waiting)]
    rows = [(True, token), *outcome.asked]
    return [[*row, *[""] * (_QUESTION_WIDTH - len(row))] for row in rows]


@udf
def calculate(name: str, caller: str, language: float, troubles: Any, *args: Any) -> Any:
    """A formula's result, or its first questions about the workbook."""
    note_troubles(troubles)
    with speaking(lang := excel_language(language)):
        return _result_or_questions(name, lang, dialogue.call(name, [cells(arg) for arg in args], caller))


@udf
def proceed(token: float, failure: str | None, *answers: Any) -> Any:
    """The same, for a call that has been waiting for these answers."""
    name, lang, questions = _waiting.pop(int(token))
    with speaking(lang):
        if failure:
            reason = tr(f"Excel cannot read the model: {failure}", f"Excel がモデルを読み取れません: {failure}")
            return _result_or_questions(name, lang, questions.refuse(reason))
        read = [
            [names.defined(*row) for row in rows or ()] if kind == "names" else cells(rows)
            for (kind, *_), rows in zip(questions.asked, answers, strict=True)
        ]
        return _result_or_questions(name, lang, questions.answer(read))


@udf
def forward(name: str, caller: str, *args: Any) -> Any:
    """What the add-in of version 0.1 calls, until it is installed again. It cannot answer questions."""
    return answer(name, args, caller, _error_number)
