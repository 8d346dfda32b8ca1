"""The outputs of `vilda`."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np
import xarray as xr

from lifesweep.models.household import euler
from lifesweep.models.household.bellman import BellmanModel
from lifesweep.models.household.contract import Contract
from lifesweep.models.household.lives import Block, Cohort
from lifesweep.models.household.offer import Offer
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.policies import Policies
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.rules import largest_share
from lifesweep.models.interface import Cost
from lifesweep.models.vilda import contracts, motion, pricing, solution, table
from lifesweep.models.vilda.holders import Holders
from lifesweep.models.vilda.luck import Laws, Luck
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.quantities import MONEY, QUANTITIES
from lifesweep.models.vilda.savers import Savers
from lifesweep.models.vilda.solver import Solver
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

_NO_ANNUITY = {"annuity": {"kind": "none"}}
_WELFARE = {
    "consumption_gain": Quantity(
        "fraction", "The worth of access to annuities, as a rise in all consumption"
    ),
    "certainty_equivalent": Quantity(MONEY, "Certainty-equivalent consumption"),
}


class Vilda(BellmanModel[Parameters]):
    """Variable investment-linked deferred annuities (Maurer et al. 2012)."""

    parameter_type = Parameters
    outputs = (*BellmanModel.outputs, "pricing")
    contract: ClassVar[type[Contract] | None] = None  # of `annuity.kind=own`
    quantities = QUANTITIES
    tiny = (("household.age", 65), ("household.last_age", 68))
    levels: ClassVar[Mapping[str, Resolution]] = {
        "draft": Resolution(27, 40, 3, 2, 5, 3e-6),
        "standard": Resolution(33, 70, 4, 2, 5, 1e-6),
        "fine": Resolution(57, 120, 5, 2, 9, 1e-7),
    }
    # Two annuities on one grid share most of their error, so comparing them needs fewer points.
    search_levels: ClassVar[Mapping[str, Resolution]] = {
        "draft": Resolution(18, 14, 5, 2, 4, 3e-6, values_only=True),
        "standard": Resolution(27, 20, 5, 2, 5, 1e-6, values_only=True),
        "fine": Resolution(39, 33, 7, 3, 9, 1e-7, values_only=True),
    }

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self._solvers: dict[Resolution, Solver] = {}

    def solver(self, levels: Mapping[str, Resolution] | None = None) -> Solver:
        resolution = self.resolution(levels)
        if self.parameters.annuity.kind == "none":
            # With one dimension it can afford more points.
            resolution = resolution._replace(wealth_points=3 * resolution.wealth_points)
        return self._solver_at(resolution)

    def _solver_at(self, resolution: Resolution) -> Solver:
        if resolution not in self._solvers:
            unloaded = self.parameters.replace({"annuity.loading": 0.0})
            states = self.states(resolution)
            shared = self._once(
                ("solver", unloaded, resolution),
                lambda: Solver(unloaded, resolution, states, self._offer(states)),
            )
            self._solvers[resolution] = shared.with_loading(self.parameters.annuity.loading)
        return self._solvers[resolution]

    def _offer(self, states: MortalityStates) -> Offer:
        return contracts.offer(self.parameters, states, self.contract)

    def _imposed_sd(self) -> float:
        rules = self.parameters.household.stock_share, self.parameters.annuity.fund_share
        return largest_share(*rules) * motion.stock_return(self.parameters.market).log_sd

    @cached_property
    def policies(self) -> Policies:
        return Policies(self.solver())

    def value(self) -> xr.DataArray:
        return table.value(self)

    def welfare(self) -> xr.Dataset:
        return self.with_errors(Vilda._welfare, _WELFARE)

    def solution(self) -> xr.Dataset:
        return solution.tabulate(self)

    def pricing(self) -> xr.Dataset:
        return pricing.pricing(self.parameters)

    def simulate(self, block: Block) -> Iterator[Cohort]:
        lives = self._lives(block)
        twins = self.related(_NO_ANNUITY)._lives(block) if isinstance(lives, Holders) else None

        def year(luck: Luck) -> Cohort:
            cohort = lives.live(luck)
            if twins is None:
                cohort.quantities["consumption_without"] = cohort.quantities["consumption"]
                return cohort
            without = twins.live(luck)
            cohort.quantities["consumption_without"] = without.quantities["consumption"].copy()
            return cohort._replace(outside=cohort.outside | without.outside)

        return map(year, self._laws.draw(self.solver().states, block))

    def euler_errors(self) -> Array:
        if not self._solvers:
            self.solver(self.search_levels).year(self.ages[0])
        return np.concatenate([euler.euler_errors(solver) for solver in self._solvers.values()])

    def solve_cost(self, outputs: Collection[str]) -> Cost:
        size = self.resolution(self.search_levels if "break_even" in outputs else None)
        points = size.wealth_axis(self.parameters.numerics.max_wealth, 1.0).size
        nodes = points * size.holding_points * len(self.ages)
        nodes *= size.mortality_points * size.second_mortality_points
        return Cost(5e-8 * nodes * size.shock_points, 80 * nodes, 1.2e5 * len(self.ages))

    @cached_property
    def _laws(self) -> Laws:
        return Laws(self.parameters)

    def _lives(self, block: Block) -> Holders | Savers:
        kind = Savers if self.parameters.annuity.kind == "none" else Holders
        return kind(self.parameters, self.solver(), self.policies, block)

    def _welfare(self) -> dict[str, float]:
        start = self.ages[0], np.array([self.parameters.household.wealth]), np.zeros(1)
        value = without = self.solver().value(*start)[0]
        if self.parameters.annuity.kind != "none":
            # On the same totals, so that the comparison cancels their error.
            without = self.related(_NO_ANNUITY)._solver_at(self.resolution()).value(*start)[0]
        return {
            "consumption_gain": np.expm1(value - without),
            "certainty_equivalent": np.exp(value),
        }
