"""How often the 95% interval covers the truth, over 100 seeds, on Okuda's cases and ten others.

Run: python benchmarks/reliability_coverage.py [METHOD]
"""

import os
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

from tests.reliability.awkward import AWKWARD
from tests.reliability.support import case, reference

OTHERS = (
    *("Four-branch serial system", "RP25", "RP31", "RP57", "RP111", "Correlated lognormals"),
    *("small island", "corner of a cube", "nearly certain", "100 normals"),
)


def main(method="dis"):
    known = {problem.name: problem for problem in [*map(case, reference("problems")), *AWKWARD]}
    print("| problem | Pf | covered, of 100 | mean error | sd of errors |\n|---|---|---|---|---|")
    for problem in [*map(case, reference("okuda")), *(known[name] for name in OTHERS)]:
        results = [problem.estimate(method=method, seed=seed) for seed in range(100)]
        covered = sum(result.converged and result.ci_low <= problem.pf <= result.ci_high for result in results)
        errors = [problem.errors(result) for result in results]
        print(
            f"| {problem.name} | {problem.pf:.5g} | {covered} | {np.mean(errors):+.2f} | {np.std(errors):.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
