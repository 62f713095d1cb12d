"""Moments of a model's result from a few well-chosen runs (Kojima)."""

from lsdxl.probability.point_estimates.algebra import Moments, sample_moments
from lsdxl.probability.point_estimates.plan import MAX_RUNS, METHODS, PointPlan, estimating_points, point_moments

__all__ = ["MAX_RUNS", "METHODS", "Moments", "PointPlan", "estimating_points", "point_moments", "sample_moments"]
