"""The plastic-zone method against a fibre model in OpenSeesPy. `--save` rewrites the tests' reference values.

OpenSees gets the real plates in 80 to 130 fibres, eight corotational force-based elements a member, and beams that may
stretch. Lean and residual stress are lsdxl's defaults. A box's webs are given the H's pattern of residual stress.
"""

import itertools
import json
import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
import openseespy.opensees as ops

from benchmarks.frame_opensees import advance
from lsdxl import LsdError
from lsdxl.frame import Imperfections, ultimate
from tests.frame.imperfect import FIBRE_VALUES, E, random_case

CASES, PIECES, STEPS = 60, 8, 60
REAL = Imperfections()


def fibres(shape):
    """Height, area, and residual stress as a share of the greatest."""
    inner, across = shape.depth - 2 * shape.flange, np.linspace(-1, 1, 41)[1::2]
    if shape.weak:
        yield from ((x * shape.width / 2, shape.width * shape.flange / 10, 1 - 2 * abs(x)) for x in across)
        yield from ((side * shape.web / 4, inner * shape.web / 40, 2 * abs(x) - 1) for x in across for side in (-1, 1))
        return
    yield from ((x * inner / 2, inner * shape.web / 20, 2 * abs(x) - 1) for x in across)
    for side, layer, x in itertools.product((-1, 1), (1, 3, 5), across[10:]):
        yield side * (inner / 2 + shape.flange * layer / 6), shape.width * shape.flange / 30, 1 - 2 * abs(x)


def build(case):
    frame, tags = case.frame(), itertools.count(1)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.uniaxialMaterial("Steel01", steel := next(tags), float(case.yield_stress), E, 1e-5)

    def section(shape):
        parts = [(next(tags), *fibre) for fibre in fibres(shape)]
        for tag, _, _, residual in parts:
            ops.uniaxialMaterial("InitStrainMaterial", tag, steel, residual * REAL.residual * case.yield_stress / E)
        ops.section("Fiber", made := next(tags))
        for tag, height, area, _ in parts:
            ops.fiber(float(height), 0.0, float(area), tag)
        ops.beamIntegration("Lobatto", made, made, 4)
        return made

    def node(x, y):
        ops.node(tag := next(tags), float(x), float(y))
        return tag

    def member(start, end, shape, load=0.0):
        points = np.linspace(ops.nodeCoord(start), ops.nodeCoord(end), PIECES + 1)
        for ends in itertools.pairwise([start, *(node(*point) for point in points[1:-1]), end]):
            ops.element("forceBeamColumn", element := next(tags), *ends, 1, shape, "-iter", 30, 1e-10)
            if load:
                ops.eleLoad("-ele", element, "-type", "-beamUniform", -float(load))

    column, beam = section(case.column), section(case.beam)
    xs, ys = np.cumsum([0, *case.spans]), np.cumsum([0, *case.heights])
    joints = [[node(x + REAL.lean * y, y) for x in xs] for y in ys]
    for joint in joints[0]:
        ops.fix(joint, 1, 1, int(not case.pinned))
    for below, above in itertools.pairwise(joints):
        for bottom, top in zip(below, above, strict=True):
            member(bottom, top, column)
            ops.load(top, 0.0, -float(frame.joint_loads), 0.0)
        for left, right in itertools.pairwise(above):
            member(left, right, beam, frame.beam_loads)
    return joints[1:]


def strength(case, step):
    """The greatest base shear; None if OpenSees stops before the load has levelled, 0 if under gravity."""
    floors, loads = build(case), case.frame().lateral_loads
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-6, 12)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    if not all(advance(["LoadControl"], 0.1, 8) for _ in range(10)):
        return 0.0
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for floor, load in zip(floors, loads, strict=True):
        for joint in floor:
            ops.load(joint, load / loads.sum() / len(floor), 0.0, 0.0)
    shears = [0.0]
    while advance(["DisplacementControl", floors[-1][0], 1], step, 8):
        shears.append(ops.getTime())
        if shears[-1] < shears[-2]:
            return max(shears)
    return max(shears) if len(shears) > 2 and shears[-1] - shears[-2] < 0.02 * shears[1] else None


def ours(case, **options):
    try:
        return ultimate(case.frame(), case.yield_stress, **options)
    except LsdError:
        return None


def main():
    values, errors, spent = {}, [], np.zeros(2)
    print(f"{'seed':>4} {'P/Py':>5} {'OpenSees':>9} {'zones':>8} {'hinges':>8}")
    for seed in range(CASES):
        case, start = random_case(seed), time.process_time()
        zones, middle = ours(case, imperfections=REAL), time.process_time()
        peer = strength(case, float(zones.deformation) / STEPS if zones else sum(case.heights) / 1e4)
        spent += middle - start, time.process_time() - middle
        if not (peer and zones):
            print(f"{seed:4} {case.axial_ratio:5} OpenSees: {peer}; lsdxl: {zones.strength if zones else 'refused'}")
            continue
        hinges = ours(case)
        values[seed] = round(peer, 3)
        errors.append([zones.strength / peer - 1, hinges.strength / peer - 1 if hinges else np.nan])
        print(f"{seed:4} {case.axial_ratio:5} {peer:9.1f} {errors[-1][0]:8.1%} {errors[-1][1]:8.1%}", flush=True)
    for name, found in zip(("zones", "hinges"), np.transpose(errors), strict=True):
        print(f"{name}: {np.nanmin(found):+.1%} to {np.nanmax(found):+.1%} on {np.isfinite(found).sum()} frames")
    print(f"OpenSees takes {spent[1] / spent[0]:.0f} times as long")
    if "--save" in sys.argv:
        FIBRE_VALUES.write_text(json.dumps(values) + "\n")


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")
    main()
