"""Second-order elastic-plastic hinge analysis of plane steel frames, and its statistics (Kojima)."""

from lsdxl.frame.analysis import Ultimate, ultimate
from lsdxl.frame.hinges import Hinge
from lsdxl.frame.history import Pushover, pushover
from lsdxl.frame.model import Frame, Section
from lsdxl.frame.scatter import Estimate, Scatter, Statistics, statistics

__all__ = [
    "Estimate",
    "Frame",
    "Hinge",
    "Pushover",
    "Scatter",
    "Section",
    "Statistics",
    "Ultimate",
    "pushover",
    "statistics",
    "ultimate",
]
