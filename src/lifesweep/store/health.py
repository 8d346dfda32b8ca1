"""How far a store has come, whether it is intact, and where its results came from."""

import os
from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

from lifesweep.store import folder
from lifesweep.store.code import DIAGNOSTICS, Corrections, source
from lifesweep.store.entries import Entry
from lifesweep.store.grid import Grid
from lifesweep.store.groups import damaged_files
from lifesweep.store.index import Index
from lifesweep.store.pieces import DamageError, Reader, mark_damaged
from lifesweep.store.revisions import REMEDY, accepted, cautions, has_revisions, newest_cautions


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
    history: list[str]  # why revisions began, what --reuse accepted, what was since corrected

    @property
    def total(self) -> int:
        return self.done + self.pending + self.failed + self.damaged

    def counts(self) -> str:
        damaged = f", {self.damaged:,} damaged" if self.damaged else ""
        return f"{self.done:,} done, {self.pending:,} pending, {self.failed:,} failed{damaged}"


def status(
    path: str | os.PathLike[str], verify: bool = False, corrections: Corrections = lambda _: {}
) -> Status:
    """What is done, pending, failed and damaged.

    With `verify`, read every stored byte, and note the damage so that the next run mends it.
    """
    root = folder.existing(path)
    index = Index(root, thorough=True)
    damage = [f"{place} is damaged or missing." for place in index.lost_lines]
    if verify:
        places, files = damaged_places(index), damaged_files(root)
        damage += [f"{file} is damaged; the next run rebuilds it." for file in files]
        try:
            if places:
                mark_damaged(root, places)
        except OSError as error:
            damage.append(f"The damage could not be noted for the next run: {error.strerror}.")
        if places:
            index = Index(root, places, thorough=True)

    grid = index.grid()
    states: Counter[str] = Counter()
    failures = []
    replaced = _replaced(index, grid)
    history = [f"Revision {number}: {cause}." for number, cause in sorted(index.causes.items())]
    history += [
        f"On {r['recorded'][:10]}, --reuse accepted the results of {model} from source "
        f"{r['accepted']} for source {own}."
        for (model, own), r in index.reuses.items()
    ]
    for cell, entry in grid.cells.items():
        state = index.state(entry)
        if state == "damaged":
            where = ", ".join(f"{name}={label}" for name, label in _labels(grid, cell).items())
            (history if cell in replaced else damage).extend(
                f"`{output}` of {where or 'the scenario'} is damaged or missing: {place}."
                for output, place in index.damage(entry).items()
            )
        if state != "done" and cell in replaced:
            continue
        states[state] += 1
        if state != "done" and entry.id in index.failures:
            attempt = index.failures[entry.id]
            reason, labels = attempt.error or "", _labels(grid, cell)
            failures.append(Failure(entry.id, labels, reason, attempt.traceback, attempt.host))
    axes = {axis.name: axis.labels.tolist() for axis in grid.axes}
    done, pending, failed, damaged = (states[s] for s in ("done", "pending", "failed", "damaged"))
    outputs = index.outputs()
    corrected = [
        sentence
        for output in outputs
        for sentence in cautions(index, grid.cells.values(), output, corrections)
    ]
    if any(newest_cautions(index, grid, output, corrections) for output in outputs if corrected):
        corrected.append(REMEDY)
    history += corrected
    return Status(
        index.name, axes, outputs, done, pending, failed, damaged, failures, damage, history
    )


def _replaced(index: Index, grid: Grid) -> set[tuple[int, ...]]:
    """The cells that no run will finish, as another revision has taken over their scenario."""
    if not has_revisions(grid):
        return set()

    def rank(entry: Entry) -> tuple[bool, int]:
        version = index.version(entry, DIAGNOSTICS)
        return accepted(index, entry.model, version) == version, entry.revision

    best: dict[tuple[int, ...], tuple[bool, int]] = {}
    for cell, entry in grid.cells.items():
        best[cell[:-1]] = max(rank(entry), best.get(cell[:-1], rank(entry)))
    return {cell for cell, entry in grid.cells.items() if rank(entry) != best[cell[:-1]]}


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
            versions = {
                output: piece.version
                for output, piece in attempt.outputs.items()
                if piece.version == index.version(entry, output)
            }
            if not versions and attempt.error is None:
                continue  # of another revision
            sources = set(map(source, versions.values()))
            reuses = index.reuses.values()
            labels.append(_labels(grid, cell))
            rows.append(
                {
                    **{
                        key: getattr(entry, key) for key in ("id", "model", "parameters", "choices")
                    },
                    **{key: value for key, value in attempt._asdict().items() if key != "run"},
                    "outputs": tuple(versions),
                    **attempt.run,
                    "results_versions": versions,
                    "reused_for": tuple(r["source"] for r in reuses if r["accepted"] in sources),
                }
            )
    named = pd.MultiIndex.from_frame(pd.DataFrame(labels)) if grid.axes and rows else None
    return pd.DataFrame(rows, index=named)


def _labels(grid: Grid, cell: tuple[int, ...]) -> dict[str, Any]:
    return {axis.name: axis.labels[i].item() for axis, i in zip(grid.axes, cell, strict=True)}
