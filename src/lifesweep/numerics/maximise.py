"""Newton's method with a trust region, for two variables in a box whose lower corner is 0."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lifesweep.numerics.jit import inline
from lifesweep.numerics.splines import Taylor

Pair = tuple[float, float]
Objective = Callable[[Any, float, float], Taylor]
Maximiser = Callable[[Any, Pair, Pair, float], tuple[float, float, float]]

_MAX_STEPS = 200
_FIRST_RADIUS = 0.25


def maximiser(objective: Objective) -> Maximiser:
    """A kernel (problem, start, upper, tolerance) -> (maximum, x, y) for this objective.

    It stops when a step promises less than `tolerance`, and takes that step on trust, so a good
    start costs one evaluation. The objective may be NaN where it is undefined, but not at the
    start. The maximum is NaN if the search fails.
    """

    @inline
    def maximise(
        problem: Any, start: Pair, upper: Pair, tolerance: float
    ) -> tuple[float, float, float]:
        x, y = start
        dx = dy = 0.0
        radius = _FIRST_RADIUS
        best = Taylor(-np.inf, 0.0, 0.0, 0.0, 0.0, 0.0)
        for _ in range(_MAX_STEPS):
            trial = objective(problem, x + dx, y + dy)
            step = max(abs(dx), abs(dy))
            if trial.value > best.value:
                best, x, y = _concave(trial), x + dx, y + dy
                radius = max(radius, 2 * step)
            elif step > 0:
                radius = step / 4
            else:
                break
            along_x = (max(-x, -radius), min(upper[0] - x, radius))
            along_y = (max(-y, -radius), min(upper[1] - y, radius))
            gain, dx, dy = _best_step(best, along_x, along_y)
            if gain < tolerance:
                return best.value + gain, x + dx, y + dy
        return np.nan, x, y

    return maximise


@inline
def _concave(f: Taylor) -> Taylor:
    """The objective is concave but for interpolation error, which must not be followed."""
    xx, yy = min(f.xx, 0.0), min(f.yy, 0.0)
    limit = np.sqrt(xx * yy)
    return Taylor(f.value, f.x, f.y, xx, min(max(f.xy, -limit), limit), yy)


@inline
def _best_step(f: Taylor, along_x: Pair, along_y: Pair) -> tuple[float, float, float]:
    """The exact maximum of a quadratic over a box: inside it, or else on one of its sides."""
    if along_y[0] == along_y[1]:
        gain, dx = _best_on_line(f.x, f.xx, along_x)
        return gain, dx, 0.0
    determinant = f.xx * f.yy - f.xy * f.xy
    if determinant > 1e-12 * f.xx * f.yy:
        dx = (f.xy * f.y - f.yy * f.x) / determinant
        dy = (f.xy * f.x - f.xx * f.y) / determinant
        if along_x[0] <= dx <= along_x[1] and along_y[0] <= dy <= along_y[1]:
            return (f.x * dx + f.y * dy) / 2, dx, dy
    best = (0.0, 0.0, 0.0)
    for dy in along_y:
        gain, dx = _best_on_line(f.x + f.xy * dy, f.xx, along_x)
        gain += (f.y + f.yy * dy / 2) * dy
        if gain > best[0]:
            best = (gain, dx, dy)
    for dx in along_x:
        gain, dy = _best_on_line(f.y + f.xy * dx, f.yy, along_y)
        gain += (f.x + f.xx * dx / 2) * dx
        if gain > best[0]:
            best = (gain, dx, dy)
    return best


@inline
def _best_on_line(slope: float, curve: float, ends: Pair) -> Pair:
    """The largest slope d + curve d^2 / 2 for d between the ends, and that d."""
    if curve < 0:
        step = min(max(-slope / curve, ends[0]), ends[1])
    else:
        step = ends[1] if slope > 0 else ends[0] if slope < 0 else 0.0
    return (slope + curve * step / 2) * step, step
