"""Simulated lives in `pla`."""

from collections.abc import Iterator

import numpy as np

from lifesweep.models.household.lives import Block, Cohort, mortality_paths
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.policies import Policies
from lifesweep.models.pla import motion
from lifesweep.models.pla.parameters import Parameters
from lifesweep.models.pla.solver import Solver

NOMINAL = "multiples of the first pension, nominal"
REAL = "multiples of the first pension, real"
QUANTITIES = {
    "consumption": Quantity(REAL, "Real consumption"),
    "total_income": Quantity(NOMINAL, "The pension and the annuity's guaranteed payment"),
    "surplus": Quantity(NOMINAL, "The surplus on last year's reserve, paid out or annuitized"),
    "cash": Quantity(NOMINAL, "Cash on hand, this year's pension and payments included"),
    "purchases": Quantity(NOMINAL, "Money spent on annuities"),
    "annuity_wealth": Quantity(NOMINAL, "The annuity's reserve, after the year's choices"),
    "liquid_wealth": Quantity(NOMINAL, "Bonds and stocks, after the year's choices"),
    "stock_share": Quantity("fraction", "Stocks in all wealth, among those who have any"),
    "bond_share": Quantity("fraction", "Bonds in all wealth, among those who have any"),
    "annuity_share": Quantity("fraction", "The reserve in all wealth, among those who have any"),
    "mortality_gap": Quantity("probability", "The actual q less the pricing table's"),
}


def simulate(
    parameters: Parameters, solver: Solver, policies: Policies, block: Block
) -> Iterator[Cohort]:
    """Amounts are nominal; only the policies are real."""
    contract, stock_draws, yield_draws = solver.contract, *map(block.normals, ("stock", "yield"))
    wealth = np.full(block.size, parameters.household.wealth)
    reserve = guaranteed = surplus = np.zeros(block.size)
    fates = mortality_paths(solver.states.process, block, solver.hazard_scale)
    for age, fate in enumerate(fates, solver.first_age):
        # 1. The year's choices.
        prices, pension = motion.price_level(parameters, age), motion.pension(parameters, age)
        mixture, q = solver.states.basis(age, fate.factors), 1 - fate.next_survival
        outside = (wealth + reserve) / prices > policies.top
        cash = wealth + pension
        real = policies.spending(age, cash / prices, wealth / prices, reserve / prices, mixture)
        savings, purchase = real[0] * prices, real[1] * prices
        reserve = reserve + purchase * solver.terms(age).units[0]
        stocks = savings * policies.shares(age, savings / prices, reserve / prices, mixture)[0]
        total = np.where(savings + reserve > 0, savings + reserve, np.nan)
        yield Cohort(
            fate.survival,
            outside,
            {
                "consumption": (cash - savings - purchase) / prices,
                "total_income": pension + guaranteed,
                "surplus": surplus,
                "cash": cash,
                "purchases": purchase,
                "annuity_wealth": reserve,
                "liquid_wealth": savings,
                "stock_share": stocks / total,
                "bond_share": (savings - stocks) / total,
                "annuity_share": reserve / total,
                "mortality_gap": np.full(block.size, q - contract.assumed_q.get(age, np.nan)),
            },
        )
        if age == solver.last_age:
            return

        # 2. Returns, and the annuity's payment at the year's end.
        returns = motion.market_returns(parameters.market, next(stock_draws), next(yield_draws))
        insurer = motion.insurer_return(parameters.annuity, returns)
        end = contract.year_end(age, contract.excess_deaths(age, q), insurer)
        earned = stocks * returns.stock + (savings - stocks) * returns.bond
        wealth = savings + earned + reserve * end.paid
        guaranteed, surplus = reserve * end.guaranteed, reserve * end.surplus
        reserve = reserve * end.reserve
