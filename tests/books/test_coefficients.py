"""The practical method in plain spreadsheet formulas, against lsdxl's own."""

import io

import numpy as np
import openpyxl
import pytest

from lsdxl import LsdError
from lsdxl.cells import LSD_FACTORS, LSD_GAMMA, LSD_PHI
from lsdxl.engine import recalculate
from lsdxl.input.values import CellError
from tests.books.support import named, shipped

HEADER = ["name", "distribution", "nominal", "bias", "cov", "role"]


@pytest.fixture(scope="module")
def book():
    loaded = openpyxl.load_workbook(shipped("coefficients"))
    del loaded["Look-up"]
    for name in [name for name, defined in loaded.defined_names.items() if "Look-up" in defined.attr_text]:
        del loaded.defined_names[name]
    return loaded


def plain_factors(book, loads, **settings):
    for name, value in settings.items():
        named(book, f"lsd_{name}").value = value
    for row, load in zip(named(book, "lsd_loads")[1:], [*loads, *[[None] * 6] * 6], strict=False):
        for cell, value in zip(row, load, strict=True):
            cell.value = value
    book.save(file := io.BytesIO())
    return [row[1] for row in recalculate(file.getvalue()).named("lsd_comparison")[: len(loads) + 1]]


def test_the_plain_formulas_agree_with_the_add_in_and_refuse_what_it_refuses(book):
    rng, agreed, refused = np.random.default_rng(5), 0, 0

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    for _ in range(50):
        loads = [
            [
                f"S{i}",
                pick(*["normal", "lognormal", "gumbel", "frechet"] * 6, "weibull"),
                pick(*rng.uniform(1, 99, 20).tolist(), -5, *[0] * 4 * bool(i)),
                rng.uniform(0.3, 1.1),
                pick(*rng.uniform(0.1, 1, 20).tolist(), 0, 0.05, 0.1, 1.1),
                pick("permanent", "secondary") if i else "primary",
            ]
            for i in range(pick(1, 1, 2, 3, 6))
        ]
        given = {"beta_t": pick(1, 1.2, 2, 2.5, 2.6, 3, 3, 3.2), "cov_r": rng.uniform(0, 0.4), "years": pick(1, 50)}
        given |= {"method": pick("aij", "improved"), "u": pick(None, None, 1.1)}
        found = plain_factors(book, loads, bias_r=1.1, **given)
        try:
            phi, gammas = LSD_PHI([HEADER, *loads], bias_r=1.1, **given), LSD_GAMMA([HEADER, *loads], **given)
        except LsdError:
            refused += 1
            assert all(isinstance(cell, CellError) for cell in found), (loads, given)
        else:
            agreed += 1
            assert found == pytest.approx([phi, *(gamma for [gamma] in gammas)], rel=1e-9), (loads, given)
    assert agreed > 20
    assert refused > 5


def test_the_worked_sheet_and_moris_tables_need_no_add_in(book):
    assert not [
        x for name in ("Worked", "Table 1", "Table 5") for row in book[name].values for x in row if "=LSD_" in str(x)
    ]


def test_recomputed_coefficients_are_marked(book):
    def marked(name):
        rows = named(book, name)
        return [cell.value for row in rows for cell in row if cell.font.b]

    assert marked("lsd_mori_1") == [0.26, -1.0, 0.26]
    assert marked("lsd_mori_5") == [-0.2, 3.99, -18.98, 28.31, 0.13, -0.9, 1.51, -0.76, 0.12]


def test_the_look_up_table_holds_each_rows_factors_and_true_beta():
    workbook = recalculate(shipped("coefficients"))
    for beta_t, cov_r, *cells in workbook.named("lsd_factors_snow")[1::3]:
        for years, found in ((50, cells[:5]), (1, cells[5:])):
            table = {row[0]: row for row in LSD_FACTORS(workbook.named("lsd_loads_snow"), beta_t, cov_r, 1, years)}
            assert found == pytest.approx([table["phi"][1], *(table[x][7] for x in "DLS"), table["achieved_beta"][1]])
