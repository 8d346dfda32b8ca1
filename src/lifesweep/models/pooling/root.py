"""The root of one increasing function, to the last few bits and without importing scipy."""

import math
from collections.abc import Callable

from lifesweep.errors import NumericalError

_MOST_STEPS = 200
_TOLERANCE = 1e-15


def positive_root(function: Callable[[float], float], start: float) -> float:
    """Where a function that is negative near 0 turns positive."""
    low = high = start
    below = above = function(start)
    for _ in range(_MOST_STEPS):
        if above < 0:
            low, below, high = high, above, 2 * high
            above = function(high)
        elif below > 0:
            high, above, low = low, below, low / 2
            below = function(low)
        elif below <= 0 <= above:
            return _refine(function, low, below, high, above)
    raise NumericalError(
        "the time at which wealth runs out was not found: bring household.wealth and "
        "household.pension closer together, or set the smaller one to 0"
    )


def _refine(
    function: Callable[[float], float], old: float, at_old: float, new: float, at_new: float
) -> float:
    """False position with Anderson and Björck's scaling; bisection if that is slow."""
    for step in range(_MOST_STEPS):
        if at_new == 0 or abs(new - old) <= _TOLERANCE * new:
            break
        point = new - at_new * (new - old) / (at_new - at_old)
        if step > 12 and step % 2:
            point = (old + new) / 2
        least = _TOLERANCE * new / 2
        if abs(point - new) < least:
            point = new + math.copysign(least, old - new)
        value = function(point)
        if (value > 0) != (at_new > 0):
            old, at_old = new, at_new
        else:
            scale = 1 - value / at_new
            at_old *= scale if scale > 0 else 0.5
        new, at_new = point, value
    return new
