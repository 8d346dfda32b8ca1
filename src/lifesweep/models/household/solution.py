"""The `solution` output: values and policies on round, labelled states."""

import itertools
from collections.abc import Mapping

import numpy as np
import xarray as xr

from lifesweep.models.household.annuitant import Annuitant, mix_positive, spend_best
from lifesweep.models.household.panels import Quantity, age_axis
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.shares import reported_shares
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

UNITS = "years of permanent income"
_DECADE = (10, 11, 12.5, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90)
CASH = np.array([*(step / divisor for divisor in (100, 10, 1) for step in _DECADE), 100])
HOLDINGS = np.array([0, 0.1, 0.25, 0.5, 1, 1.5, 2, 3])
_DEVIATIONS = ([-2.0, -1.0, 0.0, 1.0, 2.0], [-1.0, 0.0, 1.0])
_EMPTY = 1e-4  # of cash: an account that is empty is given this, to have a best share
_TRIFLE = 0.005  # of cash: the share of smaller savings is too slight a matter to vouch for
SHARES = ("stock_share", "fund_stock_share")

VALUES = {
    "value": Quantity("utility", "The value function, at a permanent income of 1"),
    "certainty_equivalent": Quantity(UNITS, "The constant consumption that is worth as much"),
    "consumption": Quantity(UNITS, "Consumption"),
}
_ANNUITANT = {
    **VALUES,
    "purchase": Quantity(UNITS, "Money spent on annuities"),
    "stock_share": Quantity("fraction", "Stocks in liquid savings; NaN if nothing is saved"),
    "fund_stock_share": Quantity("fraction", "Stocks in the annuity's fund; NaN if it is empty"),
    **{f"{name}_slack": Quantity("fraction", "How far it can move at no cost") for name in SHARES},
}


def mortality_axes(states: MortalityStates) -> dict[str, xr.Variable]:
    return {
        f"mortality_{factor}": xr.Variable(
            f"mortality_{factor}",
            deviations,
            {
                "units": "standard deviations at that age",
                "description": f"Mortality factor {factor}: 0 is the trend, more is deadlier",
            },
        )
        for factor, deviations in enumerate(_DEVIATIONS[: len(states.axes)], 1)
    }


def mortality_factors(states: MortalityStates, age: int) -> Array:
    """The states of `mortality_axes`, by state and factor."""
    return states.scale(age) * np.array(list(itertools.product(*_DEVIATIONS[: len(states.axes)])))


def mortality_mixture(states: MortalityStates, age: int) -> Array:
    """Weights from the solver's nodes to the states of `mortality_axes`, by state and node."""
    return states.basis(age, mortality_factors(states, age))


def off_trend(resolution: Resolution) -> Resolution:
    """A check on so few mortality nodes would mostly show its own error, so it takes more.

    One node ignores a factor, and three cannot follow the oldest ages far from the trend.
    """
    if resolution.second_mortality_points > 1:
        return resolution
    first = resolution.mortality_points + 2
    return resolution._replace(mortality_points=first, second_mortality_points=3)


def value_function(log_equivalent: Array, years_alive: Array, order: float) -> Array:
    return years_alive * (np.exp(order * log_equivalent) / order if order else log_equivalent)


def labelled(
    table: Array, quantities: Mapping[str, Quantity], axes: Mapping[str, xr.Variable]
) -> xr.Dataset:
    """A Dataset from a table that runs by age, quantity, and then the other axes."""
    shape = [axis.size for axis in axes.values()]
    variables = {}
    for column, (name, quantity) in enumerate(quantities.items()):
        # Utility spans too many orders of magnitude for single precision.
        values = table[:, column].astype(float if name == "value" else np.float32)
        variables[name] = (tuple(axes), values.reshape(shape), quantity.attrs())
    return xr.Dataset(variables, axes)


def annuitant_solution(solver: Annuitant) -> xr.Dataset:
    """It uses the solver up: each year is dropped once tabulated, since the grid is large."""
    ages = range(solver.first_age, solver.last_age + 1)
    payouts = HOLDINGS if solver.grid.share.size > 1 else HOLDINGS[:1]
    axes = {
        "age": age_axis(ages),
        **mortality_axes(solver.states),
        "cash": xr.Variable("cash", CASH, Quantity(UNITS, "Cash on hand").attrs()),
        "holding": xr.Variable(
            "holding", payouts, Quantity(UNITS, "Annuities held, by their yearly payout").attrs()
        ),
    }
    cash, payouts = (part.ravel() for part in np.meshgrid(CASH, payouts, indexing="ij"))
    years = []
    for age in reversed(ages):
        years.append(_annuitant_year(solver, age, cash, payouts))
        solver.solved.pop(age + 1, None)
    return labelled(np.array(years[::-1]), _ANNUITANT, axes)


def _annuitant_year(solver: Annuitant, age: int, cash: Array, payouts: Array) -> list[Array]:
    terms, mixture = solver.terms(age), mortality_mixture(solver.states, age)
    spending, portfolio = solver.between(age, mortality_factors(solver.states, age))
    worth, units = (mix_positive(mixture, part)[:, None] for part in (terms.worth, terms.units))
    cash, holding = np.tile(cash, (len(mixture), 1)), worth * payouts
    value, savings, purchase = spend_best(spending, age, cash, holding)
    holding = holding + units * purchase
    least = _EMPTY * cash
    accounts = np.maximum(savings, least), np.maximum(holding, least * (worth > 0))
    by_cash = (account.reshape(len(mixture), len(CASH), -1) for account in accounts)
    shares, slack = (x.reshape(*cash.shape, 2) for x in reported_shares(portfolio, age, *by_cash))
    slack[..., 0][savings < _TRIFLE * cash] = 1
    if portfolio is not None:
        slack *= np.isnan(solver.ruled(age, np.full(2, np.nan)))
        solver.ruled(age, shares)
    years = np.ones((1, 1)) if spending is None else spending.years[:, None]
    return [
        value_function(value, years, solver.order),
        np.exp(value),
        cash - savings - purchase,
        purchase,
        np.where(savings > 0, shares[..., 0], np.nan),
        np.where(holding > 0, shares[..., 1], np.nan),
        slack[..., 0],
        slack[..., 1],
    ]
