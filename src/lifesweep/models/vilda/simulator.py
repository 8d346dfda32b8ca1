"""Simulated lives in `vilda`."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from lifesweep.models.household.contract import Year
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
HELD = "held"  # a further quantity, which no output stores: the units that a life enters with


class _Lives(NamedTuple):
    """At the start of a year. Amounts are in units of permanent income."""

    unit: Array
    wealth: Array
    income: Array
    holding: Array  # in the contract's units, until the year's terms are known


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
    ones, offer = np.ones(block.size), solver.offer
    lives = _Lives(ones, parameters.household.wealth - ones, ones, 0 * ones)
    previous: Year | None = None

    def live(age: int, fate: Fate) -> Cohort:
        nonlocal lives, previous

        # 1. The annuity's terms, now that the year's mortality is known.
        mixture = solver.states.basis(age, fate.factors)
        year, held, fair_value = offer.year(age, fate.factors, mixture), lives.holding, ones
        terms = offer.terms(year).loaded(solver.loading)
        if offer.contract:
            held = held * offer.ask("adjustment", previous, year) if previous else held
            lives = lives._replace(holding=held * terms.worth)
            fair_value = block.each(offer.ask("value", year) / terms.worth)

        # 2. The year's choices.
        units, payout = block.each(terms.units), block.each(terms.payout)
        cash, x, outside = _place(lives, payout, solver.income(age).points[0], policies.top)
        savings, purchase = policies.spending(age, cash, x, lives.holding, mixture)
        holding = lives.holding + purchase * units if terms.units.any() else lives.holding
        shares = solver.ruled(age, policies.shares(age, savings, holding, mixture).T).T
        choices = _Choices(savings, purchase, holding, shares[0], shares[1])
        amounts = dict(zip(_REPORTED, _report(lives, choices, payout, fair_value), strict=True))
        amounts[HELD] = held * lives.unit if offer.contract else held

        # 3. Returns, and next year's income.
        shock = next(stock_draws) if stock.log_sd else np.zeros(1)
        stocks, growth, dividend = block.each(stock.at(shock)), ones, ones
        if offer.contract and age < solver.last_age:
            returns = offer.returns(stocks, safe, shares[1])
            growth = block.each(offer.ask("growth", year, returns) / terms.worth)
            dividend = block.each(offer.ask("dividend", year, returns) / terms.worth)
        permanent = motion.permanent_growth(parameters, age + 1).draw(permanent_draws)
        if shared := motion.shared_growth(parameters, age + 1):
            permanent = permanent * np.exp(shared * shock)
        outcome = safe, stocks, growth, dividend
        unit, wealth, holding = _grow(lives.unit, choices, outcome, block.each(permanent))
        income = motion.earnings(parameters.income, age + 1).draw(transitory_draws)
        lives = _Lives(unit, wealth, block.each(income), holding)
        previous, year._mixture = year, None  # the largest array, and all blocks wait here at once
        return Cohort(fate.survival, outside, amounts)

    # No generator, as in `mortality_paths`.
    fates = mortality_paths(solver.states.process, block, solver.hazard_scale)
    return map(live, count(solver.first_age), fates)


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
    unit: Array, choices: _Choices, returns: tuple[float, Array, Array, Array], permanent: Array
) -> tuple[Array, Array, Array]:
    """Next year's unit of money, wealth, and units of the contract."""
    safe, stock, growth, dividend = returns
    grown, wealth, holding = np.empty(len(unit)), np.empty(len(unit)), np.empty(len(unit))
    for n in range(len(unit)):
        liquid, shrinks = safe + choices.liquid_share[n] * (stock[n] - safe), 1 / permanent[n]
        grown[n] = unit[n] * permanent[n]
        wealth[n] = (choices.savings[n] * liquid + choices.holding[n] * dividend[n]) * shrinks
        holding[n] = choices.holding[n] * growth[n] * shrinks
    return grown, wealth, holding
