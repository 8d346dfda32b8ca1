"""The paths of consumption and wealth of someone who is still alive."""

import numpy as np

from lifesweep.models.pooling.lifetime import Lifetime
from lifesweep.models.pooling.measures import Endowment
from lifesweep.models.pooling.solver import best_plan
from lifesweep.numerics.quadrature import Array


def paths(life: Lifetime, start: Endowment, years: Array) -> tuple[Array, Array]:
    """Consumption and wealth in each of these whole years."""
    plan = best_plan(life, *start)
    consumption = np.maximum(plan.initial_consumption * np.exp(-life.decline(years)), start.pension)
    wealth = [
        spent * life.reserve(int(year), plan.reach) if spent and year < plan.depletion_years else 0
        for year, spent in zip(years, consumption, strict=True)
    ]
    return consumption, np.array(wealth, dtype=float)
