"""The cost of the moment methods, and how that of the formulas grows with the number of samples.

Run: OPENBLAS_NUM_THREADS=1 python benchmarks/moments_speed.py
"""

import time
import tracemalloc
from functools import partial

import numpy as np

from lsdxl import cells, moments
from lsdxl.cells import recent
from lsdxl.probability import Distribution


def seconds(call, repeats=5):
    """The least CPU time, without the cache of results."""
    times = []
    for _ in range(repeats):
        recent.clear_results()
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def megabytes(call):
    recent.clear_results()
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def cubic(rng):
    for title, skews, kurts in (("usual", (-0.8, 0), (3.5, 6)), ("kurtosis near 3", (-0.1, 0.1), (2.9, 3.1))):
        given = [rng.uniform(*limits, 10**6) for limits in ((1, 3.5), (0.9, 1.1), skews, kurts)]
        ours, exp = seconds(partial(moments.beta_fm, *given), 15), seconds(partial(np.exp, given[0]), 15)
        print(f"a million cubic indices, {title}: {ours * 1e3:.0f} ms, {ours / exp:.0f} times exp")


def growth(rng):
    laws, last = (Distribution("lognormal", 2.5, 0.25), Distribution("gumbel", 3, 0.4)), {}
    for n in (100, 10**4, 10**5, 10**6):
        r, s = (law.from_normal(rng.standard_normal((n, 1))).tolist() for law in laws)
        for function, args in ((cells.LSD_FIT, [s]), (cells.BETA_FMN, [r, s]), (cells.LSD_FMN, [r, s])):
            cost = np.array([seconds(partial(function, *args)), megabytes(partial(function, *args))])
            more = "  ×{:.1f} time, ×{:.1f} memory".format(*cost / last[function.name]) if n > 10**4 else ""
            print(f"{function.name:9} {n:9,} samples  {cost[0]:6.3f} s {cost[1]:6.1f} MB{more}", flush=True)
            last[function.name] = cost


if __name__ == "__main__":
    cubic(np.random.default_rng(0))
    growth(np.random.default_rng(1))
