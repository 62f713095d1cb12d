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
    """One entry for a row of an array that fails for one reason, and none for a template's copies of such cells."""
    addresses: dict[tuple[str, str, str, str], list[str]] = {}
    for each in [each for each in failures if not spills.is_copy(each.formula)] or failures:
        row = each.address.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        addresses.setdefault((each.sheet, row, each.formula, each.reason), []).append(each.address)
    return [Entry(f"{sheet}!{', '.join(cells)}", formula, why) for (sheet, _, formula, why), cells in addresses.items()]
