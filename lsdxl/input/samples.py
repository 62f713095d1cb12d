"""One column or row of observations, as it was pasted: under a heading, with gaps, flags and marks for no value."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.input import marks, slips, values
from lsdxl.input.marks import first_values, is_heading, known_unit
from lsdxl.input.tables import MAX_TITLE_ROWS, split_heading
from lsdxl.input.values import Cells, Grid, is_blank
from lsdxl.probability.fitting import MAX_SAMPLES, MIN_SAMPLES, checked_sample
from lsdxl.text import Text, fold, plain, shown, tr

__all__ = ["first_values", "is_heading"]  # also for those who read results as samples are read

_ROW, _COLUMN = Text("row {}", "{} 行目"), Text("column {}", "{} 列目")
_ANNUAL = re.compile(r"annual|yearly|年最[大深高]|年極値|年別")
_SHORTER = re.compile(r"(?<!max )(?<!maximum )(hourly|daily|weekly|monthly)|[月日]最[大深高]|[月日時]別|毎[月日時]")
_TO_MAXIMA = Text(
    "{}, so no return value is given: take annual maxima by LSD_MAXIMA(dates, values). If they are annual maxima "
    "already, put the word annual in their heading.",
    "{}ため、再現期待値は求めません。LSD_MAXIMA(日付, 値) で年最大値にしてください。すでに年最大値であれば、"
    "見出しに「年最大」と書いてください。",
)


@dataclass(frozen=True)
class Samples:
    """The usable values in rising order, and what a result must say about the rest."""

    place: str
    values: Array
    heading: str
    notes: tuple[Text, ...]
    doubtful: Text | None
    """The cells that a result with no room for a note can neither use nor leave out."""
    not_annual: Text | None = None
    """Why the values are plainly no annual maxima, if they are not."""
    is_annual: bool = False
    """Whether their dates or their heading show them to be."""

    @property
    def unit(self) -> str:
        return known_unit(split_heading(self.heading)[1])

    def require_clean(self, instead: str) -> None:
        """For a formula that gives one number. `instead` is one that gives notes."""
        if self.doubtful:
            raise LsdError(
                tr(
                    f"{self.place}: {self.doubtful.en} cannot be used or left out unnoticed; "
                    f"correct or clear the cells, or use {instead}, which notes them beside its result",
                    f"{self.place}: {self.doubtful.ja} は、注記なしに使うことも除くこともできません。"
                    f"セルを修正か消去するか、結果に注記がつく {instead} を使ってください",
                )
            )


def require_comparable(resistance: Samples, load: Samples) -> None:
    """R − S is a margin only if both have the same unit, and a larger load is a worse one."""
    if resistance.unit and load.unit and resistance.unit != load.unit:
        headings = shown(load.heading), shown(resistance.heading)
        raise LsdError(
            tr(
                f"{load.place}: {' and '.join(headings)} have different units; "
                "lsdxl converts none, so turn both into the same quantity first",
                f"{load.place}: {' と '.join(headings)} は単位が違います。"
                "lsdxl は換算しないので、先に同じ量にそろえてください",
            )
        )
    if load.values[-1] <= 0:
        raise LsdError(
            tr(
                f"{load.place}: no value is positive, but failure is taken as load ≥ resistance; "
                "give compression, uplift or suction as positive values in both samples",
                f"{load.place}: 正の値がありません。"
                "荷重 ≥ 耐力を破壊とするので、圧縮、引抜き、負圧も両方の標本で正の値にしてください",
            )
        )


def pasted_grid(cells: Cells, place: str) -> Grid:
    """`values.grid`, but the text '1.250' is refused where other cells have decimal commas."""
    rows = values.grid(cells, place)
    if values.has_decimal_commas(rows):
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                values.check_point(cell, values.cell_place(place, rows, i, j))
    return rows


def used_columns(rows: Grid, place: str) -> tuple[int, list[int]]:
    """The first row of values, and the columns that hold something from there on."""
    top = first_values(rows)
    if top is None:
        raise LsdError(tr(f"{place}: the range holds no numbers", f"{place}: 範囲に数値がありません"))
    return top, [j for j in range(len(rows[0])) if not all(is_blank(row[j]) for row in rows[top:])]


def _line(rows: Grid, place: str) -> tuple[Sequence[Cells], Text]:
    """The one column or row that holds values, and what a message calls a position along it."""
    top, used = used_columns(rows, place)
    if top == len(rows) - 1 and len(used) > 1:
        return rows[top], _COLUMN
    if len(used) > 1:
        raise LsdError(
            tr(
                f"{place}: the range fills {len(used)} columns from row {top + 1} on, and they will not be pooled; "
                "select the one column or row of values, without years or labels",
                f"{place}: {top + 1} 行目から {len(used)} 列に値があり、まとめて 1 つの標本にはしません。"
                "年や名前を含めず、値の 1 列(または 1 行)だけを選んでください",
            )
        )
    return [row[used[0]] for row in rows], _ROW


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


def understated(left_out: Sequence[float], x: Array) -> Iterator[Text]:
    if left_out and (largest := max(left_out)) > x.max():
        yield Text(
            f"The flagged {largest:g} exceeds every value used, so leaving it out understates a load. "
            "To count it, fit a plain column of values that includes it.",
            f"除外した {largest:g} は使用したどの値よりも大きく、荷重を過小に評価しています。"
            "含めるには、この値を加えた数値だけの列に当てはめてください。",
        )


def named_strays(x: Array, where: slips.Where) -> tuple[list[Text], list[Text]]:
    """The note on any stray values, and those of them that are too far out to pass without it."""
    cells = {stray: marks.located(f"{x[stray.item]:.12g}", where(stray.item)) for stray in slips.strays(x)}
    words = Text(
        "Used, but far from all other values: {}. Check that it is an observation.",
        "{}は他の値から大きく離れていますが使用しました。観測値か確認してください。",
    )
    notes = [words.format(marks.listed([*cells.values()]))] if cells else []
    return notes, [cell for stray, cell in cells.items() if stray.gross]


def _not_annual(heading: str, x: Array) -> Text | None:
    if _SHORTER.search(fold(heading)):
        return _TO_MAXIMA.format(
            Text("The heading says that these are not annual values", "見出しによれば年ごとの値ではない")
        )
    if slips.are_serial(x):
        return _TO_MAXIMA.format(
            Text(
                "The values follow one another as daily or monthly ones do",
                "日別や月別の記録のように前後の値に相関がある",
            )
        )
    return None


def _entries(entries: Sequence[Cells], place: str, along: Text) -> tuple[str, Array, list[int], dict[int, str]]:
    """The heading, the numbers, their positions from 1, and the cells that are flagged or hold a mark for none."""
    filled = [i for i, cell in enumerate(entries) if not is_blank(cell)]
    titles = next(k for k, i in enumerate(filled) if not is_heading(entries[i]))
    if titles > MAX_TITLE_ROWS:
        raise LsdError(
            tr(
                f"{place}: there are {titles:,} cells of text before the values; the limit is {MAX_TITLE_ROWS}",
                f"{place}: 値の前に文字のセルが {titles:,} 個あります。上限は {MAX_TITLE_ROWS} 個です",
            )
        )
    if (count := len(filled) - titles) > MAX_SAMPLES:
        raise LsdError(
            tr(
                f"{place}: there are {count:,} values; the limit is {MAX_SAMPLES:,}",
                f"{place}: 値が {count:,} 個あります。上限は {MAX_SAMPLES:,} 個です",
            )
        )
    heading, words = _heading([(i + 1, entries[i]) for i in filled[:titles]])
    numbers, lines, marked = [], [], dict(words)
    for i in filled[titles:]:
        try:
            numbers.append(values.number(entries[i], ""))
        except LsdError as error:
            if marks.none_fell(entries[i], heading):
                numbers.append(0.0)
            elif marks.is_marked(entries[i]):
                marked[i + 1] = entries[i]
                continue
            else:
                hint = tr("; if it is a heading, leave it out of the range", "。見出しであれば範囲から除いてください")
                raise LsdError(f"{place}, {along.format(i + 1).now()}{error}{hint if i == filled[0] else ''}") from None
        lines.append(i + 1)
    return heading, np.array(numbers), lines, marked


def samples_of(rows: Grid, place: str, least: int = MIN_SAMPLES) -> Samples:
    """Of a `pasted_grid`. Fewer than `MIN_SAMPLES` values are the caller's to check."""
    entries, along = _line(rows, place)
    heading, x, lines, marked = _entries(entries, place, along)
    if marked and x.size < least:
        raise LsdError(
            tr(
                f"{place}: only {x.size} values are not flagged or missing, and {least} are needed",
                f"{place}: 記号つき・欠測でない値が {x.size} 個しかありません。{least} 個が必要です",
            )
        )
    ordered = checked_sample(x, place) if least >= MIN_SAMPLES else np.sort(x)

    def where(item: int) -> Text:
        return along.format(lines[item])

    slips.refuse_totals(x, lines, place, where)
    slips.refuse_codes(x, place, where)
    slips.refuse_dates(x, place)
    notes, cells = [], [marks.located(cell, along.format(line)) for line, cell in marked.items()]
    if marked:
        words = Text("Left out {} flagged or missing: {}.", "記号つき・欠測の {} 個を除外: {}。")
        notes.append(words.format(len(marked), marks.listed(cells)))
        notes += understated([value for cell in marked.values() if (value := marks.flagged_value(cell))], x)
    strays, gross = named_strays(x, where)
    doubtful = marks.listed(cells + gross) if cells or gross else None
    is_annual = bool(_ANNUAL.search(fold(heading)))
    not_annual = None if is_annual else _not_annual(heading, x)
    return Samples(place, ordered, heading, (*notes, *strays), doubtful, not_annual, is_annual)


def read_samples(cells: Cells, place: str) -> Samples:
    """Blanks are skipped. Flagged values and marks for none are left out and named in `notes`; other text raises."""
    return samples_of(pasted_grid(cells, place), place)
