"""PF_DIS's method on every problem whose answer is known: is it right, does it refuse, or is it silently wrong?

Run: python benchmarks/reliability_unseen.py [FIRST LAST], the seeds of the random systems

Seeds below 5000 were used to develop the search, so they flatter it.
"""

import os
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from collections import Counter

from lsdxl import LsdError
from tests.reliability.awkward import AWKWARD
from tests.reliability.generated import generated
from tests.reliability.support import case, reference


def outcome(problem, target_cov):
    try:
        result = problem.estimate(method="dis", target_cov=target_cov)
    except LsdError:
        return "refused"
    return "refused" if not result.converged else "right" if abs(problem.errors(result)) < 4 else "WRONG"


def main(first=5000, last=5800):
    for title, problems, target_cov in (
        ("published", map(case, reference("problems")), 0.01),
        ("made to mislead", AWKWARD, 0.01),
        ("random systems", map(generated, range(first, last)), 0.03),
    ):
        counts = Counter()
        for problem in problems:
            counts[found := outcome(problem, target_cov)] += 1
            if found != "right":
                print(f"  {found}: {problem.name}", flush=True)
        print(f"{title}, to a CoV of {target_cov:.0%}: {dict(counts)}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
