"""Taking over a store whose driver may have been killed while its SLURM jobs worked on."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.folder import BRIEFING, PrivateFolder
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.store import Result
from lifesweep.sweep.task import Batch, read_journal


def cancel_orphans(store: Path) -> None:
    """Cancel those jobs, where SLURM can be reached. The caller holds the store's lock."""
    records = JobRecords(store)
    with suppress(SlurmError):
        queued = {job.name for job in records.cancel(Slurm.for_store(store), "worker")}
        for name in set(records.names("worker")) - queued:
            records.forget(name)


def unrecorded(records: JobRecords, fingerprints: Mapping[str, str]) -> Iterator[Result]:
    """What those jobs finished with the same code."""
    for name in records.names("worker"):
        # Journals are pickles, so only those that nobody else can have written are read.
        if not (folder := records.private_folder(name)):
            continue
        theirs = folder.read(BRIEFING).get("fingerprints", {})
        if theirs and all(fingerprints.get(model, code) == code for model, code in theirs.items()):
            yield from _results(folder)


def dismantle(records: JobRecords, name: str) -> None:
    """Remove what ended jobs left behind, except results, which the next run stores."""
    if (folder := records.private_folder(name)) and any(_results(folder)):
        for file in folder.keys:
            Path(file).unlink(missing_ok=True)
    else:
        records.forget(name)


def _results(folder: PrivateFolder) -> Iterator[Result]:
    for journal in folder.path.glob("batch-*"):
        with suppress(OSError):
            yield from read_journal(journal, Batch(0, [], "", {})).results
