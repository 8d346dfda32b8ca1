"""Minimising a criterion over a model's parameters, by Gauss-Newton steps (Fisher scoring)."""

from typing import NamedTuple, Protocol

import numpy as np
from scipy import linalg, sparse

from lifesweep.errors import NumericalError
from lifesweep.mortality.fitting.criteria import Criterion
from lifesweep.mortality.process import Array

MOST_ITERATIONS = 500
_TOLERANCE = 1e-7  # of a full step's change in any fitted index


class Predictor(Protocol):
    """A model, on the cells that have weight."""

    name: str
    free: Array  # a basis of the steps that keep its constraints

    def index(self, parameters: Array) -> Array: ...

    def jacobian(self, parameters: Array) -> sparse.csr_array: ...


class Minimum(NamedTuple):
    parameters: Array
    curvature: tuple[Array, bool]  # Cholesky's factor, in the free directions
    iterations: int


def minimise(model: Predictor, criterion: Criterion, start: Array, most_iterations: int) -> Minimum:
    """From a start that keeps the constraints. Raises NumericalError unless it converges."""
    parameters, free = start, model.free
    for iteration in range(most_iterations):
        weights, score = criterion.scoring(model.index(parameters))
        jacobian = model.jacobian(parameters)
        information = jacobian.T @ (sparse.diags_array(weights) @ jacobian)
        try:
            curvature = linalg.cho_factor(free.T @ (information @ free))
        except linalg.LinAlgError:
            raise _no_convergence(model, "the rates do not determine its parameters") from None
        step = free @ linalg.cho_solve(curvature, free.T @ (jacobian.T @ score))
        if np.abs(jacobian @ step).max() < _TOLERANCE:
            return Minimum(parameters, curvature, iteration)
        parameters = _downhill(model, criterion, parameters, step, weights.sum())
    raise _no_convergence(model, f"it was still moving after {most_iterations} steps")


def _downhill(
    model: Predictor, criterion: Criterion, parameters: Array, step: Array, weight: float
) -> Array:
    def loss(at: Array) -> float:
        with np.errstate(all="ignore"):
            return float(np.sum(criterion.residuals(model.index(at)) ** 2))

    # Near the minimum, rounding hides what a good step gains.
    ceiling = loss(parameters) * (1 + 1e-13) + 1e-17 * weight
    for halvings in range(30):
        trial = parameters + step / 2**halvings
        if loss(trial) <= ceiling:
            return trial
    raise _no_convergence(model, "no step improves it")


def _no_convergence(model: Predictor, reason: str) -> NumericalError:
    return NumericalError(
        f"the {model.name} fit did not converge: {reason}. Choose other ages or years, such as "
        "those with more deaths, or a simpler model"
    )
