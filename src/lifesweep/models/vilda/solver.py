"""The household's problem in `vilda`, in the terms of the shared backward induction."""

import copy
from typing import Self

import numpy as np

from lifesweep.errors import NumericalError
from lifesweep.models.household.annuitant import Annuitant, Terms
from lifesweep.models.household.portfolio import tabulate_returns
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.grids import Axis, Grid
from lifesweep.numerics.quadrature import Array, Rule, lognormal_nodes

# Below these the grid is even: total wealth in years of income, and the share of it that is cash.
_TOTAL_BEND, _SHARE_BEND = 0.7, 0.03
_LEAST_BEND = 0.02


def _totals(parameters: Parameters, resolution: Resolution) -> Axis:
    """The value bends sharply at wealth near the pension, so a small pension needs more points."""
    top = parameters.numerics.max_wealth
    bend = min(_TOTAL_BEND, max(2 * parameters.income.replacement, _LEAST_BEND))
    points = resolution.wealth_points * np.log1p(top / bend) / np.log1p(top / _TOTAL_BEND)
    return resolution._replace(wealth_points=round(points)).wealth_axis(top, bend)


class Solver(Annuitant):
    def __init__(
        self, parameters: Parameters, resolution: Resolution, states: MortalityStates
    ) -> None:
        annuities, preferences = parameters.annuity.kind != "none", parameters.preferences
        grid = Grid(
            _totals(parameters, resolution),
            Axis.up_to(1, resolution.holding_points if annuities else 1, _SHARE_BEND),
        )
        super().__init__(
            grid, states, preferences.risk_aversion, preferences.discount, resolution.tolerance
        )
        self.contract = motion.Contract(parameters, states)
        self.loading = parameters.annuity.loading
        self._parameters, self._shock_points = parameters, resolution.shock_points
        self._stock = lognormal_nodes(*motion.stock_return(parameters.market), self._shock_points)
        self._terms: dict[int, Terms] = {}

    def with_loading(self, loading: float) -> Self:
        """The problem at another loading. Nothing is bought in retirement: reuse those years."""
        self.year(self._parameters.income.retirement_age)
        other = copy.copy(self)
        other.loading, other._terms = loading, {}
        other.solved = {
            age: year
            for age, year in self.solved.items()
            if age >= self._parameters.income.retirement_age
        }
        return other

    def value(self, age: int, wealth: Array, payouts: Array) -> Array:
        """The log certainty equivalent, with no permanent shock and mortality on trend."""
        unit = motion.income_trend(self._parameters, age)
        cash, holding = wealth / unit, self.terms(age).worth[:, None] * payouts / unit
        if (largest := (cash + holding).max()) > self._parameters.numerics.max_wealth / 2:
            raise NumericalError(
                f"wealth and annuities worth {largest:.0f} years of income at age {age} are too "
                f"near the top of the grid: raise numerics.max_wealth to {4 * largest:.0f}"
            )
        return self.value_on_trend(age, cash, holding) + np.log(unit)

    def terms(self, age: int) -> Terms:
        if age not in self._terms:
            self._terms[age] = self.contract.terms(age, self.loading)
        return self._terms[age]

    def income(self, age: int) -> Rule:
        return lognormal_nodes(*motion.earnings(self._parameters.income, age), self._shock_points)

    def growth(self, age: int) -> Rule:
        return lognormal_nodes(*motion.permanent_growth(self._parameters, age), self._shock_points)

    def returns(self, age: int) -> Array:
        stock, growth = self._stock, self.terms(age).growth[:, None]
        safe = 1 + self._parameters.market.rate
        excess = stock.points - safe
        return tabulate_returns(
            len(growth), safe, excess, 0.0, growth * safe, growth * excess, stock.weights
        )
