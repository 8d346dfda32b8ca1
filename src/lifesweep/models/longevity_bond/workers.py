"""Means over the working lives of people who have no bond, free of sampling error.

Their distribution over the solver's nodes is carried forward by the transpose of the
interpolation that would carry an expectation backward. A node's weight can thus be negative.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.solver import Plan, Solver
from lifesweep.numerics.grids import Axis
from lifesweep.numerics.quadrature import Array

_PEOPLE, _INCOME = range(2)  # the two distributions: of survivors, and of their permanent income


class Means(NamedTuple):
    wealth: float  # dollars, among survivors at the earliest retirement age, before its income
    income: float  # their permanent income
    working_years: float  # expected, and discounted as utility is


def means(solver: Solver) -> Means:
    parameters, axis = solver.parameters, solver.grid.total
    income, unit = parameters.income, motion.income_trend(parameters, solver.first_age)
    start = np.array([[1 + parameters.household.wealth / unit - solver.wage.points[0]]])
    mass = np.outer(solver.states.on_trend(solver.first_age), _spread(axis, start, np.ones(1)))
    mass = np.stack([mass, unit * mass])
    wealth, mean_income, years = parameters.household.wealth, unit, 1.0
    for age in range(solver.first_age, income.latest_retirement):
        plans = solver.working(age)
        mass = mass * _working_on(plans) * solver.survival(age)[:, None]
        savings = plans[True].savings
        saved = np.sum(mass[_INCOME] * savings)
        mass = _next_year(solver, age, np.stack([_spread(axis, savings, each) for each in mass]))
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
    for factor in np.unique(shared):
        growth, moved = factor * own.points, moves[:, shared == factor].sum(axis=1).T @ saved
        x = np.add.outer(wealth[:, None] / growth, wage.points - wage.points[0])
        for kind, weights in ((_PEOPLE, own.weights), (_INCOME, own.weights * growth)):
            chances = np.outer(weights, wage.weights).ravel()
            mass[kind] += moved[kind] @ _spread(axis, x.reshape(len(x), -1), chances)
    return mass


def _spread(axis: Axis, amounts: Array, weights: Array) -> Array:
    """By row, the weights of the amounts shared among the four nearest points, as a cubic would."""
    place = np.minimum(axis.density * np.log1p(amounts / axis.bend), axis.size - 1)
    first = np.clip(place.astype(int) - 1, 0, axis.size - 4)
    a, rows = place - first, len(amounts)
    b, c, d = a - 1, a - 2, a - 3
    first += axis.size * np.arange(rows)[:, None]
    parts = np.stack([b * c * d / -6, a * c * d / 2, a * b * d / -2, a * b * c / 6]) * weights
    points = np.add.outer(np.arange(4), first)
    shared = np.bincount(points.ravel(), parts.ravel(), rows * axis.size)
    return np.asarray(shared, float).reshape(rows, -1)
