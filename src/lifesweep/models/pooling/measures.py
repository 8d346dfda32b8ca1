"""The value of pooling in the large and in the small: the paper's equations 3 and 5."""

import math
from typing import NamedTuple

from lifesweep.models.pooling.lifetime import Lifetime
from lifesweep.models.pooling.solver import best_plan, equivalent_wealth


class Endowment(NamedTuple):
    wealth: float
    pension: float

    def after_buying(self, premium: float, price: float) -> "Endowment":
        return Endowment(self.wealth - premium, self.pension + premium / price)


class Figure(NamedTuple):
    value: float
    error: float
    residual: float = 0.0  # the largest left by the root searches behind it


UNDEFINED = Figure(math.nan, math.nan)


def annuity_price(life: Lifetime, loading: float) -> float:
    return (1 + loading) * life.annuity_factor


def compensation(life: Lifetime, start: Endowment, premium: float, price: float) -> Figure:
    """The extra wealth that is worth as much as spending `premium` on the annuity."""
    if premium == 0:
        return Figure(0.0, 0.0)
    plan = best_plan(life, *start.after_buying(premium, price))
    match = equivalent_wealth(life, plan.value, start.pension)
    return Figure(match.wealth - start.wealth, match.rounding, max(plan.residual, match.residual))


def pooling_value(life: Lifetime, start: Endowment, share: float, price: float) -> Figure:
    if start.wealth == 0:
        return UNDEFINED
    extra = compensation(life, start, share * start.wealth, price)
    return Figure(extra.value / start.wealth, extra.error / start.wealth, extra.residual)


def tontine_value(life: Lifetime, log_income: float) -> Figure:
    """`pooling_value`, where each 1 paid in is worth a certain exp(log_income) a year."""
    match = equivalent_wealth(life, log_income, 0.0)
    return Figure(match.wealth - 1, match.rounding)


def marginal_value(life: Lifetime, start: Endowment, price: float) -> Figure:
    return compensation(life, start, 1.0, price) if start.wealth >= 1 else UNDEFINED
