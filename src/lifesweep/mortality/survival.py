"""Survival curves, life expectancy and annuity factors, for any kind of mortality.

Each is seen from the process's first age, and averages over the future shocks. For the figure
on trend, pass `along(process)`; for that of a period table, `period_table(process, age)`.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from lifesweep.mortality.process import Array, MortalityProcess

# On an even grid, sums over a normal density are exact to 1e-13 at this spacing, in its sd.
_SPACING = 0.8
_REACH = 7


def survival_curve(process: MortalityProcess) -> Array:
    """The chance of reaching each age from the first to the last."""
    spacing = _SPACING * process.step_sd.min()
    points = int(_REACH * np.sqrt(process.variance(process.last_age)) / spacing)
    axis = spacing * np.arange(-points, points + 1)
    grid = np.moveaxis(axis[np.indices((len(axis),) * process.factors)], 0, -1)
    # By state, the chance of being alive and in it.
    alive = np.asarray(~grid.any(axis=-1), dtype=float)
    curve = [1.0]
    for year, age in enumerate(range(process.first_age, process.last_age)):
        alive = alive * process.survival(age, grid)
        curve.append(alive.sum())
        if process.factors:
            step = np.exp(-((np.subtract.outer(axis, axis) / process.step_sd[year]) ** 2) / 2)
            step /= step.sum(axis=1, keepdims=True)
            for _ in range(process.factors):
                alive = np.tensordot(alive, step, (0, 0))
    return np.array(curve)


def life_expectancy(process: MortalityProcess) -> float:
    """The years left, with deaths at mid-year. Subtract a half for whole years only."""
    return float(survival_curve(process).sum() - 0.5)


def annuity_factor(process: MortalityProcess, rate: float, deferral: int = 0) -> float:
    """The present value of 1 a year for life, paid in advance, from `deferral` years on."""
    curve = survival_curve(process)
    years = np.arange(len(curve))
    return float(np.sum(curve / (1 + rate) ** years, where=years >= deferral))


def along(process: MortalityProcess, factors: ArrayLike = 0) -> MortalityProcess:
    """The cohort's life table if the factors stay at these values; 0 is the trend."""
    shift = process.exposure @ np.broadcast_to(factors, process.factors)
    return replace(process, trend=process.trend + shift, exposure=process.exposure[:, :0])


def period_table(process: MortalityProcess, age: int, factors: ArrayLike = 0) -> MortalityProcess:
    """The rates of all ages in the year that the cohort is this age, frozen for ever."""
    table = along(process, factors)
    born_later = age - np.arange(process.first_age, process.last_age + 1)
    trend = table.trend + born_later * table.drift
    return replace(table, trend=trend, drift=np.zeros_like(trend))


def from_age(process: MortalityProcess, age: int) -> MortalityProcess:
    """The same cohort, once it has reached this age on trend."""
    if not process.first_age <= age <= process.last_age:
        raise ValueError(f"age {age} is not from {process.first_age} to {process.last_age}")
    later = slice(age - process.first_age, None)
    names = ("trend", "exposure", "step_sd", "drift")
    return replace(
        process, first_age=age, **{name: getattr(process, name)[later] for name in names}
    )


def born_earlier(process: MortalityProcess, age: int) -> MortalityProcess:
    """Those who are this age in the year that the process starts."""
    years, older = age - process.first_age, from_age(process, age)
    steps = process.step_sd[: len(older.trend)]
    return replace(older, trend=older.trend - years * older.drift, step_sd=steps)
