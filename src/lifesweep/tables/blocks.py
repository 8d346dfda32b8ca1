"""One scenario's output as columns of plain values, a block of rows at a time."""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifesweep.store.archive import chunk_rows
from lifesweep.store.layout import Field, Layout
from lifesweep.store.pieces import Piece, Reader
from lifesweep.tables.selection import label

BLOCK_ROWS = 20_000
STATISTIC = "statistic"
# No stored name has a slash, so columns for the package's own use start with one.
ERROR, STATUS = "/error/", "/status"
_KINDS_OF_ERROR = ("standard_error", "numerical_error")

Positions = dict[str, NDArray[np.intp]]


class Shape(NamedTuple):
    """Variables that fit in the same rows, because their dimensions are among `dims`."""

    dims: tuple[str, ...]
    attrs: dict[str, dict[str, Any]]  # of each dimension, then each variable
    fields: dict[str, Field]  # the variables, and coordinates that are not dimensions
    errors: dict[str, str]  # the variable that holds each figure's error, shown or not


def error_names(fields: Mapping[str, Field]) -> dict[str, str]:
    """A figure's error is NAME_error, or `error` for the first figure."""
    figures = [name for name, field in fields.items() if not field.is_coordinate]
    pairs = [(name, "error") for name in figures[:1]] + [(n, f"{n}_error") for n in figures]
    return {
        name: error
        for name, error in pairs
        if error != name
        and error in fields
        and set(fields[error].dims) == set(fields[name].dims)
        and "U" not in (fields[name].dtype.kind, fields[error].dtype.kind)
    }


def is_error_statistic(statistic: Any) -> bool:
    return str(statistic).endswith(_KINDS_OF_ERROR)


@lru_cache(maxsize=256)
def shapes(
    layouts: tuple[Layout, ...], variables: tuple[str, ...] | None
) -> list[tuple[Shape, Layout]]:
    """Group the variables, so that unrelated dimensions are never crossed with each other."""
    fields: dict[str, Field] = {}
    homes: dict[str, Layout] = {}
    for layout in layouts:
        for name, field in layout.fields.items():
            fields.setdefault(name, field)
            homes.setdefault(name, layout)
    errors, asked = error_names(fields), list(fields)
    kept = asked
    if variables is not None:
        asked = [name for name in variables if name in fields]
        kept = [n for n, field in fields.items() if field.is_coordinate and n not in asked] + asked
    found: list[tuple[Shape, Layout]] = []
    for widest in sorted(asked, key=lambda name: -len(fields[name].dims)):
        dims, layout = fields[widest].dims, homes[widest]
        if not any(set(dims) <= set(shape.dims) for shape, _ in found):
            own = {name: fields[name] for name in kept if set(fields[name].dims) <= set(dims)}
            attrs = {dim: layout.label_attrs.get(dim, {}) for dim in dims}
            attrs |= {name: field.attrs for name, field in own.items()}
            paired = {name: errors[name] for name in own if name in errors}
            found.append((Shape(dims, attrs, own, paired), layout))
    return found


class Rows:
    """Reads the rows of one shape. With `doubts`, each figure has its error and status too."""

    def __init__(
        self,
        reader: Reader,
        homes: Mapping[str, Piece],
        shape: Shape,
        layout: Layout,
        doubts: bool,
    ) -> None:
        self._reader, self._homes, self._shape, self._layout = reader, homes, shape, layout
        self._doubts = doubts
        self._sources = {name: name for name in shape.fields}
        if doubts:
            self._sources |= {ERROR + name: error for name, error in shape.errors.items()}
            if "status" in homes and set(self._dims("status")) <= set(shape.dims):
                self._sources[STATUS] = "status"

    def blocks(
        self, select: Mapping[str, Sequence[str]]
    ) -> Iterator[tuple[int, dict[str, list[Any]]]]:
        dims, read, homes = self._shape.dims, self._reader.read, self._homes
        if not dims:
            yield 1, {name: [read(homes[n], n).item()] for name, n in self._sources.items()}
            return
        labels = {dim: self._layout.labels(dim) for dim in dims}
        wanted = {dim: _positions(labels[dim], select.get(dim)) for dim in dims}
        if not all(map(len, wanted.values())):
            return
        step = chunk_rows(tuple(self._layout.sizes[dim] for dim in dims))
        runs = [first := wanted[dims[0]]]
        if len(labels[dims[0]]) > step:  # a chunk at a time
            runs = np.split(first, np.flatnonzero(np.diff(first // step)) + 1)
        for run in runs:
            at = wanted | {dims[0]: run}
            arrays = {dim: self._spread(labels[dim][at[dim]], (dim,), at) for dim in dims}
            arrays |= {name: self._read(source, at) for name, source in self._sources.items()}
            if self._doubts and STATISTIC in dims:
                arrays = self._errors_of_statistics(at, labels[STATISTIC].tolist()) | arrays
            count = math.prod(map(len, at.values()))
            for row in range(0, count, BLOCK_ROWS):
                part = {name: a[row : row + BLOCK_ROWS].tolist() for name, a in arrays.items()}
                yield min(BLOCK_ROWS, count - row), part

    def _dims(self, name: str) -> tuple[str, ...]:
        return self._homes[name].layout.fields[name].dims

    def _read(self, name: str, at: Positions) -> NDArray[Any]:
        own = self._dims(name)
        piece = self._homes[name]
        box = tuple(slice(0, None) for _ in own)
        if piece.offset is None:  # an archive, of which no more is read than is needed
            box = tuple(slice(int(at[dim].min()), int(at[dim].max()) + 1) for dim in own)
        values = self._reader.read(piece, name, box)
        for axis, dim in enumerate(own):
            values = values.take(at[dim] - box[axis].start if box[axis].start else at[dim], axis)
        return self._spread(values, own, at)

    def _spread(self, values: NDArray[Any], own: Sequence[str], at: Positions) -> NDArray[Any]:
        dims = self._shape.dims
        if own == dims:
            return values.ravel()
        values = values.transpose([own.index(dim) for dim in dims if dim in own])
        full = np.empty([len(at[dim]) for dim in dims], values.dtype)
        full[...] = values[tuple(slice(None) if dim in own else None for dim in dims)]
        return full.ravel()

    def _errors_of_statistics(self, at: Positions, statistics: list[Any]) -> dict[str, Any]:
        """The sum of a statistic's standard and numerical errors, which are statistics too."""
        found: dict[str, Any] = {}
        for kind, name in itertools.product(_KINDS_OF_ERROR, self._shape.fields):
            field = self._shape.fields[name]
            if kind in statistics and STATISTIC in field.dims and field.dtype.kind == "f":
                places = np.array([_error_at(s, kind, statistics) for s in statistics])
                places = places[at[STATISTIC]]
                errors = self._read(name, at | {STATISTIC: np.maximum(places, 0)})
                errors[self._spread(places < 0, (STATISTIC,), at)] = np.nan
                found[ERROR + name] = found.get(ERROR + name, 0) + errors
        return found


def _error_at(statistic: Any, kind: str, statistics: list[Any]) -> int:
    own = kind if statistic == "mean" else f"{statistic}_{kind}"
    return statistics.index(own) if own in statistics else -1


def _positions(labels: NDArray[Any], wanted: Collection[str] | None) -> NDArray[np.intp]:
    if wanted is None:
        return np.arange(len(labels))
    places = {label(value): place for place, value in enumerate(labels.tolist())}
    return np.array([places[text] for text in wanted if text in places], dtype=np.intp)
