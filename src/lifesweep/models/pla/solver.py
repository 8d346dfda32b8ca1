"""The retiree's problem in `pla`, in the terms of the shared backward induction.

Money is real here, so a nominal amount shrinks with inflation. The annuity pays at the year's
end, as a part of its return: nothing is paid on the reserve that a year starts with.
"""

import numpy as np

from lifesweep.models.household.annuitant import Annuitant, Terms
from lifesweep.models.household.portfolio import tabulate_returns
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.pla import motion
from lifesweep.models.pla.parameters import Parameters
from lifesweep.models.pla.quadrature import market_nodes, mortality_projection
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.grids import Axis, Grid
from lifesweep.numerics.quadrature import Array, Rule

# Below these the grid is even: total wealth in pensions, and the share of it that is liquid.
_TOTAL_BEND, _SHARE_BEND = 0.25, 0.08
_ONE = np.ones(1)


class Solver(Annuitant):
    def __init__(
        self, parameters: Parameters, resolution: Resolution, states: MortalityStates
    ) -> None:
        annuity, preferences = parameters.annuity, parameters.preferences
        # The same totals with and without annuities, so that a comparison cancels their error.
        grid = Grid(
            resolution.wealth_axis(parameters.numerics.max_wealth, _TOTAL_BEND),
            Axis.up_to(1, resolution.holding_points if annuity.available else 1, _SHARE_BEND),
        )
        super().__init__(
            grid, states, preferences.risk_aversion, preferences.discount, resolution.tolerance
        )
        self.contract, self._parameters = motion.Contract(parameters), parameters
        self._market = market_nodes(parameters.market, annuity, resolution.shock_points)
        self._projection = mortality_projection(states)

    def value(self, wealth: float) -> float:
        """The log certainty equivalent at the first age, of liquid wealth and no annuity."""
        cash = wealth + self.income(self.first_age).points
        return float(self.value_on_trend(self.first_age, cash, np.zeros((len(self.states), 1)))[0])

    def terms(self, age: int) -> Terms:
        worth = self.contract.factor[age] * self._parameters.annuity.available
        ones = np.ones(len(self.states))
        return Terms(worth * ones, self.contract.units(age) * ones, 0 * ones, ones)

    def income(self, age: int) -> Rule:
        real = motion.pension(self._parameters, age) / motion.price_level(self._parameters, age)
        return Rule(real * _ONE, _ONE)

    def growth(self, age: int) -> Rule:
        return Rule(_ONE, _ONE)

    def returns(self, age: int) -> Array:
        (returns, weights), prices = self._market, 1 + self._parameters.market.inflation
        end = self.contract.year_end(age, self._excess_deaths(age)[:, None], returns)
        nominal = (1 + returns.bond, returns.stock - returns.bond, end.paid, end.reserve)
        real = [column / prices for column in nominal]
        return tabulate_returns(len(self.states), *real, 0.0, weights)

    def _excess_deaths(self, age: int) -> Array:
        """By mortality node. Sampling the kink at a few nodes would misjudge its mean.

        Excess deaths are q, less the assumed q, plus the shortfall that the insurer bears. Only
        the last has a kink, so only it is replaced by its best polynomial.
        """
        states, (deviations, projection) = self.states, self._projection
        q = 1 - states.process.survival(age, states.scale(age) * deviations)
        kinked = self.contract.excess_deaths(age, q) - q
        return 1 - states.survival(age) + projection @ kinked
