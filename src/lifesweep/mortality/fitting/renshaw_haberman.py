"""Least squares for log m = a[age] + b[age] k[year] + cohort_effect[year - age].

    sum b = 1        sum k = 0        over all cells, the cohort effect has no mean and no trend

The first three constraints only choose among equal fits. The last restricts the model: the data
can hardly tell a trend over cohorts from one over years, so all of it is given to k. That keeps
k comparable with Lee-Carter's. The search takes Gauss-Newton steps from the Lee-Carter fit.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from lifesweep.errors import InputError, NumericalError
from lifesweep.mortality.fitting.lee_carter import LeeCarterFit, fit_lee_carter
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates

_TOLERANCE = 1e-7  # of a full step's change in any fitted log rate


@dataclass(frozen=True, eq=False)
class RenshawHabermanFit(LeeCarterFit):
    cohorts: range  # year less age
    cohort_effect: Array
    cohort_se: Array  # as if the residuals were independent, with one variance
    iterations: int


class _Problem:
    """The parameters as one vector, a, b, k and the cohort effects, and the cells as another."""

    def __init__(self, rates: Rates) -> None:
        ages, years = rates.m.shape
        self.logs = rates.logs().ravel()
        self.age, self.year = np.indices((ages, years)).reshape(2, -1)
        self.cohort = self.year - self.age + ages - 1
        self.starts = np.cumsum([ages, ages, years])
        self.size = 3 * ages + 2 * years - 1

    def split(self, parameters: Array) -> list[Array]:
        return np.split(parameters, self.starts)

    def residuals(self, parameters: Array) -> Array:
        a, b, k, effect = self.split(parameters)
        return self.logs - a[self.age] - b[self.age] * k[self.year] - effect[self.cohort]

    def jacobian(self, parameters: Array) -> sparse.csr_array:
        _, b, k, _ = self.split(parameters)
        cells = len(self.logs)
        slopes = np.array([np.ones(cells), k[self.year], b[self.age], np.ones(cells)])
        columns = np.array([self.age, self.age, self.year, self.cohort])
        columns[1:] += self.starts[:, None]
        places = np.tile(np.arange(cells), 4), columns.ravel()
        return sparse.csr_array((slopes.ravel(), places), shape=(cells, self.size))

    def free_directions(self) -> Array:
        """A basis of the steps that keep the constraints."""
        rows = np.zeros((4, self.size))
        b, k, effect = self.starts
        rows[0, b:k] = rows[1, k:effect] = 1
        rows[2, effect:] = np.bincount(self.cohort)
        rows[3, effect:] = np.bincount(self.cohort, self.cohort - self.cohort.mean())
        return linalg.null_space(rows)


def fit_renshaw_haberman(rates: Rates, most_iterations: int = 500) -> RenshawHabermanFit:
    start, problem = fit_lee_carter(rates), _Problem(rates)
    free = problem.free_directions()
    spare_cells = rates.m.size - free.shape[1]
    if spare_cells <= 0:
        raise InputError("There are no more rates than parameters. Choose more ages or years.")
    cohorts = range(rates.years[0] - rates.ages[-1], rates.years[-1] - rates.ages[0] + 1)
    parameters = np.concatenate([start.a, start.b, start.k, np.zeros(len(cohorts))])

    for iteration in range(most_iterations):
        residuals, jacobian = problem.residuals(parameters), problem.jacobian(parameters)
        try:
            curvature = linalg.cho_factor(free.T @ (jacobian.T @ jacobian @ free))
        except linalg.LinAlgError:
            raise _no_convergence("the rates do not determine its parameters") from None
        step = free @ linalg.cho_solve(curvature, free.T @ (jacobian.T @ residuals))
        if np.abs(jacobian @ step).max() < _TOLERANCE:
            a, b, k, effect = problem.split(parameters)
            variances = np.sum(free * linalg.cho_solve(curvature, free.T).T, axis=1)
            se = np.sqrt(problem.split(variances)[3] * (residuals @ residuals) / spare_cells)
            by_cell = residuals.reshape(rates.m.shape)
            return RenshawHabermanFit(
                rates.ages, rates.years, a, b, k, by_cell, cohorts, effect, se, iteration
            )
        parameters = _downhill(problem, parameters, step)
    raise _no_convergence(f"it was still moving after {most_iterations} steps")


def _downhill(problem: _Problem, parameters: Array, step: Array) -> Array:
    # Near the minimum, rounding hides what a good step gains.
    ceiling = np.sum(problem.residuals(parameters) ** 2) * (1 + 1e-13)
    for halvings in range(30):
        trial = parameters + step / 2**halvings
        if np.sum(problem.residuals(trial) ** 2) <= ceiling:
            return trial
    raise _no_convergence("no step improves it")


def _no_convergence(reason: str) -> NumericalError:
    return NumericalError(
        f"the Renshaw-Haberman fit did not converge: {reason}. Choose other ages or years, or fit "
        "Lee-Carter"
    )
