"""Simulated lives in `vilda` that have no annuity: on their own, or beside those that do.

With no contract to ask, a whole year is one pass over lives that stay in the nearest cache.
"""

import numpy as np

from lifesweep.models.household.lives import Block, Cohort
from lifesweep.models.household.policies import Policies
from lifesweep.models.household.rules import share_at
from lifesweep.models.vilda.luck import Luck
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.quantities import HELD
from lifesweep.models.vilda.solver import Solver
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.linear import Line, look_up
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.single import Single

_REPORTED = "consumption", "income", "cash", "liquid_wealth", "stock_share"
_AT_ONCE = 400
_NOT_GIVEN = np.empty(0)


class Savers:
    """A block of lives."""

    def __init__(
        self, parameters: Parameters, solver: Solver, policies: Policies, block: Block
    ) -> None:
        self._solver, self._policies = solver, policies
        self._safe, self._rule = 1.0 + parameters.market.rate, parameters.household.stock_share
        self._wealth = np.full(block.size, parameters.household.wealth - 1.0)
        none = dict.fromkeys(
            ("purchases", "payouts", "annuity_wealth", HELD), block.each(np.zeros(1))
        )
        self._absent = none | {"fund_bond_share": np.broadcast_to(np.nan, block.size)}

    def live(self, luck: Luck) -> Cohort:
        policies, rule = self._policies, share_at(self._rule, luck.age)
        least = self._solver.income(luck.age).points[0]
        limits = (0.0, 1.0) if rule is None else (float(rule), float(rule))
        terms = *policies.lines(luck.age), (least, policies.top, self._safe, *limits)
        state = self._wealth, luck.unit, luck.income, luck.stocks, luck.growth
        amounts, self._wealth, outside, missed = _year(*terms, state, luck.mixture, _NOT_GIVEN)
        if missed:
            few = np.flatnonzero((state[0] + luck.income < least) | (amounts[0] <= 0))
            mixture = luck.mixture[few] if len(luck.mixture) > 1 else luck.mixture
            wealth, unit, income, *_ = theirs = tuple(part[few] for part in state)
            cash, none = wealth + income, np.zeros(len(few))
            found = np.array([amounts[3, few] / unit, none])
            savings, _ = policies.mended(luck.age, found, cash, cash - least, none, mixture)
            again = _year(*terms, theirs, mixture, savings)
            amounts[:, few], self._wealth[few] = again[:2]
        return Cohort(
            luck.fate.survival, outside, dict(zip(_REPORTED, amounts, strict=True), **self._absent)
        )


@kernel
def _year(
    saving: Line,
    investing: Line,
    terms: tuple[float, float, float, float, float],
    state: tuple[Array, ...],
    mixture: Array,
    given: Array,
) -> tuple[Array, Array, np.ndarray, int]:
    """The reported amounts, next year's wealth, who is beyond the grid, and how many were missed.

    Those are the lives whose savings the table cannot tell. They must be `given` in another call.
    """
    least, top, safe, lowest, highest = terms
    lives, missed, room = len(state[0]), 0, np.empty(_AT_ONCE, Single)
    amounts, later, outside = np.empty((5, lives)), np.empty(lives), np.zeros(lives, np.bool_)
    work, shortest = np.empty((3, _AT_ONCE)), -np.inf
    for at_zero in saving.pieces[0, 0]:
        # If nothing is saved at the table's lowest cash, nothing is saved below it either.
        shortest = 0.0 if at_zero else shortest
    for start in range(0, lives, _AT_ONCE):
        size, these = min(_AT_ONCE, lives - start), slice(start, start + _AT_ONCE)
        wealth, unit, income = state[0][these], state[1][these], state[2][these]
        stocks, growth, weights = state[3][these], state[4][these], mixture[these]
        x, savings, share, above = work[0, :size], work[1, :size], work[2, :size], 0
        for n in range(size):
            x[n] = wealth[n] + income[n] - least
            missed += x[n] < shortest
            above += x[n] > top
        for n in range(size if above else 0):
            outside[start + n] = x[n] > top
        if len(given):
            savings = given[these]
        else:
            look_up(saving, x, weights, savings, room)
            for n in range(size):
                savings[n] = max(savings[n], 0.0)
        look_up(investing, savings, weights, share, room)

        consumed, earned, cash = amounts[0, these], amounts[1, these], amounts[2, these]
        liquid, shares, grown = amounts[3, these], amounts[4, these], later[these]
        for n in range(size):
            saved, own = savings[n], unit[n]
            wage, whole = income[n], wealth[n] + income[n]
            earned[n], cash[n] = wage * own, whole * own
            consumed[n], liquid[n] = (whole - saved) * own, saved * own
            missed += whole <= saved
        for n in range(size):
            saved, risky = savings[n], min(max(share[n], lowest), highest)
            grown[n] = saved * (safe + risky * (stocks[n] - safe)) / growth[n]
            shares[n] = risky if saved > 0 else np.nan
    return amounts, later, outside, missed
