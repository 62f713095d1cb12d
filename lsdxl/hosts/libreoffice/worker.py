"""The process that calculates for LibreOffice: a line of JSON in, a line of JSON out. It ends when its input does.

A request is [name, arguments, refusal]. The reply is the rows of the result. Both ways, an error value is {"error":
code}. With a refusal, the extension has found the call unusable and only wants the reason listed by LSD_WHY.

A call on the user's own cells first replies {"token": number, "asked": questions}, and goes on at the request
[token, answers, refusal]. Other calls may come between, since reading a cell can make Calc calculate it.
"""

import itertools
import json
import os
import queue
import sys
import threading
from typing import Any

from lsdxl.cells import dialogue, recent
from lsdxl.hosts.libreoffice.dialect import excel_formula
from lsdxl.input.values import CellError
from lsdxl.locales import user_language
from lsdxl.model.protocol import Answer, Question, Questions
from lsdxl.text import speaking

_decode = json.JSONDecoder(object_hook=lambda error: CellError(error["error"])).decode
_encode = json.JSONEncoder(default=lambda error: {"error": error.code}, check_circular=False).encode
_tokens = itertools.count(1)
_waiting: dict[int, Questions[dialogue.Outcome]] = {}


def _in_excels_syntax(question: Question, rows: Answer) -> Answer:
    if question[0] == "formulas":
        return [[excel_formula(text) if text and text[0] == "=" else None for text in row] for row in rows]
    if question[0] in ("arrays", "names"):
        return [[*row[:-1], excel_formula(row[-1])] for row in rows]
    return rows


def _resumed(token: int, answers: list[Answer], refusal: str) -> dialogue.Outcome | Questions[dialogue.Outcome]:
    questions = _waiting.pop(token, None)
    if questions is None:  # it was asked by a worker that has since died
        return CellError("#VALUE!")
    if refusal:
        return questions.refuse(refusal)
    return questions.answer(list(map(_in_excels_syntax, questions.asked, answers)))


def reply(request: bytes) -> bytes:
    name, args, refusal = _decode(request.decode())
    result: Any
    if isinstance(name, int):
        result = _resumed(name, args, refusal)
    elif refusal:
        recent.note_error("", name, refusal)
        result = CellError("#VALUE!", refusal)
    else:
        result = dialogue.call(name, args)
    if isinstance(result, Questions):
        _waiting[token := next(_tokens)] = result
        result = {"token": token, "asked": result.asked}
    return _encode([[result]] if isinstance(result, CellError) else result).encode() + b"\n"


def _read(requests: "queue.SimpleQueue[bytes]") -> None:
    for line in sys.stdin.buffer:
        requests.put(line)
    os._exit(0)  # LibreOffice is gone, perhaps in the middle of a long calculation


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing a library prints is taken for a reply
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_read, args=(requests,), daemon=True).start()
    with speaking(user_language()):
        while True:
            replies.write(reply(requests.get()))
            replies.flush()


if __name__ == "__main__":
    main()
