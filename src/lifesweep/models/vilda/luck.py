"""What befalls simulated lives in `vilda`, whatever they choose."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from lifesweep.models.household.lives import Block, Fate, Lognormal, mortality_paths
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.mortality.states import MortalityStates
from lifesweep.numerics.quadrature import Array


class Luck(NamedTuple):
    """One year of a block. Arrays run by life."""

    age: int
    fate: Fate
    mixture: Array  # weighs the mortality nodes
    unit: Array  # permanent income
    income: Array  # in that unit
    stocks: Array  # the gross return over this year
    growth: Array  # of the unit, over this year


class Laws:
    """The laws of a scenario's shocks, from each age to the next."""

    def __init__(self, parameters: Parameters) -> None:
        household = parameters.household
        self._hazard_scale = household.hazard_scale
        self._stock = motion.stock_return(parameters.market)
        self._years = [
            (
                motion.permanent_growth(parameters, age),
                motion.shared_growth(parameters, age),
                motion.earnings(parameters.income, age),
            )
            for age in range(household.age + 1, household.last_age + 2)
        ]

    def draw(self, states: MortalityStates, block: Block) -> Iterator[Luck]:
        stock_draws, permanent_draws, transitory_draws = map(
            block.draws, ("stock", "permanent", "transitory")
        )
        unit = income = block.each(np.ones(1))
        single = None if states.axes else np.ones((1, 1))

        def step(age: int, fate: Fate, laws: tuple[Lognormal, float, Lognormal]) -> Luck:
            nonlocal unit, income
            own, shared, earnings = laws
            market = next(stock_draws)
            stocks = market.lognormals(*self._stock)
            growth = block.each(own.draw(permanent_draws))
            if shared:
                growth = growth * market.lognormals(0.0, shared)
            mixture = states.basis(age, fate.factors) if single is None else single
            luck = Luck(age, fate, mixture, unit, income, stocks, growth)
            unit = unit * growth if any(own) or shared else unit
            income = block.each(earnings.draw(transitory_draws))
            return luck

        # No generator, as in `mortality_paths`.
        fates = mortality_paths(states.process, block, self._hazard_scale)
        return map(step, count(states.process.first_age), fates, self._years)
