"""The Eurocode's calibration as arguments of LSD_CALIBRATE, from the template's example."""

import itertools

import numpy as np
from scipy import stats

from lsdxl.books.calibration import example
from lsdxl.text import Text

PSI0 = {"wind": 0.6, "snow": 0.5, "imposed": 0.7}


def english(rows):
    return [[cell.en if isinstance(cell, Text) else cell for cell in row] for row in rows]


def factors(**values):
    return [["name", "value"], *([name, value] for name, value in values.items())]


def eurocode(**changes):
    header = ["name", "description", "distribution", "mean", "cov", "nominal", "fractile"]
    situations = english([example.SITUATION_HEADINGS, *example.SITUATIONS])
    given = {
        "limit_state": example.LIMIT_STATE,
        "variables": [header, *english(example.VARIABLES)],
        "situations": [[*row, PSI0.get(row[1], "psi0")] for row in situations],
        "design": example.DESIGN,
        "factors": factors(gG=1.35, gQ=1.5),
        "beta_t": 3.8,
    }
    return given | changes


def column(rows, index):
    return {row[0]: row[index] for row in rows[1:]}


def situations(gamma_g=1.35, gamma_q=1.5):
    """Without lsdxl: the weight, the mean and COV of each variable, and z, aQ and aG of a design by eq. (6.10)."""
    for row in example.SITUATIONS:
        weight, span, _, tr_mean, tr_cov, r_cov, rk, gamma_m, g_cov, gk, tq_mean, tq_cov, q_cov, qk = row[2:]
        rk = rk or stats.lognorm.ppf(0.05, np.log1p(r_cov**2) ** 0.5, scale=1 / np.hypot(1, r_cov))
        laws = (tr_mean, tr_cov), (1, r_cov), (1, 0.1), (1, g_cov), (1, 0.1), (tq_mean, tq_cov), (1, q_cov)
        low, _, high = span.split()[:3]
        for aq, ag in itertools.product(np.linspace(float(low), float(high), 10), (0.6, 0.8, 1)):
            demand = (1 - aq) * gamma_g * (ag * gk + 1 - ag) + aq * gamma_q * qk
            yield weight / 30, laws, gamma_m * demand / rk, aq, ag
