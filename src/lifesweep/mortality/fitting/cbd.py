"""Least squares for logit q = A0[year] + A1[year] age, and the random walk that A follows."""

from dataclasses import dataclass

import numpy as np

from lifesweep.errors import InputError
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates


@dataclass(frozen=True, eq=False)
class CBDFit:
    factors: Array  # by year, A0 and A1
    m: Array  # the fitted -log(1 - q), by age and year

    @property
    def drift(self) -> Array:
        return np.diff(self.factors, axis=0).mean(axis=0)

    @property
    def covariance(self) -> Array:
        return np.cov(np.diff(self.factors, axis=0), rowvar=False, ddof=1)


def fit_cbd(rates: Rates) -> CBDFit:
    if len(rates.years) < 3 or len(rates.ages) < 2:
        raise InputError(
            "A drift and its covariance need at least 3 years of rates, at 2 ages or more. Choose "
            "more --years or --ages."
        )
    m = np.exp(rates.logs())
    logits = m + np.log(-np.expm1(-m))
    design = np.column_stack([np.ones(len(rates.ages)), rates.ages])
    factors = np.linalg.lstsq(design, logits)[0]
    return CBDFit(factors.T, np.logaddexp(0, design @ factors))
