"""The laws of motion of `pla`, which the solver and the simulator both use. All are nominal.

The annuity holding is its reserve: the guaranteed payment times the annuity factor.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.models.pla.parameters import Annuity, Market, Parameters
from lifesweep.numerics.quadrature import Array


class Returns(NamedTuple):
    """Net returns over a year."""

    stock: Array
    bond: Array


class YearEnd(NamedTuple):
    """What a survivor gets for each unit of reserve held over a year."""

    guaranteed: float
    surplus: Array
    paid: Array  # in cash, the guaranteed payment included
    reserve: Array  # carried on


def price_level(parameters: Parameters, age: int) -> float:
    return (1 + parameters.market.inflation) ** (age - parameters.household.age)


def pension(parameters: Parameters, age: int) -> float:
    return (1 + parameters.income.indexation) ** (age - parameters.household.age)


def stock_return(market: Market, shock: Array) -> Array:
    return np.expm1(market.log_stock_mean + market.log_stock_sd * shock)


def yield_given_stock(market: Market, stock_shock: Array) -> tuple[Array, float]:
    """The mean and standard deviation of the yield, before its floor."""
    mean = market.yield_mean + market.yield_sd * market.correlation * stock_shock
    return mean, market.yield_sd * (1 - market.correlation**2) ** 0.5


def market_returns(market: Market, stock_shock: Array, yield_shock: Array) -> Returns:
    """From independent standard normal shocks."""
    mean, sd = yield_given_stock(market, stock_shock)
    return Returns(stock_return(market, stock_shock), np.maximum(mean + sd * yield_shock, 0))


def insurer_return(annuity: Annuity, returns: Returns) -> Array:
    return annuity.equity_share * returns.stock + (1 - annuity.equity_share) * returns.bond


class Contract:
    def __init__(self, parameters: Parameters) -> None:
        self._annuity, household = parameters.annuity, parameters.household
        ages = range(household.age, household.last_age)
        self.assumed_q = dict(zip(ages, parameters.pricing_table().tolist(), strict=True))
        # By age, the reserve for a payment of 1 at the end of each year of life.
        self.factor = {household.last_age: 0.0}
        for age in reversed(ages):
            survival = 1 - self.assumed_q[age]
            self.factor[age] = survival * (1 + self.factor[age + 1]) / (1 + self._annuity.gir)

    def units(self, age: int) -> float:
        """The reserve that a premium of 1 buys."""
        on_sale = self._annuity.available and self.factor[age] > 0
        return 1 / (1 + self._annuity.loading) if on_sale else 0.0

    def excess_deaths(self, age: int, q: Array) -> Array:
        """The actual chance of dying above the assumed one. The insurer bears any shortfall."""
        return np.maximum(q - self.assumed_q[age], 0)

    def year_end(self, age: int, excess_deaths: Array, returns: Returns) -> YearEnd:
        annuity, guaranteed = self._annuity, 1 / self.factor[age]
        reserve = guaranteed * self.factor[age + 1]
        from_mortality = (guaranteed + reserve) * excess_deaths
        from_assets = np.maximum(insurer_return(annuity, returns) - annuity.gir, 0)
        surplus = annuity.mortality_share * from_mortality + annuity.asset_share * from_assets
        # After the last payment there is no annuity left to add the surplus to.
        kept = surplus * (annuity.surplus == "annuitized" and reserve > 0)
        return YearEnd(guaranteed, surplus, guaranteed + surplus - kept, reserve + kept)
