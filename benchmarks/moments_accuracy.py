"""The error of each moment method against quadrature, and of each point-estimate rule against the default.

Run: python benchmarks/moments_accuracy.py
"""

import itertools
import json
from pathlib import Path

import numpy as np
from scipy import optimize

from lsdxl import LsdError, cells, moments
from lsdxl.probability import Distribution
from lsdxl.probability.expression import compile_expression
from lsdxl.probability.point_estimates import sample_moments

DATA = Path(__file__).parents[1] / "tests/data"
METHODS = {"second": lambda m: moments.beta_sm(*m[:2])}
METHODS |= {name: lambda m, name=name: moments.beta_tm(*m[:3], method=name) for name in moments.THIRD_MOMENT_METHODS}
METHODS |= {name: lambda m, name=name: moments.beta_fm(*m, method=name) for name in moments.FOURTH_MOMENT_METHODS}
USUAL = [(kind, cov) for kind in ("gumbel", "lognormal") for cov in (0.2, 0.4, 0.6)]
STEADY = [("normal", 0.1), ("normal", 0.2)]
HEAVY = [("lognormal", 0.8), ("lognormal", 1.0), ("frechet", 0.2), ("frechet", 0.3), ("frechet", 0.4)]
LOW, HIGH = (1, 1.5, 2, 2.5, 3), (3.5, 4, 4.5)
GRIDS = {
    "Gumbel or lognormal load, COV 0.2-0.6, β 1-3": ("lognormal", USUAL, LOW),
    "Gumbel or lognormal load, COV 0.2-0.6, β 3.5-4.5": ("lognormal", USUAL, HIGH),
    "normal load, COV 0.1-0.2, β 1-3": ("lognormal", STEADY, LOW),
    "normal load, COV 0.1-0.2, β 3.5-4.5": ("lognormal", STEADY, HIGH),
    "lognormal load, COV 0.8-1, or Fréchet, 0.2-0.4, β 1-3": ("lognormal", HEAVY, LOW),
    "Weibull resistance; Gumbel or lognormal load, COV 0.2-0.6, β 1-3": ("weibull", USUAL, LOW),
}


def margin(kind, load, cov_r, beta):
    """The moments of R − S, for the resistance that has exactly this β."""

    def resistance(mean):
        return Distribution(kind, mean, cov_r * mean)

    mean = optimize.brentq(lambda mean: moments.true_beta(resistance(mean), load) - beta, 0.5, 100)
    return moments.margin_moments(*map(moments.distribution_moments, (resistance(mean), load)))


def method_errors():
    for title, (kind, statistics, betas) in GRIDS.items():
        loads = [Distribution(name, 1, cov) for name, cov in statistics]
        cases = [(margin(kind, *case), case[2]) for case in itertools.product(loads, (0.1, 0.2, 0.3), betas)]
        print(f"\n{title} ({len(cases)} cases; + is unsafe)")
        for name, index in METHODS.items():
            errors = []
            for found, beta in cases:
                try:
                    errors.append(index(found) / beta - 1)
                except LsdError:
                    continue
            print(f"  {name:10} {min(errors):+5.0%} to {max(errors):+5.0%}   refused {len(cases) - len(errors)}")


def beam_rules():
    """The reference is plain simulation with antithetic pairs, which shares no integration code with the default."""
    beam = json.loads((DATA / "okuda.json").read_text())[1]
    text, table = beam["limit_states"][0], beam["variables"]
    table[5][1] = "lognormal"
    function, rng, values = compile_expression(text, [row[0] for row in table[1:]]), np.random.default_rng(0), []
    for _ in range(100):
        u = rng.standard_normal((9, 100_000))
        for side in (u, -u):
            values.append(
                function([Distribution(*row[1:]).from_normal(z) for row, z in zip(table[1:], side, strict=True)])
            )
    mean, sd, skew, kurt = sample_moments(np.concatenate(values))
    print(f"\nRC beam, x5 lognormal. 20 million samples: skew {skew:.3f}, kurt {kurt:.3f}")
    print(f"  β by simulation {dict(cells.LSD_PF(text, table))['beta']:.3f}")
    for method in ("auto", "additive-3", "additive-7", "product-3", "pairwise-3"):
        (row,) = cells.LSD_MOMENTS(text, table, None, method)
        runs = "" if method == "auto" else len(cells.LSD_PEM_POINTS(table, None, method)) - 1
        print(
            f"  {method:11}{runs:4}  mean {row[0] / mean - 1:+.2%}  sd {row[1] / sd - 1:+.2%}  skew {row[2]:.3f}  "
            f"kurt {row[3]:.3f}  β {cells.BETA_FM([row]):.3f}"
        )


def correlated_rules():
    """A sum of equal lognormal variables has its sd in closed form."""
    print("\nSum of four yield stresses, lognormal with mean 3.69 and sd 0.35: error of the sd, and the skewness")
    table = [["name", "distribution", "mean", "sd"], *([name, "lognormal", 3.69, 0.35] for name in "abcd")]
    for rho in (0, 0.3, 0.5, 0.9, 1):
        matrix, exact = rho + (1 - rho) * np.eye(4), 0.35 * (4 + 12 * rho) ** 0.5
        found = {m: cells.LSD_MOMENTS("a+b+c+d", table, matrix, m)[0] for m in ("auto", "additive-3", "pairwise-3")}
        print(f"  ρ {rho:3}", *(f"  {m} {row[1] / exact - 1:+.2%} {row[2]:.3f}" for m, row in found.items()))


def reference_problems():
    """=BETA_FM(LSD_MOMENTS(...)) on limit states that were not made for it."""
    print("\nBETA_FM(LSD_MOMENTS()) on the reference problems: true β, β, kurtosis")
    for case in (c for name in ("okuda", "problems") for c in json.loads((DATA / f"{name}.json").read_text())):
        true = Distribution("normal", 0, 1).quantile(1 - case["pf"])
        try:
            row = cells.LSD_MOMENTS(
                f"MIN({','.join(case['limit_states'])})", case["variables"], case.get("correlation")
            )
            outcome = f"{cells.BETA_FM(row):6.2f} {cells.BETA_FM(row) / true - 1:+5.0%} {row[0][3]:6.2f}"
        except LsdError as error:
            outcome = f"refused: {str(error)[:50]}"
        print(f"  {case['name'][:40]:40} {true:5.2f} {outcome}")


if __name__ == "__main__":
    method_errors()
    beam_rules()
    correlated_rules()
    reference_problems()
