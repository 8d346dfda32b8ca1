"""Joining stores into another. The inputs are only read, and a second try adds what is missing."""

import os
import shutil
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.errors import InputError
from lifesweep.store import folder, strays
from lifesweep.store.added_keys import contents, renaming
from lifesweep.store.admit import admit
from lifesweep.store.agreement import disagreement
from lifesweep.store.archive import Archive, finish
from lifesweep.store.code import DIAGNOSTICS, DISPUTED, declared
from lifesweep.store.entries import Entry, encode
from lifesweep.store.folder import ARRAYS, PARTIAL
from lifesweep.store.grid import choice
from lifesweep.store.health import damaged_places
from lifesweep.store.index import Attempt, Index
from lifesweep.store.ledger import Ledger, Versioned
from lifesweep.store.parts import absent_parts
from lifesweep.store.pieces import DamageError, Piece, Reader, sources
from lifesweep.store.results import Result, Saved

_BYTES_BETWEEN_RECORDS = 1 << 28  # bounds what a killed merge copies again


class Merged(NamedTuple):
    messages: list[str]
    damage: list[str]  # of the inputs; what it touches was left out
    gaps: Sequence[str] = ()  # parts of a sweep that are missing or unfinished


def merge(paths: Sequence[str | os.PathLike[str]], out: str | os.PathLike[str]) -> Merged:
    """A scenario that several stores hold is kept once, or as revisions if they disagree."""
    roots = list(dict.fromkeys(folder.existing(path).resolve() for path in paths))
    for root in roots:
        if Path(out).resolve().is_relative_to(root):
            raise InputError(f"--out {out} would change the input {root}. Name another store.")
    indexes = [Index(root, damaged_places(Index(root))) for root in roots]
    damage = [
        f"{index.root}: {place} is damaged or missing, and what it held is left out."
        for index in indexes
        for place in [*index.lost_lines, *(p for d in index.damaged.values() for p in d.values())]
    ]
    with Ledger(out) as ledger, folder.writing(out):
        _share_identities(ledger, indexes)
        parts = [(index, entries) for index in indexes for entries in _revisions(index)]
        for index, entries in sorted(parts, key=lambda part: _age(*part)):
            _Part(ledger, index, entries).join()
        for index in indexes:
            ledger.write(ledger.index.unknown(index.parts))
        ledger.messages += strays.clear_archives(ledger.index)
    return Merged(ledger.messages, damage, _gaps(ledger.index, indexes))


def _gaps(merged: Index, indexes: Sequence[Index]) -> list[str]:
    gaps = absent_parts([index.parts[-1] for index in indexes if index.parts], merged.parts)
    pending = {e.id for e in merged.latest().values() if merged.state(e) == "pending"}
    for index in indexes:
        if index.parts and (left := len(pending & {entry.id for entry in index.entries})):
            gaps.append(
                f"{index.root} is unfinished (scenarios left: {left:,}). "
                "Run that part again, and merge again."
            )
    return gaps


def _share_identities(ledger: Ledger, indexes: Sequence[Index]) -> None:
    """Give one id to a scenario that releases with different keys have stored."""
    everything = [ledger.index, *indexes]
    records = [record for index in everything for record in index.defaults]
    records += [record for index in indexes for record in index.reuses.values()]
    for record in records:
        if record not in [*ledger.index.defaults, *ledger.index.reuses.values()]:
            ledger.write([record])
        for index in indexes:
            if record["kind"] == "defaults" and record not in index.defaults:
                index.apply(record)
    seen = contents(ledger.index.entries, ledger.index.inputs)
    for index in indexes:
        for record in renaming(contents(index.entries, index.inputs), seen):
            index.apply(record)
        seen |= contents(index.entries, index.inputs)


def _revisions(index: Index) -> list[list[Entry]]:
    found: dict[int, list[Entry]] = {}
    standing = set(map(id, index.grid().cells.values()))
    for entry in index.entries:  # in the order asked, which is that of an axis of text
        if id(entry) in standing:
            found.setdefault(entry.revision, []).append(entry)
    return [found[revision] for revision in sorted(found)]


def _age(index: Index, entries: Sequence[Entry]) -> int:
    """Orders the parts, so that corrected results get the later revision."""
    return declared(index.version(entries[0], DIAGNOSTICS))


class _Part:
    """One revision of one input."""

    def __init__(self, ledger: Ledger, index: Index, entries: Sequence[Entry]) -> None:
        self._ledger, self._index, self._entries = ledger, index, entries
        self._outputs = index.outputs()
        self._disputes: Counter[tuple[str, str]] = Counter()

    def join(self) -> None:
        ledger, index = self._ledger, self._index
        with ExitStack() as stack:
            self._theirs, self._ours = (
                stack.enter_context(Reader(i.root)) for i in (index, ledger.index)
            )
            entries = [entry._replace(versions=self._versions(entry)) for entry in self._entries]
            inputs = index.inputs[entries[0].revision]
            outputs = [
                output
                for output in self._outputs
                if output != DIAGNOSTICS
                and any(index.state(e, output) != "absent" for e in self._entries)
            ]
            admitted = admit(ledger.index, entries, outputs, inputs, {})
            plan = {"kind": "plan", "name": index.name, "description": index.description}
            rest = {"axes": list(index.order), "outputs": index.asked, "inputs": inputs}
            cause = admitted.cause or (
                index.causes.get(entries[0].revision, "") * (admitted.revision > 1)
            )
            ledger.write(ledger.index.unknown(self._labels()))
            ledger.write({**plan, **rest, "cause": cause, **r} for r in encode(admitted.changed))
            self._copy(admitted.entries)
        for (output, name), count in self._disputes.items():
            ledger.messages.append(
                f"{index.root} disagrees with an earlier store on `{output}`, in {name}, beyond "
                f"its error (scenarios: {count:,}). Both are kept."
            )
        if admitted.cause:
            ledger.messages.append(
                f"{index.root} is revision={admitted.revision}, since {admitted.cause}."
            )

    def _labels(self) -> list[dict[str, Any]]:
        """A part's records of its sweep's labels, after those of what its store held before."""
        index = self._index
        if not index.announced:
            return []
        grid = index.grid()
        earlier = index.entries[: index.announced[0].after]
        labels = {a.key: list(dict.fromkeys(choice(e, a.key) for e in earlier)) for a in grid.axes}
        return [{"kind": "labels", "labels": labels}] * bool(earlier) + index.label_records()

    def _versions(self, entry: Entry) -> dict[str, str]:
        """The entry's versions, with one of its own for a result that contradicts ours."""
        versions = {
            name: self._index.version(entry, name) for name in [*entry.versions, *self._outputs]
        }
        for output in self._outputs:
            theirs = self._index.held(entry, output)
            ours = self._ledger.index.find(entry.id, (output, versions[output]))
            if not theirs or not ours or output == DIAGNOSTICS:
                continue
            if name := disagreement((self._ours, ours[0]), (self._theirs, theirs[0])):
                versions[output] += f"{DISPUTED}{theirs[0].crc:08x}"
                self._disputes[output, name] += 1
        return versions

    def _copy(self, entries: Sequence[Entry]) -> None:
        waiting: dict[int, tuple[dict[str, Any], list[Versioned]]] = {}
        size, copied = 0, set()

        def record() -> None:
            for run, results in waiting.values():
                self._ledger.add(results, run)
            waiting.clear()

        for theirs, ours in zip(self._entries, entries, strict=True):
            if ours.id in copied:
                continue
            copied.add(ours.id)
            for attempt, pieces in self._lacking(theirs, ours):
                saved = {name: Saved(p.layout.text, self._data(p)) for name, p in pieces.items()}
                host, seconds, _, error, traceback, run = attempt
                result = Result(ours.id, saved, host, seconds, error, traceback)
                waiting.setdefault(id(run), (run, []))[1].append((result, ours.versions))
                size += sum(piece.size for piece in pieces.values())
            if size > _BYTES_BETWEEN_RECORDS:
                record()
                size = 0
        record()

    def _lacking(self, theirs: Entry, ours: Entry) -> list[tuple[Attempt, dict[str, Piece]]]:
        """Their attempts, each with the pieces that add something; and a failure that stands."""
        index, out = self._index, self._ledger.index
        found = []
        for attempt in index.attempts.get(theirs.id, ()):
            pieces = {
                output: piece
                for output, piece in attempt.outputs.items()
                if piece in index.held(theirs, output)
                and not (
                    (held := out.held(ours, output))
                    and piece.layout.fields.keys() <= sources(held).keys()
                )
            }
            if pieces:
                found.append((attempt, pieces))
        if index.state(theirs) == "failed" and out.state(ours) == "pending":
            found.append((index.failures[theirs.id], {}))
        return found

    def _data(self, piece: Piece) -> bytes | Archive:
        if piece.offset is not None:
            return self._theirs.packed(piece)
        root, file = self._ledger.path, f"{ARRAYS}/{Path(piece.file).name}"
        while file in self._ledger.index.archives:  # a damaged one, or one of another revision
            file = f"{file.removesuffix('.zip')}0.zip"
        copy = root / (file + PARTIAL)
        shutil.copyfile(self._index.root / piece.file, copy)
        folder.sync(copy)
        if folder.checksum(copy) != piece.crc:
            raise DamageError(self._index.root, piece.place)
        finish(root, file)
        return Archive(file, piece.size, piece.crc)
