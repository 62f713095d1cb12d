"""Failed cells as a reader wants them listed."""

from collections.abc import Sequence
from typing import NamedTuple

from lsdxl.books.kit import spills
from lsdxl.engine import Failure


class Entry(NamedTuple):
    place: str
    formula: str
    reason: str


def gathered(failures: Sequence[Failure]) -> list[Entry]:
    """One entry for the cells of a row that fail for one reason, and none for a template's copies of such cells."""
    alike: dict[tuple[str, str, str], list[Failure]] = {}
    for each in [each for each in failures if not spills.is_copy(each.formula)] or failures:
        row = each.address.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        alike.setdefault((each.sheet, row, each.reason), []).append(each)
    return [
        Entry(f"{sheet}!{', '.join(each.address for each in cells)}", cells[0].formula, reason)
        for (sheet, _, reason), cells in alike.items()
    ]
