"""Distributions, correlation, limit-state expressions and fitting."""

from lsdxl.probability.distributions import DISTRIBUTIONS, Distribution, Variable

__all__ = ["DISTRIBUTIONS", "Distribution", "Variable"]
