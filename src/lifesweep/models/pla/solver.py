"""The retiree's problem in `pla`, in the terms of the shared backward induction.

Money is real here, so a nominal amount shrinks with inflation. The annuity pays at the year's
end, as a part of its return: nothing is paid on the reserve that a year starts with.
"""

import numpy as np

from lifesweep.models.household.annuitant import Annuitant, Terms
from lifesweep.models.household.extent import Bends, Extent
from lifesweep.models.household.portfolio import Portfolio, choose_shares, tabulate_returns
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.spending import Spending
from lifesweep.models.pla import motion
from lifesweep.models.pla.parameters import Parameters
from lifesweep.models.pla.quadrature import market_nodes, mortality_projection
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics import splines
from lifesweep.numerics.quadrature import Array, Rule

_BENDS = Bends(0.25, 0.08)  # the total is in pensions
_LEAD = 10.0  # how far the grid reaches beyond the wealth that it covers
_ONE = np.ones(1)


class Solver(Annuitant):
    """Its grid covers the starting wealth and `wealth`, and where they lead."""

    def __init__(
        self,
        parameters: Parameters,
        resolution: Resolution,
        states: MortalityStates,
        wealth: float = 0.0,
        bends: Bends = _BENDS,
    ) -> None:
        annuity, preferences = parameters.annuity, parameters.preferences
        # The same totals with and without annuities, so that a comparison cancels their error.
        top = _LEAD * max(wealth, parameters.household.wealth)
        sizes = resolution if annuity.available else resolution._replace(holding_points=1)
        extent = Extent.reaching(top, parameters.numerics, sizes, bends)
        super().__init__(
            extent, states, preferences.risk_aversion, preferences.discount, resolution.tolerance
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
        return self._returns(age, self._excess_deaths(age))

    def between(self, age: int, factors: Array) -> tuple[Spending | None, Portfolio | None]:
        """This year's surplus has a kink in mortality, so the portfolio is chosen afresh."""
        spending, portfolio = super().between(age, factors)
        if spending is None or portfolio is None or len(self.states) == 1:
            return spending, portfolio
        q = 1 - self.states.process.survival(age, factors)
        returns = self._returns(age, self.contract.excess_deaths(age, q))
        portfolio = portfolio._replace(returns=returns)
        savings, holding = (np.tile(part, (len(q), 1)) for part in self.grid.points())
        shares = self.year(age).shares[self.states.basis(age, factors).argmax(axis=1)]
        values = choose_shares(portfolio, savings, holding, shares)
        return spending._replace(table=splines.fit(self.grid, values)), portfolio

    def _returns(self, age: int, excess_deaths: Array) -> Array:
        (returns, weights), prices = self._market, 1 + self._parameters.market.inflation
        end = self.contract.year_end(age, excess_deaths[:, None], returns)
        nominal = (1 + returns.bond, returns.stock - returns.bond, end.paid, end.reserve)
        real = [column / prices for column in nominal]
        return tabulate_returns(len(excess_deaths), *real, 0.0, weights)

    def _excess_deaths(self, age: int) -> Array:
        """By mortality node. Sampling the kink at a few nodes would misjudge its mean.

        Excess deaths are q, less the assumed q, plus the shortfall that the insurer bears. Only
        the last has a kink, so only it is replaced by its best polynomial.
        """
        states, (deviations, projection) = self.states, self._projection
        q = 1 - states.process.survival(age, states.scale(age) * deviations)
        kinked = self.contract.excess_deaths(age, q) - q
        return 1 - states.survival(age) + projection @ kinked
