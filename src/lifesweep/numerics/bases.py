"""Weights that interpolate between a few nodes. Those along one axis run by node and point."""

from collections.abc import Callable

import numpy as np

from lifesweep.numerics.jit import kernel
from lifesweep.numerics.lanes import LANES
from lifesweep.numerics.quadrature import Array


@kernel
def lagrange_basis(nodes: Array, points: Array) -> Array:
    """For the polynomial through the nodes."""
    basis = np.ones((len(nodes), len(points)))
    for own in range(len(nodes)):
        weights = basis[own]
        for other in range(len(nodes)):
            if other != own:
                node, scale = nodes[other], 1 / (nodes[own] - nodes[other])
                for n in range(len(points)):
                    weights[n] *= (points[n] - node) * scale
    return basis


def spline_basis(nodes: Array) -> Callable[[Array], Array]:
    """For a cubic spline that is constant beyond its nodes."""
    from scipy.interpolate import CubicSpline  # slow to import, and few models need it

    spline = CubicSpline(nodes, np.eye(len(nodes)), bc_type="natural")
    return lambda points: np.ascontiguousarray(spline(np.clip(points, nodes[0], nodes[-1])).T)


@kernel
def product_basis(first: Array, second: Array) -> Array:
    """For two axes at once, by point and pair of nodes. The second axis runs fastest."""
    points = first.shape[1]
    basis = np.empty((points, len(first) * len(second)))
    for start in range(0, points, LANES):
        rows = basis[start : start + LANES]
        for i in range(len(first)):
            for j in range(len(second)):
                one, other, pair = (
                    first[i, start:],
                    second[j, start:],
                    np.uint64(i * len(second) + j),
                )
                for n in range(len(rows)):
                    rows[n, pair] = one[n] * other[n]
    return basis
