"""CPU time of a whole first-order calibration of the Eurocode's 810 situations, beside one FORM pass by OpenTURNS.

Run: python benchmarks/calibration.py [exact] (needs the extra 'bench')
"""

import math
import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
import openturns as ot

from lsdxl.books.calibration import example
from lsdxl.cells import LSD_CALIBRATE, recent
from tests.calibration.support import column, eurocode, situations

NAMES = ["tR", "R", "tE", "G", "P", "tQ", "Q"]
KINDS = ["lognormal", "lognormal", "lognormal", "normal", "normal", "lognormal", "gumbel"]
LAWS = {
    "normal": ot.Normal,
    "lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
    "gumbel": lambda mean, sd: ot.GumbelMuSigma(mean, sd).getDistribution(),
}
FROM_NORMAL = {
    "normal": "({0}_a+{0}_b*{0}_u)",
    "lognormal": "exp({0}_a+{0}_b*{0}_u)",
    "gumbel": "({0}_a-{0}_b*log(-log(0.5*erfc(-{0}_u/sqrt(2)))))",
}
SITUATIONS = list(situations())


def usual_pass():
    """ot.FORM, with each joint distribution built once."""
    g, joints, betas = ot.SymbolicFunction([*NAMES, "z", "aQ", "aG"], [example.LIMIT_STATE]), {}, []
    for _, statistics, *numbers in SITUATIONS:
        if statistics not in joints:
            laws = [LAWS[kind](mean, mean * cov) for kind, (mean, cov) in zip(KINDS, statistics, strict=True)]
            joints[statistics] = ot.RandomVector(ot.JointDistribution(laws))
        margin = ot.CompositeRandomVector(ot.ParametricFunction(g, [7, 8, 9], numbers), joints[statistics])
        solver = ot.AbdoRackwitz()
        solver.setStartingPoint([mean for mean, _ in statistics])
        form = ot.FORM(solver, ot.ThresholdEvent(margin, ot.Less(), 0.0))
        form.run()
        betas.append(form.getResult().getHasoferReliabilityIndex())
    return betas


def parameters(kind, mean, cov):
    if kind == "lognormal":
        return math.log(mean / math.hypot(1, cov)), math.sqrt(math.log1p(cov**2))
    scale = mean * cov * (math.sqrt(6) / math.pi if kind == "gumbel" else 1)
    return mean - np.euler_gamma * scale * (kind == "gumbel"), scale


def by_hand_pass():
    """The limit state written out in normal space, and only the search for the nearest point: its fastest route."""
    x = [FROM_NORMAL[kind].format(name) for name, kind in zip(NAMES, KINDS, strict=True)]
    text = "z*{}*{}-{}*((1-aQ)*(aG*{}+(1-aG)*{})+aQ*{}*{})".format(*x)
    inputs = [*(f"{name}_u" for name in NAMES), *(f"{name}_{p}" for name in NAMES for p in "ab"), "z", "aQ", "aG"]
    g, betas = ot.SymbolicFunction(inputs, [text]), []
    for _, statistics, *numbers in SITUATIONS:
        own = [p for kind, each in zip(KINDS, statistics, strict=True) for p in parameters(kind, *each)]
        margin = ot.ParametricFunction(g, list(range(7, len(inputs))), own + numbers)
        solver = ot.AbdoRackwitz(ot.NearestPointProblem(margin, 0.0))
        solver.setStartingPoint([0.0] * 7)
        solver.run()
        betas.append(solver.getResult().getOptimalPoint().norm())
    return betas


def ours(**changes):
    recent.clear_results()
    return LSD_CALIBRATE(**eurocode(**changes))


def timed(work, repeats=3):
    seconds = []
    for _ in range(repeats):
        start, result = time.process_time(), work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def main():
    ot.TBB.SetThreadsNumber(1)
    ot.Log.Show(ot.Log.NONE)
    own, rows = timed(ours)
    after, betas = column(rows, 2), [row[4] for row in ours(output="situations")[1:]]
    print(f"lsdxl, cells to factors: {own:.3f} s; gG {after['gG']:.3f}, gQ {after['gQ']:.3f}")
    for name, one_pass in (("ot.FORM", usual_pass), ("normal space by hand", by_hand_pass)):
        seconds, theirs = timed(one_pass)
        gap = np.abs(np.subtract(theirs, betas)).max()
        print(f"OpenTURNS, one pass, {name}: {seconds:.3f} s, {seconds / own:.1f} times ours; β differs by {gap:.0e}")
    if "exact" in sys.argv:
        seconds, rows = timed(lambda: ours(method="exact"), 1)
        before, after = column(rows, 1), column(rows, 2)
        print(
            f"true β: {seconds:.1f} s; mean β before {before['mean β']:.3f}; gG {after['gG']:.3f}, gQ {after['gQ']:.3f}"
        )


if __name__ == "__main__":
    main()
