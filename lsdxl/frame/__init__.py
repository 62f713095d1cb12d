"""Plastic hinge and plastic-zone analysis of plane steel frames, and its statistics (Kojima)."""

from lsdxl.frame.analysis import Ultimate
from lsdxl.frame.hinges import Hinge
from lsdxl.frame.history import Pushover, pushover
from lsdxl.frame.methods import ultimate
from lsdxl.frame.model import Frame, Section
from lsdxl.frame.scatter import Estimate, Scatter, Statistics, statistics
from lsdxl.frame.zone import Imperfections

__all__ = [
    "Estimate",
    "Frame",
    "Hinge",
    "Imperfections",
    "Pushover",
    "Scatter",
    "Section",
    "Statistics",
    "Ultimate",
    "pushover",
    "statistics",
    "ultimate",
]
