"""Means over the working lives of people who have no bond, free of sampling error.

Their distribution over the solver's nodes is carried forward by the transpose of the
interpolation that would carry an expectation backward. A node's weight can thus be negative.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.solver import Plan, Solver
from lifesweep.numerics.grids import Axis, position
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

_INCOME = 1  # of the two distributions: that of survivors, and that of their permanent income


class Means(NamedTuple):
    wealth: float  # dollars, among survivors at the earliest retirement age, before its income
    income: float  # their permanent income
    working_years: float  # expected, and discounted as utility is


def means(solver: Solver) -> Means:
    parameters, axis = solver.parameters, solver.grid.total
    income, unit = parameters.income, motion.income_trend(parameters, solver.first_age)
    start = np.array([[1 + parameters.household.wealth / unit - solver.wage.points[0]]])
    mass = _spread(axis, start, np.array([[[1.0]], [[unit]]]))
    mass = mass * solver.states.on_trend(solver.first_age)[:, None]
    wealth, mean_income, years = parameters.household.wealth, unit, 1.0
    for age in range(solver.first_age, income.latest_retirement):
        plans = solver.working(age)
        mass = mass * _working_on(plans) * solver.survival(age)[:, None]
        savings = plans[True].savings
        saved = np.sum(mass[_INCOME] * savings)
        mass = _next_year(solver, age, _spread(axis, savings, mass))
        people, earned = mass.sum(axis=(1, 2))
        years += people * parameters.preferences.discount ** (age + 1 - solver.first_age)
        if age + 1 == income.earliest_retirement:
            alive = people if people > 0 else np.nan
            wealth, mean_income = (1 + parameters.market.rate) * saved / alive, earned / alive
    return Means(float(wealth), float(mean_income), float(years))


def _working_on(plans: dict[bool, Plan]) -> Array | float:
    """The share of each node's cell of the grid in which she works on."""
    if len(plans) == 1:
        return 1.0
    advantage = plans[True].values - plans[False].values
    change = np.abs(np.gradient(advantage, axis=1)) + 1e-300
    return 0.5 + np.clip(advantage, -change / 2, change / 2) / change


def _next_year(solver: Solver, age: int, saved: Array) -> Array:
    """From the distributions over savings to those over next year's x."""
    parameters, axis, wage = solver.parameters, solver.grid.total, solver.wage
    own, surprise = solver.growth(age + 1), solver.surprise
    moves = solver.transition(age) * surprise.weights[:, None]
    shared = motion.shared_growth(parameters.income, surprise.points)
    mass, wealth = np.zeros_like(saved), (1 + parameters.market.rate) * solver.x[0]
    for factor in sorted(set(shared)):
        growth, moved = factor * own.points, moves[:, shared == factor].sum(axis=1).T @ saved
        x = np.add.outer(wealth[:, None] / growth, wage.points - wage.points[0])
        chances = np.multiply.outer([own.weights, own.weights * growth], wage.weights)
        mass += moved @ _spread(axis, x.reshape(len(x), -1), chances.reshape(2, 1, -1))
    return mass


@kernel
def _spread(axis: Axis, amounts: Array, weights: Array) -> Array:
    """The weights of each row of amounts, shared among the four nearest points as a cubic would.

    Weights run by distribution, row (or one for all rows) and amount.
    """
    shared, places = np.zeros((len(weights), len(amounts), axis.size)), np.empty(amounts.shape[1])
    for row in range(len(amounts)):
        for n in range(len(places)):
            places[n] = min(position(axis, amounts[row, n]), axis.size - 1.0)
        for kind in range(len(weights)):
            own, into = weights[kind, min(row, weights.shape[1] - 1)], shared[kind, row]
            for n in range(len(places)):
                first = min(max(int(places[n]) - 1, 0), axis.size - 4)
                a, weight = places[n] - first, own[n]
                b, c, d = a - 1, a - 2, a - 3
                for k, part in enumerate(
                    (b * c * d / -6, a * c * d / 2, a * b * d / -2, a * b * c / 6)
                ):
                    into[np.uint64(first + k)] += weight * part
    return shared
