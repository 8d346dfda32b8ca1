"""The best plan for an endowment of wealth and pension, and the wealth that matches a value.

A value is the logarithm of the certainty equivalent: U = annuity factor x u(exp(value)).
"""

import math
from typing import NamedTuple

from lifesweep.models.pooling.lifetime import Lifetime
from lifesweep.models.pooling.root import positive_root

_FIRST_REACH = 8.0
_ROUNDING = 4e-15  # of a logarithm of size 1, after the few dozen operations behind a value


class Plan(NamedTuple):
    reach: float
    depletion_years: float
    initial_consumption: float
    value: float
    residual: float  # of the budget, as a share of wealth


class Equivalent(NamedTuple):
    wealth: float
    rounding: float  # how far rounding in the value can move that wealth
    residual: float  # of the value


def best_plan(life: Lifetime, wealth: float, pension: float) -> Plan:
    if wealth == 0:
        return Plan(0.0, 0.0, pension, math.log(pension), 0.0)
    if pension == 0:
        shape = life.shape(math.inf)
        consumption = wealth / shape.cost
        return Plan(math.inf, math.inf, consumption, math.log(consumption) + shape.worth, 0.0)

    log_ratio = math.log(wealth) - math.log(pension)

    def overspending(reach: float) -> float:
        shape = life.shape(reach)
        return shape.fall + math.log(max(shape.cost, 1e-300)) - log_ratio

    reach = positive_root(overspending, _FIRST_REACH)
    shape = life.shape(reach)
    log_consumption = math.log(pension) + shape.fall
    value, residual = log_consumption + shape.worth, abs(overspending(reach))
    return Plan(reach, shape.depletion_years, math.exp(log_consumption), value, residual)


def equivalent_wealth(life: Lifetime, value: float, pension: float) -> Equivalent:
    """The wealth that, beside this pension and with no annuity, reaches this value."""
    if pension == 0:
        shape, residual = life.shape(math.inf), 0.0
        log_consumption = value - shape.worth
    else:
        gain = value - math.log(pension)

        def excess(reach: float) -> float:
            shape = life.shape(reach)
            return shape.fall + shape.worth - gain

        reach = positive_root(excess, _FIRST_REACH)
        shape, residual = life.shape(reach), abs(excess(reach))
        log_consumption = math.log(pension) + shape.fall
    # The envelope condition, dU / d wealth = u'(c(0)), gives wealth's response to the value.
    response = life.annuity_factor * math.exp(value - life.risk_aversion * shape.worth)
    rounding = response * (_ROUNDING * (1 + abs(value) + abs(shape.worth)) + residual)
    return Equivalent(math.exp(log_consumption) * shape.cost, rounding, residual)
