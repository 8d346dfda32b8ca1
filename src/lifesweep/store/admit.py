"""Fitting a sweep's scenarios in beside those that a store already has."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from lifesweep.errors import InputError
from lifesweep.store.entries import Entry, Scenario
from lifesweep.store.grid import REVISION, differing, rows
from lifesweep.store.index import Index


def admit(
    index: Index, scenarios: Sequence[Scenario], outputs: tuple[str, ...], inputs: dict[str, str]
) -> tuple[list[Entry], list[str]]:
    """The entries to record, and what to tell the user about the store's axes."""
    old = index.entries
    new = [Entry(s.id, s.model, s.parameters, s.choices) for s in scenarios]
    columns = differing([*old, *new], index.order)
    cells = rows(columns.values(), len(old) + len(new))
    old_cells, new_cells = cells[: len(old)], cells[len(old) :]

    asked: dict[tuple[Any, ...], str] = {}
    for cell, entry in zip(new_cells, new, strict=True):
        if asked.setdefault(cell, entry.id) != entry.id:
            raise InputError(
                f"Two different scenarios have the same labels, {entry.choices}. "
                "Give each a label of its own."
            )

    revisions = {entry.revision for entry in old}
    edited = {
        number: names
        for number, seen in index.inputs.items()
        if (names := [name for name in inputs if seen.get(name, inputs[name]) != inputs[name]])
    }
    revision = _revision(old, old_cells, asked, set(edited))
    messages = [
        f"{key} was {_shown(column[0])} for everything in the store, and is now one of its axes."
        for key, column in columns.items()
        if len(set(column[: len(old)])) == 1
    ]
    if revisions and revision not in revisions:
        what = ", ".join(edited.get(max(revisions), ["a default or a label's meaning"]))
        messages.append(
            f"Since the store's other scenarios were solved, {what} has changed. They are kept, "
            f"and this sweep is {REVISION}={revision}."
        )

    known = {cell for cell, entry in zip(old_cells, old, strict=True) if entry.revision == revision}
    entries = [
        entry._replace(revision=revision)
        for cell, entry in zip(new_cells, new, strict=True)
        if cell not in known or index.wanted[entry.id] != outputs
    ]
    return entries, messages


def _revision(
    old: list[Entry],
    cells: list[tuple[Any, ...]],
    asked: dict[tuple[Any, ...], str],
    clashing: set[int],
) -> int:
    """The revision with most of these scenarios, and no other in their cells; else a new one."""
    shared = Counter({entry.revision: 0 for entry in old})
    for cell, entry in zip(cells, old, strict=True):
        if asked.get(cell) == entry.id:
            shared[entry.revision] += 1
        elif cell in asked:
            clashing.add(entry.revision)
    fresh = max(shared, default=0) + 1
    return max(shared.keys() - clashing, key=lambda r: (shared[r], r), default=fresh)


def _shown(value: object) -> str:
    return "unset" if value is None else str(value)
