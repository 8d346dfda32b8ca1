"""Weights that interpolate between a few nodes. Those along one axis run by node and point."""

from collections.abc import Callable

import numpy as np

from lifesweep.numerics.elementary import exp
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.lanes import dot_rows
from lifesweep.numerics.quadrature import Array

_AT_ONCE = 256  # points, which then stay in the nearest cache


@kernel
def lagrange_basis(nodes: Array, points: Array) -> Array:
    """For the polynomial through the nodes."""
    basis = np.empty((len(nodes), len(points)))
    for start in range(0, len(points), _AT_ONCE):
        these = points[start : start + _AT_ONCE]
        for own in range(len(nodes)):
            weights = basis[own, start : start + _AT_ONCE]
            weights.fill(1.0)
            for other in range(len(nodes)):
                if other != own:
                    node, scale = nodes[other], 1 / (nodes[own] - nodes[other])
                    for n in range(len(these)):
                        weights[n] *= (these[n] - node) * scale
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
    for start in range(0, points, _AT_ONCE):
        rows = basis[start : start + _AT_ONCE]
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


def mix_logs(mixture: Array, positive: Array) -> Array:
    """Interpolate the logarithm of something positive, with weights whose last axis is the node."""
    rows = np.ascontiguousarray(mixture).reshape(-1, len(positive))
    return _mix_logs(rows, np.log(positive)).reshape(mixture.shape[:-1])


@kernel
def _mix_logs(mixture: Array, logs: Array) -> Array:
    values = np.empty(len(mixture))
    for n in range(len(values)):
        values[n] = dot_rows(logs, (0,), (1.0,), mixture, n * len(logs), len(logs))
    for n in range(len(values)):
        values[n] = exp(values[n])
    return values
