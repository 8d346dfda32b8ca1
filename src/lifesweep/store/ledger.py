"""Holding a store's lock, adding to its records, and keeping its plain groups up to date."""

import os
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from lifesweep.errors import InputError
from lifesweep.store import folder, strays
from lifesweep.store.entries import LINE_ENTRIES
from lifesweep.store.folder import StoreError, writing
from lifesweep.store.groups import publish
from lifesweep.store.health import damaged_places
from lifesweep.store.index import Index
from lifesweep.store.journal import Journal
from lifesweep.store.lock import Lock
from lifesweep.store.patience import patient
from lifesweep.store.pieces import DamageError, mark_damaged, marked
from lifesweep.store.results import Result

PUBLISH_SECONDS = 60.0
PUBLISH_SHARE = 0.05  # of the driver's time, at most

Versioned = tuple[Result, Mapping[str, str]]  # with the version of each of its outputs


class Ledger:
    """The one writer of a store, which it creates if need be. Use it in a `with` block."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        folder.is_store(Path(path))
        self.path = Path(path).absolute()
        self.messages: list[str] = []
        try:
            (self.path / folder.RECORDS).mkdir(parents=True, exist_ok=True)
            self._lock = patient(Lock)(self.path)
        except OSError as error:
            raise InputError(
                f"Cannot write to {path}: {error.strerror}. Mend that, or choose another --out."
            ) from None
        with self._opening():
            self.index: Index = self._read_index()
            self._journal = Journal(self.path, self._lock.check)
            folder.create(self.path)
            self._report_losses()
        self._next_publication = time.monotonic() + PUBLISH_SECONDS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is None:
            self.close()
        else:
            with suppress(StoreError):  # the first error is the one to report
                self.close()

    def write(self, records: Iterable[dict[str, Any]]) -> None:
        records = list(records)
        with writing(self.path):
            self._journal.write(records)
        for record in records:
            self.index.apply(record)

    def add(self, results: Sequence[Versioned], run: Mapping[str, Any]) -> None:
        """Record results of one run. They are on disk when this returns."""
        with writing(self.path):
            for start in range(0, len(results), LINE_ENTRIES):
                self._add(results[start : start + LINE_ENTRIES], run)

    def publish(self) -> None:
        """Rebuild the plain Zarr groups."""
        started = time.monotonic()
        with writing(self.path):
            try:
                publish(self.index, self._lock.check)
            except DamageError:
                mark_damaged(self.path, damaged_places(self.index, archives=False))
                self.index = Index(self.path)
                publish(self.index, self._lock.check)
                raise
            finally:
                now = time.monotonic()
                self._next_publication = now + max(PUBLISH_SECONDS, (now - started) / PUBLISH_SHARE)

    def close(self) -> None:
        try:
            self.publish()
        finally:
            self._lock.release()

    def _read_index(self) -> Index:
        return Index(self.path, thorough=True)

    @contextmanager
    def _opening(self) -> Iterator[None]:
        try:
            with writing(self.path):
                yield
        except BaseException:
            self._lock.release()
            raise

    def _add(self, results: Sequence[Versioned], run: Mapping[str, Any]) -> None:
        layouts: dict[str, int] = {}
        data, rows, packed = bytearray(), [], []
        for result, versions in results:
            outputs: dict[str, list[Any]] = {}
            for output, (layout, saved) in result.outputs.items():
                place: list[Any]
                if isinstance(saved, bytes):
                    place = [None, len(data), len(saved), zlib.crc32(saved)]
                    data += saved
                else:
                    place = [saved.file, None, saved.size, saved.crc]
                number = layouts.setdefault(layout, len(layouts))
                outputs[output] = [number, *place, versions[output]]
                if isinstance(saved, bytes):
                    packed.append(outputs[output])
            seconds = round(result.seconds, 6)
            rows.append([result.id, result.host, seconds, outputs, result.error, result.traceback])
        file, start = self._journal.write_data(bytes(data))
        for piece in packed:
            piece[2] += start
        record = {"kind": "results", "run": dict(run), "data": file, "layouts": list(layouts)}
        self.write([{**record, "results": rows}])

    def _report_losses(self) -> None:
        files = {p.split(" at ")[0] for each in self.index.damaged.values() for p in each.values()}
        # Readers do not measure archives, and would go on finding a short one before its successor.
        short = {f for f in files & self.index.archives if (self.path / f).exists()}
        if short := short - marked(self.path):
            mark_damaged(self.path, short)
        lines = list(self.index.lost_lines)
        if places := [*lines, *sorted(files)]:
            more = f"; and {len(places) - 3:,} more" if len(places) > 3 else ""
            self.messages.append(
                f"Damaged or missing ({'; '.join(places[:3])}{more}): whatever is needed from "
                "them is computed again."
            )
        if lines:
            self.messages += strays.keep_groups(self.path)
            self.write([{"kind": "lost", "lines": lines}])
