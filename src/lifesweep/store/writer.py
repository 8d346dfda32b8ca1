"""The driver's side of a store: what is left to do, and recording what gets done."""

import os
import platform
import time
import zlib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, Self

from lifesweep.errors import InputError
from lifesweep.store import folder
from lifesweep.store.admit import admit
from lifesweep.store.entries import LINE_ENTRIES, Scenario, encode
from lifesweep.store.folder import StoreError, writing
from lifesweep.store.groups import publish
from lifesweep.store.health import damaged_places
from lifesweep.store.index import DamageError, Index, mark_damaged, sources
from lifesweep.store.journal import Journal
from lifesweep.store.lock import Lock
from lifesweep.store.results import Result, Saved

Fingerprint = str | Mapping[str, str]

PUBLISH_SECONDS = 60.0
PUBLISH_SHARE = 0.05  # of the driver's time, at most


def missing(
    path: str | os.PathLike[str],
    scenarios: Sequence[Scenario],
    outputs: Sequence[str],
    fingerprint: Fingerprint,
) -> dict[str, tuple[str, ...]]:
    """The outputs that a run would compute, by scenario id. Writes nothing; needs no store."""
    folder.is_store(Path(path))
    index = Index(Path(path))
    _check_code(index, _by_model(fingerprint, scenarios))
    return _missing(index, scenarios, outputs)


class Writer:
    """The one driver of a store, which it creates if need be. Use it in a `with` block.

    `axes` are the sweep's keys in the order that their dimensions should have. Closing brings the
    plain Zarr groups up to date, also after an interruption. `salvaged` are results of the same
    code that a killed driver never recorded. `inputs` has a hash of each file read, by name.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        scenarios: Sequence[Scenario],
        outputs: Sequence[str],
        fingerprint: Fingerprint,
        *,
        name: str = "",
        description: str = "",
        axes: Iterable[str] = (),
        inputs: Mapping[str, str] | None = None,
        salvaged: Iterable[Result] = (),
    ) -> None:
        folder.is_store(Path(path))
        self.path = Path(path).absolute()
        try:
            (self.path / folder.RECORDS).mkdir(parents=True, exist_ok=True)
            self._lock = Lock(self.path)
        except OSError as error:
            raise InputError(
                f"Cannot write to {path}: {error.strerror}. Mend that, or choose another --out."
            ) from None
        try:
            self._index = Index(self.path)
            by_model = _by_model(fingerprint, scenarios)
            _check_code(self._index, by_model)
            self._fingerprints = {scenario.id: by_model[scenario.model] for scenario in scenarios}
            inputs = dict(inputs or {})
            entries, self.messages = admit(self._index, scenarios, tuple(outputs), inputs)
            plan = {"kind": "plan", "name": name, "axes": list(axes), "outputs": list(outputs)}
            about = {"description": description, "inputs": inputs}
            with writing(self.path):
                folder.create(self.path)
                self._journal = Journal(self.path)
                self._write([{**plan, **about, **record} for record in encode(entries)])
                self._report_lost_lines()
                self._adopt(salvaged)
                self._remove_unrecorded()
            if entries and self._index.pieces:
                # If this run is killed, old groups must not pass for its results.
                try:
                    self.publish()
                except DamageError as error:
                    self.messages.append(
                        f"{error.place} is damaged: whatever this sweep needs from it is computed "
                        "again. `lifesweep status --verify` checks the rest."
                    )
        except BaseException:
            self._lock.release()
            raise
        self.missing = _missing(self._index, scenarios, outputs)
        self._stopping = False
        self._next_publication = time.monotonic() + PUBLISH_SECONDS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is None:
            self.close()
        else:
            with suppress(StoreError):  # the first error is the one to report
                self.close()

    def record(self, results: Iterable[Result]) -> None:
        """Make results count. They are on disk when this returns; one call syncs once or twice.

        After `lifesweep cancel`, one call stores its results and then raises StoreError.
        """
        batches: dict[str, list[Result]] = {}
        for result in results:
            batches.setdefault(self._fingerprints[result.id], []).append(result)
        with writing(self.path):
            for fingerprint, batch in batches.items():
                for start in range(0, len(batch), LINE_ENTRIES):
                    self._record(batch[start : start + LINE_ENTRIES], fingerprint)
        if self._lock.asked_to_stop.is_set() and not self._stopping:
            self._stopping = True
            raise StoreError(
                f"Stopped by `lifesweep cancel`. {self.path} holds what was finished. "
                "Run the same command again to resume."
            )
        if time.monotonic() > self._next_publication:
            with suppress(DamageError):  # noted for the next run, and no reason to stop this one
                self.publish()

    def publish(self) -> None:
        """Rebuild the plain Zarr groups. `record` does so now and then, and `close` always."""
        started = time.monotonic()
        with writing(self.path):
            try:
                publish(self._index)
            except DamageError:
                mark_damaged(self.path, damaged_places(self._index, archives=False))
                self._index = Index(self.path)
                publish(self._index)
                raise
            finally:
                now = time.monotonic()
                self._next_publication = now + max(PUBLISH_SECONDS, (now - started) / PUBLISH_SHARE)

    def close(self) -> None:
        try:
            self.publish()
        finally:
            self._lock.release()

    def _record(self, results: list[Result], fingerprint: str) -> None:
        layouts: dict[str, int] = {}
        data, rows, packed = bytearray(), [], []
        for result in results:
            outputs = {}
            for output, saved in result.outputs.items():
                if not self._is_new(result.id, output, saved):
                    continue
                layout = layouts.setdefault(saved.layout, len(layouts))
                piece: list[Any]
                if isinstance(saved.data, bytes):
                    piece = [layout, None, len(data), len(saved.data), zlib.crc32(saved.data)]
                    data += saved.data
                    packed.append(piece)
                else:
                    piece = [layout, saved.data.file, None, saved.data.size, saved.data.crc]
                outputs[output] = piece
            if outputs or result.error is not None:
                seconds = round(result.seconds, 6)
                rows.append(
                    [result.id, result.host, seconds, outputs, result.error, result.traceback]
                )
        file, start = self._journal.write_data(bytes(data))
        for piece in packed:
            piece[2] += start
        recorded = datetime.now(UTC).isoformat(timespec="seconds")
        run = {"fingerprint": fingerprint, "versions": _versions(), "recorded": recorded}
        record = {"kind": "results", "run": run, "data": file, "layouts": list(layouts)}
        self._write([{**record, "results": rows}] if rows else [])

    def _is_new(self, scenario_id: str, output: str, saved: Saved) -> bool:
        if not self._index.holds(scenario_id, output):
            return True
        held = sources(self._index.pieces[output][scenario_id])
        return not self._index.layout(saved.layout).fields.keys() <= held.keys()

    def _write(self, records: list[dict[str, Any]]) -> None:
        self._journal.write(records)
        for record in records:
            self._index.apply(record)

    def _report_lost_lines(self) -> None:
        if lines := list(self._index.lost_lines):
            self.messages.append(
                f"Damaged records ({'; '.join(lines)}): whatever this sweep needs from them "
                "is computed again."
            )
            self._write([{"kind": "lost", "lines": lines}])

    def _adopt(self, results: Iterable[Result]) -> None:
        """Record those that succeeded, unless a run has since removed their archives."""
        for result in results:
            data = [saved.data for saved in result.outputs.values()]
            whole = all(isinstance(d, bytes) or (self.path / d.file).exists() for d in data)
            if whole and result.error is None and result.id in self._fingerprints:
                self._record([result], self._fingerprints[result.id])

    def _remove_unrecorded(self) -> None:
        """Free the space of archives whose worker or driver died before they were recorded."""
        for name in os.listdir(self.path / folder.ARRAYS):
            file = f"{folder.ARRAYS}/{name}"
            if name.endswith(".zip") and file not in self._index.archives and self._index.is_whole:
                (self.path / file).unlink(missing_ok=True)


def _missing(
    index: Index, scenarios: Sequence[Scenario], outputs: Sequence[str]
) -> dict[str, tuple[str, ...]]:
    work = {}
    for scenario in scenarios:
        # A damaged scenario is redone in full, since its diagnostics depend on the other outputs.
        if damaged := index.damaged.get(scenario.id):
            work[scenario.id] = tuple(dict.fromkeys([*outputs, *damaged]))
        elif lacking := tuple(name for name in outputs if not index.holds(scenario.id, name)):
            work[scenario.id] = lacking
    return work


def _by_model(fingerprint: Fingerprint, scenarios: Sequence[Scenario]) -> Mapping[str, str]:
    if isinstance(fingerprint, str):
        return {scenario.model: fingerprint for scenario in scenarios}
    return fingerprint


def _check_code(index: Index, fingerprints: Mapping[str, str]) -> None:
    for entry in index.entries:
        for attempt in index.attempts.get(entry.id, ()):
            theirs = attempt.run["fingerprint"]
            if (ours := fingerprints.get(entry.model, theirs)) != theirs:
                raise InputError(
                    f"{index.root} holds results of different numerical code (fingerprint "
                    f"{theirs}, lifesweep {attempt.run['versions'].get('lifesweep')}; now {ours}), "
                    "and the two are never mixed. Choose another --out, or go back to that code "
                    "to add to this store. It can still be read."
                )


@cache
def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in ("lifesweep", "numba", "numpy", "scipy", "xarray", "zarr"):
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions
