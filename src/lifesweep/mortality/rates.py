"""Observed central death rates, which readers return and fits take."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from lifesweep.errors import InputError
from lifesweep.mortality.process import Array


@dataclass(frozen=True, eq=False)
class Rates:
    ages: range
    years: range
    m: Array  # by age and year; NaN where missing, infinite where q is 1

    def within(self, ages: range, years: range) -> "Rates":
        for name, wanted, held in (("ages", ages, self.ages), ("years", years, self.years)):
            if not wanted or wanted[0] not in held or wanted[-1] not in held:
                raise InputError(
                    f"The rates cover the {name} {held[0]} to {held[-1]}, not {wanted.start} to "
                    f"{wanted.stop - 1}. Choose --{name} among them."
                )
        cells = np.ix_(np.array(ages) - self.ages[0], np.array(years) - self.years[0])
        return Rates(ages, years, self.m[cells])

    def logs(self) -> Array:
        usable = np.isfinite(self.m) & (self.m > 0)
        if len(unusable := np.argwhere(~usable)):
            age, year = unusable[0]
            rate = self.m[age, year]
            state = "zero" if rate == 0 else "missing" if np.isnan(rate) else "a q of 1"
            when = f" in {self.years[year]}" if self.years[year] else ""
            remedies = [
                f"--{name} {run[0]}-{run[-1]}"
                for name, axis, labels in (("ages", 1, self.ages), ("years", 0, self.years))
                if len(run := _longest_run(labels, np.all(usable, axis=axis))) >= 3
            ]
            raise InputError(
                f"The rate at age {self.ages[age]}{when} is {state}. Rates that are missing, zero "
                f"or certain death ({len(unusable)} here) cannot be fitted, and are never filled "
                f"in. Leave them out with {' or '.join(remedies) or 'other --ages or --years'}."
            )
        return np.log(self.m)


def _longest_run(labels: range, good: ArrayLike) -> range:
    ends = [-1, *np.flatnonzero(np.logical_not(good)), len(labels)]
    return max((labels[before + 1 : after] for before, after in pairwise(ends)), key=len)
