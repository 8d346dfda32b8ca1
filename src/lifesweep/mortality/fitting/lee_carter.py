"""log m = a[age] + b[age] k[year], with sum b = 1 and sum k = 0.

Least squares on every cell is an SVD. Anything else is a search.
"""

from dataclasses import dataclass

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.fitting.bilinear import Bilinear
from lifesweep.mortality.fitting.criteria import Criterion, require_data, squares
from lifesweep.mortality.fitting.search import MOST_ITERATIONS, minimise
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates


@dataclass(frozen=True, eq=False)
class LeeCarterFit:
    ages: range
    years: range
    a: Array
    b: Array
    k: Array
    residuals: Array  # the criterion's, by age and year; NaN in cells without weight
    m: Array  # as fitted, by age and year
    parameters: int  # that are free

    @property
    def drift(self) -> float:
        return float(np.diff(self.k).mean())

    @property
    def sd(self) -> float:
        return float(np.diff(self.k).std(ddof=1))

    @property
    def rms_error(self) -> float:
        return float(np.sqrt(np.nanmean(self.residuals**2)))


def fit_lee_carter(rates: Rates, criterion: Criterion | None = None) -> LeeCarterFit:
    """By default, by least squares on every rate."""
    if len(rates.years) < 3:
        raise InputError("A drift and its sd need at least 3 years of rates. Choose more years.")
    criterion = criterion or squares(rates, "log")
    if criterion.has_closed_form:
        a, b, k = _by_svd(criterion.spread(criterion.guess()))
    else:
        ages, years = np.meshgrid(rates.ages, rates.years, indexing="ij")
        require_data(criterion, "age", ages, 2)
        require_data(criterion, "year", years, 1)
        model = Bilinear(criterion.used, cohorts=False)
        found = minimise(model, criterion, model.additive_start(criterion), MOST_ITERATIONS)
        a, b, k, _ = model.split(found.parameters)
    logs = a[:, None] + np.outer(b, k)
    residuals = criterion.spread(criterion.residuals(logs[criterion.used]))
    free = 2 * len(a) + len(k) - 2
    return LeeCarterFit(rates.ages, rates.years, a, b, k, residuals, np.exp(logs), free)


def _by_svd(logs: Array) -> tuple[Array, Array, Array]:
    a = logs.mean(axis=1)
    by_age, sizes, by_year = np.linalg.svd(logs - a[:, None], full_matrices=False)
    total = by_age[:, 0].sum()
    if sizes[0] < 1e-10 or abs(total) < 1e-6:
        raise InputError(
            "These rates show no change over time that is common to the ages, so b cannot be "
            "scaled to sum to 1. Choose other ages or years."
        )
    return a, by_age[:, 0] / total, by_year[0] * sizes[0] * total
