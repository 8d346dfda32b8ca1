"""The outputs of `vilda`."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np
import xarray as xr

from lifesweep.errors import NumericalError
from lifesweep.models.interface import Cost
from lifesweep.models.shared import euler, solution
from lifesweep.models.shared.bellman import BellmanModel
from lifesweep.models.shared.lives import Block, Cohort
from lifesweep.models.shared.panels import Quantity, age_axis
from lifesweep.models.shared.policies import Policies
from lifesweep.models.shared.resolution import Resolution
from lifesweep.models.vilda import motion, pricing, simulator
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.simulator import MONEY
from lifesweep.models.vilda.solver import Solver
from lifesweep.numerics.quadrature import Array

_NO_ANNUITY = {"annuity": {"kind": "none"}}
_WELFARE = {
    "consumption_gain": Quantity(
        "fraction", "The rise in all consumption, with no annuities, that is worth as much"
    ),
    "certainty_equivalent": Quantity(MONEY, "The constant consumption that is worth as much"),
}


class Vilda(BellmanModel[Parameters]):
    """Variable investment-linked deferred annuities (Maurer et al. 2012)."""

    parameter_type = Parameters
    outputs = (*BellmanModel.outputs, "pricing")
    quantities = simulator.QUANTITIES
    levels: ClassVar[Mapping[str, Resolution]] = {
        "draft": Resolution(20, 10, 3, 2, 4, 3e-6),
        "standard": Resolution(27, 12, 4, 2, 5, 1e-6),
        "fine": Resolution(48, 21, 6, 3, 9, 1e-7),
    }

    @cached_property
    def solver(self) -> Solver:
        unloaded = self.parameters.replace({"annuity.loading": 0.0})
        shared = self._once(
            ("solver", unloaded, self.resolution),
            lambda: Solver(unloaded, self.resolution, self.states),
        )
        return shared.with_loading(self.parameters.annuity.loading)

    @cached_property
    def policies(self) -> Policies:
        return Policies(self.solver)

    def value(self) -> xr.DataArray:
        table = self.parameters.break_even
        wealth, holding = np.meshgrid(table.wealth, table.holding, indexing="ij")
        values = [self._value_at(age, wealth.ravel(), holding.ravel()) for age in table.ages]
        held = Quantity(MONEY, "Annuities already held, by their yearly payout")
        axes = {
            "age": age_axis(table.ages),
            "wealth": ("wealth", list(table.wealth), Quantity(MONEY, "Cash on hand").attrs()),
            "holding": ("holding", list(table.holding), held.attrs()),
        }
        return xr.DataArray(np.reshape(values, (-1, *wealth.shape)), axes, dims=list(axes))

    def welfare(self) -> xr.Dataset:
        return self.with_errors(Vilda._welfare, _WELFARE)

    def solution(self) -> xr.Dataset:
        trend = [motion.income_trend(self.parameters, age) for age in self.ages]
        about = Quantity(MONEY, "Permanent income when there has been no shock")
        return solution.annuitant_solution(self.solver).assign(
            permanent_income=("age", trend, about.attrs())
        )

    def pricing(self) -> xr.Dataset:
        return pricing.pricing(self.parameters)

    def simulate(self, block: Block) -> Iterator[Cohort]:
        if self.parameters.annuity.kind == "none":
            pairs = ((cohort, cohort) for cohort in self._lives(block))
        else:
            other = self.related(_NO_ANNUITY)._lives(block)
            pairs = (pair for pair in zip(self._lives(block), other, strict=True))
        for cohort, without in pairs:
            cohort.quantities["consumption_without"] = without.quantities["consumption"]
            yield cohort

    def euler_errors(self) -> Array:
        if min(self.solver.solved) >= self.parameters.income.retirement_age:
            self.solver.year(self.ages[0])
        return euler.euler_errors(self.solver)

    def solve_cost(self) -> Cost:
        size = self.resolution
        nodes = size.wealth_points * size.holding_points * len(self.ages)
        nodes *= size.mortality_points * size.second_mortality_points
        return Cost(1.2e-7 * nodes * size.shock_points, 80 * nodes, 1.2e5 * len(self.ages))

    @classmethod
    def _compile(cls) -> None:
        short = {"household.age": 65, "household.last_age": 68, "simulation.lives": 2}
        cls(Parameters().replace(short)).profiles()

    def _lives(self, block: Block) -> Iterator[Cohort]:
        return simulator.simulate(self.parameters, self.solver, self.policies, block)

    def _value_at(self, age: int, wealth: Array, payouts: Array) -> Array:
        """The log certainty equivalent, with no permanent shock and mortality on trend."""
        unit = motion.income_trend(self.parameters, age)
        cash, holding = wealth / unit, self.solver.terms(age).worth[:, None] * payouts / unit
        if (largest := (cash + holding).max()) > self.parameters.numerics.max_wealth / 2:
            raise NumericalError(
                f"wealth and annuities worth {largest:.0f} years of income at age {age} are too "
                f"near the top of the grid: raise numerics.max_wealth to {4 * largest:.0f}"
            )
        values = self.solver.choose(age, cash, holding).value
        return self.states.on_trend(age) @ values + np.log(unit)

    def _welfare(self) -> dict[str, float]:
        start = self.ages[0], np.array([self.parameters.household.wealth]), np.zeros(1)
        value, without = self._value_at(*start)[0], self.related(_NO_ANNUITY)._value_at(*start)[0]
        return {
            "consumption_gain": np.expm1(value - without),
            "certainty_equivalent": np.exp(value),
        }
