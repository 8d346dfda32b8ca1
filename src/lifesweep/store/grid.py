"""From what users chose to the store's axes, and each scenario's place on them."""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifesweep.store.entries import Entry, as_text

REVISION = "revision"
TRIAL = "trial"  # the axis of a search
UNSET = "unset"


class Axis(NamedTuple):
    key: str
    name: str
    labels: NDArray[Any]


class Carried(NamedTuple):
    """A key whose values the labels of an axis stand for, as those of `case` or `draw` do."""

    key: str
    name: str
    along: list[str]  # the names of the axes that carry it
    labels: NDArray[Any]  # its distinct values
    places: NDArray[np.intp]  # among those, of each of the grid's cells in turn


class Grid(NamedTuple):
    axes: list[Axis]
    cells: dict[tuple[int, ...], Entry]  # by position along each axis, in order
    carried: Sequence[Carried] = ()


class Announcement(NamedTuple):
    """The labels of a whole sweep, which count as come when the first of its parts does."""

    after: int  # entries
    labels: Mapping[str, Sequence[Hashable]]


def choice(entry: Entry, key: str) -> Hashable:
    """What was chosen for a key, or else what it resolved to; None if it has no value."""
    value: Any = entry.choices.get(key, entry)
    if value is entry:
        value = entry.parameters
        for part in key.split("."):
            value = value.get(part) if isinstance(value, dict) else None
        if isinstance(value, dict):
            return None
    return as_text(value) if isinstance(value, list | tuple | dict) else value


def differing(entries: Sequence[Entry], first: Iterable[str] = ()) -> dict[str, list[Hashable]]:
    """Every entry's value, for each chosen key on which the entries differ."""
    keys = dict.fromkeys(first)
    for chosen in dict.fromkeys(tuple(entry.choices) for entry in entries):
        keys.update(dict.fromkeys(chosen))
    for key, axes in _carriers(entries).items():
        if key in keys and not _is_needed(key, axes, entries):
            del keys[key]
    columns = {key: [choice(entry, key) for entry in entries] for key in keys}
    return {key: column for key, column in columns.items() if len(set(column)) > 1}


def _carriers(entries: Iterable[Entry]) -> dict[str, set[str]]:
    """The axes that carry each key."""
    found: dict[str, set[str]] = {}
    for axis, *keys in dict.fromkeys((a, *keys) for e in entries for a, keys in e.carried.items()):
        for key in keys:
            found.setdefault(key, set()).add(axis)
    return found


def _is_needed(key: str, axes: set[str], entries: Sequence[Entry]) -> bool:
    """Whether a carried key must be an axis too, for the scenarios that set it directly."""
    values: set[Hashable] = set()
    labels: dict[bool, set[tuple[str, Hashable]]] = {True: set(), False: set()}
    for entry in entries:
        is_carried = any(key in keys for keys in entry.carried.values())
        labels[is_carried].update((a, choice(entry, a)) for a in axes if a in entry.choices)
        if not is_carried:
            values.add(choice(entry, key))
    return len(values) > 1 or not labels[True].isdisjoint(labels[False])


def rows(columns: Collection[Sequence[Any]], count: int) -> list[tuple[Any, ...]]:
    return list(zip(*columns, strict=True)) if columns else [()] * count


def build_grid(
    entries: Sequence[Entry],
    order: Iterable[str],
    taken: Collection[str],
    announced: Sequence[Announcement] = (),
) -> Grid:
    """Lay entries out on axes, keys in `order` first, with no axis named as one of `taken`."""
    columns = list(differing(entries, order).items())
    if len({entry.revision for entry in entries}) > 1:
        columns.append((REVISION, [entry.revision for entry in entries]))
    axes, positions = [], []
    names = axis_names([key for key, _ in columns], taken)
    for (key, column), name in zip(columns, names, strict=True):
        values, labels = _labels(_as_they_came(key, column, announced))
        place = {value: index for index, value in enumerate(values)}
        axes.append(Axis(key, name, labels))
        positions.append([place[value] for value in column])
    cells = dict(zip(rows(positions, len(entries)), entries, strict=True))
    cells = {cell: cells[cell] for cell in sorted(cells)}
    return Grid(axes, cells, _carried(list(cells.values()), axes, taken))


def _carried(
    entries: Sequence[Entry], axes: Sequence[Axis], taken: Collection[str]
) -> list[Carried]:
    """Named after the axes are, so that no axis changes its name for them."""
    dims = {axis.key: axis.name for axis in axes}
    carriers = _carriers(entries)
    along = {
        key: [name for axis, name in dims.items() if axis in its]
        for key, its in carriers.items()
        if key not in dims and not its.isdisjoint(dims)
    }
    found = []
    for key, name in zip(along, axis_names(list(along), {*taken, *dims.values()}), strict=True):
        column = [carried_value(entry, key, carriers[key]) for entry in entries]
        values, labels = _labels(list(dict.fromkeys(column)))
        place = {value: index for index, value in enumerate(values)}
        found.append(Carried(key, name, along[key], labels, np.array([place[x] for x in column])))
    return found


def carried_value(entry: Entry, key: str, axes: set[str]) -> Hashable:
    for axis in axes.intersection(entry.choices):
        if axis not in entry.carried:  # from an earlier release: the label may overrule a choice
            return choice(entry._replace(choices={}), key)
        if (value := entry.carried[axis].get(key)) is not None:
            return as_text(value) if isinstance(value, list) else value
    return choice(entry, key)


def axis_names(keys: Sequence[str], taken: Collection[str]) -> list[str]:
    short = [key.rpartition(".")[2] for key in keys]
    counts = Counter(short)
    names: list[str] = []
    for key, name in zip(keys, short, strict=True):
        if counts[name] > 1 or name in taken:
            name = key.replace(".", "_")
        name = name.replace("/", "_")
        while name in taken or name in names:
            name += "_axis"
        names.append(name)
    return names


def _as_they_came(key: str, column: list[Any], announced: Sequence[Announcement]) -> list[Any]:
    """The distinct values of a column."""
    came: list[Any] = []
    start = 0
    for after, labels in announced:
        came += [*column[start:after], *labels.get(key, ())]
        start = after
    present = {value: value for value in dict.fromkeys(column)}
    return [present[value] for value in dict.fromkeys(came + column[start:]) if value in present]


def _labels(values: list[Any]) -> tuple[list[Any], NDArray[Any]]:
    """The distinct values and their labels: numbers ascending, anything else as it first came."""
    kinds = {type(value) for value in values}
    if kinds == {bool} or kinds <= {int, float, type(None)}:
        values.sort(key=lambda value: math.inf if value is None else value)
        return values, np.array([math.nan if value is None else value for value in values])
    labels: dict[str, None] = {}
    for value in values:
        label = UNSET if value is None else value if isinstance(value, str) else as_text(value)
        while label in labels:  # the number 1 beside the text "1"
            label += "'"
        labels[label] = None
    return values, np.array(list(labels))
