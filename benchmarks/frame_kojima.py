"""Kojima's Tables 2 to 4 in kind: three-point estimates against Monte Carlo for four frames, as Markdown."""

import itertools
import os
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from lsdxl.frame import statistics
from lsdxl.probability import Distribution
from tests.frame.support import STUDY, YIELD_MEAN, YIELD_SD, study_frame

SAMPLES = 10_000
TESTED_SAMPLES = 1_000
"""With enough samples a test rejects every simple distribution, so the tests have a usual number of their own."""
KINDS = {"normal": "N", "lognormal": "L", "gamma": "G"}
CORRELATIONS = (0.0, 0.5, 1.0)
QUANTITIES = ("strength", "deformation")


def run(samples):
    return {
        (frame, rho, kind): statistics(
            study_frame(*frame), Distribution(kind, YIELD_MEAN, YIELD_SD), rho, samples=samples, seed=seed
        )
        for seed, (frame, rho, kind) in enumerate(itertools.product(STUDY, CORRELATIONS, KINDS))
    }


def table(title, header, cells):
    """A row for each frame and correlation, whose cells are `cells(frame, rho)`."""
    print(f"\n{title}\n\n| frame | ρ | {' | '.join(header)} |\n{'|---' * (len(header) + 2)}|")
    for frame, rho in itertools.product(STUDY, CORRELATIONS):
        print(f"| {frame[0]}x{frame[1]} | {rho:g} | {' | '.join(cells(frame, rho))} |")


def both(scatter, name, digits):
    return " / ".join(f"{getattr(of, name):z.{digits}f}" for of in (scatter.point_estimate, scatter.monte_carlo))


def accepted(estimate):
    return "".join(letter for kind, letter in KINDS.items() if estimate.p_values[kind] >= 0.05) or "-"


def error(scatter, name):
    return getattr(scatter.point_estimate, name) / getattr(scatter.monte_carlo, name) - 1


def main():
    large, small = run(SAMPLES), run(TESTED_SAMPLES)
    moments = list(itertools.product(QUANTITIES, {"mean": 1, "sd": 2, "skew": 2, "kurt": 1}.items()))
    table(
        "Table 2: moments, point estimate / Monte Carlo (lognormal yield stress)",
        [f"{quantity} {name}" if name == "mean" else name for quantity, (name, _) in moments],
        lambda *case: [both(getattr(large[*case, "lognormal"], quantity), *moment) for quantity, moment in moments],
    )
    tests = list(itertools.product(QUANTITIES, ("point_estimate", "monte_carlo")))
    table(
        "Table 3: distributions not rejected at 5%, for normal, lognormal and gamma yield stress",
        [f"{quantity}, {method.replace('_', ' ')}" for quantity, method in tests],
        lambda *case: [
            ", ".join(accepted(getattr(getattr(small[*case, kind], quantity), method)) for kind in KINDS)
            for quantity, method in tests
        ],
    )
    limits = [("strength", "lower"), ("strength", "upper"), ("deformation", "upper")]
    table(
        "Table 4: limit values, point estimate / Monte Carlo (lognormal yield stress), and the worst error",
        ["strength 5%", "strength 95%", "deformation 95%"],
        lambda *case: [
            f"{both(getattr(large[*case, 'lognormal'], quantity), name, 1)} "
            f"({max((error(getattr(large[*case, kind], quantity), name) for kind in KINDS), key=abs):+.1%})"
            for quantity, name in limits
        ],
    )
    print("\nRange of the point estimates' error over all cases")
    for quantity, name in itertools.product(QUANTITIES, ("mean", "sd", "lower", "upper")):
        errors = [error(getattr(result, quantity), name) for result in large.values()]
        print(f"{quantity} {name}: {min(errors):+.1%} to {max(errors):+.1%}")


if __name__ == "__main__":
    main()
