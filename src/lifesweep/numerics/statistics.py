"""Statistics of a weighted sample. A value that is NaN or has no weight is not part of it."""

import numpy as np

from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

_BINS = 4096
_FEW = 1000  # values, which are quicker to sort


@kernel
def weighted_mean(values: Array, weights: Array) -> tuple[float, float]:
    """The mean, and its standard error when the draws are independent. NaN for no sample."""
    mass = total = squares = 0.0
    for n in range(len(values)):
        exists = values[n] == values[n]
        mass += weights[n] if exists else 0.0
        total += weights[n] * values[n] if exists else 0.0
    mean = total / mass
    for n in range(len(values)):
        squares += (weights[n] * (values[n] - mean)) ** 2 if values[n] == values[n] else 0.0
    return mean, np.sqrt(squares) / mass


def weighted_quantiles(values: Array, weights: Array, levels: Array) -> Array:
    """For each level, the smallest value at or below which that share of the weight lies."""
    present = (weights > 0) & ~np.isnan(values)
    if not present.all():
        values, weights = values[present], weights[present]
    if not len(values):
        return np.full(len(levels), np.nan)
    return _select(values, weights, levels * weights.sum())


def _select(values: Array, weights: Array, targets: Array) -> Array:
    """The values at which the cumulated weight reaches each target.

    A histogram finds each target's bin, and the search goes on within it. Wealth has so long a tail
    that one bin can hold nearly every life.
    """
    low, high = float(values.min()), float(values.max())
    if low == high:
        return np.full(len(targets), low)
    density = (_BINS - 1) / (high - low)
    if len(values) <= _FEW or not 0 < density < np.inf:
        order = np.argsort(values)
        return values[order[np.searchsorted(np.cumsum(weights[order])[:-1], targets)]]
    bins, masses = _histogram(values, weights, low, density)
    below = np.concatenate([[0], np.cumsum(masses)])
    chosen = np.searchsorted(below, np.minimum(targets, below[-1])).clip(1) - 1
    found = np.empty(len(targets))
    for place in set(chosen.tolist()):
        members, here = np.flatnonzero(bins == place), chosen == place
        found[here] = _select(values[members], weights[members], targets[here] - below[place])
    return found


@kernel
def _histogram(
    values: Array, weights: Array, low: float, density: float
) -> tuple[np.ndarray, Array]:
    """Each value's bin, and the weight in each bin."""
    bins, masses = np.empty(len(values), np.uint16), np.zeros(_BINS)
    for n in range(len(values)):
        bins[n] = np.int32((values[n] - low) * density)
    for n in range(len(values)):
        masses[bins[n]] += weights[n]
    return bins, masses
