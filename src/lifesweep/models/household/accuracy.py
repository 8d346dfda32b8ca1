"""The error of each cell of a `solution`, and a flag where it misses the level's accuracy."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from lifesweep.models.household.bellman import BellmanModel
from lifesweep.models.household.resolution import Resolution
from lifesweep.numerics.quadrature import Array

M = TypeVar("M", bound=BellmanModel[Any])

ACCURATE, INDIFFERENT, UNRESOLVED = range(3)
# Relative in an amount of money, and absolute in a share.
_ACCURACY = {"draft": (0.01, 0.05), "standard": (0.003, 0.02), "fine": (0.001, 0.01)}
_LEAST_ERROR = 0.1  # of the accuracy, since two resolutions can agree by accident
_SAME_VALUE = 0.3  # of the accuracy: values this close leave nothing to choose between policies
_SAFETY = 1.25  # where a kink is not resolved, a finer grid gains little on a coarser one
_FEW = 0.1  # of the cells. Most that are flagged are accurate: the gap is the coarser error
_ERROR_BITS = 4  # errors are rounded up to this many, so that they compress
_VALUES = ("value", "certainty_equivalent")
_FLAG = (
    "0: within the level's accuracy; 1: not so, but the choice is nearly a matter of "
    "indifference; 2: not so, as the state is beyond what the grid can serve"
)


def with_errors(
    model: M,
    tabulate: Callable[[M], xr.Dataset],
    shares: Collection[str],
    levels: Mapping[str, Resolution] | None = None,
) -> xr.Dataset:
    """`tabulate(model)`, with NAME_error for each variable and NAME_flag for each choice.

    The table has `value`, `certainty_equivalent` and `consumption`, over `age`, `cash` and other
    axes. `shares` names its fractions; other variables are parts of cash. A share may come
    with NAME_slack, how far it can move at next to no cost, which joins its error. If more than
    a few cells of consumption miss the level's accuracy, the table is that of a finer model.
    `levels` are those that `tabulate` solves at, if they are not the model's.
    """
    level, table = model.parameters.numerics.level, tabulate(model)
    order = 1 - model.parameters.preferences.risk_aversion
    checked = compare(table, tabulate(model.coarser()), shares, level, order)
    missed = (checked["consumption_flag"] != ACCURATE).mean() > _FEW
    if missed and model.finer().resolution(levels)[:2] != model.resolution(levels)[:2]:
        return compare(tabulate(model.finer()), table, shares, level, order)
    return checked


def compare(
    table: xr.Dataset, other: xr.Dataset, shares: Collection[str], level: str, order: float
) -> xr.Dataset:
    """The table, with the errors and flags that another resolution of it implies."""
    in_money, in_share = _ACCURACY[level]
    errors, misses, free = {}, {}, {}
    checked = table.drop_vars([f"{name}_slack" for name in shares], errors="ignore")
    for name in list(map(str, checked.data_vars)):
        variable = table[name]
        if "cash" not in variable.dims:
            continue
        if name in shares:
            scale = xr.ones_like(variable)
        elif name == "value":
            # Utility has no natural zero: measure it by what a rise in consumption would add.
            logs = xr.apply_ufunc(np.log, table["certainty_equivalent"].astype(float))
            rise = variable - variable.isel(cash=0), logs - logs.isel(cash=0)
            scale = order * variable if order else rise[0].isel(cash=-1) / rise[1].isel(cash=-1)
            scale = scale.broadcast_like(variable)
        else:
            own = name in ("consumption", *_VALUES)
            scale = variable if own else xr.ones_like(variable) * table["cash"]
        unit = abs(scale.transpose(*variable.dims).values)
        gap = np.abs(variable.values - other[name].values) / unit
        accuracy = in_share if name not in ("consumption", *_VALUES) else in_money
        axes = variable.get_axis_num(("age", "cash"))
        slack = _widen(table.get(f"{name}_slack", xr.zeros_like(variable)).values, axes)
        free[name] = slack > accuracy / 2
        # A share that exists in only one of the tables could be anything.
        gap = np.nan_to_num(_SAFETY * _widen(gap, axes) + slack, nan=1.0)
        errors[name] = np.where(variable.isnull(), np.nan, gap)
        misses[name] = errors[name] > accuracy
        error = _rounded_up(np.maximum(errors[name], _LEAST_ERROR * accuracy) * unit)
        about = {**variable.attrs, "description": f"Numerical error of {name}"}
        checked[f"{name}_error"] = variable.dims, error.astype(variable.dtype), about

    # If two resolutions agree on the value, each one's choice is nearly as good under the other.
    settled = (errors["certainty_equivalent"] <= _SAME_VALUE * in_money) & ~misses["consumption"]
    for name in [name for name in errors if name not in _VALUES]:
        doubt = np.where(settled | free[name], INDIFFERENT, UNRESOLVED)
        flag = np.where(misses[name], doubt, ACCURATE)
        about = {"units": "code", "description": f"Doubt about {name}. {_FLAG}"}
        checked[f"{name}_flag"] = table[name].dims, flag.astype(np.int8), about
    return checked


def _widen(gap: Array, axes: Collection[int]) -> Array:
    """The largest of each cell and its neighbours: a gap that changes sign passes through 0."""
    for axis in axes:
        along = np.moveaxis(gap, axis, 0)
        wide = along.copy()
        wide[1:] = np.fmax(wide[1:], along[:-1])
        wide[:-1] = np.fmax(wide[:-1], along[1:])
        gap = np.moveaxis(wide, 0, axis)
    return gap


def _rounded_up(error: Array) -> Array:
    mantissa, exponent = np.frexp(error)
    return np.ldexp(np.ceil(mantissa * 2**_ERROR_BITS), exponent - _ERROR_BITS)
