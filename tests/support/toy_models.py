"""Cheap models for testing sweeps: `model=toy_models:Toy`."""

import os
import signal
import time
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Literal

import numpy as np
import threadpoolctl
import xarray as xr
from pydantic import Field

from lifesweep.inputs.section import Section
from lifesweep.models import parameters as common
from lifesweep.models.interface import Cost, Model


class Fault(Section):
    kind: Literal["none", "raise", "kill", "kill_once", "hang", "raise_in_panel"] = "none"
    """`kill_once` needs `log`. `hang` waits until the file `gate` exists."""
    at: tuple[float, ...] = ()
    """The values of `x` that go wrong; all, if empty."""
    gate: str = ""


class Parameters(common.Parameters):
    x: float = Field(1.0, ge=0)
    y: float = 0.0
    loading: float = Field(0.0, ge=-0.9, le=2)
    bonus: float = 0.1
    """The break-even loading is `bonus * x`, against a benchmark without the bonus."""
    points: int = Field(4, ge=2)
    sleep: float = Field(0.0, ge=0)
    memory: float = 0.0
    """The bytes that the scenario claims to need."""
    log: str = ""
    """A file that gets a line "x pid output" whenever an output is begun."""
    fault: Fault = Fault()
    simulation: common.Simulation = common.Simulation(lives=10)


class Toy(Model[Parameters]):
    parameter_type = Parameters
    outputs = ("welfare", "profiles", "solution", "panel")
    default_search = common.BreakEven(parameter="loading", benchmark={"bonus": 0.0})
    ages = (60, 61, 62)

    def value(self) -> float:
        self._begin("value")
        p = self.parameters
        return p.y + p.bonus * p.x - p.loading

    def welfare(self) -> xr.Dataset:
        self._begin("welfare")
        gain = 10 * self.parameters.x + self.parameters.y
        return xr.Dataset({"gain": ((), gain, {"units": "1", "description": "10 x + y"})})

    def profiles(self) -> xr.Dataset:
        self._begin("profiles")
        mean = self._lives().mean(axis=0)
        return xr.Dataset({"consumption": ("age", mean)}, {"age": list(self.ages)})

    def solution(self) -> xr.Dataset:
        self._begin("solution")
        wealth = np.linspace(1, 2, self.parameters.points)
        value = self.parameters.x * np.outer(self.ages, wealth) + self.parameters.y
        coordinates = {"age": list(self.ages), "wealth": wealth}
        return xr.Dataset({"value": (("age", "wealth"), value)}, coordinates)

    def panel(self) -> Iterator[xr.Dataset]:
        self._begin("panel")
        lives = self._lives()
        for start in range(0, len(lives), 4):
            block = lives[start : start + 4]
            coordinates = {"life": start + np.arange(len(block)), "age": list(self.ages)}
            yield xr.Dataset({"consumption": (("life", "age"), block)}, coordinates)
            if self._fault() == "raise_in_panel":
                raise ZeroDivisionError("the toy panel broke")

    def diagnostics(self) -> dict[str, float]:
        return {"euler_mean": -6.0}

    def cost(self, outputs: Collection[str]) -> Cost:
        return Cost(self.parameters.sleep + 1e-3, self.parameters.memory, 1e3 * len(outputs))

    def _lives(self) -> np.ndarray:
        simulation = self.parameters.simulation
        draws = np.random.default_rng(simulation.seed).normal(size=(simulation.lives, 3))
        return self.parameters.x + draws

    def _fault(self) -> str:
        fault = self.parameters.fault
        return fault.kind if not fault.at or self.parameters.x in fault.at else "none"

    def _begin(self, output: str) -> None:
        p, fault = self.parameters, self._fault()
        if p.log:
            with open(p.log, "a") as log:
                log.write(f"{p.x} {os.getpid()} {output}\n")
        if p.sleep:
            self._once("sleep", lambda: time.sleep(p.sleep))
        if fault == "raise":
            raise ZeroDivisionError(f"the toy broke at x={p.x}")
        if fault == "kill" or (fault == "kill_once" and begun(p.log).count(p.x) == 1):
            os.kill(os.getpid(), signal.SIGKILL)
        while fault == "hang" and not os.path.exists(p.fault.gate):
            time.sleep(0.02)


class Threads(Toy):
    def welfare(self) -> xr.Dataset:
        return xr.Dataset({"threads": most_threads()})


def most_threads() -> int:
    return max(pool["num_threads"] for pool in threadpoolctl.threadpool_info())


def begun(log: str | Path, output: str | None = None) -> list[float]:
    """The value of `x` for each time that an output was begun."""
    lines = Path(log).read_text().splitlines() if Path(log).exists() else []
    return [float(x) for x, _, name in map(str.split, lines) if output in (None, name)]
