"""The `solution` output of `pla`."""

from typing import TYPE_CHECKING

import xarray as xr

from lifesweep.models.household import solution
from lifesweep.models.household.panels import Quantity
from lifesweep.models.pla import motion
from lifesweep.models.pla.simulator import REAL

if TYPE_CHECKING:
    from lifesweep.models.pla.model import Pla


def tabulate(model: "Pla") -> xr.Dataset:
    table = solution.annuitant_solution(model.solver).drop_vars("fund_stock_share")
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
