"""How much cash a scenario's lives can come to hold, which the grid must cover."""

import numpy as np

from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.parameters import Parameters

_DEVIATIONS = 2.5  # of a life's accumulated shocks
_MARGIN = 2  # the coarser resolution stops at half the top
_HIGHEST = 1e8


def top(parameters: Parameters, cash: float = 0.0) -> float:
    """In years of permanent income, for the scenario's start and for `cash` at any age.

    It follows someone who is sure to reach the last age and spends as if no income were to come,
    and so saves more than anyone does. It is the same with and without the bond, so that the
    errors of the two solves cancel.
    """
    preferences, income, bond = parameters.preferences, parameters.income, parameters.bond
    first, last = parameters.household.age, parameters.household.last_age
    aversion = preferences.risk_aversion
    share = min(max(bond.premium, 0) / max(aversion * bond.volatility**2, 1e-12), 1)
    gross = 1 + parameters.market.rate + share * bond.premium

    # 1. By age, the log of savings over consumption.
    order = preferences.time_order
    patience = (np.log(preferences.discount) + order * np.log(gross)) / (1 - order)
    heir = {"none": -np.inf, "joy_of_giving": 0, "altruistic": np.log(last - first + 1)}
    weight = np.log(preferences.bequest_weight) / (1 - order)
    odds = [patience + heir[preferences.bequest] + weight]
    for _ in range(first, last):
        odds.append(patience + np.logaddexp(0, odds[-1]))

    # 2. The path without shocks, widened by them.
    held = 1 + parameters.household.wealth / motion.income_trend(parameters, first)
    most, variance = max(held, cash), 0.0
    for age in range(first + 1, last + 1):
        growth, earned = 0.0, income.replacement
        if age <= income.latest_retirement:
            growth, earned = motion.own_growth(parameters, age)[0], 1.0
            variance += motion.permanent_sd(income) ** 2
        variance += (share * bond.volatility) ** 2
        kept = np.exp(-np.logaddexp(0, -odds.pop()) - growth)
        held = max(held, cash) * kept * gross + earned
        most = max(most, held * np.exp(_DEVIATIONS * np.sqrt(variance)))
    return float(min(_MARGIN * most, _HIGHEST))
