"""One stored output as columns of plain values, a block of rows at a time."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from lifesweep.store.archive import chunk_rows
from lifesweep.store.entries import Entry, Scenario
from lifesweep.store.grid import REVISION, choice
from lifesweep.store.index import Index
from lifesweep.store.layout import Layout
from lifesweep.store.pieces import Piece, Reader, sources
from lifesweep.store.revisions import has_revisions, shown

BLOCK_ROWS = 20_000


class Shape(NamedTuple):
    """Variables that fit in the same rows, because their dimensions are among `dims`."""

    dims: tuple[str, ...]
    attrs: dict[str, dict[str, Any]]  # of each dimension, then each variable


class Block(NamedTuple):
    """Rows of one scenario. One that is not done has a single block, with no columns."""

    labels: tuple[Any, ...]
    state: str
    shape: Shape
    columns: dict[str, list[Any]]
    rows: int
    parameters: Mapping[str, Any] = MappingProxyType({})


class Cells:
    def __init__(
        self,
        index: Index,
        output: str,
        scenarios: Sequence[Scenario] | None = None,
        revision: int | str | None = None,
    ) -> None:
        self.output = output
        self._index = index
        grid = index.grid()
        self.axes = [axis.name for axis in grid.axes]
        cells, self.remark = shown(index, grid, output, revision)
        if scenarios is not None:
            keys = [axis.key for axis in grid.axes if axis.key != REVISION]
            places = {_identity(entry, keys): cell for cell, entry in cells.items()}
            asked = (Entry(s.id, s.model, s.parameters, s.choices) for s in scenarios)
            chosen = {places.get(_identity(entry, keys)) for entry in asked}
            cells = {cell: entry for cell, entry in cells.items() if cell in chosen}
            if revision is not None and has_revisions(grid):
                self.axes.pop()  # a sweep's own table is the same whatever its store held before
        labels = [axis.labels.tolist() for axis in grid.axes[: len(self.axes)]]
        self._scenarios = [
            (
                tuple(map(list.__getitem__, labels, cell)),
                index.held(entry, output),
                index.state(entry, output),
            )
            for cell, entry in cells.items()
        ]
        self.entries = list(cells.values())
        layouts = {piece.layout: None for _, pieces, _ in self._scenarios for piece in pieces}
        self.dims = list({dim: None for layout in layouts for dim in layout.sizes})
        self.variables = list({name: None for layout in layouts for name in layout.fields})
        self.is_done = all(state == "done" for *_, state in self._scenarios)

    def __len__(self) -> int:
        return len(self._scenarios)

    def __iter__(self) -> Iterator[Block]:
        with Reader(self._index.root) as reader:
            for (labels, pieces, state), entry in zip(self._scenarios, self.entries, strict=True):
                if state != "done":
                    yield Block(labels, state, Shape((), {}), {}, 1)
                    continue
                homes = dict(sources(pieces))
                for shape, layout in _shapes(tuple(piece.layout for piece in pieces)):
                    for rows, columns in _columns(reader, homes, shape, layout):
                        yield Block(labels, state, shape, columns, rows, entry.parameters)


def _identity(entry: Entry, keys: list[str]) -> tuple[Any, ...]:
    return (entry.id, *(choice(entry, key) for key in keys))


@lru_cache(maxsize=256)
def _shapes(layouts: tuple[Layout, ...]) -> list[tuple[Shape, Layout]]:
    """Group the variables, so that unrelated dimensions are never crossed with each other."""
    fields: dict[str, tuple[Any, Layout]] = {}
    for layout in layouts:
        for name, field in layout.fields.items():
            fields.setdefault(name, (field, layout))
    shapes: list[tuple[Shape, Layout]] = []
    for widest, layout in sorted(fields.values(), key=lambda pair: -len(pair[0].dims)):
        dims = set(widest.dims)
        if not any(dims <= set(shape.dims) for shape, _ in shapes):
            attrs = {dim: layout.label_attrs.get(dim, {}) for dim in widest.dims}
            attrs |= {name: f.attrs for name, (f, _) in fields.items() if set(f.dims) <= dims}
            shapes.append((Shape(widest.dims, attrs), layout))
    return shapes


def _columns(
    reader: Reader, homes: dict[str, Piece], shape: Shape, layout: Layout
) -> Iterator[tuple[int, dict[str, list[Any]]]]:
    dims = shape.dims
    if not dims:
        yield 1, {name: [reader.read(homes[name], name).item()] for name in shape.attrs}
        return
    sizes = tuple(layout.sizes[dim] for dim in dims)
    labels = {dim: layout.labels(dim) for dim in dims}
    step = chunk_rows(sizes)
    for start in range(0, sizes[0], step):
        span = slice(start, min(start + step, sizes[0]))
        arrays = {}
        for name in shape.attrs:
            own = (name,) if name in dims else homes[name].layout.fields[name].dims
            box = tuple(span if dim == dims[0] else slice(None) for dim in own)
            values = labels[name][box] if name in dims else reader.read(homes[name], name, box)
            values = values.transpose([own.index(dim) for dim in dims if dim in own])
            full = np.empty((span.stop - start, *sizes[1:]), values.dtype)
            full[...] = values[tuple(slice(None) if dim in own else None for dim in dims)]
            arrays[name] = full.ravel()
        count = (span.stop - start) * math.prod(sizes[1:])
        for row in range(0, count, BLOCK_ROWS):
            part = {name: array[row : row + BLOCK_ROWS].tolist() for name, array in arrays.items()}
            yield min(BLOCK_ROWS, count - row), part
