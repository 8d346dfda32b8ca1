"""The part of a file that a fit takes, with its exposures if the file has counts."""

from dataclasses import replace

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.rates import Rates
from lifesweep.mortality.readers.observed import Observed
from lifesweep.mortality.readers.series import UNDATED


def several_years(data: Observed, ages: range | None, years: range | None) -> Rates:
    rates = data.rates()
    rates = rates.within(ages or rates.ages, years or rates.years)
    return _with_exposures(rates, data, np.array(rates.years))


def one_table(data: Observed, ages: range | None, years: range | None, cohort: int | None) -> Rates:
    if years is not None and len(years) > 1:
        raise InputError(f"gompertz is fitted to one table. Use --year {years[-1]}, or --cohort.")
    start, q = data.table(years[0] if years else None, cohort)
    held = range(start, start + len(q))
    if years is None:
        years = data.years if len(data.years) == 1 else range(UNDATED, UNDATED + 1)
        if cohort is None and len(data.years) > 1:
            cohort = data.years[0] - data.ages[0]  # the file holds no other
    with np.errstate(divide="ignore"):
        rates = Rates(held, years, -np.log1p(-np.array(q))[:, None]).within(ages or held, years)
    dates = np.array(years) if cohort is None else cohort + np.array(rates.ages)[:, None]
    return _with_exposures(rates, data, dates)


def _with_exposures(rates: Rates, data: Observed, dates: np.ndarray) -> Rates:
    """`dates` broadcasts to the calendar year of each rate."""
    if data.exposures is None:
        return rates
    by_age = zip(rates.ages, np.broadcast_to(dates, rates.m.shape).tolist(), strict=True)
    exposures = [[data.exposures.get((age, year), np.nan) for year in row] for age, row in by_age]
    return replace(rates, exposures=np.array(exposures))
