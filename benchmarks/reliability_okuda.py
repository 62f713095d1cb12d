"""Okuda's Tables 1-3, 2-3 and 3-3 for our methods: what each needs for a CoV of 1%.

Run: python benchmarks/reliability_okuda.py
"""

import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.reliability.support import case, reference

PAPER = {
    "okuda": (167_743, 655_404, 837_000),
    "ds": (722_845, 246_712, 2_448_691),
    "mis": (2_368_034, 2_447_514, 2_760_412),
    "slsr": (3_452_340, 20_547_729, 28_206_985),
}
"""The paper's sample counts for the frame, the beam and the truss."""


def main():
    print("| case | method | Pf | error ÷ its own | samples | the paper's | evaluations | CPU time | status |")
    print("|---" * 9 + "|")
    for index, problem in enumerate(map(case, reference("okuda"))):
        problem.estimate()  # imports
        for method in ("dis", *PAPER, "is", "subset"):
            start = time.process_time()
            result = problem.estimate(method=method)
            seconds, paper = time.process_time() - start, f"{PAPER[method][index]:,}" if method in PAPER else ""
            print(
                f"| {problem.name} | `{method}` | {result.pf:.3e} | {problem.errors(result):+.1f} | {result.samples:,} "
                f"| {paper} | {result.evaluations:,} | {seconds:.2f} s | {result.status.split(':')[0]} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
