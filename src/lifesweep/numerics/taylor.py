"""A spline and its derivatives at a batch of points, one in each vector lane."""

from typing import NamedTuple

import numpy as np

from lifesweep.numerics.grids import CRUMB, Axis, Grid, cell, position
from lifesweep.numerics.jit import inline, kernel, spliced
from lifesweep.numerics.lanes import LANES, copy_four, pad, scratch
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.splines import Four, Stencil, dot, stencil


class Taylor(NamedTuple):
    """A function of two variables at a point, with its first and second derivatives."""

    value: float
    x: float
    y: float
    xx: float
    xy: float
    yy: float


@inline
def load(batch: Array, row: int, lane: int) -> Taylor:
    return Taylor(
        batch[row, lane],
        batch[row + 1, lane],
        batch[row + 2, lane],
        batch[row + 3, lane],
        batch[row + 4, lane],
        batch[row + 5, lane],
    )


@inline
def save(batch: Array, row: int, lane: int, f: Taylor) -> None:
    batch[row, lane], batch[row + 1, lane], batch[row + 2, lane] = f.value, f.x, f.y
    batch[row + 3, lane], batch[row + 4, lane], batch[row + 5, lane] = f.xx, f.xy, f.yy


@spliced
def expand(grid: Grid, table: Array, which: int, points: Array, count: int) -> None:
    """One function of the table at a batch of points, with its derivatives.

    `points` brings x and h in its first two rows, and takes a Taylor expansion in its six. In
    the plane, its third row brings the length of the step that the curvature should hold for.
    """
    if grid.share.size == 1:
        _expand_on_line(grid.total, table, which, points, count)
    else:
        _expand_in_plane(grid, table, which, points, count)


@kernel
def evaluate(grid: Grid, table: Array, x: Array, h: Array) -> Array:
    """Each function of the table at points of its own. Arrays run by function and point."""
    values, points = np.empty(x.shape), scratch(6)
    for which in range(len(table)):
        for start in range(0, x.shape[1], LANES):
            count = min(LANES, x.shape[1] - start)
            for lane in range(count):
                points[0, lane], points[1, lane] = x[which, start + lane], h[which, start + lane]
                points[2, lane] = 0.0
            expand(grid, table, which, points, pad(points, count))
            for lane in range(count):
                values[which, start + lane] = points[0, lane]
    return values


@inline
def _four(near: Array, row: int, lane: int) -> Four:
    i = 4 * (row * LANES + lane)
    return near.flat[i], near.flat[i + 1], near.flat[i + 2], near.flat[i + 3]


@spliced
def _expand_on_line(axis: Axis, table: Array, which: int, points: Array, count: int) -> None:
    index, near = scratch(1), scratch(4)
    for lane in range(count):
        points[0, lane] = max(points[0, lane], CRUMB) + points[1, lane]
        index[0, lane] = position(axis, points[0, lane])
    for lane in range(count):
        copy_four(table, which * table.shape[1] + cell(axis, index[0, lane])[0], near, 4 * lane)
    for lane in range(count):
        u, coefficients = stencil(axis, index[0, lane]), _four(near, 0, lane)
        bend = 1 / (points[0, lane] + axis.bend)
        slope = (dot(u.slope, coefficients) * axis.density + u.outside) * bend
        curve = (dot(u.curve, coefficients) * axis.density**2 * bend - slope) * bend
        value = u.beyond + dot(u.value, coefficients)
        save(points, 0, lane, Taylor(value, slope, 0.0, curve, 0.0, 0.0))


@spliced
def _expand_in_plane(grid: Grid, table: Array, which: int, points: Array, count: int) -> None:
    place, near = scratch(6), scratch(16)
    total, inverse, share, row, column, corner = 0, 1, 2, 3, 4, 5
    height, width = table.shape[1:]

    # 1. Locate the points.
    for lane in range(count):
        x = max(points[0, lane], CRUMB)
        place[total, lane] = x + points[1, lane]
        place[inverse, lane] = 1 / place[total, lane]
        place[share, lane] = x * place[inverse, lane]
        place[row, lane] = position(grid.total, place[total, lane])
        place[column, lane] = position(grid.share, place[share, lane])
        i, j = cell(grid.total, place[row, lane])[0], cell(grid.share, place[column, lane])[0]
        place[corner, lane] = np.int32((which * height + i) * width + j)

    # 2. Fetch their 4 x 4 coefficients. In a loop of its own, this needs no gather instruction.
    for lane in range(count):
        for i in range(4):
            copy_four(table, int(place[corner, lane]) + i * width, near, 4 * (i * LANES + lane))

    # 3. Weigh them.
    for lane in range(count):
        u, v = stencil(grid.total, place[row, lane]), stencil(grid.share, place[column, lane])
        rows = (
            _four(near, 0, lane),
            _four(near, 1, lane),
            _four(near, 2, lane),
            _four(near, 3, lane),
        )
        at = place[total, lane], place[inverse, lane], place[share, lane], points[2, lane]
        save(points, 0, lane, _taylor(grid, rows, u, v, at))


@inline
def _dots(weights: Four, rows: tuple[Four, Four, Four, Four]) -> Four:
    return (
        dot(weights, rows[0]),
        dot(weights, rows[1]),
        dot(weights, rows[2]),
        dot(weights, rows[3]),
    )


@inline
def _taylor(
    grid: Grid,
    rows: tuple[Four, Four, Four, Four],
    u: Stencil,
    v: Stencil,
    at: Four,
) -> Taylor:
    # 1. Derivatives in the total s and the share p.
    total, inverse, share, step = at
    crowding, start = grid.share.crowding, grid.share.bend
    lower, upper = share + start, 1 - crowding * share
    both = 1 / ((total + grid.total.bend) * lower * upper)
    u_bend, v_scale = both * lower * upper, both * (total + grid.total.bend)
    v_bend = v_scale * (upper - crowding * lower)
    u_slope = grid.total.density * u_bend
    v_slope = grid.share.density * (1 + crowding * start) * v_scale
    level, rise, bend = _dots(v.value, rows), _dots(v.slope, rows), _dots(v.curve, rows)
    s = dot(u.slope, level) * u_slope + u.outside * u_bend
    p = dot(u.value, rise) * v_slope
    ss = dot(u.curve, level) * u_slope * u_slope - s * u_bend
    pp = dot(u.value, bend) * v_slope * v_slope - p * v_bend
    sp = dot(u.slope, rise) * u_slope * v_slope - p * inverse

    # 2. The chain rule, to x and h. At a total of zero the function is the tip of a cone, whose
    # curvature has no limit. A step that is longer than the total leaves the tip behind.
    fading = 1 / max(total, step)
    px, ph = (1 - share) * fading, -share * fading
    return Taylor(
        u.beyond + dot(u.value, level),
        s + p * (1 - share) * inverse,
        s - p * share * inverse,
        ss + (2 * sp + pp * px) * px,
        ss + sp * (px + ph) + pp * px * ph,
        ss + (2 * sp + pp * ph) * ph,
    )
