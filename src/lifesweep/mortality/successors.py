"""Expected survival of a cohort that reaches the first age some years later."""

import itertools
from functools import lru_cache

import numpy as np

from lifesweep.mortality.process import Array, MortalityProcess
from lifesweep.numerics.quadrature import normal_nodes

_NODES = (5, 3, 3)  # for the leading principal components of a whole path's shocks


def successor_survival(process: MortalityProcess, years_later: int, factors: Array) -> Array:
    """By state and age, the expected chance of being alive, given the factors at the start."""
    paths, weights, remaining_variance = _paths(process)
    start = process.trend + years_later * process.drift + factors @ process.exposure.T
    # The components left out raise the mean hazard, but barely spread survival.
    index = (start + remaining_variance / 2)[:, None, :-1] + paths[:, :-1]
    alive = weights @ np.exp(-np.cumsum(process.hazard(index), axis=2))
    return np.column_stack([np.ones(len(alive)), alive])


@lru_cache(maxsize=4)
def _paths(process: MortalityProcess) -> tuple[Array, Array, Array]:
    """Quadrature paths of link(q) about its mean, their weights, and the variance they omit."""
    covariance = process.covariance(process.first_age)
    variances, directions = np.linalg.eigh(covariance)
    kept = min(len(_NODES), len(variances)) if process.factors else 0
    components = (directions * np.sqrt(np.maximum(variances, 0)))[:, ::-1][:, :kept]
    rules = [normal_nodes(count) for count in _NODES[:kept]]
    points = np.array(list(itertools.product(*(rule.points for rule in rules))))
    weights = np.prod(list(itertools.product(*(rule.weights for rule in rules))), axis=1)
    omitted = np.diag(covariance) - np.sum(components**2, axis=1)
    return np.pad(points @ components.T, ((0, 0), (0, 1))), weights, np.append(omitted, 0)
