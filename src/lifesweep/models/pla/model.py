"""The outputs of `pla`."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np
import xarray as xr
from scipy.optimize import brentq

from lifesweep.errors import NumericalError
from lifesweep.models.household import euler
from lifesweep.models.household.bellman import BellmanModel
from lifesweep.models.household.lives import Block, Cohort
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.policies import Policies
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.rules import largest_share
from lifesweep.models.interface import Cost
from lifesweep.models.pla import simulator, solution
from lifesweep.models.pla.parameters import Parameters
from lifesweep.models.pla.simulator import REAL
from lifesweep.models.pla.solver import Solver
from lifesweep.numerics.quadrature import Array

_LEAST_CASH = 0.01  # of the first pension, left after forgoing wealth
_LONG_LIFE, _MOST_POINTS = 30, 3.5  # a shorter life gets up to this many times the points
_WELFARE = {
    "wealth_forgone": Quantity(
        "fraction", "The share of initial wealth that access to the annuity is worth"
    ),
    "certainty_equivalent": Quantity(REAL, "Certainty-equivalent consumption"),
}


class Pla(BellmanModel[Parameters]):
    """Participating life annuities with a guaranteed rate (Rogalla 2014)."""

    parameter_type = Parameters
    quantities = simulator.QUANTITIES
    tiny = (("household.last_age", 68),)
    levels: ClassVar[Mapping[str, Resolution]] = {
        "draft": Resolution(16, 10, 3, 2, 3, 3e-6),
        "standard": Resolution(24, 16, 4, 2, 4, 1e-6),
        "fine": Resolution(42, 27, 5, 2, 5, 1e-7),
    }
    accuracies: ClassVar[Mapping[str, float]] = {"draft": 0.05, "standard": 0.005, "fine": 0.002}
    least_error: ClassVar[Mapping[str, float]] = {"draft": 0.025, "standard": 0.0035, "fine": 0.001}

    def resolution(self, levels: Mapping[str, Resolution] | None = None) -> Resolution:
        """Few years of shocks leave the kink sharp at which buying stops, and cost little."""
        more = min(max(_LONG_LIFE / len(self.ages), 1), _MOST_POINTS)
        return super().resolution(
            {
                level: size._replace(holding_points=round(more * size.holding_points))
                for level, size in (levels or self.levels).items()
            }
        )

    @cached_property
    def solver(self) -> Solver:
        resolution = self.resolution()
        return Solver(self.parameters, resolution, self.states(resolution))

    @cached_property
    def policies(self) -> Policies:
        return Policies(self.solver)

    def _imposed_sd(self) -> float:
        share = largest_share(self.parameters.household.stock_share)
        return share * self.parameters.market.log_stock_sd

    def value(self) -> float:
        return self.solver.value(self.parameters.household.wealth)

    def welfare(self) -> xr.Dataset:
        return self.with_errors(Pla._welfare, _WELFARE)

    def solution(self) -> xr.Dataset:
        return solution.tabulate(self)

    def simulate(self, block: Block) -> Iterator[Cohort]:
        return simulator.simulate(self.parameters, self.solver, self.policies, block)

    def euler_errors(self) -> Array:
        self.solver.year(self.ages[0])
        return euler.euler_errors(self.solver)

    def solve_cost(self, outputs: Collection[str]) -> Cost:
        size = self.resolution()
        points = size.wealth_axis(self.parameters.numerics.max_wealth, 1.0).size
        nodes = points * size.holding_points * len(self.ages)
        nodes *= size.mortality_points * size.second_mortality_points
        returns = 2 * size.shock_points * max(size.shock_points // 2, 2)
        return Cost(6e-8 * nodes * returns, 80 * nodes, 1.0e5 * len(self.ages))

    def _welfare(self) -> dict[str, float]:
        return {
            "wealth_forgone": self._wealth_forgone() if self.parameters.annuity.available else 0.0,
            "certainty_equivalent": np.exp(self.value()),
        }

    def _wealth_forgone(self) -> float:
        """The x at which wealth (1 - x) with the annuity is worth as much as wealth without it."""
        wealth = self.parameters.household.wealth
        without = self.related({"annuity.available": False}).value()

        def gain(forgone: float) -> float:
            return self.solver.value(wealth * (1 - forgone)) - without

        # Rounding can put a worthless annuity's figure just below 0: it is reported as it is.
        low, high = -0.5, 1 + (1 - _LEAST_CASH) / wealth
        if not gain(low) > 0 > gain(high):
            raise NumericalError(
                "no share of wealth makes up for access to the annuity: raise annuity.loading or "
                "household.wealth, or try numerics=fine"
            )
        return float(brentq(gain, low, high, xtol=1e-8))
