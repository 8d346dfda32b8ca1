"""The keys that an axis carries, such as those of a zipped axis, as coordinates along it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from lifesweep.store.grid import Carried
from lifesweep.store.layout import variable


def coordinate(
    carried: Carried, dims: Sequence[str], shape: Sequence[int], cells: NDArray[np.intp]
) -> xr.Variable:
    """Along its own axis, and any other that changes it, as a new seed does under `revision`."""
    along = [dims.index(name) for name in carried.along]
    if not _decides(cells, shape, along, carried.places):
        kept = list(range(len(dims)))
        for axis in sorted(set(kept) - set(along)):
            fewer = [other for other in kept if other != axis]
            kept = fewer if _decides(cells, shape, fewer, carried.places) else kept
        along = kept
    places = np.full([shape[axis] for axis in along], -1)
    places[tuple(cells[:, along].T)] = carried.places
    labels: NDArray[Any] = carried.labels
    if (places < 0).any():
        labels = np.append(labels, "" if labels.dtype.kind == "U" else math.nan)
    return variable([dims[axis] for axis in along], labels[places], {"key": carried.key})


def _decides(
    cells: NDArray[np.intp], shape: Sequence[int], axes: list[int], places: NDArray[np.intp]
) -> bool:
    """Whether scenarios that agree on these axes have the same value."""
    seen = np.full([shape[axis] for axis in axes], -1)
    where = tuple(cells[:, axes].T)
    seen[where] = places
    return bool((seen[where] == places).all())
