"""Functions of single values."""

import math

from lsdxl.cells.values import CellError
from lsdxl.hosts.headless.scope import WORKSHEET, Function

WORKSHEET.update(
    {
        "TRUE": Function("", lambda: True),
        "FALSE": Function("", lambda: False),
        "NA": Function("", lambda: CellError("#N/A", "the formula gives NA()")),
        "NOT": Function("b", lambda flag: not flag),
        "ISBLANK": Function("e", lambda cell: cell is None),
        "ISNUMBER": Function("e", lambda cell: isinstance(cell, float)),
        "ISTEXT": Function("e", lambda cell: isinstance(cell, str)),
        "ISNONTEXT": Function("e", lambda cell: not isinstance(cell, str)),
        "ISLOGICAL": Function("e", lambda cell: isinstance(cell, bool)),
        "ISERROR": Function("e", lambda cell: isinstance(cell, CellError)),
        "ISERR": Function("e", lambda cell: isinstance(cell, CellError) and cell.code != "#N/A"),
        "ISNA": Function("e", lambda cell: isinstance(cell, CellError) and cell.code == "#N/A"),
        "PI": Function("", lambda: math.pi),
        "ABS": Function("n", abs),
        "SQRT": Function("n", math.sqrt),
        "EXP": Function("n", math.exp),
        "LN": Function("n", math.log),
    }
)
