"""The laws of motion of `pla`, which the solver and the simulator both use. All are nominal."""

from typing import NamedTuple

import numpy as np

from lifesweep.models.pla.parameters import Annuity, Market, Parameters
from lifesweep.numerics.quadrature import Array


class Returns(NamedTuple):
    """Net returns over a year."""

    stock: Array
    bond: Array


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
    """After the fee."""
    earned = annuity.equity_share * returns.stock + (1 - annuity.equity_share) * returns.bond
    return earned - annuity.fee * (1 + earned)
