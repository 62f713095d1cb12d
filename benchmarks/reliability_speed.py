"""CPU time to a 1% CoV, search included, beside OpenTURNS on one thread: everyday formulas, systems and Okuda's beam.

Run: python benchmarks/reliability_speed.py (needs the extra 'bench')
"""

import os
import re
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
import openturns as ot

from lsdxl.cells import PF_DIS, recent
from tests.reliability.support import cells, reference

BEAM, STRUCTURES, CODES = reference("okuda")[1], reference("structures"), reference("codes")
BLOCK = 1000
FAMILIES = {
    "normal": ot.Normal,
    "lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
    "gumbel": lambda mean, sd: ot.GumbelMuSigma(mean, sd).getDistribution(),
    "weibull": lambda mean, sd: ot.WeibullMinMuSigma(mean, sd).getDistribution(),
    "gamma": lambda mean, sd: ot.GammaMuSigma(mean, sd).getDistribution(),
}


def peer_can_run(entry):
    """One limit state and independent variables of its families; and no bundle, where its FORM does not converge."""
    known = all(row[1] in FAMILIES for row in entry["variables"][1:])
    return known and len(entry["limit_states"]) == 1 and "correlation" not in entry and "bundle" not in entry["name"]


def failure(entry):
    names, kinds, means, sds = zip(*entry["variables"][1:], strict=True)
    text = entry["limit_states"][0].replace("PI()", "pi_").replace("LN(", "log(")
    margin = ot.SymbolicFunction(names, [re.sub(r"[A-Z]+\(", lambda found: found[0].lower(), text)])
    joint = ot.JointDistribution([FAMILIES[kind](mean, sd) for kind, mean, sd in zip(kinds, means, sds, strict=True)])
    if set(kinds) == {"normal"}:
        joint = ot.Normal(means, sds)  # which it transforms faster
    return ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(joint)), ot.Less(), 0)


def simulated(algorithm, *, cov=0.01, blocks=10**8):
    algorithm.setMaximumCoefficientOfVariation(cov)
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setBlockSize(BLOCK)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def around_design_points(entry, *changes, cov=0.01):
    """FORM from the means, or from the means with each of these changes; then importance sampling there."""
    event, centres, weights = failure(entry), [], []
    for changed in changes or [{}]:
        solver = ot.AbdoRackwitz()
        solver.setStartingPoint([changed.get(name, mean) for name, _, mean, _ in entry["variables"][1:]])
        analysis = ot.FORM(solver, event)
        analysis.run()
        point = analysis.getResult().getStandardSpaceDesignPoint()
        centres.append(ot.Normal(point, [1.0] * len(point)))
        weights.append(analysis.getResult().getEventProbability())
    experiment = ot.ImportanceSamplingExperiment(ot.Mixture(centres, weights) if changes else centres[0])
    return simulated(ot.ProbabilitySimulationAlgorithm(ot.StandardEvent(event), experiment), cov=cov)


def ours(entry, seed):
    recent.clear_results()
    return PF_DIS(*cells(entry), 0.01, seed)


def timed(entry, routes, rounds):
    """For each route, its median time and its worst relative error. They take turns, and so meet the same load."""
    runs = []
    for seed in range(rounds + 1):
        for route in routes:
            ot.RandomGenerator.SetSeed(seed)
            start = time.process_time()
            pf = route(entry, seed)
            runs.append((time.process_time() - start, abs(pf / entry["pf"] - 1)))
    seconds, errors = np.reshape(runs, (rounds + 1, len(routes), 2))[1:].T  # the first round loads the libraries
    return np.median(seconds, axis=1), errors.max(axis=1)


def usual(entry, _):
    return around_design_points(entry)


def main(rounds=5):
    ot.TBB.SetThreadsNumber(1)
    ot.Log.Show(ot.Log.NONE)
    print(f"OpenTURNS {ot.__version__}; medians of {rounds} seeds\n")
    print("| problem | PF_DIS | OpenTURNS | ratio | worst errors |\n|---|---|---|---|---|")
    ratios = []
    for entry in filter(peer_can_run, STRUCTURES + CODES):
        (own, peer), errors = timed(entry, [ours, usual], rounds)
        ratios.append(peer / own)
        print(f"| {entry['name']} | {own:.3f} s | {peer:.3f} s | {peer / own:.1f} | {errors[0]:.1%}, {errors[1]:.1%} |")
    print(f"\nleast ratio {min(ratios):.1f}, geometric mean {np.exp(np.log(ratios).mean()):.1f}\n")
    print("| problem | PF_DIS | ÷ OpenTURNS on the beam-column | worst error |\n|---|---|---|---|")
    for entry in STRUCTURES:
        if not peer_can_run(entry):
            (own, peer), errors = timed(entry, [ours, lambda *_: usual(STRUCTURES[0], 0)], rounds)
            print(f"| {entry['name']} | {own:.3f} s | {own / peer:.1f} | {errors[0]:.1%} |", flush=True)
    routes = {
        "PF_DIS": ours,
        "OpenTURNS, told of both design points": lambda *_: around_design_points(BEAM, {}, {"x5": 60}),
        "OpenTURNS, unaided: subset": lambda *_: simulated(ot.SubsetSampling(failure(BEAM)), cov=0, blocks=700),
    }
    print("\n| Okuda's beam | time | ÷ PF_DIS | worst error |\n|---|---|---|---|")
    seconds, errors = timed(BEAM, list(routes.values()), rounds)
    for name, own, error in zip(routes, seconds, errors, strict=True):
        print(f"| {name} | {own:.3f} s | {own / seconds[0]:.1f} | {error:.1%} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
