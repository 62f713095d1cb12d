"""Kojima's Tables 2 to 4 in kind: three-point estimates against Monte Carlo for four frames, as Markdown."""

import itertools
import os
import sys
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
from scipy import stats

from lsdxl.frame import statistics
from lsdxl.probability import Distribution
from lsdxl.probability.fitting import fit
from tests.frame.support import STUDY, YIELD_MEAN, YIELD_SD, box, section, study_frame

SAMPLES = 10_000
SETS = 10
"""With enough samples a test rejects every simple distribution, so the samples are tested in this many sets."""
KINDS = ("normal", "lognormal", "gamma")
CORRELATIONS = (0.0, 0.5, 1.0)
QUANTITIES = ("strength", "deformation")


def run():
    return {
        (frame, rho, kind): statistics(
            study_frame(*frame), Distribution(kind, YIELD_MEAN, YIELD_SD), rho, samples=SAMPLES, seed=seed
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


def accepted(scatter, method, kind):
    """The share of the sets that do not reject the distribution at 5%."""
    sets, point = np.split(scatter.samples, SETS), scatter.point_estimate
    if method == "monte_carlo":
        return np.mean([fit(each, kind).p_value >= 0.05 for each in sets])
    return np.mean([stats.kstest(each, Distribution(kind, point.mean, point.sd).cdf).pvalue >= 0.05 for each in sets])


def error(scatter, name):
    return getattr(scatter.point_estimate, name) / getattr(scatter.monte_carlo, name) - 1


def beyond_the_paper():
    frame = study_frame(6, 3)
    cases = {
        "weak columns (box 260×16)": (replace(frame, columns=section(box(26, 1.6))), YIELD_SD, 0),
        "columns about as strong as the beams (box 350×16)": (
            replace(frame, columns=section(box(35, 1.6))),
            YIELD_SD,
            0,
        ),
        "pinned bases": (replace(frame, pinned_base=True), YIELD_SD, 0),
        "40 t more on every joint": (replace(frame, joint_loads=40.0), YIELD_SD, 0),
        "COV 0.2, ρ = 1": (frame, 0.2 * YIELD_MEAN, 1),
    }
    shown = [("strength", "sd"), ("strength", "lower"), ("deformation", "sd"), ("deformation", "upper")]
    print("\nThe point estimates' error for changed 6x3 frames (lognormal yield stress, ρ = 0)\n")
    print(f"| change | strength sd | strength 5% | deformation sd | deformation 95% | warned |\n{'|---' * 6}|")
    for change, (changed, sd, rho) in cases.items():
        result = statistics(changed, Distribution("lognormal", YIELD_MEAN, sd), rho, samples=SAMPLES)
        errors = " | ".join(f"{error(getattr(result, quantity), name):+z.1%}" for quantity, name in shown)
        print(f"| {change} | {errors} | {'yes' if result.warnings else 'no'} |")


def main():
    results = run()
    moments = list(itertools.product(QUANTITIES, {"mean": 1, "sd": 2, "skew": 2, "kurt": 1}.items()))
    table(
        "Table 2: moments, point estimate / Monte Carlo (lognormal yield stress)",
        [f"{quantity} {name}" if name == "mean" else name for quantity, (name, _) in moments],
        lambda *case: [both(getattr(results[*case, "lognormal"], quantity), *moment) for quantity, moment in moments],
    )
    tests = list(itertools.product(QUANTITIES, ("point_estimate", "monte_carlo")))
    table(
        "Table 3: the percentage of sets that accept a normal / lognormal / gamma distribution, of all yield stresses",
        [f"{quantity}, {method.replace('_', ' ')}" for quantity, method in tests],
        lambda *case: [
            " / ".join(
                f"{100 * np.mean([accepted(getattr(results[*case, of], quantity), method, kind) for of in KINDS]):.0f}"
                for kind in KINDS
            )
            for quantity, method in tests
        ],
    )
    limits = [("strength", "lower"), ("strength", "upper"), ("deformation", "upper")]
    table(
        "Table 4: limit values, point estimate / Monte Carlo (lognormal yield stress), and the worst error",
        ["strength 5%", "strength 95%", "deformation 95%"],
        lambda *case: [
            f"{both(getattr(results[*case, 'lognormal'], quantity), name, 1)} "
            f"({max((error(getattr(results[*case, kind], quantity), name) for kind in KINDS), key=abs):+z.1%})"
            for quantity, name in limits
        ],
    )
    print("\nRange of the point estimates' error over all cases")
    for quantity, name in itertools.product(QUANTITIES, ("mean", "sd", "lower", "upper")):
        errors = [error(getattr(result, quantity), name) for result in results.values()]
        print(f"{quantity} {name}: {min(errors):+.1%} to {max(errors):+.1%}")
    beyond_the_paper()


if __name__ == "__main__":
    main()
