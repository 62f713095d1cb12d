"""One random variable, given by its family, mean and standard deviation."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lsdxl.arrays import Array, finite, require
from lsdxl.errors import LsdError
from lsdxl.probability.families import FAMILIES, Constant, Family
from lsdxl.text import shown, suggest

DISTRIBUTIONS = tuple(FAMILIES)


@functools.lru_cache(maxsize=1024)
def _family(kind: str, mean: float, sd: float) -> Family:
    return (FAMILIES[kind] if sd else Constant)(mean, sd)


@dataclass(frozen=True)
class Distribution:
    """A member of `DISTRIBUTIONS`. With sd = 0, any of them is a constant.

    Methods broadcast over their array argument. With `years`, they describe the largest of that many
    independent values, whose distribution function is F^years.
    """

    kind: str
    mean: float
    sd: float

    def __post_init__(self) -> None:
        if self.kind not in FAMILIES:
            raise LsdError(f"{shown(self.kind)} is not a distribution; {suggest(str(self.kind), FAMILIES)}")
        if not (math.isfinite(self.mean) and math.isfinite(self.sd)):
            raise LsdError("the mean and sd must be finite numbers")
        if self.sd < 0:
            raise LsdError(f"the sd or COV cannot be negative, but the sd is {self.sd:g}")
        if self.kind == "constant" and self.sd:
            raise LsdError("a constant has no scatter: make its sd or COV 0, or choose another distribution")
        if FAMILIES[self.kind].positive and self.sd:
            if self.mean <= 0:
                raise LsdError(f"a {self.kind} variable needs a positive mean, but it is {self.mean:g}")
            if not 1e-9 <= self.sd / self.mean <= 1e3:
                raise LsdError(f"a {self.kind} variable needs a COV of 0, or 1e-9 to 1000, not {self.sd / self.mean:g}")

    @property
    def is_constant(self) -> bool:
        return self.sd == 0

    @property
    def skewness(self) -> float:
        """Infinite where it does not exist (Fréchet from COV 0.679)."""
        return self._formulas.skewness

    @property
    def kurtosis(self) -> float:
        """Plain (normal = 3). Infinite where it does not exist (Fréchet from COV 0.425)."""
        return self._formulas.kurtosis

    @property
    def _formulas(self) -> Family:
        return _family(self.kind, float(self.mean), float(self.sd))

    def from_normal(self, u: ArrayLike, years: float = 1) -> Array:
        """The value that has the same probability as the standard normal value `u`."""
        z = np.asarray(u, dtype=np.float64)
        with np.errstate(all="ignore"):
            if years != 1:
                z = np.asarray(scipy.special.ndtri_exp(scipy.special.log_ndtr(z) / years))
            return self._formulas.from_normal(z)

    def to_normal(self, x: ArrayLike, years: float = 1) -> Array:
        """The inverse of `from_normal`; infinite outside the support."""
        return np.asarray(scipy.special.ndtri_exp(self.logcdf(x, years)))

    def logcdf(self, x: ArrayLike, years: float = 1) -> Array:
        with np.errstate(all="ignore"):
            return years * self._formulas.logcdf(np.asarray(x, dtype=np.float64))

    def cdf(self, x: ArrayLike, years: float = 1) -> Array:
        return np.exp(self.logcdf(x, years))

    def sf(self, x: ArrayLike, years: float = 1) -> Array:
        """1 − cdf, with all its digits in the upper tail."""
        return -np.expm1(self.logcdf(x, years))

    def logpdf(self, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self._formulas.logpdf(np.asarray(x, dtype=np.float64))

    def quantile(self, p: ArrayLike, years: float = 1) -> Array:
        """The value that is not exceeded with probability `p`."""
        chance = finite(p, "p")
        require((chance > 0) & (chance < 1), chance, "p", "must lie between 0 and 1")
        if not 0 < years < math.inf:
            raise LsdError(f"years: must be positive, but is {years:g}")
        return self.from_normal(scipy.special.ndtri(chance), years)


@dataclass(frozen=True)
class Variable:
    """A distribution with the name that limit states and tables call it by."""

    name: str
    distribution: Distribution
