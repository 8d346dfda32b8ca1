"""The ways in which next year can turn out, as a problem of choosing the bond's share."""

from typing import NamedTuple

import numpy as np

from lifesweep.models.household.expectations import mean_by_node
from lifesweep.models.household.portfolio import EXCESS, GAIN, SAFE, WEIGHT, Portfolio
from lifesweep.numerics import splines
from lifesweep.numerics.elementary import exp
from lifesweep.numerics.grids import CRUMB, Axis, Grid, position
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.lanes import dot_rows
from lifesweep.numerics.power_mean import transform
from lifesweep.numerics.quadrature import Array


class Outlook(NamedTuple):
    """One way in which next year can turn out, on next year's mortality nodes."""

    values: Array  # by node and wealth
    years: Array
    alive: bool
    growth: Array  # of the unit of money, by mortality shock
    shares: Array | None = None  # those chosen then, by node and savings


class Origin(NamedTuple):
    """The mortality states in which a year's choices are made: the nodes, or any others."""

    survival: Array
    transition: Array  # interpolation weights by state, the surprise, and next year's node


class Bond(NamedTuple):
    """Gross returns, by mortality shock."""

    safe: float
    excess: Array
    weights: Array


def tabulate(
    grid: Grid, bond: Bond, outlooks: list[Outlook], origin: Origin
) -> tuple[Array, Array, Array]:
    """`Portfolio.table` and `Portfolio.returns`, and by state the total weight of what follows."""
    states, shocks, nodes = origin.transition.shape
    transition, tables = origin.transition.reshape(-1, nodes), []
    returns, total = np.zeros((states, len(outlooks) * shocks, GAIN + 1)), np.zeros(states)
    for way, outlook in enumerate(outlooks):
        tables.append(
            (transition @ splines.fit(grid, outlook.values)[:, :, 0]).reshape(states, shocks, -1)
        )
        chance = origin.survival if outlook.alive else 1 - origin.survival
        later = chance, transition @ np.log(outlook.years), outlook.growth
        _add_way(returns, total, way, later, *bond)
    returns[:, :, WEIGHT] /= total[:, None]
    table = tables[0] if len(tables) == 1 else np.concatenate(tables, axis=1)
    return table.reshape(-1, table.shape[-1], 1), returns, total


@kernel
def _add_way(
    returns: Array,
    total: Array,
    way: int,
    later: tuple[Array, Array, Array],
    safe: float,
    excess: Array,
    weights: Array,
) -> None:
    chance, log_years, growth = later
    for shock in range(len(weights)):
        k, gain = way * len(weights) + shock, np.log(growth[shock])
        for state in range(len(total)):
            weight = (
                max(chance[state], 1e-200)
                * exp(log_years[state * len(weights) + shock])
                * weights[shock]
            )
            returns[state, k, SAFE] = safe / growth[shock]
            returns[state, k, EXCESS] = excess[shock] / growth[shock]
            returns[state, k, WEIGHT], returns[state, k, GAIN] = weight, gain
            total[state] += weight


def without_bond(problem: Portfolio, savings: Array) -> Array:
    """The value of these savings, by state and amount, where there is no share to search for."""
    outcomes = _outcomes(problem.grid.total, problem.table, problem.returns, savings)
    return mean_by_node(outcomes, problem.returns[:, :, WEIGHT].copy(), problem.order)


@kernel
def _outcomes(axis: Axis, table: Array, returns: Array, savings: Array) -> Array:
    """Returns are the same in all states, so one stencil serves them all."""
    states, ways = returns.shape[:2]
    outcomes, weights = np.empty((states, ways, len(savings))), np.empty((len(savings), 4))
    firsts, beyond = np.empty(len(savings), np.intp), np.empty(len(savings))
    for k in range(ways):
        if k == 0 or returns[0, k, SAFE] != returns[0, k - 1, SAFE]:
            for n in range(len(savings)):
                at = splines.stencil(
                    axis, position(axis, max(savings[n] * returns[0, k, SAFE], CRUMB))
                )
                firsts[n], beyond[n] = at.start, at.beyond
                weights[n, 0], weights[n, 1], weights[n, 2], weights[n, 3] = at.value
        for state in range(states):
            row, gain = (state * ways + k) * table.shape[1], returns[state, k, GAIN]
            for n in range(len(savings)):
                value = dot_rows(table, (row + firsts[n],), (1.0,), weights, 4 * n, 4)
                outcomes[state, k, n] = value + beyond[n] + gain
    return outcomes


@kernel
def is_concave(values: Array, wealth: Array, order: float) -> bool:
    """Whether utility is, at every node, so that a search for a share may start anywhere.

    A change in the age of retirement makes it convex nearby, and a search that started at next
    year's share could stay at a local optimum.
    """
    convex = 0
    for node in range(len(values)):
        # Up to the top but one: beyond the grid, the value is only extrapolated.
        for n in range(1, len(wealth) - 2):
            below = transform(values[node, n - 1] - values[node, n], order) * (
                wealth[n + 1] - wealth[n]
            )
            above = transform(values[node, n + 1] - values[node, n], order) * (
                wealth[n] - wealth[n - 1]
            )
            convex += below + above > 0
    return not convex
