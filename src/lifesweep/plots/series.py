"""From what a user passes to a plot, to one variable in memory with its errors and gaps."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from lifesweep.errors import InputError
from lifesweep.plots import labels
from lifesweep.plots.revisions import newest
from lifesweep.store.grid import REVISION
from lifesweep.store.index import SCENARIO, SCENARIO_STATUS
from lifesweep.tables import paper

Data = xr.DataTree | xr.Dataset | xr.DataArray

NO_VALUE = "no value"
GAPS = paper.WORDS | {"pending": "pending"}  # short enough for a cell of a heat map
_MOST_UNSTACKED = 1_000_000


class Series(NamedTuple):
    values: xr.DataArray  # NaN wherever there is a gap
    errors: NDArray[Any] | None
    gaps: NDArray[Any]  # why each cell has no value; empty text where it has one
    error_meaning: str = "numerical error"


def dataset(
    data: Data, output: str = "", along: Collection[str | None] = ()
) -> tuple[xr.Dataset, list[str]]:
    """One output, and a note on its revision. Of a whole store, the output named `output`.

    It is the newest revision, unless that is among the dimensions to be drawn, `along`.
    """
    if isinstance(data, xr.DataTree):
        if data.children and output not in data.children:
            raise InputError(
                f"Pass one output, as in results[{next(iter(data.children))!r}]. "
                f"These results have {', '.join(data.children)}."
            )
        data = (data.children[output] if data.children else data).to_dataset()
    if isinstance(data, xr.DataArray):
        data = data.to_dataset(name="value" if data.name is None else data.name)
    if not isinstance(data, xr.Dataset):
        raise InputError(
            f"Cannot plot a {type(data).__name__}. Pass an output of lifesweep.open or "
            "lifesweep.solve, such as lifesweep.open(store)['welfare']."
        )
    if not data.data_vars:
        raise InputError("This output has no results yet. `lifesweep status STORE` says why.")
    if empty := [str(dim) for dim, size in data.sizes.items() if not size]:
        raise InputError(f"The selection leaves no label of {', '.join(empty)}. Widen it.")
    data, sentence = (data, "") if REVISION in along else newest(data)
    return _unstacked(data), [sentence] if sentence else []


def _unstacked(data: xr.Dataset) -> xr.Dataset:
    """A sparse sweep lists its scenarios along one dimension; a plot needs its axes."""
    index = data.indexes.get(SCENARIO)
    if not isinstance(index, pd.MultiIndex):
        return data
    if math.prod(index.remove_unused_levels().levshape) > _MOST_UNSTACKED:
        raise InputError(f"Too many scenarios: select all but two of {', '.join(index.names)}.")
    return data.unstack(SCENARIO)


def results(data: xr.Dataset) -> list[str]:
    """The variables that are numbers, and not the errors of others."""
    return [
        str(name)
        for name, array in data.data_vars.items()
        if array.dtype.kind in "fiub" and not _is_error(name)
    ]


def chosen(data: xr.Dataset, variable: str | None, usual: str = "") -> str:
    numeric = [str(name) for name, array in data.data_vars.items() if array.dtype.kind in "fiub"]
    if variable is None and numeric:
        return usual if usual in numeric else (results(data) or numeric)[0]
    if variable not in numeric:
        raise InputError(
            f"There is no numeric variable {variable!r}. Name one of: {', '.join(numeric)}."
        )
    return str(variable)


def error_name(data: xr.Dataset, name: str) -> str | None:
    """NAME_error; or `error`, which is of the variable that it names, else of the first."""
    if f"{name}_error" in data:
        return f"{name}_error"
    if "error" not in data or name == "error":
        return None
    about = str(data["error"].attrs.get("description", ""))
    if named := re.search(r"error of (\w+)$", about):
        return "error" if named[1] == name else None
    return "error" if results(data)[:1] == [name] else None


def free(array: xr.DataArray) -> list[str]:
    """The dimensions that have more than one label."""
    return [str(dim) for dim, size in array.sizes.items() if size > 1]


def usual_position(coordinate: xr.DataArray) -> int:
    """Of a state that a plot holds fixed: at 0, such as mortality on trend, or else the first."""
    values = coordinate.values.tolist()
    return values.index(0) if 0 in values else 0


def series(data: xr.Dataset, name: str, dims: Sequence[str]) -> Series:
    """A variable along exactly these dimensions. Only what is drawn is read."""
    _check_dims(data[name], dims)
    error = error_name(data, name)
    beside = [key for key in (error, "status") if key and key in data.data_vars]
    data = data[[name, *(key for key in beside if set(data[key].dims) <= set(data[name].dims))]]
    statistics = data["statistic"].values.tolist() if "statistic" in data.dims else []
    takes_mean = "mean" in statistics and "statistic" not in dims
    _require_selected(data[name], [*dims, "statistic"] if takes_mean else dims)
    data = data.isel({dim: 0 for dim in data.dims if dim not in dims and data.sizes[dim] == 1})
    data = data.compute()
    values, errors, meaning = data[name], data.get(error), "numerical error"
    if "statistic" in values.dims:
        drawn = ["mean"] if takes_mean else [x for x in statistics if not _is_error(x)]
        if (stated := _statistic_errors(values, drawn)) is not None:
            whose = "the mean's" if takes_mean else "each statistic's"
            errors, meaning = stated, f"{whose} numerical error and two standard errors"
        if takes_mean:
            values = values.sel(statistic="mean", drop=True)
            errors = errors if stated is None else stated.squeeze("statistic", drop=True)
        elif stated is not None:
            values = values.sel(statistic=drawn)
    values = values.transpose(*dims).astype(float)

    def spread(array: xr.DataArray) -> NDArray[Any]:
        return array.variable.set_dims(dict(values.sizes)).transpose(*dims).values

    gaps = np.full(values.shape, "", object)
    gaps[np.isnan(values.values)] = NO_VALUE
    gaps[np.isinf(values.values)] = "infinite"
    for key, good in (("status", "ok"), (SCENARIO_STATUS, "done")):
        if key in data.variables and data[key].dtype.kind in "OUT":
            states = spread(data[key]).astype(object)
            states[pd.isna(states)] = "absent"
            for state in set(states.ravel().tolist()) - {good, ""}:
                # A model's own `status` may use other words for success.
                explains = (gaps != "") | (state in (*GAPS, "indeterminate", "failed"))
                gaps[(states == state) & explains] = GAPS.get(state, state)
    values = values.copy(data=np.where(gaps == "", values.values, np.nan))
    if errors is None:
        return Series(values, None, gaps)
    return Series(values, np.where(gaps == "", np.abs(spread(errors)), np.nan), gaps, meaning)


def _is_error(name: Any) -> bool:
    return bool(re.search(r"(^|_)error(_\d+)?$", str(name)))


def _statistic_errors(values: xr.DataArray, statistics: Sequence[str]) -> xr.DataArray | None:
    """The numerical error and two standard errors of each, if all of them are there."""
    numerical, standard = (
        [kind if name == "mean" else f"{name}_{kind}" for name in statistics]
        for kind in ("numerical_error", "standard_error")
    )
    if not statistics or not {*numerical, *standard} <= set(values["statistic"].values.tolist()):
        return None
    sampling = 2 * values.sel(statistic=standard).variable
    return (values.sel(statistic=numerical) + sampling).assign_coords(statistic=statistics)


def _check_dims(array: xr.DataArray, dims: Sequence[str]) -> None:
    for dim in dims:
        if dim not in array.dims:
            raise InputError(
                f"{array.name} does not run along {dim!r}. Its dimensions are: "
                f"{', '.join(map(str, array.dims)) or 'none'}."
            )
    if len(set(dims)) < len(dims):
        raise InputError(f"{dims[0]!r} is named twice. Name two different dimensions.")


def _require_selected(array: xr.DataArray, dims: Collection[str]) -> None:
    left = [dim for dim in free(array) if dim not in dims]
    if not left:
        return
    listed, example = [], []
    for dim in left:
        values = array[dim].values.tolist()
        shown = ", ".join(map(str, values[:6])) + (", ..." if len(values) > 6 else "")
        listed.append(f"{dim} ({shown})")
        example.append(f"{dim}={values[usual_position(array[dim])]!r}")
    raise InputError(
        f"{array.name} still runs along {' and '.join(listed)}. "
        f"Select first, as in .sel({', '.join(example)})."
    )


def gap_notes(found: Series) -> list[str]:
    """One sentence for each reason why something is not drawn."""
    notes = []
    for reason in dict.fromkeys(found.gaps[found.gaps != ""].tolist()):
        where = found.gaps == reason
        if where.all():
            return [f"Nothing to draw: {reason}."]
        dims = list(found.values.dims)
        if where.ndim == 2 and (where.all(axis=0) == where.any(axis=0)).all():
            dims, where = dims[1:], where.all(axis=0)  # whole lines are missing
        elif where.ndim == 2 and (where.all(axis=1) == where.any(axis=1)).all():
            dims, where = dims[:1], where.all(axis=1)
        cells, data = np.argwhere(where), found.values.to_dataset(name="_")
        places = [labels.place(data, dict(zip(dims, cell, strict=True))) for cell in cells[:3]]
        if len(cells) > 3:
            places = [f"{len(cells):,} points, the first at {places[0]}"]
        notes.append(f"Not drawn ({reason}): {'; '.join(places)}.")
    return notes
