"""Numerical errors of profiles, from the same lives under a solution and under a coarser one.

Arrays of statistics hold the mean, and then the quantiles.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifesweep.models.household.fitting import Accuracy
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.statistics import Sample

_BESIDE = np.array([[-0.01], [0.0], [0.01]])  # the levels that stand for a quantile
_NEIGHBOURS = (1.0, 0.5, 0.5)  # how much of a gap counts 1, 2 and 3 years away
_UNMATCHED = 0.5  # how far apart a share is, where only one of a pair of lives has it
# At a policy's kinks the error is of first order. With 2/3 of the points it is then 3/2 as large,
# so the gap is only half the error.
_SAFETY = 2.0
_FLOOR = 1 / 3  # of the level's accuracy


class Comparison(NamedTuple):
    """Of one quantity at one age."""

    gaps: Array  # between the two solutions' statistics; NaN if either has no life
    distances: Array  # the mean absolute difference of the lives that make each statistic
    mass: float  # the weight of the lives that have the quantity


def compare(values: Array, rough: Array, weights: Array, levels: Array) -> Comparison:
    if np.array_equal(values, rough):
        return Comparison(np.zeros(1 + len(levels)), np.zeros(1 + len(levels)), weights.sum())
    one, other = Sample(values, weights), Sample(rough, weights)
    ours, theirs = (sample.quantiles(levels + _BESIDE) for sample in (one, other))
    gaps = np.r_[abs(one.mean - other.mean), np.abs(ours - theirs).max(axis=0)]

    apart = np.abs(values - rough)
    apart[np.isnan(values) != np.isnan(rough)] = _UNMATCHED
    distances = np.zeros(len(gaps))
    distances[0] = Sample(apart, weights).mean
    for n, (low, _, high) in enumerate(ours.T, 1):
        if low < high or gaps[n]:  # or else both lie deep within one point mass
            near = np.flatnonzero((values >= low) & (values <= high))
            distances[n] = Sample(apart[near], weights[near]).mean
    return Comparison(gaps, distances, one.weights.sum())


def numerical_errors(
    statistics: Array, years: Sequence[Comparison], accuracy: Accuracy, is_share: bool
) -> Array:
    """By age and statistic.

    A gap alone is no bound, because it passes through zero. So the gaps at ages nearby count too,
    as does the distance between paired lives, which is wide where a choice hardly matters.
    """
    gaps, distances, mass = map(np.array, zip(*years, strict=True))
    errors = np.fmax(_SAFETY * _with_neighbours(gaps, mass), distances)
    if not is_share:
        # An amount that no solution moves, such as a wage, has no error.
        errors += (errors > 0) * _FLOOR * accuracy.consumption * np.abs(statistics)
    else:
        errors += _FLOOR * accuracy.share
        # With no lives to compare, it may be anywhere between 0 and 1.
        widest = np.maximum(statistics, 1 - statistics)
        errors = np.where(np.isnan(gaps), widest, np.minimum(errors, widest))
    return np.where(np.isnan(statistics), np.nan, errors)


def _with_neighbours(gaps: Array, mass: Array) -> Array:
    """The largest gap nearby. One that rests on fewer lives is noisier, and counts for less."""
    widest = gaps.copy()
    for step, weight in enumerate(_NEIGHBOURS, 1):
        earlier, later = slice(None, -step), slice(step, None)
        for here, there in (earlier, later), (later, earlier):
            with np.errstate(divide="ignore", invalid="ignore"):
                trust = weight * np.sqrt(np.minimum(mass[there] / mass[here], 1))
            widest[here] = np.fmax(widest[here], trust[:, None] * gaps[there])
    return widest
