"""Fast interpolation on a Grid, linear in the total and in the share.

It is exact for any linear function of (x, h), so interpolated amounts still meet a budget, and it
never overshoots, so an amount that is zero over a region stays exactly zero.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifesweep.numerics import single
from lifesweep.numerics.grids import CRUMB, Axis, Grid
from lifesweep.numerics.jit import kernel, spliced
from lifesweep.numerics.lanes import dot_rows
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.single import Single, Singles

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
    mixture = np.repeat(mixture, len(x), 0) if len(mixture) == 1 else np.ascontiguousarray(mixture)
    if grid.share.size == 1:
        functions = (Line.through(grid.total, values) for values in table.swapaxes(0, 1))
        return np.array([_on_line(line, x, mixture) for line in functions])
    return _interpolate(grid, _points(grid.total), _points(grid.share), table, x, h, mixture)


_points = lru_cache(32)(Axis.points)


class Line(NamedTuple):
    """A function on one axis."""

    bend: float
    density: float
    pieces: Array  # by cell, intercept or slope, and layer

    @classmethod
    def through(cls, axis: Axis, values: Array | Table) -> "Line":
        """From values by node and layer."""
        points, values = _points(axis)[:, None], values.astype(float)
        slopes = np.diff(values, axis=0) / np.diff(points, axis=0)
        pieces = np.stack([values[:-1] - slopes * points[:-1], slopes], axis=1)
        return cls(axis.bend, axis.density, np.ascontiguousarray(pieces))


@spliced
def _cells(axis: Axis, x: Array, room: Singles) -> NDArray[np.int32]:
    """The cell of each value, kept in `room`.

    Pieces meet at their ends, so rounding that picks the neighbour does no harm.
    """
    density, last, scale = Single(axis.density), Single(axis.size - 2), 1 / axis.bend
    for n in range(len(x)):
        room[n] = (
            (1 + x[n] * scale) / (1 - axis.crowding * x[n]) if axis.crowding else 1 + x[n] * scale
        )
    for n in range(len(x)):
        index = density * single.log(room[n] if room[n] > Single(1) else Single(1))
        room[n] = np.int32(index if index < last else last).view(np.float32)
    return room.view(np.int32)


@spliced
def look_up(line: Line, x: Array, mixture: Array, values: Array, room: Singles) -> None:
    """Fill `values` with the function at `x`. `room` is scratch space of at least that length."""
    pieces, layers = line.pieces, line.pieces.shape[2]
    cells = _cells(Axis(len(pieces) + 1, line.bend, line.density, 0.0), x, room)
    if layers == 1:
        for n in range(len(x)):
            row = np.uint64(2 * np.uint32(cells[n]))
            values[n] = pieces.flat[row] + pieces.flat[row + np.uint64(1)] * x[n]
    else:
        for n in range(len(x)):
            start = 2 * layers * cells[n]
            values[n] = dot_rows(
                pieces, (start, start + layers), (1.0, x[n]), mixture, n * layers, layers
            )


@kernel
def _on_line(line: Line, x: Array, mixture: Array) -> Array:
    values = np.empty(len(x))
    look_up(line, x, mixture, values, np.empty(len(x), Single))
    return values


@spliced
def _locate(axis: Axis, points: Array, values: Array) -> NDArray[np.int32]:
    """Each value's cell. The value itself becomes the weight of that cell's upper end."""
    cells, scales = _cells(axis, values, np.empty(len(values), Single)), np.empty(axis.size - 1)
    for i in range(len(scales)):
        scales[i] = 1 / (points[i + 1] - points[i])
    for n in range(len(values)):
        at = np.uint32(cells[n])
        values[n] = (values[n] - points[at]) * scales[at]
    return cells


@kernel
def _interpolate(
    grid: Grid, totals: Array, shares: Array, table: Table, x: Array, h: Array, mixture: Array
) -> Array:
    result, ups, rights = np.empty((table.shape[1], len(x))), np.empty(len(x)), np.empty(len(x))
    for n in range(len(x)):
        ups[n] = x[n] + h[n]
        rights[n] = x[n] / max(ups[n], CRUMB)
    rows, columns = _locate(grid.total, totals, ups), _locate(grid.share, shares, rights)
    layers = table.shape[2]
    across = table.shape[1] * layers
    above = grid.share.size * across
    for n in range(len(x)):
        up, right = ups[n], rights[n]
        weights = (1 - up) * (1 - right), (1 - up) * right, up * (1 - right), up * right
        for f in range(table.shape[1]):
            first = rows[n] * above + columns[n] * across + f * layers
            corners = first, first + across, first + above, first + above + across
            result[f, n] = dot_rows(table, corners, weights, mixture, n * layers, layers)
    return result
