"""The `solution` output of `vilda`."""

from typing import TYPE_CHECKING

import xarray as xr

from lifesweep.models.household import solution
from lifesweep.models.household.panels import Quantity
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.simulator import MONEY

if TYPE_CHECKING:
    from lifesweep.models.vilda.model import Vilda


def tabulate(model: "Vilda") -> xr.Dataset:
    trend = [motion.income_trend(model.parameters, age) for age in model.ages]
    about = Quantity(MONEY, "Permanent income when there has been no shock")
    return solution.annuitant_solution(model.solver()).assign(
        permanent_income=("age", trend, about.attrs())
    )
