"""Certainty equivalents over shocks that no choice affects, one shock at a time.

Every value is kept as the logarithm of c, the constant consumption for which
u(c) x (expected discounted years alive) is the value function. An expectation of utility is then
a power mean of c, of the order 1 - risk aversion. Arrays run by mortality node and grid node.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics import splines
from lifesweep.numerics.bases import lagrange_basis
from lifesweep.numerics.elementary import exp, log
from lifesweep.numerics.grids import CRUMB, Axis, Grid, position
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array, Rule
from lifesweep.numerics.taylor import evaluate


def over_transitory_income(grid: Grid, values: Array, income: Rule, order: float) -> Array:
    """The value before whatever income exceeds its lowest node is added to cash."""
    if len(income.points) == 1:
        return values
    addition = Rule(income.points - income.points[0], income.weights)
    if grid.share.size > 1:
        return _over_cash(grid, splines.fit(grid, values), *grid.points(), addition, order)
    growth = np.ones(len(addition.points))
    return _over_total(grid, values, _Shock(addition.points, growth, addition.weights), order)


def over_permanent_income(grid: Grid, values: Array, growth: Rule, order: float) -> Array:
    """The value before permanent income, the unit of money, grows by a random factor."""
    if len(growth.points) == 1 and growth.points[0] == 1:
        return values
    addition = np.zeros(len(growth.points))
    return _over_total(grid, values, _Shock(addition, growth.points, growth.weights), order)


def over_mortality(
    states: MortalityStates,
    age: int,
    values: Array,
    years: Array,
    order: float,
    surprise: tuple[Grid, Array] | None = None,
) -> Array:
    """From values on next year's mortality nodes to those on this year's, given survival.

    `years` is next year's expected discounted years alive: a longer life weighs more. `surprise`
    has the log of a factor on the holding, by node and shock.
    """
    transition = states.transition(age)
    weights = states.weights * np.exp(transition @ np.log(years))
    weights /= weights.sum(axis=1, keepdims=True)
    if surprise is not None:
        transition, values = _with_surprise(transition, values, *surprise)
    outcomes = transition.reshape(-1, len(values)) @ values
    return mean_by_node(outcomes.reshape(*weights.shape, -1), weights, order)


def _with_surprise(
    transition: Array, values: Array, grid: Grid, logs: Array
) -> tuple[Array, Array]:
    """A year's surprises are small, so a parabola through three sizes serves for them all."""
    sizes = np.array([0.0, logs.min(), logs.max()])
    table, (x, holding) = splines.fit(grid, values), grid.points()
    x, holding = (np.tile(part, (len(values), 1)) for part in (x, holding))
    moved = [evaluate(grid, table, x, holding * np.exp(size)) for size in sizes[1:]]
    both = (
        lagrange_basis(sizes, logs.ravel()).T.reshape(*logs.shape, -1, 1) * transition[:, :, None]
    )
    return both.reshape(*logs.shape, -1), np.vstack([values, *moved])


class _Shock(NamedTuple):
    """With chance `weights`, the total becomes (total + addition) / growth, in a larger unit."""

    addition: Array
    growth: Array
    weights: Array


def _over_total(grid: Grid, values: Array, shock: _Shock, order: float) -> Array:
    """For a shock that leaves the share alone, so that one stencil serves all shares and nodes."""
    table = splines.fit_along_total(grid, values)
    means = _mean_along(grid.total, table, shock, order).reshape(grid.total.size, len(values), -1)
    return means.swapaxes(0, 1).reshape(values.shape)


@kernel
def _mean_along(axis: Axis, table: Array, shock: _Shock, order: float) -> Array:
    width = table.shape[1]
    outcomes, places = np.empty((len(shock.weights), axis.size * width)), np.empty(axis.size)
    for k in range(len(shock.weights)):
        gain = log(shock.growth[k])
        for i in range(axis.size):
            total = axis.bend * (exp(i / axis.density) - 1)
            places[i] = position(axis, (total + shock.addition[k]) / shock.growth[k])
        for i in range(axis.size):
            at = splines.stencil(axis, places[i])
            row, first = np.uint64(at.start), np.uint64(i * width)
            for n in range(width):
                near = splines.column(table, row, np.uint64(n))
                outcomes[k, first + np.uint64(n)] = splines.dot(at.value, near) + at.beyond + gain
    means = np.empty(axis.size * width)
    _mean(outcomes, shock.weights, order, means)
    return means


@kernel
def _over_cash(
    grid: Grid, table: Array, cash: Array, holding: Array, addition: Rule, order: float
) -> Array:
    outcomes = np.empty((len(table), len(addition.weights), len(cash)))
    rows, columns = np.empty(len(cash)), np.empty(len(cash))
    for k in range(len(addition.weights)):
        for point in range(len(cash)):
            x = max(cash[point] + addition.points[k], CRUMB)
            rows[point] = position(grid.total, x + holding[point])
            columns[point] = position(grid.share, x / (x + holding[point]))
        for point in range(len(cash)):
            total = splines.stencil(grid.total, rows[point])
            share = splines.stencil(grid.share, columns[point])
            for node in range(len(table)):
                outcomes[node, k, point] = splines.apply(table, node, total, share)
    means = np.empty((len(table), len(cash)))
    for node in range(len(table)):
        _mean(outcomes[node], addition.weights, order, means[node])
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
    heaviest = 0  # with np.argmax, loading the kernel would import scipy.linalg
    for k in range(len(weights)):
        heaviest = k if weights[k] > weights[heaviest] else heaviest
    middle = outcomes[heaviest]
    for point in range(len(mean)):
        mean[point] = 0.0
    for k in range(len(weights)):
        row, weight = outcomes[k], weights[k]
        for point in range(len(mean)):
            mean[point] += weight * transform(row[point] - middle[point], order)
    for point in range(len(mean)):
        mean[point] = middle[point] + untransform(mean[point], order)
