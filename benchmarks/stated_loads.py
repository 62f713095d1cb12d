"""The true β of designs by 'exact', by a quadrature that shares nothing with lsdxl, for each way to state a load."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.factors.support import beta_against
from tests.factors.test_stated_loads import ROLES, STATED, loads, total, worked

TARGETS, COVS = (0.5, 1.3, 2.5, 3.8, 4.7), (0.05, 0.1, 0.2, 0.3)

if __name__ == "__main__":
    print(f"{'true β less the target':40}{'lowest':>9}{'highest':>9}")
    for way, (cells, annual, more) in STATED.items():
        misses = []
        for role in ROLES:
            summed = total(annual, more, role)
            for target in TARGETS:
                for cov_r in COVS:
                    required = worked(loads(cells, role), target, cov_r, method="exact")["required_rn"][0]
                    misses.append(beta_against(summed, required, cov_r) - target)
        print(f"{way:40}{min(misses):+9.4f}{max(misses):+9.4f}", flush=True)
