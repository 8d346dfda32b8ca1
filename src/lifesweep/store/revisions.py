"""Which of a store's revisions to show.

A revision holds results of one set of input files, and one version of each output. An output
whose figures did not change is stored once, and stands in every revision that has its scenario.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from lifesweep.errors import InputError
from lifesweep.store.code import DIAGNOSTICS, DISPUTED, Corrections, declared, source, with_source
from lifesweep.store.entries import Entry
from lifesweep.store.grid import REVISION, Grid
from lifesweep.store.index import Index

Versions = dict[tuple[str, str], set[str]]  # by model and output
Cell = tuple[int, ...]
ALL = "all"
REMEDY = "Run the sweep again to add the corrected figures as a new revision."


class Shown(NamedTuple):
    cells: dict[Cell, Entry]
    remark: str  # empty if there is one revision, or if the user chose


def held_versions(index: Index, entries: Iterable[Entry]) -> dict[int, Versions]:
    """The versions of which each revision has results."""
    found: dict[int, Versions] = {}
    outputs = index.outputs()
    for entry in entries:
        versions = found.setdefault(entry.revision, {})
        for output in outputs:
            version = index.version(entry, output)
            if index.held(entry, output) or output in index.damage(entry) or DISPUTED in version:
                versions.setdefault((entry.model, output), set()).add(version)
    return found


def cautions(
    index: Index, entries: Iterable[Entry], output: str, corrections: Corrections
) -> list[str]:
    """A sentence for these entries' results, if a later version of the output corrected them."""
    counts = Counter(
        (entry.revision, entry.model, index.version(entry, output))
        for entry in entries
        if output != DIAGNOSTICS and index.held(entry, output)
    )
    found = []
    for (revision, model, version), count in sorted(counts.items()):
        if reasons := corrections(model).get(output, ())[declared(version) - 1 :]:
            where = f" in revision {revision}" if len(index.inputs) > 1 else ""
            found.append(
                f"`{output}` of {count:,} scenario{'s' * (count > 1)}{where} has since been "
                f"corrected: {'; '.join(reasons)}."
            )
    return found


def accepted(index: Index, model: str, version: str) -> str:
    """The version under which results of this one are kept, if `--reuse` joined two."""
    reuse = index.reuses.get((model, source(version)))
    return with_source(version, reuse["accepted"]) if reuse else version


def newest_cautions(index: Index, grid: Grid, output: str, corrections: Corrections) -> list[str]:
    """The `cautions` for what is shown by default, with the remedy."""
    found = cautions(index, shown(index, grid, output).cells.values(), output, corrections)
    return [f"{sentence} {REMEDY}" for sentence in found]


def has_revisions(grid: Grid) -> bool:
    return bool(grid.axes) and grid.axes[-1].key == REVISION


def newest(index: Index, grid: Grid, output: str) -> list[int]:
    """The output's newest revision, and after it the others that agree with it on this output."""
    ids: dict[int, dict[Cell, str]] = {}
    versions: dict[int, set[tuple[str, str]]] = {}
    done: set[int] = set()
    for cell, entry in grid.cells.items():
        if (state := index.state(entry, output)) != "absent":
            ids.setdefault(entry.revision, {})[cell[:-1]] = entry.id
            version = index.version(entry, output)
            kept = accepted(index, entry.model, version)
            versions.setdefault(entry.revision, set()).add((entry.model, kept))
            if state == "done" and kept == version:
                done.add(entry.revision)

    def agree(one: int, other: int) -> bool:
        models = {model for model, _ in versions[one]} & {model for model, _ in versions[other]}
        return (
            not any(model in models for model, _ in versions[one] ^ versions[other])
            and _compatible(index.inputs[one], index.inputs[other])
            and _compatible(ids[one], ids[other])
        )

    # A merge can bring in an older version after a newer one.
    ranked = sorted(ids, key=lambda r: (max(declared(v) for _, v in versions[r]), r), reverse=True)
    chosen: list[int] = []
    for revision in ranked:
        if all(agree(revision, other) for other in chosen):
            chosen.append(revision)
    return sorted(chosen, key=lambda revision: revision not in done)


def _compatible(one: Mapping[Any, str], other: Mapping[Any, str]) -> bool:
    return all(other.get(key, value) == value for key, value in one.items())


def shown(index: Index, grid: Grid, output: str, revision: int | str | None = None) -> Shown:
    """The cells of one revision, of ALL, or by default of the newest."""
    known = sorted({entry.revision for entry in grid.cells.values()})
    if revision not in (None, ALL, *known):
        raise InputError(
            f"{index.root} has no revision {revision}. Name one of "
            f"{', '.join(map(str, known))}, or {ALL}."
        )
    if revision == ALL or not has_revisions(grid):
        return Shown(grid.cells, "")
    if revision is not None:
        return Shown({c: e for c, e in grid.cells.items() if e.revision == revision}, "")
    order = newest(index, grid, output) or known[-1:]
    best: dict[Cell, Cell] = {}
    for number in order:
        for cell, entry in grid.cells.items():
            if entry.revision == number and index.state(entry, output) != "absent":
                best.setdefault(cell[:-1], cell)
    cells = {cell: grid.cells[cell] for cell in sorted(best.values())}
    return Shown(
        cells,
        f"This is the newest revision of `{output}`, {order[0]}. "
        f"The store has {', '.join(map(str, known))}; --revision shows another, or {ALL}.",
    )
