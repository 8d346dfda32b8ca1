"""Gaussian quadrature."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Rule(NamedTuple):
    points: Array
    weights: Array


@cache
def normal_nodes(count: int) -> Rule:
    """Gauss-Hermite nodes for a standard normal variable."""
    points, weights = np.polynomial.hermite_e.hermegauss(count)
    return Rule(points, weights / weights.sum())


@lru_cache(1024)
def lognormal_nodes(log_mean: float, log_sd: float, count: int) -> Rule:
    """Nodes for a lognormal variable; a single one if it is not random."""
    points, weights = normal_nodes(count if log_sd > 0 else 1)
    return Rule(np.exp(log_mean + log_sd * points), weights)
