"""The process that calculates for LibreOffice: a line of JSON in, a line of JSON out. It ends when its input does.

A request is [name, arguments, refusal]. The reply is the rows of the result. Both ways, an error value is {"error":
code}. With a refusal, the extension has found the call unusable and only wants the reason listed by LSD_WHY.
"""

import json
import os
import queue
import sys
import threading
from typing import Any

from lsdxl.cells import recent, registry
from lsdxl.input.values import CellError

_decode = json.JSONDecoder(object_hook=lambda error: CellError(error["error"])).decode
_encode = json.JSONEncoder(default=lambda error: {"error": error.code}, check_circular=False).encode


def reply(request: bytes) -> bytes:
    name, args, refusal = _decode(request.decode())
    result: Any
    if refusal:
        recent.note_error("", name, refusal)
        result = CellError("#VALUE!", refusal)
    else:
        result = registry.call(name, args)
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
    while True:
        replies.write(reply(requests.get()))
        replies.flush()


if __name__ == "__main__":
    main()
