"""The household's problem in `vilda`, in the terms of the shared backward induction."""

import copy
from typing import Self

import numpy as np

from lifesweep.models.household.annuitant import Annuitant, Market
from lifesweep.models.household.extent import Bends, Extent
from lifesweep.models.household.offer import Offer
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array, Rule, lognormal_nodes, normal_nodes

_BENDS = Bends(0.7, 0.03)  # the total is in years of income
_LEAST_BEND = 0.02
_LEAD = 10.0  # how far the grid reaches beyond wealth that can be spent
_FUND_GROWTH = 0.06  # a year, allowed for a holding that cannot be spent yet
_STOREY = 4.0  # taller grids come in steps of this factor, so that states share them


def top_for(parameters: Parameters, age: int, cash: float, holding: float) -> float:
    """The top of a grid that covers a state, and where it leads."""
    waiting = max(parameters.payout_age() - age, 0)
    return float(_LEAD * (cash + holding * np.exp(_FUND_GROWTH * waiting)))


def _extent(parameters: Parameters, resolution: Resolution, top: float, bends: Bends) -> Extent:
    """The value bends sharply at wealth near the pension, so a small pension needs more points."""
    usual = parameters.numerics.max_wealth
    bend = min(bends.total, max(2 * parameters.income.replacement, _LEAST_BEND))
    points = resolution.wealth_points * np.log1p(usual / bend) / np.log1p(usual / bends.total)
    resolution = resolution._replace(wealth_points=round(points))
    if parameters.annuity.kind == "none":
        resolution = resolution._replace(holding_points=1)
    return Extent.reaching(top, parameters.numerics, resolution, bends._replace(total=bend))


class Solver(Annuitant):
    """Its grid covers the starting wealth, and reaches at least to `top`."""

    def __init__(
        self,
        parameters: Parameters,
        resolution: Resolution,
        states: MortalityStates,
        offer: Offer,
        top: float = 0.0,
        bends: Bends = _BENDS,
    ) -> None:
        household = parameters.household
        start = top_for(parameters, household.age, household.wealth, 0)
        self._covered = max(top, start, parameters.numerics.max_wealth)
        extent = _extent(parameters, resolution, self._covered, bends)
        super().__init__(parameters, offer, extent, states, resolution)
        self._resolution, self._bends = resolution, bends
        self._taller: dict[int, Solver] = {}  # shared between loadings
        self._loaded: dict[int, Solver] = {}  # those, at this loading
        self._parameters, self._shock_points = parameters, resolution.shock_points
        stock = lognormal_nodes(*motion.stock_return(parameters.market), self._shock_points)
        self._market = Market(stock.points, 1 + parameters.market.rate, stock.weights)
        self._incomes = [
            lognormal_nodes(*motion.earnings(parameters.income, age), self._shock_points)
            for age in (parameters.income.retirement_age - 1, parameters.income.retirement_age)
        ]

    def with_loading(self, loading: float) -> Self:
        """The problem at another loading. The years after the last purchase are reused."""
        if not self.offer.on_sale:
            return self
        unaffected = self.offer.on_sale.stop
        self.year(unaffected)
        other = copy.copy(self)
        other.loading, other._loaded = loading, {}
        other.solved = {age: year for age, year in self.solved.items() if age >= unaffected}
        return other

    def value(self, age: int, wealth: Array, payouts: Array) -> Array:
        """The log certainty equivalent, with no permanent shock and mortality on trend."""
        unit = motion.income_trend(self._parameters, age)
        cash, holding = wealth / unit, self.terms(age).worth[:, None] * payouts / unit
        fair = (self.states.on_trend(age) @ holding).max()
        solver = self._reaching(top_for(self._parameters, age, cash.max(), fair))
        return solver.value_on_trend(age, cash, holding) + np.log(unit)

    def _reaching(self, top: float) -> "Solver":
        """This problem, on a taller grid if it needs one."""
        storeys = int(np.ceil(np.log(top / self._covered) / np.log(_STOREY)))
        if storeys <= 0:
            return self
        if storeys not in self._taller:
            top = self._covered * _STOREY**storeys
            self._taller[storeys] = Solver(
                self._parameters, self._resolution, self.states, self.offer, top, self._bends
            )
        if storeys not in self._loaded:
            self._loaded[storeys] = self._taller[storeys].with_loading(self.loading)
        return self._loaded[storeys]

    def income(self, age: int) -> Rule:
        return self._incomes[age >= self._parameters.income.retirement_age]

    def growth(self, age: int) -> Rule:
        return lognormal_nodes(*motion.permanent_growth(self._parameters, age), self._shock_points)

    def market(self, age: int) -> Market:
        market, shared = self._market, motion.shared_growth(self._parameters, age + 1)
        if not shared:
            return market
        return market._replace(growth=np.exp(shared * normal_nodes(len(market.stock)).points))
