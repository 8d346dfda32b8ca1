"""The `solution` of `longevity_bond`."""

import numpy as np
import xarray as xr

from lifesweep.models.household import solution
from lifesweep.models.household.panels import Quantity, age_axis
from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.solver import Plan, Solver
from lifesweep.models.longevity_bond.welfare import DOLLARS
from lifesweep.numerics.quadrature import Array

_SOLUTION = {
    **solution.VALUES,
    "bond_share": Quantity("fraction", "Longevity bonds in savings; NaN if nothing is saved"),
    "last_working_year": Quantity("fraction", "1 if a worker retires after this year, else 0"),
}


def tabulate(solver: Solver) -> xr.Dataset:
    """A retiree is one who stopped at the earliest age. States that cannot occur are NaN."""
    ages, income = range(solver.first_age, solver.last_age + 1), solver.parameters.income
    cash = Quantity(solution.UNITS, "Cash on hand")
    axes = {
        "age": age_axis(ages),
        "employment": xr.Variable("employment", ["working", "retired"]),
        **solution.mortality_axes(solver.states),
        "cash": xr.Variable("cash", solution.CASH, cash.attrs()),
    }
    states = len(solution.mortality_mixture(solver.states, ages[0]))
    table = np.full((len(ages), len(_SOLUTION), 2, states, len(solution.CASH)), np.nan)
    for year, age in enumerate(ages):
        if age <= income.latest_retirement:
            plans = solver.working(age)
            options = np.array([_choices(solver, age, plan) for plan in plans.values()])
            best = options[:, 1].argmax(axis=0)
            table[year, :-1, 0] = np.take_along_axis(options, best[None, None], axis=0)[0]
            table[year, -1, 0] = ~np.array(list(plans))[best]
        if age > income.earliest_retirement:
            table[year, :-1, 1] = _choices(
                solver, age, solver.retired(age, income.earliest_retirement)
            )
    trend = [motion.income_trend(income, min(age, income.latest_retirement)) for age in ages]
    about = Quantity(DOLLARS, "A worker's permanent income when there has been no shock")
    return solution.labelled(table, _SOLUTION, axes).assign(
        permanent_income=("age", trend, about.attrs())
    )


def _choices(solver: Solver, age: int, plan: Plan) -> list[Array]:
    mixture = solution.mortality_mixture(solver.states, age)
    values, savings = solver.choose(plan.spending, plan.log_leisure, solution.CASH)
    shares = np.zeros_like(savings)
    if plan.portfolio:
        shares = solver.invest(plan.portfolio, np.maximum(savings, 1e-3))[1]
    equivalent, savings = mixture @ values, np.maximum(mixture @ savings, 0)
    years = np.exp(mixture @ np.log(plan.years))[:, None]
    return [
        solution.value_function(equivalent, years, solver.order),
        np.exp(equivalent),
        solution.CASH - savings,
        np.where(savings > 1e-9, np.clip(mixture @ shares, 0, 1), np.nan),
    ]
