"""Simulated lives in `vilda` that are offered an annuity."""

from typing import NamedTuple

import numpy as np

from lifesweep.models.household.contract import Year
from lifesweep.models.household.lives import Block, Cohort
from lifesweep.models.household.policies import Policies
from lifesweep.models.vilda.luck import Luck
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.quantities import HELD, QUANTITIES
from lifesweep.models.vilda.solver import Solver
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

_REPORTED = tuple(QUANTITIES)[:9]
_CONSUMPTION, _INCOME, _PURCHASES, _PAYOUTS, _CASH = range(5)
_LIQUID, _ANNUITIES, _STOCKS, _FUND_BONDS = range(5, 9)


class _Lives(NamedTuple):
    """At the start of a year. Amounts are in units of permanent income."""

    unit: Array
    wealth: Array
    income: Array
    holding: Array


class _Choices(NamedTuple):
    savings: Array
    purchase: Array
    holding: Array  # the purchase included
    liquid_share: Array
    fund_share: Array


class Holders:
    """A block of lives."""

    def __init__(
        self, parameters: Parameters, solver: Solver, policies: Policies, block: Block
    ) -> None:
        self._solver, self._policies, self._each = solver, policies, block.each
        self._safe, self._held = 1.0 + parameters.market.rate, np.zeros(block.size)
        self._wealth = np.full(block.size, parameters.household.wealth - 1.0)
        self._previous: Year | None = None

    def live(self, luck: Luck) -> Cohort:
        solver, policies, each = self._solver, self._policies, self._each
        offer, age, mixture = solver.offer, luck.age, luck.mixture

        # 1. The annuity's terms, now that the year's mortality is known.
        year, held = offer.year(age, luck.fate.factors, mixture), self._held
        year.survival = luck.fate.next_survival
        terms = offer.terms(year).loaded(solver.loading)
        held = held * offer.ask("adjustment", self._previous, year) if self._previous else held
        lives = _Lives(luck.unit, self._wealth, luck.income, held * terms.worth)
        fair_value = each(offer.ask("value", year) / terms.worth)

        # 2. The year's choices.
        units, payout = each(terms.units), each(terms.payout)
        cash, x, outside = _place(lives, payout, solver.income(age).points[0], policies.top)
        savings, purchase = policies.spending(age, cash, x, lives.holding, mixture)
        holding = lives.holding + purchase * units if terms.units.any() else lives.holding
        shares = solver.ruled(age, policies.shares(age, savings, holding, mixture).T).T
        choices = _Choices(savings, purchase, holding, shares[0], shares[1])
        amounts = dict(zip(_REPORTED, _report(lives, choices, payout, fair_value), strict=True))
        amounts[HELD] = held * lives.unit

        # 3. Returns.
        if age < solver.last_age:
            returns = offer.returns(luck.stocks, self._safe, shares[1])
            growth = each(offer.ask("growth", year, returns) / terms.worth)
            dividend = each(offer.ask("dividend", year, returns) / terms.worth)
            outcome = self._safe, luck.stocks, growth, dividend
            self._wealth, self._held = _grow(choices, outcome, luck.growth)
        self._previous = year._put_aside()
        return Cohort(luck.fate.survival, outside, amounts)


@kernel
def _place(
    lives: _Lives, payout: Array, least_income: float, top: float
) -> tuple[Array, Array, np.ndarray]:
    """Cash on hand, the solver's x, and whether the life is beyond its grid."""
    cash, x, outside = np.empty(len(payout)), np.empty(len(payout)), np.empty(len(payout), np.bool_)
    for n in range(len(x)):
        cash[n] = lives.wealth[n] + lives.income[n] + payout[n] * lives.holding[n]
        x[n] = lives.wealth[n] + lives.income[n] - least_income
        outside[n] = x[n] + lives.holding[n] > top
    return cash, x, outside


@kernel
def _report(lives: _Lives, choices: _Choices, payout: Array, fair_value: Array) -> Array:
    """The first nine QUANTITIES, by life."""
    amounts = np.empty((9, len(payout)))
    for n in range(len(payout)):
        unit, savings, purchase = lives.unit[n], choices.savings[n], choices.purchase[n]
        paid = payout[n] * lives.holding[n]
        cash = lives.wealth[n] + lives.income[n] + paid
        amounts[_CONSUMPTION, n] = (cash - savings - purchase) * unit
        amounts[_INCOME, n] = lives.income[n] * unit
        amounts[_PURCHASES, n] = purchase * unit
        amounts[_PAYOUTS, n] = paid * unit
        amounts[_CASH, n] = cash * unit
    for n in range(len(payout)):
        savings, later = choices.savings[n], choices.holding[n] * (fair_value[n] - payout[n])
        liquid_share, fund_share = choices.liquid_share[n], choices.fund_share[n]
        amounts[_LIQUID, n] = savings * lives.unit[n]
        amounts[_ANNUITIES, n] = later * lives.unit[n]
        amounts[_STOCKS, n] = liquid_share if savings > 0 else np.nan
        amounts[_FUND_BONDS, n] = 1 - fund_share if later > 0 else np.nan
    return amounts


@kernel
def _grow(
    choices: _Choices, returns: tuple[float, Array, Array, Array], permanent: Array
) -> tuple[Array, Array]:
    """Next year's wealth, and units of the contract."""
    safe, stock, growth, dividend = returns
    wealth, holding = np.empty(len(stock)), np.empty(len(stock))
    for n in range(len(stock)):
        liquid, shrinks = safe + choices.liquid_share[n] * (stock[n] - safe), 1 / permanent[n]
        wealth[n] = (choices.savings[n] * liquid + choices.holding[n] * dividend[n]) * shrinks
        holding[n] = choices.holding[n] * growth[n] * shrinks
    return wealth, holding
