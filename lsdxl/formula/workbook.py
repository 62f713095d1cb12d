"""What a formula may ask of its workbook. The engine answers from a file, and a compiled model from its host."""

from collections.abc import Callable, Hashable, Mapping, Sized
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from lsdxl.formula.areas import Area
from lsdxl.formula.operands import Array, Unevaluable
from lsdxl.formula.values import Cell, Rows
from lsdxl.text import tr

S = TypeVar("S", bound=Sized)

_REMEMBERED_CELLS = 2_000_000
"""And four for each cell of the workbook, so that the ranges which every row uses never push one another out."""


@dataclass(frozen=True)
class Table:
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


class Written(NamedTuple):
    """A cell's formula, without its "="."""

    text: str
    is_array: bool = False


class Workbook:
    """Names of sheets, of tables and of their columns, and defined names, are keys in lower case.

    `names` has the formula of each defined name, by its sheet (None for the whole workbook) and its name.
    Only `values` must be supplied. Whatever reads a cell that is not known yet raises `Waiting`.
    """

    def __init__(
        self,
        sheet_numbers: Mapping[str, int] | None = None,
        names: Mapping[tuple[int | None, str], str] | None = None,
        tables: Mapping[str, Table] | None = None,
        *,
        date1904: bool = False,
    ) -> None:
        self.sheet_numbers, self.names, self.tables = sheet_numbers or {}, names or {}, tables or {}
        self.date1904 = date1904
        self._remembered: dict[Hashable, Any] = {}
        self._held, self._room = 0, _REMEMBERED_CELLS

    def values(self, area: Area) -> Rows:
        raise NotImplementedError

    def at(self, sheet: int, row: int, column: int) -> Cell:
        return self.values(Area(sheet, row, column, row, column))[0][0]

    def settle(self, area: Area) -> None:
        """Raise unless every cell of the area is known, if `values` does not see to that itself."""

    def used(self, area: Area) -> Area:
        """The area, less the rows and columns beyond the last that hold anything. Its first cell always stays."""
        return area

    def size(self) -> int:
        """The cells that hold anything."""
        return 0

    def spill(self, cell: Area) -> Area | None:
        """What the formula in this cell fills, if there is one."""
        raise Unevaluable(tr("the range of a spill (#) is not known here", "スピル範囲(#)をここでは取得できません"))

    def formula(self, cell: Area) -> Written | None:
        raise Unevaluable(tr("the text of a cell's formula is not known here", "セルの数式をここでは取得できません"))

    def left_out(self, area: Area, *, hidden: bool, subtotals: bool) -> tuple[set[int], set[tuple[int, int]]]:
        """For SUBTOTAL: the rows that a filter hides, or all `hidden` ones, and the cells that hold `subtotals`."""
        raise Unevaluable(
            tr(
                "SUBTOTAL and AGGREGATE depend on hidden rows, which are not known here; use SUM, MAX or MIN",
                "SUBTOTAL と AGGREGATE は非表示の行に依存しますが、ここでは取得できません。"
                "SUM、MAX、MIN を使ってください",
            )
        )

    def array(self, area: Area) -> Array:
        def read() -> Array:
            self.settle(area)
            bottom = min(area.bottom, self.used(area).bottom + 1)
            return Array(self.values(area.resized(bottom - area.top + 1, area.width)), area.height)

        return self.remembered(area, read)

    def remembered(self, key: Hashable, make: Callable[[], S]) -> S:
        """What `make` gave for this key, while there is room. It must depend only on cells that are settled."""
        made: S | None = self._remembered.get(key)
        if made is None:
            made = make()
            if self._held > self._room:
                self._room = _REMEMBERED_CELLS + 4 * self.size()
                if self._held > self._room:
                    self._remembered, self._held = {}, 0
            self._remembered[key] = made
            self._held += len(made) + 10
        return made
