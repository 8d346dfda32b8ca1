"""Newton's method with a trust region, for two variables in a box whose lower corner is 0.

Many independent searches advance together, one in each lane of a batch. When one ends, the next
takes its place.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from lifesweep.numerics.jit import inline, spliced
from lifesweep.numerics.lanes import LANES, pad, pick, scratch
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.taylor import Taylor, load, save

Pair = tuple[float, float]
Step = tuple[float, float, float]  # the gain that it promises, dx and dy
Objective = Callable[[Any, Array, int], None]
Maximiser = Callable[[Any, tuple[Array, Array], Array, Pair, float, Array], None]

# Rows of a batch. An objective reads two parameters and the trial point, and saves its Taylor
# expansion there to the six rows from TRIAL. STRIDE is the length of the step that led there.
FIRST, SECOND, X, Y, STRIDE, TRIAL = range(6)
_BEST, _BEST_X, _BEST_Y, _RADIUS, _GAIN, _STEPS, _POINT, _ROWS = 11, 17, 18, 19, 20, 21, 22, 23

_MAX_STEPS = 1000  # nearly every search takes a few
_FIRST_RADIUS = 0.25


def maximiser(objective: Objective) -> Maximiser:
    """A kernel that maximises `objective(problem, batch, count)` for each pair of parameters.

    A search stops when a step promises less than `tolerance`, and takes that step on trust, so a
    good start costs one evaluation. The objective may be NaN where it is undefined, but not at the
    start. The maximum is NaN if the search fails.
    """

    @spliced
    def maximise(
        problem: Any,
        parameters: tuple[Array, Array],
        choices: Array,
        upper: Pair,
        tolerance: float,
        maxima: Array,
    ) -> None:
        """`choices` (by point, and x or y) brings the starts and takes the optima."""
        batch, busy, started = scratch(_ROWS), 0, 0
        while busy or started < len(maxima):
            # 1. Start new searches in the free lanes.
            fresh = min(LANES - busy, len(maxima) - started)
            for new in range(fresh):
                point = np.uint64(started + new)
                start = choices[point, 0], min(choices[point, 1], upper[1])
                given = parameters[0][point], parameters[1][point]
                _start(batch, np.uint64(busy + new), started + new, given, start)
            busy, started = busy + fresh, started + fresh

            # 2. Take one step in every lane.
            count = pad(batch, busy)
            objective(problem, batch, count)
            if upper[1] > 0:
                for lane in range(count):
                    _advance(batch, lane, upper, True)
            else:
                for lane in range(count):
                    _advance(batch, lane, upper, False)

            # 3. Hand in the finished searches, and move the last busy lane into each gap.
            for lane in range(busy - 1, -1, -1):
                gain = batch[_GAIN, lane]
                if not gain >= tolerance:
                    point = np.uint64(batch[_POINT, lane])
                    maxima[point] = batch[_BEST, lane] + gain
                    choices[point, 0], choices[point, 1] = batch[X, lane], batch[Y, lane]
                    busy -= 1
                    if lane < busy:
                        for row in range(_ROWS):
                            batch[row, lane] = batch[row, busy]

    return maximise


@inline
def _start(batch: Array, lane: np.uint64, point: int, parameters: Pair, start: Pair) -> None:
    batch[FIRST, lane], batch[SECOND, lane] = parameters
    batch[X, lane], batch[Y, lane] = start
    batch[_BEST_X, lane], batch[_BEST_Y, lane] = start
    batch[_BEST, lane], batch[_RADIUS, lane] = -np.inf, _FIRST_RADIUS
    batch[_STEPS, lane], batch[_POINT, lane], batch[STRIDE, lane] = 0, point, _FIRST_RADIUS


@inline
def _advance(batch: Array, lane: int, upper: Pair, in_plane: bool) -> None:
    """Keep the trial if it is the best so far, and propose the next."""
    trial, best = load(batch, TRIAL, lane), load(batch, _BEST, lane)
    x, y, radius = batch[_BEST_X, lane], batch[_BEST_Y, lane], batch[_RADIUS, lane]
    step = max(abs(batch[X, lane] - x), abs(batch[Y, lane] - y))
    better, tried = (
        trial.value > best.value,
        (batch[X, lane], batch[Y, lane], max(radius, 2 * step)),
    )
    best, (x, y, radius) = pick(better, trial, best), pick(better, tried, (x, y, step / 4))
    along_x = (max(-x, -radius), min(upper[0] - x, radius))
    along_y = (max(-y, -radius), min(upper[1] - y, radius))
    if in_plane:
        gain, dx, dy = _best_step(_concave(best), along_x, along_y)
    else:
        (gain, dx), dy = _best_on_line(best.x, best.xx, along_x), 0.0
    batch[_STEPS, lane] += 1
    failed = (best.value == -np.inf) | (batch[_STEPS, lane] > _MAX_STEPS)
    save(batch, _BEST, lane, best)
    batch[_BEST_X, lane], batch[_BEST_Y, lane], batch[_RADIUS, lane] = x, y, radius
    batch[X, lane], batch[Y, lane], batch[STRIDE, lane] = x + dx, y + dy, max(abs(dx), abs(dy))
    batch[_GAIN, lane] = np.nan if failed else gain


@inline
def _concave(f: Taylor) -> Taylor:
    """The objective is concave but for interpolation error, which must not be followed."""
    xx, yy = min(f.xx, 0.0), min(f.yy, 0.0)
    limit = np.sqrt(xx * yy)
    return Taylor(f.value, f.x, f.y, xx, min(max(f.xy, -limit), limit), yy)


@inline
def _best_step(f: Taylor, along_x: Pair, along_y: Pair) -> Step:
    """The exact maximum of a quadratic over a box: inside it, or else on one of its sides."""
    determinant = f.xx * f.yy - f.xy * f.xy
    dx = (f.xy * f.y - f.yy * f.x) / determinant
    dy = (f.xy * f.x - f.xx * f.y) / determinant
    inside = (along_x[0] <= dx) & (dx <= along_x[1]) & (along_y[0] <= dy) & (dy <= along_y[1])
    if inside & (determinant > 1e-12 * f.xx * f.yy):
        return (f.x * dx + f.y * dy) / 2, dx, dy
    best = _better(_at_y(f, along_y[0], along_x), _at_y(f, along_y[1], along_x))
    best = _better(best, _better(_at_x(f, along_x[0], along_y), _at_x(f, along_x[1], along_y)))
    return _better((0.0, 0.0, 0.0), best)


@inline
def _at_x(f: Taylor, dx: float, along_y: Pair) -> Step:
    gain, dy = _best_on_line(f.y + f.xy * dx, f.yy, along_y)
    return gain + (f.x + f.xx * dx / 2) * dx, dx, dy


@inline
def _at_y(f: Taylor, dy: float, along_x: Pair) -> Step:
    gain, dx = _best_on_line(f.x + f.xy * dy, f.xx, along_x)
    return gain + (f.y + f.yy * dy / 2) * dy, dx, dy


@inline
def _better(one: Step, other: Step) -> Step:
    return other if other[0] > one[0] else one


@inline
def _best_on_line(slope: float, curve: float, ends: Pair) -> Pair:
    """The largest slope d + curve d^2 / 2 for d between the ends, and that d."""
    curve = min(curve, -1e-100)
    step = min(max(slope * (-1 / curve), ends[0]), ends[1])
    return (slope + curve * step / 2) * step, step
