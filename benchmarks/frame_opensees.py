"""The hinge analysis against OpenSeesPy: agreement, then speed. `--save` rewrites the tests' reference values.

OpenSees gets stiff elastic-plastic springs for hinges and follows the true axial forces by Newton iteration.
A column's hinge is a section of three fibres, whose strength is exactly Mp·min(1, 1.18·(1 − N/Ny)).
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

from lsdxl.frame import pushover, ultimate
from tests.frame.support import OPENSEES_VALUES, YIELD_MEAN, YIELD_SD, E, peer_cases, spread, study_frame


def build(frame, yield_stress, *, pieces, divisions, rigidity):
    """Columns in `pieces` elements (for P-δ), beams with a hinge at each of `divisions` + 1 points."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    tags, stress = itertools.count(1), dict(zip(frame.members, yield_stress, strict=True))
    xs, ys = np.cumsum([0, *frame.spans]), np.cumsum([0, *frame.heights])
    storeys, bays = len(ys) - 1, len(xs) - 1

    def node(x, y):
        ops.node(tag := next(tags), float(x), float(y))
        return tag

    def properties(section, count, s, i):
        return (spread(v, storeys, count)[s, i] for v in (section.area, section.inertia, section.plastic_modulus))

    joints = [[node(x, y) for x in xs] for y in ys]
    for joint in joints[0]:
        ops.fix(joint, 1, 1, int(not frame.pinned_base))
    for s, c in np.ndindex(storeys, bays + 1):
        area, inertia, modulus = properties(frame.columns, bays + 1, s, c)
        ops.uniaxialMaterial(
            "Steel01", tag := next(tags), stress[f"C{s + 1}-{c + 1}"], rigidity * E / frame.heights[s], 1e-6 / rigidity
        )
        ops.section("Fiber", tag)
        flanges = area / 1.18
        for y, part in ((0, area - flanges), (modulus / flanges, flanges / 2), (-modulus / flanges, flanges / 2)):
            ops.fiber(float(y), 0.0, part, tag)
        line = [node(xs[c], y) for y in np.linspace(ys[s], ys[s + 1], pieces + 1)]
        for joint, end in ((joints[s][c], line[0]), (joints[s + 1][c], line[-1])):
            pair = (joint, end) if end == line[0] else (end, joint)
            ops.element("zeroLengthSection", next(tags), *pair, tag, "-orient", 0, 1, 0, -1, 0, 0)
            ops.equalDOF(joint, end, 1)
        for ends in itertools.pairwise(line):
            ops.element("elasticBeamColumn", next(tags), *ends, area, E, inertia, 1)
        ops.load(joints[s + 1][c], 0.0, -spread(frame.joint_loads, storeys, bays + 1)[s, c], 0.0)
    for s, b in np.ndindex(storeys, bays):
        area, inertia, modulus = properties(frame.beams, bays, s, b)
        stiffness = rigidity * divisions * E * inertia / frame.spans[b]
        ops.uniaxialMaterial(
            "Steel01", tag := next(tags), stress[f"B{s + 1}-{b + 1}"] * modulus, stiffness, 1e-6 / rigidity / divisions
        )

        def hinge(kept, tied, material=tag):
            ops.element("zeroLength", next(tags), kept, tied, "-mat", material, "-dir", 3)
            ops.equalDOF(kept, tied, 1, 2)

        last = joints[s + 1][b]
        for k, points in enumerate(itertools.pairwise(np.linspace(xs[b], xs[b + 1], divisions + 1))):
            start, end = (node(x, ys[s + 1]) for x in points)
            hinge(last, start)
            ops.element("elasticBeamColumn", beam := next(tags), start, end, 1e4 * area, E, inertia, 2)
            ops.eleLoad("-ele", beam, "-type", "-beamUniform", -spread(frame.beam_loads, storeys, bays)[s, b])
            if 2 * (k + 1) == divisions:
                ops.load(end, 0.0, -spread(frame.midspan_loads, storeys, bays)[s, b], 0.0)
            last = end
        hinge(joints[s + 1][b + 1], last)
    return [row[0] for row in joints[1:]]


def advance(integrator, size, depth=0):
    """One step, halved where Newton's method fails."""
    ops.integrator(*integrator, size)
    if ops.analyze(1) == 0:
        return True
    return depth < 14 and advance(integrator, size / 2, depth + 1) and advance(integrator, size / 2, depth + 1)


def curve(frame, yield_stress, step, **model):
    """Roof displacements and base shears, until the load falls."""
    floors = build(frame, yield_stress, **model)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-6, 12)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if not advance(["LoadControl"], 1.0):
        raise RuntimeError("OpenSees did not converge under gravity")
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for floor, load in zip(floors, frame.lateral_loads, strict=True):
        ops.load(floor, load / np.sum(frame.lateral_loads), 0.0, 0.0)
    points = [(ops.nodeDisp(floors[-1], 1), 0.0)]
    while len(points) < 3 or points[-1][1] > points[-2][1]:
        if not advance(["DisplacementControl", floors[-1], 1], step):
            raise RuntimeError("OpenSees did not converge")
        points.append((ops.nodeDisp(floors[-1], 1), ops.getTime()))
    return np.array(points).T


def agreement():
    values = {}
    print(f"{'frame':12} {'strength':>9} {'OpenSees':>9} {'error':>7} {'deformation':>12} {'OpenSees':>9} {'error':>7}")
    for name, (frame, stress) in peer_cases().items():
        ours = pushover(frame, stress)
        roof, shear = curve(frame, stress, ours.deformation / 500, pieces=6, divisions=20, rigidity=2e3)
        peak = shear.argmax()
        shown = np.linspace(0, peak, 11).astype(int)
        values[name] = {"deformations": roof[shown].round(4).tolist(), "base_shears": shear[shown].round(4).tolist()}
        print(
            f"{name:12} {ours.strength:9.3f} {shear[peak]:9.3f} {ours.strength / shear[peak] - 1:7.2%} "
            f"{ours.deformation:12.3f} {roof[peak]:9.3f} {ours.deformation / roof[peak] - 1:7.2%}"
        )
    if "--save" in sys.argv:
        lines = ",\n".join(f" {json.dumps(name)}: {json.dumps(value)}" for name, value in values.items())
        OPENSEES_VALUES.write_text(f"{{\n{lines}\n}}\n")


def speed(samples=1000, looped=50):
    """OpenSees runs its leanest model here: one element a member, hinges at the ends only, about 35 steps."""
    frame = study_frame(6, 3)
    stress = np.random.default_rng(0).normal(YIELD_MEAN, YIELD_SD, (samples, len(frame.members)))
    start = time.process_time()
    ours = ultimate(frame, stress)
    batched = time.process_time() - start
    start = time.process_time()
    step = ours.deformation.mean() / 35
    theirs = [curve(frame, row, step, pieces=1, divisions=1, rigidity=30)[1].max() for row in stress[:looped]]
    loop = (time.process_time() - start) * samples / looped
    print(f"\n{samples} samples of the 6x3 frame: batched {batched:.2f} s; OpenSees {loop:.0f} s, scaled from {looped}")
    gap = np.abs(ours.strength[:looped] / theirs - 1).max()
    print(f"ratio {loop / batched:.0f}; strengths differ by at most {gap:.2%}")


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")
    agreement()
    speed()
