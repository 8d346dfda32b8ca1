"""Statistics of a weighted sample. A value that is NaN or has no weight is not part of it."""

import numpy as np

from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

_BINS = 4096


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
    """For each level, the smallest value at or below which that share of the weight lies.

    A histogram finds each quantile's bin, so that only those bins need sorting.
    """
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    if low == high and weights[values == low].any():
        return np.full(len(levels), low)
    bins, masses = _histogram(
        values, weights, low, (_BINS - 1) / (high - low) if low < high else 0.0
    )
    below = np.concatenate([[0], np.cumsum(masses[:_BINS])])
    quantiles = np.full(len(levels), np.nan)
    for index, target in enumerate(levels * below[-1] if below[-1] else ()):
        chosen = int(np.searchsorted(below, target)) - 1
        members = np.flatnonzero(bins == chosen)
        inside = values[members]
        if inside.min() < inside.max():
            order = np.argsort(inside)
            rank = np.searchsorted(below[chosen] + np.cumsum(weights[members[order]]), target)
            inside = inside[order[min(rank, len(order) - 1) :]]
        quantiles[index] = inside[0]
    return quantiles


@kernel
def _histogram(
    values: Array, weights: Array, low: float, density: float
) -> tuple[np.ndarray, Array]:
    """Each value's bin, and the weight in each bin. A last one takes what is not in the sample."""
    bins, masses = np.empty(len(values), np.uint16), np.zeros(_BINS + 1)
    for n in range(len(values)):
        place = (values[n] - low) * density
        bins[n] = np.int32(place if (place >= 0) & (weights[n] > 0) else _BINS)
    for n in range(len(values)):
        masses[bins[n]] += weights[n]
    return bins, masses
