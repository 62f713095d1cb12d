"""A load's maximum times a lognormal model factor that is drawn once: θ·Q."""

import math

import numpy as np
import scipy
from numpy.typing import NDArray

from lsdxl.arrays import Array
from lsdxl.probability.distributions import Distribution

_U_END = 36.0  # Φ(−36) is near the smallest float
_NODES = np.r_[np.arange(-_U_END, -8, 0.25), np.arange(-8, 8, 0.02), np.arange(8, _U_END + 0.1, 0.25)]
"""Where the product is tabulated. Straight lines between them are off by about 1e-5 in u, where designs lie."""
_NEAR_ZERO = np.r_[-1e-12, 0, np.geomspace(1e-4, 0.3, 100)]  # further nodes, as parts of the load's size
_STEP = 0.05
_V = np.arange(-_U_END - 1, _U_END + 1, _STEP)
_WEIGHTS = np.exp(-_V * _V / 2) * _STEP / math.sqrt(2 * math.pi)
_ANGLES = np.linspace(-math.pi / 2, math.pi / 2, 17)
_HALVINGS = 16  # of the step between angles, to 3e-6 radians


class Product:
    """θ·Q, where Q has the distribution function F^power and θ has this mean and COV."""

    def __init__(self, load: Distribution, power: float, bias: float, cov: float) -> None:
        self.load, self.power = load, power
        self.log_sd = math.sqrt(math.log1p(cov * cov))
        self.median = bias / math.hypot(1, cov)
        self._scale = self.median * max(abs(float(load.from_normal(u, power))) for u in (-1, 1, 3)) or 1.0
        x, angle = self._extreme(_NODES)
        if x[0] <= 0 <= x[-1]:  # a share of zeros stays a step at zero
            x, angle = np.r_[x, self._scale * _NEAR_ZERO], np.r_[angle, np.zeros(len(_NEAR_ZERO))]
        x, first = np.unique(x, return_index=True)
        u = self._normal_values(x, np.abs(angle[first]) > math.pi / 4)
        kept = np.isfinite(u)
        self._y, self._u = np.arcsinh(x[kept] / self._scale), np.maximum.accumulate(u[kept])

    def _extreme(self, radius: Array) -> tuple[Array, Array]:
        """The highest θ·Q on each circle in normal space (the lowest, for a negative radius), and at what angle."""

        def value(angle: Array) -> Array:
            factor = self.median * np.exp(self.log_sd * radius * np.sin(angle))
            return np.asarray(factor * self.load.from_normal(radius * np.cos(angle), self.power))

        side = np.where(radius < 0, -1, 1)
        angle, step = _ANGLES[np.argmax(side * value(_ANGLES[:, None]), axis=0)], _ANGLES[1] - _ANGLES[0]
        for _ in range(_HALVINGS):
            step /= 2
            trials = angle + np.array([[0], [-step], [step]])
            angle = np.choose(np.argmax(side * value(trials), axis=0), trials)
        return value(angle), angle

    def _normal_values(self, x: Array, factor_leads: NDArray[np.bool_]) -> Array:
        """Φ⁻¹ of P(θ·Q ≤ x). The sum runs over the variable that matters less, so that its terms vary slowly."""
        below, above = np.empty((2, len(x)))
        logs = self.load.logcdf(x[~factor_leads, None] / (self.median * np.exp(self.log_sd * _V)), self.power)
        below[~factor_leads], above[~factor_leads] = np.exp(logs) @ _WEIGHTS, -np.expm1(logs) @ _WEIGHTS
        q, ends = self.median * self.load.from_normal(_V, self.power), x[factor_leads, None]
        with np.errstate(all="ignore"):
            z = np.where(ends * q > 0, np.sign(q) * np.log(ends / q) / self.log_sd, np.copysign(np.inf, ends - q))
        below[factor_leads], above[factor_leads] = (scipy.special.ndtr(side * z) @ _WEIGHTS for side in (1, -1))
        return np.where(above < below, -1, 1) * np.asarray(scipy.special.ndtri(np.minimum(above, below)))

    def from_normal(self, u: Array) -> Array:
        return np.asarray(self._scale * np.sinh(np.interp(u, self._u, self._y)))

    def logcdf(self, x: Array) -> Array:
        u = np.interp(np.arcsinh(x / self._scale), self._y, self._u, left=-np.inf, right=np.inf)
        return np.asarray(scipy.special.log_ndtr(u))

    def first_order(self, u: Array) -> Array:
        """θ·Q at its design point, θ and Q being two variables that together lie u from the origin."""
        return self._extreme(u.ravel())[0].reshape(u.shape)
