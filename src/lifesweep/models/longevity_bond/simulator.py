"""Simulated lives in `longevity_bond`."""

from collections.abc import Iterator

import numpy as np

from lifesweep.models.household.lives import Block, Cohort, mortality_paths
from lifesweep.models.household.panels import Quantity
from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.solver import Plan, Solver
from lifesweep.models.longevity_bond.welfare import DOLLARS
from lifesweep.numerics.linear import interpolate, layered
from lifesweep.numerics.quadrature import Array

QUANTITIES = {
    "income": Quantity(DOLLARS, "The wage or the pension"),
    "consumption": Quantity(DOLLARS, "Consumption"),
    "wealth": Quantity(DOLLARS, "Wealth before the year's income"),
    "savings": Quantity(DOLLARS, "Wealth after the year's consumption"),
    "bond_share": Quantity("fraction", "Longevity bonds in savings, among those who have any"),
    "retired": Quantity("fraction", "Drawing a pension: the last working year is over"),
    "life_expectancy": Quantity("years", "Expected further whole years of life"),
}
_STILL_WORKING = -1


def simulate(solver: Solver, block: Block) -> Iterator[Cohort]:
    """Amounts are in units of permanent income, until they are reported."""
    parameters, states = solver.parameters, solver.states
    permanent_draws, transitory_draws = map(block.draws, ("permanent", "transitory"))
    noise = block.normals("bond")
    unit = np.full(block.size, motion.income_trend(parameters, solver.first_age))
    wealth, wage = parameters.household.wealth / unit, np.ones(block.size)
    retired_as = np.full(block.size, _STILL_WORKING)
    log_years = np.log(solver.years_alive(1.0))
    fates = mortality_paths(states.process, block, parameters.household.hazard_scale)
    for age, fate in enumerate(fates, solver.first_age):
        # 1. The year's choices.
        year, working = age - solver.first_age, retired_as == _STILL_WORKING
        mixture = np.broadcast_to(states.basis(age, fate.factors), (block.size, len(states)))
        income = np.where(working, wage, np.exp(mixture @ np.log(solver.pensions[year])))
        x = np.where(working, wealth + wage - solver.wage.points[0], wealth)
        savings, share = np.empty(block.size), np.empty(block.size)
        for plan, lives in _plans(solver, age, retired_as, x, mixture):
            savings[lives] = np.maximum(_look_up(solver, plan.savings, x[lives], mixture[lives]), 0)
            share[lives] = _look_up(solver, plan.shares, savings[lives], mixture[lives]).clip(0, 1)
        life_expectancy = np.expm1(mixture @ log_years[year])
        del mixture  # by far the largest array, and all blocks wait here at once
        yield Cohort(
            fate.survival,
            x > solver.x[0, -1],
            {
                "income": income * unit,
                "consumption": (wealth + income - savings) * unit,
                "wealth": wealth * unit,
                "savings": savings * unit,
                "bond_share": np.where(savings > 0, share, np.nan),
                "retired": 1.0 - working,
                "life_expectancy": life_expectancy,
            },
        )

        # 2. Returns, and next year's income.
        surprise = fate.shocks[:, 0] if states.axes else next(noise)
        growth = motion.own_growth(parameters, age + 1).draw(permanent_draws)
        growth = growth * motion.shared_growth(parameters.income, surprise)
        growth = np.where(retired_as == _STILL_WORKING, growth, 1.0)
        gross = 1 + parameters.market.rate + share * motion.excess_return(parameters, surprise)
        wealth, unit = savings * gross / growth, unit * growth
        wage = motion.wage(parameters.income).draw(transitory_draws)


def _plans(
    solver: Solver, age: int, retired_as: np.ndarray, x: Array, mixture: Array
) -> list[tuple[Plan, np.ndarray]]:
    """Each plan in use and the lives that follow it. Marks those whose last working year it is."""
    groups = [
        (solver.retired(age, int(kind)), np.flatnonzero(retired_as == kind))
        for kind in np.unique(retired_as[retired_as != _STILL_WORKING])
    ]
    workers = np.flatnonzero(retired_as == _STILL_WORKING)
    if len(workers):
        plans = solver.working(age)
        works_on = np.full(len(workers), True in plans)
        if len(plans) == 2:
            advantage = plans[True].values - plans[False].values
            works_on = _look_up(solver, advantage, x[workers], mixture[workers]) > 0
        groups += [(plan, workers[works_on == choice]) for choice, plan in plans.items()]
        retired_as[workers[~works_on]] = solver.retirement_class(age)
    return groups


def _look_up(solver: Solver, table: Array, x: Array, mixture: Array) -> Array:
    return interpolate(solver.grid, layered(table[..., None]), x, np.zeros_like(x), mixture)[0]
