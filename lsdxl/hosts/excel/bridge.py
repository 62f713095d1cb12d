"""The one xlwings UDF that the add-in's VBA calls. See bridge.bas for the other end."""

import xlwings

from lsdxl.hosts.excel.values import ERROR_NUMBERS, answer
from lsdxl.input.values import CellError


def _error_number(error: CellError) -> int:
    return ERROR_NUMBERS.get(error.code, ERROR_NUMBERS["#VALUE!"])


# xlwings' default conversion would turn #N/A into a blank, and a blank optional argument takes its default.
@xlwings.func
@xlwings.arg("args", "raw")
@xlwings.ret("raw")
def forward(*args):  # type: ignore[no-untyped-def]  # xlwings would choose converters by the annotations
    """The formula's name, the calling cell's address, then the formula's arguments."""
    name, caller, *values = args
    return answer(name, values, caller, _error_number)
