"""formualizer as a library of worksheet functions: one call at a time, on values that hold no error."""

import datetime
from collections.abc import Sequence
from typing import Any, TypeAlias

import formualizer

from lsdxl.engine.operands import OMITTED, Array, Data, Omitted, Unevaluable, finite
from lsdxl.input.values import Cell, CellError

Argument: TypeAlias = float | str | bool | Array | Omitted

_ERRORS = {
    "Div": ("#DIV/0!", "it divides by zero, or has too few numbers"),
    "Value": ("#VALUE!", "an argument is of the wrong kind or size"),
    "Ref": ("#REF!", "the sizes of its arrays do not fit"),
    "Num": ("#NUM!", "a number is outside the range that it accepts"),
    "Na": ("#N/A", "there is no such value"),
}
_SCRATCH = "call"
_REMEMBERED = 10_000


class Engine:
    def __init__(self, *, date1904: bool) -> None:
        self._date1904 = date1904
        self._now = datetime.datetime.now().astimezone()
        self._results: dict[str, Data] = {}
        self._arrays: list[Array] = []
        self._taken: list[Any] = []
        self._start()

    def _start(self) -> None:
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if self._date1904 else "1900"
        config = formualizer.WorkbookConfig(mode=formualizer.WorkbookMode.Ephemeral, eval_config=settings)
        self._book = formualizer.Workbook(config=config)
        self._book.set_temporal_egress("serial")
        offset = self._now.utcoffset() or datetime.timedelta()
        self._book.set_deterministic_clock(self._now.astimezone(datetime.UTC), int(offset.total_seconds()))
        self._book.add_sheet(_SCRATCH)
        # Arrays go in and out through functions, since the engine spills no more than 10,000 cells.
        given, taken = self._arrays, self._taken
        self._book.register_function("GIVEN", lambda i: given[int(i)].rows)
        self._book.register_function("TAKE_RESULT", taken.append)

    def call(self, name: str, args: Sequence[Argument]) -> Data:
        self._arrays.clear()
        formula = f"=TAKE_RESULT({name}({','.join(map(self._written, args))}))"
        if formula in self._results:
            return self._results[formula]
        self._taken.clear()
        try:
            self._book.set_formula(_SCRATCH, 1, 1, formula)
            outcome = self._book.evaluate_cell(_SCRATCH, 1, 1)
            if isinstance(outcome, dict) and not self._taken:  # some errors pass by the function that takes results
                self._taken.append(outcome)
        except (KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException:  # a panic in Rust is no Exception, and leaves the engine unusable
            self._start()
        if not self._taken:
            raise Unevaluable(f"the calculation engine cannot evaluate {name} with these arguments")
        taken = self._taken[-1]
        result: Data
        if not isinstance(taken, list):
            result = _cell(taken, name)
        else:
            result = Array.of([[_cell(cell, name) for cell in row] for row in taken])
        if not self._arrays and not isinstance(result, Array):
            if len(self._results) > _REMEMBERED:
                self._results.clear()
            self._results[formula] = result
        return result

    def _written(self, value: Argument) -> str:
        if isinstance(value, str):
            return '"' + value.replace('"', '""') + '"'
        if isinstance(value, Array):
            self._arrays.append(value)
            return f"GIVEN({len(self._arrays) - 1})"
        return "" if value is OMITTED else repr(value).upper()


def _cell(taken: Any, name: str) -> Cell:
    if taken is None or isinstance(taken, bool | str):
        return taken
    if isinstance(taken, int | float):
        return finite(taken)
    kind = taken.get("kind") if isinstance(taken, dict) else None
    if kind not in _ERRORS:
        raise Unevaluable(f"the calculation engine cannot evaluate {name} with these arguments")
    code, meaning = _ERRORS[kind]
    return CellError(code, f"{name} gives {code}: {meaning}")
