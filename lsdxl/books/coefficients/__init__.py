"""The `coefficients` template and its report."""

from lsdxl.books.coefficients import lookup, mori_tables, worked
from lsdxl.books.coefficients.report import write_report
from lsdxl.books.kit import Book, Template
from lsdxl.text import Text

__all__ = ["TEMPLATE"]


def _build(book: Book) -> None:
    lookup.write(book)
    worked.write(book)
    mori_tables.write(book)


TEMPLATE = Template(
    Text("Load and resistance factors", "荷重・耐力係数"),
    Text(
        "look-up tables of φ and γ, Mori's coefficients, and the practical method in plain formulas",
        "φ と γ の早見表、森の係数表、通常の数式で書いた略算法",
    ),
    layout=1,
    build=_build,
    report=write_report,
    reported=("LSD_PHI", "LSD_GAMMA", "LSD_BETA", "LSD_QUANTILE"),
)
