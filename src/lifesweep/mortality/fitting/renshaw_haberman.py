"""log m = a[age] + b[age] k[year] + cohort_effect[year - age].

    sum b = 1        sum k = 0        over all cells, the cohort effect has no mean and no trend

The first three constraints only choose among equal fits. The last restricts the model: the data
can hardly tell a trend over cohorts from one over years, so all of it is given to k. That keeps
k comparable with Lee-Carter's. The search takes Gauss-Newton steps from the Lee-Carter fit.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from lifesweep.errors import InputError
from lifesweep.mortality.fitting.bilinear import Bilinear
from lifesweep.mortality.fitting.criteria import Criterion, Squares, require_data, squares
from lifesweep.mortality.fitting.lee_carter import LeeCarterFit, fit_lee_carter
from lifesweep.mortality.fitting.search import MOST_ITERATIONS, minimise
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates


@dataclass(frozen=True, eq=False)
class RenshawHabermanFit(LeeCarterFit):
    cohorts: range  # year less age, of those that have weight
    cohort_effect: Array
    cohort_se: Array  # as if the cells were independent: Poisson, or else with one variance
    iterations: int


def fit_renshaw_haberman(
    rates: Rates, most_iterations: int = MOST_ITERATIONS, criterion: Criterion | None = None
) -> RenshawHabermanFit:
    """By default, by least squares on every rate."""
    criterion = criterion or squares(rates, "log")
    start, born = fit_lee_carter(rates, criterion), rates.births()
    cohorts = range(born[criterion.used].min(), born[criterion.used].max() + 1)
    estimated = np.isin(born, cohorts)
    require_data(criterion, "cohort", np.where(estimated, born, -1), 1)
    model = Bilinear(criterion.used, cohorts=True)
    free = model.free
    spare_cells = criterion.used.sum() - free.shape[1]
    if spare_cells <= 0:
        raise InputError("There are no more rates than parameters. Choose more ages or years.")
    parameters = np.concatenate([start.a, start.b, start.k, np.zeros(len(cohorts))])
    parameters, curvature, iterations = minimise(model, criterion, parameters, most_iterations)

    a, b, k, effect = model.split(parameters)
    residuals = criterion.residuals(model.index(parameters))
    variances = model.split(np.sum(free * linalg.cho_solve(curvature, free.T).T, axis=1))[3]
    if isinstance(criterion, Squares):
        variances *= residuals @ residuals / spare_cells
    by_cell = np.where(estimated, effect.take(born - cohorts[0], mode="clip"), np.nan)
    return RenshawHabermanFit(
        ages=rates.ages,
        years=rates.years,
        a=a,
        b=b,
        k=k,
        residuals=criterion.spread(residuals),
        m=np.exp(a[:, None] + np.outer(b, k) + by_cell),
        parameters=free.shape[1],
        cohorts=cohorts,
        cohort_effect=effect,
        cohort_se=np.sqrt(variances),
        iterations=iterations,
    )
