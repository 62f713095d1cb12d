"""Matrix algebra at many points at once. A matrix has the shape (rows, columns, points)."""

import math

import numpy as np

from lsdxl.formula.kernels.base import Numbers, finite_or_nan, stacked


def matrix(shape: tuple[int, int], *cells: Numbers) -> Numbers:
    return stacked(cells).reshape(*shape, -1)


def _whole(result: Numbers, *given: Numbers) -> Numbers:
    """One error in a matrix makes the whole result an error."""
    spoiled = sum((0 * each).sum((0, 1)) for each in given)
    return result + spoiled if np.count_nonzero(spoiled) else result


def product(left: Numbers, right: Numbers) -> Numbers:
    return _whole(finite_or_nan(np.einsum("ij...,jk...->ik...", left, right)), left, right)


def determinant(square: Numbers) -> Numbers:
    return _whole(finite_or_nan(np.linalg.det(np.nan_to_num(np.moveaxis(square, 2, 0)))), square)


def inverse(square: Numbers) -> Numbers:
    each = np.nan_to_num(np.moveaxis(square, 2, 0))
    try:
        result = np.linalg.inv(each)
    except np.linalg.LinAlgError:
        regular = np.linalg.slogdet(each)[0] != 0
        result = np.full(each.shape, math.nan)
        result[regular] = np.linalg.inv(each[regular])
    return _whole(finite_or_nan(np.moveaxis(result, 0, 2)), square)
