"""Observed central death rates, which readers return and fits take."""

from dataclasses import dataclass

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.process import Array


@dataclass(frozen=True, eq=False)
class Rates:
    ages: range
    years: range
    m: Array  # by age and year; NaN where missing

    def within(self, ages: range, years: range) -> "Rates":
        for name, wanted, held in (("ages", ages, self.ages), ("years", years, self.years)):
            if not wanted or wanted[0] not in held or wanted[-1] not in held:
                raise InputError(
                    f"The rates cover the {name} {held[0]} to {held[-1]}, not {wanted.start} to "
                    f"{wanted.stop - 1}. Choose {name} among them."
                )
        cells = np.ix_(np.array(ages) - self.ages[0], np.array(years) - self.years[0])
        return Rates(ages, years, self.m[cells])

    def logs(self) -> Array:
        if len(unusable := np.argwhere(~(np.isfinite(self.m) & (self.m > 0)))):
            age, year = unusable[0]
            raise InputError(
                f"The rate at age {self.ages[age]} in {self.years[year]} is missing or zero "
                f"({len(unusable)} in all), so it has no log. Choose fewer ages or years."
            )
        return np.log(self.m)
