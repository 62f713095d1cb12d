"""The design standards, each as one table of data. To add one, write its `Standard` and list it here."""

from lsdxl.books.member_check.standards import asce7, en1990, japan
from lsdxl.books.member_check.standards.parts import Standard

STANDARDS: dict[str, Standard] = {
    "japan": japan.ORDINARY,
    "japan-snow": japan.HEAVY_SNOW,
    "en1990": en1990.STANDARD,
    "asce7": asce7.STANDARD,
}
DEFAULT = "japan"
