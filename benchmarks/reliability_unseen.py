"""PF_DIS's method on problems whose answer is known: is it right, does it refuse, or is it silently wrong?

Run: python benchmarks/reliability_unseen.py [SET [FIRST LAST]], where SET is known, random, tied or sheets

Seeds below 30,000 were used in development, so they flatter the method.
"""

import math
import os
import sys
import time
from collections import Counter
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from lsdxl import LsdError
from tests.reliability.awkward import AWKWARD
from tests.reliability.generated import generated
from tests.reliability.sheetlike import sheetlike
from tests.reliability.support import case, reference

RIGHT = 4  # standard errors, the reference's own included
FIRST, COUNTS = 30_000, {"known": 0, "random": 2000, "tied": 100, "sheets": 15}


def problems(name, seeds):
    """Each with its reference's COV."""
    if name == "known":
        entries = [entry for file in ("okuda", "problems", "structures", "codes") for entry in reference(file)]
        return [*((case(entry), entry.get("pf_cov", 0)) for entry in entries), *((each, 0) for each in AWKWARD)]
    return (sheetlike(seed) if name == "sheets" else (generated(seed, name == "tied"), 0) for seed in seeds)


def outcome(problem, reference_cov, target_cov):
    try:
        result = problem.estimate(method="dis", target_cov=target_cov)
    except LsdError as error:
        return "refused", str(error)
    errors = (result.pf - problem.pf) / math.hypot(result.cov * result.pf, reference_cov * problem.pf)
    verdict = "refused" if not result.converged else "right" if abs(errors) < RIGHT else "WRONG"
    return verdict, f"{result.pf:.4g} for {problem.pf:.4g}, {errors:+.1f} standard errors"


def main(name, first=FIRST, last=None):
    counts, seconds, target_cov = Counter(), [], 0.01 if name == "known" else 0.03
    for problem, reference_cov in problems(name, range(int(first), int(last or int(first) + COUNTS[name]))):
        start = time.process_time()
        verdict, detail = outcome(problem, reference_cov, target_cov)
        seconds.append(time.process_time() - start)
        counts[verdict] += 1
        if verdict != "right":
            print(f"  {verdict} in {seconds[-1]:.1f} s: {problem.name[:80]}: {detail}", flush=True)
    times = f"median {sorted(seconds)[len(seconds) // 2]:.2f} s, longest {max(seconds):.1f} s"
    print(f"{name}, to a CoV of {target_cov:.0%}: {dict(counts)}; {times}", flush=True)


if __name__ == "__main__":
    for arguments in [sys.argv[1:]] if sys.argv[1:] else [[name] for name in COUNTS]:
        main(*arguments)
