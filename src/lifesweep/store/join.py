"""One output of every scenario, joined into arrays that are read a block at a time."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from lifesweep.store.archive import CHUNK_VALUES
from lifesweep.store.carried import coordinate
from lifesweep.store.grid import Grid
from lifesweep.store.index import SCENARIO, SCENARIO_STATUS, Index
from lifesweep.store.layout import Field, Layout, summable, variable
from lifesweep.store.pieces import Piece, Reader, sources
from lifesweep.store.revisions import has_revisions, newest

# A grid that is both this large and this empty is listed along one dimension, `scenario`.
DENSE_CELLS = 100_000
DENSE_CELLS_PER_SCENARIO = 20

STATUS_ATTRS = {"description": "done, pending, failed, damaged, or absent if never asked for"}


class Frame:
    """The sweep's dimensions, which every output starts with."""

    def __init__(self, grid: Grid) -> None:
        count = len(grid.cells)
        self.grid, self.entries = grid, list(grid.cells.values())
        self.dims = tuple(axis.name for axis in grid.axes)
        shape = tuple(len(axis.labels) for axis in grid.axes)
        cells = np.array(list(grid.cells), dtype=np.intp).reshape(count, len(shape))
        self.is_listed = math.prod(shape) > max(DENSE_CELLS, DENSE_CELLS_PER_SCENARIO * count)
        self.coordinates = {
            axis.name: variable(
                SCENARIO if self.is_listed else axis.name,
                axis.labels[places] if self.is_listed else axis.labels,
                {"key": axis.key},
            )
            for axis, places in zip(grid.axes, cells.T, strict=True)
        }
        for carried in grid.carried:
            self.coordinates[carried.name] = (
                variable(SCENARIO, carried.labels[carried.places], {"key": carried.key})
                if self.is_listed
                else coordinate(carried, self.dims, shape, cells)
            )
        # The position in `entries` of the scenario at each cell, or -1.
        self.numbers: NDArray[np.intp] = np.arange(count)
        if self.is_listed:
            self.dims = (SCENARIO,)
        else:
            self.numbers = np.full(shape, -1)
            if count:
                self.numbers[tuple(cells.T)] = np.arange(count) if shape else 0


class Joined(NamedTuple):
    attrs: dict[str, Any]
    coordinates: dict[str, xr.Variable]  # the output's own labels, and each scenario's status
    arrays: dict[str, "JoinedArray"]


def join(index: Index, frame: Frame, output: str) -> Joined:
    """An outer join: each dimension has the labels of every scenario."""
    states = np.array([*(index.state(e, output) for e in frame.entries), "absent"], dtype=object)
    layouts: dict[Layout, None] = {}
    variants: dict[tuple[str, tuple[str, ...], str, bool], dict[int, Piece]] = {}
    homes: dict[tuple[Layout, str], dict[int, Piece]] = {}
    for number, entry in enumerate(frame.entries):
        if states[number] != "done":
            continue
        for name, piece in sources(index.held(entry, output)).items():
            if (piece.layout, name) not in homes:
                field = piece.layout.fields[name]
                variant = (name, field.dims, str(field.attrs.get("units")), field.dtype.kind == "U")
                homes[piece.layout, name] = variants.setdefault(variant, {})
                layouts[piece.layout] = None
            homes[piece.layout, name][number] = piece

    dims = dict.fromkeys(dim for layout in layouts for dim in layout.sizes)
    labels = {
        dim: _union(layout.labels(dim) for layout in layouts if dim in layout.sizes) for dim in dims
    }
    status = np.asarray(states[frame.numbers], dtype=object)
    coordinates = {SCENARIO_STATUS: variable(frame.dims, status, STATUS_ATTRS)}
    if has_revisions(frame.grid):
        axis = frame.grid.axes[-1].name
        coordinates[axis] = frame.coordinates[axis].copy()
        coordinates[axis].attrs["newest"] = newest(index, frame.grid, output)
    for layout in reversed(layouts):
        for dim, attrs in layout.label_attrs.items():
            coordinates[dim] = variable(dim, labels[dim], attrs)

    # Variables that share a name but not their dimensions or units are kept apart.
    arrays: dict[str, JoinedArray] = {}
    for (name, *_), pieces in variants.items():
        unique, copy = name, 1
        while unique in arrays or unique in dims:
            copy += 1
            unique = f"{name}_{copy}"
        arrays[unique] = JoinedArray(index, frame, name, pieces, labels, states)
    return Joined(_agreed([layout.attrs for layout in layouts]), coordinates, arrays)


def _union(all_labels: Iterable[NDArray[Any]]) -> NDArray[Any]:
    distinct = list({(labels.dtype, labels.tobytes()): labels for labels in all_labels}.values())
    if len(distinct) == 1:
        return distinct[0]
    if any(labels.dtype.kind == "U" for labels in distinct):
        texts = [text for labels in distinct for text in labels.astype(str).tolist()]
        return np.array(list(dict.fromkeys(texts)))
    return np.unique(np.concatenate(distinct))


def _agreed(all_attrs: list[dict[str, Any]]) -> dict[str, Any]:
    """The attributes that hold for every scenario."""
    first = all_attrs[0] if all_attrs else {}
    return {key: v for key, v in first.items() if all(attrs.get(key) == v for attrs in all_attrs)}


class JoinedArray:
    """One variable across the sweep. What was not computed is NaN, or empty text."""

    def __init__(
        self,
        index: Index,
        frame: Frame,
        name: str,
        pieces: dict[int, Piece],
        labels: dict[str, NDArray[Any]],
        states: NDArray[Any],
    ) -> None:
        self._root, self._numbers, self._name, self._pieces = (
            index.root,
            frame.numbers,
            name,
            pieces,
        )
        fields = {piece.layout: piece.layout.fields[name] for piece in pieces.values()}
        first = next(iter(fields.values()))
        self._labels = {dim: labels[dim] for dim in first.dims}
        own_shape = tuple(len(labels[dim]) for dim in first.dims)
        self.dims = (*frame.dims, *first.dims)
        self.shape = (*frame.numbers.shape, *own_shape)
        self.ndim = len(self.shape)
        self.attrs = _agreed([field.attrs for field in fields.values()])
        self.is_coordinate = first.is_coordinate
        self.is_archived = any(piece.offset is None for piece in pieces.values())
        is_full = len(pieces) == frame.numbers.size
        is_full &= all(field.shape == own_shape for field in fields.values())
        self.dtype = summable(_dtype(fields.values(), is_full), first.dims)
        # A cell's own status says why its scenario has no numbers.
        self._states = states if name == "status" and self.dtype.kind == "O" else None
        self.chunks = self._chunks(own_shape)

    def _chunks(self, own_shape: tuple[int, ...]) -> tuple[int, ...]:
        room, chunks = CHUNK_VALUES, []
        for size in reversed(own_shape if self.is_archived else self.shape):
            chunks.append(max(1, min(size, room)))
            room //= chunks[-1]
        # An archive is read one scenario at a time.
        return (1,) * (self.ndim - len(chunks)) + tuple(reversed(chunks))

    def is_empty(self, box: tuple[slice, ...]) -> bool:
        numbers = np.ravel(self._numbers[box[: self._numbers.ndim]])
        return self._states is None and self._pieces.keys().isdisjoint(numbers.tolist())

    def read(self, box: tuple[slice, ...]) -> NDArray[Any]:
        """The block within slices of step 1, one for each dimension."""
        numbers = np.asarray(self._numbers[box[: self._numbers.ndim]])
        own_box = box[self._numbers.ndim :]
        wanted = {dim: self._labels[dim][s] for dim, s in zip(self._labels, own_box, strict=True)}
        own_shape = tuple(map(len, wanted.values()))
        blank = {"f": np.nan, "O": ""}.get(self.dtype.kind, 0)
        block = np.full((numbers.size, *own_shape), blank, self.dtype)
        alike: dict[tuple[Layout, bool], dict[int, Piece]] = {}  # by row
        for row, number in enumerate(numbers.ravel().tolist()):
            if piece := self._pieces.get(number):
                alike.setdefault((piece.layout, piece.offset is None), {})[row] = piece
            elif self._states is not None and self._states[number] != "done":
                block[row] = self._states[number]
        with Reader(self._root) as reader:
            for (layout, is_archived), pieces in alike.items():
                if not (route := _route(layout, wanted)):
                    continue
                if is_archived:
                    for row, piece in pieces.items():
                        values = reader.read(piece, self._name, route.box)
                        block[(row, *route.target)] = values[route.source]
                    continue
                packed = map(reader.packed, pieces.values())
                values = layout.unpack_many(packed, self._name, len(pieces))
                rows = np.array(list(pieces)).reshape(-1, *[1] * len(route.target))
                block[(rows, *route.target)] = values[:, *route.box][:, *route.source]
        return block.reshape((*numbers.shape, *own_shape))


class _Route(NamedTuple):
    """Which box of a scenario's array to read, which of its values to take, and where they go."""

    box: tuple[slice, ...]
    source: tuple[Any, ...]
    target: tuple[Any, ...]


def _route(layout: Layout, wanted: dict[str, NDArray[Any]]) -> _Route | None:
    box, source, target = [], [], []
    is_plain = True
    for dim, labels in wanted.items():
        own = layout.labels(dim)
        found = pd.Index(own.astype(str) if labels.dtype.kind == "U" else own).get_indexer(labels)
        present = np.flatnonzero(found >= 0)
        if not present.size:
            return None
        low, high = int(found[present].min()), int(found[present].max()) + 1
        box.append(slice(low, high))
        source.append(found[present] - low)
        target.append(present)
        is_plain &= np.array_equal(found, np.arange(low, high))
    if is_plain:
        return _Route(tuple(box), (), ())
    return _Route(tuple(box), np.ix_(*source), np.ix_(*target))


def _dtype(fields: Iterable[Field], is_full: bool) -> np.dtype[Any]:
    dtype = np.result_type(*{field.dtype for field in fields})
    if dtype.kind == "U":
        return np.dtype(object)
    return dtype if is_full or dtype.kind == "f" else np.dtype(float)
