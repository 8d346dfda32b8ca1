"""The welfare measures of `longevity_bond`."""

import numpy as np

from lifesweep.errors import NumericalError
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.portfolio import WEIGHT
from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.solver import Solver
from lifesweep.numerics.quadrature import Array

DOLLARS = "2007 dollars"
FIGURES = {
    "consumption_gain": Quantity("fraction", "The bond's worth, as a rise in all consumption"),
    "gain_dollars": Quantity(DOLLARS, "The bond's worth, as a present value"),
    "gain_share_of_wealth": Quantity(
        "fraction",
        "The bond's worth at the earliest retirement age, over mean wealth there without it",
    ),
    "certainty_equivalent": Quantity(DOLLARS, "Certainty-equivalent consumption, at full leisure"),
}
# A chance of survival is interpolated in logs, and one near zero would make the spline swing.
_LEAST_SURVIVAL = 1e-3
_NO_WEALTH = 1e-3  # years of income: less cannot be told from the error of interpolation


def figures(solver: Solver, without: Solver) -> dict[str, float]:
    parameters = solver.parameters
    safe, consumption = 1 + parameters.market.rate, equivalent_consumption(solver)
    gain = consumption / equivalent_consumption(without) - 1
    price = _on_trend(solver, solver.states.annuity_due(1 / safe)[0])
    dollars = consumption * gain / (1 + gain) * price
    years = parameters.income.earliest_retirement - solver.first_age
    wealth = mean_wealth_at_retirement(without)
    return {
        "consumption_gain": gain,
        "gain_dollars": dollars,
        "gain_share_of_wealth": dollars * safe**years / wealth if wealth > 0 else np.nan,
        "certainty_equivalent": consumption,
    }


def start_value(solver: Solver) -> float:
    """The log certainty equivalent in dollars, over years alive and any bequest's weight."""
    unit, plans = _first_income(solver), solver.working(solver.first_age).values()
    cash = np.array([1 + solver.parameters.household.wealth / unit])
    if cash[0] > solver.parameters.numerics.max_wealth / 2:
        raise NumericalError(
            f"household.wealth is {cash[0]:.0f} years of income, too near the top of the grid: "
            f"raise numerics.max_wealth to {4 * cash[0]:.0f}"
        )
    values = [solver.choose(plan.spending, plan.log_leisure, cash)[0][:, 0] for plan in plans]
    return float(solver.states.on_trend(solver.first_age) @ np.max(values, axis=0) + np.log(unit))


def equivalent_consumption(solver: Solver) -> float:
    """The c at which u(c) x the expected discounted years alive is the value, bequest included."""
    alive = _on_trend(solver, solver.states.annuity_due(solver.parameters.preferences.discount)[0])
    plan, *_ = solver.working(solver.first_age).values()
    ratio, value = _on_trend(solver, plan.years) / alive, start_value(solver)
    if solver.bequest is None:
        return float(np.exp(value))
    return float(np.exp(value + np.log(ratio) / solver.order if solver.order else value * ratio))


def mean_wealth_at_retirement(solver: Solver) -> float:
    """Among survivors, before that year's income, when there is no bond.

    The expectation is taken backward on the solver's grid, so it has no sampling error. To keep it
    positive it is that of wealth plus permanent income, less that of permanent income alone.
    """
    parameters, nodes = solver.parameters, solver.x[0]
    start, unit = solver.first_age, _first_income(solver)
    last = parameters.income.earliest_retirement
    if last == start:
        return parameters.household.wealth
    # Besides wealth, x holds the wage above its lowest.
    extra = solver.wage.weights @ solver.wage.points - solver.wage.points[0]
    amounts, (income, alive) = solver.x + 1, np.ones((2, len(solver.x)))
    for age in range(last - 1, start - 1, -1):
        outlook, growth = solver.at_work(age, np.log(amounts), alive, 1.0), solver.growth(age + 1)
        portfolio, alive = solver.portfolio(age, [outlook], 1.0)
        alive = np.maximum(alive, _LEAST_SURVIVAL * alive.max())
        later = np.exp(solver.invest(portfolio, solver.x)[0])
        savings = solver.working(age)[True].savings
        amounts = np.array([np.interp(*row) for row in zip(savings, solver.x, later, strict=True)])
        grown = np.exp(solver.transition(age) @ np.log(income)) * outlook.growth
        income = (portfolio.returns[..., WEIGHT] * grown).sum(1) * (growth.weights @ growth.points)
    x = 1 + parameters.household.wealth / unit - solver.wage.points[0]
    on_trend = solver.states.on_trend(start)
    mean_income = float(on_trend @ income)
    wealth = float(np.interp(x, nodes, on_trend @ amounts) - (1 + extra) * mean_income)
    if not wealth > -_NO_WEALTH * mean_income:
        raise unresolved_wealth(last)
    return unit * wealth if wealth > _NO_WEALTH * mean_income else 0.0


def unresolved_wealth(age: int) -> NumericalError:
    return NumericalError(
        f"the grid is too coarse for the mean wealth at {age}, which gain_share_of_wealth needs: "
        "raise numerics.mortality_points and numerics.wealth_points, or use numerics=fine"
    )


def _first_income(solver: Solver) -> float:
    return motion.income_trend(solver.parameters.income, solver.first_age)


def _on_trend(solver: Solver, positive: Array) -> float:
    return float(np.exp(solver.states.on_trend(solver.first_age) @ np.log(positive)))
