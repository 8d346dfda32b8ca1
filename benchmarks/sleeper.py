"""A model that needs no core, so that a small machine can hold many workers."""

import os
import time

import xarray as xr

import lifesweep
from lifesweep.models.interface import Cost

SECONDS = 1.0


class Parameters(lifesweep.Parameters):
    number: int = 0


class Sleeper(lifesweep.Model):
    parameter_type = Parameters
    outputs = ("welfare",)

    def welfare(self):
        began = time.time()
        time.sleep(SECONDS)
        return xr.Dataset({"began": began, "worker": os.getpid()})

    def cost(self, outputs):
        return Cost(SECONDS, 0, 100)
