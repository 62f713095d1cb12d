"""The extension's end of the pipe to the worker."""

from __future__ import annotations

import contextlib
import json
import math
import os
import struct
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from typing import IO, Any

from .words import tr

RETRY_SECONDS = 5.0
"""After the worker has failed to start, so that a thousand cells do not each try again."""

# Calc keeps an error value as a NaN whose low bits hold its number.
_ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_ERROR_CODES = {number: code for code, number in _ERROR_NUMBERS.items()}
_QUIET_NAN = 0x7FF8 << 48


class WorkerError(Exception):
    """The worker cannot be started, or died twice over one call."""


def error_value(code: str) -> float:
    return float(struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | _ERROR_NUMBERS.get(code, 519)))[0])


def error_cell(number: int) -> dict[str, str]:
    return {"error": _ERROR_CODES.get(number, "#VALUE!")}


def _cell(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return error_cell(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF)
    return None if value == "" else value


def _argument(value: Any) -> Any:
    if not isinstance(value, tuple):
        return _cell(value)
    end, blank = len(value), ("",) * len(value[0])
    while end > 1 and value[end - 1] == blank:  # a whole column arrives with its million rows
        end -= 1
    return [[_cell(cell) for cell in row] for row in value[:end]]


def request(name: str, args: Sequence[Any], refusal: str = "") -> bytes:
    return json.dumps([name, [_argument(arg) for arg in args], refusal]).encode() + b"\n"


_decode = json.JSONDecoder(object_hook=lambda item: error_value(item["error"]) if "error" in item else item).decode


def answers(token: int, found: Sequence[Any], refusal: str = "") -> bytes:
    return json.dumps([token, found, refusal]).encode() + b"\n"


def rows(reply: bytes) -> Any:
    """The result; or, if the call has questions first, a dictionary with its `token` and what is `asked`."""
    decoded = _decode(reply.decode())
    return decoded if isinstance(decoded, dict) else tuple(map(tuple, decoded))


def is_failure(result: Sequence[Sequence[Any]]) -> bool:
    """Whether the whole call failed, rather than some cells of its table."""
    return len(result) == len(result[0]) == 1 and isinstance(result[0][0], float) and math.isnan(result[0][0])


def clean_environment(program_folder: str) -> dict[str, str]:
    """Ours, less what LibreOffice set for its own Python and libraries."""
    kept = {name: value for name, value in os.environ.items() if not name.upper().startswith("PYTHON")}
    libraries = kept.pop("LD_LIBRARY_PATH", "").split(os.pathsep)
    if others := [folder for folder in libraries if folder and not folder.startswith(program_folder)]:
        kept["LD_LIBRARY_PATH"] = os.pathsep.join(others)
    return kept


def start(command: Sequence[str], environment: dict[str, str] | None, log: IO[bytes]) -> subprocess.Popen[bytes]:
    pipe, hidden = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log, env=environment, creationflags=hidden)


def last_line(log: IO[bytes]) -> str:
    log.seek(0)
    return log.read().decode(errors="replace").strip().rpartition("\n")[2]


def no_answer(python: str, reason: str, advice: str) -> str:
    return tr(
        f"{advice} Python ({python}) did not answer: {reason or 'it was ended'}",
        f"{advice}Python({python})が応答しません: {reason or '終了しました'}",
    )


class Worker:
    """Starts the worker at the first call, and again whenever it has died."""

    def __init__(self, command: Sequence[str], environment: dict[str, str] | None = None, advice: str = "") -> None:
        self._command, self._environment, self._advice = command, environment, advice
        self._process: subprocess.Popen[bytes] | None = None
        self._log: IO[bytes] | None = None
        self._lock = threading.Lock()
        self._failure, self._retry_at = "", -math.inf

    def ask(self, line: bytes) -> bytes:
        with self._lock:
            if time.monotonic() < self._retry_at:
                raise WorkerError(self._failure)
            for _ in range(2):
                try:
                    if reply := self._exchange(line):
                        return reply
                    reason = self._last_words()
                except OSError as error:
                    reason = self._last_words() or str(error)
                self.stop()
            self._failure = no_answer(self._command[0], reason, self._advice)
            self._retry_at = time.monotonic() + RETRY_SECONDS
            raise WorkerError(self._failure)

    def stop(self) -> None:
        process, log, self._process, self._log = self._process, self._log, None, None
        if process is not None:
            process.kill()
            with contextlib.suppress(OSError), process:  # closes the pipes and waits
                pass
        if log is not None:
            log.close()

    def _exchange(self, line: bytes) -> bytes:
        if self._process is None:
            self._log = tempfile.TemporaryFile()  # noqa: SIM115
            self._process = start(self._command, self._environment, self._log)
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self._process.stdin.write(line)
        self._process.stdin.flush()
        reply = self._process.stdout.readline()
        return reply if reply.endswith(b"\n") else b""

    def _last_words(self) -> str:
        return "" if self._log is None else last_line(self._log)
