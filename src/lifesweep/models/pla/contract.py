"""The annuity of `pla`. Its unit is a guaranteed yearly payment of 1, and its value the reserve.

It pays at the year's end, as a dividend: nothing is paid on the units that a year starts with.
"""

from typing import NamedTuple

import numpy as np

from lifesweep.models.household.contract import Amounts, Contract, Returns, Year
from lifesweep.models.pla.parameters import Parameters
from lifesweep.numerics.quadrature import Array


class YearEnd(NamedTuple):
    """What a survivor gets for each unit of reserve held over a year."""

    guaranteed: float
    surplus: Array
    paid: Array  # in cash, the guaranteed payment included
    reserve: Array  # carried on


class Guaranteed(Contract):
    _built_in = True

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self._annuity, household = parameters.annuity, parameters.household
        ages = range(household.age, household.last_age)
        self.assumed_q = dict(zip(ages, parameters.pricing_table().tolist(), strict=True))
        # By age, the reserve for a unit.
        self.factor = {household.last_age: 0.0}
        for age in reversed(ages):
            owed = self._due(age) + self.factor[age + 1]
            self.factor[age] = (1 - self.assumed_q[age]) * owed / (1 + self._annuity.gir)

    def value(self, year: Year) -> Amounts:
        return self.factor[year.age]

    def price(self, year: Year) -> Amounts:
        return self.factor[year.age]

    def payout(self, year: Year) -> Amounts:
        return 0.0

    def growth(self, year: Year, returns: Returns) -> Amounts:
        before, after = self.factor[year.age], self.factor[year.age + 1]
        return self._end(year, returns).reserve * before / after if after else 0.0

    def dividend(self, year: Year, returns: Returns) -> Amounts:
        return self._end(year, returns).paid * self.factor[year.age]

    def excess_deaths(self, age: int, q: Array) -> Array:
        """The actual chance of dying above the assumed one. The insurer bears any shortfall."""
        return np.maximum(q - self.assumed_q[age], 0)

    def year_end(self, age: int, excess_deaths: Array, earned: Amounts) -> YearEnd:
        """`earned` is the insurer's net return."""
        annuity = self._annuity
        guaranteed, reserve = (x / self.factor[age] for x in (self._due(age), self.factor[age + 1]))
        from_mortality = (guaranteed + reserve) * excess_deaths
        from_assets = np.maximum(earned - annuity.gir, 0)
        surplus = annuity.mortality_share * from_mortality + annuity.asset_share * from_assets
        # After the last payment there is no annuity left to add the surplus to.
        kept = surplus * (annuity.surplus == "annuitized" and reserve > 0)
        return YearEnd(guaranteed, surplus, guaranteed + surplus - kept, reserve + kept)

    def _due(self, age: int) -> float:
        """On each unit, at the end of this year."""
        return float(age + 1 >= (self._annuity.payout_age or 0))

    def _end(self, year: Year, returns: Returns) -> YearEnd:
        # Excess deaths are q, less the assumed q, plus the shortfall that the insurer bears. Only
        # the last has a kink.
        kinked = year._smoothed(lambda q: self.excess_deaths(year.age, q) - q)
        return self.year_end(year.age, 1 - year.survival + kinked, returns.fund - 1)
