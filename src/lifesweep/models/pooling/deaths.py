"""Yearly chances of death, from a life table or from the trend of a stochastic model."""

import numpy as np

from lifesweep.mortality.kind import Kind
from lifesweep.mortality.life_table import LifeTable
from lifesweep.numerics.quadrature import Array

OLDEST = 120


def check_yearly(mortality: Kind, age: int, last_age: int | None) -> None:
    """Raise ValueError unless `death_probabilities` describes the whole of a life, for certain."""
    if last_age is not None and last_age < age:
        raise ValueError(f"household.last_age={last_age} must be at least household.age={age}")
    if not isinstance(mortality, LifeTable):
        if mortality.shock_scale and mortality.process(age, age).factors:
            raise ValueError(
                f"mortality.shock_scale={mortality.shock_scale:g} makes mortality random, but "
                "pooling takes survival as known: set mortality.shock_scale=0 to follow the trend"
            )
        mortality.check(age, last_age or mortality.close or OLDEST)
    elif last_age is not None:
        mortality.check(age, last_age)
    elif (deaths := mortality.death_probabilities(age))[-1] < 1:
        end = age + len(deaths) - 1
        raise ValueError(
            f"the life table ends at {end} with q={deaths[-1]:g}, so some outlive it: extend it "
            f"to a q of 1, as mortality.close={OLDEST} does, or set household.last_age={end} to "
            "end all lives there"
        )


def death_probabilities(mortality: Kind, age: int, last_age: int | None) -> Array:
    """q from this age to the last."""
    if isinstance(mortality, LifeTable):
        return mortality.death_probabilities(age)[: last_age - age + 1 if last_age else None]
    process = mortality.process(age, last_age or mortality.close or OLDEST)
    on_trend = np.zeros(process.factors)
    return 1 - np.array([process.survival(x, on_trend) for x in range(age, process.last_age + 1)])
