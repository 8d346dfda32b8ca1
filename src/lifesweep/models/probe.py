"""The scenario that `lifesweep doctor` sends through a cluster. It takes no time."""

import xarray as xr

from lifesweep.models.interface import Model
from lifesweep.models.parameters import Parameters


class Probe(Model[Parameters]):
    parameter_type = Parameters
    # One output returns to the driver, and the worker writes the other itself.
    outputs = default_outputs = ("welfare", "solution")

    def welfare(self) -> xr.Dataset:
        return xr.Dataset({"gain": 1.0})

    def solution(self) -> xr.Dataset:
        return xr.Dataset({"value": ("wealth", [1.0, 2.0])})
