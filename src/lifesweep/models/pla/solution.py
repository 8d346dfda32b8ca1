"""The `solution` output of `pla`."""

from typing import TYPE_CHECKING

import xarray as xr

from lifesweep.models.household import accuracy, solution
from lifesweep.models.household.extent import Bends
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.pla import motion
from lifesweep.models.pla.contract import Guaranteed
from lifesweep.models.pla.simulator import REAL
from lifesweep.models.pla.solver import Solver

if TYPE_CHECKING:
    from lifesweep.models.pla.model import Pla

# A policy follows the value's slopes and curvature, so it needs more points than the value does.
_LEVELS = {
    "draft": Resolution(30, 15, 4, 2, 4, 1e-6),
    "standard": Resolution(60, 30, 4, 2, 5, 1e-7),
    "fine": Resolution(72, 36, 5, 3, 6, 1e-8),
}
_BENDS = Bends(0.25, 0.2, 0.3)


def tabulate(model: "Pla") -> xr.Dataset:
    table = accuracy.with_errors(model, _table, solution.SHARES, _LEVELS)
    for variable in table.variables.values():
        if variable.attrs.get("units") == solution.UNITS:
            variable.attrs["units"] = REAL
    table["value"].attrs["description"] = "The value function, in utility of real consumption"
    table["holding"].attrs["description"] = "Annuities held, by their next guaranteed payment"
    prices = [motion.price_level(model.parameters, age) for age in model.ages]
    factors = [model.solver.contract.factor[age] for age in model.ages]
    about_prices = Quantity("ratio", "Nominal money for each unit of real money")
    about_factors = Quantity("years", "The reserve for a guaranteed payment of 1 a year")
    return table.assign(
        price_level=("age", prices, about_prices.attrs()),
        annuity_factor=("age", factors, about_factors.attrs()),
    )


def _table(model: "Pla") -> xr.Dataset:
    resolution = solution.off_trend(model.resolution(_LEVELS))
    reserve = solution.HOLDINGS[-1] * max(Guaranteed(model.parameters).factor.values())
    wealth = solution.CASH[-1] + reserve
    solver = Solver(model.parameters, resolution, model.states(resolution), wealth, _BENDS)
    table = solution.annuitant_solution(solver)
    return table.drop_vars(["fund_stock_share", "fund_stock_share_slack"])
