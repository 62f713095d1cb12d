"""LSD_LIFETIME beside a direct simulation of load histories and beside quadrature; then its time on 10,000 members.

Takes about ten minutes. A number after the command replaces the 300,000 direct histories.
"""

import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

from lsdxl.cells import LSD_CHECK, LSD_LIFETIME
from tests.factors.direct import MODELS, beta_by_quadrature, simulated_beta, tables


def members(model, count, signs, beta_t, seed):
    """With random forces, each sized by 'form' for this β in its worst case."""
    rng = np.random.default_rng(seed)
    forces = rng.uniform(10, 100, (count, 5)) * rng.choice(signs, (count, 5))
    rows = [[*own, 1.0, float(rng.choice([0.07, 0.1, 0.2]))] for own in forces.tolist()]
    given = tables(model, rows)
    for case in given[2][1:]:
        case[2] = beta_t
    return [[*row[:5], found[6], row[6]] for row, found in zip(rows, LSD_CHECK(*given, "form")[1:], strict=True)]


def whole(model, rows):
    return np.array([row[2] for row in LSD_LIFETIME(*tables(model, rows))[1:]])


def line(label, reference, found, more=""):
    miss = found - reference
    print(
        f"{label:38}{reference.min():5.1f} to{reference.max():4.1f}{miss.min():+11.3f}{miss.max():+7.3f}{more}",
        flush=True,
    )


def accuracy(histories):
    print(f"{'model':38}{'β':>8}{'ours less theirs':>22}   their standard error")
    for model in MODELS:
        rows = [row for beta_t in (1, 2, 2.5) for row in members(model, 4, [1, 1, 1, -1], beta_t, round(10 * beta_t))]
        reference, error = simulated_beta(model, rows, histories)
        line(model, reference, whole(model, rows), f"{error.max():12.3f}")
    for model, snow_lies in (("yearly", 0), ("snow lies a month", 1 / 12)):
        for targets in ((3, 4, 5), (6, 7)):
            rows = [row for beta_t in targets for row in members(model, 8, [1], beta_t, beta_t)]
            reference = np.array([beta_by_quadrature(row[:5], *row[5:], snow_lies) for row in rows])
            line(f"{model}, by quadrature", reference, whole(model, rows))


def speed():
    print(f"\n{'10,000 members':38}LSD_CHECK  LSD_LIFETIME")
    for model in ("yearly", "model factors, heavy tail", "snow lies a month"):
        given, seconds = tables(model, members(model, 10_000, [1, 1, 1, -1], 3, 0)), []
        for formula in (LSD_CHECK, LSD_LIFETIME):
            start = time.process_time()
            formula(*given)
            seconds.append(time.process_time() - start)
        print(f"{model:38}{seconds[0]:7.1f} s{seconds[1]:12.1f} s", flush=True)


if __name__ == "__main__":
    accuracy(int(sys.argv[1]) if len(sys.argv) > 1 else 300_000)
    speed()
