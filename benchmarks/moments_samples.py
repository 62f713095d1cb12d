"""Wasa's study of error against sample size, the coverage of the interval for β, and the size of the test of fit.

Run: python benchmarks/moments_samples.py [trials]. The default of 400 trials takes about ten minutes of CPU time.
"""

import contextlib
import sys

import numpy as np
from scipy import optimize

from lsdxl import LsdError, moments
from lsdxl.probability import Distribution
from lsdxl.probability.fitting import CANDIDATES, fit

MODELS = {
    "live": (Distribution("lognormal", 2.5, 0.375), Distribution("lognormal", 1, 0.4)),
    "wind": (Distribution("lognormal", 2.5, 0.25), Distribution("gumbel", 1, 0.4)),
    "earthquake": (Distribution("lognormal", 4, 0.6), Distribution("frechet", 1, 0.8)),
}
OTHERS = {
    "dead": (Distribution("lognormal", 2, 0.35), Distribution("normal", 1, 0.1)),
    "brittle": (Distribution("weibull", 2, 0.3), Distribution("gumbel", 1, 0.1)),
    "no family fits": (Distribution("uniform", 4, 0.6), Distribution("exponential", 1, 0.6)),
}


def study():
    for name, model in MODELS.items():
        found = moments.sample_size_study(*model)
        worst = np.max(found.blended / np.minimum(found.second, found.higher)) - 1
        print(f"\n{name}: true β {found.beta:.2f}, N0 {found.n0:.0f}, blend at most {worst:.0%} above the better")
        rows = {"N": found.sizes, "second": found.second, "auto": found.higher, "blend": found.blended}
        rows["refused"] = found.undefined
        for method in ("ono-idota", "pearson", "cubic"):
            other = moments.sample_size_study(*model, method=method)
            rows |= {f"blend, {method}": other.blended, f"refused, {method}": other.undefined}
        for label, row in rows.items():
            print(f"  {label:17}", *(f"{value:8.3g}" for value in row))


def convergence():
    print("\nRoot mean square error of β from 1,000 values each, over 400 pairs, where the true β is 3")
    for cov, load in (
        (0.1, ("gumbel", 1, 0.4)),
        (0.1, ("lognormal", 1, 0.6)),
        (0.3, ("lognormal", 1, 0.6)),
        (0.3, ("normal", 1, 0.1)),
    ):
        s = Distribution(*load)

        def resistance(mean, cov=cov):
            return Distribution("lognormal", mean, cov * mean)

        r = resistance(optimize.brentq(lambda mean, s=s: moments.true_beta(resistance(mean), s) - 3, 1, 30))
        studies = {
            name: moments.sample_size_study(r, s, method=name, sizes=[1000], sets=400)
            for name in ("auto", "cubic", "pearson", "ono-idota")
        }
        print(
            f"  R COV {cov}, S {load}:",
            *(f"{name} {each.blended[0] ** 0.5:.1%}" for name, each in studies.items()),
            flush=True,
        )


def coverage(trials):
    print(f"\n95% interval, {trials} trials: share with the true β below (unsafe) and above it; 2.5% is exact")
    rng = np.random.default_rng(0)
    for name, model in (MODELS | OTHERS).items():
        true = moments.true_beta(*model)
        for n in (10, 30, 100, 1000):
            rows = []
            for _ in range(trials):
                with contextlib.suppress(LsdError):
                    found = moments.beta_interval(*(each.from_normal(rng.standard_normal(n)) for each in model))
                    rows.append([found.low, found.high, found.resampled[0], found.estimate.beta])
            low, high, resampled, beta = np.transpose(rows)
            print(
                f"  {name:15} N {n:4}  true {true:.2f}  median β {np.median(beta):.2f}, low {np.median(low):.2f}  "
                f"below {np.mean(low > true):5.1%}  above {np.mean(high < true):5.1%}  "
                f"below resampling alone {np.mean(resampled > true):5.1%}  refused {trials - len(rows)}",
                flush=True,
            )


def test_size(trials):
    print(f"\nShare of {trials} samples in which the 5% test rejects the true family, at N = 10, 50, 1000")
    rng = np.random.default_rng(1)
    for kind in CANDIDATES:
        sets = (Distribution(kind, 1, 0.15).from_normal(rng.standard_normal((trials, n))) for n in (10, 50, 1000))
        print(f"  {kind:10}", *(f"{np.mean([fit(x, kind).rejected for x in each]):6.1%}" for each in sets))


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 400
    study()
    convergence()
    coverage(count)
    test_size(5 * count)
