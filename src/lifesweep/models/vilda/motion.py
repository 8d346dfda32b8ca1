"""The laws of motion of `vilda`, which the solver and the simulator both use.

Money is in units of permanent income, lambda(t) H_t, frozen from the last working year.

The annuity holding is a value, not the payout L. For the participating annuity it is the fair
value L f_t(A), which then grows by the fund's return / p whatever the mortality shock: the
adjustment factor and the change in price cancel. For the non-participating one it is L times
the fair price on trend. Either way nothing but the fund's return is unknown a year ahead.
"""

import numpy as np

from lifesweep.models.household.annuitant import Terms
from lifesweep.models.household.lives import Lognormal
from lifesweep.models.vilda.parameters import Income, Market, Parameters
from lifesweep.mortality.quantile import quantile_prices
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

# Survivors inherit the holdings of the dead. With fewer than this, what they get has no weight.
_LEAST_SURVIVAL = 1e-9


def stock_return(market: Market) -> Lognormal:
    log_variance = np.log1p((market.stock_sd / (1 + market.stock_mean)) ** 2)
    return Lognormal(np.log1p(market.stock_mean) - log_variance / 2, np.sqrt(log_variance))


def income_trend(parameters: Parameters, age: int) -> float:
    """lambda(t), which is 1 at the first age."""
    linear, square, cube = parameters.income.profile

    def polynomial(t: int) -> float:
        return linear * t + square * t**2 / 10 + cube * t**3 / 100

    age = min(age, parameters.income.retirement_age - 1)
    return float(np.exp(polynomial(age) - polynomial(parameters.household.age)))


def permanent_growth(parameters: Parameters, age: int) -> Lognormal:
    """The growth of permanent income from age - 1 to this age."""
    income = parameters.income
    if age >= income.retirement_age:
        return Lognormal(0.0, 0.0)
    trend = np.log(income_trend(parameters, age) / income_trend(parameters, age - 1))
    return Lognormal(trend + _log_mean(income, income.permanent_sd), income.permanent_sd)


def earnings(income: Income, age: int) -> Lognormal:
    """The wage or the pension."""
    if age >= income.retirement_age:
        return Lognormal(np.log(income.replacement), 0.0)
    return Lognormal(_log_mean(income, income.transitory_sd), income.transitory_sd)


def _log_mean(income: Income, log_sd: float) -> float:
    return -(log_sd**2) / 2 if income.mean_one else 0.0


class Contract:
    """The annuity's prices on the solver's own mortality nodes, so that fairness is exact."""

    def __init__(self, parameters: Parameters, states: MortalityStates) -> None:
        self._annuity, self._states = parameters.annuity, states
        self._first_age = parameters.household.age
        self._retirement_age = parameters.income.retirement_age
        if self._annuity.kind == "none":
            return
        discount = 1 / (1 + self._annuity.air)
        self._fair = states.annuity_due(discount, self._retirement_age)
        self._charged = self._fair
        if self._annuity.pricing == "quantile":
            self._charged = quantile_prices(
                states, discount, self._retirement_age, self._annuity.confidence
            )
        self._on_trend = np.exp(np.log(self._fair) @ states.on_trend(self._first_age))

    def terms(
        self, age: int, loading: float, factors: Array | None = None, mixture: Array | None = None
    ) -> Terms:
        """The terms on the mortality nodes, or else at these factors, given their basis."""
        year, retired = age - self._first_age, age >= self._retirement_age
        if self._annuity.kind == "none":
            return Terms(*np.zeros((4, len(self._states) if factors is None else 1)))
        fair = _at(self._fair[year], mixture)
        nothing = np.zeros(len(fair))
        participating = self._annuity.kind == "participating"
        worth = fair if participating else nothing + self._on_trend[year]
        if retired:
            units, payout = nothing, 1 / worth
        else:
            units, payout = worth / ((1 + loading) * _at(self._charged[year], mixture)), nothing
        if age == self._states.process.last_age:
            growth = nothing
        elif participating:
            growth = (1 - payout) / np.maximum(self._survival(age, factors), _LEAST_SURVIVAL)
        else:
            growth = self._on_trend[year + 1] / worth / (1 + retired * self._annuity.air)
        return Terms(worth, units, payout, growth)

    def _survival(self, age: int, factors: Array | None) -> Array:
        if factors is None:
            return self._states.survival(age)
        return self._states.process.survival(age, factors)

    def fair_value(self, age: int, mixture: Array) -> Array:
        """Of one unit of holding, this year's payout included."""
        if self._annuity.kind != "non_participating":
            return np.ones(1)
        year = age - self._first_age
        return _at(self._fair[year], mixture) / self._on_trend[year]


def _at(prices: Array, mixture: Array | None) -> Array:
    return prices if mixture is None else np.exp(mixture @ np.log(prices))
