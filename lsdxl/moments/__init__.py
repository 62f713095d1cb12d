"""β from moments and from test data (Wasa), and the moments of a function of random variables."""

from lsdxl.moments.indices import FOURTH_MOMENT_METHODS, THIRD_MOMENT_METHODS, beta_fm, beta_sm, beta_tm
from lsdxl.moments.integration import integrate_moments
from lsdxl.moments.interval import Interval, beta_interval
from lsdxl.moments.margin import distribution_moments, margin_moments, true_beta
from lsdxl.moments.sample_size import Blend, beta_fmn
from lsdxl.moments.study import Study, sample_size_study

__all__ = [
    "FOURTH_MOMENT_METHODS",
    "THIRD_MOMENT_METHODS",
    "Blend",
    "Interval",
    "Study",
    "beta_fm",
    "beta_fmn",
    "beta_interval",
    "beta_sm",
    "beta_tm",
    "distribution_moments",
    "integrate_moments",
    "margin_moments",
    "sample_size_study",
    "true_beta",
]
