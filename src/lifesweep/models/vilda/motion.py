"""The laws of motion of `vilda`, which the solver and the simulator both use.

Money is in units of permanent income, lambda(t) H_t, frozen from the last working year.
"""

import numpy as np

from lifesweep.models.household.income_file import income_growth
from lifesweep.models.household.lives import Lognormal
from lifesweep.models.vilda.parameters import Income, Market, Parameters


def stock_return(market: Market) -> Lognormal:
    log_variance = np.log1p((market.stock_sd / (1 + market.stock_mean)) ** 2)
    return Lognormal(np.log1p(market.stock_mean) - log_variance / 2, np.sqrt(log_variance))


def income_trend(parameters: Parameters, age: int) -> float:
    """lambda(t), which is 1 at the first age."""
    linear, square, cube = parameters.income.profile

    def polynomial(t: int) -> float:
        return linear * t + square * t**2 / 10 + cube * t**3 / 100

    age = min(age, parameters.income.retirement_age - 1)
    if parameters.income.file:
        return income_growth(parameters.income.file, parameters.household.age, age)
    return float(np.exp(polynomial(age) - polynomial(parameters.household.age)))


def permanent_growth(parameters: Parameters, age: int) -> Lognormal:
    """The growth of permanent income from age - 1 to this age, apart from `shared_growth`."""
    income = parameters.income
    if age >= income.retirement_age:
        return Lognormal(0.0, 0.0)
    trend = np.log(income_trend(parameters, age) / income_trend(parameters, age - 1))
    own = income.permanent_sd * np.sqrt(1 - _correlation(parameters) ** 2)
    return Lognormal(trend + _log_mean(income, income.permanent_sd), own)


def shared_growth(parameters: Parameters, age: int) -> float:
    """The rise in log permanent income at this age, for each standard deviation of stocks."""
    working = age < parameters.income.retirement_age
    return working * _correlation(parameters) * parameters.income.permanent_sd


def _correlation(parameters: Parameters) -> float:
    return parameters.income.stock_correlation if parameters.market.stock_sd else 0.0


def earnings(income: Income, age: int) -> Lognormal:
    """The wage or the pension."""
    if age >= income.retirement_age:
        return Lognormal(np.log(income.replacement), 0.0)
    return Lognormal(_log_mean(income, income.transitory_sd), income.transitory_sd)


def _log_mean(income: Income, log_sd: float) -> float:
    return -(log_sd**2) / 2 if income.mean_one else 0.0
