"""Certainty equivalents over shocks that no choice affects, one shock at a time.

Every value is kept as the logarithm of c, the constant consumption for which
u(c) x (expected discounted years alive) is the value function. An expectation of utility is then
a power mean of c, of the order 1 - risk aversion. Arrays run by mortality node and grid node.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics import splines
from lifesweep.numerics.grids import CRUMB, Grid, position
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array, Rule


class _Shock(NamedTuple):
    """With chance `weights`, (x, h) becomes (x + addition, h) / growth, in a larger unit."""

    addition: Array
    growth: Array
    weights: Array


def over_transitory_income(grid: Grid, values: Array, addition: Rule, order: float) -> Array:
    """The value before a random amount is added to cash."""
    if not addition.points.any():
        return values
    shock = _Shock(addition.points, np.ones_like(addition.points), addition.weights)
    return _over_income(grid, splines.fit(grid, values), *grid.points(), shock, order)


def over_permanent_income(grid: Grid, values: Array, growth: Rule, order: float) -> Array:
    """The value before permanent income, the unit of money, grows by a random factor."""
    if (growth.points == 1).all():
        return values
    shock = _Shock(np.zeros_like(growth.points), growth.points, growth.weights)
    return _over_income(grid, splines.fit(grid, values), *grid.points(), shock, order)


def over_mortality(
    states: MortalityStates, age: int, values: Array, years: Array, order: float
) -> Array:
    """From values on next year's mortality nodes to those on this year's, given survival.

    `years` is next year's expected discounted years alive: a longer life weighs more.
    """
    if len(states) == 1:
        return values
    transition = states.transition(age)
    weights = states.weights * np.exp(transition @ np.log(years))
    weights /= weights.sum(axis=1, keepdims=True)
    return mean_by_node(transition @ values, weights, order)


@kernel
def _over_income(
    grid: Grid, table: Array, cash: Array, holding: Array, shock: _Shock, order: float
) -> Array:
    outcomes = np.empty((len(table), len(shock.weights), len(cash)))
    for k in range(len(shock.weights)):
        gain = np.log(shock.growth[k])
        for point in range(len(cash)):
            x = max(cash[point] + shock.addition[k], CRUMB)
            total = splines.stencil(grid.total, position(grid.total, (x + holding[point]) / shock.growth[k]))
            share = splines.stencil(grid.share, position(grid.share, x / (x + holding[point])))
            for node in range(len(table)):
                outcomes[node, k, point] = splines.apply(table, node, total, share) + gain
    means = np.empty((len(table), len(cash)))
    for node in range(len(table)):
        _mean(outcomes[node], shock.weights, order, means[node])
    return means


@kernel
def mean_by_node(outcomes: Array, weights: Array, order: float) -> Array:
    """Power means over the middle axis. Weights run by the first two axes, and sum to 1."""
    means = np.empty((len(outcomes), outcomes.shape[2]))
    for node in range(len(outcomes)):
        _mean(outcomes[node], weights[node], order, means[node])
    return means


@inline
def _mean(outcomes: Array, weights: Array, order: float, mean: Array) -> None:
    """The power mean of each column."""
    middle = outcomes[np.argmax(weights)]
    mean[:] = 0.0
    for k in range(len(weights)):
        row, weight = outcomes[k], weights[k]
        for point in range(len(mean)):
            mean[point] += weight * transform(row[point] - middle[point], order)
    for point in range(len(mean)):
        mean[point] = middle[point] + untransform(mean[point], order)
