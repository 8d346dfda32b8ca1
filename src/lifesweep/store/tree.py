"""Opening a store as lazy labelled arrays."""

import os
import uuid
import warnings
from typing import Any

import xarray as xr

from lifesweep.store import folder
from lifesweep.store.code import Corrections
from lifesweep.store.index import Index
from lifesweep.store.join import Frame, JoinedArray, join
from lifesweep.store.revisions import newest_cautions


def open_store(
    path: str | os.PathLike[str], corrections: Corrections = lambda _: {}
) -> xr.DataTree:
    """Every output as a lazy dataset over the sweep's axes, as the store stands at this moment.

    What is not done reads as NaN, and the coordinate `scenario_status` says why.
    """
    index = Index(folder.existing(path))
    frame = Frame(index.grid())
    axes = [axis.name for axis in frame.grid.axes]
    nodes = {"/": xr.Dataset()}
    for output in index.outputs():
        for sentence in newest_cautions(index, frame.grid, output, corrections):
            warnings.warn(f"{path}: {sentence}", stacklevel=3)
        joined = join(index, frame, output)
        dataset = xr.Dataset(
            {name: _lazy(array) for name, array in joined.arrays.items()},
            {**frame.coordinates, **joined.coordinates},
            joined.attrs,
        ).set_coords([name for name, array in joined.arrays.items() if array.is_coordinate])
        nodes[output] = dataset.set_xindex(axes) if frame.is_listed else dataset
    return xr.DataTree.from_dict(nodes)


def _lazy(array: JoinedArray) -> xr.Variable:
    import dask.array  # slow to import, and writing a store does not need it

    data = dask.array.from_array(
        array,
        chunks=array.chunks,
        name=f"lifesweep-{uuid.uuid4().hex}",
        getitem=_read,
        meta=dask.array.utils.meta_from_array(None, array.ndim, array.dtype),
    )
    return xr.Variable(array.dims, data, array.attrs)


def _read(array: JoinedArray, box: tuple[slice, ...], *_: Any, **__: Any) -> Any:
    return array.read(box)
