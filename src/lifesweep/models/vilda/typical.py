"""The annuities with which a typical survivor enters each age."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lifesweep.models.household import lives
from lifesweep.models.vilda.quantities import HELD
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.statistics import weighted_quantiles

if TYPE_CHECKING:
    from lifesweep.models.vilda.model import Vilda

_STANDARD_ERRORS = 2


def typical_holdings(model: "Vilda", ages: Sequence[int]) -> tuple[Array, Array]:
    """By age, the median yearly payout held, and two standard errors of that median."""
    simulation = model.parameters.simulation
    samples: dict[int, list[tuple[Array, Array]]] = {age: [] for age in ages}
    for block in lives.blocks(simulation.seed, simulation.lives):
        for age, held, survival in _entering(model, block, ages):
            samples[age].append((held, survival))
    medians, errors = np.transpose([_median(*np.hstack(samples[age])) for age in ages])
    return medians, errors


def _median(values: Array, weights: Array) -> tuple[float, float]:
    # The weight below the true median has this standard error, whatever the distribution.
    shares = weights / weights.sum()
    reach = min(_STANDARD_ERRORS * 0.5 * np.sqrt(shares @ shares), 0.5)
    low, median, high = weighted_quantiles(values, weights, 0.5 + np.array([-reach, 0, reach]))
    return median, (high - low) / 2


def _entering(
    model: "Vilda", block: lives.Block, ages: Sequence[int]
) -> Iterator[tuple[int, Array, Array]]:
    """At each of these ages, each life's holding before it buys, and its chance of being alive."""
    years = range(model.ages[0], max(ages) + 1)
    for age, cohort in zip(years, model.simulate(block), strict=False):
        if age in ages:
            yield age, cohort.quantities[HELD], block.each(cohort.survival)
