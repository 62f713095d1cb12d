"""Random awkward problems whose probability is known exactly.

Each is a series and parallel system of independent pieces, so its probability follows from theirs. A piece is written
over its own variables, or over rotated combinations of them, and in units of any size.
"""

import math
import re

import numpy as np
from scipy import integrate, optimize, special, stats

from lsdxl.probability import Distribution, Variable
from tests.reliability.support import Case

Phi = special.ndtr


def _solve(probability, p, low, high):
    return optimize.brentq(lambda t: math.log(max(probability(t), 1e-300) / p), low, high, xtol=1e-13)


class Builder:
    """Each kind of piece takes a probability, and returns a formula that fails with just that probability."""

    def __init__(self, rng):
        self.rng, self.variables, self.pairs = rng, [], []

    def variable(self, kind, mean, sd):
        self.variables.append(Variable(f"v{len(self.variables) + 1}", Distribution(kind, mean, sd)))
        return self.variables[-1].name

    def normals(self, count):
        """Formulas that are independent standard normals."""
        terms = []
        for _ in range(count + (self.rng.integers(3) if count < 6 else 0)):
            size, style = float(10.0 ** self.rng.integers(-6, 7)), self.rng.integers(4)
            if style == 0 and count < 20:
                name, variance = self.variable("lognormal", size, 0.3 * size), math.log(1.09)
                terms.append(f"((LN({name}/{size:g})+{variance / 2!r})/{variance**0.5!r})")
            elif style == 1 and count < 20:
                terms.append(f"(({self.variable('normal', 7 * size, size)}-{7 * size:g})/{size:g})")
            else:
                terms.append(self.variable("normal", 0, 1))
        if len(terms) == 1 or count >= 6 or self.rng.random() < 0.3:
            return terms[:count]
        turn = stats.ortho_group.rvs(len(terms), random_state=self.rng)
        return ["(" + "+".join(f"{a:.10f}*{t}" for a, t in zip(row, terms, strict=True)) + ")" for row in turn[:count]]

    def pick(self, *options):
        return options[self.rng.integers(len(options))]

    def plane(self, p):
        (t,), b = self.normals(1), -float(special.ndtri(p))
        return self.pick(f"{b}-{t}", f"{math.exp(2 * b)}-EXP(2*{t})", f"{b**3}-({t})^3", f"ATAN({b}-{t})")

    def two_sides(self, p):
        (t,), b = self.normals(1), -float(special.ndtri(p / 2))
        return self.pick(f"{b}-ABS({t})", f"{b * b}-({t})^2")

    def step(self, p):
        (t,), b = self.normals(1), -float(special.ndtri(p))
        return self.pick(f"IF({t}>{b},-1,1)", f"IF({t}<{b},9+{t}^2,0)", f"0.5-INT({t}-{b}+1)", f"MAX(0,MIN(1,{b}-{t}))")

    def _band(self, p):
        a = -float(special.ndtri(min(p * 10 ** self.rng.uniform(0.1, 3), (1 + p) / 2)))
        return self.normals(1)[0], a, -float(special.ndtri(Phi(-a) - p))

    def band(self, p):
        t, a, b = self._band(p)
        return self.pick(
            f"ABS({t}-{(a + b) / 2})-{(b - a) / 2}", f"({t}-{a})*({t}-{b})", f"IF(AND({t}>{a},{t}<{b}),-1,1)"
        )

    def pole(self, p):
        t, a, b = self._band(p)
        return self.pick(f"1-{b - a}/({b}-{t})", f"(1-{b - a}/({t}-{a}))*EXP({t})")

    def island(self, p):
        size = self.pick(2, 2, 3, 4, 5)
        away = max(-float(special.ndtri(p)), 0.5) * self.rng.uniform(0.5, 1.2)
        squared = _solve(lambda s: stats.ncx2.cdf(s, size, away**2), p, 1e-14, 400)
        first, *rest = self.normals(size)
        total = "+".join(f"({t})^2" for t in [f"{first}-{away}", *rest])
        return self.pick(f"{total}-{squared}", f"IF({total}<{squared},-1,1)", f"1-EXP(1-({total})/{squared})")

    def sphere(self, p):
        size = self.pick(2, 3, 5, 10, 40)
        return f"{stats.chi2.isf(p, size)}-SUMSQ({','.join(self.normals(size))})"

    def core(self, p):
        size = self.pick(5, 10, 40)
        return f"SUMSQ({','.join(self.normals(size))})-{stats.chi2.ppf(p, size)}"

    def paraboloid(self, p):
        size, bend = self.pick(1, 2, 4, 9, 60), self.pick(-0.3, -0.1, -0.03, 0.03, 0.3, 2)
        r = np.linspace(0, 30, 30001)
        density = stats.chi.pdf(r, size)
        b = _solve(lambda b: integrate.simpson(density * Phi(-b - bend * r * r), x=r), p, -200, 200)
        first, *rest = self.normals(size + 1)
        return f"{b}-{first}+{bend}*SUMSQ({','.join(rest)})"

    def saddle(self, p):
        def tail(c):
            return integrate.quad(special.k0, c, c + 60, epsabs=0)[0] / math.pi

        if p > 0.4:
            return self.plane(p)
        return "{}-{}*{}".format(_solve(tail, p, 1e-6, 60), *self.normals(2))

    def wave(self, p):
        height, speed, y = self.rng.uniform(0.3, 2), self.rng.uniform(1, 8), np.linspace(-9, 9, 9001)
        b = _solve(
            lambda b: integrate.simpson(stats.norm.pdf(y) * Phi(-b - height * np.sin(speed * y)), x=y), p, -9, 20
        )
        return f"{b}-{(t := self.normals(2))[0]}+{height}*SIN({speed}*{t[1]})"

    def gamma_sum(self, p):
        size, shape = self.pick(2, 5, 30), self.pick(1, 1, 4)
        total = "+".join(self.variable("gamma" if shape > 1 else "exponential", shape, shape**0.5) for _ in range(size))
        return self.pick(f"{stats.gamma.isf(p, size * shape)}-({total})", f"{total}-{stats.gamma.ppf(p, size * shape)}")

    def corner(self, p):
        size = self.pick(2, 3, 6)
        edge = (p * math.factorial(size)) ** (1 / size)
        if edge > 1:
            return self.plane(p)
        return "+".join(self.variable("uniform", 0.5, 12**-0.5) for _ in range(size)) + f"-{edge}"

    def largest(self, p):
        size, kind = self.pick(1, 3, 12), self.pick("gumbel", "frechet", "weibull")
        level = float(Distribution(kind, 1, 0.4).from_normal(-special.ndtri(p), years=size))
        return f"{level}-MAX({','.join(self.variable(kind, 1, 0.4) for _ in range(size))})"

    def correlated(self, p):
        """Two lognormals, whose logarithms have a correlation known in closed form."""
        rho, variance = self.pick(0.99, 0.9, -0.7), math.log(1.25)
        ratio = math.exp(-special.ndtri(p) * (2 * variance - 2 * math.log1p(0.25 * rho)) ** 0.5)
        self.pairs.append((len(self.variables), rho))
        return f"{self.variable('lognormal', ratio, 0.5 * ratio)}-{self.variable('lognormal', 1, 0.5)}"


KINDS = (
    *("plane", "two_sides", "step", "band", "pole", "island", "sphere", "core", "paraboloid", "saddle", "wave"),
    *("gamma_sum", "corner", "largest", "correlated"),
)


def generated(seed, tied=False):
    """With `tied`, every piece also has a trace of one common variable, so that none can be sampled apart."""
    rng = np.random.default_rng([seed, 4])
    builder, kinds = Builder(rng), []
    target = 10 ** builder.pick(rng.uniform(-4, -1), rng.uniform(-7, -3), rng.uniform(-7, -3), rng.uniform(-12, -7))

    def piece(p):
        kinds.append(builder.pick(*KINDS))
        first = len(builder.variables)
        text = f"{10.0 ** builder.pick(0, 0, -7, 9):g}*({getattr(builder, kinds[-1])(p)})"
        name, sd = builder.variables[first].name, builder.variables[first].distribution.sd
        return re.sub(rf"\b{name}\b", f"({name}+{1e-12 * sd:.3g}*tie)", text) if tied else text

    modes, survival = [], 0.0
    for _ in range(builder.pick(1, 1, 2, 2, 3)):
        p, count = target * rng.uniform(0.2, 1), builder.pick(1, 1, 1, 2, 2, 3)
        pieces = [piece(p ** (1 / count)) for _ in range(count)]
        modes.append(f"MAX({','.join(pieces)})" if count > 1 else pieces[0])
        kinds[-count:] = [" & ".join(kinds[-count:])]
        survival += math.log1p(-p)
    if len(builder.variables) > 130:
        return generated(seed + 1_000_000, tied)
    if tied:
        builder.variables.append(Variable("tie", Distribution("normal", 0, 1)))
    correlation = np.eye(len(builder.variables))
    for i, rho in builder.pairs:
        correlation[i, i + 1] = correlation[i + 1, i] = rho
    return Case(f"{seed}: {' | '.join(kinds)}", modes, builder.variables, -math.expm1(survival), correlation)
