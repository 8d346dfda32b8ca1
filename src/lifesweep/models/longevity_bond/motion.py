"""The laws of motion of `longevity_bond`, which the solver and the simulator both use.

Money is in units of permanent income, frozen from the last working year. `surprise` is the
standard normal shock e to mortality: it is negative when lives lengthen.
"""

import numpy as np

from lifesweep.models.household.income_file import income_growth
from lifesweep.models.household.lives import Lognormal
from lifesweep.models.longevity_bond.parameters import Income, Parameters, Preferences
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array

_DOLLARS = 1477.7  # of 2007, in a thousand of 1992
_PERMANENT, _TRANSITORY = 0.01065, 0.0738  # the paper's Table 3


def income_trend(parameters: Parameters, age: int) -> float:
    """In 2007 dollars. A file gives the shape alone: income at the first age stays as it is."""
    income, first, shape = parameters.income, parameters.household.age, 1.0
    level = age if income.flat_from is None else income.flat_from
    if income.file:
        end = max(min(age, level, income.latest_retirement), first)
        shape, age = income_growth(income.file, first, end), first
    age = min(age, level)
    constant, linear, square, cube = income.profile
    log_income = constant + linear * age + square * age**2 / 10 + cube * age**3 / 100
    return income.scale * _DOLLARS * float(np.exp(log_income)) * shape


def wage(income: Income) -> Lognormal:
    return Lognormal(0.0, _log_sd(income, income.transitory_sd, _TRANSITORY))


def own_growth(parameters: Parameters, age: int) -> Lognormal:
    """The growth of permanent income into a working age, apart from `shared_growth`."""
    income = parameters.income
    trend = np.log(income_trend(parameters, age) / income_trend(parameters, age - 1))
    own = np.sqrt(1 - income.longevity_correlation**2)
    return Lognormal(trend, own * permanent_sd(income))


def shared_growth(income: Income, surprise: Array) -> Array:
    """The part of a worker's permanent shock that comes with longer lives."""
    return np.exp(-income.longevity_correlation * permanent_sd(income) * surprise)


def permanent_sd(income: Income) -> float:
    return _log_sd(income, income.permanent_sd, _PERMANENT)


def _log_sd(income: Income, chosen: float | None, printed: float) -> float:
    if chosen is not None:
        return chosen
    return printed if income.shocks == "as_printed" else printed**0.5


def excess_return(parameters: Parameters, surprise: Array) -> Array:
    """The bond's return above the riskless rate."""
    bond = parameters.bond
    return bond.available * (bond.premium - bond.volatility * surprise)


def log_leisure_at_work(preferences: Preferences) -> float:
    """Consuming C at work is worth consuming C x exp(this) in retirement."""
    return preferences.leisure_weight * float(np.log(preferences.work_leisure))


def pensions(parameters: Parameters, states: MortalityStates) -> Array:
    """By age and mortality node."""
    ages = range(states.process.first_age, states.process.last_age + 1)
    pension = np.full((len(ages), len(states)), parameters.income.replacement)
    if parameters.income.benefits == "fixed":
        return pension
    prices = states.annuity_due(1 / (1 + parameters.market.rate))
    on_trend = [states.on_trend(age) @ np.log(prices[year]) for year, age in enumerate(ages)]
    return pension * np.exp(on_trend)[:, None] / prices
