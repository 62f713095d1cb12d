"""One column or row of observations, as it was pasted: under a heading, with gaps, flags and marks for no value."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.input import values
from lsdxl.input.tables import MAX_TITLE_ROWS, split_heading
from lsdxl.input.values import Cells, Grid, is_blank
from lsdxl.probability.fitting import MAX_SAMPLES, MIN_SAMPLES, checked_sample
from lsdxl.text import Text, fold, plain, shown

_MOST_NAMED = 50
_JAPANESE = {"row": "行目", "column": "列目"}
_FLAGGED = re.compile(r"[\[<>≤≥≦≧~*#※ ]{0,4}(.{1,40}?)[\])*#?@※† ]{0,4}")
_NO_VALUE = re.compile(r"([-—―ー×x/*#?.…]+|n/?a|n\.a\.|nan|null|missing|欠測|欠損|不明)[\]) ]*", re.IGNORECASE)
_INFINITE = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?")
_MISTAKEN_DIGITS = str.maketrans("OoIl", "0011")
_UNIT = re.compile(r"[kmg]?(n|pa|tf?|gf?)([cm]?m)?(/[cm]?m[23]?)?|m/s|km/h|[cm]?m|gal|ksi|psi|psf|kip")
_SAME_UNIT = {"n/mm2": "mpa", "mn/m2": "mpa", "kn/m2": "kpa", "n/m2": "pa", "kn/mm2": "gpa", "tf": "t", "tfm": "tm"}


@dataclass(frozen=True)
class Samples:
    """The usable values in rising order, and what a result must say about the rest."""

    place: str
    values: Array
    heading: str
    notes: tuple[Text, ...]
    doubtful: Text | None
    """The cells that `notes` are about, for a message, or None if there are none."""

    @property
    def unit(self) -> str:
        return known_unit(split_heading(self.heading)[1])


def known_unit(text: str) -> str:
    """One spelling for a unit of force, stress, length or speed, with or without brackets. Empty for other text."""
    unit = re.sub(r"[ ·・.*^()\[\]]", "", fold(text[:50]))
    return _SAME_UNIT.get(unit, unit) if _UNIT.fullmatch(unit) else ""


def require_comparable(resistance: Samples, load: Samples) -> None:
    """R − S is a margin only if both have the same unit, and a larger load is a worse one."""
    if resistance.unit and load.unit and resistance.unit != load.unit:
        raise LsdError(
            f"{load.place}: {shown(load.heading)} and {shown(resistance.heading)} have different units; "
            "lsdxl converts none, so turn both into the same quantity first"
        )
    if load.values[-1] <= 0:
        raise LsdError(
            f"{load.place}: no value is positive, but failure is taken as load ≥ resistance; "
            "give compression, uplift or suction as positive values in both samples"
        )


def _as_number(cell: object) -> float | None:
    try:
        return values.number(cell, "")
    except LsdError:
        return None


def _flagged_value(cell: object) -> float | None:
    """The number in text such as '15.9 ]' or '>200'."""
    found = _FLAGGED.fullmatch(plain(cell)) if isinstance(cell, str) else None
    return _as_number(found[1]) if found else None


def _is_marked(cell: object) -> bool:
    """Whether a cell that is no number holds a flagged value or a mark for none."""
    return isinstance(cell, str) and (_flagged_value(cell) is not None or bool(_NO_VALUE.fullmatch(plain(cell[:50]))))


def is_heading(cell: object) -> bool:
    """Whether the cell is words, rather than a value that is flagged, mistyped or typed with its unit."""
    if not isinstance(cell, str):
        return False
    words = plain(cell[:200])
    letters = sum(1 if c.isascii() else 2 for c in words if c.isalpha())
    if words in ("x", "X"):  # above the values, this is the variable's name
        return True
    if not letters or words.startswith(("#", "Err:")) or _is_marked(cell) or _INFINITE.fullmatch(words):
        return not letters and words in ("%", "(%)")
    if _as_number(words.translate(_MISTAKEN_DIGITS)) is not None:
        return not _NUMBER.search(words)
    found = _NUMBER.search(words)
    if not found:
        return True
    before = words[: found.start()].strip(" +-▲.([")
    if not before:
        return letters > 5 and not found[1]  # '10-minute wind', but not '15.9 estimated' or '235 N/mm2'
    if re.fullmatch(r"約|およそ|ca|c|approx|about", before, re.IGNORECASE):
        return False
    return letters > 2 or not (found[1] or (before.islower() and len(found[0]) > 1))  # 'SS400' and 'x1', not 'q15.9'


def pasted_grid(cells: Cells, place: str) -> Grid:
    """`values.grid`, but the text '1.250' is refused where other cells have decimal commas."""
    rows = values.grid(cells, place)
    if values.has_decimal_commas(rows):
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                values.check_point(cell, values.cell_place(place, rows, i, j))
    return rows


def first_values(rows: Grid) -> int | None:
    """The index of the first row that holds more than titles and headings."""
    return next((i for i, row in enumerate(rows) if not all(is_blank(cell) or is_heading(cell) for cell in row)), None)


def _line(rows: Grid, place: str) -> tuple[Sequence[Cells], str]:
    """The one column or row that holds values, and what a message calls a position along it."""
    top = first_values(rows)
    if top is None:
        raise LsdError(f"{place}: the range holds no numbers")
    body = rows[top:]
    used = [j for j in range(len(rows[0])) if not all(is_blank(row[j]) for row in body)]
    if len(body) == 1 and len(used) > 1:
        return body[0], "column"
    if len(used) > 1:
        raise LsdError(
            f"{place}: the range fills {len(used)} columns from row {top + 1} on, and they will not be pooled; "
            "select the one column or row of values, without years or labels"
        )
    return [row[used[0]] for row in rows], "row"


def _heading(titles: list[tuple[int, str]]) -> tuple[str, list[tuple[int, str]]]:
    """The heading, joined with a unit in the cell after it, and any words that follow a heading with a unit.

    Those stand where a value should, as 'broken' does for a first specimen.
    """
    texts = [plain(cell) for _, cell in titles]
    for k, text in reversed(list(enumerate(texts))):
        if known_unit(text) and k and not split_heading(texts[k - 1])[1]:
            return f"{texts[k - 1]} ({text.strip('()[] ')})", titles[k + 1 :]
        if known_unit(split_heading(text)[1]):
            return text, [title for title in titles[k + 1 :] if not known_unit(title[1])]
    return texts[-1] if texts else "", []


def _is_rounded(value: float, exact: float) -> bool:
    """Whether `value` is `exact`, rounded to the decimals that it shows. One digit alone may agree by chance."""
    decimals = len(np.format_float_positional(value, 12, trim="-").partition(".")[2])
    return bool(abs(value - exact) <= 0.6 * 10.0**-decimals and value * 10.0**decimals > 9.5)


def _summary(above: Array, rest: Array, after_gap: bool) -> str:
    """'sum' or 'mean', if the first of `rest` is that of the values above it. A saved file has them rounded."""
    value, mean = rest[0], above.mean()
    if abs(value - above.sum()) <= 1e-3 * value and above.min() > 0:
        return "sum"
    set_apart = after_gap or len(f"{value:.12g}") > len(f"{above[-1]:.12g}") + 3
    if set_apart and abs(value - mean) <= 1e-12 * abs(value) and value not in above:
        return "mean"
    if not _is_rounded(value, mean):
        return ""
    scatters = [above.std(ddof=ddof) / unit for ddof in (0, 1) for unit in (1, value or 1, value / 100 or 1)]
    outside = (each for each in rest[1:] if 0 < each < above.min())
    return "mean" * any(_is_rounded(each, scatter) for each in outside for scatter in scatters)


def _refuse_totals(x: Array, lines: list[int], place: str) -> None:
    """A whole-column range also takes in any SUM or AVERAGE that stands below the values."""
    for end in range(max(MIN_SAMPLES, x.size - 6), x.size):
        if what := _summary(x[:end], x[end:], lines[end] - lines[end - 1] > 1):
            raise LsdError(
                f"{place} {lines[end]}: {x[end]:g} is the {what} of the values before it; "
                "leave totals out of the range (or, if it is an observation, move it up)"
            )


def _strays(x: Array, lines: list[int], place: str) -> Iterable[tuple[int, str]]:
    """Values so far out that they may be slips. A year that heads the column, or a code such as -999, is refused."""
    for i in (int(x.argmin()), int(x.argmax())):
        others, value = x[x != x[i]], f"{x[i]:.12g}"
        gap = max(x[i] - others.max(), others.min() - x[i])
        if gap <= 4 * np.ptp(others):
            continue
        kinds = np.unique(others).size
        year = i == 0 and re.fullmatch(r"(19|20)[0-9]{2}", value)
        if (year or re.fullmatch(r"-?9{2,}(\.9+)?", value)) and kinds >= 4:
            what = "a heading; leave it out of the range" if year else "a code for no value; clear the cell"
            raise LsdError(
                f"{place} {lines[i]}: {value} is far from all other values and looks like {what} "
                "(or, if it is an observation, change its last digit)"
            )
        if kinds >= 9 and gap > 30 * np.ptp(others):
            yield lines[i], value


def _named(cells: list[tuple[int, str]], along: str) -> Text:
    named, more = [(line, plain(cell)) for line, cell in cells[:_MOST_NAMED]], len(cells) - _MOST_NAMED
    return Text(
        ", ".join(f"{shown(cell)} ({along} {line})" for line, cell in named) + f" and {more} more" * (more > 0),
        "、".join(f"「{cell}」({line} {_JAPANESE[along]})" for line, cell in named) + f" ほか {more} 個" * (more > 0),
    )


def _notes(marked: list[tuple[int, str]], strays: list[tuple[int, str]], x: Array, along: str) -> Iterable[Text]:
    if marked:
        cells, count = _named(marked, along), len(marked)
        yield Text(
            f"Left out {count} flagged or missing: {cells.en}.", f"記号つき・欠測の {count} 個を除外: {cells.ja}。"
        )
    flagged = [value for _, cell in marked if (value := _flagged_value(cell)) is not None]
    if flagged and (largest := max(flagged)) > x.max():
        yield Text(
            f"The flagged {largest:g} exceeds every value used, so leaving it out understates a load.",
            f"記号つきの {largest:g} は使用したどの値よりも大きく、除外すると荷重を過小に評価します。",
        )
    if strays:
        cells = _named(strays, along)
        yield Text(
            f"Used, but far from all other values: {cells.en}. Check that it is an observation.",
            f"{cells.ja}は他の値から大きく離れていますが使用しました。観測値か確認してください。",
        )


def read_samples(cells: Cells, place: str) -> Samples:
    """Blanks are skipped. Flagged values and marks for none are left out and named in `notes`; other text raises."""
    entries, along = _line(pasted_grid(cells, place), place)
    filled = [i for i, cell in enumerate(entries) if not is_blank(cell)]
    titles = next(k for k, i in enumerate(filled) if not is_heading(entries[i]))
    if titles > MAX_TITLE_ROWS:
        raise LsdError(f"{place}: there are {titles:,} cells of text before the values; the limit is {MAX_TITLE_ROWS}")
    if len(filled) - titles > MAX_SAMPLES:
        raise LsdError(f"{place}: there are {len(filled) - titles:,} values; the limit is {MAX_SAMPLES:,}")
    heading, marked = _heading([(i + 1, entries[i]) for i in filled[:titles]])
    numbers, lines = [], []
    for i in filled[titles:]:
        try:
            numbers.append(values.number(entries[i], ""))
            lines.append(i + 1)
        except LsdError as error:
            if not _is_marked(entries[i]):
                hint = "; if it is a heading, leave it out of the range" * (i == filled[0])
                raise LsdError(f"{place}, {along} {i + 1}{error}{hint}") from None
            marked.append((i + 1, entries[i]))
    if marked and len(numbers) < MIN_SAMPLES:
        raise LsdError(f"{place}: only {len(numbers)} values are not flagged or missing, and {MIN_SAMPLES} are needed")
    x = np.array(numbers)
    ordered = checked_sample(x, place)
    _refuse_totals(x, lines, f"{place}, {along}")
    strays = list(_strays(x, lines, f"{place}, {along}"))
    return Samples(
        place,
        ordered,
        heading,
        tuple(_notes(marked, strays, x, along)),
        _named(marked + strays, along) if marked or strays else None,
    )
