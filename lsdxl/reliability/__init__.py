"""The probability that a structure fails, and its design points.

A limit state is a formula in Excel's syntax or a vectorized function, and several form a series system.

>>> from lsdxl.probability import Distribution, Variable
>>> variables = [Variable("R", Distribution("normal", 10, 1.5)), Variable("S", Distribution("normal", 2.5, 2))]
>>> round(design_points("R-S", variables)[0].beta, 4)
3.0
>>> round(failure_probability(lambda x: x[0] - x[1], variables).beta, 1)
3.0
"""

from lsdxl.reliability.design import DesignValue, design_values, solve
from lsdxl.reliability.estimate import METHODS, FailureProbability, failure_probability
from lsdxl.reliability.form import DesignPoint, design_points
from lsdxl.reliability.problem import Margin

__all__ = [
    "METHODS",
    "DesignPoint",
    "DesignValue",
    "FailureProbability",
    "Margin",
    "design_points",
    "design_values",
    "failure_probability",
    "solve",
]
