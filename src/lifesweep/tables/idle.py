"""Axes of a sweep that changed nothing in any output."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from lifesweep.store.archive import chunk_rows
from lifesweep.store.code import DIAGNOSTICS
from lifesweep.store.entries import Entry, Scenario, as_text
from lifesweep.store.index import Index
from lifesweep.store.pieces import Piece, Reader


def idle_axes(
    index: Index,
    scenarios: Sequence[Scenario],
    axes: Mapping[str, Sequence[Any]],
    outputs: Sequence[str],
    revision: int,
) -> Iterator[str]:
    """A warning for each axis along which every result is the same, bit for bit."""
    outputs = [name for name in outputs if name != DIAGNOSTICS] or outputs
    latest = index.latest()
    for key in (key for key, labels in axes.items() if len(labels) > 1):
        others = [other for other in axes if other != key]
        firsts: dict[Hashable, Entry] = {}
        pairs = []
        for scenario in scenarios:
            entry = latest[scenario.id, revision]
            place = tuple(as_text(scenario.choices.get(other)) for other in others)
            if place not in firsts:
                firsts[place] = entry
            elif _outline(index, firsts[place], outputs) != _outline(index, entry, outputs):
                break
            elif all(index.held(entry, output) for output in outputs):
                pairs.append((firsts[place], entry))
        else:
            if pairs and all(_same_archives(index, *pair, outputs) for pair in pairs):
                yield (
                    f"The axis {key} changed nothing in {' or '.join(outputs)}. "
                    "Check whether it applies under the other settings."
                )


def _pieces(index: Index, entry: Entry, outputs: Sequence[str]) -> list[Piece]:
    return [piece for output in outputs for piece in index.held(entry, output)]


def _outline(index: Index, entry: Entry, outputs: Sequence[str]) -> list[Any]:
    """What tells results apart without reading them. An archive's checksum covers its dates."""
    pieces = _pieces(index, entry, outputs)
    return [(piece.layout, None if piece.offset is None else piece.crc) for piece in pieces]


def _same_archives(index: Index, one: Entry, other: Entry, outputs: Sequence[str]) -> bool:
    pairs = zip(_pieces(index, one, outputs), _pieces(index, other, outputs), strict=True)
    with Reader(index.root) as reader:
        for first, second in pairs:
            if first.offset is not None or (first.size, first.crc) == (second.size, second.crc):
                continue
            for name, field in first.layout.fields.items():
                step = chunk_rows(field.shape) if field.shape else 1
                for row in range(0, field.shape[0] if field.shape else 1, step):
                    box = (slice(row, row + step),)[: len(field.shape)]
                    a, b = (reader.read(piece, name, box) for piece in (first, second))
                    if not np.array_equal(a, b, equal_nan=a.dtype.kind == "f"):
                        return False
    return True
