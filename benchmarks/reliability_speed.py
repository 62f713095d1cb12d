"""CPU time to a 1% CoV on Okuda's beam, search included, beside OpenTURNS on one thread.

Run: python benchmarks/reliability_speed.py (needs the extra 'bench')
"""

import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
import openturns as ot

from lsdxl.cells import PF_DIS, recent
from tests.reliability.support import cells, reference

BEAM = reference("okuda")[1]
NAMES, _, MEANS, SDS = zip(*BEAM["variables"][1:], strict=True)
BLOCK = 1000


def failure():
    margin = ot.SymbolicFunction(NAMES, BEAM["limit_states"])
    return ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(ot.Normal(MEANS, SDS))), ot.Less(), 0)


def simulated(algorithm, *, cov=0.01, blocks=10**8):
    algorithm.setMaximumCoefficientOfVariation(cov)
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setBlockSize(BLOCK)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def around_design_points(*concrete_strengths):
    """FORM from the means with each of these values of x5, and then importance sampling from the mixture."""
    event, centres, weights = failure(), [], []
    for strength in concrete_strengths:
        solver = ot.AbdoRackwitz()
        solver.setStartingPoint([strength if name == "x5" else mean for name, mean in zip(NAMES, MEANS, strict=True)])
        analysis = ot.FORM(solver, event)
        analysis.run()
        centres.append(ot.Normal(analysis.getResult().getStandardSpaceDesignPoint(), [1.0] * len(NAMES)))
        weights.append(analysis.getResult().getEventProbability())
    experiment = ot.ImportanceSamplingExperiment(ot.Mixture(centres, weights))
    return simulated(ot.ProbabilitySimulationAlgorithm(ot.StandardEvent(event), experiment))


def ours(seed):
    recent.clear_results()
    return PF_DIS(*cells(BEAM), 0.01, seed)


ROUTES = {
    "lsdxl PF_DIS, unaided": ours,
    "OpenTURNS unaided: subset simulation": lambda _: simulated(ot.SubsetSampling(failure()), cov=0, blocks=700),
    "OpenTURNS aided: told of both design points": lambda _: around_design_points(288, 60),
}


def main(rounds=7):
    ot.TBB.SetThreadsNumber(1)
    ot.Log.Show(ot.Log.NONE)
    ours(0)  # imports
    runs = {name: [] for name in ROUTES}
    for seed in range(rounds):  # in turn, so that all meet the same load on the machine
        for name, route in ROUTES.items():
            ot.RandomGenerator.SetSeed(seed)
            start = time.process_time()
            pf = route(seed)
            runs[name].append((time.process_time() - start, pf))
    print(f"OpenTURNS {ot.__version__}; the true Pf is {BEAM['pf']:.3e}; medians of {rounds} seeds\n")
    print("| route | CPU time | ÷ ours | Pf, least to greatest |\n|---|---|---|---|")
    base = None
    for name, found in runs.items():
        seconds, pf = np.transpose(found)
        base = base or np.median(seconds)
        median = np.median(seconds)
        print(f"| {name} | {median:.3f} s | {median / base:.1f} | {pf.min():.3e} to {pf.max():.3e} |")


if __name__ == "__main__":
    main()
