"""The choice of two risky shares: that of liquid savings, and that of the annuity's fund.

    next cash    = savings x (safe + liquid share x excess) + holding x payout
    next holding = holding x (growth + fund share x fund excess)

Both are in next year's unit of money, whose logarithm is `gain` higher. A share that a rule sets
is part of `safe` or `growth`, and has no excess.

While next year's purchase is interior, only the sum of the two risky positions matters. A
penalty on their difference, too small to cost any accuracy, then settles for equal shares.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from lifesweep.models.household.expectations import mean_by_node
from lifesweep.models.household.heirs import Heirs, blend, log_estate
from lifesweep.numerics.elementary import exp
from lifesweep.numerics.grids import CRUMB, Grid
from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.lanes import scratch
from lifesweep.numerics.maximise import FIRST, SECOND, TRIAL, Pair, X, Y, maximiser
from lifesweep.numerics.power_mean import transform, untransform
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.taylor import Taylor, evaluate, expand, load, save
from lifesweep.numerics.threads import spread

# Rows of `Portfolio.returns`.
SAFE, EXCESS, PAYOUT, GROWTH, FUND_EXCESS, WEIGHT, GAIN = range(7)


class Portfolio(NamedTuple):
    """One year's portfolio problem."""

    grid: Grid
    # The spline of the value after returns, by mortality node. If returns depend on the mortality
    # shock, there is one for each quadrature node of each mortality node.
    table: Array
    returns: Array  # by mortality node, quadrature node and the columns above
    order: float  # 1 - risk aversion
    tolerance: float
    indifference: float = 0.0  # a gain too small to be worth unequal shares
    heirs: Heirs | None = None


def tabulate_returns(nodes: int, *columns: Array | float) -> Array:
    """`Portfolio.returns` from its columns, each broadcast to (mortality node, quadrature node)."""
    returns = np.zeros((nodes, np.shape(columns[WEIGHT])[-1], GAIN + 1))
    for index, column in enumerate(columns):
        returns[:, :, index] = column
    return returns


@inline
def _tie_break(problem: Portfolio, node: int, savings: float, holding: float) -> float:
    both = (problem.returns[node, 0, EXCESS] != 0) & (problem.returns[node, 0, FUND_EXCESS] != 0)
    return 40 * problem.indifference * both * savings * holding / (savings + holding + CRUMB) ** 2


@inline
def _add(f: Taylor, v: Taylor, base: float, chance: float, order: float, step: Pair) -> Taylor:
    """Add to expected utility an outcome of log value v, whose arguments move by `step`."""
    utility, (dx, dy) = transform(v.value - base, order), step
    weight = chance * (1 + order * utility)
    return Taylor(
        f.value + chance * utility,
        f.x + weight * v.x * dx,
        f.y + weight * v.y * dy,
        f.xx + weight * (v.xx + order * v.x * v.x) * dx * dx,
        f.xy + weight * (v.xy + order * v.x * v.y) * dx * dy,
        f.yy + weight * (v.yy + order * v.y * v.y) * dy * dy,
    )


@inline
def _equivalent(f: Taylor, base: float, order: float) -> Taylor:
    """From expected utility back to the log certainty equivalent."""
    scale = 1 / (1 + order * f.value)
    x, y = f.x * scale, f.y * scale
    return Taylor(
        base + untransform(f.value, order),
        x,
        y,
        f.xx * scale - order * x * x,
        f.xy * scale - order * x * y,
        f.yy * scale - order * y * y,
    )


@inline
def _objective(state: tuple[Portfolio, int], batch: Array, count: int) -> None:
    """The log value of savings FIRST and holding SECOND, at the liquid share X and fund share Y."""
    problem, node = state
    returns, order = problem.returns, problem.order
    joint = len(problem.table) > len(returns)
    base, later = scratch(1), scratch(6)

    # 1. A survivor's expected utility, relative to that of the first outcome.
    for lane in range(count):
        save(batch, TRIAL, lane, Taylor(0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
    for k in range(returns.shape[1]):
        which = node * returns.shape[1] + k if joint else node
        safe, excess = returns[node, k, SAFE], returns[node, k, EXCESS]
        growth, fund_excess = returns[node, k, GROWTH], returns[node, k, FUND_EXCESS]
        payout, chance = returns[node, k, PAYOUT], returns[node, k, WEIGHT]
        gain = returns[node, k, GAIN]
        for lane in range(count):
            savings, holding = batch[FIRST, lane], batch[SECOND, lane]
            later[0, lane] = savings * (safe + batch[X, lane] * excess) + holding * payout
            later[1, lane] = holding * (growth + batch[Y, lane] * fund_excess)
            later[2, lane] = 0.0
        expand(problem.grid, problem.table, which, later, count)
        for lane in range(count):
            v, f = load(later, 0, lane), load(batch, TRIAL, lane)
            step = batch[FIRST, lane] * excess, batch[SECOND, lane] * fund_excess
            base[0, lane] = v.value + gain if k == 0 else base[0, lane]
            save(batch, TRIAL, lane, _add(f, v, base[0, lane] - gain, chance, order, step))

    # 2. Its log certainty equivalent, less the penalty.
    for lane in range(count):
        f = _equivalent(load(batch, TRIAL, lane), base[0, lane], order)
        gap = batch[X, lane] - batch[Y, lane]
        penalty = _tie_break(problem, node, batch[FIRST, lane], batch[SECOND, lane])
        f = Taylor(
            f.value - penalty * gap * gap,
            f.x - 2 * penalty * gap,
            f.y + 2 * penalty * gap,
            f.xx - 2 * penalty,
            f.xy + 2 * penalty,
            f.yy - 2 * penalty,
        )
        save(batch, TRIAL, lane, f)
    _with_heirs(problem.heirs, returns, node, batch, count)


@inline
def _with_heirs(heirs: Heirs | None, returns: Array, node: int, batch: Array, count: int) -> None:
    """Join the estate's value to the survivor's. With no heirs, none of this is compiled."""
    if heirs is None:
        return
    base, total, order = scratch(1), scratch(6), heirs.order
    for lane in range(count):
        base[0, lane] = log_estate(heirs, batch[FIRST, lane], 1.0)[0]
        save(total, 0, lane, Taylor(0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
    for k in range(returns.shape[1]):
        unit, chance = exp(returns[node, k, GAIN]), returns[node, k, WEIGHT]
        safe, excess = unit * returns[node, k, SAFE], unit * returns[node, k, EXCESS]
        for lane in range(count):
            value, slope = log_estate(heirs, batch[FIRST, lane], safe + batch[X, lane] * excess)
            v = Taylor(value, slope, 0.0, -slope * slope, 0.0, 0.0)
            step = (batch[FIRST, lane] + CRUMB) * excess, 0.0
            save(total, 0, lane, _add(load(total, 0, lane), v, base[0, lane], chance, order, step))
    share = heirs.share[node]
    for lane in range(count):
        dead = _equivalent(load(total, 0, lane), base[0, lane], order)
        save(batch, TRIAL, lane, blend(load(batch, TRIAL, lane), dead, share, order))


_maximise = maximiser(_objective)


def choose_shares(problem: Portfolio, savings: Array, holding: Array, shares: Array) -> Array:
    """The value of each (savings, holding), by mortality node and point.

    `shares` (by mortality node, point, and liquid or fund) brings guesses and takes the optima.
    """
    values = np.empty(savings.shape)
    spread(partial(_choose, problem, (savings, holding), shares, values), len(values), values.size)
    return values


def parts_of_value(
    problem: Portfolio, savings: Array, holding: Array, shares: Array
) -> tuple[Array, Array]:
    """At these shares, a survivor's log value, and the log factor that returns put on the estate.

    Where the estate outweighs all else, the first could not be had back from their mean.
    """
    assert problem.heirs is not None
    columns = np.moveaxis(problem.returns, -1, 0)[..., None]
    weights, gain = np.ascontiguousarray(columns[WEIGHT, ..., 0]), columns[GAIN]
    savings, holding, liquid, fund = (
        a[:, None] for a in (savings, holding, *shares.transpose(2, 0, 1))
    )
    earned = columns[SAFE] + liquid * columns[EXCESS]
    cash = savings * earned + holding * columns[PAYOUT]
    held = holding * (columns[GROWTH] + fund * columns[FUND_EXCESS])
    flat = (np.ascontiguousarray(part).reshape(len(part), -1) for part in (cash, held))
    alive = evaluate(problem.grid, problem.table, *flat).reshape(cash.shape) + gain
    saved = savings + CRUMB
    factor = np.log1p(saved / (problem.heirs.threshold + saved) * (earned * np.exp(gain) - 1))
    alive, factor = (np.ascontiguousarray(part) for part in (alive, factor))
    return mean_by_node(alive, weights, problem.order), mean_by_node(factor, weights, problem.order)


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
