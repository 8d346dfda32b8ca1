"""Gaussian quadrature, and polynomials through its nodes."""

import itertools
from collections.abc import Callable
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


def lagrange_basis(nodes: Array, points: Array) -> Array:
    """Weights, along a new last axis, of the polynomial through `nodes` at each point."""
    gaps = [points - node for node in nodes]
    basis, on_node = np.ones((len(nodes), *np.shape(points))), np.ones(len(nodes))
    for own, other in itertools.permutations(range(len(nodes)), 2):
        basis[own] *= gaps[other]
        on_node[own] *= nodes[own] - nodes[other]
    return np.moveaxis(basis, 0, -1) / on_node


def spline_basis(nodes: Array) -> Callable[[Array], Array]:
    """As `lagrange_basis`, for a cubic spline that is constant beyond its nodes."""
    from scipy.interpolate import CubicSpline  # slow to import, and few models need it

    spline = CubicSpline(nodes, np.eye(len(nodes)), bc_type="natural")
    return lambda points: spline(np.clip(points, nodes[0], nodes[-1]))
