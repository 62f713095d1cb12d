"""Frames for the tests and benchmarks, in tonnes-force and centimetres as in Kojima's paper."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from lsdxl.frame import Frame, Section

OPENSEES_VALUES = Path(__file__).with_name("opensees.json")
STUDY = ((1, 1), (3, 1), (5, 1), (6, 3))

E = 2100.0
YIELD_MEAN, YIELD_SD = 3.69, 0.35


def h_shape(depth, width, web, flange):
    """Area, inertia and plastic modulus of three plates."""
    inner = depth - 2 * flange
    return np.array(
        [
            2 * width * flange + web * inner,
            (width * depth**3 - (width - web) * inner**3) / 12,
            width * flange * (depth - flange) + web * inner**2 / 4,
        ]
    )


def box(width, wall):
    return h_shape(width, width, 2 * wall, wall)


def section(properties):
    """From an array whose last axis is area, inertia, plastic modulus."""
    return Section(*np.moveaxis(np.asarray(properties), -1, 0), E)


def portal(**changes):
    """4 m by 8 m. Its columns have twice the beam's plastic modulus of 1000 cm³."""
    frame = Frame([400.0], [800.0], Section(200.0, 30_000.0, 2000.0, E), Section(70.0, 17_000.0, 1000.0, E), 1.0)
    return replace(frame, **changes)


def study_frame(storeys, bays):
    """A strong-column frame: storeys of 4 m, bays of 8 m, 3 t/m on each beam, triangular lateral load."""
    level = np.arange(storeys, 0, -1)  # from the roof
    tier = (level - 1) // 2
    beams = [h_shape(45, 20, 0.9, 1.4), h_shape(50, 20, 1.0, 1.6), h_shape(60, 20, 1.1, 1.7)]
    columns = [box(40, 1.9), box(45, 2.2), box(45, 2.2)]
    return Frame(
        heights=[400.0] * storeys,
        spans=[800.0] * bays,
        columns=section([columns[min(t, 2)] for t in tier]),
        beams=section([beams[min(t, 2)] for t in tier]),
        lateral_loads=np.arange(1.0, storeys + 1),
        beam_loads=0.03,
    )


def random_frame(seed, *, most_storeys=4, most_bays=3, gravity=1.0):
    """An irregular frame and its yield stresses. Every fourth has equal members, so hinges form together."""
    rng = np.random.default_rng(seed)
    storeys, bays = rng.integers(1, most_storeys + 1), rng.integers(1, most_bays + 1)
    equal = seed % 4 == 0

    def draw(low, high, *shape):
        return np.full(shape, (low + high) / 2) if equal else rng.uniform(low, high, shape)

    def shapes(count):
        return np.moveaxis(h_shape(draw(30, 60, storeys, count), draw(20, 35, storeys, count), 1.0, 1.8), 0, -1)

    columns, beams, spans = shapes(bays + 1), shapes(bays), draw(500, 900, bays)
    moment = gravity * YIELD_MEAN * beams[..., 2]
    frame = Frame(
        heights=draw(300, 500, storeys),
        spans=spans,
        columns=section(columns),
        beams=section(beams),
        lateral_loads=draw(0.2, 2, storeys),
        beam_loads=rng.choice([0, 1, 1]) * draw(0, 10, storeys, bays) * moment / spans**2,
        midspan_loads=rng.choice([0, 0, 1]) * draw(0, 2, storeys, bays) * moment / spans,
        joint_loads=rng.choice([0, 1]) * gravity * draw(0, 150, storeys, bays + 1) / storeys,
        pinned_base=bool(rng.random() < 0.3),
    )
    return frame, draw(3.0, 4.4, len(frame.members))


def spread(value, storeys, count):
    value = np.asarray(value, dtype=float)
    return np.broadcast_to(value[:, None] if value.ndim == 1 else value, (storeys, count))


def peer_cases():
    """The frames and yield stresses that OpenSees has analysed."""
    cases = {}
    for storeys, bays in STUDY:
        frame = study_frame(storeys, bays)
        stress = np.random.default_rng(storeys).uniform(3.1, 4.3, len(frame.members))
        cases[f"{storeys}x{bays}"] = frame, stress
    return cases | {f"random {seed}": random_frame(seed) for seed in range(1, 13)}
