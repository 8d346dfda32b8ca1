"""How far a store has come, whether it is intact, and where its results came from."""

import os
from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

from lifesweep.store import folder
from lifesweep.store.grid import Grid
from lifesweep.store.groups import damaged_files, withdraw
from lifesweep.store.index import DamageError, Index, Reader, mark_damaged


class Failure(NamedTuple):
    id: str
    labels: dict[str, Any]  # by axis name
    error: str
    traceback: str
    host: str


class Status(NamedTuple):
    """Counts are of scenarios, against the outputs last asked of each."""

    name: str
    axes: dict[str, list[Any]]  # the labels, by axis name
    outputs: list[str]
    done: int
    pending: int
    failed: int
    damaged: int
    failures: list[Failure]
    damage: list[str]  # one sentence each, also for damage that belongs to no one scenario

    @property
    def total(self) -> int:
        return self.done + self.pending + self.failed + self.damaged


def status(path: str | os.PathLike[str], verify: bool = False) -> Status:
    """What is done, pending, failed and damaged.

    With `verify`, read every stored byte, and note the damage so that the next run mends it.
    """
    root = folder.existing(path)
    index = Index(root)
    damage = [f"{place} is damaged." for place in index.lost_lines]
    if verify:
        places, files = damaged_places(index), damaged_files(root)
        damage += [f"{file} is damaged; the next run rebuilds it." for file in files]
        try:
            if files:
                withdraw(root)
            if places:
                mark_damaged(root, places)
        except OSError as error:
            damage.append(f"The damage could not be noted for the next run: {error.strerror}.")
        if places:
            index = Index(root, damaged=places)

    grid = index.grid()
    states: Counter[str] = Counter()
    failures = []
    for cell, entry in grid.cells.items():
        state = index.state(entry.id)
        states[state] += 1
        if state != "done" and entry.id in index.failures:
            attempt = index.failures[entry.id]
            reason, labels = attempt.error or "", _labels(grid, cell)
            failures.append(Failure(entry.id, labels, reason, attempt.traceback, attempt.host))
        if state == "damaged":
            where = ", ".join(f"{name}={label}" for name, label in _labels(grid, cell).items())
            for output, place in index.damaged[entry.id].items():
                damage.append(f"`{output}` of {where or 'the scenario'} is damaged: {place}.")
    axes = {axis.name: axis.labels.tolist() for axis in grid.axes}
    done, pending, failed, damaged = (states[s] for s in ("done", "pending", "failed", "damaged"))
    return Status(
        index.name, axes, index.outputs(), done, pending, failed, damaged, failures, damage
    )


def damaged_places(index: Index, archives: bool = True) -> list[str]:
    """Read every piece, and return the places of those that fail their checksums."""
    places = []
    with Reader(index.root) as reader:
        for piece in index.all_pieces():
            with suppress(DamageError, FileNotFoundError):
                if piece.offset is not None:
                    reader.packed(piece)
                    continue
                if not archives or folder.checksum(index.root / piece.file) == piece.crc:
                    continue
            places.append(piece.place)
    return places


def provenance(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A row for each time that a scenario was computed, and for its unresolved failure.

    The index holds its labels; the columns its full configuration, code, host and run time.
    """
    index = Index(folder.existing(path))
    grid = index.grid()
    labels, rows = [], []
    for cell, entry in grid.cells.items():
        failed = [index.failures[entry.id]] if entry.id in index.failures else []
        for attempt in [*index.attempts.get(entry.id, ()), *failed]:
            labels.append(_labels(grid, cell))
            row = {**entry._asdict(), **attempt._asdict(), **attempt.run}
            del row["run"], row["revision"]
            rows.append(row)
    named = pd.MultiIndex.from_frame(pd.DataFrame(labels)) if grid.axes and rows else None
    return pd.DataFrame(rows, index=named)


def _labels(grid: Grid, cell: tuple[int, ...]) -> dict[str, Any]:
    return {axis.name: axis.labels[i].item() for axis, i in zip(grid.axes, cell, strict=True)}
