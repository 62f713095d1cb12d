"""Nataf's model against closed forms and quadrature."""

import itertools
import math

import numpy as np
import pytest

from lsdxl import LsdError
from lsdxl.probability import Distribution, Variable
from lsdxl.probability.joint import JointDistribution

SHAPES = [("normal", 0, 2), ("lognormal", 1, 0.8), ("gumbel", -1, 3), ("frechet", 1, 0.3), ("weibull", 2, 1)]
SHAPES += [("gamma", 1, 1.5), ("uniform", 0, 1), ("exponential", 1, 1)]


def joint(correlation, *shapes):
    return JointDistribution([Variable("abcd"[i], Distribution(*s)) for i, s in enumerate(shapes)], correlation)


def pair(rho, *shapes):
    return joint([[1, rho], [rho, 1]], *shapes)


@pytest.mark.parametrize("rho", [-0.3, 0.05, 0.8])
@pytest.mark.parametrize(
    ("shapes", "normal"),
    [
        ([("normal", 1, 2), ("normal", -3, 4)], lambda rho: rho),
        ([("lognormal", 2, 1), ("lognormal", 1, 1)], lambda rho: math.log1p(rho / 2) / np.log([1.25, 2]).prod() ** 0.5),
        ([("normal", 0, 1), ("lognormal", 1, 1)], lambda rho: rho / math.sqrt(math.log(2))),
        ([("uniform", 0, 1), ("uniform", 5, 2)], lambda rho: 2 * math.sin(math.pi * rho / 6)),
        ([("normal", 0, 1), ("uniform", 5, 2)], lambda rho: rho * math.sqrt(math.pi / 3)),
    ],
)
def test_the_normals_correlation_is_the_closed_forms(shapes, normal, rho):
    first, second = pair(rho, *shapes).factor
    assert first @ second == pytest.approx(normal(rho), abs=1e-9)


@pytest.mark.parametrize(
    "shapes", [*itertools.combinations_with_replacement(SHAPES, 2)], ids=lambda s: s[0][0] + s[1][0]
)
def test_quadrature_gives_back_the_moments_and_the_pearson_correlation(shapes):
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    u, weights = np.reshape(np.meshgrid(nodes, nodes), (2, -1)), np.outer(weights, weights).ravel()
    _, means, sds = zip(*shapes, strict=True)
    for rho in (-0.35, 0.6):
        x = pair(rho, *shapes).from_normal(u)
        assert np.average(x, axis=1, weights=weights) == pytest.approx(means, abs=1e-5)
        expected = np.outer(sds, sds) * [[1, rho], [rho, 1]]
        assert np.cov(x, aweights=weights, ddof=0) == pytest.approx(expected, rel=1e-4)


def test_constants_and_fully_correlated_variables_take_no_dimension():
    correlation = [[1, 0, -1, 0], [0, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 1]]
    model = joint(correlation, ("normal", 1, 2), ("constant", 7, 0), ("normal", 0, 3), ("normal", 0, 1))
    assert model.from_normal([[1], [2]]).ravel() == pytest.approx([3, 7, -3, 2])


def equal(rho):
    return rho + (1 - rho) * np.eye(3)


@pytest.mark.parametrize(
    ("correlation", "shape", "cause"),
    [
        (equal(-0.6), ("lognormal", 1, 1), "a and b cannot have .* the least possible is -0.5"),
        (equal(-0.6), ("normal", 0, 1), "among a, b, c contradict each other"),
        (equal(-0.45), ("lognormal", 1, 1), "do not suit their shapes"),
        (equal(0.5), ("frechet", 1, 30), "tail of a is too heavy"),
        (equal(1.2), ("normal", 0, 1), "between -1 and 1"),
        (np.triu(equal(0.2)), ("normal", 0, 1), "must equal the item opposite"),
        (equal(0.2) / 2, ("normal", 0, 1), "must be 1"),
        (np.eye(2), ("normal", 0, 1), "needs a 3 × 3 matrix"),
        (equal(np.nan), ("normal", 0, 1), "finite"),
    ],
)
def test_an_impossible_correlation_is_refused_with_its_cause(correlation, shape, cause):
    with pytest.raises(LsdError, match=cause):
        joint(correlation, *[shape] * 3)
