"""The `solution` of `longevity_bond`."""

from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from lifesweep.models.household import accuracy, solution
from lifesweep.models.household.panels import Quantity, age_axis
from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.choices import choices
from lifesweep.models.longevity_bond.welfare import DOLLARS

if TYPE_CHECKING:
    from lifesweep.models.longevity_bond.model import LongevityBond

_SOLUTION = {
    **solution.VALUES,
    "bond_share": Quantity("fraction", "Longevity bonds in savings; NaN if nothing is saved"),
    "last_working_year": Quantity("fraction", "1 if a worker retires after this year, else 0"),
}
_SHARES = ("bond_share", "last_working_year")
_CHOICES = ("consumption", *_SHARES)
# Of the cash: how far a jump may lie from where a solve puts it. The share also feels the jumps
# of next year, each of which a year's shocks reach from a range of cash.
_NEAR, _NEAR_FOR_SHARE = 0.002, 0.03


def tabulate(model: "LongevityBond") -> xr.Dataset:
    """A retiree is one who stopped at the earliest age. States that cannot occur are NaN.

    Two resolutions can both put a state on the wrong side of a jump, so a jump next to a state
    counts as an error too.
    """
    checked = accuracy.with_errors(model, _table, _SHARES, model._solution_levels)
    across = {name: checked[f"{name}_across"].variable for name in _CHOICES}
    checked = checked.drop_vars([f"{name}_across" for name in _CHOICES])
    table, parameters = checked[list(_SOLUTION)], model.parameters
    order = 1 - parameters.preferences.risk_aversion
    jumps = accuracy.compare(table, table.assign(across), _SHARES, parameters.numerics.level, order)
    for name in (f"{choice}_{kind}" for choice in _CHOICES for kind in ("error", "flag")):
        checked[name] = checked[name].copy(data=np.maximum(checked[name].data, jumps[name].data))
    return checked


def _table(model: "LongevityBond") -> xr.Dataset:
    """The coordinate NAME_across is a choice moved by any jump that it makes next to the state."""
    solver, income = model._solver_for(2 * solution.CASH[-1]), model.parameters.income
    axes = {
        "age": age_axis(model.ages),
        "employment": xr.Variable("employment", ["working", "retired"]),
        **solution.mortality_axes(solver.states),
        "cash": xr.Variable(
            "cash", solution.CASH, Quantity(solution.UNITS, "Cash on hand").attrs()
        ),
    }
    cash = np.outer(
        solution.CASH, 1 + np.array([-_NEAR_FOR_SHARE, -_NEAR, 0, _NEAR, _NEAR_FOR_SHARE])
    ).ravel()
    best = choices(solver, cash)
    columns = [
        solution.value_function(best.log_equivalent, best.years, solver.order),
        np.exp(best.log_equivalent),
        cash - best.savings,
        best.share,
        best.stops,
    ]
    lowest, below, table, above, highest = (np.stack(columns, 1)[..., n::5] for n in range(5))
    share = list(_SOLUTION).index("bond_share")
    wide = abs(lowest + highest - 2 * table)[:, share] * (best.savings[..., ::5] > 0)
    # The second difference is a jump's size, and next to nothing where a policy is smooth.
    jumps = abs(below + above - 2 * table)
    jumps[:, share] = np.maximum(jumps[:, share], wide)
    across = solution.labelled(table + jumps, _SOLUTION, axes)
    table[:, share][~(best.savings[..., 2::5] > 1e-9)] = np.nan
    trend = [
        motion.income_trend(model.parameters, min(age, income.latest_retirement))
        for age in model.ages
    ]
    about = Quantity(DOLLARS, "A worker's permanent income when there has been no shock")
    return (
        solution.labelled(table, _SOLUTION, axes)
        .assign(permanent_income=("age", trend, about.attrs()))
        .assign_coords({f"{name}_across": across[name].variable for name in _CHOICES})
    )
