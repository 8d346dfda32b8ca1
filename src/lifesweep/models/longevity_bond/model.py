"""The outputs of `longevity_bond`."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np
import xarray as xr

from lifesweep.models.household.bellman import BellmanModel
from lifesweep.models.household.lives import Block, Cohort
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.interface import Cost
from lifesweep.models.longevity_bond import euler, motion, simulator, solution, welfare
from lifesweep.models.longevity_bond.parameters import Parameters
from lifesweep.models.longevity_bond.solver import Solver
from lifesweep.numerics.quadrature import Array


class LongevityBond(BellmanModel[Parameters]):
    """Hedging longevity risk with a bond, with a chosen retirement age (Cocco and Gomes 2012)."""

    parameter_type = Parameters
    quantities = simulator.QUANTITIES
    tiny = (
        ("household.age", 64),
        ("household.last_age", 71),
        ("preferences.bequest", "altruistic"),
    )
    levels: ClassVar[Mapping[str, Resolution]] = {
        "draft": Resolution(60, 1, 13, 2, 4, 1e-8, kinked=True),
        "standard": Resolution(96, 1, 21, 2, 5, 1e-9, kinked=True),
        "fine": Resolution(200, 1, 45, 3, 9, 1e-10, kinked=True),
    }

    # A share turns on second derivatives of the value, and so needs more than welfare does.
    _solution_levels: ClassVar[Mapping[str, Resolution]] = {
        "draft": Resolution(120, 1, 21, 2, 5, 1e-10, kinked=True),
        "standard": Resolution(260, 1, 37, 3, 9, 1e-11, kinked=True),
        "fine": Resolution(480, 1, 61, 3, 13, 1e-12, kinked=True),
    }

    @cached_property
    def solver(self) -> Solver:
        return Solver(self.parameters, self.resolution(), self.states(self.resolution()))

    def income_sds(self) -> tuple[float, float]:
        income = self.parameters.income
        return motion.wage(income)[1], motion.permanent_sd(income)

    def value(self) -> float:
        return welfare.start_value(self.solver)

    def welfare(self) -> xr.Dataset:
        table = self.with_errors(LongevityBond._welfare, welfare.FIGURES)
        for share in welfare.SHARES_OF_WEALTH:
            names = share, f"{share}_error"
            if any(table[name].isnull() for name in names):
                for name in names:
                    table[name] = table[name].copy(data=np.nan)
            for name in names:
                table[name].attrs["nan_means"] = "there is next to no wealth at that age"
        return table

    def solution(self) -> xr.Dataset:
        return solution.tabulate(self)

    def _solver_for(self, cash: float) -> Solver:
        """One whose policies hold up to this cash, at every age. It is large, so is not kept."""
        resolution = self.resolution(self._solution_levels)
        return Solver(self.parameters, resolution, self.states(resolution), cash)

    def simulate(self, block: Block) -> Iterator[Cohort]:
        return simulator.simulate(self.solver, block)

    def euler_errors(self) -> Array:
        return euler.euler_errors(self.solver)

    def solve_cost(self, outputs: Collection[str]) -> Cost:
        size = self.resolution(self._solution_levels if "solution" in outputs else None)
        nodes = size.wealth_points * size.mortality_points * len(self.ages)
        effort = {"none": 1, "joy_of_giving": 3, "altruistic": 12}[
            self.parameters.preferences.bequest
        ]
        memory = 8 * nodes * (size.shock_points + 5) * effort
        return Cost(2e-7 * nodes * size.shock_points * effort, memory, 2e4 * len(self.ages))

    def _welfare(self) -> dict[str, float]:
        without = self.related({"bond.available": False})
        return welfare.figures(self.solver, without.solver)
