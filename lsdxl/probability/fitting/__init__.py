"""Distributions fitted to observations, ranked and tested."""

from lsdxl.probability.fitting.characteristic import characteristic_value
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
from lsdxl.probability.fitting.returns import ReturnValue, return_value

__all__ = [
    "CANDIDATES",
    "MAX_SAMPLES",
    "MIN_SAMPLES",
    "Fit",
    "Ranking",
    "ReturnValue",
    "characteristic_value",
    "checked_sample",
    "fit",
    "rank_fits",
    "return_value",
]
