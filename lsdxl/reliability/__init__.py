"""The probability that a structure fails, and its design points. docs/reliability.md tells the method in a page."""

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
