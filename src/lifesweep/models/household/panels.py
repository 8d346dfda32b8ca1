"""`profiles` and `panel`, from any model's simulator. Memory grows with lives, not with ages."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import xarray as xr

from lifesweep.errors import NumericalError
from lifesweep.models.household.lives import Block, Cohort, Simulator, blocks
from lifesweep.models.parameters import Simulation
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.statistics import weighted_mean, weighted_quantiles

if TYPE_CHECKING:
    from lifesweep.models.household.bellman import BellmanModel

_CHECKED_LIVES = 5000  # the first lives, whose states are compared with the grid
_QUANTILES = {"q05": 0.05, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q95": 0.95}
_STATISTICS = ("mean", "standard_error", "numerical_error", *_QUANTILES)
_DEFAULT_KEEP = 1000
_MOST_OUTSIDE = 1e-3


class Quantity(NamedTuple):
    units: str
    description: str
    # If set, the quantity is not simulated: each statistic is the ratio of these two's, minus 1.
    gain: tuple[str, str] | None = None

    def attrs(self) -> dict[str, str]:
        return {"units": self.units, "description": self.description}


def age_axis(ages: Sequence[int]) -> xr.Variable:
    return xr.Variable("age", list(ages), {"units": "years", "description": "Age"})


def kept_lives(simulation: Simulation) -> int:
    return simulation.keep or min(_DEFAULT_KEEP, simulation.lives)


def outside_share(simulator: Simulator, lives: Sequence[Block]) -> float:
    """The share of years lived beyond the grid. Raises NumericalError if it is not negligible."""
    lived = outside = 0.0
    for block in lives:
        for cohort in simulator(block):
            survival = np.broadcast_to(cohort.survival, block.size)
            lived, outside = lived + survival.sum(), outside + survival[cohort.outside].sum()
    if outside > _MOST_OUTSIDE * lived:
        raise NumericalError(
            f"{outside / lived:.2%} of the simulated years lie beyond the wealth grid: "
            "raise numerics.max_wealth"
        )
    return float(outside / lived)


def _checked(cohort: Cohort) -> Cohort:
    if not cohort.quantities["consumption"].min() > 0:
        raise NumericalError(
            "a simulated life has no positive consumption, so the policy is too coarse for it: "
            "use numerics=fine, or raise numerics.max_wealth"
        )
    return cohort


def _checked_simulation(model: "BellmanModel[Any]") -> Simulation:
    simulation: Simulation = model.parameters.simulation
    if np.isnan(model.outside_share):
        sample = blocks(simulation.seed, min(simulation.lives, _CHECKED_LIVES))
        model.outside_share = outside_share(model.simulate, sample)
    return simulation


def profiles(model: "BellmanModel[Any]") -> xr.Dataset:
    """Statistics by age among survivors.

    `numerical_error` is how far the mean moves when the first lives follow the coarser solution.
    """
    simulation, ages, quantities = _checked_simulation(model), model.ages, model.quantities
    simulator, coarse = model.simulate, model.coarser().simulate
    lives = blocks(simulation.seed, simulation.lives)
    table = np.full((len(quantities), len(ages), len(_STATISTICS)), np.nan)
    rough, running = coarse(lives[0]), [simulator(block) for block in lives]
    for year in range(len(ages)):
        table[:, year] = _year([_checked(next(each)) for each in running], next(rough), quantities)
    return xr.Dataset(
        {
            name: (("age", "statistic"), values, quantity.attrs())
            for (name, quantity), values in zip(quantities.items(), table, strict=True)
        },
        {"age": age_axis(ages), "statistic": list(_STATISTICS)},
    )


def _year(cohorts: list[Cohort], rough: Cohort, quantities: Mapping[str, Quantity]) -> Array:
    """One age's statistics, by quantity."""
    everyone, compared = _together(cohorts), [_together([c]) for c in (cohorts[0], rough)]
    rows = []
    for name, quantity in quantities.items():
        mean, error, *quantiles = _statistics(everyone, name, quantity)
        first, second = (_statistics(sample, name, quantity, ())[0] for sample in compared)
        rows.append([mean, error, abs(first - second), *quantiles])
    return np.array(rows)


class _Sample(NamedTuple):
    cohorts: Sequence[Cohort]
    weights: Array


def _together(cohorts: Sequence[Cohort]) -> _Sample:
    return _Sample(
        cohorts, np.concatenate([c.survival + np.zeros(len(c.outside)) for c in cohorts])
    )


def _statistics(
    sample: _Sample,
    name: str,
    quantity: Quantity,
    levels: Sequence[float] = tuple(_QUANTILES.values()),
) -> Array:
    """The mean, its standard error and the quantiles."""
    cohorts, weights = sample

    def gather(key: str) -> Array:
        return np.concatenate([cohort.quantities[key] for cohort in cohorts])

    if quantity.gain is None:
        return _describe(gather(name), weights, levels)
    top, bottom = map(gather, quantity.gain)
    above, below = _describe(top, weights, levels), _describe(bottom, weights, levels)
    ratio = above[0] / below[0]
    error = _describe(top - ratio * bottom, weights, ())[1] / below[0]  # the draws are paired
    return np.array([ratio - 1, error, *(above[2:] / below[2:] - 1)])


def _describe(values: Array, weights: Array, levels: Sequence[float]) -> Array:
    quantiles = weighted_quantiles(values, weights, np.array(levels)) if levels else ()
    return np.array([*weighted_mean(values, weights), *quantiles])


def panel(model: "BellmanModel[Any]") -> Iterator[xr.Dataset]:
    return _panel(model.simulate, _checked_simulation(model), model.ages, model.quantities)


def _panel(
    simulator: Simulator,
    simulation: Simulation,
    ages: Sequence[int],
    quantities: Mapping[str, Quantity],
) -> Iterator[xr.Dataset]:
    """The first lives, a block at a time. Each is NaN after its death, which is drawn here."""
    stored = {name: quantity for name, quantity in quantities.items() if quantity.gain is None}
    for block in blocks(simulation.seed, kept_lives(simulation)):
        frailty = block.uniforms("death")
        table = np.empty((len(stored), len(ages), block.size), np.float32)
        for year, cohort in enumerate(map(_checked, simulator(block))):
            for row, name in enumerate(stored):
                table[row, year] = cohort.quantities[name]
            table[:, year, cohort.survival <= frailty] = np.nan
        yield xr.Dataset(
            {
                name: (("life", "age"), values.T, quantity.attrs())
                for (name, quantity), values in zip(stored.items(), table, strict=True)
            },
            {"life": block.start + np.arange(block.size), "age": age_axis(ages)},
        )
