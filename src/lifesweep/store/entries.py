"""The scenarios that have been asked of a store, and their compact form in its records."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

LINE_ENTRIES = 500  # bounds what one damaged line can lose


class Scenario(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def model(self) -> str: ...
    @property
    def parameters(self) -> dict[str, Any]: ...
    @property
    def choices(self) -> dict[str, Any]: ...


class Entry(NamedTuple):
    """A scenario under one set of labels. One id may have several."""

    id: str
    model: str
    parameters: dict[str, Any]
    choices: dict[str, Any]
    revision: int = 1  # tells apart scenarios whose choices are the same


def encode(entries: Sequence[Entry]) -> Iterator[dict[str, Any]]:
    """Records of the first entry in full, and of how each of the next few hundred differs."""
    for start in range(0, len(entries), LINE_ENTRIES):
        batch = entries[start : start + LINE_ENTRIES]
        first = _body(batch[0])
        changes = [[entry.id, _changes(first, _body(entry), ())] for entry in batch]
        yield {"first": first, "scenarios": changes}


def decode(record: dict[str, Any]) -> Iterator[Entry]:
    for scenario_id, changes in record["scenarios"]:
        body = record["first"]
        for path, value in changes:
            body = _changed(body, path, value)
        yield Entry(scenario_id, **body)


def _body(entry: Entry) -> dict[str, Any]:
    _, model, parameters, choices, revision = entry
    return {"model": model, "parameters": parameters, "choices": choices, "revision": revision}


def _changes(old: Any, new: Any, path: tuple[str, ...]) -> list[tuple[tuple[str, ...], Any]]:
    if not (isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys()):
        return [(path, new)]
    changes = []
    for key, value in new.items():
        if value != old[key]:
            changes += _changes(old[key], value, (*path, key))
    return changes


def _changed(old: Any, path: Sequence[str], value: Any) -> Any:
    return {**old, path[0]: _changed(old[path[0]], path[1:], value)} if path else value
