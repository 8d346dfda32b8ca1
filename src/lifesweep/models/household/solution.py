"""The `solution` output: values and policies on round, labelled states."""

import itertools
from collections.abc import Mapping

import numpy as np
import xarray as xr

from lifesweep.models.household.annuitant import Annuitant
from lifesweep.models.household.panels import Quantity, age_axis
from lifesweep.models.household.policies import split
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

UNITS = "years of permanent income"
_DECADE = (10, 11, 12.5, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90)
CASH = np.array([*(step / divisor for divisor in (100, 10, 1) for step in _DECADE), 100])
_HOLDINGS = np.array([0, 0.1, 0.25, 0.5, 1, 1.5, 2, 3])
_DEVIATIONS = ([-2.0, -1.0, 0.0, 1.0, 2.0], [-1.0, 0.0, 1.0])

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


def mortality_mixture(states: MortalityStates, age: int) -> Array:
    """Weights from the solver's nodes to the states of `mortality_axes`, by state and node."""
    deviations = list(itertools.product(*_DEVIATIONS[: len(states.axes)]))
    return states.basis(age, states.scale(age) * np.array(deviations))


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
    ages = range(solver.first_age, solver.last_age + 1)
    payouts = _HOLDINGS if solver.grid.share.size > 1 else _HOLDINGS[:1]
    axes = {
        "age": age_axis(ages),
        **mortality_axes(solver.states),
        "cash": xr.Variable("cash", CASH, Quantity(UNITS, "Cash on hand").attrs()),
        "holding": xr.Variable(
            "holding", payouts, Quantity(UNITS, "Annuities held, by their yearly payout").attrs()
        ),
    }
    cash, payouts = (part.ravel() for part in np.meshgrid(CASH, payouts, indexing="ij"))
    table = np.array([_annuitant_year(solver, age, cash, payouts) for age in ages])
    return labelled(table, _ANNUITANT, axes)


def _annuitant_year(solver: Annuitant, age: int, cash: Array, payouts: Array) -> list[Array]:
    terms, mixture = solver.terms(age), mortality_mixture(solver.states, age)
    holding = terms.worth[:, None] * payouts
    choice = solver.choose_best(age, cash, holding)
    holding = holding + terms.units[:, None] * choice.purchase
    # A nearly empty account still has a best share; an empty one would spoil the mixture.
    least = 1e-3 * cash
    funded = np.maximum(holding, least * (terms.worth[:, None] > 0))
    shares = solver.invest(age, np.maximum(choice.savings, least), funded)
    liquid, fund = (np.clip(mixture @ shares[..., account], 0, 1) for account in range(2))
    outlay, purchase = mixture @ (choice.savings + choice.purchase), mixture @ choice.purchase
    savings, purchase = np.reshape(split(outlay.ravel(), purchase.ravel()), (2, *outlay.shape))
    equivalent = mixture @ choice.value
    years = np.exp(mixture @ np.log(solver.years_alive(age)))[:, None]
    return [
        value_function(equivalent, years, solver.order),
        np.exp(equivalent),
        cash - savings - purchase,
        purchase,
        np.where(savings > 0, liquid, np.nan),
        np.where(payouts + purchase > 0, fund, np.nan),
    ]
