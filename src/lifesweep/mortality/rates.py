"""Observed central death rates, which readers return and fits take."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifesweep.errors import InputError
from lifesweep.mortality.process import Array


@dataclass(frozen=True, eq=False)
class Rates:
    ages: range
    years: range
    m: Array  # by age and year; NaN where missing, infinite where q is 1
    exposures: Array | None = None  # central, if the rates come from counts

    def within(self, ages: range, years: range) -> "Rates":
        for name, wanted, held in (("ages", ages, self.ages), ("years", years, self.years)):
            if not wanted or wanted[0] not in held or wanted[-1] not in held:
                raise InputError(
                    f"The rates cover the {name} {held[0]} to {held[-1]}, not {wanted.start} to "
                    f"{wanted.stop - 1}. Choose --{name} among them."
                )
        cells = np.ix_(np.array(ages) - self.ages[0], np.array(years) - self.years[0])
        exposures = None if self.exposures is None else self.exposures[cells]
        return Rates(ages, years, self.m[cells], exposures)

    def births(self) -> NDArray[np.int_]:
        """The cohort of each rate: its year less its age."""
        return np.array(self.years) - np.array(self.ages)[:, None]

    def logs(self, wanted: NDArray[np.bool_] | bool = True) -> Array:
        """Of the rates that are wanted, and NaN for the others."""
        unusable = wanted & ~(np.isfinite(self.m) & (self.m > 0))
        if unusable.any():
            age, year = np.argwhere(unusable)[0]
            rate = self.m[age, year]
            state = "zero" if rate == 0 else "missing" if np.isnan(rate) else "a q of 1"
            when = f" in {self.years[year]}" if self.years[year] else ""
            counted = self.exposures is not None and (rate == 0 or self.exposures[age, year] == 0)
            raise InputError(
                f"The rate at age {self.ages[age]}{when} is {state}. Rates that are missing, zero "
                f"or certain death ({unusable.sum()} here) cannot be fitted, and are never filled "
                f"in. {self.remedy(unusable)}"
                + (
                    " --method likelihood takes cells with no deaths as they are."
                    if counted
                    else ""
                )
            )
        return np.log(np.where(wanted, self.m, np.nan))

    def remedy(self, unusable: NDArray[np.bool_]) -> str:
        remedies = [
            f"--{name} {run[0]}-{run[-1]}"
            for name, axis, labels in (("ages", 1, self.ages), ("years", 0, self.years))
            if len(run := _longest_run(labels, ~np.any(unusable, axis=axis))) >= 3
        ]
        return f"Leave them out with {' or '.join(remedies) or 'other --ages or --years'}."


def _longest_run(labels: range, good: ArrayLike) -> range:
    ends = [-1, *np.flatnonzero(np.logical_not(good)), len(labels)]
    return max((labels[before + 1 : after] for before, after in pairwise(ends)), key=len)
