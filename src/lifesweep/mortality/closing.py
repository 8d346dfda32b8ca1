"""Extending the oldest ages by Kannisto's law (Thatcher, Kannisto and Vaupel 1998).

    m(age) = 1 / (1 + exp(-(level + slope age)))

The law is fitted to the log rates from 80 on. Each counts by the deaths that the table itself has
at that age, so the erratic rates of the last few survivors hardly matter.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit, log_expit

from lifesweep.mortality.process import Array

_FITTED_FROM = 80
_LEAST_AGES = 10  # a table that ends before 89 is fitted from below 80
_YOUNGEST_END = 75
_SPARSE_FROM = 95  # from here, a missing rate means that too few were left to count


class Extension(NamedTuple):
    fitted: range  # the ages that the law was fitted to; the table is kept up to the last of them
    m: Array  # by the law, from that last age to the closing age

    def describe(self) -> str:
        first, last = self.fitted[0], self.fitted[-1]
        return (
            f"Mortality at the ages {last + 1} to {last + len(self.m) - 1} follows Kannisto's law, "
            f"fitted to the ages {first} to {last}."
        )


def table_extension(first_age: int, q: tuple[float, ...], close: int) -> Extension:
    """A table ends before a q of 1, which only marks its end, and where its rates give out."""
    known = list(q[: q.index(1)] if 1 in q else q)
    sparse = range(max(_SPARSE_FROM - first_age, 0), len(known))
    known = known[: next((place for place in sparse if math.isnan(known[place])), None)]
    while known and math.isnan(known[-1]):
        known.pop()
    return extension(first_age, tuple(-math.log1p(-each) for each in known), close)


@lru_cache(maxsize=1024)
def closed_table(first_age: int, q: tuple[float, ...], close: int) -> tuple[float, ...]:
    """q up to the closing age, at which it is 1."""
    fitted, m = table_extension(first_age, q, close)
    return (*q[: fitted.stop - first_age], *(-np.expm1(-m[1:-1])).tolist(), 1.0)


@lru_cache(maxsize=1024)
def extension(first_age: int, m: tuple[float, ...], close: int) -> Extension:
    """From the central rates by age. Raises ValueError if they cannot be extended."""
    from scipy.optimize import least_squares

    last = first_age + len(m) - 1
    if close <= last:
        raise ValueError(
            f"closing at {close} would do nothing, since the rates reach the age {last} already: "
            "close at a higher age, or not at all"
        )
    fitted = range(max(min(_FITTED_FROM, last + 1 - _LEAST_AGES), first_age), last + 1)
    rates = np.array(m[fitted.start - first_age :])
    if last < _YOUNGEST_END or len(fitted) < _LEAST_AGES or not (rates > 0).all():
        raise ValueError(
            f"closing at {close} needs rates up to the age {_YOUNGEST_END} at least, with none "
            f"missing or zero from {_FITTED_FROM} on or among the last {_LEAST_AGES} ages: give "
            "more ages, or smooth them with `lifesweep fit`"
        )
    deaths = np.exp(rates - np.cumsum(rates)) * -np.expm1(-rates)
    years = np.array(fitted) - last
    found = least_squares(
        lambda law: np.sqrt(deaths) * (log_expit(law[0] + law[1] * years) - np.log(rates)),
        np.polyfit(years, np.log(rates), 1, w=np.sqrt(deaths))[::-1],
        ftol=1e-14,
        xtol=1e-14,
        gtol=1e-14,
    )
    level, slope = found.x
    if not found.success or not 0.01 < slope < 0.5:
        raise ValueError(
            f"closing at {close} needs rates that rise as Kannisto's law does, but those at the "
            f"ages {fitted[0]} to {last} do not: extend them yourself, or give other ages"
        )
    return Extension(fitted, expit(level + slope * np.arange(close - last + 1)))
