"""The best choices at the states that `solution` stores.

Each is made in the very state. A policy jumps where the age of retirement changes, so it cannot
be interpolated between the solver's mortality nodes.
"""

import itertools
from typing import NamedTuple

import numpy as np

from lifesweep.models.household import solution
from lifesweep.models.longevity_bond.solver import Plan, Solver
from lifesweep.numerics.quadrature import Array

_LEAST_SAVINGS = 1e-5  # years of income: with less, every share is worth the same to 16 digits
_SHARE_TOLERANCE = 1e-15


class Choices(NamedTuple):
    """By age, employment, mortality state and cash. NaN in states that cannot occur."""

    log_equivalent: Array
    years: Array
    savings: Array
    share: Array  # where nothing is saved, that of a first small amount
    stops: Array


def choices(solver: Solver, cash: Array) -> Choices:
    """A retiree is one who stopped at the earliest age."""
    income, axes = solver.parameters.income, solution.mortality_axes(solver.states)
    deviations = np.array(list(itertools.product(*(axis.values for axis in axes.values()))))
    ages = range(solver.first_age, solver.last_age + 1)
    table = np.full((len(Choices._fields), len(ages), 2, len(deviations), len(cash)), np.nan)
    for year, age in reversed(list(enumerate(ages))):
        origin = solver.origin(age, solver.states.scale(age) * deviations)
        if age <= income.latest_retirement:
            plans = solver.worker(age, cash, origin)
            options = np.array([_follow(solver, plan) for plan in plans.values()])
            best = options[:, 0].argmax(axis=0)
            table[:-1, year, 0] = np.take_along_axis(options, best[None, None], axis=0)[0]
            table[-1, year, 0] = ~np.array(list(plans))[best]
        if age > income.earliest_retirement:
            plan = solver.retiree(age, income.earliest_retirement, cash, origin)
            table[:-1, year, 1] = _follow(solver, plan)
    return Choices(*table)


def _follow(solver: Solver, plan: Plan) -> list[Array]:
    share = np.zeros_like(plan.savings)
    if plan.portfolio:
        # Next to a change in the age of retirement, each end can be a local optimum.
        portfolio = plan.portfolio._replace(tolerance=_SHARE_TOLERANCE)
        savings = np.maximum(plan.savings, _LEAST_SAVINGS)
        low, high = (solver.invest(portfolio, savings, start) for start in (0.0, 1.0))
        share = np.where(high[0] > low[0], high[1], low[1])
    return [plan.values, plan.years[:, None] + np.zeros_like(share), plan.savings, share]
