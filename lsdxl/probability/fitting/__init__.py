"""Distributions fitted to observations, ranked and tested."""

from lsdxl.probability.fitting.fits import (
    CANDIDATES,
    MAX_SAMPLES,
    MIN_SAMPLES,
    Fit,
    Ranking,
    checked_sample,
    fit,
    rank_fits,
)

__all__ = ["CANDIDATES", "MAX_SAMPLES", "MIN_SAMPLES", "Fit", "Ranking", "checked_sample", "fit", "rank_fits"]
