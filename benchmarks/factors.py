"""LSD_DESIGN on 10,000 members beside OpenTURNS, per member; its cost at 100,000; and each method's true β.

Needs the `bench` extra.
"""

import itertools
import math
import os
import time
import tracemalloc

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import openturns as ot
from scipy import optimize

from lsdxl import LsdError, factors
from lsdxl.cells import LSD_DESIGN, recent
from lsdxl.factors import Load

TARGET, COV_R = 3.0, 0.15
LOADS = [
    ["name", "distribution", "bias", "cov", "role"],
    ["D", "normal", 1.0, 0.10, "permanent"],
    ["L", "lognormal", 1.0, 0.25, "secondary"],
    ["S", "gumbel", 1.0, 0.26, "primary"],
]


def members(count):
    return [["D", "L", "S"], *np.random.default_rng(0).uniform(0.5, 2, (count, 3)).tolist()]


def timed(job, repeats=3):
    """The result, and the least CPU time."""
    times = []
    for _ in range(repeats):
        recent.clear_results()
        start = time.process_time()
        result = job()
        times.append(time.process_time() - start)
    return result, min(times)


def designed(effects, method):
    return np.ravel(LSD_DESIGN(effects, LOADS, TARGET, COV_R, 1, 1, method))


def by_openturns(effects):
    """The quickest calibration that we found: the margin written in normal space, which is ten times faster than
    ot.FORM, under the Abdo–Rackwitz solver and a secant search for the resistance.
    """
    ot.TBB.SetThreadsNumber(1)
    ot.Log.Show(ot.Log.NONE)
    r, live = (math.log1p(cov**2) for cov in (COV_R, LOADS[2][3]))
    scale = LOADS[3][3] * math.sqrt(6) / math.pi
    terms = (
        f"R*exp({r**0.5}*u0-{r / 2})",
        f"D*(1+{LOADS[1][3]}*u1)",
        f"L*exp({live**0.5}*u2-{live / 2})",
        f"S*({1 - scale * np.euler_gamma}-{scale}*log(-log(erfc(-u3*{0.5**0.5})/2)))",
    )
    g = ot.SymbolicFunction(["R", "D", "L", "S", "u0", "u1", "u2", "u3"], ["-".join(terms)])

    def excess(resistance, *forces):
        problem = ot.NearestPointProblem(ot.ParametricFunction(g, range(4), [resistance, *forces]), 0.0)
        search = ot.AbdoRackwitz(problem)
        search.setStartingPoint(ot.Point(4))
        search.run()
        return search.getResult().getOptimalPoint().norm() - TARGET

    return [
        optimize.newton(excess, 1.8 * sum(row), args=row, x1=2 * sum(row), tol=1e-4) for row in map(tuple, effects[1:])
    ]


def peak(job):
    recent.clear_results()
    tracemalloc.start()
    job()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def speed():
    few, many = members(10_000), members(100_000)
    theirs, seconds = timed(lambda: by_openturns(few[:301]))
    peer = seconds / len(theirs)
    assert np.allclose(designed(few[:301], "form"), theirs, rtol=1e-3)
    print(f"OpenTURNS {ot.__version__}: {peer * 1e6:,.0f} µs per member\n")
    print("method    µs per member  times faster   100,000 ÷ 10,000 members: time  memory")
    for method in factors.METHODS:
        small, large = (lambda table=table, method=method: designed(table, method) for table in (few, many))
        # Ten small runs last as long as a large one, and they take turns, so both meet the same load on the machine.
        rounds = [(np.mean([timed(small, 1)[1] for _ in range(10)]), timed(large, 1)[1]) for _ in range(3)]
        each, more = np.min(rounds, axis=0)
        growth = f"{more / each:33.1f}{peak(large) / peak(small):8.1f}"
        print(f"{method:10}{each * 100:13.1f}{peer / each * 1e4:14,.0f}{growth}")


def moris_models():
    """Tables 2 to 4, as (means and COVs of the secondary loads, mean of the primary, COV of the resistance)."""
    four = [(1.5, 0.4, 5), (5, 0.4, 5), (5, 0.4, 25), (5, 1.0, 25)]
    return {
        "1 load": [([], 5, 0.2)],
        "2 loads": [([(5, cov)], mean, 0.2) for cov in (0.1, 0.4) for mean in (5, 10, 25)],
        "4 loads": [([(5, 0.1), (m, 0.4), (m, c)], mean, v) for m, c, mean in four for v in (0.1, 0.2, 0.4)],
    }


def accuracy():
    print(f"\ntrue β less target{''.join(f'{method:>18}' for method in factors.METHODS)}")
    kinds = "normal", "lognormal", "gumbel", "frechet"
    for label, models in moris_models().items():
        misses = {method: [] for method in factors.METHODS}
        grid = itertools.product(models, kinds, (0.1, 0.2, 0.4, 0.6, 0.8, 1.0), (1, 50), (1, 2, 3), misses)
        for (others, mean, cov_r), kind, cov, years, target, method in grid:
            loads = [Load("S", "lognormal", m, 1, c, "secondary") for m, c in others]
            loads.append(Load("P", kind, mean, 1, cov, "primary"))
            try:
                required = factors.required_resistance(loads, target, cov_r, years=years, method=method)
            except LsdError:  # outside the range of 'improved'
                continue
            misses[method].append(factors.achieved_beta(loads, required, cov_r, years=years) - target)
        print(f"{label:18}" + "".join(f"{min(miss):+11.3f}{max(miss):+7.3f}" for miss in misses.values()))


if __name__ == "__main__":
    speed()
    accuracy()
