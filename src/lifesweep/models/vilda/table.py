"""The values that the break-even table of `vilda` compares."""

from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from lifesweep.models.household.panels import Quantity, age_axis
from lifesweep.models.vilda.simulator import MONEY

if TYPE_CHECKING:
    from lifesweep.models.vilda.model import Vilda


def value(model: "Vilda") -> xr.DataArray:
    table = model.parameters.break_even
    wealth, holding = np.meshgrid(table.wealth, table.holding, indexing="ij")
    solver = model.solver(model.search_levels)
    values = [solver.value(age, wealth.ravel(), holding.ravel()) for age in table.ages]
    held = Quantity(MONEY, "Annuities already held, by their yearly payout")
    axes = {
        "age": age_axis(table.ages),
        "wealth": ("wealth", list(table.wealth), Quantity(MONEY, "Cash on hand").attrs()),
        "holding": ("holding", list(table.holding), held.attrs()),
    }
    return xr.DataArray(np.reshape(values, (-1, *wealth.shape)), axes, dims=list(axes))
