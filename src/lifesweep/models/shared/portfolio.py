"""The choice of two risky shares: that of liquid savings, and that of the annuity's fund.

    next cash    = savings x (safe + liquid share x excess) + holding x payout
    next holding = holding x (growth + fund share x fund excess)

While next year's purchase is interior, only the sum of the two risky positions matters. A
penalty on their difference, too small to cost any accuracy, then settles for equal shares.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.numerics.grids import CRUMB, Grid
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.maximise import maximiser
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.splines import Taylor, expand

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


def tabulate_returns(nodes: int, *columns: Array | float) -> Array:
    """`Portfolio.returns` from its columns, each broadcast to (mortality node, quadrature node)."""
    returns = np.empty((nodes, np.shape(columns[WEIGHT])[-1], len(columns)))
    for index, column in enumerate(columns):
        returns[:, :, index] = column
    return returns


@inline
def _tie_break(problem: Portfolio, savings: float, holding: float) -> float:
    return 40 * problem.tolerance * savings * holding / (savings + holding + CRUMB) ** 2


@inline
def _objective(state: tuple[Portfolio, int, float, float], liquid: float, fund: float) -> Taylor:
    problem, node, savings, holding = state
    returns, order = problem.returns, problem.order
    joint = len(problem.table) > len(returns)
    base = mean = x = y = xx = xy = yy = 0.0
    for k in range(returns.shape[1]):
        dx, dy = savings * returns[node, k, EXCESS], holding * returns[node, k, FUND_EXCESS]
        cash = savings * returns[node, k, SAFE] + liquid * dx + holding * returns[node, k, PAYOUT]
        held = holding * returns[node, k, GROWTH] + fund * dy
        which = node * returns.shape[1] + k if joint else node
        v = expand(problem.grid, problem.table, which, cash, held)
        base = v.value if k == 0 else base
        utility = transform(v.value - base, order)
        mean += returns[node, k, WEIGHT] * utility
        weight = returns[node, k, WEIGHT] * (1 + order * utility)
        x += weight * v.x * dx
        y += weight * v.y * dy
        xx += weight * (v.xx + order * v.x * v.x) * dx * dx
        xy += weight * (v.xy + order * v.x * v.y) * dx * dy
        yy += weight * (v.yy + order * v.y * v.y) * dy * dy
    scale = 1 / (1 + order * mean)
    x, y = x * scale, y * scale
    penalty, gap = _tie_break(problem, savings, holding), liquid - fund
    if returns[node, 0, FUND_EXCESS] == 0:
        penalty = 0.0
    return Taylor(
        base + untransform(mean, order) - penalty * gap * gap,
        x - 2 * penalty * gap,
        y + 2 * penalty * gap,
        xx * scale - order * x * x - 2 * penalty,
        xy * scale - order * x * y + 2 * penalty,
        yy * scale - order * y * y - 2 * penalty,
    )


_maximise = maximiser(_objective)


@kernel
def choose_shares(problem: Portfolio, savings: Array, holding: Array, shares: Array) -> Array:
    """The value of each (savings, holding), by mortality node and point.

    `shares` (by mortality node, point, and liquid or fund) brings guesses and takes the optima.
    """
    values = np.empty(savings.shape)
    for node in range(savings.shape[0]):
        has_fund = problem.returns[node, 0, FUND_EXCESS] != 0
        upper = (1.0, 1.0 if has_fund else 0.0)
        for point in range(savings.shape[1]):
            saved, held = savings[node, point], holding[node, point]
            start = (shares[node, point, 0], shares[node, point, 1] * upper[1])
            value, liquid, fund = _maximise(
                (problem, node, saved, held), start, upper, problem.tolerance
            )
            if has_fund:
                value += _tie_break(problem, saved, held) * (liquid - fund) ** 2
            values[node, point] = value
            shares[node, point, 0], shares[node, point, 1] = liquid, fund
    return values
