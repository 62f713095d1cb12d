"""Problems made to mislead, each with its probability from a closed form or from quadrature."""

# ruff: noqa: E501

import math

import numpy as np
from scipy import integrate, special, stats

from tests.reliability.support import Case, standard, variables

Phi = special.ndtr


def over_normal(chance, low=-12, high=12):
    """The mean of chance(t) for a standard normal t between these limits."""
    t = np.linspace(low, high, 40_001)
    return float(integrate.simpson(stats.norm.pdf(t) * chance(t), x=t))


def joined(pattern, count, sign="+", first=1):
    return sign.join(pattern.format(i) for i in range(first, count + 1))


def _unit_sum(first, last):
    return f"({joined('x{}', last, first=first)})/SQRT({last - first + 1})"


def alike(count, *statistics):
    return variables(**{f"x{i + 1}": statistics for i in range(count)})


def any_of(*chances):
    return -math.expm1(sum(math.log1p(-chance) for chance in chances))


def _product_below(limit, first, second):
    def chance(t):
        x = first[0] + first[1] * t
        return Phi(np.sign(x) * (limit / x - second[0]) / second[1])

    return over_normal(chance, -12.0001, 12)


def _lognormal_sum_above(limit, count, cov):
    """By convolving the probabilities of narrow cells."""
    step, sd = limit / 200_000, math.log1p(cov * cov) ** 0.5
    cells = np.diff(stats.lognorm.cdf(np.arange(-0.5, 200_001) * step, sd, scale=math.exp(-sd * sd / 2)))
    total = np.eye(1, len(cells))[0]
    for bit in f"{count:b}":
        for other in (None, cells)[: 1 + int(bit)]:
            spectrum = np.fft.rfft(total, 2**19) * np.fft.rfft(total if other is None else other, 2**19)
            total = np.fft.irfft(spectrum)[: len(cells)]
    return 1 - total.sum()


X1, X2, X3 = standard(1), standard(2), standard(3)
UNIT = ("uniform", 0.5, 12**-0.5)
_EQUAL = 0.5 + 0.5 * np.eye(10)

AWKWARD = [
    # disjoint and curved
    Case("two sides", "3.5-ABS(x1)", X1, 2 * Phi(-3.5), beta=3.5),
    Case("concave parabola", "5-x2-0.5*x1^2", X2, over_normal(lambda t: Phi(t * t / 2 - 5)), beta=3),
    Case("parabola or line", "MIN(8-x1^2-x2,6-x1/5-x2)", X2, over_normal(lambda t: Phi(-np.minimum(8 - t * t, 6 - t / 5)))),
    Case("banana", "x1*x2-146.14", variables(x1=("normal", 78064, 11710), x2=("normal", 0.0104, 0.00156)), _product_below(146.14, (78064, 11710), (0.0104, 0.00156))),
    Case("ripples", "4-x2+SIN(5*x1)", X2, over_normal(lambda t: Phi(-4 - np.sin(5 * t)))),
    Case("sphere", f"45-SUMSQ({joined('x{}', 10, ',')})", standard(10), stats.chi2.sf(45, 10), beta=45**0.5),
    Case("ring", "ABS(SQRT(x1^2+x2^2+x3^2)-3)-0.001", X3, stats.chi.cdf(3.001, 3) - stats.chi.cdf(2.999, 3), beta=2.999),
    Case("a far region holds most", "MIN(2-x2+1E6*x1^2,4+x2)", X2, Phi(-4) + over_normal(lambda t: Phi(-2 - 1e6 * t * t), -0.005, 0.005), beta=2),
    Case("sudden second cause", "(4.2-x1)*(1-EXP(20*(x2+x3-5.5)))", X3, Phi(-4.2) + Phi(-5.5 / 2**0.5) * (1 - 2 * Phi(-4.2)), beta=5.5 / 2**0.5),
    # islands and bands
    Case("small island", "(x1-2)^2+(x2+1)^2-0.0004", X2, stats.ncx2.cdf(0.0004, 2, 5), beta=5**0.5 - 0.02),
    Case("island before a plane", ["4.5+x1", "(x1-1.5)^2+x2^2+x3^2-0.0025"], X3, Phi(-4.5) + stats.ncx2.cdf(0.0025, 3, 2.25), beta=1.45),
    Case("island in a step", "IF((x1-2)^2+x2^2+x3^2+x4^2+x5^2<0.1,-1,4.5+x1)", standard(5), Phi(-4.5) + stats.ncx2.cdf(0.1, 5, 4), beta=2 - 0.1**0.5),
    Case("narrow well", "1-2*EXP(-(((x1-2)^2+(x2-2)^2+(x3+1)^2)/0.01))", X3, stats.ncx2.cdf(0.01 * math.log(2), 3, 9)),
    Case("box", "IF(AND(x1>2,x1<2.05,x2>-1,x2<-0.95,ABS(x3)<0.05),0,1)", X3, (Phi(2.05) - Phi(2)) * (Phi(1) - Phi(0.95)) * (2 * Phi(0.05) - 1), beta=math.hypot(2, 0.95)),
    Case("thin band", "((x1+x2)/SQRT(2)-3)^2-1E-8", X2, Phi(3.0001) - Phi(2.9999), beta=2.9999),
    Case("band through the origin", "ABS(x1-x2)-0.001", X2, 2 * Phi(0.001 / 2**0.5) - 1, beta=-0.001 / 2**0.5),
    Case("resonance", "ABS(1-(x1/x2)^2)-0.01", variables(x1=("lognormal", 2, 0.2), x2=("lognormal", 3, 0.3)), np.diff(Phi((np.log([0.99, 1.01]) / 2 + math.log(1.5)) / (2 * math.log(1.01)) ** 0.5))[0]),
    Case("stripes", "SIN(7*x1)+0.999", X1, sum(np.diff(Phi((2 * math.pi * k - math.pi / 2 + np.array([-1, 1]) * math.acos(0.999)) / 7))[0] for k in range(-12, 13))),
    Case("pole", "4.5-x2-0.01/(x1+3)", X2, Phi(-4.5) + over_normal(lambda y: Phi(-3 + 0.01 / (4.5 - y)) - Phi(-3), -12, 4.2), beta=None),
    # kinks, plateaus and steps
    Case("kinked load", "MIN(IF(x1<=3.5,0.85-0.1*x1,4-x1),IF(x2<=2,2.3-x2,0.5-0.1*x2))", X2, any_of(Phi(-4), Phi(-5)), beta=4),
    Case("misleading slope", "IF(x1<-3.8,-1,5-x1)", X1, Phi(-3.8) + Phi(-5), beta=3.8),
    Case("plateau at zero", "MAX(0,MIN(1,4-x1-x2))", X2, Phi(-4 / 2**0.5), beta=4 / 2**0.5),
    Case("staircase", "5.5-ROUND(x1+x2+x3,0)", X3, Phi(-5.5 / 3**0.5), beta=5.5 / 3**0.5),
    Case("one step fails", "IF(INT(x1*10)=35,-1,4-x2)", X2, any_of(Phi(-3.5) - Phi(-3.6), Phi(-4)), beta=3.5),
    Case("diamond", "6-ABS(x1)-ABS(x2)", X2, any_of(*[2 * Phi(-6 / 2**0.5)] * 2), beta=6 / 2**0.5),
    Case("two out of three", "MEDIAN(3-x1,3-x2,3-x3)", X3, stats.binom.sf(1, 3, Phi(-3)), beta=3 * 2**0.5),
    Case("three out of six", f"2.5-({joined('(x{}>2.5)', 6)})", standard(6), stats.binom.sf(2, 6, Phi(-2.5)), beta=2.5 * 3**0.5),
    # parallel systems
    Case("parallel pair", "MAX(3-x1,1E9*(2-x2))", X2, Phi(-3) * Phi(-2), beta=13**0.5),
    Case("ten in parallel", f"MAX({joined('0.7-x{}', 10, ',')})", standard(10), Phi(-0.7) ** 10, beta=0.7 * 10**0.5),
    Case("correlated parallel", f"MAX({joined('2-x{}', 10, ',')})", standard(10), over_normal(lambda t: Phi(t - 2 * 2**0.5) ** 10), _EQUAL, 2 * (10 / 5.5) ** 0.5),
    Case("narrow wedge", "MAX(3-x1+30*x2,3-x1-30*x2)", X2, 2 * over_normal(lambda t: Phi(-3 - 30 * t), 0, 0.4), beta=3),
    Case("chain of ropes", [f"MAX(2.5-x{i},2.5-x{i + 1})" for i in range(1, 12, 2)], standard(12), any_of(*[Phi(-2.5) ** 2] * 6), beta=2.5 * 2**0.5),
    Case("two chains side by side", f"MAX(MIN({joined('3-x{}', 9, ',')}),MIN({joined('3.2-x{}', 17, ',', 10)}))", standard(17), any_of(*[Phi(-3)] * 9) * any_of(*[Phi(-3.2)] * 8), beta=math.hypot(3, 3.2)),
    Case("three out of five, hidden", f"(4.5-{_unit_sum(6, 30)})*SIGN(MEDIAN({joined('2.3-x{}', 5, ',')}))", standard(30), Phi(-4.5) + stats.binom.sf(2, 5, Phi(-2.3)), beta=2.3 * 3**0.5),
    Case("median of a square", "9-MEDIAN(x1,x2,x3)^2", X3, 2 * stats.binom.sf(1, 3, Phi(-3)), beta=3 * 2**0.5),
    # functions, whose text cannot be read
    Case("hidden corner in 10", f"MIN(4.5-{_unit_sum(5, 10)},100*MAX({joined('1.5-x{}', 4, ',')}))", standard(10), any_of(Phi(-4.5), Phi(-1.5) ** 4), beta=3).opaque(),
    Case("hidden corner in 50", f"MIN(4.5-{_unit_sum(7, 50)},100*MAX({joined('1-x{}', 6, ',')}))", standard(50), any_of(Phi(-4.5), Phi(-1) ** 6)).opaque(),
    # bounded variables
    Case("edge of a uniform", "x1-1E-6", alike(1, *UNIT), 1e-6, beta=-special.ndtri(1e-6)),
    Case("corner of a cube", "3.9-x1-x2-x3-x4", alike(4, *UNIT), 0.1**4 / 24),
    Case("one mode cannot fail", ["2-x1", "x1+x2-0.01"], alike(2, *UNIT), 0.01**2 / 2),
    Case("small exponentials", "x1+x2+x3-0.01", alike(3, "exponential", 1, 1), stats.gamma.cdf(0.01, 3)),
    Case("skewed gammas", "40-x1-x2", alike(2, "gamma", 1, 2), stats.gamma.sf(10, 0.5)),
    # a failing mean
    Case("nearly certain", "x1+x2-6", X2, Phi(6 / 2**0.5), beta=-6 / 2**0.5),
    Case("both fail", ["x1-1", "x2-2"], X2, 1 - Phi(-1) * Phi(-2), beta=-(5**0.5)),
    Case("on the limit", "x1-x2", X2, 0.5, beta=0),
    Case("a core and a plane", ["SUMSQ(x1,x2,x3)-0.001", "4-x1"], X3, stats.chi2.cdf(0.001, 3) + Phi(-4), beta=-(0.001**0.5)),
    Case("safe mean, likely failure", f"20-SUMSQ({joined('x{}', 40, ',')})", standard(40), stats.chi2.sf(20, 40), beta=20**0.5),
    # many variables
    Case("100 normals", f"45-({joined('x{}', 100)})", standard(100), Phi(-4.5), beta=4.5),
    Case("100 exponentials", f"{joined('x{}', 100)}-65", alike(100, "exponential", 1, 1), stats.gamma.cdf(65, 100)),
    Case("100 lognormals, one large", f"230-({joined('x{}', 100)})", alike(100, "lognormal", 1, 1.5), _lognormal_sum_above(230, 100, 1.5)),
    Case("100 in series", [f"4.5-x{i}" for i in range(1, 101)], standard(100), any_of(*[Phi(-4.5)] * 100), beta=4.5),
    Case("100 under one load", f"MIN({joined('x{}', 100, ',', 2)})+7-x1", standard(100), over_normal(lambda t: -np.expm1(99 * special.log_ndtr(7 - t))), beta=7 / 2**0.5),
    Case("100, concave", f"8-x1-0.03*SUMSQ({joined('x{}', 100, ',', 2)})", standard(100), over_normal(lambda t: stats.chi2.sf((8 - t) / 0.03, 99))),
    Case("100, a sphere or a plane", ["4.2-x1", f"170-SUMSQ({joined('x{}', 100, ',', 2)})"], standard(100), any_of(Phi(-4.2), stats.chi2.sf(170, 99)), beta=4.2),
    # extremes
    Case("beta of 25", "25*SQRT(3)-x1-x2-x3", X3, Phi(-25), beta=25),
    Case("far and curved", "12-x1+x2^2", X2, over_normal(lambda t: Phi(-12 - t * t)), beta=12),
    Case("heavy tail", "1E4-x1", alike(1, "frechet", 1, 1), -math.expm1(-((1e4 * math.gamma(1 - 1 / 2.529961)) ** -2.529961))),
    Case("nearly equal", "0.17+x1-x2", X2, Phi(-0.17 / 0.002**0.5), [[1, 0.999], [0.999, 1]], 0.17 / 0.002**0.5),
    Case("fully correlated", "7-x1-x2", X2, Phi(-3.5), [[1, 1], [1, 1]], 3.5),
    Case("all scales", ["1E-30*(4-x1)", "1E30*(4-x2)", "EXP(40)-EXP(10*x3)"], X3, any_of(*[Phi(-4)] * 3), beta=4),
    Case("hardly any scatter", "x1-x2", variables(x1=("normal", 1e6 + 5, 1), x2=("normal", 1e6, 1)), Phi(-5 / 2**0.5), beta=5 / 2**0.5),
    Case("undefined far away", "SQRT(x1+7)-2", X1, Phi(-3), beta=3),
    Case("undefined only unless guarded", "IF(x1>-1,SQRT(x1+1),0)*0+3-x2", X2, Phi(-3), beta=3),
]  # fmt: skip
