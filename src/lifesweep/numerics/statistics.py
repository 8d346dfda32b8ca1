"""Statistics of a weighted sample. A value that is NaN or has no weight is not part of it."""

import numpy as np

from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.quadrature import Array

_BINS = 4096
_FEW = 1000  # values, which are quicker to sort
_SIGN = np.uint64(1 << 63)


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

    A histogram finds each target's bin, and the search goes on within it.
    """
    found = np.empty(len(targets))
    searches = [(values, weights, targets, np.arange(len(targets)))]
    while searches:
        values, weights, targets, slots = searches.pop()
        if values.min() == values.max():
            found[slots] = values[0]
        elif len(values) <= _FEW:
            order = np.argsort(values)
            found[slots] = values[order[np.searchsorted(np.cumsum(weights[order])[:-1], targets)]]
        else:
            bins, masses = _histogram(values, weights)
            below = np.concatenate([[0], np.cumsum(masses)])
            chosen = np.searchsorted(below, np.minimum(targets, below[-1])).clip(1) - 1
            for place in set(chosen.tolist()):
                members, here = np.flatnonzero(bins == place), chosen == place
                left = targets[here] - below[place]
                searches.append((values[members], weights[members], left, slots[here]))
    return found


@kernel
def _histogram(values: Array, weights: Array) -> tuple[np.ndarray, Array]:
    """Each value's bin, and the weight in each bin.

    Bins are even in a number's bits, and so nearly in its logarithm. That suits long tails.
    """
    low = high = _rank(values[0])
    for n in range(len(values)):
        low, high = min(low, _rank(values[n])), max(high, _rank(values[n]))
    shift = np.uint64(0)
    while (high - low) >> shift >= _BINS:
        shift += np.uint64(1)
    bins, masses = np.empty(len(values), np.uint16), np.zeros(_BINS)
    for n in range(len(values)):
        bins[n] = (_rank(values[n]) - low) >> shift
    for n in range(len(values)):
        masses[bins[n]] += weights[n]
    return bins, masses


@inline
def _rank(value: float) -> np.uint64:
    """A whole number that rises with the value."""
    bits = np.float64(value).view(np.uint64)
    return ~bits if bits & _SIGN else bits | _SIGN
