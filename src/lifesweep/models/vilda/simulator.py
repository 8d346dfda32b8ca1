"""Simulated lives in `vilda`."""

from collections.abc import Iterator

import numpy as np

from lifesweep.models.shared.lives import Block, Cohort, mortality_paths
from lifesweep.models.shared.panels import Quantity
from lifesweep.models.shared.policies import Policies
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.solver import Solver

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


def simulate(
    parameters: Parameters, solver: Solver, policies: Policies, block: Block
) -> Iterator[Cohort]:
    """Amounts are in units of permanent income, until they are reported."""
    stock_draws, permanent_draws, transitory_draws = map(
        block.normals, ("stock", "permanent", "transitory")
    )
    safe, stock = 1 + parameters.market.rate, motion.stock_return(parameters.market)
    unit, income, holding = np.ones(block.size), np.ones(block.size), np.zeros(block.size)
    wealth = parameters.household.wealth - income
    for age, fate in enumerate(mortality_paths(solver.states.process, block), solver.first_age):
        # 1. The year's choices.
        mixture = solver.states.basis(age, fate.factors)
        terms = solver.contract.terms(age, solver.loading, fate.factors, mixture)
        payout, x = terms.payout * holding, wealth + income - solver.income(age).points[0]
        cash, outside = wealth + income + payout, x + holding > parameters.numerics.max_wealth
        savings, purchase = policies.spending(age, x, holding, mixture)
        holding = holding + purchase * terms.units
        liquid, fund = policies.shares(age, savings, holding, mixture)
        later_payouts = holding * (solver.contract.fair_value(age, mixture) - terms.payout)
        yield Cohort(
            fate.survival,
            outside,
            {
                "consumption": (cash - savings - purchase) * unit,
                "income": income * unit,
                "purchases": purchase * unit,
                "payouts": payout * unit,
                "cash": cash * unit,
                "liquid_wealth": savings * unit,
                "annuity_wealth": later_payouts * unit,
                "stock_share": np.where(savings > 0, liquid, np.nan),
                "fund_bond_share": np.where(later_payouts > 0, 1 - fund, np.nan),
            },
        )

        # 2. Returns, and next year's income.
        excess = stock.draw(stock_draws) - safe
        growth = motion.permanent_growth(parameters, age + 1).draw(permanent_draws)
        wealth = savings * (safe + liquid * excess) / growth
        holding = holding * terms.growth * (safe + fund * excess) / growth
        unit = unit * growth
        income = motion.earnings(parameters.income, age + 1).draw(transitory_draws)
