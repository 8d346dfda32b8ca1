"""An output without its numbers: names, dimensions, coordinates and attributes, as JSON.

Most scenarios of a sweep share a layout, so it is stored and parsed once for all of them.
"""

import json
import math
import pickle
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

_MOST_DESCRIBED = 64
_described: dict[bytes, str] = {}


class Field(NamedTuple):
    """A variable, or a coordinate that is not a dimension's labels."""

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    attrs: dict[str, Any]
    is_coordinate: bool
    offset: int  # in the packed bytes


class Layout:
    """A parsed layout."""

    def __init__(self, text: str) -> None:
        self.text = text
        layout = json.loads(text)
        self.attrs: dict[str, Any] = layout["attrs"]
        self.sizes: dict[str, int] = layout["sizes"]
        self._labels: dict[str, dict[str, Any]] = layout["labels"]
        self.label_attrs = {dim: labels["attrs"] for dim, labels in self._labels.items()}
        self.fields: dict[str, Field] = {}
        offset = 0
        for name, field in layout["fields"].items():
            dims, dtype = tuple(field["dims"]), np.dtype(field["dtype"])
            shape = tuple(self.sizes[dim] for dim in dims)
            self.fields[name] = Field(
                dims, shape, dtype, field["attrs"], field["is_coordinate"], offset
            )
            offset += math.prod(shape) * dtype.itemsize

    def labels(self, dim: str) -> NDArray[Any]:
        """The labels along a dimension; positions if it has none."""
        labels = self._labels.get(dim, {})
        if "values" in labels:
            return np.array(labels["values"], dtype=labels["dtype"])
        return labels.get("first", 0) + np.arange(self.sizes[dim])

    def unpack(self, data: bytes, name: str) -> NDArray[Any]:
        field = self.fields[name]
        return np.ndarray(field.shape, field.dtype, data, field.offset)

    def unpack_many(self, packed: Iterable[bytes], name: str, count: int) -> NDArray[Any]:
        """One field of this many outputs, along a new first dimension."""
        field = self.fields[name]
        end = field.offset + math.prod(field.shape) * field.dtype.itemsize
        data = b"".join([each[field.offset : end] for each in packed])
        return np.ndarray((count, *field.shape), field.dtype, data)


def describe(dataset: xr.Dataset) -> str:
    """The layout of a dataset."""
    labels, fields = {}, {}
    coordinates = dataset.coords
    for name, variable in dataset.variables.items():
        values = plain(name, variable)
        if variable.dims == (name,):
            labels[name] = {**_describe_labels(name, values), "attrs": variable.attrs}
        else:
            fields[name] = {
                "dims": variable.dims,
                "dtype": values.dtype.str,
                "attrs": variable.attrs,
                "is_coordinate": name in coordinates,
            }
    sizes = dict(dataset.sizes)
    layout = {"attrs": dataset.attrs, "sizes": sizes, "labels": labels, "fields": fields}
    return json.dumps(layout, default=_listed)


def pack(dataset: xr.Dataset) -> tuple[str, bytes]:
    """A dataset's layout, and the values of its fields, one after another, in C order."""
    fields, outline = [], []
    for name, variable in dataset.variables.items():
        values, dims = plain(name, variable), variable.dims
        labels = values.tobytes() if dims == (name,) else None
        if labels is None:
            fields.append(values.tobytes())
        outline.append((name, dims, values.shape, values.dtype.str, variable.attrs, labels))
    # All that `describe` reads, in a form that is quicker to make. Unlike ==, it tells 1 from 1.0.
    try:
        key = pickle.dumps((outline, dataset.attrs, list(dataset.coords), list(dataset.sizes)))
    except Exception:  # an attribute that `describe` refuses in better words
        return describe(dataset), b"".join(fields)
    if (layout := _described.get(key)) is None:
        if len(_described) >= _MOST_DESCRIBED:
            _described.clear()
        layout = _described[key] = describe(dataset)
    return layout, b"".join(fields)


def plain(name: Hashable, variable: xr.Variable) -> NDArray[Any]:
    """A variable's values as real numbers or fixed-width text."""
    if not isinstance(name, str) or "/" in name or name.startswith("__") or not name.strip("."):
        raise ValueError(f"{name!r} cannot name a stored variable: use letters, digits and _")
    values = variable.values
    if values.dtype.kind in "biufU":
        return values
    if all(isinstance(value, str) for value in values.flat):
        return np.array(values.tolist(), dtype=str)
    raise TypeError(f"`{name}` holds {values.dtype}; a store keeps only real numbers and text")


def _describe_labels(name: Hashable, values: NDArray[Any]) -> dict[str, Any]:
    if values.dtype.kind == "i" and values.size and (values[1:] - values[:-1] == 1).all():
        return {"first": int(values[0])}
    listed = values.tolist()
    if len(set(listed)) < len(listed):
        raise ValueError(f"the labels along `{name}` must differ from each other")
    return {"values": listed, "dtype": values.dtype.str}


def _listed(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"the attribute {value!r} cannot be stored: use numbers, text or lists")


def variable(dims: str | Sequence[str], values: NDArray[Any], attrs: dict[str, Any]) -> xr.Variable:
    """Left to convert its values, xarray would import dask.array to test their type."""
    return xr.Variable(dims, values, attrs, fastpath=True)


def summable(dtype: np.dtype[Any], dims: Collection[Hashable]) -> np.dtype[Any]:
    """The type that users get. In single precision, a mean over lives would lose digits."""
    return np.dtype(float) if "life" in dims and dtype.kind == "f" else dtype
