"""Random formulas of the kind that calculation sheets hold, with their probability by conditional Monte Carlo.

Factors with steps, look-ups, roundings, caps and narrow windows multiply a capacity and a demand, over bounded,
heavy-tailed and correlated variables. One more load is normal and independent, and is integrated exactly.
"""

import numpy as np
from scipy import optimize, special

from lsdxl.probability import Distribution, Variable
from lsdxl.probability.expression import compile_expression
from lsdxl.probability.joint import JointDistribution
from tests.reliability.support import Case

FAMILIES = ("normal", "lognormal", "gumbel", "weibull", "gamma", "frechet", "uniform")
FACTORS = (
    *("{a}", "{a}^2", "SQRT(ABS({a}))", "ROUND({a},2)", "ROUNDUP({a},1)", "MIN({a},1.05)", "MAX({a},{b})"),
    *("IF({a}>{b},1,0.8)", "IF({a}>1.25,0.5,{b})", "IF(AND({a}>1.1,{a}<1.103),0.3,1)", "IF(ABS({a}-{b})<0.001,2,1)"),
    *("LOOKUP({a},{{-99,0.8,1,1.2}},{{0.6,0.9,1,1.3}})", "LOOKUP({a},{{-99,1.2,1.203}},{{1,0.4,1}})"),
    *("MEDIAN({a},{b},1)", "(1+0.2*({a}>1)+0.2*({b}>1))", "CEILING({a}+1,0.05)/2", "(1+0.1*SIN(20*{a}))"),
)


def sheetlike(seed, samples=400_000):
    """The case, and its reference's own COV."""
    rng = np.random.default_rng([seed, 7])
    size = int(rng.choice([2, 4, 7, 12]))
    given = [Variable(f"v{i}", Distribution(rng.choice(FAMILIES), 1, rng.uniform(0.05, 0.18))) for i in range(size)]
    names, correlation = [each.name for each in given], np.eye(size + 1)
    correlation[:size, :size] += rng.choice([0, 0, 0.4]) * (1 - np.eye(size))

    def product():
        pairs = (rng.choice(names, 2, replace=False) for _ in range(rng.integers(1, 4)))
        return "*".join(rng.choice(FACTORS).format(a=a, b=b) for a, b in pairs)

    def system(depth):
        if not depth or rng.random() < 0.3:
            return f"{product()}-0.4*{product()}"
        return f"{rng.choice(['MIN', 'MIN', 'MAX'])}({','.join(system(depth - 1) for _ in range(rng.integers(2, 4)))})"

    text = system(2)
    x = JointDistribution(given, correlation[:size, :size]).from_normal(rng.standard_normal((size, samples)))
    g = compile_expression(text, names)(x)
    spread, wanted = max(0.4 * g.std(), 0.01), rng.choice([0.999, 0.5, 0.02, 1e-3, 1e-3, 3e-4])
    mean = optimize.brentq(lambda m: special.ndtr((m - g[:20_000]) / spread).mean() - wanted, -1e4, 1e4)
    chances = special.ndtr((mean - g) / spread)
    given.append(Variable("S", Distribution("normal", mean, spread)))
    cov = chances.std() / chances.mean() / samples**0.5
    return Case(f"{seed}: {text}", f"{text}-S", given, chances.mean(), correlation), cov
