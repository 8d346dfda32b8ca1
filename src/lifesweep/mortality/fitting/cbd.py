"""logit q = A0[year] + A1[year] age, and the random walk that A follows."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lifesweep.errors import InputError
from lifesweep.mortality.fitting.criteria import Criterion, Mask, require_data, squares
from lifesweep.mortality.fitting.search import MOST_ITERATIONS, minimise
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


class _Lines:
    """The parameters are A0 in every year, and then A1."""

    name = "CBD"

    def __init__(self, ages: range, used: Mask) -> None:
        (age, year), years = np.nonzero(used), used.shape[1]
        slopes = np.concatenate([np.ones(len(age)), np.array(ages)[age]])
        places = np.tile(np.arange(len(age)), 2), np.concatenate([year, years + year])
        self._design = sparse.csr_array((slopes, places), shape=(len(age), 2 * years))
        self.free = np.eye(2 * years)

    def index(self, parameters: Array) -> Array:
        return self._design @ parameters

    def jacobian(self, parameters: Array) -> sparse.csr_array:
        return self._design


def fit_cbd(rates: Rates, criterion: Criterion | None = None) -> CBDFit:
    """By default, by least squares on every rate."""
    if len(rates.years) < 3 or len(rates.ages) < 2:
        raise InputError(
            "A drift and its covariance need at least 3 years of rates, at 2 ages or more. Choose "
            "more --years or --ages."
        )
    criterion = criterion or squares(rates, "logit")
    require_data(criterion, "year", np.broadcast_to(rates.years, rates.m.shape), 2)
    design = np.column_stack([np.ones(len(rates.ages)), rates.ages])
    logits = criterion.spread(criterion.guess())
    if criterion.has_closed_form:
        factors = np.linalg.lstsq(design, logits)[0]
    else:
        by_year = zip(logits.T, criterion.used.T, strict=True)
        start = np.array([np.linalg.lstsq(design[used], y[used])[0] for y, used in by_year])
        found = minimise(
            _Lines(rates.ages, criterion.used), criterion, start.T.ravel(), MOST_ITERATIONS
        )
        factors = found.parameters.reshape(2, -1)
    return CBDFit(factors.T, np.logaddexp(0, design @ factors))
