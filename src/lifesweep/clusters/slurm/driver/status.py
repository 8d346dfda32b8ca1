"""What has become of a store's submitted driver."""

from contextlib import suppress
from pathlib import Path

from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.store.folder import replace

_SECONDS = 10.0
_STOPPED = "stopped"


def note_stop(store: Path, reason: str) -> None:
    """Record, for `status`, why a submitted sweep ends unfinished. This never raises."""
    with suppress(OSError):
        replace(JobRecords(store).folder / _STOPPED, reason)


def describe_driver(store: Path) -> str | None:
    """None, without asking SLURM, unless a submission has neither ended nor been cancelled."""
    records = JobRecords(store)
    if not (names := _open_submissions(records)):
        return None
    try:
        jobs = Slurm.for_store(store, _SECONDS).jobs(names)
    except SlurmError as error:
        return f"The sweep was submitted, but SLURM cannot be asked about its driver: {error}"
    if jobs:
        job = min(jobs, key=lambda job: job.state == "PENDING")
        why = f" ({job.reason})" if job.state == "PENDING" and job.reason != "None" else ""
        return f"Driver: job {job.id} is {job.state.lower()}{why}."
    if not _open_submissions(records):  # it has just finished
        return None
    return (
        "The submitted driver is gone, and no job stands by to resume the sweep. "
        f"Its log, {names[0]}.log, may say why. Submit the sweep again."
    )


def _open_submissions(records: JobRecords) -> list[str]:
    return [name for name in records.names("driver") if (records.folder / f"{name}.sweep").exists()]
