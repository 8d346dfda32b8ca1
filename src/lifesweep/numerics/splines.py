"""Cubic splines on a Grid, for the logarithm of a function.

Beyond the largest total the function is taken to grow in proportion to it. Following the spline's
own last slope instead would feed errors back from one year to the next, and can blow up.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from lifesweep.numerics.grids import CRUMB, Axis, Grid, cell, position
from lifesweep.numerics.jit import inline
from lifesweep.numerics.quadrature import Array

Four = tuple[float, float, float, float]
_NEAR_ORIGIN = 0.01


class Taylor(NamedTuple):
    """A function of two variables at a point, with its first and second derivatives."""

    value: float
    x: float
    y: float
    xx: float
    xy: float
    yy: float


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
    rows = values.reshape(-1, grid.share.size) @ _coefficient_map(grid.share.size).T
    return _coefficient_map(grid.total.size) @ rows.reshape(len(values), grid.total.size, -1)


@cache
def _coefficient_map(size: int) -> Array:
    """The matrix from values to coefficients, with not-a-knot ends."""
    if size == 1:
        return np.ones((1, 1))
    conditions = np.zeros((size + 2, size + 2))
    for node in range(size):
        conditions[node, node : node + 3] = 1 / 6, 4 / 6, 1 / 6
    conditions[-2, :5] = conditions[-1, -5:] = 1, -4, 6, -4, 1
    matrix = np.linalg.inv(conditions)[:, :size].copy()
    matrix[np.abs(matrix) < 1e-20] = 0  # denormal numbers are slow
    return matrix.astype(np.float64)


@inline
def stencil(axis: Axis, value: float) -> Stencil:
    """Weights for the spline and its derivatives with respect to the index."""
    start, distance = cell(axis, position(axis, value))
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
def dot(weights: Four, values: Four) -> float:
    return (weights[0] * values[0] + weights[1] * values[1]) + (
        weights[2] * values[2] + weights[3] * values[3]
    )


@inline
def _column(table: Array, which: int, row: int, column: int) -> Four:
    k, i, j = np.uint64(which), np.uint64(row), np.uint64(column)
    one = np.uint64(1)
    return (
        table[k, i, j],
        table[k, i + one, j],
        table[k, i + one + one, j],
        table[k, i + one + one + one, j],
    )


@inline
def _across(table: Array, which: int, row: int, column: int, weights: Four) -> Four:
    """Four neighbouring columns, each summed along the total."""
    return (
        dot(weights, _column(table, which, row, column)),
        dot(weights, _column(table, which, row, column + 1)),
        dot(weights, _column(table, which, row, column + 2)),
        dot(weights, _column(table, which, row, column + 3)),
    )


@inline
def apply(table: Array, which: int, total: Stencil, share: Stencil) -> float:
    """One function of the table, at a point already located."""
    if table.shape[2] == 1:
        return total.beyond + dot(total.value, _column(table, which, total.start, 0))
    level = _across(table, which, total.start, share.start, total.value)
    return total.beyond + dot(share.value, level)


@inline
def expand(grid: Grid, table: Array, which: int, x: float, h: float) -> Taylor:
    """One function of the table at (x, h), with its derivatives in x and h."""
    x = max(x, CRUMB)
    total = x + h
    u = stencil(grid.total, total)
    u_bend = 1 / (total + grid.total.bend)
    u_slope = grid.total.density * u_bend
    if table.shape[2] == 1:
        column = _column(table, which, u.start, 0)
        slope = dot(u.slope, column) * u_slope + u.outside * u_bend
        curve = dot(u.curve, column) * u_slope * u_slope - slope * u_bend
        return Taylor(u.beyond + dot(u.value, column), slope, 0.0, curve, 0.0, 0.0)

    # 1. Derivatives in the total s and the share p.
    inverse = 1 / total
    share = x * inverse
    v = stencil(grid.share, share)
    v_bend = 1 / (share + grid.share.bend)
    v_slope = grid.share.density * v_bend
    level = _across(table, which, u.start, v.start, u.value)
    rise = _across(table, which, u.start, v.start, u.slope)
    bend = _across(table, which, u.start, v.start, u.curve)
    s = dot(v.value, rise) * u_slope + u.outside * u_bend
    p = dot(v.slope, level) * v_slope
    ss = dot(v.value, bend) * u_slope * u_slope - s * u_bend
    pp = dot(v.curve, level) * v_slope * v_slope - p * v_bend
    sp = dot(v.slope, rise) * u_slope * v_slope - p * inverse

    # 2. The chain rule, to x and h. Next to a total of zero the share's second derivatives would
    # magnify the spline's error without limit, so they fade out there.
    fading = inverse * min(1.0, total / _NEAR_ORIGIN)
    px, ph = (1 - share) * fading, -share * fading
    return Taylor(
        u.beyond + dot(v.value, level),
        s + p * (1 - share) * inverse,
        s - p * share * inverse,
        ss + (2 * sp + pp * px) * px,
        ss + sp * (px + ph) + pp * px * ph,
        ss + (2 * sp + pp * ph) * ph,
    )
