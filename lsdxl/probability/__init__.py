"""Distributions, correlation, limit-state expressions and fitting."""

from lsdxl.probability.distributions import DISTRIBUTIONS, KINDS, Distribution, Variable
from lsdxl.probability.parameters import distribution_from

__all__ = ["DISTRIBUTIONS", "KINDS", "Distribution", "Variable", "distribution_from"]
