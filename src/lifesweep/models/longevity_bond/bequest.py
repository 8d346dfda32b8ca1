"""What a bequest D is worth, as the log of a certainty equivalent and a weight in years.

Joy of giving is u(threshold + D) for one year. An altruistic bequest buys a fair annuity for a
child, who consumes it with a riskless income for life, under the mortality that then prevails.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.models.household.expectations import mean_by_node
from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.parameters import Parameters
from lifesweep.mortality.states import MortalityStates
from lifesweep.mortality.successors import successor_survival
from lifesweep.numerics.grids import Grid
from lifesweep.numerics.quadrature import Array


class Worth(NamedTuple):
    """On the mortality nodes of the year after death."""

    values: Array  # by node and bequest
    years: Array  # by node


class Bequest:
    def __init__(self, parameters: Parameters, states: MortalityStates, grid: Grid) -> None:
        self._parameters, self._states, self._grid = parameters, states, grid
        self._survival: dict[int, Array] = {}

    def worth(self, age: int, last_wage_age: int) -> Worth:
        """At death after this age, in units of the permanent income of `last_wage_age`."""
        preferences, amounts = self._parameters.preferences, self._grid.total.points()
        weight = np.full(len(self._states), preferences.bequest_weight)
        if preferences.bequest == "joy_of_giving":
            # Leaving nothing is infinitely bad, so the first node stands for a tiny amount.
            amounts = np.maximum(amounts + preferences.bequest_threshold, amounts[1] / 10)
            return Worth(np.tile(np.log(amounts), (len(weight), 1)), weight)

        alive = self._child_survival(age + 1)
        years = np.arange(alive.shape[1])
        price = alive @ (1 + self._parameters.market.rate) ** -years
        income, log_leisure = self._child_income()
        income /= motion.income_trend(self._parameters, last_wage_age)
        consumption = income[:, None] + amounts / price[:, None, None]
        weights = alive * preferences.discount**years
        total = weights.sum(axis=1)
        outcomes = np.log(consumption) + log_leisure[:, None]
        values = mean_by_node(outcomes, weights / total[:, None], preferences.time_order)
        return Worth(values, weight * total)

    def _child_survival(self, age: int) -> Array:
        if age not in self._survival:
            process = self._states.process
            later = age - process.first_age
            self._survival[age] = successor_survival(process, later, self._states.nodes(age))
        return self._survival[age]

    def _child_income(self) -> tuple[Array, Array]:
        """Income and log leisure by age. The pension starts at the earliest retirement age."""
        income, household = self._parameters.income, self._parameters.household
        ages = np.arange(household.age, household.last_age + 1)
        working = ages < income.earliest_retirement
        pension = income.replacement * motion.income_trend(
            self._parameters, income.earliest_retirement - 1
        )
        wages = [motion.income_trend(self._parameters, int(age)) for age in ages]
        leisure = motion.log_leisure_at_work(self._parameters.preferences)
        return np.where(working, wages, pension), np.where(working, leisure, 0.0)
