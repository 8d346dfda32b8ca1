"""The scenarios that have been asked of a store, and their compact form in its records."""

import itertools
import json
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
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
    @property
    def carried(self) -> Mapping[str, Mapping[str, Any]]: ...


class Entry(NamedTuple):
    """A scenario under one set of labels. One id may have several."""

    id: str
    model: str
    parameters: dict[str, Any]
    choices: dict[str, Any]
    revision: int = 1  # tells apart scenarios whose choices are the same
    versions: Mapping[str, str] = MappingProxyType({})  # of the results that it shows, by output
    outputs: Sequence[str] = ()  # those last asked of it
    # By axis, the keys that its label stands for, with their values; None for one left alone.
    carried: Mapping[str, Mapping[str, Any]] = MappingProxyType({})


def as_text(value: Any) -> str:
    """Equal values get equal text: [2, 3] as typed is [2.0, 3.0] once validated."""
    if isinstance(value, list | tuple):
        return f"[{','.join(map(as_text, value))}]"
    if isinstance(value, dict):
        return f"{{{','.join(f'{key}:{as_text(value[key])}' for key in sorted(value))}}}"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return json.dumps(value, ensure_ascii=False)


def encode(entries: Sequence[Entry]) -> Iterator[dict[str, Any]]:
    """Records of the first entry in full, and of how each of the next few hundred differs."""
    for _, alike in itertools.groupby(entries, _carried_keys):
        while batch := list(itertools.islice(alike, LINE_ENTRIES)):
            first = _body(batch[0])
            changes = [[entry.id, _changes(first, _body(entry), ())] for entry in batch]
            # Beside the entries, not in them, where earlier releases pass over it.
            carried = {
                axis: {key: [entry.carried[axis][key] for entry in batch] for key in keys}
                for axis, keys in batch[0].carried.items()
            }
            yield {"first": first, "scenarios": changes} | ({"carried": carried} if carried else {})


def _carried_keys(entry: Entry) -> list[tuple[str, ...]]:
    return [(axis, *keys) for axis, keys in entry.carried.items()]


def decode(record: dict[str, Any]) -> Iterator[Entry]:
    first = {"outputs": record.get("outputs", []), **record["first"]}
    columns = record.get("carried", {})
    for row, (scenario_id, changes) in enumerate(record["scenarios"]):
        body = first
        for path, value in changes:
            body = changed(body, path, value)
        if columns:
            carried = {a: {key: x[row] for key, x in keys.items()} for a, keys in columns.items()}
            body = {**body, "carried": carried}
        yield Entry(scenario_id, **body)


def _body(entry: Entry) -> dict[str, Any]:
    body = {**entry._asdict(), "versions": dict(entry.versions), "outputs": list(entry.outputs)}
    del body["id"], body["carried"]
    return body


def _changes(old: Any, new: Any, path: tuple[str, ...]) -> list[tuple[tuple[str, ...], Any]]:
    if not (isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys()):
        return [(path, new)]
    changes = []
    for key, value in new.items():
        if value != old[key]:
            changes += _changes(old[key], value, (*path, key))
    return changes


def changed(old: Any, path: Sequence[str], value: Any) -> Any:
    """A copy of nested mappings with one value replaced, which shares the rest."""
    return {**old, path[0]: changed(old[path[0]], path[1:], value)} if path else value
