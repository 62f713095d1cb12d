"""LINEST, LOGEST, TREND and GROWTH."""

import functools
from typing import Any

import numpy as np

from lsdxl.formula.functions.arrays import array_of, matrix
from lsdxl.formula.operands import OMITTED, Array, Failed, Unevaluable, Value, finite
from lsdxl.formula.scope import Scope, worksheet
from lsdxl.formula.values import Cell, CellError
from lsdxl.text import tr

_COLLINEAR = 1e-12
"""A variable is left out, as in Excel, if less than this share of it is not explained by those before it."""


class Fit:
    """Least squares on given x, for any y of this shape. `weights` times y are the slopes and then the intercept."""

    def __init__(self, name: str, scope: Scope, shape: tuple[int, ...], x: Value, intercept: bool) -> None:
        count = shape[0] * shape[1]
        self.given = np.arange(1.0, count + 1).reshape(shape) if x is OMITTED else matrix(scope, x)
        if min(shape) > 1:
            raise Unevaluable(
                tr(
                    f"lsdxl evaluates {name} only for one row or one column of y values",
                    f"lsdxl の {name} は、y が 1 行または 1 列の場合にだけ使えます",
                )
            )
        self._down, self._single = shape[1] == 1, self.given.shape == shape
        self.x = self._rows(self.given)
        if len(self.x) != count:
            raise Failed(
                "#REF!", tr(f"the x and y values of {name} differ in number", f"{name} の x と y の個数が異なります")
            )
        centre = self.x.mean(0) * intercept
        centred = self.x - centre
        kept: list[int] = []
        for column in range(self.x.shape[1]):
            if len(kept) + intercept < count:
                left = np.linalg.qr(centred[:, [*kept, column]])[1][-1, -1]
                kept += [column] if abs(left) > _COLLINEAR * np.linalg.norm(self.x[:, column]) else []
        q, r = np.linalg.qr(centred[:, kept])
        slopes = np.zeros(self.x.shape[::-1])
        slopes[kept] = np.linalg.solve(r, q.T)
        self.weights = np.vstack([slopes, intercept / count - centre @ slopes])
        self.intercept, self.rank = intercept, len(kept)

    def _rows(self, x: Any) -> Any:
        """A row for each observation."""
        return x.reshape(-1, 1) if self._single else x if self._down else x.T

    def coefficients(self, y: Any) -> Any:
        """From y less its mean, which keeps the digits."""
        mean = y.mean() * self.intercept
        found = self.weights @ (y - mean)
        found[-1] += mean
        return found

    def at(self, scope: Scope, new: Value) -> tuple[Any, tuple[int, ...]]:
        """The rows that give new values from the coefficients, and the shape of those values."""
        x = self.given if new is OMITTED else matrix(scope, new)
        rows = self._rows(x)
        if rows.shape[1] != self.x.shape[1]:
            raise Failed(
                "#REF!", tr("the new x values do not fit the known ones", "新しい x の形が既知の x と合いません")
            )
        shape = x.shape if self._single else (len(rows), 1) if self._down else (1, len(rows))
        return np.column_stack([rows, np.ones(len(rows))]), shape


def _fitted(name: str, scope: Scope, y: Value, x: Value, intercept: bool) -> tuple[Fit, Any]:
    values = matrix(scope, y)
    if name in ("LOGEST", "GROWTH"):
        if values.min() <= 0:
            raise ValueError
        values = np.log(values)
    return Fit(name, scope, values.shape, x, intercept), values.ravel()


def _statistics(fit: Fit, y: Any) -> list[list[Cell]]:
    found = fit.coefficients(y)
    residual = np.sum((y - fit.x @ found[:-1] - found[-1]) ** 2)
    total = np.sum((y - y.mean() * fit.intercept) ** 2)
    freedom = len(y) - fit.rank - fit.intercept
    variance = residual / freedom if freedom else np.float64(0)
    errors = list(map(finite, np.sqrt(variance * (fit.weights**2).sum(1))))
    none = CellError(
        "#N/A", tr("LINEST and LOGEST have no value in this place", "LINEST と LOGEST はこの位置に値を返しません")
    )
    pairs = [
        (1 - residual / total if total else 1.0, np.sqrt(variance)),
        ((total - residual) / fit.rank / variance, freedom),
        (total - residual, residual),
    ]
    rows: list[list[Cell]] = [[*errors[-2::-1], errors[-1] if fit.intercept else none]]
    return rows + [[*map(finite, pair), *[none] * (len(found) - 2)] for pair in pairs]


@np.errstate(all="ignore")
def _estimate(
    name: str, scope: Scope, y: Value, x: Value = OMITTED, intercept: bool = True, more: Any = False
) -> Value:
    fit, values = _fitted(name, scope, y, x, intercept)
    found = fit.coefficients(values)
    found = np.append(found[-2::-1], found[-1])
    rows = array_of((np.exp(found) if name == "LOGEST" else found)[None]).rows
    return Array.of(rows + _statistics(fit, values) if more is True else rows)


@np.errstate(all="ignore")
def _trend(
    name: str, scope: Scope, y: Value, x: Value = OMITTED, new: Value = OMITTED, intercept: bool = True
) -> Value:
    fit, values = _fitted(name, scope, y, x, intercept)
    rows, shape = fit.at(scope, new)
    found = (rows @ fit.coefficients(values)).reshape(shape)
    return array_of(np.exp(found) if name == "GROWTH" else found)


for _name in ("LINEST", "LOGEST"):
    worksheet(_name, "a|abb", {2: True})(functools.partial(_estimate, _name))
for _name in ("TREND", "GROWTH"):
    worksheet(_name, "a|aab", {3: True})(functools.partial(_trend, _name))
