"""Simulated lives in `vilda`."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from lifesweep.models.household.annuitant import Terms
from lifesweep.models.household.lives import Block, Cohort, Fate, mortality_paths
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.policies import Policies
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.solver import Solver
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

MONEY = "multiples of first-year income"
QUANTITIES = {
    "consumption": Quantity(MONEY, "Consumption"),
    "income": Quantity(MONEY, "The wage or the pension"),
    "purchases": Quantity(MONEY, "Money spent on annuities"),
    "payouts": Quantity(MONEY, "Annuity payouts"),
    "cash": Quantity(MONEY, "Cash on hand, this year's income and payout included"),
    "liquid_wealth": Quantity(MONEY, "Bonds and stocks, after the year's choices"),
    "annuity_wealth": Quantity(MONEY, "The fair value of later payouts, after the year's choices"),
    "stock_share": Quantity("fraction", "Stocks in liquid wealth, among those who have any"),
    "fund_bond_share": Quantity("fraction", "Bonds in the annuity's fund, among holders"),
    "consumption_without": Quantity(MONEY, "Consumption of the same life, with no annuities"),
    "consumption_gain": Quantity(
        "fraction",
        "Each statistic of consumption over the same with no annuities, minus 1",
        gain=("consumption", "consumption_without"),
    ),
}
_REPORTED = tuple(QUANTITIES)[:9]
_CONSUMPTION, _INCOME, _PURCHASES, _PAYOUTS, _CASH = range(5)
_LIQUID, _ANNUITIES, _STOCKS, _FUND_BONDS = range(5, 9)
_TINY = np.finfo(float).tiny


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


def simulate(
    parameters: Parameters, solver: Solver, policies: Policies, block: Block
) -> Iterator[Cohort]:
    stock_draws, permanent_draws, transitory_draws = map(
        block.normals, ("stock", "permanent", "transitory")
    )
    safe, stock = 1 + parameters.market.rate, motion.stock_return(parameters.market)
    ones = np.ones(block.size)
    lives = _Lives(ones, parameters.household.wealth - ones, ones, 0 * ones)

    def live(age: int, fate: Fate) -> Cohort:
        nonlocal lives

        # 1. The year's choices.
        mixture = solver.states.basis(age, fate.factors)
        terms = _terms(parameters, solver, age, fate, mixture)
        units, payout, growth = map(block.each, (terms.units, terms.payout, terms.growth))
        cash, x, outside = _place(lives, payout, solver.income(age).points[0], policies.top)
        savings, purchase = policies.spending(age, cash, x, lives.holding, mixture)
        holding = lives.holding + purchase * units if terms.units.any() else lives.holding
        shares = policies.shares(age, savings, holding, mixture)
        choices = _Choices(savings, purchase, holding, shares[0], shares[1])
        fair_value = block.each(solver.contract.fair_value(age, mixture))
        amounts = _report(lives, choices, payout, fair_value)

        # 2. Returns, and next year's income.
        returns = safe, block.each(stock.draw(stock_draws)), growth
        permanent = block.each(motion.permanent_growth(parameters, age + 1).draw(permanent_draws))
        unit, wealth, holding = _grow(lives.unit, choices, returns, permanent)
        income = motion.earnings(parameters.income, age + 1).draw(transitory_draws)
        lives = _Lives(unit, wealth, block.each(income), holding)
        return Cohort(fate.survival, outside, dict(zip(_REPORTED, amounts, strict=True)))

    # No generator, as in `mortality_paths`.
    return map(live, count(solver.first_age), mortality_paths(solver.states.process, block))


def _terms(parameters: Parameters, solver: Solver, age: int, fate: Fate, mixture: Array) -> Terms:
    """The annuity's terms for each life.

    A participating annuity in payment costs 1 + survival x the value of later payouts. Only that
    value is interpolated: a price below 1 would pay out more than the whole holding.
    """
    paying = parameters.income.retirement_age <= age < solver.last_age
    if not (paying and parameters.annuity.kind == "participating"):
        return solver.contract.terms(age, solver.loading, fate.factors, mixture)
    nodes = solver.terms(age)
    later = np.exp(mixture @ np.log(np.maximum(nodes.growth / nodes.payout, _TINY)))
    worth = 1 + fate.next_survival * later
    return Terms(worth, np.zeros(1), 1 / worth, later / worth)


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
    unit: Array, choices: _Choices, returns: tuple[float, Array, Array], permanent: Array
) -> tuple[Array, Array, Array]:
    """Next year's unit, wealth and holding."""
    safe, stock, annuity_growth = returns
    grown, wealth, holding = np.empty(len(unit)), np.empty(len(unit)), np.empty(len(unit))
    for n in range(len(unit)):
        excess, shrinks = stock[n] - safe, 1 / permanent[n]
        liquid, fund = (
            safe + choices.liquid_share[n] * excess,
            safe + choices.fund_share[n] * excess,
        )
        grown[n] = unit[n] * permanent[n]
        wealth[n] = choices.savings[n] * liquid * shrinks
        holding[n] = choices.holding[n] * annuity_growth[n] * fund * shrinks
    return grown, wealth, holding
