"""One stored output across a sweep: its scenarios, their labels, and their rows."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple, Self

from lifesweep.errors import InputError
from lifesweep.store.entries import Entry, Scenario
from lifesweep.store.grid import REVISION, choice
from lifesweep.store.index import Index
from lifesweep.store.pieces import Piece, Reader, sources
from lifesweep.store.revisions import has_revisions, shown
from lifesweep.tables.blocks import Rows, Shape, error_names, shapes
from lifesweep.tables.selection import known_labels, known_name, label

NO_SHAPE = Shape((), {}, {}, {})


class Block(NamedTuple):
    """Rows of one scenario. One that is not done has a single block, with no columns."""

    labels: tuple[Any, ...]  # on each axis
    carried: tuple[Any, ...]
    state: str
    shape: Shape
    columns: dict[str, list[Any]]
    rows: int
    parameters: Mapping[str, Any] = MappingProxyType({})


class _Scenario(NamedTuple):
    labels: tuple[Any, ...]
    carried: tuple[Any, ...]
    pieces: tuple[Piece, ...]
    state: str
    entry: Entry


class Cells:
    """`carried` are the keys that move with an axis, such as `case`, and the axes of each."""

    def __init__(
        self,
        index: Index,
        output: str,
        scenarios: Sequence[Scenario] | None = None,
        revision: int | str | None = None,
    ) -> None:
        self.output, self.index = output, index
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
        self.keys = {axis.key: axis.name for axis in grid.axes}
        self.keys |= {each.key: each.name for each in grid.carried}
        self.carried = {each.name: tuple(each.along) for each in grid.carried}
        columns = (each.labels[each.places].tolist() for each in grid.carried)
        carried = dict(zip(grid.cells, zip(*columns, strict=True), strict=False))
        self.select: dict[str, list[str]] = {}
        self.chosen: tuple[str, ...] | None = None  # the variables, if not all
        self._take(
            [
                _Scenario(
                    tuple(map(list.__getitem__, labels, cell)),
                    carried.get(cell, ()),
                    index.held(entry, output),
                    index.state(entry, output),
                    entry,
                )
                for cell, entry in cells.items()
            ]
        )

    def _take(self, scenarios: list[_Scenario]) -> None:
        self.scenarios = scenarios
        self.entries = [scenario.entry for scenario in scenarios]
        self.is_done = all(scenario.state == "done" for scenario in scenarios)
        self._layouts = list({piece.layout: None for s in scenarios for piece in s.pieces})
        self.dims = list({dim: None for layout in self._layouts for dim in layout.sizes})
        self.variables = list({name: None for layout in self._layouts for name in layout.fields})
        if self.chosen is not None:
            found = [s for layout in self._layouts for s, _ in shapes((layout,), self.chosen)]
            self.dims = [dim for dim in self.dims if any(dim in shape.dims for shape in found)]
            others = {name: None for s in found for name in s.fields if name not in self.chosen}
            self.variables = [*others, *self.chosen]

    @property
    def sweep_names(self) -> list[str]:
        return [*self.axes, *self.carried]

    def labels(self, name: str) -> list[Any]:
        """The distinct labels of an axis, a carried key or one of the output's dimensions."""
        if name in self.sweep_names:
            place = self.sweep_names.index(name)
            return list({(*s.labels, *s.carried)[place]: None for s in self.scenarios})
        layouts = [layout for layout in self._layouts if name in layout.sizes]
        return list({value: None for layout in layouts for value in layout.labels(name).tolist()})

    def narrowed(
        self,
        select: Mapping[str, Sequence[Any]],
        variables: Sequence[str] = (),
        errors: bool = False,
    ) -> Self:
        """Only these labels and variables, in this order; with `errors`, their errors too."""
        other, scenarios = copy.copy(self), self.scenarios
        other.select = {}
        for word, wanted in select.items():
            name = known_name("--select", word, [*self.sweep_names, *self.dims], self.keys)
            other.select[name] = known_labels(name, wanted, self.labels(name))
        if any(name in other.select for name in self.sweep_names):
            scenarios = other._selected()
        if variables:
            names = [known_name("--variables", word, self.variables, {}) for word in variables]
            paired = {} if not errors else self._error_names()
            other.chosen = tuple(
                {n: None for name in names for n in (name, paired.get(name, name))}
            )
        other._take(scenarios)
        return other

    def _error_names(self) -> dict[str, str]:
        return {k: v for layout in self._layouts for k, v in error_names(layout.fields).items()}

    def _selected(self) -> list[_Scenario]:
        ranks = [
            {
                text: rank
                for rank, text in enumerate(self.select.get(n) or map(label, self.labels(n)))
            }
            for n in self.sweep_names
        ]
        ranked = []
        for scenario in self.scenarios:
            texts = map(label, (*scenario.labels, *scenario.carried))
            place = [rank.get(text, -1) for rank, text in zip(ranks, texts, strict=True)]
            if -1 not in place:
                ranked.append((place, scenario))
        if not ranked:
            asked = " ".join(f"{name}={','.join(texts)}" for name, texts in self.select.items())
            raise InputError(f"--select {asked}: no scenario has all of these. Select less.")
        return [scenario for _, scenario in sorted(ranked, key=lambda pair: pair[0])]

    def __len__(self) -> int:
        return len(self.scenarios)

    def __iter__(self) -> Iterator[Block]:
        return self.blocks()

    def blocks(self, doubts: bool = False) -> Iterator[Block]:
        """With `doubts`, they also hold each figure's error and status, whatever was selected."""
        with Reader(self.index.root) as reader:
            for labels, carried, pieces, state, entry in self.scenarios:
                if state != "done":
                    yield Block(labels, carried, state, NO_SHAPE, {}, 1, entry.parameters)
                    continue
                homes = sources(pieces)
                for shape, layout in shapes(tuple(piece.layout for piece in pieces), self.chosen):
                    found = Rows(reader, homes, shape, layout, doubts)
                    for rows, columns in found.blocks(self.select):
                        yield Block(labels, carried, state, shape, columns, rows, entry.parameters)


def _identity(entry: Entry, keys: list[str]) -> tuple[Any, ...]:
    return (entry.id, *(choice(entry, key) for key in keys))
