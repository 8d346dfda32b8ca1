"""A sweep solved in parts: what each part's store records, so that a merge restores the whole."""

import hashlib
import itertools
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from lifesweep.store.entries import Entry, Scenario, as_text
from lifesweep.store.grid import differing

AnyScenario = TypeVar("AnyScenario", bound=Scenario)


class Share(list[AnyScenario]):
    """The scenarios of one part, with the `records` that tell its store of the whole sweep."""

    def __init__(
        self, own: Iterable[AnyScenario], whole: Sequence[AnyScenario], number: int, count: int
    ) -> None:
        super().__init__(own)
        entries = [Entry(s.id, s.model, s.parameters, s.choices, carried=s.carried) for s in whole]
        labels = {
            key: list(dict.fromkeys(column))
            for key, column in differing(entries).items()
            if not set(map(type, column)) <= {int, float}  # numbers are sorted anyway
        }
        sweep = hashlib.sha256(as_text([s.id for s in whole]).encode()).hexdigest()[:16]
        self.records: list[dict[str, Any]] = [
            {"kind": "labels", "labels": labels},
            {"kind": "part", "sweep": sweep, "number": number, "count": count},
        ]


def absent_parts(wanted: Iterable[dict[str, Any]], held: Sequence[dict[str, Any]]) -> list[str]:
    """A sentence for each sweep, of which a part is `wanted`, that `held` does not cover."""
    numbers: dict[tuple[str, int], set[int]] = {}
    for part in held:
        numbers.setdefault((part["sweep"], part["count"]), set()).add(part["number"])
    covered = {sweep for (sweep, count), found in numbers.items() if len(found) == count}
    splits = dict.fromkeys((part["sweep"], part["count"]) for part in wanted)
    sentences = [
        f"Missing from the {count} parts: {_gaps(numbers[sweep, count], count)}. "
        "Run what is missing, and merge again."
        for sweep, count in splits
        if sweep not in covered
    ]
    if sentences and len(splits) > 1:
        sentences.append("These parts differ in their sweep, or in the number of parts.")
    return sentences


def _gaps(found: set[int], count: int) -> str:
    """The other numbers up to `count`, written as a job array takes them: 2,5-7."""
    edges = itertools.pairwise([0, *sorted(found), count + 1])
    gaps = [(before + 1, after - 1) for before, after in edges if after - before > 1]
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in gaps)
