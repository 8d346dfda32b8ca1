"""Statistics of a weighted sample."""

import numpy as np

from lifesweep.numerics.quadrature import Array

_BINS = 4096


def weighted_mean(values: Array, weights: Array) -> tuple[float, float]:
    """The mean, and its standard error when the weighted draws are independent."""
    shares = weights / weights.sum()
    mean = float(np.sum(shares * values))
    return mean, float(np.sqrt(np.sum((shares * (values - mean)) ** 2)))


def weighted_quantiles(values: Array, weights: Array, levels: Array) -> Array:
    """For each level, the smallest value at or below which that share of the weight lies.

    A histogram finds each quantile's bin, so that only those bins need sorting.
    """
    low, high = values.min(), values.max()
    if low == high:
        return np.full(len(levels), low)
    bins = ((values - low) / (high - low) * (_BINS - 1)).astype(np.intp)
    below = np.concatenate([[0], np.cumsum(np.bincount(bins, weights))])
    quantiles = np.empty(len(levels))
    for index, target in enumerate(levels * below[-1]):
        chosen = np.searchsorted(below, target) - 1
        members = np.flatnonzero(bins == chosen)
        members = members[np.argsort(values[members])]
        rank = np.searchsorted(below[chosen] + np.cumsum(weights[members]), target)
        quantiles[index] = values[members[min(rank, len(members) - 1)]]
    return quantiles
