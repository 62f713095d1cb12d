"""The formulas, callable from Python under their spreadsheet names.

Each takes scalars and lists of rows, returns a float or a list of rows, and raises `lsdxl.LsdError`.
Importing this package loads NumPy but none of SciPy's subpackages, so that a first call starts quickly.
"""

from lsdxl.cells.calibration import *  # noqa: F403
from lsdxl.cells.factors import *  # noqa: F403
from lsdxl.cells.fitting import *  # noqa: F403
from lsdxl.cells.frame import *  # noqa: F403
from lsdxl.cells.members import *  # noqa: F403
from lsdxl.cells.moments import *  # noqa: F403
from lsdxl.cells.point_estimates import *  # noqa: F403
from lsdxl.cells.records import *  # noqa: F403
from lsdxl.cells.reliability import *  # noqa: F403
from lsdxl.cells.why import *  # noqa: F403
