"""The driver's side of a store: what is left to do, and recording what gets done."""

import os
import platform
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from importlib import import_module, metadata
from pathlib import Path

from lifesweep.store import folder, journal, strays
from lifesweep.store.code import Code
from lifesweep.store.entries import Scenario
from lifesweep.store.folder import StoreError
from lifesweep.store.index import Index
from lifesweep.store.intake import Intake
from lifesweep.store.ledger import Ledger, Versioned
from lifesweep.store.pieces import DamageError, Piece, sources
from lifesweep.store.results import Result

Codes = Mapping[str, Code]  # by model


class Holdings:
    """What a store holds of a sweep that grows. Only a Writer records what is admitted."""

    def __init__(
        self,
        index: Index,
        outputs: Sequence[str],
        codes: Codes,
        inputs: Mapping[str, str] | None,
        reuse: bool,
        about: Mapping[str, object] | None = None,
    ) -> None:
        self.index = index
        self.missing: dict[str, tuple[str, ...]] = {}  # the outputs to compute, by scenario id
        self._terms = outputs, codes, inputs or {}, reuse, about or _about()

    def admit(self, scenarios: Sequence[Scenario]) -> None:
        """Make these the sweep's scenarios."""
        self._intake = Intake(self.index, scenarios, *self._terms)
        self.missing = self._intake.missing(self.index)

    def pieces(self, scenario_id: str, output: str) -> tuple[Piece, ...]:
        return self.index.held(self._intake.entries[scenario_id], output)


class Survey(Holdings):
    """What a run would compute, and say of new axes and revisions. Writes nothing; needs no store.

    The arguments are a Writer's. Given this, a Writer need not read an unchanged store again.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        scenarios: Sequence[Scenario],
        outputs: Sequence[str],
        codes: Codes,
        *,
        name: str = "",
        description: str = "",
        axes: Iterable[str] = (),
        inputs: Mapping[str, str] | None = None,
        reuse: bool = False,
    ) -> None:
        self.stamp: dict[str, int] | None = None  # of the records, before they were read
        self.messages: list[str] = []
        if not folder.is_store(Path(path)):
            self.missing = dict.fromkeys((scenario.id for scenario in scenarios), tuple(outputs))
            return
        root = Path(path).absolute()
        self.stamp = journal.stamp(root)
        about = _about(name, description, axes)
        super().__init__(Index(root, thorough=True), outputs, codes, inputs, reuse, about)
        self.admit(scenarios)
        self.messages = self._intake.messages


class Writer(Ledger, Holdings):
    """A sweep's driver. Closing brings the plain groups up to date, also after an interruption.

    `axes` are the sweep's keys in the order that their dimensions should have. `inputs` has a hash
    of each file read, by name. `salvaged` are results of the same code that a killed driver never
    recorded. `reuse` accepts stored results of a user's model whose source has since changed.
    `in_use` leaves unrecorded archives alone, since that driver's workers are still at work.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        scenarios: Sequence[Scenario],
        outputs: Sequence[str],
        codes: Codes,
        *,
        name: str = "",
        description: str = "",
        axes: Iterable[str] = (),
        inputs: Mapping[str, str] | None = None,
        salvaged: Iterable[Result] = (),
        reuse: bool = False,
        in_use: bool = False,
        survey: Survey | None = None,
    ) -> None:
        self._survey = survey
        super().__init__(path)
        self._codes, self._stopping = codes, False
        with self._opening():
            about = _about(name, description, axes)
            Holdings.__init__(self, self.index, outputs, codes, inputs, reuse, about)
            if self._survey:
                self._intake = self._survey._intake
                self._write_intake()
            else:
                self.admit(scenarios)
            self.messages += self._intake.messages
            self._record(filter(self._is_whole, salvaged))
            if not in_use:
                self.messages += strays.clear_archives(self.index)
            if self._intake.records and self.index.pieces:
                # If this run is killed, old groups must not pass for its results.
                try:
                    self.publish()
                except DamageError as error:
                    self.messages.append(
                        f"{error.place} is damaged: whatever this sweep needs from it is computed "
                        "again. `lifesweep status --verify` checks the rest."
                    )
        self.missing = self._intake.missing(self.index)

    def admit(self, scenarios: Sequence[Scenario]) -> None:
        super().admit(scenarios)
        self._write_intake()

    def prepare_to_publish(self) -> None:
        """For a driver with time on its hands, since nobody waits for this import now."""
        import_module("zarr")

    def _read_index(self) -> Index:
        if self._survey and self._survey.stamp == journal.stamp(self.path):
            self._survey.stamp = None  # its index changes from here on
            return self._survey.index
        self._survey = None
        return super()._read_index()

    def _write_intake(self) -> None:
        with folder.writing(self.path):
            self._journal.write(self._intake.records)
        self.revision = self._intake.revision

    def record(self, results: Iterable[Result]) -> None:
        """Make results count. They are on disk when this returns; one call syncs once or twice.

        After `lifesweep cancel`, one call stores its results and then raises StoreError.
        """
        self._record(results)
        if self._lock.asked_to_stop.is_set() and not self._stopping:
            self._stopping = True
            raise StoreError(
                f"Stopped by `lifesweep cancel`. {self.path} holds what was finished. "
                "Run the same command again to resume."
            )
        if time.monotonic() > self._next_publication:
            with suppress(DamageError):  # noted for the next run, and no reason to stop this one
                self.publish()

    def _record(self, results: Iterable[Result]) -> None:
        batches: dict[str, list[Versioned]] = {}
        for result in results:
            entry = self._intake.entries[result.id]
            versions = {name: self._intake.version(entry, name) for name in result.outputs}
            result = self._news(result, versions)
            if result.outputs or result.error is not None:
                batches.setdefault(entry.model, []).append((result, versions))
        for model, batch in batches.items():
            recorded = datetime.now(UTC).isoformat(timespec="seconds")
            fingerprint = self._codes[model].fingerprint
            self.add(
                batch, {"fingerprint": fingerprint, "versions": _versions(), "recorded": recorded}
            )

    def _news(self, result: Result, versions: Mapping[str, str]) -> Result:
        """The result, without the outputs that the store has already."""
        outputs = {}
        for output, saved in result.outputs.items():
            held = self.index.find(result.id, (output, versions[output]))
            if (
                not held
                or not self.index.layout(saved.layout).fields.keys() <= sources(held).keys()
            ):
                outputs[output] = saved
            elif not isinstance(saved.data, bytes) and saved.data.file not in self.index.archives:
                (self.path / saved.data.file).unlink(missing_ok=True)
        return result._replace(outputs=outputs)

    def _is_whole(self, result: Result) -> bool:
        """Whether a salvaged result succeeded, is wanted, and still has its archives."""
        data = [saved.data for saved in result.outputs.values()]
        whole = all(isinstance(d, bytes) or (self.path / d.file).exists() for d in data)
        return whole and result.error is None and result.id in self._intake.entries


def _about(name: str = "", description: str = "", axes: Iterable[str] = ()) -> dict[str, object]:
    return {"name": name, "description": description, "axes": list(axes)}


@cache
def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in ("lifesweep", "numba", "numpy", "scipy", "xarray", "zarr"):
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions
