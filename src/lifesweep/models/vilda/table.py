"""The values that the break-even table of `vilda` compares."""

from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from lifesweep.models.break_even_question import SAMPLING_SHIFT, benchmark_of
from lifesweep.models.household.panels import Quantity, age_axis
from lifesweep.models.vilda.quantities import MONEY
from lifesweep.models.vilda.typical import typical_holdings
from lifesweep.numerics.quadrature import Array

if TYPE_CHECKING:
    from lifesweep.models.vilda.model import Vilda

_HELD = Quantity(MONEY, "Annuities already held, by their yearly payout")


def value(model: "Vilda") -> xr.DataArray:
    """By age, wealth and holding. A typical holding is no dimension: it goes with the age."""
    table = model.parameters.break_even
    axes: dict[str, Any] = {
        "age": age_axis(table.ages),
        "wealth": ("wealth", list(table.wealth), Quantity(MONEY, "Cash on hand").attrs()),
    }
    if table.holding != "typical":
        axes["holding"] = ("holding", list(table.holding), _HELD.attrs())
        holdings = np.tile(table.holding, (len(table.ages), 1))
        return xr.DataArray(_values(model, holdings), axes, dims=list(axes))

    benchmark = model._at(benchmark_of(model), model._effort)
    medians, errors = model._once(
        ("typical holdings", benchmark), lambda: typical_holdings(benchmark, table.ages)
    )
    at, above = np.moveaxis(_values(model, np.column_stack([medians, medians + errors])), -1, 0)
    others = {"holding": ("age", medians, _HELD.attrs()), SAMPLING_SHIFT: (list(axes), above - at)}
    return xr.DataArray(at, axes | others, dims=list(axes))


def _values(model: "Vilda", holdings: Array) -> Array:
    """By age, wealth and holding, given the benchmark's holdings at each age."""
    table, solver = model.parameters.break_even, model.solver(model.search_levels)
    if table.charge == "all":
        # The money that bought the benchmark's units buys this scenario's.
        paid = 1 + benchmark_of(model).annuity.loading
        holdings = holdings * paid / (1 + model.parameters.annuity.loading)
    values = [
        solver.value(age, *map(np.ravel, np.meshgrid(table.wealth, held, indexing="ij")))
        for age, held in zip(table.ages, holdings, strict=True)
    ]
    return np.reshape(values, (len(table.ages), len(table.wealth), -1))
