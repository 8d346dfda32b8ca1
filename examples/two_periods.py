"""A model of your own: a retiree lives one period for certain, and a second with some chance.

From this folder:  lifesweep run two_periods.yaml
"""

import math
from typing import Literal

import xarray as xr
from pydantic import Field

import lifesweep


class Saving(lifesweep.Section):
    kind: Literal["annuity", "bond"] = "annuity"
    loading: float = Field(0.0, gt=-1)
    """The mark-up on the annuity's fair price."""


class Parameters(lifesweep.Parameters):
    survival: float = Field(0.8, gt=0, le=1)
    """The chance of living in the second period."""
    wealth: float = Field(100.0, gt=0)
    saving: Saving = Saving()


class TwoPeriods(lifesweep.Model[Parameters]):
    """Maximise log(first) + survival log(second), where first + price x second = wealth."""

    parameter_type = Parameters
    outputs = ("welfare",)

    def price(self) -> float:
        saving = self.parameters.saving
        return (1 + saving.loading) * self.parameters.survival if saving.kind == "annuity" else 1

    def value(self) -> float:
        """The logarithm of the certainty equivalent, which break_even compares."""
        survival = self.parameters.survival
        first = self.parameters.wealth / (1 + survival)
        second = survival * first / self.price()
        return (math.log(first) + survival * math.log(second)) / (1 + survival)

    def welfare(self) -> xr.Dataset:
        about = {"units": "money", "description": "The constant consumption worth as much"}
        return xr.Dataset({"certainty_equivalent": ((), math.exp(self.value()), about)})
