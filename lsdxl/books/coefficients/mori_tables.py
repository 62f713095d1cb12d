"""The sheets of Mori's Tables 1 and 5."""

from collections.abc import Sequence

from lsdxl.books.kit import Book, Column, Sheet
from lsdxl.books.kit.book import Value
from lsdxl.books.standard import DISTRIBUTIONS
from lsdxl.factors.coefficients import FRECHET_SWITCH, TABLE_1, TABLE_5
from lsdxl.text import Text

_KEYS = (
    Column(Text("row", "行"), style="center"),
    Column(Text("annual maximum", "年最大値の分布")),
    Column(Text("years", "年数"), style="center"),
)
_SOURCE = Text(
    "Source: Y. Mori (2002), J. Struct. Constr. Eng., AIJ, No. 559, 39–46. Orange cells were recomputed by lsdxl and "
    "are not the printed digits: {}",
    "出典: 森保宏(2002)日本建築学会構造系論文集 第559号 39–46。橙色のセルは lsdxl による再計算値で、"
    "論文に印刷された値ではありません。{}",
)


def _table(
    sheet: Sheet, name: str, keys: Sequence[Column], numbers: Sequence[str], rows: list[list[Value]], marks: list[str]
) -> None:
    """`marks` names each row's recomputed coefficient, if it has one."""
    sheet.row += 1
    area = sheet.table([*keys, *(Column(heading, "0.00") for heading in numbers)], rows)
    sheet.define(name, area)
    for i, mark in enumerate(marks):
        if mark:
            j = len(keys) + numbers.index(mark)
            sheet.write(area.top + i, j, rows[i][j], "cell warning bold", "0.00")


def _table_1(book: Book) -> None:
    title = Text("Mori's Table 1: coefficients of eqs. (17) and (18)", "森 表1: 式(17)、(18)の係数")
    sheet = book.sheet(Text("Table 1", "表1"), title, [6, 17, 7, 9, 9, *[8] * 8])
    sheet.note("(17)  μ*ln = e0 + e1·V + e2·V² + e3·V³        (18)  σln = s0 + s1·V + s2·V² + s3·V³", "bold")
    reason = Text(
        "our copy lost the Fréchet s3, and reads −1.07 for the lognormal e2, which gives designs below the target β.",
        "フレシェ分布の s3 は手元の写しで欠落しており、対数正規分布の e2 は −1.07 と読めますが、"
        "その値では目標 β を下回ります。",
    )
    sheet.note(_SOURCE.format(reason))
    rows: list[list[Value]] = []
    for number, row in enumerate(TABLE_1, 1):
        split = row.distribution == "frechet"
        targets = (FRECHET_SWITCH, 3) if row.high_target else (0, FRECHET_SWITCH if split else 3)
        rows.append([number, DISTRIBUTIONS[row.distribution], row.years, *targets, *row.e, *row.s])
    bounds = Column(Text("βT above", "βT 超"), style="center"), Column(Text("βT up to", "βT 以下"), style="center")
    numbers = [f"{letter}{power}" for letter in "es" for power in range(4)]
    _table(sheet, "lsd_mori_1", [*_KEYS, *bounds], numbers, rows, [row.recomputed for row in TABLE_1])


def _table_5(book: Book) -> None:
    title = Text("Mori's Table 5: coefficients of eq. (29)", "森 表5: 式(29)の係数")
    sheet = book.sheet(Text("Table 5", "表5"), title, [6, 17, 8, 12, *[12] * 4], landscape=False)
    sheet.note("(28)  Ṽ = v0 + v1·V + v2·V² + v3·V³        (29)  vj = b0 + b1/βT + b2/βT² + b3/βT³", "bold")
    reason = Text(
        "our copy lost b3 of the normal distribution, and reads −0.12 for b0 of the lognormal v2, which gives designs "
        "up to 1.0 below the target β.",
        "正規分布の b3 は手元の写しで欠落しており、対数正規分布 v2 の b0 は −0.12 と読めますが、"
        "その値では目標 β を最大 1.0 下回ります。",
    )
    sheet.note(_SOURCE.format(reason))
    rows: list[list[Value]] = [
        [number, DISTRIBUTIONS[row.distribution], row.years, row.coefficient, *row.b]
        for number, row in enumerate(TABLE_5, 1)
    ]
    keys = [*_KEYS, Column(Text("coefficient", "係数"), style="center")]
    _table(sheet, "lsd_mori_5", keys, [f"b{power}" for power in range(4)], rows, [row.recomputed for row in TABLE_5])


def write(book: Book) -> None:
    _table_1(book)
    _table_5(book)
