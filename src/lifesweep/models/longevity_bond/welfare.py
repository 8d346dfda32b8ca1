"""The welfare measures of `longevity_bond`."""

import numpy as np
from scipy.optimize import brentq

from lifesweep.models.household.panels import Quantity
from lifesweep.models.longevity_bond import motion, workers
from lifesweep.models.longevity_bond.parameters import Welfare
from lifesweep.models.longevity_bond.solver import Solver
from lifesweep.numerics.quadrature import Array

DOLLARS = "2007 dollars"
_AS_PAPER = "with welfare.discounting=riskless and welfare.leisure=actual"
FIGURES = {
    "consumption_gain": Quantity("fraction", "The bond's worth, as a rise in all consumption"),
    "gain_dollars": Quantity(DOLLARS, "The bond's worth, as a present value"),
    "gain_share_of_wealth": Quantity(
        "fraction",
        "The bond's worth at the earliest retirement age, over mean wealth there without it",
    ),
    "certainty_equivalent": Quantity(
        DOLLARS, "Certainty-equivalent consumption, at full leisure unless welfare.leisure=actual"
    ),
    "cash_equivalent": Quantity(DOLLARS, "The cash at the first age that is worth the bond"),
    "paper_gain_dollars": Quantity(DOLLARS, f"gain_dollars {_AS_PAPER}"),
    "paper_gain_share_of_wealth": Quantity("fraction", f"gain_share_of_wealth {_AS_PAPER}"),
}
SHARES_OF_WEALTH = ("gain_share_of_wealth", "paper_gain_share_of_wealth")
_PAPER = Welfare(discounting="riskless", leisure="actual")
_NO_WEALTH = 1e-3  # years of income: less cannot be told from the error of interpolation


def figures(solver: Solver, without: Solver) -> dict[str, float]:
    parameters, means = solver.parameters, workers.means(without)
    consumption, base = equivalent_consumption(solver), equivalent_consumption(without)
    wealth = means.wealth if means.wealth > _NO_WEALTH * means.income else np.nan
    years = parameters.income.earliest_retirement - solver.first_age
    table = {
        "consumption_gain": consumption / base - 1,
        "certainty_equivalent": consumption / _leisure(solver, parameters.welfare, means),
        "cash_equivalent": _cash_equivalent(without, start_value(solver)),
    }
    for prefix, rule in (("", parameters.welfare), ("paper_", _PAPER)):
        dollars = (consumption - base) / _leisure(solver, rule, means) * _price(solver, rule)
        table[f"{prefix}gain_dollars"] = dollars
        later = dollars * (1 + parameters.market.rate) ** years
        table[f"{prefix}gain_share_of_wealth"] = later / wealth
    return table


def start_value(solver: Solver, gift: float = 0.0) -> float:
    """The log certainty equivalent in dollars, over years alive and any bequest's weight."""
    unit, plans = _first_income(solver), solver.working(solver.first_age).values()
    cash = np.array([1 + (solver.parameters.household.wealth + gift) / unit])
    values = [solver.choose(plan.spending, plan.log_leisure, cash)[0][:, 0] for plan in plans]
    return float(solver.states.on_trend(solver.first_age) @ np.max(values, axis=0) + np.log(unit))


def equivalent_consumption(solver: Solver) -> float:
    """The c at which u(c) x the expected discounted years alive is the value, bequest included."""
    alive = _years_alive(solver)
    plan, *_ = solver.working(solver.first_age).values()
    ratio, value = _on_trend(solver, plan.years) / alive, start_value(solver)
    if solver.bequest is None:
        return float(np.exp(value))
    return float(np.exp(value + np.log(ratio) / solver.order if solver.order else value * ratio))


def _cash_equivalent(without: Solver, value: float) -> float:
    def shortfall(gift: float) -> float:
        return value - start_value(without, gift)

    # Numerical error can leave a worthless bond a little below zero.
    low, high = -_first_income(without) / 2, _first_income(without)
    while shortfall(high) > 0:
        low, high = high, 4 * high
    return 0.0 if shortfall(0) == 0 else float(brentq(shortfall, low, high, xtol=1e-7))


def _leisure(solver: Solver, rule: Welfare, means: workers.Means) -> float:
    """The consumption at full leisure that is worth a constant 1 at this rule's leisure.

    One path serves with and without the bond. Otherwise a change in the age of retirement would
    count as a gain or a loss, even where she is indifferent to it.
    """
    if rule.leisure == "full":
        return 1.0
    at_work = motion.log_leisure_at_work(solver.parameters.preferences)
    share, order = (
        means.working_years / _years_alive(solver),
        solver.parameters.preferences.time_order,
    )
    return float(
        (1 + share * np.expm1(order * at_work)) ** (1 / order) if order else np.exp(share * at_work)
    )


def _price(solver: Solver, rule: Welfare) -> float:
    """Of 1 a year from the first age."""
    discount = 1 / (1 + solver.parameters.market.rate)
    if rule.discounting == "survival":
        return _on_trend(solver, solver.states.annuity_due(discount)[0])
    return float(np.sum(discount ** np.arange(solver.last_age - solver.first_age + 1)))


def _years_alive(solver: Solver) -> float:
    return _on_trend(solver, solver.years_alive(solver.parameters.preferences.discount)[0])


def _first_income(solver: Solver) -> float:
    return motion.income_trend(solver.parameters, solver.first_age)


def _on_trend(solver: Solver, positive: Array) -> float:
    return float(np.exp(solver.states.on_trend(solver.first_age) @ np.log(positive)))
