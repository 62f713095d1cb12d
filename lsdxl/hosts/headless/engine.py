"""formualizer as a library of worksheet functions: one call at a time, on a copy of the ranges that it needs."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import formualizer

from lsdxl.cells.values import Cell, CellError
from lsdxl.hosts.headless.areas import Area
from lsdxl.hosts.headless.grid import Grid, Spans, within
from lsdxl.hosts.headless.operands import OMITTED, Areas, Array, Data, Unevaluable, Value, finite

_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Num": "#NUM!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
    "Name": "#NAME?",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_MEANINGS = {
    "#DIV/0!": "it divides by zero, or has too few numbers",
    "#VALUE!": "an argument is of the wrong kind or size",
    "#REF!": "a position lies outside the range",
    "#NUM!": "a number is outside the range that it accepts",
    "#N/A": "it finds no match",
    "#CALC!": "the result is empty",
}
_SCRATCH = "call"
_REMEMBERED = 10_000


class Engine:
    def __init__(self, grid: Grid, *, date1904: bool) -> None:
        self._grid, self._date1904 = grid, date1904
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
        self._book.register_function("GIVEN", lambda i: [list(map(_to_engine, row)) for row in given[int(i)].full()])
        self._book.register_function("TAKE_RESULT", taken.append)
        self._copied: dict[int, dict[int, Spans]] = {}

    def call(self, name: str, args: Sequence[Value]) -> Data:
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
            result = self._cell(taken, name, args)
        elif not taken or not taken[0]:
            result = CellError("#CALC!", f"{name} gives an empty array")
        else:
            result = Array.of([[c if type(c) is str else self._cell(c, name, args) for c in row] for row in taken])
        if not self._arrays and not isinstance(result, Array):
            if len(self._results) > _REMEMBERED:
                self._results.clear()
            self._results[formula] = result
        return result

    def _written(self, value: Value) -> str:
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, float):
            return repr(value).upper()
        if isinstance(value, str):
            return '"' + value.replace('"', '""') + '"'
        if isinstance(value, Area):
            self._copy(value)
            return f"copy_{value.sheet}!{value.resized(1, 1).ref}:{value.ref.rpartition(':')[2]}"
        if isinstance(value, Areas):
            return ",".join(map(self._written, value.parts))
        if isinstance(value, Array):
            self._arrays.append(value)
            return f"GIVEN({len(self._arrays) - 1})"
        if isinstance(value, CellError):
            return value.code if value.code in _KINDS else "#VALUE!"
        if value is None or value is OMITTED:
            return "B1" if value is None else ""
        raise Unevaluable("a LAMBDA is given where a value is needed")

    def _copy(self, area: Area) -> None:
        """Give the engine those cells of the area that it has not had yet."""
        self._grid.settle(area)
        name = f"copy_{area.sheet}"
        if area.sheet not in self._copied:
            self._book.add_sheet(name)
            self._copied[area.sheet] = defaultdict(Spans)
        for column, values in within(self._grid.sheets[area.sheet].columns, area):
            for gap in self._copied[area.sheet][column].add(area.top, area.bottom + 1):
                for row in gap if len(gap) < len(values) else sorted(row for row in values if row in gap):
                    if (value := values.get(row)) is not None:
                        self._book.set_value(name, row, column, _to_engine(value))

    def _cell(self, taken: Any, name: str, args: Sequence[Value]) -> Cell:
        if taken is None or isinstance(taken, bool | str):
            return taken
        if isinstance(taken, int | float):
            return finite(taken)
        code = _CODES.get(taken.get("kind", "")) if isinstance(taken, dict) else None
        inherited = next((error for arg in args for error in self._errors(arg) if error.code == code), None)
        if inherited:
            return inherited
        if code not in _MEANINGS:
            raise Unevaluable(f"the calculation engine cannot evaluate {name} with these arguments")
        return CellError(code, f"{name} gives {code}: {_MEANINGS[code]}")

    def _errors(self, value: Value) -> Iterator[CellError]:
        if isinstance(value, Area | Areas):
            for area in value.parts if isinstance(value, Areas) else (value,):
                yield from self._grid.errors(area)
        elif isinstance(value, Array):
            yield from (cell for row in value.rows for cell in row if isinstance(cell, CellError))
        elif isinstance(value, CellError):
            yield value


def _to_engine(cell: Cell) -> Any:
    return {"type": "Error", "kind": _KINDS.get(cell.code, "Value")} if isinstance(cell, CellError) else cell
