"""Load and resistance factors for the design condition φ·Rn = Σ γ·Sn (Mori 2002, eq. 1).

The resistance is lognormal, the loads are independent, and Turkstra's rule combines them.
"""

from lsdxl.factors.design import METHODS, Design, achieved_beta, design, required_resistance
from lsdxl.factors.loads import Load
from lsdxl.factors.lognormal import EquivalentLognormal, equivalent_lognormal

__all__ = [
    "METHODS",
    "Design",
    "EquivalentLognormal",
    "Load",
    "achieved_beta",
    "design",
    "equivalent_lognormal",
    "required_resistance",
]
