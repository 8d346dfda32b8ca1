"""The choice of two risky shares: that of liquid savings, and that of the annuity's fund.

    next cash    = savings x (safe + liquid share x excess) + holding x payout
    next holding = holding x (growth + fund share x fund excess)

While next year's purchase is interior, only the sum of the two risky positions matters. A
penalty on their difference, too small to cost any accuracy, then settles for equal shares.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from lifesweep.numerics.grids import CRUMB, Grid
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.lanes import scratch
from lifesweep.numerics.maximise import FIRST, SECOND, TRIAL, X, Y, maximiser
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.taylor import Taylor, expand, load, save
from lifesweep.numerics.threads import spread

# Rows of `Portfolio.returns`.
SAFE, EXCESS, PAYOUT, GROWTH, FUND_EXCESS, WEIGHT = range(6)


class Portfolio(NamedTuple):
    """One year's portfolio problem."""

    grid: Grid
    # The spline of the value after returns, by mortality node. If returns depend on the mortality
    # shock, there is one for each quadrature node of each mortality node.
    table: Array
    returns: Array  # by mortality node, quadrature node and the six columns above
    order: float  # 1 - risk aversion
    tolerance: float
    indifference: float = 0.0  # a gain too small to be worth unequal shares


def tabulate_returns(nodes: int, *columns: Array | float) -> Array:
    """`Portfolio.returns` from its columns, each broadcast to (mortality node, quadrature node)."""
    returns = np.empty((nodes, np.shape(columns[WEIGHT])[-1], len(columns)))
    for index, column in enumerate(columns):
        returns[:, :, index] = column
    return returns


@inline
def _tie_break(problem: Portfolio, node: int, savings: float, holding: float) -> float:
    scale = 40 * problem.indifference * (problem.returns[node, 0, FUND_EXCESS] != 0)
    return scale * savings * holding / (savings + holding + CRUMB) ** 2


@inline
def _objective(state: tuple[Portfolio, int], batch: Array, count: int) -> None:
    """The log value of savings FIRST and holding SECOND, at the liquid share X and fund share Y."""
    problem, node = state
    returns, order = problem.returns, problem.order
    joint = len(problem.table) > len(returns)
    base, later = scratch(1), scratch(6)

    # 1. Expected utility, relative to that of the first outcome, and its derivatives.
    for lane in range(count):
        save(batch, TRIAL, lane, Taylor(0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
    for k in range(returns.shape[1]):
        which = node * returns.shape[1] + k if joint else node
        safe, excess = returns[node, k, SAFE], returns[node, k, EXCESS]
        growth, fund_excess = returns[node, k, GROWTH], returns[node, k, FUND_EXCESS]
        payout, chance = returns[node, k, PAYOUT], returns[node, k, WEIGHT]
        for lane in range(count):
            savings, holding = batch[FIRST, lane], batch[SECOND, lane]
            later[0, lane] = savings * (safe + batch[X, lane] * excess) + holding * payout
            later[1, lane] = holding * (growth + batch[Y, lane] * fund_excess)
            later[2, lane] = 0.0
        expand(problem.grid, problem.table, which, later, count)
        for lane in range(count):
            v = load(later, 0, lane)
            dx, dy = batch[FIRST, lane] * excess, batch[SECOND, lane] * fund_excess
            base[0, lane] = v.value if k == 0 else base[0, lane]
            utility = transform(v.value - base[0, lane], order)
            weight, f = chance * (1 + order * utility), load(batch, TRIAL, lane)
            f = Taylor(
                f.value + chance * utility,
                f.x + weight * v.x * dx,
                f.y + weight * v.y * dy,
                f.xx + weight * (v.xx + order * v.x * v.x) * dx * dx,
                f.xy + weight * (v.xy + order * v.x * v.y) * dx * dy,
                f.yy + weight * (v.yy + order * v.y * v.y) * dy * dy,
            )
            save(batch, TRIAL, lane, f)

    # 2. Back to the log certainty equivalent.
    for lane in range(count):
        f = load(batch, TRIAL, lane)
        scale = 1 / (1 + order * f.value)
        x, y, gap = f.x * scale, f.y * scale, batch[X, lane] - batch[Y, lane]
        penalty = _tie_break(problem, node, batch[FIRST, lane], batch[SECOND, lane])
        f = Taylor(
            base[0, lane] + untransform(f.value, order) - penalty * gap * gap,
            x - 2 * penalty * gap,
            y + 2 * penalty * gap,
            f.xx * scale - order * x * x - 2 * penalty,
            f.xy * scale - order * x * y + 2 * penalty,
            f.yy * scale - order * y * y - 2 * penalty,
        )
        save(batch, TRIAL, lane, f)


_maximise = maximiser(_objective)


def choose_shares(problem: Portfolio, savings: Array, holding: Array, shares: Array) -> Array:
    """The value of each (savings, holding), by mortality node and point.

    `shares` (by mortality node, point, and liquid or fund) brings guesses and takes the optima.
    """
    values = np.empty(savings.shape)
    spread(partial(_choose, problem, (savings, holding), shares, values), len(values), values.size)
    return values


@kernel
def _choose(
    problem: Portfolio,
    states: tuple[Array, Array],
    shares: Array,
    values: Array,
    first: int,
    end: int,
) -> None:
    for node in range(first, end):
        saved, held, share, value = states[0][node], states[1][node], shares[node], values[node]
        upper = (1.0, 1.0 if problem.returns[node, 0, FUND_EXCESS] != 0 else 0.0)
        _maximise((problem, node), (saved, held), share, upper, problem.tolerance, value)
        for point in range(len(value)):
            gap = share[point, 0] - share[point, 1]
            value[point] += _tie_break(problem, node, saved[point], held[point]) * gap * gap
