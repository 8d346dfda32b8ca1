"""Cubic splines on a Grid, for the logarithm of a function.

Beyond the largest total the function is taken to grow in proportion to it. Following the spline's
own last slope instead would feed errors back from one year to the next, and can blow up.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from lifesweep.numerics.grids import Axis, Grid, cell
from lifesweep.numerics.jit import inline
from lifesweep.numerics.quadrature import Array

Four = tuple[float, float, float, float]


class Stencil(NamedTuple):
    """The first of four neighbouring coefficients, and their weights."""

    start: int
    value: Four
    slope: Four
    curve: Four
    beyond: float  # the logarithm of the factor by which the point exceeds the grid
    outside: float  # 1 if it does, else 0


def fit(grid: Grid, values: Array) -> Array:
    """B-spline coefficients, by function, total and share, from values by function and node."""
    if grid.share.size == 1:
        return (values @ _coefficient_map(grid.total.size).T)[:, :, None]
    rows = values.reshape(-1, grid.share.size) @ _coefficient_map(grid.share.size).T
    return _coefficient_map(grid.total.size) @ rows.reshape(len(values), grid.total.size, -1)


def fit_along_total(grid: Grid, values: Array) -> Array:
    """Coefficients of splines in the total alone: by total, then by function and share."""
    by_total = values.reshape(len(values), grid.total.size, -1).swapaxes(0, 1)
    return _coefficient_map(grid.total.size) @ by_total.reshape(grid.total.size, -1)


@cache
def _coefficient_map(size: int) -> Array:
    """The matrix from values to coefficients, with not-a-knot ends."""
    conditions = np.zeros((size + 2, size + 2))
    for node in range(size):
        conditions[node, node : node + 3] = 1 / 6, 4 / 6, 1 / 6
    conditions[-2, :5] = conditions[-1, -5:] = 1, -4, 6, -4, 1
    matrix = np.linalg.inv(conditions)[:, :size].copy()
    matrix[np.abs(matrix) < 1e-20] = 0  # denormal numbers are slow
    return matrix.astype(np.float64)


@inline
def stencil(axis: Axis, index: float) -> Stencil:
    """Weights for the spline and its derivatives, at a fractional index."""
    start, distance = cell(axis, index)
    return weights(axis, int(start), distance)


@inline
def weights(axis: Axis, start: int, distance: float) -> Stencil:
    """The same, at a distance into the cell that is known."""
    t = distance if distance < 1 else 1.0
    s, inside = 1 - t, 1.0 if distance < 1 + 1e-9 else 0.0
    a, b = inside * s, inside * t
    return Stencil(
        start,
        (s * s * s / 6, 2 / 3 + t * t * (t / 2 - 1), 2 / 3 + s * s * (s / 2 - 1), t * t * t / 6),
        (-a * s / 2, b * (1.5 * t - 2), a * (2 - 1.5 * s), b * t / 2),
        (a, b - 2 * a, a - 2 * b, b),
        (distance - t) * (1 / axis.density),
        1 - inside,
    )


@inline
def dot(a: Four, b: Four) -> float:
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])


@inline
def column(table: Array, row: np.uint64, which: np.uint64) -> Four:
    """Four neighbouring coefficients along the total. Unsigned indices need no check."""
    one = np.uint64(1)
    return (
        table[row, which],
        table[row + one, which],
        table[row + one + one, which],
        table[row + one + one + one, which],
    )


@inline
def apply(table: Array, which: int, total: Stencil, share: Stencil) -> float:
    """One function of the table, at a point already located."""
    row, j, one = np.uint64(total.start), np.uint64(share.start), np.uint64(1)
    level = (
        dot(total.value, column(table[which], row, j)),
        dot(total.value, column(table[which], row, j + one)),
        dot(total.value, column(table[which], row, j + one + one)),
        dot(total.value, column(table[which], row, j + one + one + one)),
    )
    return total.beyond + dot(share.value, level)
