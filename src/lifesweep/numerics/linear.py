"""Fast interpolation on a Grid, linear in the total and in the share.

It is exact for any linear function of (x, h), so interpolated amounts still meet a budget, and it
never overshoots, so an amount that is zero over a region stays exactly zero.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lifesweep.numerics.grids import CRUMB, Axis, Grid, cell, position
from lifesweep.numerics.jit import kernel, spliced
from lifesweep.numerics.quadrature import Array

Table = NDArray[np.float32]


def layered(values: Array) -> Table:
    """From values by layer, grid node and function.

    Single precision halves the memory, and rounds far less than interpolation errs.
    """
    return np.ascontiguousarray(values.transpose(1, 2, 0), np.float32)


def interpolate(grid: Grid, table: Table, x: Array, h: Array, mixture: Array) -> Array:
    """Several functions at many points, by function and point.

    Each point mixes the table's layers with its own row of `mixture`, or all with its only row.
    """
    if grid.share.size == 1 and len(mixture) == 1:
        return _on_line(grid.total, _points(grid.total), table @ mixture[0], x)
    mixture = mixture + np.zeros((len(x), 1)) if len(mixture) == 1 else mixture
    points = _points(grid.total), _points(grid.share)
    return _interpolate(grid, *points, table, x, h, np.ascontiguousarray(mixture))


_points = lru_cache(32)(Axis.points)


@kernel
def _on_line(axis: Axis, points: Array, table: Array, x: Array) -> Array:
    cells, result = np.empty(len(x), np.uint32), np.empty((table.shape[1], len(x)))
    for n in range(len(x)):
        cells[n] = np.int32(cell(axis, position(axis, x[n]))[0])
    lines = np.empty((axis.size - 1, 2))
    for f in range(len(result)):
        for i in range(axis.size - 1):
            slope = (table[i + 1, f] - table[i, f]) / (points[i + 1] - points[i])
            lines[i, 0], lines[i, 1] = table[i, f] - slope * points[i], slope
        values = result[f]
        if lines.any():
            for n in range(len(x)):
                values[n] = lines[cells[n], 0] + lines[cells[n], 1] * x[n]
        else:
            values.fill(0.0)
    return result


@spliced
def _locate(axis: Axis, points: Array, values: Array) -> tuple[np.ndarray, Array]:
    """Each value's cell, and the weight of that cell's upper end."""
    cells, weights = np.empty(len(values), np.uint32), np.empty(len(values))
    for n in range(len(values)):
        cells[n] = cell(axis, position(axis, values[n]))[0]
    for n in range(len(values)):
        lower = points[cells[n]]
        weights[n] = (values[n] - lower) / (points[cells[n] + np.uint32(1)] - lower)
    return cells, weights


@kernel
def _interpolate(
    grid: Grid, totals: Array, shares: Array, table: Table, x: Array, h: Array, mixture: Array
) -> Array:
    result = np.zeros((table.shape[1], len(x)))
    rows, up = _locate(grid.total, totals, x + h)
    if grid.share.size == 1:
        for f in range(table.shape[1]):
            for layer in range(table.shape[2]):
                for n in range(len(x)):
                    low, high = table[rows[n], f, layer], table[rows[n] + np.uint32(1), f, layer]
                    result[f, n] += mixture[n, layer] * (low + up[n] * (high - low))
        return result

    columns, right = _locate(grid.share, shares, x / np.maximum(x + h, CRUMB))
    one, width = np.uint64(1), np.uint64(grid.share.size)
    for n in range(len(x)):
        node = rows[n] * width + columns[n]
        for f in range(table.shape[1]):
            total = 0.0
            for layer in range(table.shape[2]):
                low, high = table[node, f, layer], table[node + width, f, layer]
                low += right[n] * (table[node + one, f, layer] - low)
                high += right[n] * (table[node + width + one, f, layer] - high)
                total += mixture[n, layer] * (low + up[n] * (high - low))
            result[f, n] = total
    return result
