"""Statistics of samples. A sample has a row for each number, and a column for each point."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lsdxl.formula.kernels.base import Numbers, only, stacked, unless_error
from lsdxl.formula.kernels.digits import rounded_all


class Statistic(NamedTuple):
    apply: Callable[..., Numbers]
    """Of its `samples`, and then of single numbers."""
    least: int = 1
    """The fewest numbers in a sample."""
    error: str = "#DIV/0!"
    """For a sample that is too small, or for which the statistic is not defined."""
    samples: int = 1
    singles: int = 0
    ordered: bool = False
    """Whether the sample must be given in ascending order."""

    def step(self, *args: Numbers) -> Numbers:
        """As a step of a program, whose arguments are the samples' numbers and then the single ones."""
        rows = stacked(args)
        samples = np.split(rows[: len(args) - self.singles], self.samples)
        if self.ordered:
            samples = [np.sort(samples[0], 0)]
        return unless_error(self.apply(*samples, *rows[len(args) - self.singles :]), (0 * rows).sum(0))


def _centred(x: Numbers) -> Numbers:
    """Equal numbers give exact zeros."""
    x = x - x[0]
    return x - x.mean(0)


def _products(x: Numbers, y: Numbers) -> Numbers:
    return (_centred(x) * _centred(y)).sum(0)


def _variance(x: Numbers, lost: int) -> Numbers:
    return _products(x, x) / (len(x) - lost)


def _standard_sum(x: Numbers, exponent: int, lost: int) -> Numbers:
    return ((_centred(x) / np.sqrt(_variance(x, lost))) ** exponent).sum(0)


def _kurtosis(x: Numbers) -> Numbers:
    n = len(x)
    return (n * (n + 1) / (n - 1) * _standard_sum(x, 4, 1) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


def _row(x: Numbers, index: Numbers) -> Numbers:
    """At each point, its own row, counted from 0."""
    index = np.broadcast_to(np.clip(np.nan_to_num(index), 0, len(x) - 1).astype(np.intp), x.shape[1:])
    return np.take_along_axis(x, index[None], 0)[0]


def _between(x: Numbers, place: Numbers) -> Numbers:
    """The sorted sample at this place, counted from 0."""
    place = rounded_all(place)
    below, above = _row(x, np.floor(place)), _row(x, np.ceil(place))
    return only((place >= 0) & (place <= len(x) - 1), below + place % 1 * (above - below))


def _inclusive(x: Numbers, p: Numbers) -> Numbers:
    return _between(x, only((p >= 0) & (p <= 1), p) * (len(x) - 1))


def _exclusive(x: Numbers, p: Numbers) -> Numbers:
    return _between(x, rounded_all(p * (len(x) + 1)) - 1)


def _quarters(which: Numbers) -> Numbers:
    return only(which >= 0, np.trunc(which) / 4)


def _trimmed_mean(x: Numbers, share: Numbers) -> Numbers:
    cut = np.floor(rounded_all(only((share >= 0) & (share < 1), share) * len(x)) / 2)
    place = np.arange(len(x))[:, None]
    return (x * ((place >= cut) & (place < len(x) - cut))).sum(0) / (len(x) - 2 * cut)


def _extreme(x: Numbers, which: Numbers, *, largest: bool) -> Numbers:
    which = rounded_all(which)
    place = np.trunc(len(x) + 1 - which if largest else which) - 1
    return only((which >= 1) & (which <= len(x)), _row(x, place))


def _correlation(y: Numbers, x: Numbers) -> Numbers:
    return _products(x, y) / np.sqrt(_products(x, x) * _products(y, y))


def _slope(y: Numbers, x: Numbers) -> Numbers:
    return _products(x, y) / _products(x, x)


def _forecast(y: Numbers, x: Numbers, at: Numbers = 0.0) -> Numbers:
    return y.mean(0) + _slope(y, x) * (at - x.mean(0))


def _standard_error(y: Numbers, x: Numbers) -> Numbers:
    return np.sqrt(((_centred(y) - _slope(y, x) * _centred(x)) ** 2).sum(0) / (len(x) - 2))


_TABLE = {
    "MEDIAN": Statistic(lambda x: np.median(x, 0), error="#NUM!"),
    "STDEV STDEV.S": Statistic(lambda x: np.sqrt(_variance(x, 1)), 2),
    "STDEVP STDEV.P": Statistic(lambda x: np.sqrt(_variance(x, 0))),
    "VAR VAR.S": Statistic(lambda x: _variance(x, 1), 2),
    "VARP VAR.P": Statistic(lambda x: _variance(x, 0)),
    "AVEDEV": Statistic(lambda x: np.abs(_centred(x)).mean(0), error="#NUM!"),
    "DEVSQ": Statistic(lambda x: _products(x, x), error="#NUM!"),
    "GEOMEAN": Statistic(lambda x: np.exp(np.log(only(x > 0, x)).mean(0)), error="#NUM!"),
    "HARMEAN": Statistic(lambda x: 1 / (1 / only(x > 0, x)).mean(0), error="#NUM!"),
    "SKEW": Statistic(lambda x: _standard_sum(x, 3, 1) * len(x) / ((len(x) - 1) * (len(x) - 2)), 3),
    "SKEW.P": Statistic(lambda x: _standard_sum(x, 3, 0) / len(x), 3),
    "KURT": Statistic(_kurtosis, 4),
}
_FRACTILES = {
    "PERCENTILE PERCENTILE.INC": _inclusive,
    "PERCENTILE.EXC": _exclusive,
    "QUARTILE QUARTILE.INC": lambda x, which: _inclusive(x, _quarters(which)),
    "QUARTILE.EXC": lambda x, which: _exclusive(x, _quarters(which)),
    "TRIMMEAN": _trimmed_mean,
    "LARGE": lambda x, which: _extreme(x, which, largest=True),
    "SMALL": lambda x, which: _extreme(x, which, largest=False),
}
_PAIRED = {
    "CORREL PEARSON": Statistic(_correlation, 2),
    "RSQ": Statistic(lambda y, x: _correlation(y, x) ** 2, 2),
    "SLOPE": Statistic(_slope, 2),
    "INTERCEPT": Statistic(_forecast, 2),
    "FORECAST FORECAST.LINEAR": Statistic(_forecast, 2, singles=1),
    "STEYX": Statistic(_standard_error, 3),
    "COVAR COVARIANCE.P": Statistic(lambda y, x: _products(x, y) / len(x)),
    "COVARIANCE.S": Statistic(lambda y, x: _products(x, y) / (len(x) - 1), 2),
}

OF_A_SAMPLE = {name: each for names, each in _TABLE.items() for name in names.split()}
FRACTILES = {
    name: Statistic(each, error="#NUM!", singles=1, ordered=True)
    for names, each in _FRACTILES.items()
    for name in names.split()
}
PAIRED = {name: each._replace(samples=2) for names, each in _PAIRED.items() for name in names.split()}
STATISTICS = OF_A_SAMPLE | FRACTILES | PAIRED
