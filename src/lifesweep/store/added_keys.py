"""Recognising a stored scenario after its model has gained a key.

An id is a hash of every key, so it changes. An earlier entry is read as having the new key's
default, and takes the id of the scenario that then has the same parameters and input files.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lifesweep.store.entries import Entry, as_text


def completed(entries: Sequence[Entry], record: dict[str, Any]) -> list[Entry]:
    """The entries, with the defaults of a `defaults` record for the keys that they lack."""
    rules: dict[tuple[str, ...], list[tuple[str | None, dict[str, Any]]]] = {}
    for path, kind, values in record["defaults"]:
        rules.setdefault(tuple(path), []).append((kind, values))
    known: dict[tuple[int, tuple[str, ...]], Any] = {}  # entries share most of their sections

    def complete(section: Any, path: tuple[str, ...]) -> Any:
        if path not in rules or not isinstance(section, dict):
            return section
        if (id(section), path) not in known:
            whole = {key: complete(value, (*path, key)) for key, value in section.items()}
            for kind, values in rules[path]:
                if kind is None or kind == section.get("kind"):
                    whole = values | whole
            known[id(section), path] = section if whole == section else whole
        return known[id(section), path]

    return [
        entry._replace(parameters=complete(entry.parameters, ()))
        if entry.model == record["model"]
        else entry
        for entry in entries
    ]


def contents(
    entries: Iterable[Entry], inputs: Mapping[int, Mapping[str, str]]
) -> dict[str, tuple[str, ...]]:
    """By id, what makes each scenario the one that it is. `inputs` hashes files, by revision."""
    known: dict[tuple[int, str, int], str] = {}

    def text(key: str, section: Any, revision: int) -> str:
        if (id(section), key, revision) not in known:
            hashed = _hashed(section, inputs.get(revision, {}))
            known[id(section), key, revision] = f"{key}={as_text(hashed)}"
        return known[id(section), key, revision]

    return {
        e.id: (e.model, *(text(key, e.parameters[key], e.revision) for key in sorted(e.parameters)))
        for e in entries
    }


def _hashed(value: Any, files: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {key: _hashed(item, files) for key, item in value.items()}
    if isinstance(value, list):
        return [_hashed(item, files) for item in value]
    return files.get(value, value) if isinstance(value, str) else value


def renaming(
    stored: Mapping[str, tuple[str, ...]], wanted: Mapping[str, tuple[str, ...]]
) -> list[dict[str, Any]]:
    """The record, if any, that gives stored scenarios the ids of the same wanted ones."""
    ids = {content: scenario_id for scenario_id, content in wanted.items()}
    renamed = {old: ids[c] for old, c in stored.items() if old not in wanted and c in ids}
    return [{"kind": "renamed", "ids": renamed}] if renamed else []
