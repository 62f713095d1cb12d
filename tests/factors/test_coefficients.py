"""Every row of Mori's Tables 1 and 5: against the true β, and against a second transcription."""

import csv
from pathlib import Path

import numpy as np
import pytest

from lsdxl import factors
from lsdxl.factors import Load, lognormal, practical
from lsdxl.factors.coefficients import TABLE_1, TABLE_5
from tests.factors.support import frozen, true_beta

BOUNDS = {
    ("aij", "normal", 1): (-0.55, 0.0),
    ("aij", "gumbel", 1): (-0.28, 0.09),
    ("aij", "frechet", 1): (-0.06, 0.22),
    ("aij", "normal", 50): (-0.04, 0.05),
    ("aij", "lognormal", 50): (-0.1, 0.12),
    ("aij", "gumbel", 50): (-0.05, 0.09),
    ("aij", "frechet", 50): (-0.05, 0.23),
    ("improved", "normal", 1): (-0.06, 0.09),
    ("improved", "gumbel", 1): (-0.03, 0.04),
    ("improved", "frechet", 1): (-0.04, 0.03),
    ("improved", "normal", 50): (-0.02, 0.03),
    ("improved", "lognormal", 50): (-0.03, 0.02),
    ("improved", "gumbel", 50): (-0.04, 0.04),
    ("improved", "frechet", 50): (-0.04, 0.03),
}
"""The true β less the target, for one load and a resistance COV of 0.2, over the whole stated range."""


def is_within_bounds(method, kind, years):
    low, high = BOUNDS[method, kind, years]
    for cov in np.arange(10, 0, -1) / 10:
        narrowed = method == "improved" and years == 1 and kind != "frechet" and cov > 0.6
        loads, targets = [Load("S", kind, 5, 1, cov, "primary")], np.array([1, 1.5, 2, 2.5, 3])[int(narrowed) :]
        required = factors.required_resistance(loads, targets, 0.2, years=years, method=method)
        miss = true_beta(loads, required, 0.2, years) - targets
        if not low < miss.min() <= miss.max() < high:
            return False
    return True


@pytest.mark.parametrize("key", BOUNDS, ids=str)
def test_each_row_gives_designs_near_the_target_by_quadrature(key):
    assert is_within_bounds(*key)


@pytest.mark.parametrize("key", sorted(lognormal._TABLE_5), ids=str)
def test_an_error_of_two_tenths_anywhere_in_table_5_breaks_those_bounds(key, monkeypatch):
    right = np.array(lognormal._TABLE_5[key])
    practical._at_one_target.cache_clear()
    for index in np.ndindex(4, 4):
        wrong = right.copy()
        wrong[index] += 0.2
        monkeypatch.setitem(lognormal._TABLE_5, key, wrong.tolist())
        assert not is_within_bounds("improved", *key), index


@pytest.mark.parametrize("row", TABLE_1, ids=lambda row: f"{row.distribution}-{row.years}-{row.high_target}")
def test_eq_17_gives_the_log_of_the_median(row):
    for cov in np.arange(1, 11) / 10:
        median = frozen(row.distribution, 1, cov).ppf(0.5 ** (1 / row.years))
        assert lognormal.log_median(row.distribution, row.years, cov) == pytest.approx(np.log(median), abs=0.025)


@pytest.mark.parametrize(
    ("name", "table"), [("mori_table1", [(*r.e, *r.s) for r in TABLE_1]), ("mori_table5", [r.b for r in TABLE_5])]
)
def test_the_digits_match_a_second_transcription(name, table):
    with (Path(__file__).parents[1] / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    assert sorted(tuple(map(float, row[3:-1])) for row in rows) == sorted(table)
