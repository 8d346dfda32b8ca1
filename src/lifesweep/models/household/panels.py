"""`profiles` and `panel`, from any model's simulator. Memory grows with lives, not with ages."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import xarray as xr

from lifesweep.errors import NumericalError
from lifesweep.models.household import fitting
from lifesweep.models.household.lives import Cohort, blocks
from lifesweep.models.household.profile_errors import Comparison, compare, numerical_errors
from lifesweep.models.parameters import Simulation
from lifesweep.numerics.quadrature import Array
from lifesweep.numerics.statistics import Sample, quantile_correlation, weighted_mean

if TYPE_CHECKING:
    from lifesweep.models.household.bellman import BellmanModel

_QUANTILES = {"q05": 0.05, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q95": 0.95}
_LEVELS = np.array(list(_QUANTILES.values()))
_ERRORS = ("standard_error", "numerical_error")
_STATISTICS = (
    "mean",
    *_ERRORS,
    *_QUANTILES,
    *(f"{quantile}_{error}" for error in _ERRORS for quantile in _QUANTILES),
)
_DEFAULT_KEEP = 1000
_FEW_HOLDERS = 10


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


def _fitted(model: "BellmanModel[Any]") -> "BellmanModel[Any]":
    fitted, model.outside_share = fitting.fit(model)
    return fitted


def _checked(cohort: Cohort) -> Cohort:
    if not cohort.quantities["consumption"].min() > 0:
        raise NumericalError(
            "a simulated life has no positive consumption. That is a fault in lifesweep: "
            "please report it, with this scenario's overrides"
        )
    return cohort


def profiles(model: "BellmanModel[Any]") -> xr.Dataset:
    """Statistics by age among survivors, each with a standard error and a numerical error.

    The numerical errors come from the first lives, which also follow the coarser solution.
    """
    simulation, model = model.parameters.simulation, _fitted(model)
    quantities, lives = model.quantities, blocks(simulation.seed, simulation.lives)
    running = [model.simulate(block) for block in lives]
    years = []
    compared: dict[str, list[Comparison]] = {name: [] for name in _simulated(quantities)}
    for rough in model.coarser().simulate(lives[0]):
        cohorts = [_checked(next(each)) for each in running]
        years.append(_year(cohorts, quantities))
        first, weights = cohorts[0].quantities, cohorts[0].weights()
        for name, found in compared.items():
            found.append(compare(first[name], rough.quantities[name], weights, _LEVELS))
        del cohorts  # before the next year's are made

    accuracy = fitting.ACCURACY[model.parameters.numerics.level]
    values, sampling = (
        {n: np.array([y[n][row] for y in years]) for n in quantities} for row in (0, 1)
    )
    numerical = {
        name: numerical_errors(values[name], found, accuracy, _is_share(name))
        for name, found in compared.items()
    }
    table = {}
    for name, quantity in quantities.items():
        if quantity.gain:
            relative = sum(numerical[part] / values[part] for part in quantity.gain)
            numerical[name] = (1 + values[name]) * relative * np.nan_to_num(values[name]).any()
        parts = values[name], sampling[name], numerical[name]
        columns = np.hstack([*(part[:, :1] for part in parts), *(part[:, 1:] for part in parts)])
        table[name] = ("age", "statistic"), columns, quantity.attrs()
    return xr.Dataset(table, {"age": age_axis(model.ages), "statistic": list(_STATISTICS)})


def _simulated(quantities: Mapping[str, Quantity]) -> dict[str, Quantity]:
    return {name: quantity for name, quantity in quantities.items() if quantity.gain is None}


def _is_share(name: str) -> bool:
    return name.endswith("_share")


def _year(cohorts: Sequence[Cohort], quantities: Mapping[str, Quantity]) -> dict[str, Array]:
    """For each quantity, a row of the mean and the quantiles, and a row of standard errors."""
    weights = np.concatenate([cohort.weights() for cohort in cohorts])

    def gather(name: str) -> Array:
        return np.concatenate([cohort.quantities[name] for cohort in cohorts])

    found = {n: _describe(gather(n), weights, _is_share(n)) for n in _simulated(quantities)}
    for name, quantity in quantities.items():
        if quantity.gain:
            top, bottom = quantity.gain
            found[name] = _gain(gather(top), gather(bottom), weights, found[top], found[bottom])
    return found


def _describe(values: Array, weights: Array, is_share: bool) -> Array:
    sample = Sample(values, weights)
    quantiles, errors = sample.quantiles_and_errors(_LEVELS)
    rows = np.array([[sample.mean, *quantiles], [sample.standard_error, *errors]])
    if is_share and 0 < (holders := len(sample.values)) < min(_FEW_HOLDERS, len(values)):
        # So few can agree by chance. One draw of a share has a standard deviation of up to 1/2.
        rows[1] = np.maximum(rows[1], 0.5 / holders)
    return rows


def _gain(top: Array, bottom: Array, weights: Array, above: Array, below: Array) -> Array:
    """The ratios of two quantities' statistics, minus 1. The draws are paired, so errors cancel."""
    ratios, errors = above[0] / below[0], np.empty(above.shape[1])
    errors[0] = weighted_mean(top - ratios[0] * bottom, weights)[1]
    for n, level in enumerate(_LEVELS, 1):
        together = quantile_correlation(top, bottom, weights, (above[0, n], below[0, n]), level)
        a, b = above[1, n], ratios[n] * below[1, n]
        errors[n] = np.sqrt((a - b) ** 2 + 2 * a * b * max(1 - together, 0))
    return np.array([ratios - 1, errors / below[0]])


def panel(model: "BellmanModel[Any]") -> Iterator[xr.Dataset]:
    """The first lives, a block at a time. Each is NaN after its death, which is drawn here."""
    return _panel(_fitted(model))  # no generator: a failure to fit comes now, as do diagnostics


def _panel(model: "BellmanModel[Any]") -> Iterator[xr.Dataset]:
    simulation, ages, stored = model.parameters.simulation, model.ages, _simulated(model.quantities)
    for block in blocks(simulation.seed, kept_lives(simulation)):
        frailty = block.uniforms("death")
        table = np.empty((len(stored), len(ages), block.size), np.float32)
        for year, cohort in enumerate(map(_checked, model.simulate(block))):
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
