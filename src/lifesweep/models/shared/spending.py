"""The split of cash on hand between consumption, liquid savings and an annuity purchase.

    years u(value) = max u(consumption) + (years - 1) u(later(savings, holding + purchase / price))

`later` is the certainty equivalent of the years to come, and `years` counts this one.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.numerics.elementary import log
from lifesweep.numerics.grids import Grid
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.maximise import maximiser
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.splines import Taylor, expand


class Spending(NamedTuple):
    """One year's spending problem. Arrays run by mortality node."""

    grid: Grid
    table: Array  # the spline of log `later`
    units: Array  # the holding that one unit of money buys; 0 if none is on sale
    years: Array  # expected discounted years alive
    order: float  # 1 - risk aversion
    tolerance: float


@inline
def _objective(state: tuple[Spending, int, float, float], saved: float, spent: float) -> Taylor:
    """The log value, when these fractions of cash are saved and spent on annuities."""
    problem, node, cash, holding = state
    order, now = problem.order, 1 / problem.years[node]
    bought = cash * problem.units[node]
    later = expand(problem.grid, problem.table, node, saved * cash, holding + spent * bought)
    consumed = 1 - saved - spent
    mean = now * transform(log(consumed * cash) - later.value, order)

    # The derivatives of a power mean are those of its terms, weighted by their shares in it.
    future = (1 - now) / (1 + order * mean)
    present, slope = 1 - future, -1 / consumed
    x, y = later.x * cash - slope, later.y * bought - slope
    spread, curve = order * present * future, -present * slope * slope
    return Taylor(
        later.value + untransform(mean, order),
        slope + future * x,
        slope + future * y,
        curve + future * later.xx * cash * cash + spread * x * x,
        curve + future * later.xy * cash * bought + spread * x * y,
        curve + future * later.yy * bought * bought + spread * y * y,
    )


_maximise = maximiser(_objective)


@kernel
def choose_spending(problem: Spending, cash: Array, holding: Array, fractions: Array) -> Array:
    """The value of each (cash, holding), by mortality node and point.

    `fractions` (by mortality node, point, and saved or spent on annuities) brings guesses and
    takes the optima.
    """
    values = np.empty(cash.shape)
    for node in range(cash.shape[0]):
        upper = (1.0, 1.0 if problem.units[node] > 0 else 0.0)
        for point in range(cash.shape[1]):
            start = (fractions[node, point, 0], fractions[node, point, 1] * upper[1])
            state = (problem, node, cash[node, point], holding[node, point])
            value, saved, spent = _maximise(state, start, upper, problem.tolerance)
            values[node, point] = value
            fractions[node, point, 0], fractions[node, point, 1] = saved, spent
    return values
