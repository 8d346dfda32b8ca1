"""Fitting scenarios in beside those that a store already has, in an old revision or a new one."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from lifesweep.errors import InputError
from lifesweep.store.code import DISPUTED, Code, declared, source
from lifesweep.store.entries import Entry
from lifesweep.store.grid import REVISION, differing, rows
from lifesweep.store.index import Index
from lifesweep.store.revisions import Versions, held_versions


class Admission(NamedTuple):
    revision: int
    entries: list[Entry]  # all of them, as they stand in that revision
    changed: list[Entry]  # those to record
    cause: str  # of a new revision
    messages: list[str]


def admit(
    index: Index,
    new: Sequence[Entry],
    outputs: Collection[str],
    inputs: Mapping[str, str],
    codes: Mapping[str, Code],
) -> Admission:
    """Place entries where no other input files, nor other versions of `outputs`, stand."""
    old = index.entries
    columns = differing([*old, *new], index.order)
    cells = rows(columns.values(), len(old) + len(new))
    old_cells, new_cells = cells[: len(old)], cells[len(old) :]
    standing = {(cell, entry.revision): entry for cell, entry in zip(old_cells, old, strict=True)}

    asked: dict[tuple[Any, ...], str] = {}
    for cell, entry in zip(new_cells, new, strict=True):
        if asked.setdefault(cell, entry.id) != entry.id:
            raise InputError(
                f"Two different scenarios have the same labels, {entry.choices}. "
                "Give each a label of its own."
            )

    held = held_versions(index, standing.values())
    ours: Versions = {}
    for entry in {(e.model, id(e.versions)): e for e in new}.values():
        for output in outputs:
            ours.setdefault((entry.model, output), set()).add(index.version(entry, output))
    obstacles = {
        number: [
            *(
                f"{name} has changed"
                for name in inputs
                if seen.get(name, inputs[name]) != inputs[name]
            ),
            *_other_code(held.get(number, {}), ours, codes),
        ]
        for number, seen in index.inputs.items()
    }
    shared: Counter[int] = Counter()
    for (cell, number), entry in standing.items():
        if asked.get(cell) == entry.id:
            shared[number] += 1
        elif cell in asked and not obstacles[number]:
            obstacles[number].append("a default or a label's meaning has changed")
    free = [number for number in obstacles if not obstacles[number]]
    revision = max(free, key=lambda r: (shared[r], r), default=max(obstacles, default=0) + 1)

    messages = [
        f"{key} was {_shown(column[0])} for everything in the store, and is now one of its axes."
        for key, column in columns.items()
        if len(set(column[: len(old)])) == 1
    ]
    cause = "; ".join(obstacles[revision - 1]) if obstacles and not free else ""
    if cause:
        messages.append(
            f"Since the store's other scenarios were solved, {cause}. They are kept, "
            f"and this sweep is {REVISION}={revision}."
        )

    entries = _bound(new, revision, held.get(revision, {}), outputs)
    changed = [
        entry
        for cell, entry in zip(new_cells, entries, strict=True)
        if not (before := standing.get((cell, revision)))
        or tuple(before.outputs) != tuple(entry.outputs)
        or before.carried != entry.carried
        or any(index.version(before, name) != index.version(entry, name) for name in outputs)
    ]
    return Admission(revision, entries, changed, cause, messages)


def _other_code(held: Versions, ours: Versions, codes: Mapping[str, Code]) -> list[str]:
    """Why results of our versions cannot stand beside those held."""
    causes: dict[str, None] = {}
    sources = {model: source(min(versions)) for (model, _), versions in ours.items()}
    for (model, output), versions in held.items():
        theirs = min(versions)
        if sources.get(model, source(theirs)) != source(theirs):
            causes[f"the source of {model} has changed"] = None
        wanted = ours.get((model, output), set())
        if _disputed(versions) != _disputed(wanted):
            causes[f"a merge found results of `{output}` that disagree"] = None
        if wanted and (before := declared(theirs)) != (now := declared(min(wanted))):
            reasons = codes[model].corrections.get(output, ()) if model in codes else ()
            why = "; ".join(reasons[before - 1 : now - 1]) or f"version {before}, now {now}"
            causes[f"the figures of `{output}` have changed ({why})"] = None
    return list(causes)


def _disputed(versions: set[str]) -> set[str]:
    return {version for version in versions if DISPUTED in version}


def _bound(
    entries: Sequence[Entry], revision: int, held: Versions, outputs: Collection[str]
) -> list[Entry]:
    """The entries in a revision, which goes on showing its own version of any other output."""
    bound: dict[tuple[str, int], dict[str, str]] = {}
    for entry in entries:
        if (key := (entry.model, id(entry.versions))) not in bound:
            bound[key] = dict(entry.versions) | {
                output: min(versions)
                for (model, output), versions in held.items()
                if model == entry.model and output not in outputs
            }
    return [e._replace(revision=revision, versions=bound[e.model, id(e.versions)]) for e in entries]


def _shown(value: object) -> str:
    return "unset" if value is None else str(value)
