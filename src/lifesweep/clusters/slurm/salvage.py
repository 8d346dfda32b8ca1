"""Taking over a store whose driver may have been killed while its SLURM jobs worked on."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.folder import BRIEFING
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store import Result, Writer
from lifesweep.sweep.plan import Plan
from lifesweep.sweep.task import Batch, read_journal


def open_store(sweep: Sweep, plan: Plan) -> Writer:
    """The store's writer, which has recorded what those jobs finished."""
    records = JobRecords(plan.store)
    # The writer draws these only once it has the lock, and so knows their driver to be dead.
    salvaged = _unrecorded(records, plan.fingerprints)
    writer = Writer(
        plan.store,
        sweep.scenarios,
        sweep.outputs,
        plan.fingerprints,
        name=sweep.name,
        description=sweep.description,
        axes=sweep.axes,
        inputs=sweep.inputs,
        salvaged=salvaged,
    )
    records.remove_private_folders("worker")
    return writer


def cancel_orphans(store: Path) -> None:
    """Cancel those jobs, where SLURM can be reached. The caller holds the store's lock."""
    records = JobRecords(store)
    with suppress(SlurmError):
        queued = {job.name for job in records.cancel(Slurm(), "worker")}
        for name in set(records.names("worker")) - queued:
            records.forget(name)


def _unrecorded(records: JobRecords, fingerprints: dict[str, str]) -> Iterator[Result]:
    for name in records.names("worker"):
        # Journals are pickles, so only those that nobody else can have written are read.
        if not (folder := records.private_folder(name)):
            continue
        theirs = folder.read(BRIEFING).get("fingerprints", {})
        if theirs and all(fingerprints.get(model, code) == code for model, code in theirs.items()):
            for journal in folder.path.glob("batch-*"):
                with suppress(OSError):
                    yield from read_journal(journal, Batch(0, [], "", {})).results
