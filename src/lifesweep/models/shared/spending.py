"""The split of cash on hand between consumption, liquid savings and an annuity purchase.

    years u(value) = max u(consumption) + (years - 1) u(later(savings, holding + purchase / price))

`later` is the certainty equivalent of the years to come, and `years` counts this one.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.numerics.elementary import exp, log
from lifesweep.numerics.grids import Grid
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.maximise import maximiser
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.splines import Taylor, expand

_FAR = 1e9  # more than any cash on hand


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
    consumption = log(consumed * cash)
    mean = (1 - now) * transform(later.value - consumption, order)

    # The derivatives of a power mean are those of its terms, weighted by their shares in it.
    present = now / (1 + order * mean)
    future, slope = 1 - present, -1 / consumed
    x, y = later.x * cash - slope, later.y * bought - slope
    spread, curve = order * present * future, -present * slope * slope
    return Taylor(
        consumption + untransform(mean, order),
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


@kernel
def choose_savings(problem: Spending, savings: Array, cash: Array) -> tuple[Array, Array]:
    """The value and the savings at the global optimum, when there is no annuity.

    `later` need not be concave. At each of the grid's `savings` the first-order condition gives
    the cash at which it is chosen, and each stretch along which that rises holds local maxima.
    Each row of `cash` must be in rising order.
    """
    values, saved = np.full(cash.shape, -np.inf), np.zeros(cash.shape)
    for node in range(cash.shape[0]):
        row = cash[node]
        low, low_savings = 0.0, 0.0
        for index in range(len(savings) + 1):
            high_savings = savings[index] if index < len(savings) else low_savings + _FAR / 2
            high = high_savings + _consumption_that_saves(problem, node, high_savings)
            high = high if index < len(savings) else low + _FAR
            for point in range(np.searchsorted(row, low), len(row)):
                if row[point] >= high:
                    break
                guess = low_savings + (high_savings - low_savings) * (row[point] - low) / (
                    high - low
                )
                state, start = (problem, node, row[point], 0.0), (guess / row[point], 0.0)
                value, fraction, _ = _maximise(state, start, (1.0, 0.0), problem.tolerance)
                if not value <= values[node, point]:
                    values[node, point], saved[node, point] = value, fraction * row[point]
            low, low_savings = high, high_savings
    return values, saved


@inline
def _consumption_that_saves(problem: Spending, node: int, savings: float) -> float:
    """Where the marginal utility of consumption equals the marginal value of these savings."""
    later = expand(problem.grid, problem.table, node, savings, 0.0)
    slope = (problem.years[node] - 1) * later.x
    if not slope > 0:
        return _FAR
    return min(exp((log(slope) + problem.order * later.value) / (problem.order - 1)), _FAR)
