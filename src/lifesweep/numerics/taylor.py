"""A spline and its derivatives at a batch of points, one in each vector lane."""

from typing import NamedTuple

import numpy as np

from lifesweep.numerics.grids import CRUMB, Axis, Grid, cell, position
from lifesweep.numerics.jit import inline, kernel, spliced
from lifesweep.numerics.lanes import LANES, copy_four, pad, scratch
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.splines import Four, Stencil, dot, weights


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


@inline
def _locate(axis: Axis, place: Array, row: int, count: int) -> None:
    """From values in one row, to their cells in the next and the distances into those in a third.

    Short loops let the processor overlap their rounds.
    """
    for lane in range(count):
        place[row + 1, lane] = position(axis, place[row, lane])
    for lane in range(count):
        place[row + 1, lane], place[row + 2, lane] = cell(axis, place[row + 1, lane])


@spliced
def _expand_on_line(axis: Axis, table: Array, which: int, points: Array, count: int) -> None:
    place, near = scratch(3), scratch(4)
    for lane in range(count):
        place[0, lane] = max(points[0, lane], CRUMB) + points[1, lane]
    _locate(axis, place, 0, count)
    for lane in range(count):
        copy_four(table, which * table.shape[1] + int(place[1, lane]), near, 4 * lane)
    for lane in range(count):
        u, coefficients = weights(axis, 0, place[2, lane]), _four(near, 0, lane)
        bend = 1 / (place[0, lane] + axis.bend)
        slope = (dot(u.slope, coefficients) * axis.density + u.outside) * bend
        curve = (dot(u.curve, coefficients) * axis.density**2 * bend - slope) * bend
        value = u.beyond + dot(u.value, coefficients)
        save(points, 0, lane, Taylor(value, slope, 0.0, curve, 0.0, 0.0))


@spliced
def _expand_in_plane(grid: Grid, table: Array, which: int, points: Array, count: int) -> None:
    place, near, along = scratch(7), scratch(16), scratch(12)
    total, row, up, share, column, right, inverse = 0, 1, 2, 3, 4, 5, 6
    height, width = table.shape[1:]

    # 1. Locate the points.
    for lane in range(count):
        x = max(points[0, lane], CRUMB)
        place[total, lane] = x + points[1, lane]
        place[inverse, lane] = 1 / place[total, lane]
        place[share, lane] = x * place[inverse, lane]
    _locate(grid.total, place, total, count)
    _locate(grid.share, place, share, count)

    # 2. Fetch their 4 x 4 coefficients. In a loop of its own, this needs no gather instruction.
    for lane in range(count):
        corner = which * height * width + int(place[row, lane] * width + place[column, lane])
        for i in range(4):
            copy_four(table, corner + i * width, near, 4 * (i * LANES + lane))

    # 3. Weigh them along the share, and then along the total. Both at once would spill registers.
    for lane in range(count):
        v = weights(grid.share, 0, place[right, lane])
        for i in range(4):
            four = _four(near, i, lane)
            along[i, lane] = dot(v.value, four)
            along[4 + i, lane] = dot(v.slope, four)
            along[8 + i, lane] = dot(v.curve, four)
    for lane in range(count):
        u = weights(grid.total, 0, place[up, lane])
        rows = _rows(along, 0, lane), _rows(along, 4, lane), _rows(along, 8, lane)
        at = place[total, lane], place[inverse, lane], place[share, lane], points[2, lane]
        save(points, 0, lane, _taylor(grid, rows, u, at))


@inline
def _rows(batch: Array, row: int, lane: int) -> Four:
    return batch[row, lane], batch[row + 1, lane], batch[row + 2, lane], batch[row + 3, lane]


@inline
def _taylor(grid: Grid, rows: tuple[Four, Four, Four], u: Stencil, at: Four) -> Taylor:
    # 1. Derivatives in the total s and the share p.
    total, inverse, share, step = at
    crowding, start = grid.share.crowding, grid.share.bend
    lower, upper = share + start, 1 - crowding * share
    both = 1 / ((total + grid.total.bend) * lower * upper)
    u_bend, v_scale = both * lower * upper, both * (total + grid.total.bend)
    v_bend = v_scale * (upper - crowding * lower)
    u_slope = grid.total.density * u_bend
    v_slope = grid.share.density * (1 + crowding * start) * v_scale
    level, rise, bend = rows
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
