"""How a frame's cost grows with the samples, and what it is at the limits."""

import os
import sys
import time
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from lsdxl.frame import pushover, statistics
from lsdxl.frame.scatter import MAX_WORK
from lsdxl.probability import Distribution
from tests.frame.support import YIELD_MEAN, YIELD_SD, box, section, study_frame

STRESS = Distribution("lognormal", YIELD_MEAN, YIELD_SD)


def cost(label, job):
    """Seconds of CPU and peak MB, from separate runs since tracing is slow."""
    start = time.process_time()
    job()
    seconds = time.process_time() - start
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"{label}: {seconds:.2f} s, {peak:.0f} MB")
    return seconds, peak


def stout(storeys, bays):
    return replace(study_frame(storeys, bays), columns=section(box(60, 3.2)))


if __name__ == "__main__":
    of_6x3 = partial(statistics, study_frame(6, 3), STRESS, 0.5)
    of_6x3(samples=100)  # imports and tables
    few, many = (cost(f"6x3, {n:,} samples", partial(of_6x3, samples=n)) for n in (1000, 10_000))
    print(f"ten times the samples: {many[0] / few[0]:.1f} times the time, {many[1] / few[1]:.1f} times the memory")
    cost("20x12 (500 members), pushover", partial(pushover, stout(20, 12), YIELD_MEAN))
    most = int(MAX_WORK / 195**3)
    cost(f"15x6 (195 members), {most:,} samples", partial(statistics, stout(15, 6), STRESS, 0.5, samples=most))
