"""Statistics of a weighted sample. A value that is NaN or has no weight is not part of it."""

from statistics import NormalDist

import numpy as np

from lifesweep.numerics.jit import inline, kernel
from lifesweep.numerics.quadrature import Array

_BINS = 4096
_FEWEST_BINS = 16
_SIGN = np.uint64(1 << 63)
_TIE = 1 - 1e-11  # equal weights meet a level exactly, and rounding differs between processors
_REACH = 2.0  # in standard errors, of the interval from which a quantile's error is read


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


class Sample:
    """Independent draws with their weights."""

    def __init__(self, values: Array, weights: Array) -> None:
        self.values, self.weights = values, weights = _present(values, weights)
        self.mean, self.standard_error = weighted_mean(values, weights)

    def quantiles(self, levels: Array) -> Array:
        """For each level, the smallest value at or below which that share of the weight lies."""
        if not len(self.values):
            return np.full(levels.shape, np.nan)
        order, found = np.argsort(levels, axis=None), np.empty(levels.size)
        found[order] = _select(self.values, self.weights, levels.ravel()[order])
        return found.reshape(levels.shape)

    def quantiles_and_errors(self, levels: Array) -> tuple[Array, Array]:
        """The quantiles, and their standard errors.

        The share of weight below a quantile is a mean, so it has a confidence interval, whose
        ends are levels of two other quantiles (Woodruff's method). The error is read from the
        farther one. That needs no density: it is 0 within a point mass, and wide beside a gap.
        """
        if not len(self.values):
            return self.quantiles(levels), self.quantiles(levels)
        reach = _REACH * self._level_errors(levels)
        low, found, high = self.quantiles(np.array([levels - reach, levels, levels + reach]))
        errors = np.maximum(high - found, found - low) / _REACH
        # Too few draws leave an interval open. A normal law's error is then the least.
        for n in np.flatnonzero(reach > np.minimum(levels, 1 - levels)):
            density = NormalDist().pdf(NormalDist().inv_cdf(levels[n]))
            normal = self.standard_error * np.sqrt(levels[n] * (1 - levels[n])) / density
            errors[n] = max(errors[n], normal)
        return found, errors

    def _level_errors(self, levels: Array) -> Array:
        """The standard error of the share of weight that lies below each quantile."""
        mass, squares = self.weights.sum(), np.einsum("i,i", self.weights, self.weights)
        below = levels
        if squares * len(self.weights) > 1.01 * mass**2:
            # Uneven weights may go with the values. The first draws show well enough how.
            values, weights = self.values[:_BINS], self.weights[:_BINS]
            edges = _select(values, weights, np.sort(levels))[levels.argsort().argsort()]
            below = _squares_below(values, weights, edges, levels)
        errors: Array = np.sqrt(squares * (below * (1 - levels) ** 2 + (1 - below) * levels**2))
        return errors / mass


def weighted_quantiles(values: Array, weights: Array, levels: Array) -> Array:
    """For each level, the smallest value at or below which that share of the weight lies."""
    return Sample(values, weights).quantiles(levels)


@kernel
def quantile_correlation(
    one: Array, other: Array, weights: Array, edges: tuple[float, float], level: float
) -> float:
    """Between the sampling errors of two quantiles of one level, `edges`, of paired draws."""
    first = second = both = 0.0
    for n in range(len(weights)):
        a = weights[n] * ((one[n] <= edges[0]) - level)
        b = weights[n] * ((other[n] <= edges[1]) - level)
        first, second, both = first + a * a, second + b * b, both + a * b
    return both / np.sqrt(first * second)


@kernel
def _present(values: Array, weights: Array) -> tuple[Array, Array]:
    count, slot = 0, np.uint64(0)
    for n in range(len(values)):
        count += (weights[n] > 0) & (values[n] == values[n])
    if count == len(values):
        return values, weights
    kept_values, kept_weights = np.empty(count + 1), np.empty(count + 1)
    for n in range(len(values) if count else 0):
        # Each is written, and the absent are overwritten: a branch could not be predicted.
        value, weight = values[n], weights[n]
        kept_values[slot], kept_weights[slot] = value, weight
        slot += np.uint64((weight > 0) & (value == value))
    return kept_values[:count], kept_weights[:count]


@kernel
def _squares_below(values: Array, weights: Array, edges: Array, levels: Array) -> Array:
    """The share of squared weight below each quantile. Ties are split as the level splits them."""
    shares = np.empty(len(edges))
    for k in range(len(edges)):
        mass = squares = less = less_squares = tied = tied_squares = 0.0
        for n in range(len(values)):
            weight = weights[n]
            under, on = weight * (values[n] < edges[k]), weight * (values[n] == edges[k])
            mass, squares = mass + weight, squares + weight * weight
            less, less_squares = less + under, less_squares + under * under
            tied, tied_squares = tied + on, tied_squares + on * on
        shares[k] = (less_squares + tied_squares * (levels[k] * mass - less) / tied) / squares
    return shares


@kernel
def _select(values: Array, weights: Array, levels: Array) -> Array:
    """The values at which the cumulated weight reaches each of some rising levels.

    A histogram finds each level's bin, and the search goes on within it. Bins are even in a
    number's bits, and so nearly in its logarithm. That suits long tails.
    """
    found, targets, whole = np.empty(len(levels)), np.empty(len(levels)), 0.0
    for n in range(len(weights)):
        whole += weights[n]
    for k in range(len(levels)):
        targets[k] = levels[k] * whole * _TIE
    searches = [(values, weights, 0, len(levels))]
    while len(searches):
        values, weights, first, last = searches.pop()
        low = high = _rank(values[0])
        for n in range(len(values)):
            low, high = min(low, _rank(values[n])), max(high, _rank(values[n]))
        if low == high:
            for k in range(first, last):
                found[k] = values[0]
            continue
        size, shift = min(max(len(values), _FEWEST_BINS), _BINS), np.uint64(0)
        while (high - low) >> shift >= np.uint64(size):
            shift += np.uint64(1)
        bins, masses, counts = np.empty(len(values), np.uint16), np.zeros(size), np.zeros(size)
        for n in range(len(values)):
            bins[n] = (_rank(values[n]) - low) >> shift
        for n in range(len(values)):
            masses[bins[n]] += weights[n]
            counts[bins[n]] += 1

        # The bins that hold a target are laid end to end, and each is a further search.
        slots, taken, below = np.empty(size, np.int64), 0, 0.0
        kept_values, kept_weights = np.empty(len(values)), np.empty(len(values))
        top = np.int64((high - low) >> shift)
        for place in range(top + 1):
            start, slots[place] = first, -1
            while first < last and counts[place]:
                if targets[first] > below + masses[place] and place < top:
                    break
                targets[first] -= below
                first += 1
            if first > start:
                slots[place], taken = taken, taken + int(counts[place])
                part = slice(slots[place], taken)
                searches.append((kept_values[part], kept_weights[part], start, first))
            below += masses[place]
        for n in range(len(values)):
            slot = slots[bins[n]]
            if slot >= 0:
                kept_values[slot], kept_weights[slot] = values[n], weights[n]
                slots[bins[n]] = slot + 1
    return found


@inline
def _rank(value: float) -> np.uint64:
    """A whole number that rises with the value."""
    bits = np.float64(value).view(np.uint64)
    return ~bits if bits & _SIGN else bits | _SIGN
