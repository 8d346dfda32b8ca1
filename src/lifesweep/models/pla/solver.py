"""The retiree's problem in `pla`, in the terms of the shared backward induction.

Money is real here, so a nominal amount shrinks with inflation.
"""

import numpy as np

from lifesweep.models.household.annuitant import Annuitant, Market
from lifesweep.models.household.extent import Bends, Extent
from lifesweep.models.household.offer import Offer
from lifesweep.models.household.portfolio import Portfolio
from lifesweep.models.household.prices import Prices
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.household.spending import Spending
from lifesweep.models.pla import motion
from lifesweep.models.pla.contract import Guaranteed
from lifesweep.models.pla.parameters import Parameters
from lifesweep.models.pla.quadrature import market_nodes
from lifesweep.mortality.states import MortalityStates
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
        annuity = parameters.annuity
        # The same totals with and without annuities, so that a comparison cancels their error.
        top = _LEAD * max(wealth, parameters.household.wealth)
        sizes = resolution if annuity.available else resolution._replace(holding_points=1)
        extent = Extent.reaching(top, parameters.numerics, sizes, bends)
        self.contract, self._parameters = Guaranteed(parameters), parameters
        offer = Offer(
            self.contract if annuity.available else None,
            states,
            Prices(states, annuity.gir, annuity.payout_age or 0),
            parameters.purchase_ages(),
            annuity.equity_share,
            annuity.fee,
        )
        super().__init__(parameters, offer, extent, states, resolution)
        returns, weights = market_nodes(parameters.market, annuity, resolution.shock_points)
        prices = 1 + parameters.market.inflation
        self._market = Market(1 + returns.stock, 1 + returns.bond, weights, prices)

    def value(self, wealth: float) -> float:
        """The log certainty equivalent at the first age, of liquid wealth and no annuity."""
        cash = wealth + self.income(self.first_age).points
        return float(self.value_on_trend(self.first_age, cash, np.zeros((len(self.states), 1)))[0])

    def income(self, age: int) -> Rule:
        real = motion.pension(self._parameters, age) / motion.price_level(self._parameters, age)
        return Rule(real * _ONE, _ONE)

    def growth(self, age: int) -> Rule:
        return Rule(_ONE, _ONE)

    def market(self, age: int) -> Market:
        return self._market

    def between(self, age: int, factors: Array) -> tuple[Spending | None, Portfolio | None]:
        """This year's surplus has a kink in mortality, so the portfolio is chosen afresh."""
        spending, portfolio = super().between(age, factors)
        if spending is None or portfolio is None or len(self.states) == 1:
            return spending, portfolio
        portfolio = portfolio._replace(returns=self.returns(age, factors))
        savings, holding = (np.tile(part, (len(factors), 1)) for part in self.grid.points())
        shares = self.year(age).shares[self.states.basis(age, factors).argmax(axis=1)]
        table, heirs = self._invested(portfolio, savings, holding, shares)
        return spending._replace(table=table, heirs=heirs), portfolio
