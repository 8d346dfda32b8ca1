"""The rates that a file holds, and the parts of them that tables and fits take.

Within a year of age the hazard is taken as constant, so q = 1 - exp(-m).
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.rates import Rates
from lifesweep.mortality.readers.options import Doubt, Options
from lifesweep.mortality.readers.series import UNDATED, Cells

DAV_BASE_YEAR = 1999


class Table(NamedTuple):
    first_age: int
    q: tuple[float, ...]  # NaN where missing


class Reading(NamedTuple):
    """How a file was understood."""

    place: str = ""  # the sheet and the column, in words
    holds: str = "q"  # what the file has: q, m, l, p or deaths
    unit: str | None = None
    by_cohort: bool = False  # whether the file's years are years of birth
    notes: tuple[str, ...] = ()
    was_misread: bool = False  # by an earlier release


def on_trend(q: float, trend: float, year: int) -> float:
    """DAV 2004 R's q in a calendar year, from that in its base year."""
    return q * math.exp(-trend * (year - DAV_BASE_YEAR))


@dataclass(frozen=True, eq=False)
class Observed:
    source: str
    measure: str  # q or m
    cells: Cells  # by age and calendar year
    sex: str | None  # None if the file does not say
    options: Options
    trend: dict[int, float] | None = None  # by age, for `on_trend`
    exposures: Cells | None = None  # central, if m is their ratio with deaths at single ages
    reading: Reading = Reading()  # noqa: RUF009

    @property
    def ages(self) -> range:
        return range(min(self.cells)[0], max(self.cells)[0] + 1)

    @property
    def years(self) -> range:
        years = {year for _, year in self.cells}
        return range(min(years), max(years) + 1)

    def years_held(self) -> str:
        """As the file names them."""
        years = {year - age * self.reading.by_cohort for age, year in self.cells}
        kind = "year{} of birth" if self.reading.by_cohort else "calendar year{}"
        span = " to ".join(map(str, sorted({min(years), max(years)})))
        return f"the {kind.format('s' * (len(years) > 1))} {span}"

    def rates(self) -> Rates:
        """m by age and year; infinite where q is 1."""
        ages, years = self.ages, self.years
        if UNDATED in years:
            raise InputError(
                f"{self.source} holds one table, but this model needs the rates of several years. "
                "Give a file with a column of years, or fit gompertz."
            )
        values = np.array([[self.cells.get((x, t), np.nan) for t in years] for x in ages])
        with np.errstate(divide="ignore"):
            return Rates(ages, years, values if self.measure == "m" else -np.log1p(-values))

    def table(self, year: int | None = None, cohort: int | None = None) -> Table:
        """q in one calendar year, or along the life of those born in one year."""
        dates = self._dates(year, cohort)
        if self.trend is None:
            values = [self.cells.get(key, math.nan) for key in dates.items()]
        else:
            values = [self._projected(age, date, self.trend[age]) for age, date in dates.items()]
        q = values if self.measure == "q" else [-math.expm1(-m) for m in values]
        return Table(min(dates), tuple(q))

    def _projected(self, age: int, year: int, trend: float) -> float:
        q = on_trend(self.cells[age, UNDATED], trend, year)
        return q if q <= 1 else math.nan

    def _dates(self, year: int | None, cohort: int | None) -> dict[int, int]:
        """By age, the calendar year to read."""
        say, years = self.options.say, self.years
        if year is not None and cohort is not None:
            raise InputError(f"Give {say('year', year)} or {say('cohort', cohort)}, but not both.")
        asked = say("year", year) if cohort is None else say("cohort", cohort)
        if self.trend is not None:
            held = f"a trend, read as DAV 2004 R's from the base year {DAV_BASE_YEAR}"
            example = DAV_BASE_YEAR
        elif UNDATED in years:
            if year is not None or cohort is not None:
                raise InputError(f"{self.source} names no years. Remove {asked}.")
            return dict.fromkeys(self.ages, UNDATED)
        else:
            held, example = self.years_held(), years[-1]
        if year is None and cohort is None:
            if self.trend is None and len(years) == 1:
                year = years[0]
            elif self.trend is None and len(born := {t - x for x, t in self.cells}) == 1:
                cohort = born.pop()
            elif self.reading.by_cohort:
                youngest = max(t - x for x, t in self.cells)
                raise Doubt(f"{self.source} holds {held}: which? Use {say('cohort', youngest)}.")
            else:
                raise Doubt(
                    f"{self.source} holds {held}: which year? Use {say('year', example)} for a "
                    f"period table, or a year of birth, as in {say('cohort', example - 65)}."
                )
        dates = {age: year or (cohort or 0) + age for age in self.ages}
        if self.trend is not None:
            covered = [age for age, date in dates.items() if 1850 <= date <= 2300]
        else:
            covered = [age for age, date in dates.items() if (age, date) in self.cells]
        if not covered:
            raise InputError(f"{self.source} holds {held}, and nothing for {asked}. Change that.")
        return {age: dates[age] for age in range(covered[0], covered[-1] + 1)}
