"""Functions with known indices and optima, as a user's own model: `model=study_models:Curves`."""

import math
import os
import signal
from pathlib import Path

import xarray as xr
from pydantic import Field

import lifesweep


class Parameters(lifesweep.Parameters):
    x: float = Field(0.0, ge=-4, le=4)
    y: float = 0.0
    z: float = 0.0
    centre: float = 0.3
    steps: int = 1
    error: float = 0.0
    """The numerical error that `peak` and `total` claim."""
    fails_above: float = 9.0
    """Of x."""
    log: str = ""
    """A file that gets a line for each solve that ends."""
    dies_after: int = 0
    """The process is killed, once, when the log has this many lines."""


class Curves(lifesweep.Model[Parameters]):
    parameter_type = Parameters
    outputs = ("welfare", "by_age")

    def welfare(self):
        p = self.parameters
        self._note()
        u, v = p.x - p.centre, p.y + 1.2
        figures = {
            "ishigami": math.sin(p.x) * (1 + 0.1 * p.z**4) + 7 * math.sin(p.y) ** 2,
            "peak": math.exp(-(u**2 + u * v + 2 * v**2) / 8),  # largest at u = v = 0
            "peak_error": p.error,
            "total": p.x + 2 * p.y,
            "total_error": p.error,
            "cube": p.x**3 + p.y,
            "square": p.x**2,
            "ridge": (p.x + p.y - 0.7) ** 2,
            "valley": (0.8 - p.x) ** 2 + 100 * (p.y - p.x**2) ** 2,
            "two_wells": min((p.x + 1) ** 2, 9 * (p.x - 1.7) ** 2 - 0.2),
            "kink": abs(p.x - p.centre),
            "constant": 2.0,
        }
        return xr.Dataset(figures)

    def by_age(self):
        p = self.parameters
        values = [p.x, p.x + 2 * p.y, math.nan if p.x > 2 else p.y]
        mix = ("age", values, {"nan_means": "x is above 2"})
        return xr.Dataset({"mix": mix}, {"age": [60, 61, 62]})

    def _note(self):
        p = self.parameters
        if p.x > p.fails_above:
            raise ValueError("x is too large")
        if not p.log:
            return
        mark = Path(f"{p.log}.died")
        if p.dies_after and len(solves(p.log)) >= p.dies_after and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        with open(p.log, "a") as log:
            log.write(f"{p.x},{p.y},{p.z},{p.centre} {os.getpid()}\n")


def solves(log):
    """The point and the process of each."""
    lines = Path(log).read_text().splitlines() if Path(log).exists() else []
    return [tuple(line.split()) for line in lines]


SWEEP = "settings: {model: 'study_models:Curves', cluster: inline}\n"
ISHIGAMI = f"""{SWEEP}
sampled:
  method: saltelli
  draws: 16
  keys:
    x: uniform({-math.pi}, {math.pi})
    y: uniform({-math.pi}, {math.pi})
    z: uniform({-math.pi}, {math.pi})
"""
