"""Least squares for log m = a[age] + b[age] k[year], with sum b = 1 and sum k = 0, by SVD."""

from dataclasses import dataclass

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates


@dataclass(frozen=True, eq=False)
class LeeCarterFit:
    ages: range
    years: range
    a: Array
    b: Array
    k: Array
    residuals: Array  # of log m, by age and year

    @property
    def drift(self) -> float:
        return float(np.diff(self.k).mean())

    @property
    def sd(self) -> float:
        return float(np.diff(self.k).std(ddof=1))

    @property
    def rms_error(self) -> float:
        return float(np.sqrt(np.mean(self.residuals**2)))


def fit_lee_carter(rates: Rates) -> LeeCarterFit:
    if len(rates.years) < 3:
        raise InputError("A drift and its sd need at least 3 years of rates. Choose more years.")
    logs = rates.logs()
    a = logs.mean(axis=1)
    by_age, sizes, by_year = np.linalg.svd(logs - a[:, None], full_matrices=False)
    total = by_age[:, 0].sum()
    if sizes[0] < 1e-10 or abs(total) < 1e-6:
        raise InputError(
            "These rates show no change over time that is common to the ages, so b cannot be "
            "scaled to sum to 1. Choose other ages or years."
        )
    b, k = by_age[:, 0] / total, by_year[0] * sizes[0] * total
    return LeeCarterFit(rates.ages, rates.years, a, b, k, logs - a[:, None] - np.outer(b, k))
