"""The `solution` output of `vilda`."""

from typing import TYPE_CHECKING

import xarray as xr

from lifesweep.models.household import accuracy, solution
from lifesweep.models.household.extent import Bends
from lifesweep.models.household.panels import Quantity
from lifesweep.models.household.resolution import Resolution
from lifesweep.models.vilda import motion
from lifesweep.models.vilda.quantities import MONEY
from lifesweep.models.vilda.solver import Solver, top_for

if TYPE_CHECKING:
    from lifesweep.models.vilda.model import Vilda

# A policy follows the value's slopes and curvature, so it needs more points than the value does.
_LEVELS = {
    "draft": Resolution(30, 33, 4, 2, 5, 1e-6),
    "standard": Resolution(48, 54, 4, 2, 6, 1e-7),
    "fine": Resolution(72, 75, 5, 3, 9, 1e-8),
}
_BENDS = Bends(0.3, 0.05, 0.03)


def tabulate(model: "Vilda") -> xr.Dataset:
    trend = [motion.income_trend(model.parameters, age) for age in model.ages]
    about = Quantity(MONEY, "Permanent income when there has been no shock")
    return accuracy.with_errors(model, _table, solution.SHARES, _LEVELS).assign(
        permanent_income=("age", trend, about.attrs())
    )


def _table(model: "Vilda") -> xr.Dataset:
    parameters, resolution = model.parameters, solution.off_trend(model.resolution(_LEVELS))
    states = model.states(resolution)
    if parameters.annuity.kind == "none":
        # With one dimension it can afford more points.
        resolution = resolution._replace(wealth_points=3 * resolution.wealth_points)
    offer = model._offer(states)
    top = max(
        top_for(parameters, age, solution.CASH[-1], solution.HOLDINGS[-1] * worth)
        for age in model.ages
        for worth in [states.on_trend(age) @ offer.on_nodes(age).worth]
    )
    return solution.annuitant_solution(Solver(parameters, resolution, states, offer, top, _BENDS))
