"""From an output with several revisions to its newest results, and a sentence that says so."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd
import xarray as xr

from lifesweep.store.grid import REVISION
from lifesweep.store.index import SCENARIO, SCENARIO_STATUS

Output = TypeVar("Output", xr.Dataset, xr.DataArray)


def newest(data: Output) -> tuple[Output, str]:
    """The data without the dimension `revision`, and a sentence that names what is left, or "".

    The coordinate's attribute `newest` lists equivalent revisions, best first. Each cell is from
    the first of them in which it is not absent. If none of them is in the data, all cells are from
    the highest revision in which anything is done. No result is read.
    """
    if isinstance(data, xr.DataArray):
        found, sentence = newest(data.to_dataset(name="_"))
        return found["_"].rename(data.name), sentence
    revision = data.coords.get(REVISION)
    if revision is None or revision.dtype.kind not in "iu" or not revision.size:
        return data, ""
    labels = np.unique(revision.values).tolist()
    best = [int(label) for label in np.atleast_1d(revision.attrs.get("newest", []))]
    used = labels
    if revision.ndim:
        status = _status(data)
        done = revision.variable.set_dims(status.sizes).values[status.values == "done"]
        order = [label for label in best if label in labels] or [int(max(done, default=labels[-1]))]
        data, used = (_crossed if REVISION in data.dims else _listed)(data, status, order)
    if len(labels) == 1:  # selected by the user, so the number of revisions is not known
        is_old = best and labels[0] not in best
        return data, f"Revision {labels[0]}" + (f"; the newest is {best[0]}." if is_old else ".")
    others = " and ".join(map(str, used[1:]))
    sentence = f"Revision {used[0]} of {max(labels + best)}"
    return data, sentence + (f", with equivalent results from {others}." if others else ".")


def _status(data: xr.Dataset) -> xr.Variable:
    """A reduction over an axis drops the status, and unstacking leaves holes in it."""
    sizes = data[REVISION].sizes
    if SCENARIO_STATUS not in data.coords:
        return xr.Variable((), "done").set_dims(sizes)
    status = data[SCENARIO_STATUS].variable
    status = status.copy(data=np.where(pd.isna(status.values), "absent", status.values))
    return status.set_dims({**status.sizes, **sizes})


def _crossed(
    data: xr.Dataset, status: xr.Variable, order: list[int]
) -> tuple[xr.Dataset, list[int]]:
    labels = data[REVISION].values.tolist()
    taken: dict[int, xr.Variable] = {}
    unfilled: Any = True
    for label in order:
        cells = (status.isel({REVISION: labels.index(label)}) != "absent") & unfilled
        if cells.values.any():
            taken[label], unfilled = cells, unfilled & ~cells
    first, *rest = used = list(taken) or order[:1]
    found = data.sel({REVISION: first}, drop=True)
    for label in rest:
        other = data.sel({REVISION: label}, drop=True)
        for name, variable in other.variables.items():
            if REVISION in data[name].dims:
                mixed = xr.where(taken[label], variable, found.variables[name])
                mixed.attrs = variable.attrs
                found[name] = mixed.transpose(*variable.dims, ...)
    return found, used


def _listed(
    data: xr.Dataset, status: xr.Variable, order: list[int]
) -> tuple[xr.Dataset, list[int]]:
    index, labels = data.indexes[SCENARIO], data[REVISION].values
    is_absent = status.values == "absent"
    rows = np.concatenate([np.flatnonzero(labels == label) for label in order])
    rows = rows[np.argsort(is_absent[rows], kind="stable")]
    rows = np.sort(rows[~index.droplevel(REVISION)[rows].duplicated()])
    used = [label for label in order if label in labels[rows[~is_absent[rows]]]]
    axes = [name for name in index.names if name != REVISION]
    found = data.isel({SCENARIO: rows}).reset_index(SCENARIO).drop_vars(REVISION)
    found = found.set_xindex(axes) if len(axes) > 1 else found.swap_dims({SCENARIO: axes[0]})
    return found, used or order[:1]
