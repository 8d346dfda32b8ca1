"""The split of cash on hand between consumption, liquid savings and an annuity purchase.

    years u(value) = max u(consumption) + (years - 1) u(later(savings, holding + purchase / price))

u is the power of `order`. `later` is the certainty equivalent of the years to come, and `years`
counts this one.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from lifesweep.models.household.heirs import Heirs, blend, log_estate
from lifesweep.numerics.elementary import exp, log
from lifesweep.numerics.grids import Grid
from lifesweep.numerics.jit import inline, kernel, spliced
from lifesweep.numerics.lanes import LANES, pad, scratch, whole_vectors
from lifesweep.numerics.maximise import FIRST, SECOND, STRIDE, TRIAL, X, Y, maximiser
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.taylor import Taylor, expand, load, save
from lifesweep.numerics.threads import spread

_FAR = 1e9  # more than any cash on hand
_NEAR_ORIGIN = 0.02  # as a share of the bend of the axis of totals


class Spending(NamedTuple):
    """One year's spending problem. Arrays run by mortality node."""

    grid: Grid
    table: Array  # the spline of log `later`
    units: Array  # the holding that one unit of money buys; 0 if none is on sale
    years: Array  # expected discounted years alive
    order: float  # 1 - 1 / the elasticity of intertemporal substitution
    tolerance: float
    heirs: Heirs | None = None  # with them, `table` is a survivor's part of `later`


@inline
def _later(problem: Spending, heirs: Heirs | None, node: int, after: Array, count: int) -> None:
    """As `expand`, for log `later`. With no heirs, their part is not compiled."""
    savings, raised = scratch(1), scratch(6)
    if heirs is not None:
        for lane in range(count):
            savings[0, lane] = after[0, lane]
            for row in range(3):
                raised[row, lane] = after[row, lane]
        expand(problem.grid, heirs.table, node, raised, count)
    expand(problem.grid, problem.table, node, after, count)
    if heirs is not None:
        share = heirs.share[node]
        for lane in range(count):
            v, w = load(after, 0, lane), load(raised, 0, lane)
            value, slope = log_estate(heirs, savings[0, lane], 1.0)
            dead = Taylor(
                w.value - v.value + value,
                w.x - v.x + slope,
                w.y - v.y,
                w.xx - v.xx - slope * slope,
                w.xy - v.xy,
                w.yy - v.yy,
            )
            save(after, 0, lane, blend(v, dead, share, heirs.order))


@inline
def _objective(state: tuple[Spending, int], batch: Array, count: int) -> None:
    """The log value of cash FIRST and holding SECOND, saving the fraction X and annuitising Y."""
    problem, node = state
    order, now, units = problem.order, 1 / problem.years[node], problem.units[node]
    after, near = scratch(6), _NEAR_ORIGIN * problem.grid.total.bend
    for lane in range(count):
        after[0, lane] = batch[X, lane] * batch[FIRST, lane]
        after[1, lane] = batch[SECOND, lane] + batch[Y, lane] * batch[FIRST, lane] * units
        # Exact curvature would hold a search at zero savings, and too little makes it zigzag.
        after[2, lane] = min(batch[STRIDE, lane] * batch[FIRST, lane], near)
    _later(problem, problem.heirs, node, after, count)
    for lane in range(count):
        cash, later = batch[FIRST, lane], load(after, 0, lane)
        consumed, bought = 1 - batch[X, lane] - batch[Y, lane], cash * units
        consumption = log(consumed * cash)
        mean = (1 - now) * transform(later.value - consumption, order)

        # The derivatives of a power mean are those of its terms, weighted by their shares in it.
        present = now / (1 + order * mean)
        future, slope = 1 - present, -1 / consumed
        x, y = later.x * cash - slope, later.y * bought - slope
        mixed, curve = order * present * future, -present * slope * slope
        value = Taylor(
            consumption + untransform(mean, order),
            slope + future * x,
            slope + future * y,
            curve + future * later.xx * cash * cash + mixed * x * x,
            curve + future * later.xy * cash * bought + mixed * x * y,
            curve + future * later.yy * bought * bought + mixed * y * y,
        )
        save(batch, TRIAL, lane, value)


_maximise = maximiser(_objective)


def choose_spending(problem: Spending, cash: Array, holding: Array, fractions: Array) -> Array:
    """The value of each (cash, holding), by mortality node and point.

    `fractions` (by mortality node, point, and saved or spent on annuities) brings guesses and
    takes the optima.
    """
    values = np.empty(cash.shape)
    spread(partial(_choose, problem, (cash, holding), fractions, values), len(values), values.size)
    return values


@kernel
def _choose(
    problem: Spending,
    states: tuple[Array, Array],
    fractions: Array,
    values: Array,
    first: int,
    end: int,
) -> None:
    for node in range(first, end):
        upper = (1.0, 1.0 if problem.units[node] > 0 else 0.0)
        given = states[0][node], states[1][node]
        choices, maxima = fractions[node], values[node]
        for _ in range(2):
            _maximise((problem, node), given, choices, upper, problem.tolerance, maxima)
            if not _reject_fasting(choices, maxima):
                break


@inline
def _reject_fasting(fractions: Array, values: Array) -> bool:
    """Give each search that left nothing to consume a new start, and no value. True if any did.

    One that begins at the bottom of a ripple sees no slope, and takes a long last step on trust.
    """
    found = False
    for point in range(len(values)):
        if 1 - fractions[point, 0] - fractions[point, 1] <= 0:
            fractions[point, 0], fractions[point, 1], values[point], found = 0.5, 0.0, np.nan, True
    return found


@kernel
def choose_savings(problem: Spending, savings: Array, cash: Array) -> tuple[Array, Array]:
    """The value and the savings at the global optimum, when there is no annuity.

    `later` need not be concave. At each of the grid's `savings` the first-order condition gives
    the cash at which it is chosen, and each stretch along which that rises holds local maxima.
    Each row of `cash` must be in rising order.
    """
    values, saved = np.full(cash.shape, -np.inf), np.zeros(cash.shape)
    for node in range(cash.shape[0]):
        points, fractions = _candidates(cash[node], savings, _cash_saving(problem, node, savings))
        amounts, maxima = cash[node][points], np.empty(len(points))
        states = amounts, np.zeros(len(points))
        _maximise((problem, node), states, fractions, (1.0, 0.0), problem.tolerance, maxima)
        for n, point in enumerate(points):
            if maxima[n] > values[node, point] or np.isnan(maxima[n]):
                values[node, point], saved[node, point] = maxima[n], fractions[n, 0] * amounts[n]
    return values, saved


@spliced
def _cash_saving(problem: Spending, node: int, savings: Array) -> Array:
    """The cash at which the marginal utility of consumption is the marginal value of `savings`."""
    cash, later, order = np.empty(len(savings)), scratch(6), problem.order
    for start in range(0, len(savings), LANES):
        count = min(LANES, len(savings) - start)
        for lane in range(count):
            later[0, lane], later[1, lane] = savings[start + lane], 0.0
        expand(problem.grid, problem.table, node, later, pad(later, count))
        for lane in range(whole_vectors(count)):
            slope = (problem.years[node] - 1) * later[1, lane]
            consumption = exp((log(slope) + order * later[0, lane]) / (order - 1))
            later[0, lane] = min(consumption, _FAR) if slope > 0 else _FAR
        for lane in range(count):
            cash[start + lane] = savings[start + lane] + later[0, lane]
    return cash


@spliced
def _candidates(cash: Array, savings: Array, chosen_at: Array) -> tuple[np.ndarray, Array]:
    """Each point of `cash` on each rising stretch of `chosen_at`, and the fraction saved there."""
    # 1. A first stretch saves nothing, and a last one reaches beyond all cash.
    ends, saved = np.zeros(len(savings) + 2), np.zeros(len(savings) + 2)
    for i in range(len(savings)):
        ends[i + 1], saved[i + 1] = chosen_at[i], savings[i]
    ends[-1], saved[-1] = ends[-2] + _FAR, saved[-2] + _FAR / 2

    # 2. How many points lie below each end.
    below, count = np.zeros(len(ends), np.intp), 0
    for i in range(1, len(ends)):
        point = below[i - 1]
        while point > 0 and cash[point - 1] >= ends[i]:
            point -= 1
        while point < len(cash) and cash[point] < ends[i]:
            point, count = point + 1, count + 1
        below[i] = point

    # 3. Savings at those points, interpolated along the stretch.
    points, fractions, n = np.empty(count, np.intp), np.zeros((count, 2)), 0
    for i in range(len(ends) - 1):
        for point in range(below[i], below[i + 1]):
            along = (cash[point] - ends[i]) / (ends[i + 1] - ends[i])
            points[n] = point
            fractions[n, 0] = (saved[i] + along * (saved[i + 1] - saved[i])) / cash[point]
            n += 1
    return points, fractions
